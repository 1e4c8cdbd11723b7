// How often changes at each `probability` are true.

import { judge, MODES, withOptions } from "./finders.mjs";
import { percent } from "./metrics.mjs";
import { draw } from "./random.mjs";
import { steps } from "./scenarios.mjs";

/** @import { Options } from "shiftpoint" */

const SIZES = [0.25, 0.5, 0.75, 1, 1.5, 2, 3];
const EDGES = [0, 0.7, 0.9, 0.97, 0.99];
/** A small shift is hard to place, so a report this near still tells of a true change. */
const MARGIN = 75;

/**
 * Each setting's options, and how many streams it gets. The other methods are slower.
 * @type {Record<string, [Options, number]>}
 */
const SETTINGS = {
  "Sensitivity 0.25": [{ sensitivity: 0.25 }, 70],
  "Sensitivity 0.5": [{}, 70],
  "Sensitivity 0.75": [{ sensitivity: 0.75 }, 70],
  "Sensitivity 1": [{ sensitivity: 1 }, 70],
  "`paper`": [{ method: "paper" }, 21],
  "`fixed`": [{ method: "fixed" }, 21],
  "`bocpd`": [{ method: "bocpd" }, 21],
};

/** @param {number} seed */
export function probability(seed) {
  const streams = draw(seed, 70, (random) => steps(SIZES[random.between(0, SIZES.length)])(random));
  const rows = Object.entries(SETTINGS).flatMap(([setting, [options, count]]) =>
    Object.entries(MODES).map(([name, mode]) => {
      const changes = judge(mode, withOptions(streams.slice(0, count), options), MARGIN);
      const cells = EDGES.map((_, nth) => {
        const bin = changes.filter((change) => EDGES.findLastIndex((edge) => change.probability >= edge) === nth);
        const right = bin.filter(({ planted }) => planted !== undefined);
        return bin.length > 0 ? `${percent(right.length, bin.length)} of ${bin.length}` : "–";
      });
      return [setting, name, ...cells];
    }),
  );
  const bins = EDGES.map((low, nth) => `${low} to ${EDGES.at(nth + 1) ?? 1}`);
  return [{ header: ["Setting", "Mode", ...bins], rows }];
}
