// Turns times into milliseconds. A whole series is checked here, since wasm takes a long one in several blocks.
import { describe, typeName } from "./describe.js";
import { isList } from "./encode.js";
import { checkFields, unchecked } from "./options.js";

/** The furthest from 1970 that a `Date` can be. */
const FURTHEST = 8.64e15;

/** The `time` in the second argument of `push` or `pushMany`, where `forEach` and its like pass other things. */
export function timeOption(options: unknown): unknown {
  if (typeof options !== "object" || options === null) return undefined;
  const { time } = options as { time?: unknown };
  // A misspelt name would leave the stream without times, and the user none the wiser.
  if (time === undefined && typeName(options) === "Object") checkFields(options, { time: unchecked });
  return time;
}

export function encodeTime(time: unknown, row: number): number {
  const isDate = typeof time === "object" && typeName(time) === "Date";
  const milliseconds = isDate ? Date.prototype.getTime.call(time) : time;
  if (typeof milliseconds === "number" && Math.abs(milliseconds) <= FURTHEST) return milliseconds;
  const found = isDate ? "an invalid Date" : describe(time);
  const message = `row ${row}: time must be a Date, or milliseconds since 1970 within ±8.64e15; found ${found}`;
  throw new (typeof milliseconds === "number" ? RangeError : TypeError)(message);
}

/** A time for each of `rows`, in order; or `undefined` if none are given. */
export function encodeTimes(times: unknown, rows: number): Float64Array | undefined {
  if (times === undefined) return undefined;
  if (!isList(times)) {
    throw new TypeError(
      `option time must be an array or a typed array, with a time for each row; found ${describe(times)}`,
    );
  }
  if (times.length !== rows) {
    throw new RangeError(`option time has ${times.length} times; expected ${rows}, one for each row`);
  }
  const ready = ArrayBuffer.isView(times) && typeName(times) === "Float64Array";
  const encoded = ready ? (times as unknown as Float64Array) : new Float64Array(rows);
  if (!ready) for (let row = 0; row < rows; row++) encoded[row] = encodeTime(times[row], row);
  checkOrder(encoded);
  return encoded;
}

function checkOrder(times: Float64Array): void {
  let previous = -FURTHEST;
  for (let row = 0; row < times.length; row++) {
    const time = times[row] as number;
    if (!(time >= previous && time <= FURTHEST)) {
      throw new RangeError(`row ${row}: time must not go backwards; found ${encodeTime(time, row)} after ${previous}`);
    }
    previous = time;
  }
}
