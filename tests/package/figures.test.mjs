// What a change says of itself is true of the planted change.

import assert from "node:assert/strict";
import { detect } from "shiftpoint";
import { describe, test } from "./known-failures.mjs";
import {
  assertChanges,
  assertNear,
  changeAt,
  during,
  median,
  nearest,
  seeds,
  series,
  usually,
  wander,
  wave,
} from "./planted.mjs";
import { METHODS, MODES, step } from "./support.mjs";

const AT = 400;
const isAfter = (t) => during(t, AT);
const stepOf = (size) => series(700, (t, x) => x + size * isAfter(t));
/** The first point off the old line is `AT`. */
const turnOf = (slope) => series(700, (t, x) => x + slope * Math.max(0, t + 1 - AT));
const spreadOf = (factor) => series(700, (t, x) => x * (t < AT ? 1 : factor));
const shape = series(700, (t, x) => (t < AT ? x : Math.sign(x) + x / 50));

function assertRising(values) {
  assert.ok(
    values.every((value, nth) => nth === 0 || value > values[nth - 1]),
    `not rising: ${values}`,
  );
}

for (const [mode, find] of MODES) {
  /** The planted change, from each seed on which it is found. That must be nine in ten. */
  function found(make, count, options) {
    const changes = seeds(count).flatMap((seed) => nearest(find(make(seed), options), AT, 60) ?? []);
    assert.ok(changes.length >= 0.9 * count, `found on ${changes.length} of ${count} seeds`);
    return changes;
  }
  const typical = (field, make, options) => median(found(make, 20, options).map((change) => change[field]));

  describe(mode, () => {
    test("the size of a step is its height in units of the noise", () => {
      for (const size of [3, 10, 1000]) assertNear(typical("size", stepOf(size)), size, 0.2 * size);
    });

    test("size ranks changes within a kind and across kinds", () => {
      for (const order of [
        [stepOf(1), spreadOf(10), stepOf(30)],
        [spreadOf(2.5), spreadOf(5), spreadOf(20)],
        [stepOf(1), turnOf(0.5), stepOf(500)],
        [spreadOf(2.5), turnOf(0.5), turnOf(5)],
        [shape, stepOf(5)],
        [spreadOf(2.5), stepOf(5)],
      ]) {
        assertRising(order.map((make) => typical("size", make)));
      }
    });

    const grounds = {
      "a level": () => 100,
      "a rising trend": (t) => 100 + 0.2 * (t - AT),
      "a falling trend": (t) => 100 - 0.5 * (t - AT),
      "a cycle": (t) => 100 + 20 * wave(t - AT, 24),
      "a cycle on a trend": (t) => 100 + 20 * wave(t - AT, 24) + 0.1 * (t - AT),
      "a curve": (t) => 100 * Math.exp((t - AT) / 300),
    };
    for (const [name, ground] of Object.entries(grounds)) {
      test(`a step of 10 on ${name} at 100 reads as 10, and as 10%`, () => {
        for (const size of [10, -10]) {
          usually((seed) => {
            const values = series(700, (t, x) => ground(t) + size * isAfter(t) + x / 2)(seed);
            const [{ kind, shift, relativeShift }] = changeAt(find(values), AT).channels;
            assert.equal(kind, "level");
            assertNear(shift, size, 1);
            assertNear(relativeShift, size / 100, 0.01);
          }, 10);
        }
      });
    }

    test("the shift of a jump in a random walk is the jump, wherever the walk goes next", () => {
      usually((seed) => {
        const values = wander(700, seed).map((x, t) => x + 20 * isAfter(t));
        assertNear(changeAt(find(values), AT).channels[0].shift, 20, 3);
      });
    });

    const collapse = series(700, (t, x) => (t < AT ? 1440 * Math.exp(-t / 900) : 5) * Math.exp(x / 4));
    test("a large step into far calmer noise is placed at its point", () => {
      for (const seed of seeds(20)) changeAt(find(collapse(seed)), AT, 1);
    });

    test("the levels on both sides of a step lie among the values", () => {
      for (const seed of seeds(20)) {
        const values = collapse(seed);
        const [{ shift, relativeShift }] = changeAt(find(values), AT, 2).channels;
        const levels = [shift / relativeShift, shift / relativeShift + shift];
        assert.ok(
          levels.every((level) => level >= 0.999 * Math.min(...values) && level <= Math.max(...values)),
          `${levels}`,
        );
      }
    });

    test("a large step is a change of level at its own point, and nothing comes just before it", () => {
      for (const size of [30, 1000, -1e6]) {
        for (const seed of seeds(20)) {
          const near = find(stepOf(size)(seed)).changes.filter(({ index }) => Math.abs(index - AT) < 20);
          assert.deepEqual(
            near.map(({ index, channels }) => [index, channels[0].kind]),
            [[AT, "level"]],
            `${size}, seed ${seed}`,
          );
        }
      }
    });

    test("a sparse channel's step is reported with its own size, when another changes at the same moment", () => {
      const make = series(4000, (t, x) =>
        t % 20 ? [x + 1000 * during(t, 2000), null] : [1000 * during(t, 2000), x / 2 + 4 * during(t, 2000)],
      );
      usually((seed) => {
        const moved = find(make(seed)).changes.flatMap(({ channels }) =>
          channels.filter(({ channel }) => channel === 1),
        );
        assert.equal(moved.length, 1);
        assertNear(moved[0].shift, 4, 1);
      }, 10);
    });

    test("a turn has next to no shift, and a level of about 0 has no relative shift", () => {
      usually((seed) => assertNear(changeAt(find(turnOf(0.2)(seed)), AT, 20).channels[0].shift, 0, 2));
      usually((seed) => assert.equal(changeAt(find(stepOf(10)(seed)), AT).channels[0].relativeShift, undefined));
    });

    test("a step that starts a climb is measured from the level before it", () => {
      const make = series(300, (t, x) => 100 + during(t, 100) * (40 + (t - 100) / 2) + x);
      usually((seed) => {
        const [{ shift, relativeShift }] = changeAt(find(make(seed)), 100).channels;
        assertNear(shift, 40, 3);
        assertNear(shift / relativeShift, 100, 1.5);
      });
    });

    test("a step that is lost in the louder noise after it is a change of spread", () => {
      const louder = series(700, (t, x) => (t < AT ? x : 3 + 100 * x));
      usually((seed) => assert.equal(changeAt(find(louder(seed)), AT, 5).channels[0].kind, "spread"));
    });

    const placed = {
      "a step of 1.2σ": stepOf(1.2),
      "a step of 2σ": stepOf(2),
      "a gentle turn": turnOf(0.05),
      "a sharp turn": turnOf(0.5),
      "a rise in spread": spreadOf(2.5),
      "a fall in spread": spreadOf(0.4),
    };
    for (const [name, make] of Object.entries(placed)) {
      test(`the interval holds the start of ${name} 9 times in 10`, () => {
        const changes = found(make, 100);
        const held = changes.filter(({ interval: [first, last] }) => first <= AT && AT <= last);
        // Two standard errors below 0.9.
        assert.ok(held.length >= 0.84 * changes.length, `${held.length} of ${changes.length}`);
      });
    }

    test("the interval is one point for a plain step, and at most 20 for one of 1.2σ", () => {
      for (const { interval } of found(stepOf(12), 20)) assert.deepEqual(interval, [AT, AT]);
      const width = median(found(stepOf(1.2), 40).map(({ interval: [first, last] }) => last - first + 1));
      assert.ok(width <= 20, `median width ${width}`);
    });

    test("probability ranks forwards", () => {
      const [faint, clear, huge] = [0.8, 5, 1000].map((size) => typical("probability", stepOf(size)));
      assert.ok(faint <= clear && clear <= huge && huge > 0.999, `${[faint, clear, huge]}`);
    });

    for (const method of METHODS.slice(1)) {
      test(`${method} is sure of a plain step, and gives its shift and place`, () => {
        usually((seed) => {
          const { probability, interval, channels } = changeAt(find(step(700, AT, 12, seed), { method }), AT, 5);
          assert.ok(probability > 0.9, `probability ${probability}`);
          assert.ok(interval[0] <= AT && AT <= interval[1], `interval ${interval}`);
          assertNear(channels[0].shift, 12, 2);
        }, 10);
      });
    }

    const kinds = [
      ["a step of 3σ on a gentle trend", "level", series(700, (t, x) => 0.02 * t + 3 * isAfter(t) + x)],
      ["a step of 5σ against a steep trend", "level", series(700, (t, x) => 0.3 * t - 5 * isAfter(t) + x)],
      ["a gentle turn", "trend", turnOf(0.05)],
      ["a sharp turn", "trend", turnOf(0.5)],
      ["a peak", "trend", series(700, (t, x) => x - 0.05 * Math.abs(t - AT))],
    ];
    for (const [name, kind, make] of kinds) {
      test(`the kind of ${name} is right 95% of the time`, () => {
        const changes = found(make, 100);
        const right = changes.filter(({ channels }) => channels[0].kind === kind);
        assert.ok(right.length >= 0.95 * changes.length, `${right.length} of ${changes.length}`);
      });
    }
  });
}

test("with hindsight, a gradual move is one change, with its whole size and an interval that spans it", () => {
  for (const length of [10, 30, 80]) {
    const make = series(900, (t, x) => 100 + 12 * Math.min(1, Math.max(0, (t - AT) / length)) + x);
    usually((seed) => {
      const result = detect(make(seed));
      assertChanges(result, [AT + length / 2], length / 2);
      const [{ interval, channels }] = result.changes;
      assertNear(channels[0].shift, 12, 1.5);
      assert.ok(interval[0] <= AT + length / 5 && interval[1] >= AT + (4 * length) / 5, `${length}: ${interval}`);
    });
  }
});

test("a crash in the midst of a climb goes between levels that the values had", () => {
  // It peaks at 220 and falls to 120, but the two lines are 115 apart.
  const make = series(900, (t, x) => 20 + t / 2 - 115 * Math.min(1, Math.max(0, (t - 400) / 30)) + x);
  usually((seed) => {
    const [{ shift, relativeShift }] = changeAt(detect(make(seed)), 415, 15).channels;
    assertNear(shift / relativeShift, 220, 4);
    assertNear(shift / relativeShift + shift, 120, 4);
  });
});

test("the expected value does not lean to a burst that is too short to report", () => {
  for (const start of [60, 117]) {
    const values = series(120, (t, x) => 20 + 100 * during(t, start, start + 3) + x)(1);
    for (const expected of detect(values, { fitted: true }).fitted.expected) assertNear(expected, 20, 1);
  }
});

test("the expected value steps only where a change is reported", () => {
  const values = series(900, (t, x) => 6 * during(t, 300) + 30 * during(t, 600) + x)(1);
  for (const [options, planted] of [
    [{}, [300, 600]],
    [{ minShift: 10 }, [600]],
  ]) {
    const { expected } = detect(values, { ...options, fitted: true }).fitted;
    const steps = [...expected.keys()].filter((t) => Math.abs(expected[t] - expected[t - 1]) > 1);
    assert.deepEqual(steps, planted);
  }
});
