// PaddleOCR's models follow each convolution with up to eight steps of scalar arithmetic, and each step is a pass over
// memory. Folded into the convolutions' weights, the same function takes about a fifth less time.
import onnxProto from "onnx-proto";

const { onnx } = onnxProto;
const FLOAT = 1;
const ATTRIBUTE = { float: 1, int: 2, tensor: 4, ints: 7 };

/** @typedef {import("onnx-proto").onnx.INodeProto} Node */

class Graph {
  /** @param {Node[]} nodes */
  constructor(nodes) {
    this.nodes = nodes;
  }

  /** @param {string | undefined} name */
  maker = (name) => this.nodes.find(({ output }) => output?.[0] === name);

  /** @param {Node} node */
  users = (node) => this.nodes.filter(({ input }) => input?.includes(node.output?.[0] ?? ""));

  /** @param {string | undefined} name */
  tensor = (name) => this.maker(name)?.attribute?.find((one) => one.name === "value")?.t;

  /** @param {string | undefined} name */
  values(name) {
    const tensor = this.tensor(name);
    if (!tensor) return [];
    return tensor.rawData?.length
      ? [...new Float32Array(Uint8Array.from(tensor.rawData).buffer)]
      : (tensor.floatData ?? []);
  }

  /** Adds a constant, and gives its name. @param {number[]} floatData @param {number[]} dims */
  constant(floatData, dims) {
    const name = `folded.${(this.count = (this.count ?? 0) + 1)}`;
    const t = { dataType: FLOAT, dims, floatData };
    this.nodes.unshift({
      opType: "Constant",
      output: [name],
      attribute: [{ name: "value", type: ATTRIBUTE.tensor, t }],
    });
    return name;
  }

  /** The one step after a node, if it is this operation with a scalar. @param {Node} node @param {string} opType */
  scalarStep(node, opType) {
    const [step, ...others] = this.users(node);
    const values = step?.input?.flatMap((name) => this.values(name)) ?? [];
    return step?.opType === opType && others.length === 0 && values.length === 1 ? { step, by: values[0] ?? 0 } : null;
  }

  /** Takes out the steps after a node, which then gives their result. @param {Node} node @param {Node[]} steps */
  absorb(node, steps) {
    node.output = steps.at(-1)?.output;
    this.nodes = this.nodes.filter((one) => !steps.includes(one));
  }

  /** Takes out the "times a, plus b" after a node, and gives the two numbers. @param {Node} node */
  takeAffine(node) {
    const times = this.scalarStep(node, "Mul");
    const plus = times && this.scalarStep(times.step, "Add");
    if (!plus) return null;
    this.absorb(node, [times.step, plus.step]);
    return { scale: times.by, shift: plus.by };
  }

  /** @param {Node} conv */
  weightsOf(conv) {
    const dims = this.tensor(conv.input?.[1])?.dims?.map(Number) ?? [];
    const bias = conv.input?.[2] ? this.values(conv.input[2]) : new Array(dims[0]).fill(0);
    return { dims, weights: this.values(conv.input?.[1]), bias };
  }

  /** @param {Node} conv @param {{ dims: number[], weights: number[], bias: number[] }} values */
  setWeights(conv, { dims, weights, bias }) {
    conv.input = [conv.input?.[0] ?? "", this.constant(weights, dims), this.constant(bias, [bias.length])];
  }
}

/** @param {Graph} graph @param {Node} conv */
function foldAfter(graph, conv) {
  const affine = graph.takeAffine(conv);
  if (!affine) return;
  const { dims, weights, bias } = graph.weightsOf(conv);
  const { scale, shift } = affine;
  graph.setWeights(conv, { dims, weights: weights.map((w) => w * scale), bias: bias.map((b) => b * scale + shift) });
}

/** Writes x · clip(x + 3, 0, 6) / 6 as x · HardSigmoid(x), and gives the product. @param {Graph} graph @param {Node} conv */
function shortenHardSwish(graph, conv) {
  const add = graph.users(conv).find(({ opType }) => opType === "Add");
  const [clip] = add ? graph.users(add) : [];
  const [product] = clip?.opType === "Clip" ? graph.users(clip) : [];
  const divide = product && graph.scalarStep(product, "Div");
  if (!add || !clip || !product || divide?.by !== 6) return null;
  graph.absorb(add, [clip]);
  graph.absorb(product, [divide.step]);
  const attribute = [{ name: "alpha", type: ATTRIBUTE.float, f: 1 / 6 }];
  Object.assign(add, { opType: "HardSigmoid", input: conv.output, attribute });
  return product;
}

/** @param {Graph} graph @param {Node} node @param {number} channels */
function foldBefore(graph, node, channels) {
  const affine = graph.takeAffine(node);
  if (!affine) return;
  const { scale, shift } = affine;
  const users = graph.users(node);
  // Padding adds zeros that the shift does not reach, so only a convolution of single pixels can take it in.
  if (users.every((user) => user.opType === "Conv" && graph.weightsOf(user).dims.slice(2).join() === "1,1")) {
    for (const conv of users) {
      const { dims, weights, bias } = graph.weightsOf(conv);
      const sumOf = (/** @type {number} */ row) =>
        weights.slice(row * channels, (row + 1) * channels).reduce((sum, weight) => sum + weight);
      graph.setWeights(conv, {
        dims,
        weights: weights.map((weight) => weight * scale),
        bias: bias.map((value, row) => value + shift * sumOf(row)),
      });
    }
    return;
  }
  // As a convolution of its own, it keeps the memory layout that the runtime's convolutions use.
  const input = [`${node.output?.[0]}.unscaled`];
  const attribute = [{ name: "group", type: ATTRIBUTE.int, i: channels }];
  const conv = { opType: "Conv", input, output: node.output, attribute };
  node.output = input;
  graph.nodes.splice(graph.nodes.indexOf(node) + 1, 0, conv);
  const each = (/** @type {number} */ value) => new Array(channels).fill(value);
  graph.setWeights(conv, { dims: [channels, 1, 1, 1], weights: each(scale), bias: each(shift) });
}

/**
 * The recogniser was trained on lines of several heights, but was exported for 48 pixels alone. Its one step that
 * depends on the height is a mean over it.
 * @param {Graph} graph
 */
function allowAnyHeight(graph) {
  const pool = graph.nodes.find(({ opType }) => opType === "AveragePool");
  if (!pool) return;
  const ints = (/** @type {string} */ name, /** @type {number[]} */ ...ints) => ({ name, type: ATTRIBUTE.ints, ints });
  const mean = { opType: "ReduceMean", input: pool.input, output: ["flattened"], attribute: [ints("axes", 2)] };
  Object.assign(pool, { input: mean.output, attribute: [ints("kernel_shape", 1, 2), ints("strides", 1, 2)] });
  graph.nodes.splice(graph.nodes.indexOf(pool), 0, mean);
}

/** @param {Uint8Array} bytes An ONNX model. @returns {Uint8Array} */
export function foldModel(bytes) {
  const model = onnx.ModelProto.decode(bytes);
  const graph = new Graph(model.graph?.node ?? []);
  for (const conv of graph.nodes.filter(({ opType }) => opType === "Conv")) {
    foldAfter(graph, conv);
    const activation = shortenHardSwish(graph, conv);
    if (activation) foldBefore(graph, activation, graph.weightsOf(conv).dims[0] ?? 0);
  }
  allowAnyHeight(graph);
  model.graph?.input?.[0]?.type?.tensorType?.shape?.dim?.splice(2, 1, { dimParam: "height" });
  const node = graph.nodes.filter((one) => one.opType !== "Constant" || graph.users(one).length > 0);
  return onnx.ModelProto.encode({ ...model, graph: { ...model.graph, node, valueInfo: [] } }).finish();
}
