// Everything that is scored, behind one signature.

import * as shiftpoint from "shiftpoint";
import { augurs, bayesianChangepoint, standardise } from "../support/peers.mjs";
import { match, pooledF1 } from "./metrics.mjs";

/** @import { Batch, DetectOptions, Observation, Series } from "shiftpoint" */
/** @typedef {{ values: Observation[], truth: number[], options?: DetectOptions }} Stream */
/** @typedef {(values: Series, options?: DetectOptions) => Batch} Mode */
/** @typedef {(values: Observation[], options?: DetectOptions) => number[]} Finder */
/** @typedef {Record<string, Finder>} Finders */

/** The peers take time quadratic in the length, so they get a longer series in pieces of this many points. */
export const PEER_PIECE = 1000;

/**
 * @param {Pick<typeof shiftpoint, "Detector" | "detect">} build The package, or a variant of it.
 * @returns {Record<"Live" | "Hindsight", Mode>}
 */
function modesOf({ Detector, detect }) {
  return {
    Live(values, { time, ...options } = {}) {
      const detector = new Detector(options);
      const batch = detector.pushMany(values, { time });
      detector.free();
      return batch;
    },
    Hindsight: detect,
  };
}

/** @param {Batch} batch */
export const indices = ({ changes }) => changes.map(({ index }) => index);

/**
 * @param {Parameters<typeof modesOf>[0]} build
 * @returns {Finders}
 */
export function findersOf(build) {
  const { Live, Hindsight } = modesOf(build);
  return { Live: (...input) => indices(Live(...input)), Hindsight: (...input) => indices(Hindsight(...input)) };
}

export const MODES = modesOf(shiftpoint);
export const OURS = findersOf(shiftpoint);

/**
 * @param {Stream[]} streams
 * @param {DetectOptions} options
 */
export const withOptions = (streams, options) =>
  streams.map((stream) => ({ ...stream, options: { ...stream.options, ...options } }));

/**
 * F1 over the pooled counts of the streams.
 * @param {Finder} find
 * @param {Stream[]} streams
 * @param {number} margin
 */
export function f1(find, streams, margin) {
  const results = streams.map(({ values, truth, options }) => ({ truth, found: find(values, options) }));
  return pooledF1(results, margin);
}

/** @type {Finders} */
export const PEERS = {
  "@bsull/augurs": (values) => inPieces(augurs, values),
  "bayesian-changepoint": (values) => inPieces(bayesianChangepoint, values),
};

/**
 * The peers take no more than this.
 * @param {{ values: Observation[] }} series
 */
export const hasOneChannel = ({ values }) => !Array.isArray(values[0]);

/**
 * Every change reported in the streams, with the index of the planted change that it matches, if any.
 * @param {Mode} mode
 * @param {Stream[]} streams
 * @param {number} margin
 */
export function judge(mode, streams, margin) {
  return streams.flatMap(({ values, truth, options }) => {
    const batch = mode(values, options);
    const pairs = match(truth, indices(batch), margin);
    return batch.changes.map((change) => ({ ...change, planted: pairs.get(change.index) }));
  });
}

/**
 * @param {(standardised: Float64Array) => Iterable<number>} peer
 * @param {Observation[]} values
 */
function inPieces(peer, values) {
  const standardised = standardise(/** @type {(number | null)[]} */ (values));
  const found = [];
  for (let start = 0; start < values.length; start += PEER_PIECE) {
    const within = [...peer(standardised.slice(start, start + PEER_PIECE))].filter((index) => index > 0);
    found.push(...within.map((index) => start + index));
  }
  return found;
}
