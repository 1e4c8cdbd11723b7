// How often the first channel that a true change names has the planted kind.

import { judge, MODES } from "./finders.mjs";
import { percent } from "./metrics.mjs";
import { draw } from "./random.mjs";
import { CHANGING, MARGIN } from "./scenarios.mjs";

/** @param {number} seed */
export function kinds(seed) {
  const rows = Object.entries(CHANGING).flatMap(([name, { kind, make, streams = 20, margin = MARGIN }]) => {
    if (!kind) return [];
    const drawn = draw(seed, streams, make);
    const shares = Object.values(MODES).map((mode) => {
      const found = judge(mode, drawn, margin).filter(({ planted }) => planted !== undefined);
      return percent(found.filter(({ channels }) => channels[0]?.kind === kind).length, found.length);
    });
    return [[name, kind, ...shares]];
  });
  return [{ header: ["Kind named rightly", "Planted", ...Object.keys(MODES)], rows }];
}
