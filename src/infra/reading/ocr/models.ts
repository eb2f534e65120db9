import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import path from "node:path";
import { installRoot } from "../../shared";

export interface Output {
  data: Float32Array;
  dims: readonly number[];
}

/** Takes one greyscale channel, scaled to -1…1. */
type Model = (grey: Float32Array, width: number, height: number) => Promise<Output>;

export interface Models {
  detect: Model;
  recognise: Model;
  /** The character for each output class of `recognise`. The first is the CTC blank, and the last is a space. */
  alphabet: string[];
}

const MAX_THREADS = 2;

export const modelsFolder = () => path.join(installRoot(), "vendor", "models");

async function openModel(name: string): Promise<Model> {
  const { InferenceSession, Tensor } = await import("#onnxruntime");
  const session = await InferenceSession.create(path.join(modelsFolder(), name), {
    intraOpNumThreads: Math.min(MAX_THREADS, availableParallelism()),
    // Memory patterns are cached for each input shape, and nearly every input here has a different shape.
    enableMemPattern: false,
    logSeverityLevel: 3,
    // Spin briefly: waking a thread for each line costs a quarter of the run time, but long spins starve the web
    // process.
    extra: { session: { intra_op: { spin_duration_us: "3000" } } },
  });
  const [input = "", output = ""] = [session.inputNames[0], session.outputNames[0]];
  return async (grey, width, height) => {
    const colours = new Float32Array(grey.length * 3);
    for (const channel of [0, 1, 2]) colours.set(grey, channel * grey.length);
    const outputs = await session.run({ [input]: new Tensor("float32", colours, [1, 3, height, width]) });
    return outputs[output] as Output;
  };
}

async function load(): Promise<Models> {
  const characters = (await readFile(path.join(modelsFolder(), "characters.txt"), "utf8"))
    .split(/\r?\n/)
    .filter(Boolean);
  return {
    detect: await openModel("detect.onnx"),
    recognise: await openModel("recognise.onnx"),
    alphabet: ["", ...characters, " "],
  };
}

let loaded: Promise<Models> | undefined;

/** Loads the models on first use, so that a decoder that only makes previews uses little memory. */
export const models = () => (loaded ??= load());
