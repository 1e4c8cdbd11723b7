// What every method promises, as seeded property tests on the built package.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import fc from "fast-check";
import { Detector, detect, scenarios, simulate } from "shiftpoint";
import { indices, live, METHODS, MODES, noise, numbersIn, step } from "./support.mjs";

const holds = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 2020, numRuns });

const streams = fc
  .record({ scenario: fc.constantFrom(...scenarios), seed: fc.nat(), length: fc.integer({ min: 300, max: 1000 }) })
  .map((settings) => simulate(settings));

const extreme = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.constantFrom(0, 1e-300, -1e-300, 1e300, -1e300, Number.MAX_VALUE, -Number.MAX_VALUE, Number.MIN_VALUE, null),
);
const extremeRow = fc.tuple(
  extreme,
  extreme,
  fc.option(fc.maxSafeNat()),
  fc.option(fc.boolean()),
  fc.option(fc.nat(3)),
);
/** Stretches of repeated values, so that extreme ones make segments as well as spikes. */
const stretches = (cell) =>
  fc
    .array(fc.tuple(fc.array(cell, { minLength: 1, maxLength: 3 }), fc.integer({ min: 1, max: 15 })), { maxLength: 25 })
    .map((parts) => parts.flatMap(([cells, count]) => Array(count).fill(cells).flat()));

const plain = (batch) => ({ classes: [...batch.classes], runLengths: [...batch.runLengths], changes: batch.changes });

for (const method of METHODS) {
  describe(method, () => {
    test("any split into push and pushMany, with or without a restore between, gives the same results", () => {
      const calls = fc.array(fc.record({ length: fc.nat(120), singly: fc.boolean(), restored: fc.boolean() }));
      holds(15, streams, calls, fc.boolean(), ({ values, channels }, plan, declared) => {
        const options = declared || channels.some(({ type }) => type !== "real") ? { method, channels } : { method };
        const stream = [null, null, ...values];
        const whole = new Detector(options);
        const expected = plain(whole.pushMany(stream));
        const found = { classes: [], runLengths: [], changes: [] };
        let detector = new Detector(options);
        for (const { length, singly, restored } of [{ length: 1, restored: true }, ...plan, { length: Infinity }]) {
          const part = stream.slice(found.classes.length, found.classes.length + length);
          const steps = singly ? part.map((observation) => detector.push(observation)) : [];
          const batch = detector.pushMany(singly ? [] : part);
          found.classes.push(...batch.classes, ...steps.map((result) => result.class));
          found.runLengths.push(...batch.runLengths, ...steps.map((result) => result.runLength));
          found.changes.push(...batch.changes, ...steps.flatMap((result) => result.change ?? []));
          if (restored) detector = Detector.restore(detector.save());
        }
        assert.deepEqual(found, expected);
        assert.deepEqual(detector.save(), whole.save());
      });
    });

    test("the posterior sums to 1, and every output is finite, on any finite input", () => {
      const channels = ["real", "real", "count", "binary", "category"];
      const cases = fc.oneof(
        stretches(extreme).map((values) => [values, { method }]),
        stretches(extremeRow).map((values) => [values, { method, channels }]),
      );
      holds(150, cases, ([values, options]) => {
        const detector = new Detector(options);
        const batch = detector.pushMany(values);
        const { probabilities } = detector.posterior();
        assert.ok(Math.abs(probabilities.reduce((sum, p) => sum + p, 0) - 1) < 1e-9);
        assert.ok(numbersIn([batch, detector.classes(), detect(values, options)]).every(Number.isFinite));
        assert.deepEqual(Detector.restore(detector.save()).save(), detector.save());
      });
    });

    test("changes come in order, once each, explained, and never before their first point", () => {
      holds(15, streams, fc.constantFrom(0, 0.5, 1), ({ values, channels }, sensitivity) => {
        for (const [, find] of MODES) {
          let previous = 0;
          for (const change of find(values, { method, channels, sensitivity }).changes) {
            assert.ok(
              previous < change.index && change.index <= change.detectedAt && change.detectedAt < values.length,
            );
            assert.ok(change.probability > 0 && change.probability <= 1 && change.channels.length > 0);
            previous = change.index;
          }
        }
      });
    });

    test("a call that throws leaves save() unchanged", () => {
      const bad = fc
        .constantFrom([1, "a"], [1, "b", 3], ["1", "c"], [Infinity, "d"], [1, {}], 5n)
        .filter((r) => r[1] !== "a");
      holds(20, fc.nat(30_000), bad, (before, row) => {
        const detector = new Detector({ method, channels: ["real", "category"] });
        detector.pushMany(noise(50, 1).map((x) => [x, "a"]));
        const saved = detector.save();
        assert.throws(() => detector.pushMany([...Array(before).fill([0, "new"]), row]), /row \d+/);
        assert.throws(() => detector.push(row), /row 0/);
        assert.deepEqual(detector.save(), saved);
      });
    });

    test("a missing row advances the index and teaches nothing", () => {
      const detector = new Detector({ method, channels: 2 });
      detector.pushMany(Float64Array.from(noise(400, 1)));
      const [classes, { runLengths, probabilities }] = [detector.classes(), detector.posterior()];
      for (const [nth, missing] of [null, undefined, NaN, [null, NaN]].entries()) {
        const { index, class: joined, change } = detector.push(missing);
        assert.deepEqual([index, joined, change], [200 + nth, -1, null]);
      }
      assert.deepEqual(detector.classes(), classes);
      assert.deepEqual(detector.posterior(), { runLengths: runLengths.map((length) => length + 4), probabilities });
    });

    test("reset gives a new detector", () => {
      for (const options of [{ method }, { method, channels: [{ name: "state", type: "category" }] }]) {
        const detector = new Detector(options);
        detector.pushMany(step(200, 100, 5, 1));
        detector.reset();
        assert.deepEqual(detector.save(), new Detector(options).save());
      }
    });

    test("every option has an effect", () => {
      const shared = { sensitivity: 0.9, lambda: 50, maxRuns: 3 };
      const standardised = { center: 9, scale: 0.3 };
      const gradient = { ...standardised, meanRate: 0.1, varianceRate: 0.3, rateDecay: 0.5 };
      const own = {
        adaptive: { alpha: 20, maxClasses: 3 },
        paper: { ...gradient, alpha: 20, maxClasses: 2, birth: "sampled" },
        fixed: { ...gradient, classes: 3, seed: 7 },
        bocpd: standardised,
      };
      const { values } = simulate({ scenario: "steps", seed: 1 });
      const outcome = (options) => {
        const detector = new Detector({ method, ...options });
        return [detector.pushMany(values), detector.posterior()];
      };
      for (const [name, value] of Object.entries({ ...shared, ...own[method] })) {
        assert.notDeepEqual(outcome({ [name]: value }), outcome({}), name);
      }
      if (method === "paper") {
        const sampled = (seed) => outcome({ birth: "sampled", alpha: 50, seed });
        assert.deepEqual(sampled(1), sampled(1));
        assert.notDeepEqual(sampled(1), sampled(2));
      }
    });
  });
}

for (const [mode, find] of MODES) {
  test(`adaptive, ${mode}: units, sign and offset leave the changes where they were`, () => {
    holds(40, streams, ({ values, channels }) => {
      const expected = indices(find(values, { channels }));
      for (const convert of [
        (x) => x * 1e-9,
        (x) => x * 1e9,
        (x) => -x,
        (x) => x + 1e9,
        (x) => x * 1e-290,
        (x) => x * 1e290,
      ]) {
        const first = (cell, channel) => (channel === 0 && cell !== null ? convert(cell) : cell);
        const converted = Array.from(values, (row) => (Array.isArray(row) ? row.map(first) : convert(row)));
        assert.deepEqual(indices(find(converted, { channels })), expected, String(convert));
      }
    });
  });

  test(`adaptive, ${mode}: one absurd value, wherever it falls, does not blind the detector`, () => {
    const changes = fc.constantFrom(
      (x) => x + 4,
      (x) => 5 * x,
    );
    const places = fc.oneof(fc.nat(10), fc.nat(290));
    holds(200, places, fc.constantFrom(1e300, -1e300, 1e12), changes, fc.nat(), (at, absurd, change, seed) => {
      const values = noise(450, seed).map((x, index) => (index < 300 ? x : change(x)));
      values[at] = absurd;
      assert.ok(indices(find(values)).some((index) => Math.abs(index - 300) <= 40));
    });
  });
}

test("a long Float64Array crosses in blocks, with the results of single pushes", () => {
  const { values } = simulate({ scenario: "drill", length: 40_000, seed: 1 });
  const detector = new Detector();
  const steps = Array.from(values, (value) => detector.push(value));
  const batch = live(values);
  assert.deepEqual(
    [...batch.runLengths],
    steps.map(({ runLength }) => runLength),
  );
  assert.deepEqual(
    batch.changes,
    steps.flatMap(({ change }) => change ?? []),
  );
  assert.equal(steps.at(-1).index, 39_999);
});
