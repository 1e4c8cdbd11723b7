// The values that a lane spans: every level in view and the noise around it, but no spike that would flatten them.
import type { Change } from "shiftpoint";
import { clamp, type Range } from "../../model/view.ts";
import type { ByRow } from "../data/series.ts";
import type { Pixels } from "./pixels.ts";

/** A level is the median of this many rows, so three spikes in a row do not make one. */
const WINDOW = 7;
const MOST_WINDOWS = 1000;
/** These shares of the levels, and of the values, may lie beyond each end of the bulk. */
const [LEVEL_TAIL, VALUE_TAIL] = [0.003, 0.05];
/** A value more than this many times the bulk's height away from it is left outside. */
const REACH = 0.75;

export function scaleOf(drawn: Float64Array, valueAt: ByRow, pixels: Pixels, changes: Change[]): Range {
  const sorted = inOrder(drawn);
  const { from: low, to: high } = bulkOf(valueAt, pixels, changes);
  const reach = high > low ? REACH * high - REACH * low : Number.POSITIVE_INFINITY;
  const from = sorted.find((value) => value >= low - reach) ?? 0;
  const to = sorted.findLast((value) => value <= high + reach) ?? 0;
  // Outliers are marked at the lane's edge, and need room there to stand out.
  const margin = (isWhole: boolean) => (isWhole ? 0.05 : 0.14) * (to / 2 - from / 2) * 2 || Math.abs(to) / 10 || 1;
  return {
    from: Math.max(from - margin(from === sorted[0]), -Number.MAX_VALUE),
    to: Math.min(to + margin(to === sorted.at(-1)), Number.MAX_VALUE),
  };
}

function bulkOf(valueAt: ByRow, { first, end }: Pixels, changes: Change[]): Range {
  const levelFrom = (row: number) => {
    const start = clamp(row, first, Math.max(first, end - WINDOW));
    const window = inOrder(Array.from({ length: Math.min(WINDOW, end - start) }, (_, nth) => valueAt(start + nth)));
    return window[Math.floor(window.length / 2)] ?? Number.NaN;
  };
  const count = Math.min(end - first, MOST_WINDOWS);
  const rows = Array.from({ length: count }, (_, nth) => first + Math.floor((nth * (end - first)) / count));
  const inner = (values: number[], tail: number) => {
    const sorted = inOrder(values);
    const cut = Math.floor(tail * sorted.length + 0.5);
    return [sorted[cut] ?? Number.NaN, sorted.at(-1 - cut) ?? Number.NaN];
  };
  // A brief segment may fall between the windows, and is what the user came to see.
  const segments = changes.slice(0, MOST_WINDOWS).map(({ index }) => levelFrom(index));
  const ends = inOrder([
    ...inner(rows.map(levelFrom), LEVEL_TAIL),
    ...inner(rows.map(valueAt), VALUE_TAIL),
    ...segments,
  ]);
  return { from: ends[0] ?? 0, to: ends.at(-1) ?? 0 };
}

export function inOrder(values: ArrayLike<number>): Float64Array {
  return new Float64Array(values).filter((value) => !Number.isNaN(value)).sort();
}
