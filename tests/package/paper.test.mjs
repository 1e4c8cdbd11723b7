// `paper` on plain steps, and what `paper`, `fixed` and `bocpd` say of a change.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { Detector, detect, simulate } from "shiftpoint";
import { indices, live, MODES, matches, noise, repeat, step, times } from "./support.mjs";

const noisy = (levels, seed) => noise(levels.length, seed).map((x, index) => x + levels[index]);
const near = (planted, margin) => (index) => Math.abs(index - planted) <= margin;

test("live, paper finds a step of 6σ and then one of 9σ", () => {
  for (let seed = 0; seed < 20; seed++) {
    const found = indices(live(noisy(repeat([300, 0], [300, 6], [300, 15]), seed), { method: "paper" }));
    assert.ok(found.some(near(300, 5)) && found.some(near(600, 5)), `seed ${seed}: ${found}`);
  }
});

test("live, paper's F1 on steps is at least that of fixed, and that of the algorithm as printed is not", () => {
  const streams = times(10, (seed) => simulate({ scenario: "steps", length: 3000, seed: 100 + seed }));
  const f1 = (options) => {
    let [hits, total] = [0, 0];
    for (const { values, changes } of streams) {
      const found = indices(live(values, options));
      hits += changes.filter((planted) => found.some(near(planted, 15))).length;
      total += changes.length + found.length;
    }
    return (2 * hits) / total;
  };
  const baseline = f1({ method: "fixed" });
  assert.ok(f1({ method: "paper" }) >= baseline);
  assert.ok(f1({ method: "paper", birth: "always" }) < baseline);
});

test("with hindsight, paper finds a plain step wherever it is, and nothing else", () => {
  for (const at of [150, 300, 450]) {
    for (const size of [6, 12, 50]) {
      assert.ok(matches(indices(detect(step(600, at, size, 1), { method: "paper" })), [at], 5), `${size}σ at ${at}`);
    }
  }
});

test("paper's outliers share one class, where as printed each leaves its own", () => {
  const values = noise(500, 1).map((x, index) => (index % 100 === 50 ? index / 5 : 0.1 * x));
  const classCount = (birth) => new Set(detect(values, { method: "paper", center: 0, scale: 1, birth }).classes).size;
  assert.deepEqual([classCount(undefined), classCount("always")], [2, 6]);
});

for (const method of ["paper", "fixed", "bocpd"]) {
  describe(method, () => {
    for (const [mode, find] of MODES) {
      test(`${mode}: a plain step is all but certain, and is placed within a few points`, () => {
        const change = find(step(600, 450, 12, 1), { method }).changes.find(({ index }) => near(450, 3)(index));
        const [first, last] = change.interval;
        assert.ok(change.probability > 0.97 && [first, last].every(near(450, 3)));
      });

      test(`${mode}: minLength passes over a burst, and keeps a step`, () => {
        const values = noisy(repeat([300, 0], [25, 12], [275, 0], [300, 12]), 2);
        assert.ok(indices(find(values, { method })).some(near(300, 5)));
        assert.ok(matches(indices(find(values, { method, minLength: 60 })), [600], 5));
      });
    }

    test("live, the interval leaves out at most 5% of the posterior on each side, and is no wider than that needs", () => {
      const detector = new Detector({ method, lambda: 1000 });
      const steps = step(600, 300, 2.5, 3).values();
      let pushed = detector.push(steps.next().value);
      while (!pushed.change) pushed = detector.push(steps.next().value);
      const { runLengths, probabilities } = detector.posterior();
      const { index, probability, interval } = pushed.change;
      const mass = (from, to) =>
        probabilities.reduce((sum, p, nth) => {
          const start = pushed.index - runLengths[nth];
          return start >= from && start <= to ? sum + p : sum;
        }, 0);
      const [[first, last], tail] = [interval, 0.05 * probability];
      assert.ok(Math.abs(mass(index / 2, Infinity) - probability) < 1e-9);
      assert.ok(mass(index / 2, first - 1) <= tail && mass(last + 1, Infinity) <= tail);
      assert.ok(first === index || mass(index / 2, first) >= tail);
      assert.ok(last === index || mass(last, Infinity) >= tail);
    });
  });
}

test("bocpd with minLength 2 reports a great step at its second point", () => {
  const [change] = live(step(60, 50, 40, 1), { method: "bocpd", minLength: 2 }).changes;
  assert.deepEqual([change.index, change.detectedAt], [50, 51]);
});
