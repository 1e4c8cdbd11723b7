// Inputs on which the default is weak, most beside an easier one that shows where the weakness begins.

import { figure, printTable } from "../support/report.mjs";
import { judge, MODES } from "./finders.mjs";
import { percent } from "./metrics.mjs";
import { draw, times } from "./random.mjs";
import { correlated, segmented, series, shaped, wave } from "./scenarios.mjs";

/** @import { Scenario } from "./scenarios.mjs" */
/** @typedef {Scenario & { ignored?: number }} Case */

const [STREAMS, LENGTH, MIDDLE, MARGIN] = [50, 2000, 1000, 30];

/**
 * A signal in Gaussian noise.
 * @param {(at: number) => number} signal
 * @param {number[]} [truth]
 */
const noisy = (signal, truth) => series(LENGTH, (r, at) => signal(at) + r.normal(), truth);

/** @param {number} size */
const shift = (size) => noisy((at) => (at < MIDDLE ? 0 : size), [MIDDLE]);

/**
 * @param {number} size
 * @param {number} length
 * @param {number} [earlier] The size of a step 100 points before, which is no part of the score.
 * @returns {Case}
 */
function burst(size, length, earlier = 0) {
  const signal = (/** @type {number} */ at) =>
    (at < MIDDLE - 100 ? 0 : earlier) + (at >= MIDDLE && at < MIDDLE + length ? size : 0);
  const truth = [MIDDLE, MIDDLE + length].filter((index) => index < LENGTH);
  return { make: noisy(signal, truth), ignored: earlier ? MIDDLE - 100 : undefined };
}

/**
 * @param {number} repeats
 * @returns {Scenario["make"]}
 */
const held = (repeats) => (random) => {
  const readings = random.normals(LENGTH);
  return { values: times(LENGTH, (at) => readings[Math.floor(at / repeats)]), truth: [] };
};

/**
 * @param {number} correlation
 * @returns {Scenario["make"]}
 */
const drifting = (correlation) => (random) => ({
  values: times(LENGTH, random.autoregressive(correlation)),
  truth: [],
});

/** @type {Record<string, Case>} */
const CASES = {
  "Shift of 0.25σ": { make: shift(0.25) },
  "Shift of 0.5σ": { make: shift(0.5) },
  "Shift of 0.75σ": { make: shift(0.75) },
  "Shift of 1σ": { make: shift(1) },
  "Shift of 1σ, after a step of 100σ": burst(1, LENGTH, 100),
  "Burst of 10σ for 5 points": burst(10, 5),
  "Burst of 10σ for 7 points": burst(10, 7),
  "Burst of 10σ for 10 points": burst(10, 10),
  "Burst of 3σ for 20 points": burst(3, 20),
  "Burst of 3σ for 20 points, after a step of 100σ": burst(3, 20, 100),
  "Cycle of 5σ, period 24": { make: noisy((at) => 5 * wave(at, 24)) },
  "Cycle of 5σ, period 60": { make: noisy((at) => 5 * wave(at, 60)) },
  "Cycle of 5σ, period 500": { make: noisy((at) => 5 * wave(at, 500)) },
  "Shift of 3σ on a cycle of 5σ, period 24": {
    make: noisy((at) => 5 * wave(at, 24) + (at < MIDDLE ? 0 : 3), [MIDDLE]),
  },
  "AR(0.95)": { make: drifting(0.95) },
  "AR(0.99)": { make: drifting(0.99) },
  "Slow ramp, rounded, noise of 0.5 steps": {
    make: series(LENGTH, (r, at) => Math.round(at / 200 + 0.5 * r.normal())),
  },
  "Slow ramp, rounded, noise of 0.1 steps": {
    make: series(LENGTH, (r, at) => Math.round(at / 200 + 0.1 * r.normal())),
  },
  "Noise, each value held for 3 points": { make: held(3) },
  "Noise, each value held for 10 points": { make: held(10) },
  "Logarithmic growth": { make: noisy((at) => 20 * Math.log(1 + at)) },
  "Flat, then 0.05σ a point, 140 points": {
    make: series(140, (r, at) => 0.05 * Math.max(0, at - 70) + r.normal(), [70]),
  },
  "Flat, then 0.2σ a point, 140 points": {
    make: series(140, (r, at) => 0.2 * Math.max(0, at - 70) + r.normal(), [70]),
  },
  "Shape, on a trend": { make: segmented((r, { at, odd }) => 0.05 * at + shaped(r, odd), { count: 7 }) },
  "Correlation, on a trend": {
    make: segmented((r, { at, odd }) => correlated(r, odd).map((x) => x + 0.05 * at), { count: 7 }),
  },
};

/** @param {number} seed */
export function limits(seed) {
  const rows = Object.entries(CASES).map(([name, { make, ignored = -Infinity }]) => {
    const streams = draw(seed, STREAMS, make);
    const cells = Object.values(MODES).flatMap((mode) => {
      const changes = judge(mode, streams, MARGIN).filter(({ index }) => Math.abs(index - ignored) > MARGIN);
      const found = changes.filter(({ planted }) => planted !== undefined).length;
      return [percent(found, STREAMS * streams[0].truth.length), figure((changes.length - found) / STREAMS)];
    });
    return [name, ...cells];
  });
  printTable(["Input", ...Object.keys(MODES).flatMap((mode) => [`${mode}, found`, `${mode}, others`])], rows);
}
