// A waveform's classes follow one another through each beat. What tells one rhythm from another is their mix.
import { type Grid, NOT_ANALYSED, SHADES } from "../../model/frame.ts";
import type { ByRow } from "../data/series.ts";
import type { Pixels } from "./pixels.ts";

const HEIGHT = 56;
const ROWS_PER_COLUMN = 16;
/** A column's mix is that of the columns within this share of the width, the nearest counting most. */
const REACH = 1 / 36;

/** Each column of pixels is a stack of colours, as tall as their shares of the rows around it. */
export function mixOf(colourAt: ByRow, pixels: Pixels): Grid {
  const { width } = pixels;
  const own = Array.from({ length: width }, (_, column) => coloursIn(colourAt, ...pixels.rowsIn(column, true)));
  const reach = Math.ceil(REACH * width);
  const cells = new Int8Array(width * HEIGHT).fill(NOT_ANALYSED);
  for (const [column, colours] of own.entries()) {
    if (colours.length === 0) continue;
    const weights = new Float64Array(SHADES);
    for (let away = 1 - reach; away < reach; away++) {
      const near = own[column + away] ?? [];
      for (const colour of near) weights[colour] = (weights[colour] as number) + (reach - Math.abs(away)) / near.length;
    }
    const total = weights.reduce((sum, weight) => sum + weight);
    let [level, filled] = [0, 0];
    for (const [colour, weight] of weights.entries()) {
      filled += (HEIGHT * weight) / total;
      for (; level + 0.5 < filled; level++) cells[(HEIGHT - 1 - level) * width + column] = colour;
    }
  }
  return { width, height: HEIGHT, cells };
}

function coloursIn(colourAt: ByRow, first: number, end: number): number[] {
  const length = Math.min(end - first, ROWS_PER_COLUMN);
  const colours = Array.from({ length }, (_, nth) => colourAt(first + Math.floor((nth * (end - first)) / length)));
  return colours.filter((colour) => colour < SHADES);
}
