// Scores on public series, against their publishers' labels or against planted steps.

import { f1, hasOneChannel, OURS } from "./finders.mjs";
import { covering, labellersF1, mean } from "./metrics.mjs";
import { plant, plantedScores } from "./planted.mjs";
import { pythonPeers } from "./python.mjs";
import { times } from "./random.mjs";
import { LABELLED, MARGIN } from "./well-log.mjs";

/** @import { Observation } from "shiftpoint" */
/** @import { Data, Labelled, Metric } from "./data.mjs" */
/** @import { Finder, Finders } from "./finders.mjs" */
/**
 * @typedef {object} Trial
 * @property {string} name
 * @property {(find: Finder) => number} score From 0 to 1, and higher is better.
 * @property {boolean} [isVariant] Whether another trial scores the same series in nearly the same way.
 */

const RTT_MARGIN = 5;

/**
 * @param {string} name
 * @param {Labelled[]} group
 * @returns {Trial[]}
 */
function tcpdTrials(name, group) {
  return Object.entries({ covering, F1: labellersF1 }).map(([measure, score]) => ({
    name: `${name}, ${measure}`,
    score: (find) => mean(group.map(({ labellers, values }) => score(labellers, find(values), values.length))),
  }));
}

/**
 * @param {Data} data
 * @param {number} seed
 * @param {number} plantings How many times steps are planted in each series.
 * @returns {Trial[]}
 */
export function realTrials({ tcpd, rtt, wellLog, metrics, timings, sensors }, seed, plantings) {
  const planted = (/** @type {Metric[]} */ group) => times(plantings, (nth) => plant(group, 1000 * seed + nth)).flat();
  const [inMetrics, inTimings] = [planted(metrics), planted(timings)];
  const well = [{ values: wellLog, truth: LABELLED }];
  return [
    ...tcpdTrials("TCPD", tcpd),
    { name: "Network latency, F1", score: (find) => f1(find, rtt, RTT_MARGIN) },
    { name: "Well log, F1", score: (find) => f1(find, well, MARGIN) },
    { name: "Pump sensors, F1", score: (find) => f1(find, sensors, 30) },
    { name: "Steps in metrics, F1", score: (find) => plantedScores(find, inMetrics, { timed: true }).f1 },
    { name: "Steps in metrics with no times, F1", score: (find) => plantedScores(find, inMetrics).f1, isVariant: true },
    { name: "Steps in CI timings, share found", score: (find) => plantedScores(find, inTimings).recall },
  ];
}

/**
 * The series that a trial gives to a finder.
 * @param {Trial} trial
 */
function seriesOf({ score }) {
  /** @type {Observation[][]} */
  const series = [];
  score((values) => {
    series.push(values);
    return [];
  });
  return series;
}

/**
 * @param {Data} data
 * @param {number} seed
 * @param {Finders} npmPeers
 * @param {string} [python] An interpreter for the Python peers.
 */
export function real(data, seed, npmPeers, python) {
  const trials = [
    ...tcpdTrials("TCPD with one channel", data.tcpd.filter(hasOneChannel)),
    ...realTrials(data, seed, 3),
  ];
  const forPeers = trials.filter((trial) => seriesOf(trial).every((values) => hasOneChannel({ values })));
  const peers = { ...(python && pythonPeers(python, [...new Set(forPeers.flatMap(seriesOf))])), ...npmPeers };
  const finders = { ...OURS, ...peers, "Reporting nothing": () => [] };
  const rows = trials.map((trial) => [
    trial.name,
    ...Object.entries(finders).map(([name, find]) =>
      name in peers && (trial.isVariant || !forPeers.includes(trial)) ? "–" : trial.score(find).toFixed(2),
    ),
  ]);
  return [{ marker: "real", header: ["Series", ...Object.keys(finders)], rows }];
}
