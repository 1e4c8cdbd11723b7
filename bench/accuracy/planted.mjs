// Steps planted in real metrics, which keep their own cycles, drift, holidays and bursts.

import { match, mean, sum } from "./metrics.mjs";
import { Random, times } from "./random.mjs";

/** @import { Metric } from "./data.mjs" */
/** @import { Finder } from "./finders.mjs" */
/** @typedef {Metric & { truth: number[] }} Planted */

const MARGIN = 5;

/**
 * @param {Metric} metric
 * @param {number} index
 * @param {number} distance
 */
const isClearOfAnomalies = ({ excused }, index, distance) =>
  excused.every(([start, end]) => index < start - distance || index > end + distance);

/**
 * Plain on a plot of two cycles laid over each other, though it may be smaller than the cycle's swing.
 * @param {Metric} metric
 */
function stepSize({ values, period }) {
  const differences = values.slice(period).flatMap((value, at) => {
    const earlier = values[at];
    return value === null || earlier === null ? [] : [Math.abs(value - earlier)];
  });
  return 2.5 * differences.sort((a, b) => a - b)[Math.floor(0.9 * (differences.length - 1))];
}

/**
 * Adds up to three lasting steps to each metric, after its first three cycles and away from its labelled anomalies.
 * @param {Metric[]} metrics
 * @param {number} seed
 * @returns {Planted[]}
 */
export function plant(metrics, seed) {
  const random = new Random(seed);
  return metrics.map((metric) => {
    const { values, period } = metric;
    const from = Math.max(3 * period, 60);
    const count = Math.max(1, Math.min(3, Math.floor((values.length - from) / Math.max(2 * period, 100))));
    const room = (values.length - from) / count;
    const truth = times(count, (nth) => {
      const places = times(50, () => Math.floor(from + room * (nth + 0.2 + 0.6 * random.uniform())));
      return places.find((index) => isClearOfAnomalies(metric, index, 30)) ?? [];
    }).flat();
    const size = stepSize(metric);
    const raised = (/** @type {number} */ at) => size * (truth.filter((index) => index <= at).length % 2);
    return { ...metric, truth, values: values.map((value, at) => (value === null ? null : value + raised(at))) };
  });
}

/**
 * Reports do not count in the first two cycles, which a detector needs to see the cycle, or near a labelled anomaly.
 * @param {Finder} find
 * @param {Planted[]} metrics
 */
export function plantedScores(find, metrics, { timed = false } = {}) {
  const runs = metrics.map((metric) => {
    const found = find(metric.values, timed ? { time: metric.time } : {}).filter(
      (index) => index >= 2 * metric.period && isClearOfAnomalies(metric, index, 10),
    );
    return { planted: metric.truth.length, right: match(metric.truth, found, MARGIN).size, reported: found.length };
  });
  return {
    f1: mean(runs.map(({ planted, right, reported }) => (planted > 0 ? (2 * right) / (planted + reported) : 0))),
    recall: sum(runs.map(({ right }) => right)) / sum(runs.map(({ planted }) => planted)),
  };
}
