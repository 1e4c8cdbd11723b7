import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "shiftpoint/table";
import { doubtsOf, each, lines, NA, reads, refuses } from "./support.mjs";

const TIMES = ["2024-03-08T10:00", "2024-03-08T10:01", "2024-03-08T10:02"];
const STAMPS = TIMES.map((time) => `${time}:00Z`);
const MS = STAMPS.map(Date.parse);
const [A, B, C] = MS.map((ms) => ms / 1000);

const prometheus = (...result) => JSON.stringify({ status: "success", data: { resultType: "matrix", result } });

test("Prometheus: series are named by the labels that differ, and joined on all their times", async () => {
  const text = prometheus(
    {
      metric: { __name__: "hits", code: "500", host: "a" },
      values: [
        [B, "1.234"],
        [C, "NaN"],
      ],
    },
    {
      metric: { __name__: "hits", code: "200", host: "b" },
      values: [
        [A, "987"],
        [C, "2.5"],
      ],
    },
  );
  const table = await reads(text, { "500 / a": [NA, 1.234, NA], "200 / b": [987, NA, 2.5] }, TIMES);
  assert.deepEqual(table.doubts, []);
  await reads(text, { "500 / a": [NA, 1.234, NA], "200 / b": [987, NA, 2.5] }, TIMES, table.guesses);
});

test("one series of a reply can still be named as the sheet", async () => {
  const series = (job, value) => ({ metric: { job }, values: [0, 1, 2, 3, 4].map((at) => [A + at, value]) });
  const text = prometheus(series("a", "1.5"), series("b", "2.5"));
  await reads(text, { "column 2": Array(5).fill(2.5) }, undefined, { sheet: "data.result.1.values" });
});

test("each series is a signal, whatever its name or its shape", async () => {
  const names = [
    "2001",
    "2002",
    "2003",
    "get by id",
    "day",
    "index",
    ...Array.from({ length: 200 }, (_, at) => `h${at}`),
  ];
  const values = [
    [A, "1"],
    [B, "2"],
    [C, "3"],
  ];
  const table = await readTable(prometheus(...names.map((job) => ({ metric: { job }, values }))));
  assert.deepEqual(
    table.columns.map(({ name, role }) => [name, role]),
    names.map((name) => [name, "signal"]),
  );
});

test("Graphite: the value comes first, and the target is the name", async () => {
  const reply = [
    { target: "none", tags: { name: "x" }, datapoints: [] },
    {
      target: "web.bytes",
      tags: { name: "y" },
      datapoints: [
        [1.7e9, A],
        [null, B],
        [1.8e9, C],
      ],
    },
    {
      target: "web.load",
      tags: { name: "z" },
      datapoints: [
        [0.5, A],
        [1.5, B],
        [0.25, C],
      ],
    },
  ];
  const columns = { none: [NA, NA, NA], "web.bytes": [1.7e9, NA, 1.8e9], "web.load": [0.5, 1.5, 0.25] };
  assert.deepEqual((await reads(JSON.stringify(reply), columns, TIMES)).doubts, []);
});

test("InfluxDB: times are text, and tags name the series", async () => {
  const series = ["a", "b"].map((host, at) => {
    return { name: "cpu", tags: { host }, columns: ["time", "mean"], values: STAMPS.map((time) => [time, at + 0.5]) };
  });
  await reads(JSON.stringify({ results: [{ series }] }), { a: [0.5, 0.5, 0.5], b: [1.5, 1.5, 1.5] }, TIMES);
});

test("Home Assistant's history, where only the first state names its entity, and a switch among the sensors", async () => {
  const states = (entity_id, ...values) =>
    values.map((state, at) => ({ ...(at === 0 && { entity_id }), state, last_changed: STAMPS[at] }));
  const text = JSON.stringify([
    states("sensor.heat", "20.125", "unavailable", "21"),
    states("light.hall", "on", "off", "on"),
  ]);
  assert.deepEqual(doubtsOf(await readTable(text)), ["series"]);
  const readsEntity = (series, state) => reads(text, { entity_id: state.map(() => series), state }, TIMES, { series });
  await readsEntity("sensor.heat", [20.125, NA, 21]);
  await readsEntity("light.hall", [1, 0, 1]);
});

test("labels whose blocks of rows each start the time again are stacked series", async () => {
  const rows = (room, second) => TIMES.map((time, at) => `${room},${time}:${second},${at}.5`);
  const stacked = await readTable(lines("room,time,v", ...rows("hall", "00"), ...rows("attic", "17")));
  assert.deepEqual(stacked.choices.series, ["attic", "hall", null]);
  const phases = TIMES.flatMap((time, at) => ["00", "30"].map((second) => `phase ${at},${time}:${second},1.5`));
  assert.equal((await readTable(lines("phase,time,v", ...phases))).guesses.seriesKey, null);
});

const run = (at, ...benches) => ({
  commit: { id: `c${at}` },
  date: MS[at],
  benches: benches.map(([name, value, unit]) => ({ name, value, unit, range: "± 1" })),
});

test("a benchmark history follows each name through suites, gaps and changes of unit", async () => {
  const entries = {
    Linux: [run(0, ["a", 900, "us"], ["b", 1.5, "ops/sec"]), run(1, ["b", 2.5, "ops/sec\t 56 B/op"], ["a", 950, "us"])],
    Mac: [run(2, ["a", 7.5, "ms"])],
  };
  entries.Linux.push(run(2, ["a", 1.234, "ms"]));
  const columns = {
    "commit.id": ["c0", "c1", "c2"],
    "Linux / a": [900, 950, 1234],
    "Linux / b": [1.5, 2.5, NA],
    "Mac / a": [NA, NA, 7.5],
  };
  const table = await reads(`window.BENCHMARK_DATA = ${JSON.stringify({ entries }, null, 2)};\n`, columns, TIMES);
  assert.deepEqual(Object.values(each(table, "unit")), [undefined, "us", "ops/sec", "ms"]);
  assert.deepEqual([each(table, "role")["commit.id"], table.doubts], ["id", []]);
});

test("a script is parsed and never run", async () => {
  await refuses("window.DATA = [1, 2, (globalThis.wasRun = 3)]", { code: "malformed", message: /not valid JSON/ });
  assert.equal(globalThis.wasRun, undefined);
  await reads("export default [1.5, 2];", { value: [1.5, 2] });
});
