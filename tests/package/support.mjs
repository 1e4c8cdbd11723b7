import { Detector, detect, simulate } from "shiftpoint";

export const METHODS = ["adaptive", "paper", "fixed", "bocpd"];

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));
export const repeat = (...pairs) => pairs.flatMap(([count, value]) => Array(count).fill(value));
export const indices = ({ changes }) => changes.map(({ index }) => index);

/** Standard normal noise. */
export const noise = (length, seed) => Array.from(simulate({ scenario: "quiet", length, seed }).values);

/** Noise whose level rises by `size` at `at`. */
export const step = (length, at, size, seed) => noise(length, seed).map((x, index) => x + (index < at ? 0 : size));

export function live(values, { time, ...options } = {}) {
  const detector = new Detector(options);
  const batch = detector.pushMany(values, { time });
  detector.free();
  return batch;
}

/** The two ways to find changes, by name. */
export const MODES = Object.entries({ live, hindsight: detect });

/** Every number anywhere in a result. */
export function numbersIn(value) {
  if (typeof value === "number") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(numbersIn) : [];
}

/** Whether `found` has one change within `margin` of each of `planted`, and no other. */
export function matches(found, planted, margin) {
  return found.length === planted.length && found.every((index, nth) => Math.abs(index - planted[nth]) <= margin);
}
