// Whether a change's `probability` is the share of such changes that are true.

import { printTable } from "../support/report.mjs";
import { judge, MODES } from "./finders.mjs";
import { percent } from "./metrics.mjs";
import { draw } from "./random.mjs";
import { MARGIN, steps } from "./scenarios.mjs";

const SIZES = [0.25, 0.5, 0.75, 1, 1.5, 2, 3];
const EDGES = [0, 0.975, 0.99, 0.999, 0.99999];
/** A small shift is hard to place, so a report this near still tells of a true change. */
const WIDE_MARGIN = 75;

/** @param {number} seed */
export function calibration(seed) {
  const streams = draw(seed, 350, (random) => steps(SIZES[random.between(0, SIZES.length)])(random));
  const rows = Object.entries(MODES).flatMap(([name, mode]) => {
    const changes = judge(mode, streams, WIDE_MARGIN);
    return EDGES.flatMap((low, nth) => {
      const high = EDGES.at(nth + 1);
      const bin = changes.filter(({ probability }) => probability >= low && probability < (high ?? Infinity));
      const errors = bin.flatMap(({ index, planted }) => (planted === undefined ? [] : [Math.abs(index - planted)]));
      const shares = [errors, errors.filter((error) => error <= MARGIN)].map(({ length }) =>
        percent(length, bin.length),
      );
      return bin.length > 0 ? [[name, `${low} to ${high ?? 1}`, bin.length, ...shares]] : [];
    });
  });
  printTable(["Mode", "Probability", "Changes", `True within ${WIDE_MARGIN} points`, `Within ${MARGIN}`], rows);
}
