// What the default method finds, live and with hindsight. Every expected change is a planted one.

import assert from "node:assert/strict";
import { Detector, detect, simulate } from "shiftpoint";
import { describe, test } from "./known-failures.mjs";
import { indices, live, MODES, matches, noise, repeat, step, times } from "./support.mjs";

const SEEDS = times(20, (seed) => seed + 1);

for (const [mode, find] of MODES) {
  /** Noise is sometimes a real change by chance, so a seeded case must hold on nine seeds in ten. */
  function finds(planted, margin, make, options) {
    const wrong = SEEDS.map((seed) => indices(find(make(seed), options))).filter((f) => !matches(f, planted, margin));
    assert.ok(wrong.length <= SEEDS.length / 10, `${make}: expected ${planted}; found ${JSON.stringify(wrong)}`);
  }

  describe(mode, () => {
    test("a step between two constants", () => {
      assert.deepEqual(indices(find(repeat([12, 100], [12, 10]))), [12]);
      assert.deepEqual(indices(find(repeat([22, 500], [13, 1100]))), [22]);
      for (const before of [6, 9, 17, 40, 333, 2000]) {
        for (const [from, to] of [
          [0, 1],
          [-5, 0],
          [1e300, -1e300],
          [1e-300, 2e-300],
          [1e9, 1e9 + 1],
        ]) {
          assert.deepEqual(
            indices(find(repeat([before, from], [12, to]))),
            [before],
            `${before} × ${from}, then ${to}`,
          );
        }
      }
    });

    test("nothing, in input that is too short, constant or missing", () => {
      const rounding = times(500, (index) => (index % 7 < 3 || index > 300 ? 0.3 : 0.1 + 0.2));
      for (const values of [
        [],
        [7],
        [3, -80, 0.5, 1e6, 2],
        repeat([1000, 4.2]),
        repeat([50, null], [50, NaN]),
        rounding,
      ]) {
        assert.deepEqual(indices(find(values)), []);
      }
    });

    test("nothing at one spike of 50σ, or two in a row, wherever they fall", () => {
      for (const at of [0, 1, 5, 9, 40, 300, 598]) {
        for (const width of [1, 2]) finds([], 0, (seed) => noise(600, seed).fill(50, at, at + width));
      }
      assert.deepEqual(indices(find(repeat([100, 3], [2, 90], [100, 3]))), []);
    });

    test("a 5σ step, in any units", () => {
      for (const convert of [(x) => x, (x) => x * 1e-4, (x) => x + 1e6]) {
        finds([300], 0, (seed) => step(2500, 300, 5, seed).map(convert));
      }
    });

    test("a step far above the noise is placed exactly, on every seed", () => {
      for (const seed of times(150, (seed) => seed)) {
        const at = 20 + 3 * seed;
        const found = indices(find(step(at + 50, at, 100, seed)));
        assert.deepEqual(
          found.filter((index) => Math.abs(index - at) < 10),
          [at],
          `seed ${seed}`,
        );
      }
    });

    test("a step with every seventh point missing", () => {
      finds([300], 1, (seed) => step(2500, 300, 5, seed).map((x, index) => (index % 7 === 6 ? null : x)));
    });

    test("both edges of a stretch that sticks at one value", () => {
      for (const stuck of [0, 0.7, -2]) finds([300, 400], 5, (seed) => noise(700, seed).fill(stuck, 300, 400));
    });

    test("a shift of 1σ", () => finds([400], 25, (seed) => step(800, 400, 1, seed)));

    test("a small step after a large one", () => {
      finds([300, 600], 3, (seed) => step(900, 600, 3, seed).map((x, index) => x + (index < 300 ? 0 : 1000)));
    });

    test("a steady trend is one segment, with or without noise and gaps", () => {
      for (const slope of [0.002, 0.05, 3]) {
        finds([], 0, (seed) => noise(1500, seed).map((x, t) => (t > 700 && t < 800 ? null : x + slope * t)));
      }
      for (const length of [20, 60, 3000]) assert.deepEqual(indices(find(times(length, (t) => 5 - 0.1 * t))), []);
    });

    test("curved, exponential and seasonal growth is one segment", () => {
      const curves = [
        (u) => u * u,
        (u) => Math.exp(2 * u),
        (u, t) => (1 + 2 * u) * (1 + 0.2 * Math.sin((t * Math.PI) / 6)),
      ];
      for (const curve of curves) {
        for (const length of [20, 60, 150]) {
          assert.deepEqual(indices(find(times(length, (t) => curve(t / length, t)))), [], `${curve}, ${length} points`);
          // Early in a curve, noise can hide the bend and leave what looks like a step.
          const cut = SEEDS.filter(
            (seed) => find(noise(length, seed).map((x, t) => curve(t / length, t) + 0.03 * x)).changes[0],
          );
          assert.ok(cut.length <= SEEDS.length / 5, `${curve}, ${length} points, seeds ${cut}`);
        }
      }
    });

    test("a step on top of a trend", () => {
      for (const slope of [0.02, 0.5]) finds([400], 2, (seed) => step(800, 400, 5, seed).map((x, t) => x + slope * t));
    });

    test("a change of slope", () => {
      finds([400], 20, (seed) => noise(800, seed).map((x, t) => x + 0.05 * Math.abs(t - 400)));
      finds([400], 25, (seed) => noise(800, seed).map((x, t) => x + 0.1 * Math.max(0, t - 400)));
    });

    test("nothing in correlated noise", () => {
      finds([], 0, (seed) => {
        let level = 0;
        return noise(2000, seed).map((x) => {
          level = 0.7 * level + x;
          return level;
        });
      });
    });

    test("a change of shape, beside many constant channels", () => {
      const constants = times(20, (channel) => 7 * channel);
      finds([400], 15, (seed) => noise(800, seed).map((x, t) => [t < 400 ? x : Math.sign(x) + x / 50, ...constants]));
    });

    test("a change of level or of spread in one channel of fifty", () => {
      for (const change of [(x) => x + 3, (x) => 4 * x]) {
        const cell = (x, at) => (at % 50 === 17 && at >= 50 * 300 ? change(x) : x);
        finds([300], 10, (seed) => Float64Array.from(noise(50 * 500, seed), cell), { channels: 50 });
      }
    });
  });
}

test("live, a change of spread that the classes find first is not reported again", () => {
  const repeats = times(150, (seed) => simulate({ scenario: "spread", length: 2000, seed: seed + 1 })).flatMap(
    ({ values, changes }) => {
      const found = indices(live(values));
      return changes.filter((at) => found.filter((index) => Math.abs(index - at) < 70).length > 1);
    },
  );
  assert.ok(repeats.length <= 5, `${repeats.length} of about 1,000 were reported twice`);
});

test("three short plateaus, with hindsight", () => {
  assert.deepEqual(indices(detect(repeat([4, 10], [4, 5000], [5, 30]))), [4, 8]);
  assert.deepEqual(indices(detect(repeat([5, 1], [4, 2], [4, 3]))), [5, 9]);
  assert.deepEqual(indices(detect(repeat([9, 1], [8, 2], [8, 3], [9, -7]))), [9, 17, 25]);
});

test("a burst is a change once it lasts for ten points", () => {
  for (const [, find] of MODES)
    assert.deepEqual(indices(find(noise(2000, 1).map((x, t) => x + (t >= 1500 && t < 1510 ? 20 : 0)))), [1500, 1510]);
});

test("r* counts from the first point of the segment", () => {
  const values = step(600, 300, 20, 1);
  assert.deepEqual([...detect(values).runLengths], [...times(300, (t) => t), ...times(300, (t) => t)]);
  const { runLengths, changes } = live(values);
  assert.equal(runLengths[299], 299);
  assert.equal(runLengths[changes[0].detectedAt], changes[0].detectedAt - 300);
  assert.equal(runLengths[599], 299);
});

test("a change after a million quiet points is found as quickly as after a thousand", () => {
  const delays = [1000, 1_000_000].map((quiet) => {
    const aged = new Detector();
    aged.pushMany(noise(quiet, 1));
    const delay = (seed) => Detector.restore(aged.save()).pushMany(step(200, 0, 2, seed)).changes[0].detectedAt - quiet;
    return SEEDS.reduce((sum, seed) => sum + delay(seed), 0) / SEEDS.length;
  });
  assert.ok(Math.abs(delays[1] - delays[0]) <= 2, `mean delays ${delays}`);
});
