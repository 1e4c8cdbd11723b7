// Cycles are found with no help, and changes are judged net of them.

import assert from "node:assert/strict";
import { Detector, detect } from "shiftpoint";
import { describe, test } from "./known-failures.mjs";
import {
  assertChanges,
  assertNear,
  changeAt,
  clock,
  DAY,
  during,
  HOUR,
  MINUTE,
  series,
  usually,
  WEEK,
  wander,
  wave,
} from "./planted.mjs";
import { indices, MODES, noise } from "./support.mjs";

const office = (hour) => during(hour % 24, 9, 18) * during(hour % 168, 0, 120);
const week = (t, day) => 10 * wave(t, day) * (t % (7 * day) < 5 * day ? 1 : 0.3) - 6 * during(t % (7 * day), 5 * day);

for (const [mode, find] of MODES) {
  /** Live, a cycle has to come round a few times before it is known. */
  const learnt = (period) => (mode === "live" ? Math.max(4 * period, 100) : 0);

  /** As `find`, with the cycles. */
  function examine(values, { time, ...options } = {}) {
    if (mode === "hindsight") return detect(values, { time, ...options });
    const detector = new Detector(options);
    return { ...detector.pushMany(values, { time }), cycles: detector.cycles() };
  }
  const cyclesOf = (values, options) => examine(values, options).cycles;

  describe(mode, () => {
    for (const period of [4, 5, 7, 12, 24, 37, 100, 288, 1440, 6.5, 29.53, 52.18, 365.25]) {
      // Live, a long cycle also gives false alarms, which docs/accuracy.md counts.
      test(`a period of ${period} is named, and a step smaller than its swing is found`, () => {
        const at = Math.round(Math.max(8.3 * period, 400));
        const make = series(Math.round(1.5 * at), (t, x) => 10 * wave(t, period) + 4 * during(t, at) + x);
        usually((seed) => {
          const result = examine(make(seed));
          if (mode === "live" && period > 300) changeAt(result, at, 6);
          else assertChanges(result, [at], 3, learnt(period));
          const periods = result.cycles.map((cycle) => cycle.period);
          assert.equal(periods.length, 1, `periods [${periods}]`);
          assertNear(periods[0], period, period / 100);
        }, 10);
      });
    }

    for (const timed of [true, false]) {
      test(`a week of minutes, ${timed ? "with" : "without"} times`, () => {
        const [length, at] = [6 * 10080, 5 * 10080 + 3000];
        const values = series(length, (t, x) => week(t, 1440) + 4 * during(t, at) + x)(1);
        const time = timed ? clock(length, MINUTE) : undefined;
        const result = examine(values, { time });
        changeAt(result, at, 3);
        // A weekend's sharp edge may follow the step as a second report.
        assert.ok(indices(result).filter((index) => index >= learnt(10080)).length <= 2, `${indices(result)}`);
        assertNear(result.cycles.at(-1)?.period, 10080, 10);
      });

      test(`days inside weeks, ${timed ? "with" : "without"} times`, () => {
        const time = timed ? clock(1680, HOUR) : undefined;
        for (const shape of [(t) => week(t, 24), (t) => 20 * office(t)]) {
          const make = series(1680, (t, x) => shape(t) + 4 * during(t, 1300) + x);
          usually((seed) => assertChanges(find(make(seed), { time }), [1300], 3, learnt(168)), 10);
          const { period, duration } = cyclesOf(make(1), { time }).at(-1);
          assert.deepEqual([period, duration], [168, timed ? WEEK : undefined]);
        }
      });
    }

    test("a swing that grows with the level", () => {
      const traffic = (level) => series(1440, (t, x) => level(t) * (1 + 0.5 * wave(t, 48)) * (1 + 0.03 * x));
      usually((seed) => assertChanges(find(traffic((t) => 100 + t / 5)(seed)), [], 0, learnt(48)));
      usually((seed) => assertChanges(find(traffic((t) => (t < 800 ? 100 : 150))(seed)), [800], 2, learnt(48)));
    });

    test("an odd day is reported, and does not echo", () => {
      for (const odd of [(t) => 10 * wave(t, 48) + 8, () => -10]) {
        const make = series(1440, (t, x) => (during(t, 720, 768) ? odd(t) : 10 * wave(t, 48)) + x);
        usually((seed) => {
          const found = indices(find(make(seed))).filter((index) => index >= learnt(48));
          const isOnce = found.length >= 1 && found.length <= 2 && found.every((index) => during(index, 717, 772));
          assert.ok(isOnce, `${odd}: found [${found}]`);
        });
      }
    });

    const forms = {
      stops: () => 0,
      "doubles its swing": (t) => 20 * wave(t, 48),
      "turns square": (t) => 10 * Math.sign(wave(t + 0.5, 48)),
      "shifts its phase": (t) => 10 * wave(t + 12, 48),
      "changes its period": (t) => 10 * wave(t - 720, 31),
    };
    for (const [name, form] of Object.entries(forms)) {
      test(`a cycle that ${name} is a change, and is then quiet`, () => {
        const make = series(1800, (t, x) => (t < 720 ? 10 * wave(t, 48) : form(t)) + x);
        usually((seed) => {
          const found = indices(find(make(seed))).filter((index) => index >= learnt(48));
          assertNear(found[0], 720, 24);
          assert.ok(found.at(-1) <= 720 + Math.max(24, learnt(48)), `found [${found}]`);
        }, 10);
      });
    }

    test("a new phase is placed where it starts, however long the old one lasted", () => {
      for (const period of [48, 100]) {
        usually((seed) => {
          const at = 14 * period + 37 * seed;
          const make = series(at + 20 * period, (t, x) => 10 * wave(t + (period / 4) * during(t, at), period) + x);
          const [first] = indices(find(make(seed))).filter((index) => index >= learnt(period));
          assertNear(first, at, period / 2);
        });
      }
    });

    test("a period that is given is used and listed", () => {
      const make = series(400, (t, x) => 10 * wave(t, 41.5) + 4 * during(t, 200) + x);
      usually((seed) => assertChanges(find(make(seed), { period: 41.5 }), [200], 3));
      assert.deepEqual(cyclesOf(make(1), { period: 41.5 }), [{ channel: 0, period: 41.5 }]);
      assert.deepEqual(cyclesOf(noise(800, 1), { period: ["week", "day"], time: clock(800, HOUR) }), [
        { channel: 0, period: 24, duration: DAY },
        { channel: 0, period: 168, duration: WEEK },
      ]);
    });

    test("even steps are changes, unless a period or the clock makes them a cycle", () => {
      const make = series(960, (t, x) => 8 * during(t % 48, 24) + x);
      const edges = Array.from({ length: 39 }, (_, nth) => 24 * (nth + 1));
      const time = clock(960, HOUR / 2);
      usually((seed) => assertChanges(find(make(seed)), edges, 1), 10);
      usually((seed) => assertChanges(find(make(seed), { time, period: false }), edges, 1), 10);
      usually((seed) => assertChanges(find(make(seed), { time: clock(960, 7 * MINUTE) }), edges, 1), 10);
      usually((seed) => assertChanges(find(make(seed), { time }), [], 0, learnt(48)), 10);
      usually((seed) => assertChanges(find(make(seed), { period: 48 }), [], 0, learnt(48)), 10);
    });

    test("steps at random gaps are no cycle", () => {
      for (const usual of [50, 100, 250]) {
        usually((seed) => {
          const lengths = noise(60, seed + 1000).map((x) => Math.round(usual * Math.exp(x / 4)));
          const levels = lengths.flatMap((length, nth) => Array(length).fill(3 * (nth % 2)));
          assert.deepEqual(cyclesOf(series(levels.length, (t, x) => levels[t] + x)(seed)), []);
        }, 10);
      }
    });

    test("regular spikes of uneven height hide no step", () => {
      const make = series(1000, (t, x) => 20 * during(t, 500) + (t % 40 === 10 ? 90 + 10 * (t % 7) * t : 0) + x);
      usually((seed) => assertChanges(find(make(seed)), [500]), 10);
    });

    test("uneven days repeat every day, and not every few", () => {
      for (const [day, timed] of [24, 96, 288].flatMap((day) => [true, false].map((timed) => [day, timed]))) {
        usually((seed) => {
          const [gains, slow] = [noise(14, seed + 1000), wander(14 * day, seed + 2000, 0.9)];
          const load = (t, x) => (10 + 2 * gains[Math.floor(t / day)]) * (1 + wave(t - day / 4, day)) + slow[t] + x;
          const cycles = cyclesOf(series(14 * day, load)(seed), {
            time: timed ? clock(14 * day, DAY / day) : undefined,
          });
          assert.equal(cycles.length, 1, JSON.stringify(cycles));
          assertNear(cycles[0].period, day, day / 50);
        }, 10);
      }
    });

    test("a sawtooth of uneven length raises no change", () => {
      usually((seed) => {
        const tops = noise(100, seed + 1000).map((x) => 60 + 6 * x);
        const heap = tops.flatMap((top) => Array.from({ length: Math.round(top / 1.5) }, (_, age) => 1.5 * age));
        assertChanges(find(series(1500, (t, x) => heap[t] + x / 2)(seed)), [], 0, learnt(50));
      });
    });

    test("each channel has its own cycle or none, and none with the search off", () => {
      const other = noise(2000, 2);
      const rows = series(1000, (t, x) => [5 * wave(t, 24) + x, other[t], 5 * wave(t, 7) + other[1000 + t]])(1);
      assert.deepEqual(cyclesOf(rows), [
        { channel: 0, period: 24 },
        { channel: 2, period: 7 },
      ]);
      assert.deepEqual(cyclesOf(rows, { period: false }), []);
    });
  });
}

test("fitted recovers the level, the trend and the cycle", () => {
  const cycle = (t) => 10 * wave(t, 24);
  const truth = (t) => 50 + 0.02 * t + 6 * during(t, 500) + cycle(t);
  const error = (cells, expected) =>
    Math.hypot(...cells.map((cell, t) => cell - expected(t))) / Math.sqrt(cells.length);
  usually((seed) => {
    const { fitted } = detect(series(960, (t, x) => (t % 50 === 7 ? null : truth(t) + x))(seed), { fitted: true });
    assertNear(error(fitted.expected, truth), 0, 0.5);
    assertNear(error(fitted.cycle, cycle), 0, 0.5);
  });
  assert.ok(detect(noise(500, 1), { fitted: true }).fitted.cycle.every((cell) => cell === 0));
});
