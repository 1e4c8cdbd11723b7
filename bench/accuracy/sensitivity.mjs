// What `sensitivity` trades: false alarms against misses and delay.

import { printTable } from "../support/report.mjs";
import { judge, MODES, OURS } from "./finders.mjs";
import { median, percent } from "./metrics.mjs";
import { draw } from "./random.mjs";
import { MARGIN, QUIET, series } from "./scenarios.mjs";
import { falseAlarms } from "./simulated.mjs";

/** @import { Stream } from "./finders.mjs" */

const SHIFT_AT = 500;

/**
 * @param {number} seed
 * @param {number} size
 */
function shifts(seed, size) {
  const make = series(SHIFT_AT + 300, (r, at) => r.normal() + (at < SHIFT_AT ? 0 : size), [SHIFT_AT]);
  return draw(seed, 300, make);
}

/** @param {Stream[]} streams */
function foundAndDelay(streams) {
  const delays = judge(MODES.Live, streams, MARGIN).flatMap(({ planted, detectedAt }) =>
    planted === undefined ? [] : [detectedAt - planted],
  );
  return [percent(delays.length, streams.length), delays.length > 0 ? median(delays) : "–"];
}

/** @param {number} seed */
export function sensitivity(seed) {
  const quiet = [draw(seed, 100, QUIET.Gaussian.make), draw(seed, 20, QUIET["AR(0.8)"].make)];
  const shifted = [shifts(seed, 1), shifts(seed, 3)];
  const rows = [0, 0.25, 0.5, 0.75, 1].map((sensitivity) => {
    const set = (/** @type {Stream[]} */ streams) => streams.map((stream) => ({ ...stream, options: { sensitivity } }));
    return [
      sensitivity,
      ...quiet.map((streams) => falseAlarms(OURS.Live, set(streams))),
      ...shifted.flatMap((streams) => foundAndDelay(set(streams))),
    ];
  });
  printTable(
    ["Sensitivity", "Alarms, Gaussian", "Alarms, AR(0.8)", "1σ found", "1σ delay", "3σ found", "3σ delay"],
    rows,
  );
}
