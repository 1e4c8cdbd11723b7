import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { Detector, detect } from "shiftpoint";
import { underAnotherId } from "../support/saved.mjs";
import { changeAt, clock, during, HOUR, series, usually, wave } from "./planted.mjs";
import { METHODS, MODES, noise, repeat } from "./support.mjs";

const stretches = (seed, ...pairs) => {
  const levels = repeat(...pairs);
  return noise(levels.length, seed).map((x, t) => levels[t] + x);
};

/** For the change nearest to each of the `planted` ones, which of them it reverts. */
function undone(result, planted) {
  const changes = planted.map((index) => changeAt(result, index, 8));
  return changes.map(({ reverts }) => planted[changes.findIndex(({ index }) => index === reverts)] ?? reverts ?? null);
}

const CASES = {
  "an outage ends": [
    [200, 100, 60, 130, 200, 100],
    [null, 200],
  ],
  "a small dip ends": [
    [200, 100, 100, 96, 200, 100],
    [null, 200],
  ],
  "half of a rise is undone": [
    [200, 100, 100, 130, 200, 115],
    [null, null],
  ],
  "a huge rise leaves a lasting 30%": [
    [200, 100, 100, 600, 200, 130],
    [null, null],
  ],
  "a fall overshoots": [
    [200, 100, 100, 130, 200, 80],
    [null, null],
  ],
  "a rise in two stages ends at once": [
    [200, 100, 100, 130, 100, 160, 100, 100],
    [null, null, 200],
  ],
  "a rise ends in two stages": [
    [200, 100, 100, 160, 100, 130, 100, 100],
    [null, null, 200],
  ],
  "an incident lies within another": [
    [200, 100, 100, 130, 100, 190, 100, 130, 100, 100],
    [null, null, 300, 200],
  ],
  "a second incident is no recovery": [
    [200, 100, 100, 130, 100, 100, 100, 130, 100, 100],
    [null, 200, null, 400],
  ],
};

for (const [mode, find] of MODES) {
  describe(mode, () => {
    for (const [name, [flat, expected]] of Object.entries(CASES)) {
      test(name, () => {
        const pairs = flat.flatMap((count, at) => (at % 2 === 0 ? [[count, flat[at + 1]]] : []));
        const planted = pairs.slice(1).map((_, nth) => repeat(...pairs.slice(0, nth + 1)).length);
        usually((seed) =>
          assert.deepEqual(undone(find(stretches(seed, ...pairs), { period: false }), planted), expected),
        );
      });
    }

    test("a level comes back under a cycle, and on a trend", () => {
      const cyclic = series(900, (t, x) => 100 + 30 * wave(t, 24) + 15 * during(t, 500, 607) + x);
      usually((seed) =>
        assert.deepEqual(undone(find(cyclic(seed), { time: clock(900, HOUR) }), [500, 607]), [null, 500]),
      );
      const growing = series(700, (t, x) => 100 + 0.1 * t - 25 * during(t, 300, 450) + x);
      usually((seed) => assert.deepEqual(undone(find(growing(seed)), [300, 450]), [null, 300]));
    });

    test("a spread and a share come back too", () => {
      const rough = series(700, (t, x) => x * (1 + 5 * during(t, 300, 450)));
      // Live, the first few wild points may pass for a turn or a step.
      const allowed = mode === "live" ? 4 : 2;
      usually((seed) => assert.deepEqual(undone(find(rough(seed)), [300, 450]), [null, 300]), 20, allowed);
      const states = repeat([200, "up"], [80, "down"], [200, "up"]);
      assert.deepEqual(undone(find(states, { channels: ["category"] }), [200, 280]), [null, 200]);
    });

    test("each channel undoes its own change", () => {
      const [a, b] = [stretches(1, [200, 10], [200, 30], [300, 10]), stretches(2, [300, 10], [200, 30], [200, 10])];
      const rows = a.map((value, t) => [value, b[t]]);
      assert.deepEqual(undone(find(rows), [200, 300, 400, 500]), [null, null, 200, 300]);
    });

    test("a change that was not reported is not named", () => {
      const [change, ...others] = find(stretches(1, [200, 100], [100, 70], [200, 100]), { direction: "up" }).changes;
      assert.deepEqual([change.index, "reverts" in change, others], [300, false, []]);
    });
  });
}

test("every method says what is undone", () => {
  const values = stretches(3, [300, 100], [200, 130], [300, 100]);
  for (const method of METHODS) assert.deepEqual(undone(detect(values, { method }), [300, 500]), [null, 300], method);
});

test("what can be undone outlives save and restore, a new engine, and the rows that showed it", () => {
  const values = stretches(1, [200, 100], [2000, 130], [200, 100]);
  const detector = new Detector();
  detector.pushMany(values.slice(0, 2100));
  for (const saved of [detector.save(), underAnotherId(detector.save())]) {
    assert.equal(changeAt(Detector.restore(saved).pushMany(values.slice(2100)), 2200).reverts, 200);
  }
});
