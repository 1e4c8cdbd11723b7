// How often a change's `interval` holds the true start, and how wide it is.

import { judge, MODES } from "./finders.mjs";
import { median, percent } from "./metrics.mjs";
import { draw } from "./random.mjs";
import { series } from "./scenarios.mjs";

const [STREAMS, LENGTH, START, MARGIN] = [300, 700, 400, 100];

/** @typedef {(noise: number, since: number) => number} Altered `since` is 1 at the first point that differs. */

/** @type {Record<string, Altered>} */
const CHANGES = {
  "Step of 1.2σ": (noise) => noise + 1.2,
  "Step of 3σ": (noise) => noise + 3,
  "Step of 10σ": (noise) => noise + 10,
  "Turn of 0.05σ a point": (noise, since) => noise + 0.05 * since,
  "Turn of 0.5σ a point": (noise, since) => noise + 0.5 * since,
  "Spread, times 3": (noise) => 3 * noise,
  "Spread, divided by 3": (noise) => noise / 3,
};

/** @param {number} seed */
export function intervals(seed) {
  const rows = Object.entries(CHANGES).map(([name, alter]) => {
    const make = series(LENGTH, (r, at) => (at < START ? r.normal() : alter(r.normal(), at + 1 - START)), [START]);
    const streams = draw(seed, STREAMS, make);
    const cells = Object.values(MODES).flatMap((mode) => {
      const found = judge(mode, streams, MARGIN).filter(({ planted }) => planted !== undefined);
      const held = found.filter(({ interval: [first, last] }) => first <= START && START <= last);
      const widths = found.map(({ interval: [first, last] }) => last - first + 1);
      return [percent(held.length, found.length), widths.length > 0 ? median(widths) : "–"];
    });
    return [name, ...cells];
  });
  const header = ["Change", ...Object.keys(MODES).flatMap((mode) => [`${mode}, held`, `${mode}, width`])];
  return [{ header, rows }];
}
