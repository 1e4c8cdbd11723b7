import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { detect, Simulator, scenarios, simulate } from "shiftpoint";
import { test } from "./known-failures.mjs";
import { indices, matches } from "./support.mjs";

for (const scenario of scenarios) {
  test(`${scenario}: a seed fixes the stream, however it is cut`, () => {
    const whole = simulate({ scenario, length: 1500, seed: 3 });
    const simulator = new Simulator({ scenario, seed: 3 });
    const parts = [1, 0, 700, 799].map((length) => simulator.next(length));
    assert.deepEqual(
      parts.flatMap(({ values }) => [...values]),
      [...whole.values],
    );
    assert.deepEqual(
      parts.flatMap(({ changes }) => changes),
      whole.changes,
    );
    assert.notDeepEqual(simulate({ scenario, length: 1500, seed: 4 }).values, whole.values);
    assert.equal(whole.changes.length === 0, scenario === "quiet");
  });

  test(`${scenario}: its changes are found where it says they are`, () => {
    const whole = simulate({ scenario, length: 1500, seed: 3 });
    const options = { channels: whole.channels, waveform: scenario === "waveform" };
    // A shape needs a few cycles to show, and a gentle turn needs time to be told from wander.
    const isSlow = options.waveform || scenario === "trend";
    const found = indices(detect(whole.values, options));
    const isDue = (index) => !isSlow || index < 1400 || found.some((near) => Math.abs(near - index) <= 20);
    assert.ok(matches(found, whole.changes.filter(isDue), 20));
  });
}

test("the first nine scenarios give the values that they were released with", () => {
  const streams = scenarios.slice(0, 9).map((scenario) => simulate({ scenario, length: 1000, seed: 1 }));
  assert.equal(createHash("sha256").update(JSON.stringify(streams)).digest("hex").slice(0, 16), "a0788d87d695337f");
});

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test("cyclic repeats each week, and steps by less than it swings", () => {
  const { values, changes } = simulate({ scenario: "cyclic", length: 10_000, seed: 1 });
  const weekOnWeek = (from) => values.slice(from, from + 168).map((value, nth) => value - values[from + nth - 168]);
  // The difference of two values has a standard deviation of 2√2, and the mean of a week of them one of 0.22.
  assert.ok(Math.abs(Math.sqrt(mean(weekOnWeek(168).map((gap) => gap ** 2))) - 2 * Math.SQRT2) < 0.5);
  for (const index of changes.filter((index) => index < values.length - 168)) {
    assert.ok(Math.abs(Math.abs(mean(weekOnWeek(index))) - 9) < 3.7, `at ${index}`);
  }
  const swing = (day) => mean(values.slice(24 * day + 10, 24 * day + 16)) - mean(values.slice(24 * day, 24 * day + 6));
  assert.ok(Math.abs(swing(0) - 36.5) < 4 && Math.abs(swing(5) - 0.6 * 36.5) < 4);
});

test("wandering strays between its jumps as a random walk does", () => {
  const { values, changes } = simulate({ scenario: "wandering", length: 100_000, seed: 1 });
  const move = (from, to) => values[to] - values[from];
  // Steps of 0.3 under noise of 1 give a variance of 2 + 0.09 n over n points.
  assert.ok(Math.abs(mean(changes.map((index) => move(index - 101, index - 1) ** 2)) - 11) < 2.5);
  assert.ok(Math.abs(mean(changes.map((index) => Math.abs(move(index - 1, index)))) - 9) < 0.4);
});

test("with no seed, each stream is new", () => {
  assert.notDeepEqual(simulate({ scenario: "quiet" }).values, simulate({ scenario: "quiet" }).values);
});

test("an injected change is planted, and an injected spike is not", () => {
  const simulator = new Simulator({ scenario: "quiet", seed: 1 });
  simulator.next(100);
  simulator.injectSpike();
  const spiked = simulator.next(100);
  simulator.injectChange();
  assert.ok(Math.abs(spiked.values[0]) > 6);
  assert.deepEqual([spiked.changes, simulator.next(100).changes], [[], [200]]);
});

test("reordering the exported list does not change what a name means", (t) => {
  scenarios.reverse();
  t.after(() => scenarios.reverse());
  assert.equal(simulate({ scenario: "wide", length: 1, seed: 1 }).channels.length, 50);
});
