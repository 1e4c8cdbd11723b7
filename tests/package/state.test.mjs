import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { Detector, simulate } from "shiftpoint";
import { launchChromium } from "../support/chromium.mjs";
import { serve } from "../support/serve.mjs";
import { row, SAVED_ROWS } from "./fixture-stream.mjs";
import { METHODS, step, times } from "./support.mjs";

for (const method of METHODS) {
  test(`format version 1 of ${method} opens whole`, () => {
    const detector = Detector.restore(readFileSync(new URL(`../fixtures/v1-${method}.shiftpoint`, import.meta.url)));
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

test("truncated, altered, foreign and newer bytes are told apart", () => {
  const detector = new Detector();
  detector.pushMany(step(100, 50, 5, 1));
  const saved = detector.save();
  const cases = [
    [saved.subarray(0, 200), /damaged: its checksum does not match/],
    [saved.subarray(0, 5), /damaged: it is cut short/],
    [saved.with(100, saved[100] ^ 1), /damaged: its checksum does not match/],
    [saved.with(4, 2), /format version 2; this release reads up to 1, so upgrade/],
    [new TextEncoder().encode('{"not":"ours"}'), /not a saved shiftpoint detector/],
    [new Uint8Array(0), /not a saved shiftpoint detector/],
    [[...saved], /takes the Uint8Array that save\(\) returned; found a value of type Array/],
    [undefined, /found undefined/],
  ];
  for (const [bytes, message] of cases)
    assert.throws(() => Detector.restore(bytes), { message, name: /^(Type|Range)Error$/ });
  assert.deepEqual(Detector.restore(saved).save(), saved);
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
