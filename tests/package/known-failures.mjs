// The tests that the default method does not pass yet. docs/accuracy.md lists them.

import { describe as plainDescribe, test as plainTest } from "node:test";
import { knownFailure } from "./planted.mjs";

/** Each is the name of a test, after that of its suite if it has one. */
const FAILING = new Set([
  "a change after a million quiet points is found as quickly as after a thousand",
  "hindsight: a burst is a segment if it has minLength points, and spikes if it has one fewer",
  "hindsight: a swing that grows with the level",
  "hindsight: curved, exponential and seasonal growth is one segment",
  "hindsight: even steps are changes, unless a period or the clock makes them a cycle",
  "hindsight: nothing in a rounded random walk",
  "hindsight: sensitivity is useful over its whole range on wandering data",
  "hindsight: a large step into far calmer noise is placed at its point",
  "it is sure of the start of a plain step",
  "it rises before a confirmation",
  "live: a burst is a segment if it has minLength points, and spikes if it has one fewer",
  "live: a jump in a random walk under white noise",
  "live: a small step after a large one",
  "live: a step of 10 on a curve at 100 reads as 10, and as 10%",
  "live: a turn on a cycle",
  "live: an odd day is reported, and does not echo",
  "live: even steps are changes, unless a period or the clock makes them a cycle",
  "live: minRelativeShift 0.02 finds a clear 3% step beside a far larger one",
  "live: nothing in a random walk under white noise",
  "live: the interval holds the start of a gentle turn 9 times in 10",
  "live: the kind of a gentle turn is right 95% of the time",
  "live: the kind of a peak is right 95% of the time",
  "live: the kind of a sharp turn is right 95% of the time",
  "live: the kind of a step of 3σ on a gentle trend is right 95% of the time",
  "live: the kind of a step of 5σ against a steep trend is right 95% of the time",
  "with hindsight, a gradual move is one change, with its whole size and an interval that spans it",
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
