// The waveform option, on waves whose changes are planted.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { Detector, detect, simulate } from "shiftpoint";
import { indices, live, MODES, matches, noise, numbersIn, times } from "./support.mjs";

const TAU = 2 * Math.PI;
/** One cycle of each shape, with a mean of 0 and a standard deviation of 1. */
const SHAPES = {
  sine: (phase) => Math.SQRT2 * Math.sin(TAU * phase),
  double: (phase) => Math.sin(TAU * phase) + Math.sin(2 * TAU * phase + 1),
  ripple: (phase) => 1.2 * Math.sin(TAU * phase) + 0.75 * Math.sin(3 * TAU * phase),
  saw: (phase) => Math.sqrt(12) * ((phase % 1) - 0.5),
  square: (phase) => (phase % 1 < 0.5 ? 1 : -1),
};

/** Segments of a shape and a length, on one running phase. */
function wave(segments, { period = 37.3, sd = 0.1, seed = 1 } = {}) {
  const shapes = segments.flatMap(([shape, length]) => Array(length).fill(SHAPES[shape]));
  return noise(shapes.length, seed).map((x, index) => shapes[index](index / period) + sd * x);
}
const inTurn = (length, ...shapes) => shapes.map((shape) => [shape, length]);

for (const [mode, run] of MODES) {
  const find = (values, options) => run(values, { waveform: true, ...options });
  const finds = (values, planted, margin, options) => {
    const found = indices(find(values, options));
    assert.ok(matches(found, planted, margin), `found ${found}; planted ${planted}`);
  };

  describe(mode, () => {
    for (const period of [10, 23.7, 100, 500]) {
      test(`finds each change of shape when a cycle is ${period} points long`, () => {
        const length = Math.max(600, 8 * period);
        for (const sd of [0, 0.05, 0.2]) {
          const values = wave(inTurn(length, "sine", "double", "square", "sine"), { period, sd });
          finds(values, [length, 2 * length, 3 * length], Math.max(20, period / 2));
        }
      });
    }

    test("finds a change of period, even from 10 points to 500", () => {
      const values = [10, 12, 500].flatMap((period) => wave([["sine", 3000]], { period, seed: period }));
      finds(values, [3000, 6000], 100);
    });

    test("an unchanging wave raises no change, even when its samples creep along it", () => {
      for (const period of [10, 10.01, 20.02, 37.3, 100.3, 500]) {
        for (const sd of [0, 0.05, 0.5]) {
          for (const shape of ["sine", "double", "square"]) {
            assert.deepEqual(indices(find(wave([[shape, 6000]], { period, sd }))), [], `${shape} ${period} ${sd}`);
          }
        }
      }
    });

    test("noise, a random walk, a line and a constant raise no change", () => {
      let sum = 0;
      const walk = noise(20_000, 2).map((x) => (sum += x));
      for (const values of [noise(100_000, 1), walk, times(5000, (index) => 0.1 * index), Array(5000).fill(7)]) {
        finds(values, [], 0);
      }
    });

    test("a sawtooth's fall is not taken for a glitch", () => {
      finds(wave(inTurn(4000, "sine", "saw"), { period: 500, sd: 0 }), [4000], 250);
    });

    test("less than two cycles of a slow, clean wave raise no change", () => {
      finds(wave([["sine", 900]], { period: 500, sd: 0.02 }), [], 0);
    });

    test("smooth noise raises no change", () => {
      const smooth = (values) => {
        let level = 0;
        return values.map((x) => (level = 0.9 * level + x));
      };
      finds(smooth(smooth(smooth(noise(10_000, 1)))), [], 0);
    });

    test("units, offset, drift and a glitch leave a change where it was", () => {
      const values = wave(inTurn(1000, "sine", "double"));
      const glitch = (x, index) => (index === 400 ? 1e300 : x);
      for (const convert of [(x) => x * 1e-200, (x) => x * -1e300, (x) => x + 1e9, (x, t) => x + t / 50, glitch]) {
        finds(values.map(convert), [1000], 20);
      }
    });

    test("names the one channel of three that changed", () => {
      const steady = wave([["ripple", 2000]], { period: 23, seed: 2 });
      const [hiss, moving] = [noise(2000, 3), wave(inTurn(1000, "sine", "double"))];
      const { changes } = find(times(2000, (index) => [steady[index], hiss[index], moving[index]]));
      assert.ok(matches(indices({ changes }), [1000], 20));
      assert.deepEqual(
        changes[0].channels.map(({ channel, kind }) => [channel, kind]),
        [[2, "distribution"]],
      );
    });

    test("gaps neither hide a change nor raise one", () => {
      const draws = noise(4000, 9);
      const gaps = {
        scattered: (index) => draws[index] > 1.28,
        long: (index) => index % 700 > 640,
        "in one stretch": (index) => index > 500 && index < 1300 && draws[index] > 0.84,
      };
      for (const period of [12.3, 37.3]) {
        for (const [name, isGap] of Object.entries(gaps)) {
          const values = wave(inTurn(2000, "sine", "double"), { period }).map((x, t) => (isGap(t) ? null : x));
          const found = indices(find(values));
          assert.ok(matches(found, [2000], 30), `${name}, period ${period}: ${found}`);
        }
      }
    });

    test("a window that is given is used", () => {
      const values = wave(inTurn(3000, "sine", "double"), { period: 150, sd: 0.5 });
      finds(values, [3000], 75, { waveform: 100 });
      finds(values, [], 0, { waveform: 4 });
    });

    test("minLength passes over a brief spell, and keeps a change that it leads to", () => {
      const spell = (last) =>
        wave([
          ["sine", 1500],
          ["square", 300],
          [last, 1500],
        ]);
      finds(spell("sine"), [1500, 1800], 20);
      finds(spell("sine"), [], 0, { minLength: 500 });
      finds(spell("double"), [1500], 20, { minLength: 500 });
    });

    test("sensitivity decides how faint a change is reported", () => {
      const counts = [0, 0.5, 1].map((sensitivity) => {
        const streams = times(12, (seed) => wave(inTurn(500, "sine", "ripple"), { sd: 0.6 + 0.1 * seed, seed }));
        return streams.filter((values) => find(values, { sensitivity }).changes.length > 0).length;
      });
      assert.ok(counts[0] < counts[1] && counts[1] < counts[2], String(counts));
    });

    test("a change has its time, its two summaries, and an interval that holds the true start", () => {
      const values = wave([
        ["sine", 12_000],
        ["double", 1000],
      ]);
      const time = values.map((_, index) => 1000 * index);
      const [{ index, interval, probability, detectedAt, channels, ...change }] = find(values, { time }).changes;
      assert.ok(interval[0] <= 12_000 && 12_000 <= interval[1] && interval[1] - interval[0] < 80);
      assert.ok(probability > 0.5 && probability <= 1);
      assert.equal(change.time, time[index]);
      assert.deepEqual([channels[0].before.count, channels[0].after.count], [index, detectedAt + 1 - index]);
    });

    test("the classes show the change of rhythm", () => {
      const { classes } = find(wave(inTurn(1000, "sine", "square")));
      const before = new Set(classes.slice(0, 1000));
      assert.ok(classes.slice(1100).filter((id) => !before.has(id)).length > 450);
    });

    test("every output is finite on extreme values", () => {
      const extremes = [Number.MAX_VALUE, -Number.MAX_VALUE, Number.MIN_VALUE, 0, null, 1e-300, 1];
      const values = noise(3000, 1).map((x, t) => extremes[(Math.floor(t / 500) + (x > 0) + (t % 2)) % 7]);
      for (const waveform of [true, 4, 37, 1000])
        assert.ok(numbersIn(find(values, { waveform })).every(Number.isFinite));
    });
  });
}

test("segments that return to a shape share a regime, however long the series", () => {
  const { values, changes } = simulate({ scenario: "waveform", length: 50_000, seed: 1 });
  const { segments, ...found } = detect(values.slice(0, changes.at(-1)), { waveform: true });
  assert.ok(matches(indices(found), changes.slice(0, -1), 30));
  assert.deepEqual(
    segments.map(({ regime }) => regime),
    times(changes.length, (nth) => [0, 1, 0, 2, 1, 2][nth % 6]),
  );
});

test("maxChanges keeps the plainest change, which also has the greatest size", () => {
  const values = [...wave(inTurn(1000, "sine", "ripple"), { sd: 0.6 }), ...wave([["sine", 1000]], { period: 9 })];
  const [faint, plain] = detect(values, { waveform: true }).changes;
  assert.ok(matches([faint.index, plain.index], [1000, 2000], 40) && plain.size > faint.size);
  assert.deepEqual(indices(detect(values, { waveform: true, maxChanges: 1 })), [plain.index]);
  assert.deepEqual(indices(detect(values, { waveform: true, maxChanges: 0 })), []);
});

test("too many channels to keep a history of are refused", () => {
  assert.throws(() => new Detector({ waveform: true, channels: 257 }), /channels with option waveform.*256/);
});

test("a detector that is saved and restored goes on exactly, and its state stops growing", () => {
  const { values } = simulate({ scenario: "waveform", length: 60_000, seed: 2 });
  const options = { waveform: true, minLength: 300 };
  const [changes, sizes] = [[], []];
  let detector = new Detector(options);
  for (let start = 0; start < values.length; start += 777) {
    changes.push(...detector.pushMany(values.slice(start, start + 777)).changes);
    sizes.push(detector.save().length);
    detector = Detector.restore(detector.save());
  }
  assert.deepEqual(changes, live(values, options).changes);
  assert.ok(changes.length > 70 && Math.max(...sizes) < 1.05 * Math.max(...sizes.slice(0, 25)));
});
