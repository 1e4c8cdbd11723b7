// Channels of each type, and the explanations and segments that describe them.

import assert from "node:assert/strict";
import { Detector, detect, simulate } from "shiftpoint";
import { describe, test } from "./known-failures.mjs";
import { indices, live, METHODS, MODES, matches, noise, repeat, step, times } from "./support.mjs";

const near = (found, expected, margin) =>
  assert.ok(Math.abs(found - expected) <= margin, `${found} is not ${expected}`);

for (const method of METHODS) {
  describe(method, () => {
    // The paper's method starts a class only for a value far out in standard units, so the new level is a brief one.
    const cases = {
      real: step(400, 370, 30, 1),
      count: noise(400, 2).map((x, t) => Math.max(0, Math.round(t < 370 ? 3 + 1.5 * x : 40 + 6 * x))),
      binary: times(400, (t) => t >= 370),
      category: noise(400, 3).map((x, t) => (t < 370 ? (x < 0 ? "a" : "b") : x < 0 ? 7 : "new")),
    };
    for (const [type, cells] of Object.entries(cases)) {
      test(`finds a change in a ${type} channel, beside a constant one and one that is always missing`, () => {
        const channels = ["real", { name: "moved", type }, "count"];
        for (const [mode, find] of MODES) {
          const { changes } = find(
            cells.map((cell) => [42, cell, null]),
            { method, channels, lambda: 1000 },
          );
          const change = changes.find(({ index }) => Math.abs(index - 370) <= 5);
          assert.deepEqual([change?.channels[0].channel, change?.channels[0].name], [1, "moved"], mode);
        }
      });
    }

    test("the rest of a row counts when a cell is missing", () => {
      const { classes, changes } = detect(
        cases.real.map((x, t) => [x, t % 2 ? null : 1]),
        { method },
      );
      assert.ok(changes.some(({ index }) => Math.abs(index - 370) <= 2));
      assert.ok(classes.every((id) => (method === "bocpd" ? id === -1 : id >= 0)));
    });
  });
}

for (const [mode, find] of MODES) {
  describe(`explanations, ${mode}`, () => {
    const first = (values, options) => find(values, options).changes[0].channels;

    test("a level, in the data's own units and over the whole segment", () => {
      const [moved] = first(step(3300, 3000, 6, 1).map((x) => 1000 + 10 * x));
      assert.equal(moved.kind, "level");
      assert.equal(moved.before.count, 3000);
      near(moved.before.mean, 1000, 1);
      near(moved.before.sd, 10, 0.5);
      near(moved.after.mean, 1060, 12);
    });

    test("each kind is named on four seeds in five", () => {
      const kinds = {
        level: (x, t) => x + 0.05 * t + (t < 400 ? 0 : 6),
        spread: (x, t) => (t < 400 ? x : 5 * x),
        distribution: (x, t) => (t < 400 ? x : Math.sign(x)),
        trend: (x, t) => x + 0.1 * Math.max(0, t - 400),
      };
      for (const [kind, shape] of Object.entries(kinds)) {
        const named = times(40, (seed) => find(noise(800, seed).map(shape)).changes[0]?.channels[0].kind);
        assert.ok(named.filter((name) => name === kind).length >= 32, `${kind}: ${named}`);
      }
    });

    test("a trend gives its slopes", () => {
      const [moved] = first(noise(600, 1).map((x, t) => x + 0.5 * Math.abs(t - 300)));
      assert.equal(moved.kind, "trend");
      near(moved.before.slope, -0.5, 0.01);
      near(moved.after.slope, 0.5, 0.4);
    });

    test("the channels that moved, strongest first, and no others", () => {
      const cells = noise(20 * 600, 1);
      const rows = times(600, (t) => times(20, (c) => cells[20 * t + c] + (t < 300 ? 0 : ({ 4: 3, 11: -9 }[c] ?? 0))));
      assert.deepEqual(
        first(rows).map(({ channel }) => channel),
        [11, 4],
      );
    });

    test("categories keep their labels, whatever those are", () => {
      const [moved] = first(repeat([50, "__proto__"], [50, "<b>é\ud800"]), { channels: ["category"] });
      assert.equal(moved.kind, "distribution");
      assert.deepEqual(Object.entries(moved.before.shares), [["__proto__", 1]]);
      assert.deepEqual(Object.entries(moved.after.shares), [["<b>é\ud800", 1]]);
    });

    test("the simulated wide and mixed streams", () => {
      for (const scenario of ["wide", "mixed"]) {
        const { values, changes, channels } = simulate({ scenario, seed: 1 });
        assert.ok(matches(indices(find(values, { channels })), changes, 8), scenario);
      }
    });
  });
}

test("segments cover the series, with exact summaries", () => {
  const { segments } = detect([null, ...repeat([9, 2], [10, 8]), null].map((x) => [x, null]));
  const numeric = (count, mean, sd) => ({ count, mean, sd, slope: 0 });
  assert.deepEqual(segments, [
    { start: 0, end: 10, regime: 0, channels: [numeric(9, 2, 0), numeric(0, null, null)] },
    { start: 10, end: 21, regime: 1, channels: [numeric(10, 8, 0), numeric(0, null, null)] },
  ]);
  assert.deepEqual(detect([]).segments, []);
  const [line] = detect(times(5, (t) => 3 * t)).segments[0].channels;
  for (const [name, value] of Object.entries({ count: 5, mean: 6, sd: Math.sqrt(18), slope: 3 }))
    near(line[name], value, 1e-12);
});

test("the states A B A C B are the regimes 0 1 0 2 1", () => {
  const states = [0, 1, 0, 2, 1];
  const shapes = [
    [(x, state) => x + [0, 5, -4][state]],
    [(x, state) => x * [1, 5, 25][state]],
    [(_, state) => [3, 9, 1][state]],
    [(x, state) => "abcd"[state + (x > 1.5 ? 1 : 0)], { channels: ["category"] }],
  ];
  for (const [shape, options] of shapes) {
    for (const seed of [1, 2, 3]) {
      const { segments } = detect(
        noise(1000, seed).map((x, t) => shape(x, states[Math.floor(t / 200)])),
        options,
      );
      assert.deepEqual(
        segments.map(({ regime }) => regime),
        states,
        String(shape),
      );
    }
  }
});

test("classes are described in the data's own units", () => {
  const rows = noise(600, 1).map((x, t) => (t % 2 ? [500 + x, 0, "idle"] : [900 + x, 100, "busy"]));
  for (const method of ["adaptive", "paper"]) {
    const detector = new Detector({ method, channels: ["real", "count", "category"] });
    const { classes } = detector.pushMany(rows);
    const busy = detector.classes().find(({ id }) => id === classes[598]);
    near(busy.channels[0].mean, 900, 15);
    near(busy.channels[1].mean, 100, 2);
    near(busy.channels[2].shares.busy, 1, 0.01);
    assert.equal(busy.size, classes.filter((id) => id === busy.id).length);
  }
});

function checkEndlessStairs(bytes) {
  // The search for cycles would still be filling its coarsest history.
  const detector = new Detector({ maxClasses: 4, period: false });
  const stairs = (from) => times(7680, (t) => Math.floor((from + t) / 20));
  const { classes } = detector.pushMany(stairs(0));
  const size = detector.save().length;
  assert.ok(classes.every((id, t) => t === 0 || id >= classes[t - 1]) && classes.at(-1) > 100);
  for (let round = 1; round < 20; round++) detector.pushMany(stairs(7680 * round));
  assert.equal(detector.classes().length, 4);
  near(detector.save().length, size, bytes);
}

// It holds up to six tentative changes, of about 200 bytes each.
test("a class's id is never reused, and the state stays the same size, while classes keep being born", () =>
  checkEndlessStairs(1200));
test("the state stays within 50 bytes of its size", () => checkEndlessStairs(50));

test("results are copies, which later calls leave alone", () => {
  const batch = live(step(100, 50, 9, 1));
  const copy = structuredClone(batch);
  detect(new Float64Array(2_000_000));
  assert.deepEqual(batch, copy);
});
