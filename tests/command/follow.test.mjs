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

const jsonLines = (rows) => rows.map((row) => JSON.stringify(row)).join("\n");

for (const [key, count] of [
  ["host", 8],
  ["host", 300],
  ["pod", 40],
]) {
  test(`${count} series under ${key} are kept apart`, async () => {
    const hosts = Array.from({ length: count }, (_, nth) =>
      levels(nth + 1, [60, 10 * nth + 10], [20, nth === 3 ? 60 : 10 * nth + 10]),
    );
    const rows = hosts[0].flatMap((_, row) =>
      hosts.map((values, nth) => ({ time: stamp(row), [key]: `h${nth}`, v: Number(values[row]) })),
    );
    assert.deepEqual(await run(["--follow"], { input: jsonLines(rows) }), {
      out: "h3: v rose 50%, from 40 to 60, on 1 Jan 2024 at 01:00\n",
      err: "",
      code: 0,
    });
  });
}

test("a second host may come at any time, and the first keeps what it has learned", async () => {
  const other = levels(2, [150, 900], [50, 450]);
  const rows = STEP.flatMap((value, row) => [
    { time: stamp(row), host: "east", v: Number(value) },
    ...(row < 99 ? [] : [{ time: stamp(row), host: "west", v: Number(other[row]) }]),
  ]);
  assert.deepEqual((await run(["--follow"], { input: jsonLines(rows) })).out.split("\n"), [
    "east: v rose 50%, from 100 to 150, on 1 Jan 2024 at 01:40",
    "west: v fell 50%, from 900 to 450, on 1 Jan 2024 at 02:30",
    "",
  ]);
});

test("a field may come at any time, whether it was absent or null, and named or not", async () => {
  const steady = levels(2, [200, 5]);
  for (const [before, flags] of [
    [undefined, []],
    [null, []],
    [undefined, ["--column", "latency"]],
  ]) {
    const rows = STEP.map((value, row) => ({ a: Number(steady[row]), latency: row < 40 ? before : Number(value) }));
    const { out, code } = await run(["--follow", ...flags], { input: jsonLines(rows) });
    assert.deepEqual([out, code], ["latency rose 50%, from 100 to 150, at point 100\n", 0]);
  }
});

test("a field that is named and never comes is an error", async () => {
  const { err, code } = await run(["--follow", "--column", "latncy"], {
    input: jsonLines(STEP.map((v) => ({ latency: Number(v) }))),
  });
  assert.match(err, /no line has had the field "latncy" yet\n.*no column "latncy"/);
  assert.equal(code, 2);
});

test("fields past the limit are passed over with a warning", async () => {
  const fields = (from) => Object.fromEntries(Array.from({ length: 600 }, (_, nth) => [`f${from + nth}`, 1]));
  const rows = STEP.map((v, row) => ({ v: Number(v), ...(row % 20 === 0 && row < 60 && fields(30 * row)) }));
  const { out, err } = await run(["--follow"], { input: jsonLines(rows) });
  assert.match(out, /^v rose 50%/);
  assert.match(err, /^[^\n]*1000 fields, and any more are passed over\n$/);
});

test("a recovery names the change that it undoes", async () => {
  const { out } = await run(["--follow"], { input: csvOf({ v: [...STEP, ...levels(2, [50, 100])] }, MINUTE) });
  assert.match(out, /\nv fell 33%, .* at 03:20, which undoes the change of 1 Jan 2024, 01:40\n$/);
});
