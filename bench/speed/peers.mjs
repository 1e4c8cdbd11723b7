// Warm speed, against the npm peers.

import { Detector, detect } from "shiftpoint";
import { augurs, bayesianChangepoint, standardise } from "../support/peers.mjs";
import { figure, printTable } from "../support/report.mjs";
import { cyclicMetric } from "../support/series.mjs";
import { race, timed } from "../support/timing.mjs";
import { stream, table } from "./subjects.mjs";

const AUGURS = "@bsull/augurs, normal-gamma";
const CHANNELS = 93;

/**
 * @param {Float64Array} values
 * @param {string} name
 */
export function peers(values, name) {
  const standardised = standardise(values);
  const { values: cyclic, time } = cyclicMetric(values.length);
  const times = race({
    [AUGURS]: () => augurs(standardised),
    pushMany: () => stream(values),
    push() {
      const detector = new Detector();
      for (let at = 0; at < values.length; at++) detector.push(values[at]);
      detector.free();
    },
    detect: () => detect(values),
    "pushMany, a cyclic metric with times": () => stream(cyclic, { time }),
    "detect, a cyclic metric with times": () => detect(cyclic, { time }),
    "pushMany, paper": () => stream(values, { method: "paper" }),
    "pushMany, fixed": () => stream(values, { method: "fixed" }),
    "pushMany, bocpd": () => stream(values, { method: "bocpd" }),
  });
  const [wide, options] = [table("drill", values.length, CHANNELS), { channels: CHANNELS }];
  const rows = race({ live: () => stream(wide, options), hindsight: () => detect(wide, options) }, 3);
  const all = {
    ...times,
    [`pushMany, each cell of ${CHANNELS} drill logs`]: rows.live / CHANNELS,
    [`detect, each cell of ${CHANNELS} drill logs`]: rows.hindsight / CHANNELS,
    "bayesian-changepoint": timed(() => bayesianChangepoint(standardised)),
  };
  printTable(
    [`${values.length} points of ${name}`, "Points a second", "Times augurs"],
    Object.entries(all).map(([job, time]) => [
      job,
      figure((1000 * values.length) / time),
      figure(times[AUGURS] / time),
    ]),
  );
}
