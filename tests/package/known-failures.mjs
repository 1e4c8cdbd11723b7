// The tests that the default method does not pass yet. docs/accuracy.md lists them.

import { describe as plainDescribe, test as plainTest } from "node:test";
import { knownFailure } from "./planted.mjs";

/** Each is the name of a test, after that of its suite if it has one. */
const FAILING = new Set([
  "explanations, live: each kind is named on four seeds in five",
  "hindsight: a jump in a random walk",
  "hindsight: a jump in a rounded random walk",
  "hindsight: a random walk that goes on through a gap is quiet",
  "hindsight: a step is the only change on a daily cycle with sampling that gets denser",
  "hindsight: an odd day is reported, and does not echo",
  "hindsight: curved, exponential and seasonal growth is one segment",
  "hindsight: nothing in a rounded random walk",
  "it is sure of the start of a plain step",
  "it rises before a confirmation",
  "live: a change of level or of spread in one channel of fifty",
  "live: a step of 10 on a curve at 100 reads as 10, and as 10%",
  "live: a step that is lost in the louder noise after it is a change of spread",
  "live: an odd day is reported, and does not echo",
  "live: the kind of a gentle turn is right 95% of the time",
  "live: the kind of a step of 3σ on a gentle trend is right 95% of the time",
  "live: the kind of a step of 5σ against a steep trend is right 95% of the time",
  "the default keeps a cycle that is longer than its recent rows, and finds a step under it",
  "the state stays within 50 bytes of its size",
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
