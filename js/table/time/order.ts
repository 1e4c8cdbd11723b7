import type { Parsed } from "../columns/parse.js";
import { isNamed } from "../names.js";
import { quoted, type Report, Tally } from "../report.js";
import type { Candidate } from "./candidates.js";
import { stepsOf } from "./steps.js";

/** Fewer steps back in time than this do not show how the file orders its ties. */
const FEWEST_STEPS = 4;

/** The rows of a table with no times. They are turned round if the number of a run or a build counts down. */
export function orderByTurn(table: Parsed[], report: Report): Uint32Array {
  const rows = new Uint32Array(table[0]?.field.length ?? 0).map((_, index) => index);
  const countsDown = ({ name, numbers }: Parsed) =>
    numbers &&
    isNamed(name, "turn") &&
    numbers.values.every(Number.isInteger) &&
    stepsOf(numbers.values).down === rows.length - 1;
  const counter = rows.length > 2 && report.options.time === undefined ? table.find(countsDown) : undefined;
  if (counter) report.note(`The rows were newest first by ${quoted(counter.name)}, and are now oldest first.`);
  return counter ? rows.reverse() : rows;
}

/** In one series that came newest first, so did the rows that share a time. */
export function withTiesTurned(order: Uint32Array, times: Float64Array): Uint32Array {
  const { up, down } = stepsOf(times);
  return up === 0 && down >= FEWEST_STEPS ? order.slice().sort().reverse() : order;
}

/** The rows that have a time, oldest first. Rows with the same time keep their order. */
export function orderByTime({ values, columns }: Candidate, report: Report): Uint32Array {
  const order = new Uint32Array(values.length);
  const timeless = new Tally();
  let [length, isRising, isFalling, previous] = [0, true, true, Number.NaN];
  values.forEach((time, index) => {
    if (Number.isNaN(time)) {
      const cells = columns.map(({ field }) => field.cell(index));
      timeless.add(columns[0]?.field.place(index) ?? "", cells.join(" ").trim());
      return;
    }
    if (time < previous) isRising = false;
    if (time > previous) isFalling = false;
    previous = time;
    order[length++] = index;
  });
  if (timeless.count > 0) {
    const message = `Passed over ${timeless.describe("row", "with no readable time")}.`;
    if (timeless.count > length / 20) report.doubt("time", message);
    else report.note(message);
  }
  const timed = order.subarray(0, length);
  if (isRising) return timed;
  const message = `The rows were ${isFalling ? "newest first" : "not in time order"}, and are now oldest first.`;
  // Version numbers and birthdays look like dates, and sorting by them would shuffle a series.
  const isTrusted = isFalling || columns.some(({ name }) => isNamed(name, "date", "stamp", "clock", "year"));
  if (isTrusted) report.note(message);
  else report.doubt("time", message);
  // An array's sort is stable and takes ordered runs, rising or falling, in one pass.
  return Uint32Array.from(Array.from(timed).sort((a, b) => (values[a] as number) - (values[b] as number)));
}

export function pick(values: Float64Array, order: Uint32Array): Float64Array {
  const picked = new Float64Array(order.length);
  for (let at = 0; at < order.length; at++) picked[at] = values[order[at] as number] as number;
  return picked;
}
