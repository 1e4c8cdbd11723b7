// Small files as dashboards, spreadsheets and statistical offices export them. exports/expected.json has the right readings.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { readTable } from "shiftpoint/table";
import { doubtsOf, each, NA, refuses } from "./support.mjs";

// A reading must not depend on where it is made.
process.env.TZ = "Asia/Kolkata";

const FOLDER = new URL("exports/", import.meta.url);
const bytesOf = (name) => readFileSync(new URL(name, FOLDER));
const EXPECTED = JSON.parse(bytesOf("expected.json"));

/** What expected.json leaves open. `scale` converts its values to `unit`. A file with no `doubts` must raise none. */
const DETAILS = {
  "benchmark-data.js": { unit: "ms" },
  "benchmark-history.json": { unit: "ms" },
  "comment-header-two-lines.txt": { doubts: ["time"] },
  "cp949-ext.csv": { doubts: ["encoding"] },
  "durations.csv": { unit: "s" },
  "ga4-blocks.csv": { doubts: ["headerRow"] },
  "ha-two-sensors.csv": { options: { series: "sensor.temperature" } },
  "benchmark-same-name.json": { unit: "ns/op" },
  "go-bench.txt": { unit: "ns/op", key: "benchmark" },
  "nvidia-two-gpus.csv": { unit: "%", key: "index" },
  "pidstat.txt": { key: "PID" },
  "prometheus-mostly-inf.json": { doubts: ["types"] },
  "sar.txt": { doubts: ["dateOrder"] },
  "xlsx-merged-dates.xlsx": { key: "host" },
  "row-names.csv": { doubts: ["headerRow"] },
  "units-bytes.csv": { unit: "MiB" },
  "units-half-and-half.csv": { unit: "kb/s" },
  "units-rate.csv": { unit: "kb/s" },
  "units-reqs.csv": { unit: "req/s" },
  "xlsx-duration.xlsx": { unit: "s", scale: 3600 },
  "xlsx-percent.xlsx": { unit: "%" },
  "years-down-title.txt": { doubts: ["transposed"] },
  "zone-cst.csv": { doubts: ["time"] },
};

for (const name of readdirSync(FOLDER).filter((name) => name !== "expected.json")) {
  test(name, async () => {
    const { error, time, firstTime, lastTime, rows, signalColumns, firstValues = {} } = EXPECTED[name];
    if (error) return refuses(bytesOf(name), { code: error });
    const { options, unit, scale = 1, key, doubts = key ? ["series"] : [] } = DETAILS[name] ?? {};
    const table = await readTable(bytesOf(name), options);
    const signals = table.columns.filter(({ role }) => role === "signal");
    assert.deepEqual(
      signals.map((column) => [column.name, column.unit]),
      signalColumns.map((name) => [name, unit]),
    );
    assert.deepEqual([table.time?.name ?? null, table.columns[0].values.length], [time, rows]);
    if (key) assert.equal(table.guesses.seriesKey, key);
    if (firstTime)
      assert.deepEqual([table.time.values[0], table.time.values.at(-1)], [firstTime, lastTime].map(Date.parse));
    for (const [column, values] of Object.entries(firstValues)) {
      const read = Array.from(each(table, "values")[column]).slice(0, values.length);
      assert.deepEqual(
        read,
        values.map((value) => (value ?? NA) * scale),
      );
    }
    assert.deepEqual(doubtsOf(table), doubts);
  });
}

test("Home Assistant's sensors are stacked series, though they share no time", async () => {
  const table = await readTable(bytesOf("ha-two-sensors.csv"));
  assert.deepEqual([table.guesses.seriesKey, doubtsOf(table), table.time.values.length], ["entity_id", ["series"], 12]);
  assert.deepEqual(table.choices.series, ["sensor.power", "sensor.temperature", null]);
});
