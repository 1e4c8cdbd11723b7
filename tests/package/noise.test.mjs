// Noise of each kind is quiet, and changes in it are found, whether they are long and faint or short and plain.

import assert from "node:assert/strict";
import { detect, simulate } from "shiftpoint";
import { describe, test } from "./known-failures.mjs";
import { assertChanges, changeAt, during, series, usually, wander, wave } from "./planted.mjs";
import { MODES, noise, step } from "./support.mjs";

const plus = (values, added) => values.map((value, t) => value + added(t));
const hold = (values, span) => values.map((_, t) => values[t - (t % span)]);

/** For each kind of noise, a series of 1,200 and a jump that is plain in it. */
const KINDS = {
  "a random walk": [(seed) => wander(1200, seed), 12],
  "a random walk under white noise": [(seed) => wander(1200, seed).map(blur(seed)), 10],
  "strongly correlated noise": [(seed) => wander(1200, seed, 0.95), 12],
  "values rounded to twice their noise": [series(1200, (_, x) => Math.round(0.3 + x / 2)), 3],
  "values that seldom leave one rounded level": [series(1200, (_, x) => Math.round(x / 4)), 3],
  "a rounded random walk": [(seed) => wander(1200, seed).map((x) => Math.round(x / 4)), 8],
  "values held for 5 points": [(seed) => hold(noise(1200, seed), 5), 8],
  "values held for 10 points": [(seed) => hold(noise(1200, seed), 10), 12],
  "skewed noise": [series(1200, (_, x) => Math.exp(x / 2)), 4],
};

function blur(seed) {
  const white = noise(1200, seed + 1000);
  return (value, t) => 0.3 * value + white[t];
}

for (const [mode, find] of MODES) {
  describe(mode, () => {
    for (const [name, [make, jump]] of Object.entries(KINDS)) {
      // Live, the first moves of a held value or of a walk cannot be told from steps.
      const after = mode === "live" && /held|rounded|walk/.test(name) ? 200 : 0;
      test(`nothing in ${name}`, () => usually((seed) => assertChanges(find(make(seed)), [], 0, after)));
      test(`a jump in ${name}`, () => {
        usually((seed) => assertChanges(find(plus(make(seed), (t) => jump * during(t, 700))), [700], 2, after));
      });
    }

    test("a trend that levels off, and one that steepens", () => {
      for (const trend of [(t) => 0.1 * Math.min(t, 500), (t) => 0.05 * t + 0.1 * Math.max(0, t - 500)]) {
        usually((seed) => assertChanges(find(plus(noise(1000, seed), trend)), [500], 25));
      }
    });

    test("a turn on a cycle", () => {
      const make = series(1200, (t, x) => 10 * wave(t, 24) + 0.1 * Math.max(0, t - 700) + x);
      usually((seed) => {
        const result = find(make(seed));
        assertChanges(result, [700], 25, 100);
        assert.equal(changeAt(result, 700, 25).channels[0].kind, "trend");
      });
    });

    test("a random walk that starts to drift", () => {
      const make = (seed) => plus(wander(1000, seed), (t) => 2 * Math.max(0, t - 600));
      usually((seed) => assertChanges(find(make(seed)), [600], 15, mode === "live" ? 200 : 0));
    });

    test("a shift of 0.4σ that lasts", () => {
      usually((seed) => assertChanges(find(step(4000, 2000, 0.4, seed)), [2000], 150));
    });

    test("a plain step in ten points", () => usually((seed) => assertChanges(find(step(10, 5, 15, seed)), [5])));

    test("a step in a channel that is seldom present", () => {
      const make = series(4000, (t, x) => (t % 50 ? [x, null] : [null, x + 10 * during(t, 2000)]));
      usually((seed) => assertChanges(find(make(seed)), [2000], 50), 10);
    });

    test("a step across a long gap, and no step across one", () => {
      const make = (size) => series(5400, (t, x) => (during(t, 200, 5200) ? null : x + size * during(t, 200)));
      usually((seed) => assertChanges(find(make(4)(seed)), [5200], 4), 10);
      usually((seed) => assertChanges(find(make(0)(seed)), []), 10);
    });

    test("a burst, however long the series", () => {
      for (const length of [100, 3000, 100_000]) {
        const at = 0.7 * length;
        const make = series(length, (t, x) => x + 10 * during(t, at, at + 8));
        usually((seed) => assertChanges(find(make(seed)), [at, at + 8]), length > 3000 ? 2 : 10);
      }
    });
  });
}

test("a random walk has no cycle, and nor have steps at uneven intervals", () => {
  const steps = series(1200, (t, x) => 6 * ([130, 310, 400, 620, 700, 950].filter((at) => t >= at).length % 2) + x);
  for (const make of [steps, (seed) => wander(1200, seed)]) {
    usually((seed) => assert.deepEqual(detect(make(seed)).cycles, []));
  }
});

test("a step of 0.8σ is found where the noise happens to rise through it", () => {
  const { values } = simulate({ scenario: "quiet", length: 1200, seed: 1 });
  assertChanges(detect(values.map((x, t) => Math.max(-2, Math.min(2, x)) + 0.8 * during(t, 600))), [600], 40);
});
