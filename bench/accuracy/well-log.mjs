// The four methods on the paper's series, and on simulated steps.

import { simulate } from "shiftpoint";
import { printTable } from "../support/report.mjs";
import { readSeries } from "../support/series.mjs";
import { indices, MODES } from "./finders.mjs";
import { match, median, percent, pooledF1 } from "./metrics.mjs";
import { times } from "./random.mjs";

/** @import { Batch, Options } from "shiftpoint" */

const LENGTH = 4050;
/** The changes that at least four of TCPD's five labellers marked. They saw every sixth point. */
export const LABELLED = [179, 255, 281, 311, 343, 402, 412, 422, 432].map((index) => 6 * index);
/** The outliers that the paper's method passes over. */
const SPIKES = [355, 715];
/** Where r* falls in the authors' figure, read from it by a model. */
const FIGURE = [1075, 1260, 1550, 1690, 1870, 2055, 2415, 2480, 2545, 2600, 2780, 3940];
export const MARGIN = 30;
const STEP_MARGIN = 15;
/** r* falls or leaps by more than this when it takes up another story, rather than adjusting a start. */
const LEAP = 10;

/** @type {Record<string, Options[]>} */
const METHODS = {
  adaptive: [{}],
  paper: [{ method: "paper" }],
  'paper, birth "always"': [{ method: "paper", birth: "always" }],
  'paper, birth "sampled", 20 seeds': times(20, (seed) => ({ method: "paper", birth: "sampled", seed })),
  "fixed, 20 seeds": times(20, (seed) => ({ method: "fixed", seed })),
  bocpd: [{ method: "bocpd" }],
};

/** @type {Record<string, (batch: Batch) => number>} */
const MEASURES = {
  "Classes used": ({ classes }) => new Set(classes.filter((id) => id >= 0)).size,
  "Over 4%": ({ classes }) =>
    [...new Set(classes)].filter((id) => id >= 0 && classes.filter((other) => other === id).length > 0.04 * LENGTH)
      .length,
  Changes: ({ changes }) => changes.length,
  "Of 9 labelled": (batch) => match(LABELLED, indices(batch), MARGIN).size,
  "First step": (batch) => match(LABELLED.slice(0, 1), indices(batch), MARGIN).size,
  "Of 12 in the figure": (batch) => match(FIGURE, indices(batch), MARGIN).size,
  "Of 2 spikes": (batch) => match(SPIKES, indices(batch), MARGIN).size,
  "Least probability": ({ changes }) => Number(Math.min(1, ...changes.map((change) => change.probability)).toFixed(2)),
  "r* breaks": (batch) => breaks(batch, 0),
  [`By over ${LEAP}`]: (batch) => breaks(batch, LEAP),
};

/**
 * How often r* is further than `tolerance` from one more than it was.
 * @param {Batch} batch
 * @param {number} tolerance
 */
function breaks({ runLengths }, tolerance) {
  return runLengths.filter((length, at) => at > 0 && Math.abs(length - runLengths[at - 1] - 1) > tolerance).length;
}

/** @param {number[]} values */
function medianAndRange(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return least === most ? least : `${median(values)} (${least} to ${most})`;
}

/** Each method's first variant on ten streams of `steps`. */
function steps() {
  const streams = times(10, (seed) => simulate({ scenario: "steps", length: 3000, seed: 100 + seed }));
  const rows = Object.entries(METHODS).flatMap(([method, [options]]) =>
    Object.entries(MODES).map(([mode, run]) => {
      const results = streams.map(({ values, changes: truth }) => {
        const batch = run(values, options);
        const found = indices(batch);
        const starts = match(truth, found, STEP_MARGIN);
        const held = batch.changes.flatMap(({ index, interval: [first, last] }) => {
          const start = starts.get(index);
          return start === undefined ? [] : [first <= start && start <= last];
        });
        return { truth, found, held };
      });
      const held = results.flatMap((result) => result.held);
      const f1 = pooledF1(results, STEP_MARGIN).toFixed(2);
      return [method.replace(", 20 seeds", ""), mode, f1, percent(held.filter(Boolean).length, held.length)];
    }),
  );
  printTable(["Steps", "Mode", "F1", "In the interval"], rows);
}

/** @param {string} path */
export async function wellLog(path) {
  const values = await readSeries(path);
  if (values.length !== LENGTH) throw new Error(`the well log has ${LENGTH} points; ${path} has ${values.length}`);
  const rows = Object.entries(METHODS).flatMap(([method, variants]) =>
    Object.entries(MODES).map(([mode, run]) => {
      const batches = variants.map((options) => run(values, options));
      return [method, mode, ...Object.values(MEASURES).map((measure) => medianAndRange(batches.map(measure)))];
    }),
  );
  console.log(`paper, with hindsight: ${indices(MODES.Hindsight(values, { method: "paper" })).join(", ")}\n`);
  printTable(["Well log", "Mode", ...Object.keys(MEASURES)], rows);
  steps();
}
