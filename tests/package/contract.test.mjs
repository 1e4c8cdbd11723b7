// What every method promises, as seeded property tests on the built package.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import fc from "fast-check";
import { Detector, detect, scenarios, simulate } from "shiftpoint";
import { indices, live, METHODS, MODES, noise, numbersIn, repeat, step, times } from "./support.mjs";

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

const HOUR = 3_600_000;
const START = Date.UTC(2024, 0, 1);

/** Clocks, as the hours from each row to the next: even, or with repeats, uneven steps and long gaps. */
const clocks = fc.oneof(fc.constant([1]), fc.array(fc.constantFrom(0, 0.25, 1, 1, 1, 1, 2, 100), { minLength: 1 }));

function timesOn(clock, length) {
  let now = START;
  return times(length, (nth) => {
    now += HOUR * clock[nth % clock.length];
    return now;
  });
}

const limits = fc.record(
  {
    minShift: fc.constantFrom(0, 3),
    minRelativeShift: fc.constant(0.05),
    direction: fc.constantFrom("both", "up", "down"),
    minLength: fc.constantFrom(2, 30),
  },
  { requiredKeys: [] },
);

/** The options beyond the defaults that a method takes, with a clock where there is one. */
function settingsFor(method) {
  const limited = fc.record({ more: limits, clock: fc.option(clocks, { freq: 2 }) });
  if (method !== "adaptive") return limited;
  const inPoints = fc.constantFrom({ period: false }, { period: 24 }, { period: [7.5, 168] }, { waveform: true });
  return fc.oneof(
    limited,
    fc.record({ more: inPoints, clock: fc.option(clocks, { freq: 2 }) }),
    fc.record({ more: fc.constantFrom({ period: "day" }, { period: ["day", "week"] }), clock: clocks }),
  );
}

const plain = (batch) => ({ classes: [...batch.classes], runLengths: [...batch.runLengths], changes: batch.changes });

for (const method of METHODS) {
  describe(method, () => {
    test("any split into push and pushMany, with or without a restore between, gives the same results", () => {
      const calls = fc.array(fc.record({ length: fc.nat(120), singly: fc.boolean(), restored: fc.boolean() }));
      holds(30, streams, calls, fc.boolean(), settingsFor(method), ({ values, channels }, plan, declared, settings) => {
        const options = { method, ...settings.more };
        if (declared || channels.some(({ type }) => type !== "real")) options.channels = channels;
        const stream = [null, null, ...values];
        const clock = settings.clock ? timesOn(settings.clock, stream.length) : undefined;
        const whole = new Detector(options);
        const expected = plain(whole.pushMany(stream, { time: clock && Float64Array.from(clock) }));
        const found = { classes: [], runLengths: [], changes: [] };
        let detector = new Detector(options);
        for (const { length, singly, restored } of [{ length: 1, restored: true }, ...plan, { length: Infinity }]) {
          const part = stream.slice(found.classes.length, found.classes.length + length);
          const time = clock?.slice(found.classes.length, found.classes.length + length).map((time) => new Date(time));
          const steps = singly ? part.map((observation, nth) => detector.push(observation, { time: time?.[nth] })) : [];
          const batch = singly ? detector.pushMany([]) : detector.pushMany(part, { time });
          found.classes.push(...batch.classes, ...steps.map((result) => result.class));
          found.runLengths.push(...batch.runLengths, ...steps.map((result) => result.runLength));
          found.changes.push(...batch.changes, ...steps.flatMap((result) => result.change ?? []));
          if (restored) detector = Detector.restore(detector.save());
        }
        assert.deepEqual(found, expected);
        assert.deepEqual(detector.cycles(), whole.cycles());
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
            const [first, last] = change.interval;
            assert.ok(Number.isInteger(first) && Number.isInteger(last) && change.size >= 0);
            assert.ok(first >= 0 && first <= change.index && change.index <= last && last < values.length);
            assert.ok(!("time" in change));
            for (const moved of change.channels) {
              const given = ["shift", "relativeShift"].filter((name) => name in moved);
              assert.ok(given.every((name) => Number.isFinite(moved[name])));
              assert.ok(!moved.before.shares || given.length === 0);
            }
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

    test("a bad time, however far into a call, leaves save() unchanged", () => {
      holds(20, fc.nat(30_000), fc.constantFrom(49, NaN, Infinity, "50", null, new Date(NaN)), (before, bad) => {
        const detector = new Detector({ method, channels: ["real", "category"] });
        detector.pushMany(Array(50).fill([1, "a"]), { time: times(50, (nth) => nth + 1) });
        const [saved, rows] = [detector.save(), Array(before + 1).fill([0, "new"])];
        assert.throws(() => detector.pushMany(rows, { time: [...Array(before).fill(50), bad] }), /row \d+: time/);
        assert.throws(() => detector.pushMany(rows, { time: Array(before + 1).fill(49) }), /backwards/);
        assert.throws(() => detector.pushMany(rows), /no time was given/);
        assert.throws(() => detector.push(rows[0], { time: bad }), /row 0: time/);
        assert.throws(() => detector.push([Infinity, "new"], { time: 99 }), /row 0, channel 0/);
        assert.deepEqual(detector.save(), saved);
      });
    });

    test("a change has the time of its index, and moving every time by whole weeks moves no index", () => {
      holds(10, streams, clocks, fc.constantFrom(-5000, 1, 3000), ({ values, channels }, clock, weeks) => {
        const time = timesOn(clock, values.length);
        const moved = time.map((time) => time + weeks * 168 * HOUR);
        for (const [, find] of MODES) {
          const found = find(values, { method, channels, time });
          for (const change of found.changes) assert.equal(change.time, time[change.index]);
          assert.deepEqual(indices(find(values, { method, channels, time: moved })), indices(found));
        }
      });
    });

    test("every output is finite, on any times in order", () => {
      const instants = fc.oneof(fc.double({ min: -8.64e15, max: 8.64e15, noNaN: true }), fc.integer());
      holds(40, stretches(instants), (unsorted) => {
        const time = Float64Array.from(unsorted).sort();
        for (const [, find] of MODES) {
          assert.ok(numbersIn(find(step(time.length, 60, 8, 1), { method, time })).every(Number.isFinite));
        }
      });
    });

    test("what is reported keeps to the limits, and detect's segments run between the reported changes", () => {
      holds(20, streams, limits, fc.nat(4), ({ values, channels }, limit, maxChanges) => {
        const { minShift = 0, minRelativeShift = 0, direction = "both", minLength = 0 } = limit;
        // A turn is held to the limits by how far it has taken the values, which no field gives.
        const passes = ({ kind, shift = 0, relativeShift }) =>
          kind === "trend" ||
          (Math.abs(shift) >= minShift &&
            Math.abs(relativeShift ?? Infinity) >= minRelativeShift &&
            { both: true, up: shift > 0, down: shift < 0 }[direction]);
        const whole = detect(values, { method, channels, ...limit, maxChanges });
        for (const { changes } of [whole, live(values, { method, channels, ...limit })]) {
          for (const [nth, change] of changes.entries()) {
            assert.ok(change.channels.some(passes));
            assert.ok(change.index - (changes[nth - 1]?.index ?? 0) >= minLength);
          }
        }
        assert.ok(whole.changes.length <= maxChanges);
        const edges = [0, ...indices(whole), values.length];
        assert.deepEqual(
          whole.segments.map(({ start, end }) => [start, end]),
          edges.slice(1).map((end, nth) => [edges[nth], end]),
        );
        for (const [nth, { detectedAt }] of whole.changes.entries()) assert.equal(detectedAt, edges[nth + 2] - 1);
      });
    });

    test("fitted adds a value for each cell, and alters nothing else", () => {
      holds(10, streams, ({ values, channels }) => {
        const { fitted, ...rest } = detect(values, { method, channels, fitted: true });
        assert.deepEqual(rest, detect(values, { method, channels }));
        const isCategory = (at) => channels[at % channels.length].type === "category";
        for (const cells of [fitted.expected, fitted.cycle]) {
          assert.equal(cells.length, values.length * channels.length);
          assert.ok(cells.every((cell, at) => (isCategory(at) ? Number.isNaN(cell) : Number.isFinite(cell))));
        }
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
        const parts = Array.from({ length: 20 }, (_, nth) => values.slice(100 * nth, 100 * (nth + 1)));
        return parts.map((part) => [detector.pushMany(part), detector.posterior()]);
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

  test(`adaptive, ${mode}: each limit keeps the planted steps that meet it`, () => {
    const levels = repeat([200, 100], [200, 110], [200, 60], [200, 90], [200, 85]);
    const values = noise(1000, 1).map((x, index) => levels[index] + 0.2 * x);
    const cases = [
      [{}, [200, 400, 600, 800]],
      [{ minShift: 20 }, [400, 600]],
      [{ minRelativeShift: 0.08 }, [200, 400, 600]],
      [{ direction: "up" }, [200, 600]],
      [{ direction: "down", minShift: 8 }, [400]],
    ];
    for (const [limit, planted] of cases) assert.deepEqual(indices(find(values, limit)), planted);
    const mirrored = values.map((value) => [value, -value]);
    assert.deepEqual(indices(find(mirrored, { minShift: [20, 1e9], direction: ["up", "both"] })), [600]);
    for (const { index, channels } of find(values).changes) {
      const shift = levels[index] - levels[index - 1];
      assert.ok(Math.abs(channels[0].shift - shift) < 0.5);
      assert.ok(Math.abs(channels[0].relativeShift - shift / levels[index - 1]) < 0.01);
    }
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

test("a change that is confirmed long after it began still has its time", () => {
  const values = step(9000, 4000, 0.25, 1);
  const time = timesOn([1, 2, 0.25], values.length);
  const [change] = live(values, { method: "bocpd", center: 0, scale: 1, lambda: 1e12, maxRuns: 600, time }).changes;
  assert.ok(change.detectedAt - change.index > 768, "the row must have left the detector's memory");
  assert.equal(change.time, time[change.index]);
});

test("a second argument that holds no options is ignored", () => {
  const values = step(200, 100, 5, 1);
  const [expected, each, many] = times(3, () => new Detector());
  expected.pushMany(values);
  values.forEach(each.push, each);
  for (const [nth, other] of [3, null, "key", new Date(), [1]].entries()) {
    many.pushMany(values.slice(40 * nth, 40 * nth + 40), other);
  }
  assert.deepEqual([each.save(), many.save()], [expected.save(), expected.save()]);
});

test("a long Float64Array crosses in blocks, with the results of single pushes", () => {
  const { values } = simulate({ scenario: "drill", length: 40_000, seed: 1 });
  const time = values.map((_, nth) => START + 1000 * nth);
  const detector = new Detector();
  const steps = Array.from(values, (value, nth) => detector.push(value, { time: time[nth] }));
  const batch = live(values, { time });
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
