import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { readRuns } from "shiftpoint/table";
import { each, NA, refuses, timesOf, valuesOf } from "./support.mjs";

const textOf = (name) => readFileSync(new URL(`tools/${name}`, import.meta.url), "utf8");
const jsonOf = (name) => JSON.parse(textOf(name));
const runsOf = (contents) =>
  readRuns(
    Object.entries(contents).map(([name, one]) => ({
      name,
      content: one.constructor === Object || Array.isArray(one) ? JSON.stringify(one) : one,
    })),
  );
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const [pytest, google, vitest] = ["pytest.json", "google.json", "vitest.json"].map(jsonOf);
const goTimes = [...textOf("go.txt").matchAll(/([\d.]+) ns\/op/g)].map(([, time]) => Number(time));
const [few, many] = vitest.files[0].groups.map(({ benchmarks }) => benchmarks.map(({ mean }) => mean));
const finds = google.benchmarks.filter(({ name }) => name === "BM_Find/repeats:3").map(({ real_time }) => real_time);

/** Each benchmark's name, value and unit, and the time of the run. */
const TOOLS = {
  "pytest.json": [pytest.benchmarks.map(({ name, stats }) => [name, stats.median, "s"]), pytest.datetime],
  "hyperfine.json": [jsonOf("hyperfine.json").results.map(({ command, median }) => [command, median, "s"])],
  "google.json": [
    [
      ["BM_Copy/8", google.benchmarks[0].real_time, "ns"],
      ["BM_Copy/512", google.benchmarks[1].real_time, "ns"],
      ["BM_Find/repeats:3", median(finds), "us"],
    ],
    google.context.date,
  ],
  "vitest.json": [
    [
      ["sort.bench.js > 10 items / sort", few[0], "ms"],
      ["sort.bench.js > 1000 items / sort", many[0], "ms"],
      ["reverse", many[1], "ms"],
    ],
  ],
  "jmh.json": [
    [
      ["thrpt / demo.Text.repeat size=4", 125.5, "ops/us"],
      ["avgt / demo.Text.repeat size=4", 0.008, "us/op"],
      ["thrpt / demo.Text.repeat size=64", 80.25, "ops/us"],
      ["avgt / demo.Text.repeat size=64", 0.0125, "us/op"],
    ],
  ],
  "go.txt": [
    [
      ["example.com/store/a / BenchmarkGet-2", median(goTimes.slice(0, 3)), "ns/op"],
      ["example.com/store/b / BenchmarkGet-2", median(goTimes.slice(6)), "ns/op"],
      ["BenchmarkPut/size=8-2", median(goTimes.slice(3, 6)), "ns/op"],
    ],
  ],
};

for (const [name, [expected, time]] of Object.entries(TOOLS)) {
  test(`${name} is a row, with a column for each benchmark`, async () => {
    const {
      columns: [id, ...columns],
      time: read,
      doubts,
    } = await runsOf({ [name]: textOf(name) });
    assert.deepEqual(
      columns.map(({ name, values, unit }) => [name, ...values, unit]),
      expected,
    );
    assert.deepEqual([id.role, id.values, doubts], ["id", [name], []]);
    assert.equal(read ? Math.floor(read.values[0]) : undefined, time && Date.parse(time));
  });

  if (name.endsWith(".json"))
    test(`${name} by itself is refused with advice`, () => refuses(textOf(name), /one run of .* --runs/));
}

test("rows follow the times in the files, and take the commit as their identifier", async () => {
  const run = (day, id) => ({ ...pytest, datetime: `2024-03-${day}T10:00:00+00:00`, commit_info: { id } });
  const table = await runsOf({ "a.json": run(12, "ccc"), "b.json": run(10, "aaa"), "c.json": run(11, "unversioned") });
  assert.deepEqual(timesOf(table), ["2024-03-10T10:00", "2024-03-11T10:00", "2024-03-12T10:00"]);
  assert.deepEqual(valuesOf(table).commit, ["aaa", "c.json", "ccc"]);
});

test("with no times they follow the names, with numbers as numbers, and benchmarks come and go", async () => {
  const table = await runsOf({
    "run10.json": { b: 3.5 },
    "run9.json": { a: 2.5, b: 4.5 },
    "run1.json.gz": gzipSync('{"a": 1.5}'),
  });
  assert.deepEqual(valuesOf(table), {
    file: ["run1.json.gz", "run9.json", "run10.json"],
    a: [1.5, 2.5, NA],
    b: [NA, 4.5, 3.5],
  });
  assert.deepEqual([table.time, table.doubts], [null, []]);
});

test("an order that may be wrong raises a doubt", async () => {
  const doubtIn = async (contents) => (await runsOf(contents)).doubts.map(({ message }) => message).join();
  assert.match(
    await doubtIn({ "3f2a9c1.json": { a: 1 }, "b7e0d44.json": { a: 1 }, "09cc1de.json": { a: 1 } }),
    /named by hashes/,
  );
  assert.match(await doubtIn({ "1.json": { a: 1, date: "2024-01-01" }, "2.json": { a: 1 } }), /no time in "2.json"/);
});

test("a flat object's time and commit are no benchmarks, but a time that was measured is", async () => {
  const table = await runsOf({ a: { timestamp: 1709892000, sha: "abc", time: 12.5, size: { gzip: 300 } } });
  assert.deepEqual(
    [valuesOf(table), timesOf(table)],
    [{ commit: ["abc"], time: [12.5], "size.gzip": [300] }, ["2024-03-08T10:00"]],
  );
});

test("a new unit is converted, or else gets a column of its own and a doubt", async () => {
  const run = (value, unit) => [{ name: "get", value, unit }];
  const table = await runsOf({
    1: run(900, "ns/op"),
    2: run(950, "ns/op"),
    3: run(1.2, "us/op"),
    4: run(5, "ops/ms"),
    5: run(6, "ops/ms"),
    6: run(7000, "ops/s"),
    7: run(0.001, "ms/op"),
    8: run(1, "ns/op"),
  });
  const { file, ...columns } = valuesOf(table);
  assert.deepEqual(columns, {
    get: [900, 950, 1200, NA, NA, NA, 1000, 1],
    "get (ops/ms)": [NA, NA, NA, 5, 6, 7, NA, NA],
  });
  assert.deepEqual(each(table, "unit"), { file: undefined, get: "ns/op", "get (ops/ms)": "ops/ms" });
  assert.match(table.doubts[0].message, /"get" changed to a unit that does not convert/);
});

test("a file that cannot be read is named, and the rest still count", async () => {
  const bad = {
    "2.json": '{"a": 1',
    "3.txt": "FAIL example.com/store [build failed]",
    "4.json": "",
    "5.json": '{"error": "out of memory"}',
  };
  const table = await runsOf({ "1.json": { a: 1.5 }, ...bad, "6.json": new Blob(['{"a": 2.5}']) });
  assert.deepEqual(valuesOf(table).a, [1.5, 2.5]);
  assert.deepEqual(
    table.doubts.map(({ message }) => /"(.*?)"/.exec(message)[1]),
    Object.keys(bad),
  );
  await assert.rejects(runsOf(bad), { name: "ReadError", message: /No file could be read.*"2.json"/ });
  await assert.rejects(readRuns([]), { code: "empty" });
  await assert.rejects(readRuns(["a.json"]), TypeError);
});
