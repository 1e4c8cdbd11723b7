// Signs that several series take turns in a table whose rows do not share their times.
import type { Parsed } from "./parse.js";

/** The stamps of one round lie this many times closer than rounds do, and within this many milliseconds of the next. */
const [BUNCHED, LONGEST_PAUSE] = [10, 2000];
const FEWEST_ROUNDS = 3;
/** Only this many rows are looked at. */
const SAMPLE = 20_000;

/** Where stamps come in bunches, as a tool gives them to one device after another, each bunch takes that of its first. */
export function timesOfRounds(times: Float64Array, order: Uint32Array): Float64Array | undefined {
  const gaps = Float64Array.from(order.subarray(1, SAMPLE), (row, at) => times[row] - times[order[at]]).sort();
  const split = gaps.findIndex((gap, at) => at >= gaps.length / 3 && gaps[at - 1] > 0 && gap > BUNCHED * gaps[at - 1]);
  if (split < 0 || gaps[split - 1] > LONGEST_PAUSE || gaps.length - split < FEWEST_ROUNDS - 1) return undefined;
  const rounded = times.slice();
  for (let at = 1; at < order.length; at++) {
    if (times[order[at]] - times[order[at - 1]] <= 2 * gaps[split - 1]) rounded[order[at]] = rounded[order[at - 1]];
  }
  return rounded;
}

/** Whether the labels, given as `codes` row by row, come round in much the same order each time. */
export function takesTurns(codes: Uint32Array): boolean {
  const [before, length] = [new Map<number, number>(), Math.min(codes.length, SAMPLE)];
  let [usual, repeats] = [0, 0];
  for (let at = 1; at < length; at++) {
    if (before.has(codes[at])) repeats++;
    if (before.get(codes[at]) === codes[at - 1] && codes[at] !== codes[at - 1]) usual++;
    before.set(codes[at], codes[at - 1]);
  }
  return length >= FEWEST_ROUNDS * before.size && usual >= 0.8 * repeats;
}

/** Whether some column moves far more from one row to the next than from one row of a label to its next. */
export function differByLabel(columns: Parsed[], order: Uint32Array, codes: Uint32Array): boolean {
  return columns.some(({ numbers }) => {
    const latest = new Map<number, number>();
    let [between, within] = [0, 0];
    for (let at = 1; numbers && at < Math.min(order.length, SAMPLE); at++) {
      const [value, previous] = [numbers.values[order[at]], numbers.values[order[at - 1]]];
      const own = Math.abs(value - (latest.get(codes[at]) ?? Number.NaN));
      if (!Number.isNaN(own + previous)) [between, within] = [between + Math.abs(value - previous), within + own];
      latest.set(codes[at], value);
    }
    // A column that each label fixes, such as its number, is no measure.
    return within > 0 && between > 3 * within;
  });
}
