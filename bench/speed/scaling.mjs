// How the time grows with the points and with the channels, on ordinary and on awkward input.

import { detect } from "shiftpoint";
import { figure, printTable } from "../support/report.mjs";
import { race } from "../support/timing.mjs";
import { cells, stream, table } from "./subjects.mjs";

const POINTS = 500_000;
const ROWS = 2000;

export function scaling() {
  const noise = cells("quiet", POINTS);
  const inputs = {
    Steps: cells("steps", POINTS),
    "A cyclic metric": cells("cyclic", POINTS),
    "A change at every tenth point": noise.map((value, at) => value + 20 * noise[Math.floor(at / 10)]),
    "All spikes": noise.map((value, at) => value / noise[POINTS - 1 - at] ** 3),
    Constant: noise.map(() => 1),
  };
  const rows = Object.entries(inputs).map(([name, long]) => [
    name,
    ...growth((find, share) => find(long.subarray(0, share * POINTS)), POINTS),
  ]);
  const [narrow, wide] = [50, 500].map((width) => table("steps", ROWS, width));
  const byWidth = growth((find, share) => find(share < 1 ? narrow : wide, { channels: share * 500 }), wide.length);
  printTable(
    ["Ten times the input", "pushMany, times the time", "Cells a second", "detect, times the time", "Cells a second"],
    [...rows, ["50 to 500 channels", ...byWidth]],
  );
}

/**
 * Live and with hindsight: how many times longer all of an input takes than a tenth, and its rate.
 * @param {(find: (values: Float64Array, options?: import("shiftpoint").Options) => unknown, share: number) => unknown} run
 * @param {number} size
 */
function growth(run, size) {
  return [stream, detect].flatMap((find) => {
    const { tenth, all } = race({ tenth: () => run(find, 0.1), all: () => run(find, 1) }, 3);
    return [figure(all / tenth), figure((1000 * size) / all)];
  });
}
