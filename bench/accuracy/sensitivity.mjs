// What `sensitivity` trades: false alarms against misses and delay.

import { judge, MODES, OURS, withOptions } from "./finders.mjs";
import { median, percent } from "./metrics.mjs";
import { draw, times } from "./random.mjs";
import { MARGIN, wandering, wave } from "./scenarios.mjs";
import { falseAlarms } from "./simulated.mjs";

/** @import { Data } from "./data.mjs" */
/** @import { Table } from "./doc.mjs" */
/** @import { Stream } from "./finders.mjs" */
/** @import { Random } from "./random.mjs" */
/** @typedef {(random: Random) => (at: number) => number} Ground */

const SENSITIVITIES = [0, 0.25, 0.5, 0.75, 1];
const SHIFT_AT = 500;

/**
 * Each kind of data, and a step that is hard to find in it.
 * @type {Record<string, [Ground, number]>}
 */
const GROUNDS = {
  Flat: [(random) => () => random.normal(), 1],
  Cyclic: [
    (random) => {
      const noise = random.autoregressive(0.7);
      return (at) => 10 * wave(at, 48) + noise();
    },
    3,
  ],
  Wandering: [(random) => wandering(random, 0.3), 5],
};

/**
 * @param {Ground} ground
 * @param {number} length
 * @param {number} size Of the step, if there is one.
 * @returns {(random: Random) => Stream}
 */
const stepped = (ground, length, size) => (random) => {
  const point = ground(random);
  return { values: times(length, (at) => point(at) + (at < SHIFT_AT ? 0 : size)), truth: size ? [SHIFT_AT] : [] };
};

/**
 * @param {Stream[]} streams
 * @param {string} mode
 */
function foundAndDelay(streams, mode) {
  const isLive = mode === "Live";
  const delays = judge(isLive ? MODES.Live : MODES.Hindsight, streams, MARGIN).flatMap(({ planted, detectedAt }) =>
    planted === undefined ? [] : [detectedAt - planted],
  );
  const found = percent(delays.length, streams.length);
  return isLive && delays.length > 0 ? `${found} after ${median(delays)}` : found;
}

/**
 * @param {Stream[]} streams
 * @param {(streams: Stream[]) => string | number} measure
 */
const sweep = (streams, measure) => SENSITIVITIES.map((sensitivity) => measure(withOptions(streams, { sensitivity })));

/**
 * @param {number} seed
 * @param {Data} [data]
 * @returns {Table[]}
 */
export function sensitivity(seed, data) {
  const header = (/** @type {string} */ title) => [title, "Mode", ...SENSITIVITIES.map(String)];
  const finders = Object.entries(OURS);
  const rows = Object.entries(GROUNDS).flatMap(([name, [ground, size]]) => {
    const quiet = draw(seed, 20, stepped(ground, 5000, 0));
    const shifted = draw(seed, 100, stepped(ground, SHIFT_AT + 300, size));
    return [
      ...finders.map(([mode, find]) => [`${name}, false alarms`, mode, ...sweep(quiet, (s) => falseAlarms(find, s))]),
      ...finders.map(([mode]) => [`${name}, ${size}σ found`, mode, ...sweep(shifted, (s) => foundAndDelay(s, mode))]),
    ];
  });
  const simulated = { marker: "sensitivity", header: header("Simulated"), rows };
  if (!data) return [simulated];

  const counts = Object.entries({ Metrics: data.metrics, "CI timings": data.timings }).flatMap(([name, group]) => {
    const streams = group.map(({ values, time }) => ({ values, truth: [], options: { time } }));
    return finders.map(([mode, find]) => [
      name,
      mode,
      ...sweep(streams, (set) => median(set.map(({ values, options }) => find(values, options).length))),
    ]);
  });
  return [simulated, { header: header("Changes in the median series"), rows: counts }];
}
