import assert from "node:assert/strict";
import { test } from "node:test";
import { detect } from "shiftpoint";
import { analyse, describe } from "shiftpoint/report";
import { readTable } from "shiftpoint/table";
import { assertSays, csvOf, DAY, HOUR, noise, START, tableOf } from "./support.mjs";

const ROWS = 600;

/** Unit noise about 100, which moves by each `[row, shift]`. */
const metric = (seed, ...steps) =>
  noise(ROWS, seed).map(
    (jolt, row) => 100 + jolt + steps.reduce((sum, [at, shift]) => sum + (row >= at ? shift : 0), 0),
  );

const quiet = (count, seed = 0) =>
  Object.fromEntries(Array.from({ length: count }, (_, nth) => [`m${nth}`, metric(seed + nth)]));
const found = ({ findings }) => findings.map(({ series, change }) => `${series}@${change.index}`);

const WIDE = await tableOf({
  ...quiet(27),
  a: metric(31, [100, 12]),
  b: metric(32, [300, -40]),
  c: metric(33, [300, 25], [500, -8]),
});

test("thirty metrics give their planted steps, largest first", () => {
  const report = analyse(WIDE);
  assert.deepEqual(found(report), ["b@300", "c@300", "a@100", "c@500"]);
  assert.deepEqual(
    report.series.slice(0, 5).map(({ name }) => name),
    ["b", "c", "a", "m0", "m1"],
  );
  assert.equal(report.series.length, 30);
  const [{ change, when, text }] = report.findings;
  assert.equal(change.time, START + 300 * HOUR);
  assert.equal(when, "13 Jan 2024, 12:00");
  assert.equal(text, describe(change, report.series[0]));
  assert.deepEqual(structuredClone(report), report);
});

test("thirty quiet metrics give no finding and no drift", async () => {
  for (const seed of [100, 200, 300, 400, 500]) {
    const { findings, series } = analyse(await tableOf(quiet(30, seed)));
    assert.deepEqual(findings, []);
    assert.deepEqual(
      series.flatMap(({ driftText }) => driftText ?? []),
      [],
    );
  }
});

test("a faint change is lost among many quiet series, and kept where others change with it", async () => {
  // Steps that one series alone would show, but only just.
  const isFaint = ({ probability }) => probability < 0.95;
  const stepped = Array.from({ length: 200 }, (_, seed) => metric(seed, [300, 0.45]));
  const faint = stepped.filter((values) =>
    detect(values).changes.some((one) => isFaint(one) && Math.abs(one.index - 300) < 5),
  );
  const named = (count) => Object.fromEntries(faint.slice(0, count).map((values, nth) => [`s${nth}`, values]));
  const steppedIn = async (columns) =>
    analyse(await tableOf(columns, null)).series.filter(({ name }) => name[0] === "s");

  const [alone] = await steppedIn({ ...quiet(29, 1000), ...named(1) });
  assert.deepEqual([alone.changes.length, alone.segments.length], [0, 1]);
  const together = await steppedIn({ ...quiet(20, 1000), ...named(10) });
  assert.deepEqual(
    together.map(({ changes }) => changes.length),
    Array(10).fill(1),
  );
});

test("with the other methods, the prior odds of a change are divided by the number of series", async () => {
  // Steps from faint to plain, of which the number found depends on the prior.
  const steps = Array.from({ length: 30 }, (_, nth) => [`m${nth}`, metric(nth, [300, 0.2 + nth / 60])]);
  const table = await tableOf(Object.fromEntries(steps));
  const count = (sensitivity) =>
    table.columns.flatMap(({ values }) => detect(values, { method: "bocpd", sensitivity }).changes).length;
  const { length } = analyse(table, { method: "bocpd" }).findings;
  assert.equal(length, count(0.5 - Math.log(30) / 16));
  assert.ok(length > 0 && length < count(0.5));
});

test("changes share a moment only if they come at the same time", () => {
  assert.deepEqual(
    analyse(WIDE).findings.map(({ moment }) => moment),
    [0, 0, 1, 2],
  );
});

test("sharp changes one row apart are two moments", async () => {
  const { findings } = analyse(await tableOf({ a: metric(1, [300, 50]), b: metric(2, [301, 30]) }));
  assert.deepEqual(
    findings.map(({ moment }) => moment),
    [0, 1],
  );
});

test("since reports from its time on, and earlier rows still teach", () => {
  const time = START + 300 * HOUR;
  assert.deepEqual(found(analyse(WIDE, { since: time })), ["b@300", "c@300", "c@500"]);
  const { findings, series } = analyse(WIDE, { since: new Date(time + 1) });
  assert.deepEqual(found({ findings }), ["c@500"]);
  assert.deepEqual(
    series.flatMap(({ changes }) => changes),
    [findings[0].change],
  );
});

test("maxChanges keeps the largest of the whole table, after since", () => {
  const { findings, series } = analyse(WIDE, { maxChanges: 2 });
  assert.deepEqual(found({ findings }), ["b@300", "c@300"]);
  assert.equal(series.flatMap(({ changes }) => changes).length, 2);
  assert.deepEqual(found(analyse(WIDE, { maxChanges: 1, since: START + 400 * HOUR })), ["c@500"]);
});

test("a limit takes one value, or one for each column", () => {
  assert.deepEqual(found(analyse(WIDE, { direction: "up" })), ["c@300", "a@100"]);
  assert.deepEqual(found(analyse(WIDE, { columns: ["c", "a"], minShift: [5, 20] })), ["c@300", "c@500"]);
});

test("together gives one detector every column", () => {
  const { findings, series } = analyse(WIDE, { columns: ["b", "c"], together: true });
  assert.deepEqual(
    series.map(({ name, channels }) => [name, channels.length]),
    [["all series", 2]],
  );
  assert.match(findings[0].text, /^b fell .*; c rose /);
});

test("fitted values come on request, and progress rises to 1", () => {
  const shares = [];
  const [b] = analyse(WIDE, { columns: ["a", "b"], fitted: true, onProgress: (done) => shares.push(done) }).series;
  assert.deepEqual(shares, [0.5, 1]);
  assert.ok(Math.abs(b.fitted.expected[100] - 100) < 1 && Math.abs(b.fitted.expected[400] - 60) < 1);
  assert.equal(analyse(WIDE, { columns: ["b"] }).series[0].fitted, undefined);
});

/** Two hosts, of which the second misses its first 50 days. Both step on day 300. */
function stacked() {
  const hosts = { east: metric(1, [300, 30]), west: metric(2, [0, 400], [300, -60]) };
  const lines = hosts.east.flatMap((_, day) => {
    const date = new Date(START + day * DAY).toISOString().slice(0, 10);
    return Object.entries(hosts).flatMap(([host, values]) =>
      host === "west" && day < 50 ? [] : `${date},${host},${values[day]},ms`,
    );
  });
  return readTable(["date,host,latency,unit", ...lines].join("\n"));
}

test("each stacked series has its own detector, times, rows and unit", async () => {
  const table = await stacked();
  const { findings, series } = analyse(table);
  assert.deepEqual(found({ findings }), ["west: latency@250", "east: latency@300"]);
  assert.deepEqual(
    findings.map(({ when, moment }) => [when, moment]),
    [
      ["27 Oct 2024", 0],
      ["27 Oct 2024", 0],
    ],
  );
  assertSays(findings[0].text, /^west: latency fell 12%, from (\d+) to (\d+) ms, on 27 Oct 2024$/, [500, 1], [440, 1]);
  const { values } = table.columns.find(({ name }) => name === "latency");
  for (const { rows, channels } of series)
    assert.deepEqual(
      channels[0].values,
      Float64Array.from(rows, (row) => values[row]),
    );
});

test("stacked series taken together are matched by time, and never interleaved", async () => {
  const {
    findings,
    series: [{ channels, time }],
  } = analyse(await stacked(), { together: true });
  assert.deepEqual(
    time,
    Float64Array.from({ length: ROWS }, (_, day) => START + day * DAY),
  );
  assert.equal(channels[1].values.findIndex(Number.isFinite), 50);
  assert.match(findings[0].text, /^west: latency fell 12%.*; east: latency rose 30%.*, on 27 Oct 2024$/);
});

test("a table with no times counts points", async () => {
  const { findings, series } = analyse(await tableOf({ a: metric(1, [300, 30]) }, null));
  assert.equal(findings[0].when, "point 300");
  assert.equal(series[0].time, null);
});

test("a steady climb is a drift, unless it is outside the limits", async () => {
  const table = await tableOf({ flat: metric(1), "heap (MB)": metric(2).map((value, row) => value + row / 6) });
  const { findings, series } = analyse(table);
  assert.deepEqual(findings, []);
  // The ends are the medians of the first and last 30 rows.
  const sentence = /^heap drifted up (\d+)%, from (\d+) to (\d+) MB, with no single change$/;
  assertSays(series[0].driftText, sentence, [93, 3], [102.4, 1.5], [197.4, 1.5]);
  for (const limit of [
    { direction: "down" },
    { minShift: 120 },
    { minRelativeShift: 1.2 },
    { since: START + 590 * HOUR },
  ]) {
    assert.ok(
      analyse(table, limit).series.every(({ driftText }) => driftText === null),
      JSON.stringify(limit),
    );
  }
});

test("last points that are too few to confirm are no drift", async () => {
  for (const count of [2, 3]) {
    const runs = metric(1).slice(0, 40 * count);
    const [series] = analyse(await tableOf({ ms: runs.map((ms, row) => (row < 39 * count ? ms : 3 * ms)) })).series;
    assert.deepEqual([series.latestStart, series.driftText], [39 * count, null]);
  }
});

test("a small step does not hide a large drift, and a large one is no drift", async () => {
  const climb = (shift) => metric(1, [300, shift]).map((value, row) => value + row / 2);
  const { series } = analyse(await tableOf({ small: climb(12), large: climb(1000) }));
  const [large, small] = series.map(({ changes, driftText }) => [changes.map(({ index }) => index), driftText]);
  assert.deepEqual(large, [[300], null]);
  assert.deepEqual(small[0], [300]);
  assert.match(small[1], /^small drifted up 2\d\d%, from 10\d to 40\d, more than its changes explain$/);
});

test("a cycle is named, and is no drift though the series ends at its peak", async () => {
  const load = metric(1)
    .slice(0, 588)
    .map((value, row) => value - 20 * Math.cos((2 * Math.PI * row) / 24));
  const [timed] = analyse(await tableOf({ load })).series;
  assert.deepEqual([timed.cycleText, timed.driftText], ["load repeats every day", null]);
  assert.equal(analyse(await tableOf({ load }, null)).series[0].cycleText, "load repeats every 24 points");
});

test("a few rows, a constant and an empty column are no trouble", async () => {
  const table = await readTable("a,b,c\n1.5,7,\n2.5,7,\n");
  assert.deepEqual(analyse(table, { columns: ["a", "b", "c"] }).findings, []);
});

test("bad input gets an error that names the cause", async () => {
  const untimed = await tableOf({ a: metric(1) }, null);
  for (const [table, options, message] of [
    [readTable(csvOf({ a: [1, 2] })), {}, /readTable.*needs an await/],
    [undefined, {}, /takes the table/],
    [WIDE, null, /options must be an object/],
    [WIDE, { columns: ["nope"] }, /no column "nope"; the table has "m0"/],
    [WIDE, { columns: "a" }, /columns must be an array/],
    [WIDE, { since: "7d" }, /since must be a valid Date/],
    [WIDE, { since: new Date(Number.NaN) }, /since must be a valid Date/],
    [untimed, { since: START }, /since needs times/],
    [WIDE, { maxChanges: -1 }, /maxChanges must be a whole number/],
    [WIDE, { sensitivity: 1.1 }, /sensitivity.*1\.1/],
    [WIDE, { minShift: [1, 2] }, /one value for each of 30 columns; found 2/],
    [WIDE, { channels: 2 }, /the table gives the channels/],
    [WIDE, { colums: [] }, /unknown option colums/],
  ]) {
    assert.throws(() => analyse(table, options), message);
  }
});
