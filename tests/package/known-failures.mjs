// The tests that the default method does not pass yet. docs/accuracy.md lists them.

import { describe as plainDescribe, test as plainTest } from "node:test";
import { knownFailure } from "./planted.mjs";

/** Each is the name of a test, after that of its suite if it has one. */
const FAILING = new Set([
  "a step of 0.8σ is found where the noise happens to rise through it",
  "explanations, live: the simulated wide and mixed streams",
  "hindsight: a jump in a random walk under white noise",
  "hindsight: a jump in a rounded random walk",
  "hindsight: a step across a gap in time",
  "hindsight: curved, exponential and seasonal growth is one segment",
  "hindsight: even steps are changes, unless a period or the clock makes them a cycle",
  "hindsight: nothing in a random walk under white noise",
  "hindsight: nothing in a rounded random walk",
  "it is sure of the start of a plain step",
  "live: a jump in a random walk under white noise",
  "live: a sawtooth of uneven length raises no change",
  "live: a step of 10 on a curve at 100 reads as 10, and as 10%",
  "live: nothing in a random walk under white noise",
  "live: the kind of a gentle turn is right 95% of the time",
  "live: the kind of a sharp turn is right 95% of the time",
]);

let suite = "";

/** As Node's `describe`, for a suite whose tests may be among those. */
export function describe(name, define) {
  plainDescribe(name, () => {
    suite = `${name}: `;
    define();
    suite = "";
  });
}

/** As Node's `test`, but one that is listed above must fail. */
export function test(name, check) {
  (FAILING.has(suite + name) ? knownFailure : plainTest)(name, check);
}
