// Many channels as thin strips, shaded by how far each is from its mean.
import type { Strips } from "../../model/frame.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { ByRow } from "../data/series.ts";
import type { Pixels } from "./pixels.ts";

const MOST_STRIPS = 100;
const PIXELS_PER_CELL = 4;
const SCALE_SAMPLE = 2000;
/** In standard deviations: the darkest shade, and a value that is shown rather than averaged away. */
const DARKEST = 2;
const SPIKE = 6;

export function stripsOf(analysis: Analysis, pixels: Pixels, withoutCycle: boolean): Strips {
  const { series, palette } = analysis;
  const channels = series.channels.slice(0, MOST_STRIPS);
  const columns = Array.from({ length: pixels.width }, (_, column) => pixels.rowsIn(column, true));
  const { width } = pixels;
  // Cells that begin at fixed rows do not shimmer as the view moves.
  const rowsPerCell = Math.ceil(((pixels.end - pixels.first) * PIXELS_PER_CELL) / width);
  const starts = columns.map(([first]) => first - (first % rowsPerCell));
  const cells = new Int8Array(width * channels.length);
  for (const strip of channels.keys()) {
    const standardise = standardiser(analysis.valuesOf(strip, withoutCycle), series.first, series.end);
    let shade = 0;
    for (const [column, start] of starts.entries()) {
      if (start !== starts[column - 1]) {
        const end = Math.max(start + rowsPerCell, starts[column + 1] ?? pixels.end);
        shade = shadeOf(typical(standardise, Math.max(start, series.first), Math.min(end, series.end)));
      }
      cells[strip * width + column] = shade;
    }
  }
  return {
    names: channels.map(({ name }) => name),
    total: series.channels.length,
    grid: { width, height: channels.length, cells },
    ribbon: new Uint8Array(columns.map(([first]) => first).map(palette.colours())),
  };
}

/** The curve keeps noise pale. */
function shadeOf(deviations: number): number {
  return 127 * Math.sign(deviations) * Math.min(1, Math.abs(deviations) / DARKEST) ** 1.5;
}

/** Returns each row's distance from the channel's mean, in standard deviations. */
function standardiser(valueAt: ByRow, first: number, end: number): ByRow {
  const sample: number[] = [];
  for (let row = first; row < end; row += Math.ceil((end - first) / SCALE_SAMPLE)) {
    if (!Number.isNaN(valueAt(row))) sample.push(valueAt(row));
  }
  const mean = sample.reduce((sum, value) => sum + value / sample.length, 0);
  const sd = Math.sqrt(sample.reduce((sum, value) => sum + (value - mean) ** 2 / sample.length, 0)) || 1;
  return (row) => (valueAt(row) - mean) / sd;
}

/** The mean of some rows, unless one of them is a spike. */
function typical(valueAt: ByRow, first: number, end: number): number {
  let [sum, count] = [0, 0];
  for (let row = first; row < end; row++) {
    const value = valueAt(row);
    if (Math.abs(value) > SPIKE) return value;
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return count > 0 ? sum / count : 0;
}
