// F1 where changes were planted, and false alarms where none were.

import { figure } from "../support/report.mjs";
import { f1, hasOneChannel, OURS, PEER_PIECE } from "./finders.mjs";
import { sum } from "./metrics.mjs";
import { draw } from "./random.mjs";
import { CHANGING, MARGIN, QUIET } from "./scenarios.mjs";

/** @import { Finder, Finders, Stream } from "./finders.mjs" */
/** @import { Scenario } from "./scenarios.mjs" */
/** @typedef {(find: Finder, streams: Stream[], margin: number) => string} Score */

/** The peers are slow, so they get only about this many points of a scenario. */
const PEER_POINTS = 4000;

/**
 * For each 10,000 points.
 * @param {Finder} find
 * @param {Stream[]} streams
 */
export function falseAlarms(find, streams) {
  const alarms = sum(streams.map(({ values, options }) => find(values, options).length));
  return figure((10_000 * alarms) / points(streams));
}

/** @param {Stream[]} streams */
const points = (streams) => sum(streams.map(({ values }) => values.length));

/**
 * The start of each of the first few streams.
 * @param {Stream[]} streams
 */
function forPeers(streams) {
  const starts = streams.map(({ values, truth }) => ({
    values: values.slice(0, PEER_PIECE),
    truth: truth.filter((index) => index < PEER_PIECE),
  }));
  return starts.slice(0, Math.ceil(PEER_POINTS / starts[0].values.length));
}

/**
 * @param {number} seed
 * @param {Finders} peers
 */
export function simulated(seed, peers) {
  /**
   * @param {string} marker
   * @param {string} title
   * @param {Record<string, Scenario>} scenarios
   * @param {number} usualStreams
   * @param {Score} score
   */
  function table(marker, title, scenarios, usualStreams, score) {
    const rows = Object.entries(scenarios).map(([name, { make, streams = usualStreams, margin = MARGIN }]) => {
      const drawn = draw(seed, streams, make);
      return [
        name,
        figure(points(drawn)),
        ...Object.values(OURS).map((find) => score(find, drawn, margin)),
        ...Object.values(peers).map((find) => (hasOneChannel(drawn[0]) ? score(find, forPeers(drawn), margin) : "–")),
      ];
    });
    return { marker, header: [title, "Points", ...Object.keys({ ...OURS, ...peers })], rows };
  }

  return [
    table("changing", "F1", CHANGING, 20, (...input) => f1(...input).toFixed(2)),
    table("quiet", "False alarms per 10,000 points", QUIET, 10, falseAlarms),
  ];
}
