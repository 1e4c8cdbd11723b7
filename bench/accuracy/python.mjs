// The Python peers, as finders.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { standardise } from "../support/peers.mjs";

/** @import { Observation } from "shiftpoint" */
/** @import { Finders } from "./finders.mjs" */

const SCRIPT = fileURLToPath(new URL("../support/run_offline_peers.py", import.meta.url));

/**
 * Python is slow to start, so one process takes all the series, and the finders answer only for those.
 * @param {string} interpreter One that has ruptures and apache-otava.
 * @param {Observation[][]} series Each has one channel.
 * @returns {Finders}
 */
export function pythonPeers(interpreter, series) {
  const input = JSON.stringify(series.map((values) => [...standardise(/** @type {(number | null)[]} */ (values))]));
  /** @type {Record<string, number[][]>} */
  const results = JSON.parse(execFileSync(interpreter, [SCRIPT], { input, encoding: "utf8" }));
  /** @type {Finders} */
  const finders = {};
  for (const [name, found] of Object.entries(results)) finders[name] = (values) => found[series.indexOf(values)];
  return finders;
}
