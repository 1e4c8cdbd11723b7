import assert from "node:assert/strict";
import { test } from "node:test";
import { detect, Simulator, scenarios, simulate } from "shiftpoint";
import { indices, matches } from "./support.mjs";

for (const scenario of scenarios) {
  test(`${scenario}: a seed fixes the stream, however it is cut, and its changes are where it says`, () => {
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
    assert.ok(matches(indices(detect(whole.values, { channels: whole.channels })), whole.changes, 20));
  });
}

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
