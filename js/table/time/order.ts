import { isNamed } from "../names.js";
import { type Report, Tally } from "../report.js";
import type { Candidate } from "./candidates.js";

export function allRows(length: number): Uint32Array {
  return new Uint32Array(length).map((_, index) => index);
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
