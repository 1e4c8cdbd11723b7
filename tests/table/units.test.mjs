import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "shiftpoint/table";
import { assertNote, doubtsOf, each, lines, NA, reads, readsCells } from "./support.mjs";

for (const [cells, values, unit] of [
  [["20.5 ms", "21ms"], [20.5, 21], "ms"],
  [["12%", "3.5 %"], [12, 3.5], "%"],
  [["900 B", "512 B", "1.5 KiB", "2 MiB"], [900, 512, 1536, 2 * 2 ** 20], "B"],
  [["2 GB", "3 GB", "500 MB", "1 GiB", "0"], [2, 3, 0.5, 1.073741824, 0], "GB"],
  [["900 bytes", "800 bytes", "1.5 kB"], [900, 800, 1500], "bytes"],
  [["900kb", "800kb", "1.5mb"], [900, 800, 1500], "kb"],
  [["900 Kbps", "1.2 Mbps", "1.5 Mbps"], [0.9, 1.2, 1.5], "Mbps"],
  [["900Mi", "800Mi", "1.5Gi"], [900 * 2 ** 20, 800 * 2 ** 20, 1.5 * 2 ** 30], undefined],
  [["900B", "1.5K", "2G"], [900, 1500, 2e9], undefined],
  [["950 W", "980 W", "1.1 kW", "500 mW"], [950, 980, 1100, 0.5], "W"],
  [["470 pF", "330 pF", "1.5 nF", "2 µF"], [470, 330, 1500, 2e6], "pF"],
  [["1 kg", "500 g", "2 kg"], [1, 0.5, 2], "kg"],
  [["900 m", "800 m", "1.2 km"], [900, 800, 1200], "m"],
  [["900 m²", "800 m²", "1.2 km²"], [900, 800, 1.2e6], "m2"],
  [["45 s", "50 s", "1.5 min", "2 hours", "1 day", "250 ms"], [45, 50, 90, 7200, 86_400, 0.25], "s"],
  [["45 seconds", "50 seconds", "2 minutes"], [45, 50, 120], "seconds"],
  [["59.5s", "1m2.5s", "1h 5m", "2m", "PT5M32S"], [59.5, 62.5, 3900, 120, 332], "s"],
  [["1.5K packets/s", "2K packets/s", "900 packets/s"], [1500, 2000, 900], "packets/s"],
  [["900 ops/s", "800 ops/s", "1.5 kops/s"], [900, 800, 1500], "ops/s"],
  [["£900k", "£1.2m", "£1.5m"], [900_000, 1.2e6, 1.5e6], "£"],
  [["900 €", "1,5 Mio. €"], [900, 1.5e6], "€"],
  [["$1.5K", "950"], [1500, 950], "$"],
  [["250m", "500m", "1", "2"], [0.25, 0.5, 1, 2], undefined],
  [["5 m", "6 m", "7"], [5, 6, 7], "m"],
  [["7.5 ep", "8 d", "9 s", "8.5", ": c"], [7.5, 8, 9, 8.5, NA], undefined],
  [["<1", "<1", "< 0.5", "3", ">100"], [0.5, 0.5, 0.25, 3, 100], undefined],
  [["<1 ms", "3 ms", "1.5 s"], [0.5, 3, 1500], "ms"],
  [["5:32", "4:50", "5:40"], [332, 290, 340], undefined],
  [["59:32", "1:02:10", "58:00", "1:00:00", "57:00"], [3572, 3730, 3480, 3600, 3420], "s"],
  [["58.5", "1:02.5", "59"], [58.5, 62.5, 59], "s"],
  [["0 days 00:05:32", "1 day, 0:00:01"], [332, 86_401], "s"],
]) {
  test(`${cells.join(" | ")} is one series`, async () => {
    const table = await readsCells(cells, values);
    assert.deepEqual([table.columns[0].unit, table.columns[0].role, table.doubts], [unit, "signal", []]);
    assert.deepEqual((await readsCells(cells, values, table.guesses)).columns, table.columns);
  });
}

test("units that only look related are not converted", async () => {
  for (const [usual, other] of [
    ["mph", "kph"],
    ["kB", "kb"],
    ["ppm", "ppb"],
    ["in", "min"],
  ]) {
    assert.deepEqual(doubtsOf(await readsCells([`5 ${usual}`, `6 ${usual}`, `7 ${other}`], [5, 6, NA])), ["types"]);
  }
});

test("one number lost to another unit raises a doubt, however long the column", async () => {
  const table = await readsCells([...Array(99).fill("5 kg"), "7 lb"], [...Array(99).fill(5), NA]);
  assert.deepEqual(doubtsOf(table), ["types"]);
});

test("every column that loses many numbers is named, even when types are given", async () => {
  const text = lines("a,b,c,d", "1.5,2,$1,1", "oops,3,€2,2", "2.5,oops,$3,3", "3.5,4,€4,1");
  for (const options of [{}, { types: { d: "real" } }]) {
    const { doubts } = await readTable(text, options);
    assert.equal(doubts.length, 1);
    assert.match(doubts[0].message, /In "a", took as missing 1 cell.*lost in "b", "c" too/);
  }
});

test("numbers outnumbered by a fault's mark raise a doubt, which a type settles", async () => {
  const cells = ["1.5", "2.5", "4", ...Array(5).fill("ERR")];
  assert.deepEqual(doubtsOf(await readsCells(cells, cells)), ["types"]);
  assert.deepEqual((await readsCells(cells, cells, { types: { v: "category" } })).doubts, []);
  await readsCells(cells, cells.map(Number), { types: { v: "real" } });
});

test("unknown is no number, but it is an answer beside yes and no", async () => {
  assert.deepEqual((await readsCells(["1.5", "unknown", "No data"], [1.5, NA, NA])).doubts, []);
  await readsCells(["yes", "no", "unknown"], ["yes", "no", "unknown"]);
});

test("bounds are noted, and are names where they head columns or stand alone", async () => {
  assertNote(await readsCells(["<1", "2"], [0.5, 2]), /read 1 cell \(row 2 "<1"\) as half/);
  await reads("town,<18,>65\na,1.5,2\nb,3,4\n", { town: ["a", "b"], "<18": [1.5, 3], ">65": [2, 4] });
  await reads("town,v\na,<1\nb,3\nc,4\n", { town: ["a", "b", "c"], v: [0.5, 3, 4] });
  await reads("age,v\n<18,1.5\n>65,2\n", { age: ["<18", ">65"], v: [1.5, 2] });
});

test("a duration beside a date is not its time of day", async () => {
  const text = lines("date,build time", "2024-01-01,0:05:32", "2024-01-02,0:04:10");
  await reads(text, { "build time": [332, 250] }, ["2024-01-01", "2024-01-02"]);
});

test("times of day are not durations", async () => {
  const rows = ["01T06:00Z,07:00,08:10", "01T18:00Z,19:00,07:55", "02T06:00Z,07:00,08:30", "02T18:00Z,19:00,08:05"];
  const table = await readTable(lines("stamp,shown,shift start", ...rows.map((row) => `2024-01-${row}`)));
  assert.deepEqual(each(table, "role"), { shown: "date", "shift start": "date" });
  const untimed = await readTable("date,time,v\n2024-01-01,18:00,1\n2024-01-02,06:00,3\n", { time: null });
  assert.equal(each(untimed, "role").time, "date");
});
