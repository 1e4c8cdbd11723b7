// System tools' logs, and tables that hold several series or none.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { analyse } from "shiftpoint/report";
import { readTable } from "shiftpoint/table";
import { doubtsOf, each, lines, NA, reads, refuses, timesOf, valuesOf } from "./support.mjs";

const textOf = (name) => readFileSync(new URL(`tools/${name}`, import.meta.url), "utf8");
const rowsOf = (count, make) => Array.from({ length: count }, (_, row) => make(row));
const stamp = (milliseconds) => new Date(Date.UTC(2024, 2, 8) + milliseconds).toISOString();
const keyOf = async (text) => (await readTable(text)).guesses.seriesKey;

test("sar and pidstat give a series for each processor, interface or process, with the banner's date", async () => {
  for (const [name, key, column, place] of [
    ["sar-cpus.txt", "CPU", "%nice", 3],
    ["sar-two.txt", "IFACE", "rxpck/s", 2],
    ["pidstat.txt", "PID", "%usr", 3],
    ["pidstat-h.txt", "PID", "%usr", 3],
  ]) {
    const table = await readTable(textOf(name));
    const rows = textOf(name)
      .split("\n")
      .map((line) => line.split(/\s+/));
    const isOwn = (words) =>
      /^\d/.test(words[0]) && /^\d/.test(words[place]) && (key !== "IFACE" || /^[a-z]/.test(words[1]));
    assert.deepEqual(
      valuesOf(table)[column],
      rows.filter(isOwn).map((words) => Number(words[place])),
      name,
    );
    assert.deepEqual([table.guesses.seriesKey, timesOf(table)[0].slice(0, 10)], [key, "2026-12-24"]);
  }
  assert.ok("kbmemfree" in valuesOf(await readTable(textOf("sar-two.txt"), { sheet: "kbmemfree kbavail" })));
});

test("sar goes on past midnight and a restart, on a 12-hour clock and with decimal commas", async () => {
  const log = lines(
    "Linux 6.1.0 (box) \t03/28/2024 \t_x86_64_\t(4 CPU)",
    "",
    "11:40:00 PM CPU %user",
    "11:50:00 PM all 5,50",
    "",
    "11:55:00 PM LINUX RESTART (4 CPU)",
    "",
    "11:56:00 PM CPU %user",
    "12:00:00 AM all 6,25",
    "Average: all 5,88",
  );
  await reads(log, { CPU: ["all", "all"], "%user": [5.5, 6.25] }, ["2024-03-28T23:50", "2024-03-29"]);
});

test("vmstat may repeat its heading, and have times", async () => {
  const table = await readTable(textOf("vmstat-t.txt").repeat(2));
  assert.deepEqual([table.time.values.length, each(table, "role").id, table.doubts], [6, "signal", []]);
});

test("nvidia-smi's devices are apart with or without times, and its marks are missing values", async () => {
  const row = (at) => `${at % 2}, ${at % 2 === 0 ? 90 + (at % 3) : 10 + (at % 5)} %, [N/A]`;
  const table = await readTable(lines("index, utilization.gpu [%], fan.speed [%]", ...rowsOf(20, row)));
  assert.deepEqual([table.guesses.seriesKey, valuesOf(table)["fan.speed [%]"][0]], ["index", NA]);
  const dmon = lines(
    "# gpu   pwr gtemp",
    "# Idx     W     C",
    ...rowsOf(20, (at) => `    ${at % 2}   ${at % 2 === 0 ? 200 + (at % 7) : 40 + (at % 3)}    ${50 + (at % 5)}`),
  );
  assert.deepEqual([await keyOf(dmon), Object.keys(valuesOf(await readTable(dmon)))], ["gpu", ["gpu", "pwr", "gtemp"]]);
});

test("series that take turns are taken apart, however their stamps differ", async () => {
  const value = (row) => 100 * (row % 3) + ((row * 7) % 5) + 0.5;
  const table = (name, timeOf, label = (row) => ["oak", "elm", "ash"][row % 3]) =>
    lines(`time,${name},v`, ...rowsOf(60, (row) => `${stamp(timeOf(row))},${label(row)},${value(row)}`));
  const [bunched, even] = [(row) => 60_000 * Math.floor(row / 3) + 7 * (row % 3), (row) => 20_000 * row];
  assert.equal(await keyOf(table("tree", bunched)), "tree");
  assert.equal(await keyOf(table("tree", even)), "tree");
  assert.equal(await keyOf(table("slot", bunched, (row) => (row % 3 === 2 && row > 30 ? 9 : row % 3))), "slot");
  const doubted = await readTable(table("slot", even, (row) => row % 3));
  assert.deepEqual(
    [doubted.guesses.seriesKey, doubtsOf(doubted), doubted.choices.seriesKey.includes("slot")],
    [null, ["seriesKey"], true],
  );
});

test("the days of the week and the hours take turns in one series", async () => {
  const days = rowsOf(
    70,
    (row) =>
      `${stamp(row * 86_400_000)},${"Fri Sat Sun Mon Tue Wed Thu".split(" ")[row % 7]},${row % 7},${(row % 7 < 3 ? 50 : 100) + (row % 4)}`,
  );
  const table = await readTable(lines("date,label,weekday,v", ...days));
  assert.deepEqual([table.guesses.seriesKey, table.doubts], [null, []]);
});

test("a list of different benchmarks or hosts is never one series", async () => {
  const names = "parse lex emit link load save sort scan hash copy move find".split(" ");
  for (const [heading, labels] of [
    ["name", names],
    ["benchmark", names],
    ["host", rowsOf(12, (row) => `h${row}`)],
  ]) {
    const table = await readTable(
      lines(`${heading},ms`, ...labels.map((label, row) => `${label},${(row < 6 ? 10 : 90) + row / 10}`)),
    );
    assert.deepEqual([table.guesses.seriesKey, analyse(table).findings], [heading, []]);
  }
  const runs = await readTable(lines("name,ms", ...rowsOf(12, (row) => `run-${row},${row % 3}.5`)));
  assert.deepEqual([runs.guesses.seriesKey, doubtsOf(runs)], [null, ["seriesKey"]]);
  await refuses(lines("BenchmarkGet-8 \t 100\t 50.8 ns/op", "BenchmarkPut-8 \t 100\t 400 ns/op"), /one run of go test/);
});

test("an error reply shows its own message, and an empty one is empty", async () => {
  for (const reply of [
    { errors: ["no access"] },
    { error: { message: "no access" } },
    { results: [{ statement_id: 0, error: "no access" }] },
    { status: "error", message: "no access" },
  ]) {
    await refuses(JSON.stringify(reply), /error reply: "no access"/);
  }
  for (const reply of [
    [{ target: "a", datapoints: [] }],
    { results: [{ statement_id: 0 }] },
    { status: "ok", series: [], group_by: ["host"] },
  ]) {
    await refuses(JSON.stringify(reply), { code: "empty" });
  }
  await reads(JSON.stringify({ errors: [3, 0, 4] }), { errors: [3, 0, 4] });
});

test("a reply's one series has its name, and still answers to the released one", async () => {
  const values = rowsOf(40, (row) => [1709892000 + 60 * row, row < 20 ? "5" : "9"]);
  const reply = JSON.stringify({ data: { result: [{ metric: { __name__: "load", job: "a" }, values }] } });
  const table = await readTable(reply, { time: "column 1", types: { "column 2": "count" } });
  assert.deepEqual([table.time.name, each(table, "type")], ["time", { load: "count" }]);
  assert.match(analyse(table, { columns: ["column 2"] }).findings[0].text, /^load rose 80%/);
  assert.deepEqual(Object.keys(valuesOf(await readTable(reply, { sheet: "data.result.0.values" }))), ["column 2"]);
});

test("epoch times are the time under any name, but a count of bytes is not", async () => {
  const epochs = [1709892007, 1709892061, 1709892118, 1709892190];
  for (const [name, scale] of [
    ["seen", 1],
    ["x9", 1000],
  ]) {
    const rows = epochs.map((epoch, row) => `${row % 2}.5,${epoch * scale}`).reverse();
    const table = await reads(lines(`v,${name}`, ...rows), { v: [0.5, 1.5, 0.5, 1.5] });
    assert.equal(table.time.values[0], 1709892007000);
  }
  const twice = await readTable(
    lines(
      "date,seen,v",
      ...epochs.map((epoch, row) => `${new Date(1000 * epoch).toISOString()},${epoch},${row % 2}.5`),
    ),
  );
  assert.deepEqual(each(twice, "role"), { seen: "date", v: "signal" });
  assert.equal(
    (await readTable(lines("v,heap_bytes", ...epochs.map((epoch, row) => `${row % 2}.5,${epoch}`)))).time,
    null,
  );
});

test("rows that come newest first are turned round, with those that share a date, or by the number of their build", async () => {
  const v = rowsOf(12, (row) => ((row * 5) % 7) + 0.5);
  await reads(lines("date,v", ...v.map((value, row) => `2024-03-${10 + (row >> 1)},${value}`).reverse()), { v });
  assert.deepEqual(
    valuesOf(await readTable(lines("build,v", ...v.map((value, row) => `${200 + 3 * row},${value}`).reverse()))).v,
    v,
  );
});
