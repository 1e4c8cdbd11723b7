// With times, trends and cycles follow the clock.

import assert from "node:assert/strict";
import { detect } from "shiftpoint";
import { describe, test } from "./known-failures.mjs";
import { assertChanges, assertNear, clock, DAY, during, HOUR, usually, wander, wave } from "./planted.mjs";
import { MODES, noise, times } from "./support.mjs";

/** The hours at which 1,200 points are taken. */
const SAMPLINGS = {
  "long gaps": () => times(1200, (t) => t + 31 * during(t, 400) + 209 * during(t, 650) + 7 * during(t, 1000)),
  "uneven times": (seed) => {
    let hour = 0;
    return noise(1200, seed + 1000).map((x) => {
      hour += 0.1 + x * x;
      return hour;
    });
  },
  "sampling that gets denser": () => times(1200, (t) => (t < 500 ? t : 500 + (t - 500) / 4)),
  "sampling that gets sparser": () => times(1200, (t) => (t < 600 ? t / 2 : 300 + 2 * (t - 600))),
  "repeated times": () => times(1200, (t) => Math.floor(t / 3)),
  "no rows at weekends": () => times(1200, (t) => t + 48 * Math.floor(t / 120)),
};
const SIGNALS = { trend: (hour) => 0.2 * hour, "daily cycle": (hour) => 10 * wave(hour, 24) };

const [start] = clock(1, HOUR);
const timesOf = (hours) => hours.map((hour) => start + Math.round(hour * HOUR));

for (const [mode, find] of MODES) {
  describe(mode, () => {
    for (const [sampling, sample] of Object.entries(SAMPLINGS)) {
      for (const [name, signal] of Object.entries(SIGNALS)) {
        test(`a step is the only change on a ${name} with ${sampling}`, () => {
          const after = mode === "live" && name !== "trend" ? 300 : 0;
          // A cycle is harder to fit at uneven times, and about one series in eight goes wrong.
          const allowed = sampling === "uneven times" && name !== "trend" ? 2 : 1;
          usually(
            (seed) => {
              const hours = sample(seed);
              const values = noise(1200, seed).map((x, t) => signal(hours[t]) + 5 * during(t, 850) + x);
              assertChanges(find(values, { time: timesOf(hours) }), [850], 2, after);
            },
            10,
            allowed,
          );
        });
      }
    }

    test("a random walk that goes on through a gap is quiet", () => {
      const hours = times(800, (t) => t + 400 * during(t, 500));
      usually((seed) => {
        const walk = wander(1200, seed);
        const values = hours.map((hour) => walk[hour]);
        // Live, the first moves of a walk cannot be told from steps.
        assertChanges(find(values, { time: timesOf(hours) }), [], 0, mode === "live" ? 200 : 0);
      });
    });

    test("a step across a gap in time", () => {
      const time = timesOf(times(600, (t) => t + 5000 * during(t, 300)));
      const make = (seed) => noise(600, seed).map((x, t) => x + 5 * during(t, 300));
      usually((seed) => assertChanges(find(make(seed), { time }), [300], 1));
    });
  });
}

test("a cycle's duration follows the clock, and a slope counts points", () => {
  const hours = SAMPLINGS["uneven times"](1);
  const daily = noise(1200, 1).map((x, t) => 10 * wave(hours[t], 24) + x);
  assert.equal(detect(daily, { time: timesOf(hours) }).cycles[0]?.duration, DAY);
  const rising = noise(500, 1).map((x, t) => 0.5 * t + x);
  assertNear(detect(rising, { time: clock(500, DAY) }).segments[0].channels[0].slope, 0.5, 0.01);
});
