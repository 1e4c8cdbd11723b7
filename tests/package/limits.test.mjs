// Asking for less, or for more.

import assert from "node:assert/strict";
import { Detector, detect } from "shiftpoint";
import { describe, test } from "./known-failures.mjs";
import {
  assertChanges,
  assertNear,
  changeAt,
  during,
  nearest,
  seeds,
  series,
  sum,
  usually,
  wander,
  wave,
} from "./planted.mjs";
import { indices, live, METHODS, MODES, repeat } from "./support.mjs";

/** Flat levels, each given as its length and its value, under noise. */
function levels(sd, ...pairs) {
  const flat = repeat(...pairs);
  return series(flat.length, (t, x) => flat[t] + sd * x);
}

for (const method of METHODS) {
  // The paper's classes take some points to follow a step.
  const usesClasses = method === "paper" || method === "fixed";
  const margin = usesClasses ? 15 : 1;

  for (const [mode, find] of MODES) {
    /** A limit cannot make the paper's methods find a step, so theirs are the planted ones that they find without it. */
    function finds(make, limit, planted) {
      usually((seed) => {
        const unlimited = usesClasses && find(make(seed), { method });
        const expected = planted.filter((index) => !unlimited || nearest(unlimited, index, margin));
        assertChanges(find(make(seed), { method, ...limit }), expected, margin);
      }, 10);
    }

    describe(`${method}, ${mode}`, () => {
      const fallAndRise = levels(1, [200, 100], [200, 80], [200, 130]);
      test("minShift", () => finds(fallAndRise, { minShift: 30 }, [400]));
      test("minRelativeShift", () => finds(fallAndRise, { minRelativeShift: 0.4 }, [400]));
      test("direction", () => finds(fallAndRise, { direction: "down", minShift: 5 }, [200]));

      test("a rise after an unreported fall is measured from the bottom", () => {
        usually((seed) => {
          const result = find(levels(1, [200, 100], [200, 88], [200, 100])(seed), { method, direction: "up" });
          assertNear(changeAt(result, 400, margin).channels[0].shift, 12, 2);
        }, 10);
      });

      test("a large minLength passes over what is shorter, and keeps what is longer", () => {
        finds(levels(1, [300, 0], [30, 12], [300, 0], [200, 12]), { minLength: 50 }, [630]);
        finds(levels(1, [600, 0], [150, 12], [600, 0], [600, 12]), { minLength: 400 }, [1350]);
        finds(levels(1, [300, 0], [80, 12], [300, 0]), { minLength: 50 }, [300, 380]);
      });
    });
  }

  test(`${method}: limits survive save and restore`, () => {
    const values = levels(1, [200, 100], [200, 88], [10, 100], [200, 88], [200, 100])(1);
    const detector = new Detector({ method, minShift: 5, minRelativeShift: 0.05, direction: "up", minLength: 40 });
    detector.pushMany(values.slice(0, 100));
    assertChanges(Detector.restore(detector.save()).pushMany(values.slice(100)), [610], margin);
  });

  const staircase = levels(1, ...[0, 8, 48, 56, 86, 94, 144, 152].map((level) => [150, level]));

  test(`${method}: maxChanges may keep none, or all`, () => {
    assertChanges(detect(staircase(1), { method, maxChanges: 0 }), []);
    assert.deepEqual(detect(staircase(1), { method, maxChanges: 1000 }), detect(staircase(1), { method }));
  });

  if (!usesClasses) {
    test(`${method}: maxChanges keeps the three largest steps of a staircase`, () => {
      usually((seed) => assertChanges(detect(staircase(seed), { method, maxChanges: 3 }), [300, 600, 900]), 10);
    });
  }
}

test("with minLength 2, a benchmark that becomes 40 times slower is reported at its second slow run", () => {
  for (const runs of [12, 60, 1000]) {
    usually((seed) => {
      const values = series(runs + 2, (t, x) => (t < runs ? 25 : 1000) * Math.exp(0.05 * x))(seed);
      assert.equal(changeAt(live(values, { minLength: 2 }), runs).detectedAt, runs + 1);
      assertChanges(detect(values, { minLength: 2 }), [runs]);
    });
  }
});

for (const [mode, find] of MODES) {
  const finds = (make, limit, planted, margin, after) =>
    usually((seed) => assertChanges(find(make(seed), limit), planted, margin, after));

  describe(mode, () => {
    test("a burst is a segment if it has minLength points, and spikes if it has one fewer", () => {
      for (const minLength of [2, 3, 5, 8, 12, 30]) {
        const burst = (length) => levels(1, [200, 0], [length, 20], [200, 0]);
        finds(burst(minLength), { minLength }, [200, 200 + minLength]);
        finds(burst(minLength - 1), { minLength }, []);
      }
    });

    test("a turn meets minShift once it has taken the values that far from the old line", () => {
      const turn = series(800, (t, x) => 100 + 0.1 * Math.max(0, t - 400) + x);
      finds(turn, { minShift: 20 }, [400], 25);
      finds(turn, { minRelativeShift: 0.2, direction: "up" }, [400], 25);
      finds(turn, { minShift: 60 }, []);
      finds(turn, { direction: "down" }, []);
      usually((seed) => assert.ok(changeAt(find(turn(seed), { minShift: 20 }), 400, 25).detectedAt >= 570));
    });

    test("minRelativeShift 0.02 finds a clear 3% step beside a far larger one", () => {
      const limit = { minRelativeShift: 0.02 };
      finds(levels(0.5, [100, 300], [100, 100], [100, 103]), limit, [100, 200], 1);
      finds(levels(0.5, [100, 100], [30, 103], [100, 1000]), limit, [100, 130], 1);
      finds(
        levels(0.5, [60, 100], [60, 400], [60, 100], [60, 400], [60, 100], [60, 103]),
        limit,
        [60, 120, 180, 240, 300],
        1,
      );
      finds(levels(0.1, [100, 300], [100, 100], [100, 101]), limit, [100]);
    });

    test("limits judge a step net of its cycle", () => {
      const make = series(1200, (t, x) => 100 + 30 * wave(t, 24) + 5 * during(t, 400) + 15 * during(t, 800) + x);
      finds(make, { minShift: 10 }, [800], 1, 100);
      finds(make, { minRelativeShift: 0.1, direction: "up" }, [800], 1, 100);
    });

    test("a change of spread alone does not meet minShift", () => {
      finds(
        series(800, (t, x) => 100 + x * (t < 400 ? 1 : 3)),
        { minShift: 5 },
        [],
      );
    });

    const grounds = {
      cyclic: (seed) => wander(3000, seed, 0.8).map((x, t) => 0.6 * x + 10 * wave(t, 48)),
      wandering: (seed) => wander(3000, seed),
    };
    const plain = [2, -3, 4, -5, 6, -8, 10, -14, 30];
    const cases = Object.entries(grounds).flatMap(([name, ground]) => [
      [`${name} data`, ground, plain, 290],
      [`${name} data with faint steps too`, ground, [1, -1.2, 1.5, ...plain], 215],
    ]);
    for (const [name, ground, sizes, gap] of cases) {
      test(`sensitivity is useful over its whole range on ${name}`, () => {
        const stepped = seeds(6).map((seed) =>
          ground(seed).map((x, t) => x + sum(sizes.filter((_, nth) => t >= 400 + gap * nth))),
        );
        const counts = [0, 0.25, 0.5, 0.75, 1].map(
          (sensitivity) => sum(stepped.map((values) => indices(find(values, { sensitivity })).length)) / stepped.length,
        );
        const isGradual = counts.every(
          (count, nth) => nth === 0 || (count > counts[nth - 1] && count < 4 * counts[nth - 1]),
        );
        assert.ok(isGradual && counts[0] >= 1 && counts[0] < sizes.length, `changes in a series: ${counts}`);
      });
    }
  });
}

test("with hindsight, a jump in the last three points does not begin a point early to make a segment", () => {
  for (const length of [60, 120, 400]) {
    const make = series(length, (t, x) => (100 + x) * (t < length - 3 ? 1 : 3));
    usually((seed) => assertChanges(detect(make(seed)), []), 40);
  }
});
