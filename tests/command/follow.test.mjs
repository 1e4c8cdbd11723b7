import assert from "node:assert/strict";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { csvOf, MINUTE, START } from "../report/support.mjs";
import { levels, run, start } from "./installed.mjs";

const FOLLOW = ["-", "--follow"];
const STEP = levels(1, [100, 100], [100, 150]);
const stamp = (row) => new Date(START + row * MINUTE).toISOString();

test("a change is printed while the pipe is still open, and a closed output ends the run", async () => {
  const child = start(FOLLOW);
  const errors = text(child.stderr);
  child.stdin.write(csvOf({ "p95 (ms)": STEP }, MINUTE));
  const [line] = await once(child.stdout, "data");
  assert.equal(String(line), "p95 rose 50%, from 100 to 150 ms, on 1 Jan 2024 at 01:40\n");
  child.stdout.destroy();
  child.stdin.write(
    levels(2, [100, 300])
      .map((value, row) => `${stamp(200 + row)},${value}\n`)
      .join(""),
  );
  assert.deepEqual(await Promise.all([errors, once(child, "close")]), ["", [0, null]]);
});

for (const [format, lineOf] of Object.entries({
  "bare numbers": (value) => value,
  "JSON lines": (value, row) => JSON.stringify({ time: stamp(row), latency: Number(value), path: "/" }),
  "a log": (value, row) => `time=${stamp(row)} latency=${value}`,
})) {
  test(`it follows ${format}`, async () => {
    const { out, err, code } = await run([...FOLLOW, "--json", "--fail-on-change"], {
      input: STEP.map(lineOf).join("\n"),
    });
    assert.deepEqual([JSON.parse(out).change.index, err, code], [100, "", 1]);
  });
}

test("a quiet feed prints nothing", async () => {
  const input = levels(1, [300, 5]).join("\r\n");
  assert.deepEqual(await run([...FOLLOW, "--fail-on-change"], { input }), { out: "", err: "", code: 0 });
});

test("each stacked series has its own detector", async () => {
  const steady = levels(2, [200, 900]);
  const lines = STEP.flatMap((value, row) => [`${stamp(row)},east,${value}`, `${stamp(row)},west,${steady[row]}`]);
  const { out } = await run(FOLLOW, { input: ["time,host,load", ...lines].join("\n") });
  assert.equal(out, "east: load rose 50%, from 100 to 150, on 1 Jan 2024 at 01:40\n");
});

test("a column that is 0 in the first lines is still followed", async () => {
  const errors = [...Array(100).fill(0), ...levels(2, [100, 20])];
  const { out } = await run(FOLLOW, { input: csvOf({ load: levels(3, [200, 5]), errors }, null) });
  assert.match(out, /^errors rose from 0 to 20\b.*, at point 100\n$/);
});

test("values that move to a larger unit stay in the first", async () => {
  const input = csvOf({
    wait: [...levels(1, [60, 800]).map((ms) => `${ms}ms`), ...levels(2, [300, 1600]).map((ms) => `${ms / 1000}s`)],
  });
  assert.match((await run(FOLLOW, { input })).out, /^wait rose 100%, from 800 to 1,600 ms, on [^\n]*\n$/);
});

test("a broken line and a late one do not end the feed", async () => {
  const lines = STEP.map((value, row) => JSON.stringify({ time: stamp(row === 50 ? 3 : row), latency: Number(value) }));
  const { out, code } = await run(FOLLOW, { input: lines.with(30, '{"time": "20').join("\n") });
  assert.deepEqual([out, code], ["latency rose 50%, from 100 to 150, on 1 Jan 2024 at 01:40\n", 0]);
});

test("a change far into a feed has its own date", async () => {
  const { out } = await run(FOLLOW, { input: csvOf({ load: levels(1, [14_400, 100], [100, 150]) }, MINUTE) });
  assert.equal(out, "load rose 50%, from 100 to 150, on 11 Jan 2024 at 00:00\n");
});
