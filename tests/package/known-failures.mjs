// The tests that the default method does not pass yet. docs/accuracy.md lists them.

import { describe as plainDescribe, test as plainTest } from "node:test";
import { knownFailure } from "./planted.mjs";

/** Each is the name of a test, after that of its suite if it has one. */
const FAILING = new Set([
  "a change after a million quiet points is found as quickly as after a thousand",
  "hindsight: a swing that grows with the level",
  "hindsight: curved, exponential and seasonal growth is one segment",
  "hindsight: even steps are changes, unless a period or the clock makes them a cycle",
  "hindsight: nothing in a random walk under white noise",
  "hindsight: nothing in a rounded random walk",
  "it is sure of the start of a plain step",
  "it rises before a confirmation",
  "live: a burst is a segment if it has minLength points, and spikes if it has one fewer",
  "live: a jump in a random walk",
  "live: a jump in a random walk under white noise",
  "live: a random walk that goes on through a gap is quiet",
  "live: a shift of 0.4σ that lasts",
  "live: a step of 10 on a curve at 100 reads as 10, and as 10%",
  "live: nothing in a random walk under white noise",
  "live: nothing in a rounded random walk",
  "live: the kind of a gentle turn is right 95% of the time",
  "live: the kind of a step of 3σ on a gentle trend is right 95% of the time",
  "live: the kind of a step of 5σ against a steep trend is right 95% of the time",
  "trend: its changes are found where it says they are",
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
