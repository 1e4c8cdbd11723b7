// State that another engine saved: the detector rebuilds itself from the durable sections.

import assert from "node:assert/strict";
import { Detector, simulate } from "shiftpoint";
import { underAnotherId, withChecksum } from "../support/saved.mjs";
import { describe, test } from "./known-failures.mjs";
import { assertChanges, assertNear, clock, during, MINUTE, series, sum, usually, wave } from "./planted.mjs";
import { indices, METHODS, numbersIn } from "./support.mjs";

/** Pushes `values` up to `at`, and the rest into a detector rebuilt from that one. */
function across(values, at, { time, ...options } = {}) {
  const first = new Detector(options);
  const before = first.pushMany(values.slice(0, at), { time: time?.slice(0, at) });
  const rebuilt = Detector.restore(underAnotherId(first.save()));
  const [cycles, classes] = [rebuilt.cycles(), rebuilt.classes()];
  return { first, before, cycles, classes, after: rebuilt.pushMany(values.slice(at), { time: time?.slice(at) }) };
}

function assertAlike(found, expected) {
  const [some, others] = [numbersIn(found), numbersIn(expected)];
  assert.equal(some.length, others.length);
  for (const [nth, value] of some.entries()) assertNear(value, others[nth], 1e-9 * (1 + Math.abs(value)));
}

const steps = series(2600, (t, x) => 20 * during(t, 1000, 2200) + x);

for (const method of METHODS) {
  describe(method, () => {
    // The paper's methods are given a prior under which noise alone is no change.
    // The classes of `fixed` are held still, since their drift raises changes of its own.
    const still = method === "fixed" && { meanRate: 0, varianceRate: 0, center: 10, scale: 10 };
    const options = method === "adaptive" ? {} : { method, lambda: 1e12, ...still };
    const margin = method === "adaptive" || method === "bocpd" ? 0 : 16;

    test("it keeps its options, names, categories, classes and index", () => {
      const { values, channels } = simulate({ scenario: "mixed", length: 1500, seed: 1 });
      const first = new Detector({ ...options, channels, minLength: 9 });
      first.pushMany(values);
      const rebuilt = Detector.restore(underAnotherId(first.save()));
      assertAlike(rebuilt.classes(), first.classes());
      const labels = (detector) => detector.classes().map(({ channels }) => Object.keys(channels[3].shares));
      assert.deepEqual(labels(rebuilt), labels(first));
      assert.equal(rebuilt.push(null).index, 1500);
      for (const detector of [first, rebuilt]) detector.reset();
      assert.deepEqual(rebuilt.save(), first.save());
    });

    test("it reports no old change again, and sums up the whole segment at the next", () => {
      for (const at of [1100, 2000]) {
        const values = steps(1);
        const { before, after } = across(values, at, options);
        assertChanges(before, [1000], margin);
        assertChanges(after, [2200], margin);
        const segment = values.slice(before.changes[0].index, after.changes[0].index);
        const { count, mean } = after.changes[0].channels[0].before;
        assert.equal(count, segment.length);
        assertNear(mean, sum(segment) / count, 1e-9);
      }
    });

    test("it finds a change that began just before the save, with its time", () => {
      const time = clock(2600, MINUTE);
      const { before, after } = across(steps(2), 2202, { ...options, time });
      assertChanges(before, [1000], margin);
      assertChanges(after, [2200], margin);
      assert.equal(after.changes[0].time, time[after.changes[0].index]);
    });

    test("it reports a change that was waiting to last, though its rows are gone", () => {
      const { before, after } = across(steps(3).slice(0, 2150), 1900, { ...options, minLength: 950 });
      assertChanges(before, []);
      assertChanges(after, [1000], margin);
      // The other methods sum up the sides when they report, and by then the rows are gone.
      if (method === "adaptive") assertNear(after.changes[0].channels[0].before.mean, 0, 0.5);
    });
  });
}

test("the default keeps a cycle that is longer than its recent rows, and finds a step under it", () => {
  const [make, time] = [series(14_400, (t, x) => 10 * wave(t, 1440) + 4 * during(t, 9000) + x), clock(14_400, MINUTE)];
  usually((seed) => {
    const { first, cycles, after } = across(make(seed), 8700, { time });
    assert.deepEqual(cycles, [{ channel: 0, period: 1440, duration: 1440 * MINUTE }]);
    assert.deepEqual(cycles, first.cycles());
    assertChanges(after, [9000], 3);
  }, 10);
});

test("the default finds a step from the means that are older than its rows", () => {
  // The second channel is absent from all the recent rows, so only its means know its old level.
  const make = series(2400, (t, x) => [0, during(t, 1000, 2000) ? null : 8 * during(t, 2000) + x]);
  usually((seed) => assertChanges(across(make(seed), 1990).after, [2000], 2), 10);
});

test("a waveform keeps its classes and its last change, and finds the next", () => {
  const { values, changes } = simulate({ scenario: "waveform", length: 1500, seed: 3 });
  const { first, before, classes, after } = across(values, changes[2] + 10, { waveform: true });
  assertAlike(classes, first.classes());
  const planted = changes.filter((index) => index < 1300);
  assertChanges({ changes: [...before.changes, ...after.changes].filter(({ index }) => index < 1300) }, planted, 20);
  assert.ok(indices(after).length > 0);
});

test("a rebuilt detector is saved and restored like any other", () => {
  const first = new Detector();
  first.pushMany(steps(4).slice(0, 2202));
  const rebuilt = Detector.restore(underAnotherId(first.save()));
  const again = Detector.restore(rebuilt.save());
  assert.deepEqual(again.pushMany(steps(4).slice(2202)), rebuilt.pushMany(steps(4).slice(2202)));
});

test("a section that is missing or unknown is damage", () => {
  const content = Buffer.from(new Detector().save().subarray(0, -4)).toString("latin1");
  const renamed = withChecksum(Buffer.from(content.replace("cycles", "cyclez"), "latin1"));
  assert.throws(() => Detector.restore(renamed), { name: "RangeError", message: /damaged: its contents/ });
});
