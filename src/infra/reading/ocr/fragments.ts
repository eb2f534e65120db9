import type { Fragment } from "@/domain/reading/rows";
import { MAX_PAGE_FRAGMENTS } from "../../decoder/limits";
import { placed } from "../placed";
import { upsideDown } from "./box";
import type { Grey } from "./grey";
import { layoutOf, type Layout } from "./layout";
import { recogniseLine } from "./recognise";

const MIN_CONFIDENCE = 0.55;
/** A page that reads worse than this on average is tried the other way up too. */
const DOUBTFUL = 0.75;

async function recogniseAll(picture: Grey, { lines, angle }: Layout, page: number) {
  const all: Fragment[] = [];
  for (const line of lines.slice(0, MAX_PAGE_FRAGMENTS)) {
    all.push({ ...(await recogniseLine(picture, line)), ...placed(line, angle, page, picture) });
  }
  return {
    confidence: all.reduce((sum, { confidence }) => sum + confidence / all.length, 0),
    fragments: all.filter(({ confidence }) => confidence >= MIN_CONFIDENCE),
  };
}

/** All the text that can be recognised in one page's picture. */
export async function recognisePage(picture: Grey, page: number): Promise<Fragment[]> {
  const { lines, angle } = await layoutOf(picture);
  const asFound = await recogniseAll(picture, { lines, angle }, page);
  if (asFound.confidence >= DOUBTFUL) return asFound.fragments;
  const turned = await recogniseAll(picture, { lines: lines.map(upsideDown), angle: angle + Math.PI }, page);
  return (turned.confidence > asFound.confidence ? turned : asFound).fragments;
}
