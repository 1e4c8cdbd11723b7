// The two npm peers, as functions from values to change indices. Both depend on the data's units, so they are given
// the series standardised as a whole, with gaps filled by the value before.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { ChangepointDetector, initSync } from "@bsull/augurs/changepoint";

const require = createRequire(import.meta.url);
const { default: BayesianChangePoint } = require("bayesian-changepoint");
initSync({ module: readFileSync(new URL("changepoint_bg.wasm", import.meta.resolve("@bsull/augurs/changepoint"))) });

/** @param {ArrayLike<number | null>} values */
export function standardise(values) {
  const present = /** @type {number[]} */ (Array.from(values).filter(Number.isFinite));
  const mean = present.reduce((sum, x) => sum + x, 0) / present.length;
  const sd = Math.sqrt(present.reduce((sum, x) => sum + (x - mean) ** 2, 0) / present.length) || 1;
  let last = present[0];
  return Float64Array.from(values, (x) => {
    if (x !== null && Number.isFinite(x)) last = x;
    return (last - mean) / sd;
  });
}

/** @param {Float64Array} standardised */
export function augurs(standardised) {
  const detector = ChangepointDetector.normalGamma();
  const { indices } = detector.detectChangepoints(standardised);
  detector.free();
  return indices.filter((index) => index > 0);
}

/**
 * @param {Float64Array} standardised
 * @returns {number[]}
 */
export function bayesianChangepoint(standardised) {
  const detector = new BayesianChangePoint({ breakpointVerifier: () => true });
  detector.exec(Array.from(standardised));
  return detector.breakPoints().map((/** @type {{ index: number }} */ { index }) => index);
}
