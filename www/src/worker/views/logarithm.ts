// The log axis: when it suits a lane, and the lane on it.
import type { Lane, Trace } from "../../model/frame.ts";
import type { Range } from "../../model/view.ts";
import type { ByRow } from "../data/series.ts";
import type { Pixels } from "./pixels.ts";
import { inOrder } from "./scale.ts";

/** This share of the values may be 0 or less. They are marked at the lane's foot. */
const MOST_OFF_SCALE = 0.02;
/** A lane is flattened if three quarters of its values lie in this share of its height, at its foot. */
const FOOT = 0.1;
const MOST_SAMPLED = 1000;

export function allowsLog(values: Float64Array): boolean {
  const [positive, rest] = [values.filter((value) => value > 0), values.filter((value) => value <= 0)];
  return positive.length > 0 && rest.length <= MOST_OFF_SCALE * positive.length;
}

/** Whether a burst flattens the rest on a linear `scale`, and is large enough for logarithms to help. */
export function isFlattened(valueAt: ByRow, { first, end }: Pixels, scale: Range): boolean {
  const length = Math.min(end - first, MOST_SAMPLED);
  const sorted = inOrder(
    Array.from({ length }, (_, nth) => valueAt(first + Math.floor((nth * (end - first)) / length))),
  );
  return (sorted[Math.floor(0.75 * sorted.length)] ?? Number.NaN) < FOOT * scale.to;
}

/** Logarithms bring spikes near, so the scale takes them all in. */
export function onLogScale(lane: Lane): Lane {
  const logged = (trace: Trace) => ({ ...trace, values: trace.values.map((value) => Math.log10(Math.max(value, 0))) });
  const trace = logged(lane.trace);
  const sorted = inOrder(trace.values.filter(Number.isFinite));
  const [low = 0, high = 0] = [sorted[0], sorted.at(-1)];
  const margin = 0.05 * (high - low) || 0.5;
  return {
    ...lane,
    trace,
    expected: lane.expected && logged(lane.expected),
    scale: { from: low - margin, to: high + margin },
  };
}
