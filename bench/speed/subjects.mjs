// What the speed benchmarks run, and on what.

import * as shiftpoint from "shiftpoint";

/**
 * A scenario's cells, row after row.
 * @param {string} scenario
 * @param {number} length
 */
export function cells(scenario, length) {
  const { values } = shiftpoint.simulate({ scenario, length, seed: 1 });
  return values instanceof Float64Array ? values : Float64Array.from(/** @type {number[]} */ (values.flat()));
}

/**
 * Channels side by side, each a stretch of one long run of a scenario.
 * @param {string} scenario
 * @param {number} length
 * @param {number} width
 */
export function table(scenario, length, width) {
  const long = cells(scenario, length * width);
  return long.map((_, at) => long[(at % width) * length + Math.floor(at / width)]);
}

/**
 * Streams `values` through a new detector of the given build.
 * @param {Float64Array} values
 * @param {import("shiftpoint").Options & { time?: Float64Array }} [options]
 */
export function stream(values, { time, ...options } = {}, build = shiftpoint) {
  const detector = new build.Detector(options);
  const { changes } = detector.pushMany(values, { time });
  detector.free();
  return changes;
}
