// Inputs on which the default is weak, most beside an easier one that shows where the weakness begins.

import { figure } from "../support/report.mjs";
import { judge, MODES } from "./finders.mjs";
import { percent } from "./metrics.mjs";
import { draw, times } from "./random.mjs";
import { correlated, held, segmented, series, shaped, wave } from "./scenarios.mjs";

/** @import { Scenario } from "./scenarios.mjs" */
/** @typedef {Scenario & { ignored?: number }} Case */

const [STREAMS, LENGTH, MIDDLE, MARGIN] = [25, 2000, 1000, 30];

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
 * A cycle of 48 points and a swing of 20σ, which takes another form halfway.
 * @param {(at: number) => number} form
 */
const reformed = (form) => noisy((at) => 10 * (at < MIDDLE ? wave(at, 48) : form(at)), [MIDDLE]);

/** @param {number} period */
const shiftOnCycle = (period) => noisy((at) => 10 * wave(at, period) + (at < MIDDLE ? 0 : 4), [MIDDLE]);

/**
 * @param {number} size
 * @returns {Scenario["make"]}
 */
const jumpInWalk = (size) => (random) => {
  let level = 0;
  const next = (/** @type {number} */ at) => {
    level += at === MIDDLE ? size : random.normal();
    return level;
  };
  return { values: times(LENGTH, next), truth: [MIDDLE] };
};

/** @type {Record<string, Case>} */
const CASES = {
  "Shift of 0.25σ": { make: shift(0.25) },
  "Shift of 0.5σ": { make: shift(0.5) },
  "Shift of 1σ": { make: shift(1) },
  "Shift of 1σ, after a step of 100σ": burst(1, LENGTH, 100),
  "Burst of 10σ for 5 points": burst(10, 5),
  "Burst of 10σ for 10 points": burst(10, 10),
  "Shift of 4σ on a cycle of 4": { make: shiftOnCycle(4) },
  "Shift of 4σ on a cycle of 100": { make: shiftOnCycle(100) },
  "Shift of 4σ on a cycle of 800": { make: shiftOnCycle(800) },
  "A cycle stops": { make: reformed(() => 0) },
  "A cycle's phase moves by a quarter": { make: reformed((at) => wave(at + 12, 48)) },
  "A cycle's period goes from 48 to 31": { make: reformed((at) => wave(at, 31)) },
  "A cycle whose period drifts by 10%": { make: noisy((at) => 10 * wave(at + at ** 2 / (20 * LENGTH), 48)) },
  "Jump of 4 moves in a random walk": { make: jumpInWalk(4) },
  "Jump of 8 moves in a random walk": { make: jumpInWalk(8) },
  "Slow ramp, rounded, noise of 0.1 steps": {
    make: series(LENGTH, (r, at) => Math.round(at / 200 + 0.1 * r.normal())),
  },
  "Noise, each value held for 20 points": { make: held(LENGTH, 20) },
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
export function weaknesses(seed) {
  const rows = Object.entries(CASES).map(([name, { make, ignored = -Infinity }]) => {
    const streams = draw(seed, STREAMS, make);
    const cells = Object.values(MODES).flatMap((mode) => {
      const changes = judge(mode, streams, MARGIN).filter(({ index }) => Math.abs(index - ignored) > MARGIN);
      const found = changes.filter(({ planted }) => planted !== undefined).length;
      return [percent(found, STREAMS * streams[0].truth.length), figure((changes.length - found) / STREAMS)];
    });
    return [name, ...cells];
  });
  const header = ["Input", ...Object.keys(MODES).flatMap((mode) => [`${mode}, found`, `${mode}, others`])];
  return [{ header, rows }];
}
