// The tests that the default method does not pass yet. docs/accuracy.md lists them.

import { describe as plainDescribe, test as plainTest } from "node:test";
import { knownFailure } from "./planted.mjs";

/** Each is the name of a test, after that of its suite if it has one. */
const FAILING = new Set([
  "a change after a million quiet points is found as quickly as after a thousand",
  "explanations, live: the simulated wide and mixed streams",
  "hindsight: a burst is a segment if it has minLength points, and spikes if it has one fewer",
  "hindsight: a cycle that changes its period is a change, and is then quiet",
  "hindsight: a jump in a rounded random walk",
  "hindsight: a random walk that goes on through a gap is quiet",
  "hindsight: a swing that grows with the level",
  "hindsight: curved, exponential and seasonal growth is one segment",
  "hindsight: even steps are changes, unless a period or the clock makes them a cycle",
  "hindsight: nothing in a rounded random walk",
  "hindsight: sensitivity is useful over its whole range on cyclic data",
  "it is sure of the start of a plain step",
  "it rises before a confirmation",
  "live: a change of level or of spread in one channel of fifty",
  "live: a jump in a rounded random walk",
  "live: a sawtooth of uneven length raises no change",
  "live: a step of 10 on a curve at 100 reads as 10, and as 10%",
  "live: nothing in a rounded random walk",
  "live: probability ranks forwards",
  "live: the kind of a gentle turn is right 95% of the time",
  "three short plateaus, with hindsight",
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
