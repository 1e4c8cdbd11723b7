import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { Detector, simulate } from "shiftpoint";
import { launchChromium } from "../support/chromium.mjs";
import { withChecksum } from "../support/saved.mjs";
import { serve } from "../support/serve.mjs";
import {
  continuation,
  FIXTURES,
  FIXTURES_2,
  FIXTURES_3,
  fixtureFile,
  isDefault,
  pushRows,
  row,
  rowsOf,
  SAVED_ROWS,
} from "./fixture-stream.mjs";
import { indices, METHODS, step, times } from "./support.mjs";

const open = (version, name) => Detector.restore(readFileSync(fixtureFile(version, `${name}.shiftpoint`)));
const RECORDED = JSON.parse(readFileSync(fixtureFile(1, "continued.json"), "utf8"));

for (const method of METHODS) {
  test(`format version 1 of ${method} opens whole`, () => {
    const detector = open(1, method);
    const sizes = detector.classes().reduce((sum, { size }) => sum + size, 0);
    assert.equal(sizes, method === "bocpd" ? 0 : SAVED_ROWS);

    const { changes } = detector.pushMany(times(60, (nth) => row(SAVED_ROWS + nth)));
    assert.equal(changes[0].index, SAVED_ROWS);
    const before = (name) => changes[0].channels.find((moved) => moved.name === name).before;
    const mean = times(SAVED_ROWS, (index) => row(index)[0]).reduce((a, b) => a + b) / SAVED_ROWS;
    assert.ok(Math.abs(before("load").mean - mean) < 1e-9);
    assert.deepEqual(before("state"), { count: SAVED_ROWS, shares: { idle: 1 } });
  });
}

for (const fixture of FIXTURES) {
  const { name, options, rows } = fixture;

  test(`format version 1 of ${name} keeps its options, names, classes and index`, () => {
    const detector = open(1, name);
    assert.equal(continuation(open(1, name), fixture).classesAtFirst, RECORDED[name].classesAtFirst);
    assert.equal(detector.push(fixture.row(rows)).index, rows);
    detector.reset();
    const asPrinted = options.method === "paper" ? { birth: "always" } : {};
    assert.deepEqual(detector.save(), new Detector({ ...asPrinted, ...options }).save());
  });

  test(`format version 1 of ${name} goes on the same after it is saved again`, () => {
    assert.deepEqual(
      continuation(Detector.restore(open(1, name).save()), fixture),
      continuation(open(1, name), fixture),
    );
  });

  if (options.method !== "adaptive") {
    test(`format version 1 of ${name} goes on bit for bit as the release that saved it did`, () => {
      assert.deepEqual(continuation(open(1, name), fixture), RECORDED[name]);
    });
  }
}

for (const version of [2, 3]) {
  const recorded = JSON.parse(readFileSync(fixtureFile(version, "continued.json"), "utf8"));
  for (const fixture of FIXTURES_3) {
    const { name, options, rows } = fixture;
    if (!isDefault(fixture)) {
      test(`format version ${version} of ${name} goes on bit for bit as the release that saved it did`, () => {
        assert.deepEqual(continuation(open(version, name), fixture), recorded[name]);
      });
      continue;
    }
    test(`format version ${version} of ${name} keeps its options, names, classes and index`, () => {
      const detector = open(version, name);
      assert.equal(continuation(open(version, name), fixture).classesAtFirst, recorded[name].classesAtFirst);
      assert.equal(detector.push(null, fixture.timed && { time: rows * 3_600_000 }).index, rows);
      detector.reset();
      assert.deepEqual(detector.save(), new Detector(options).save());
    });

    test(`format version ${version} of ${name} reports each planted change once`, () => {
      const planted = [0, 150, 300].map((offset) => SAVED_ROWS + offset).slice(name === "adaptive-changed" ? 1 : 0);
      const { changes } = pushRows(open(version, name), fixture, rows, 400);
      assert.deepEqual(indices({ changes }), planted);
      // The segment runs from the last change that was followed, and a cycle's first turns are among those.
      const { count } = changes[0].channels[0].before;
      if (name === "cyclic") assert.ok(count > SAVED_ROWS - 3 * 24 && count <= SAVED_ROWS);
      else assert.equal(count, name === "adaptive-changed" ? 150 : SAVED_ROWS);
    });
  }
}

test("format version 2 keeps a cycle, and a step that was not yet confirmed", () => {
  const [detector, fixture] = [open(2, "cyclic"), FIXTURES_2.find(({ name }) => name === "cyclic")];
  assert.deepEqual(detector.cycles(), [{ channel: 0, period: 24, duration: 86_400_000 }]);
  const [change] = pushRows(detector, fixture, fixture.rows, 100).changes;
  assert.deepEqual([change.index, change.time], [SAVED_ROWS, SAVED_ROWS * 3_600_000]);
});

test("format version 1 of adaptive keeps its last change, and does not report it again", () => {
  const fixture = FIXTURES.find(({ name }) => name === "adaptive-changed");
  const { changes, runLengths } = open(1, fixture.name).pushMany(rowsOf(fixture, fixture.rows, 200));
  assert.equal(runLengths[0], fixture.rows - SAVED_ROWS);
  assert.deepEqual(indices({ changes }), [SAVED_ROWS + 150]);
  assert.equal(changes[0].channels[0].before.count, 150);
});

test("format version 1 had no times, so its next observation decides whether there are any", () => {
  const fixture = FIXTURES.find(({ name }) => name === "adaptive-changed");
  const [timed, untimed] = [Detector.restore(open(1, fixture.name).save()), open(1, fixture.name)];
  const time = times(1000, (nth) => Date.UTC(2024, 0, 1, 0, nth));
  const { changes } = timed.pushMany(rowsOf(fixture, fixture.rows, 1000), { time });
  assert.equal(changes[0].index, SAVED_ROWS + 150);
  for (const change of changes) assert.equal(change.time, time[change.index - fixture.rows]);
  assert.throws(() => timed.push(1), /no time was given/);
  untimed.push(1);
  assert.throws(() => untimed.push(1, { time: 0 }), /a time was given/);
});

test("truncated, altered, foreign and newer bytes are told apart", () => {
  const detector = new Detector();
  detector.pushMany(step(100, 50, 5, 1));
  const saved = detector.save();
  const cases = [
    [saved.subarray(0, 200), /damaged: its checksum does not match/],
    [saved.subarray(0, 5), /damaged: it is cut short/],
    [saved.with(100, saved[100] ^ 1), /damaged: its checksum does not match/],
    [saved.with(4, 4), /format version 4; this release reads up to 3, so upgrade/],
    [new TextEncoder().encode('{"not":"ours"}'), /not a saved shiftpoint detector/],
    [new Uint8Array(0), /not a saved shiftpoint detector/],
    [[...saved], /takes the Uint8Array that save\(\) returned; found a value of type Array/],
    [undefined, /found undefined/],
  ];
  for (const [bytes, message] of cases)
    assert.throws(() => Detector.restore(bytes), { message, name: /^(Type|Range)Error$/ });
  assert.deepEqual(Detector.restore(saved).save(), saved);
});

test("damaged state that places a change in the future does not get it reported", () => {
  const values = step(700, 301, 20, 1);
  const detector = new Detector();
  detector.pushMany(values.slice(0, 303));
  // The running sums keep each reading's index beside its clock.
  const [saved, stamp] = [Buffer.from(detector.save().subarray(0, -4)), Buffer.from(Float64Array.of(301, 301).buffer)];
  saved.writeDoubleLE(1e6, saved.lastIndexOf(stamp));
  const { changes } = Detector.restore(withChecksum(saved)).pushMany(values.slice(303));
  assert.deepEqual(
    changes.filter(({ index, detectedAt }) => index > detectedAt),
    [],
  );
});

test("state saved in Node continues in a browser, bit for bit", async (t) => {
  const [browser, site] = [await launchChromium(), await serve(fileURLToPath(new URL("../../dist", import.meta.url)))];
  t.after(() => Promise.all([browser.close(), site.close()]));
  const page = await browser.newPage();
  await page.goto(`${site.url}index.js`);
  const { values, channels } = simulate({ scenario: "mixed", seed: 1 });
  for (const method of METHODS) {
    const detector = new Detector({ method, channels });
    detector.pushMany(values.slice(0, 1000));
    const there = await page.evaluate(
      async ([saved, rest]) => {
        const restored = (await import(location.href)).Detector.restore(Uint8Array.from(saved));
        return { changes: restored.pushMany(rest).changes, saved: [...restored.save()] };
      },
      [[...detector.save()], values.slice(1000)],
    );
    assert.deepEqual(there, { changes: detector.pushMany(values.slice(1000)).changes, saved: [...detector.save()] });
  }
});
