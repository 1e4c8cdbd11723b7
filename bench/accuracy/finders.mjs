// Everything that is scored, behind one signature.

import { Detector, detect } from "shiftpoint";
import { augurs, bayesianChangepoint, standardise } from "../support/peers.mjs";
import { match } from "./metrics.mjs";

/** @import { Batch, Observation, Options, Series } from "shiftpoint" */
/** @typedef {{ values: Observation[], truth: number[], options?: Options }} Stream */
/** @typedef {(values: Series, options?: Options) => Batch} Mode */
/** @typedef {Record<string, (values: Observation[], options?: Options) => number[]>} Finders */

/** The peers take time quadratic in the length, so they get a longer series in pieces of this many points. */
export const PEER_PIECE = 1000;

/** @type {Record<"Live" | "Hindsight", Mode>} */
export const MODES = {
  Live(values, options) {
    const detector = new Detector(options);
    const batch = detector.pushMany(values);
    detector.free();
    return batch;
  },
  Hindsight: detect,
};

/** @param {Batch} batch */
export const indices = ({ changes }) => changes.map(({ index }) => index);

/** @type {Finders} */
export const OURS = {
  Live: (values, options) => indices(MODES.Live(values, options)),
  Hindsight: (values, options) => indices(MODES.Hindsight(values, options)),
};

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
