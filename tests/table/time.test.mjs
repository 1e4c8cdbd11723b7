import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "shiftpoint/table";
import { assertNote, doubtsOf, each, lines, reads, refuses, timesOf } from "./support.mjs";

process.env.TZ = "America/New_York";

const dated = (cells, name = "date") => lines(`${name}\tv`, ...cells.map((cell, at) => `${cell}\t${at + 0.5}`));

async function readsTimes(cells, times, options) {
  return reads(dated(cells), { v: cells.map((_, at) => at + 0.5) }, times, options);
}

const FORMS = {
  "2024-01-31": [
    ...["2024-01-31", "2024/1/31", "31/01/2024", "1/31/2024", "31.01.2024", "31-01-24", "20240131", "45322"],
    ...["31 Jan 2024", "31-JAN-24", "31JAN2024", "January 31st, 2024", "Wed, 31 Jan 2024", "31. Januar 2024"],
    ...["31 janv. 2024", "31 de enero de 2024", "2024年1月31日", "2024-W05-3"],
  ],
  "2024-03-01": ["2024-03", "2024M03", "03/2024", "Mar 2024", "Mar-24", "März 2024", "2024 Mar", "202403", "2024.03"],
  "2024-07-01": ["2024Q3", "2024-Q3", "Q3 2024", "3Q24", "2024-H2"],
  "2024-01-01": ["2024"],
  "2024-07-02": ["2024.5"],
  "1950-06-13": ["13/06/50"],
  "2024-01-31T18:30": [
    ...["2024-01-31T18:30:00Z", "2024-01-31 18:30", "2024-01-31T20:30:00+02:00", "2024-01-31 13:30:00 -0500"],
    ...["1/31/2024 6:30 PM", "1/31/2024, 6:30:00\u202fpm", "2024-01-31 19:30 CET", "31/Jan/2024:18:30:00 +0000"],
    ...["Wed Jan 31 18:30:00 UTC 2024", "Wed Jan 31 2024 19:30:00 GMT+0100 (Central European Time)"],
    ...[
      "31.01.2024 18.30",
      "20240131T183000Z",
      "20240131183000",
      "45322.7708333",
      "1706725800",
      "1706725800000",
      "1706725800000000000",
    ],
  ],
  "2024-01-31T00:05": ["1/31/2024 12:05 AM"],
  "2024-01-31T18:30:01.250": ["2024-01-31T18:30:01.25", "2024-01-31 18:30:01,250", "1706725801.25", "1706725801250000"],
};

for (const [time, forms] of Object.entries(FORMS)) {
  test(`the ways to write ${time}`, async () => {
    for (const form of forms) assert.deepEqual(timesOf(await readTable(dated([form]))), [time], form);
  });
}

test("periods of two years stand for the first", async () => {
  await readsTimes(["2010/11", "2011/12"], ["2010-01-01", "2011-01-01"]);
});

test("one late day settles the order of all", async () => {
  const hours = Array.from({ length: 3000 }, () => "02/01/2024");
  const table = await readTable(dated([...hours, "02/13/2024", "03/01/2024"]));
  assert.deepEqual([table.guesses.dateOrder, table.doubts, timesOf(table)[0]], ["mdy", [], "2024-02-01"]);
});

test("circumstances give a flagged guess of the order", async () => {
  for (const [cells, times] of [
    [
      ["01/11/2023", "01/12/2023", "01/01/2024"],
      ["2023-11-01", "2023-12-01", "2024-01-01"],
    ],
    [
      ["01/12/2024", "02/01/2024", "02/05/2024"],
      ["2024-01-12", "2024-02-01", "2024-02-05"],
    ],
    [
      ["01.02.2024", "01.03.2024"],
      ["2024-02-01", "2024-03-01"],
    ],
    [
      ["24/01/30", "24/01/31", "24/02/01"],
      ["2024-01-30", "2024-01-31", "2024-02-01"],
    ],
  ]) {
    assert.deepEqual(doubtsOf(await readsTimes(cells, times)), ["dateOrder"]);
  }
});

test("with nothing to settle the order, the file is refused until the option does", async () => {
  const cells = ["01/02/2024", "01/03/2024", "01/04/2024"];
  const message = /"01\/02\/2024" in row 2, could be day first or month first/;
  await refuses(dated(cells), { code: "ambiguous", option: "dateOrder", choices: ["dmy", "mdy"], message });
  await readsTimes(cells, ["2024-02-01", "2024-03-01", "2024-04-01"], { dateOrder: "dmy" });
  await readsTimes(cells, ["2024-01-02", "2024-01-03", "2024-01-04"], { dateOrder: "mdy" });
});

test("dates in both orders, or against the given one, are refused", async () => {
  await refuses(dated(["13/01/2024", "01/14/2024", "01/02/2024"]), { code: "ambiguous", option: "dateOrder" });
  await refuses(dated(["13/01/2024", "14/01/2024"]), { code: "bad-option", option: "dateOrder" }, { dateOrder: "mdy" });
});

test("rows come oldest first, and ties keep the file's order", async () => {
  const cells = ["2024-01-03", "2024-01-02", "2024-01-02", "2024-01-01"];
  assertNote(await reads(dated(cells), { v: [3.5, 1.5, 2.5, 0.5] }, [...cells].reverse()), /newest first/);
  await reads(dated(cells), { date: cells, v: [0.5, 1.5, 2.5, 3.5] }, null, { time: null });
});

test("zones order the rows across a change of the clocks", async () => {
  const cells = ["2024-10-27T02:45:00+02:00", "2024-10-27T02:15:00+01:00"];
  await readsTimes(cells, ["2024-10-27T00:45", "2024-10-27T01:15"]);
  assertNote(await readsTimes(["2024-01-01 10:00 IST"], ["2024-01-01T10:00"]), /ambiguous zone IST as UTC/);
});

test("a row with an impossible date is passed over, not rolled into the next month", async () => {
  const table = await reads(dated(["2023-02-28", "2023-02-29", "2023-03-01"]), { v: [0.5, 2.5] });
  assertNote(table, /1 row with no readable time \(row 3 "2023-02-29"\)/);
});

test("times of day run on past midnight", async () => {
  await readsTimes(
    ["23:59:58", "23:59:59", "00:00:01"],
    ["1970-01-01T23:59:58", "1970-01-01T23:59:59", "1970-01-02T00:00:01"],
  );
});

test("a clock that starts again is on the next day, and a stopwatch may pass 24 hours", async () => {
  const hours = [9, 10, 11, 12, 13, 14, 15, 16, 17].map((hour) => `${String(hour).padStart(2, "0")}:00`);
  const times = ["01", "02"].flatMap((day) => hours.map((hour) => `1970-01-${day}T${hour}`));
  await readsTimes([...hours, ...hours], times);
  await readsTimes(["23:00:00", "25:30:00"], ["1970-01-01T23:00", "1970-01-02T01:30"]);
  await readsTimes(["0:59.5", "1:00.5"], ["1970-01-01T00:00:59.500", "1970-01-01T00:01:00.500"]);
});

test("the time may be spread over several columns", async () => {
  for (const [header, rows, times] of [
    ["Datum;Uhrzeit", ["13.01.2024;23:59", "14.01.2024;00:01"], ["2024-01-13T23:59", "2024-01-14T00:01"]],
    ["date;time", ["2024-01-05;10.30.00", "2024-01-05;10.31.00"], ["2024-01-05T10:30", "2024-01-05T10:31"]],
    ["Year;Month", ["2023;Nov", ";Dec"], ["2023-11-01", "2023-12-01"]],
    ["Year;Month", ["2023;Dec", "2024;Jan"], ["2023-12-01", "2024-01-01"]],
    ["Month;Year", ["1;2024", "2;2024"], ["2024-01-01", "2024-02-01"]],
    ["year;quarter", ["2023;4", "2024;1"], ["2023-10-01", "2024-01-01"]],
    ["YR;MO;DY;HR;MN", ["2024;1;5;23;30", "2024;1;6;0;0"], ["2024-01-05T23:30", "2024-01-06"]],
    ["date;hour", ["20240105;1", "20240105;2"], ["2024-01-05T01:00", "2024-01-05T02:00"]],
  ]) {
    await reads(lines(`${header};v`, `${rows[0]};0.5`, `${rows[1]};1.5`), { v: [0.5, 1.5] }, times);
  }
  await reads("a,b,v\n2024,3,0.5\n", { v: [0.5] }, ["2024-03-01"], { time: ["a", "b"] });
});

test("of several date columns, the time is the one that orders the rows", async () => {
  const text = lines(
    "exported,born,seen,v",
    "2024-09-09,1990-05-01,2024-01-01,1.5",
    "2024-09-09,1980-05-01,2024-01-02,2.5",
    "2024-09-09,1985-05-01,2024-01-03,0.5",
  );
  const table = await readTable(text);
  assert.deepEqual(each(table, "role"), { exported: "date", born: "date", v: "signal" });
  assert.deepEqual(table.choices.time, ["exported", "born", "seen", null]);
  assert.deepEqual(each(await readTable(text, { time: "born" }), "values").v, Float64Array.of(2.5, 0.5, 1.5));
});

test("numbers are a time only by their name or their gait", async () => {
  for (const [name, cells] of [
    ["price", [45322, 45100, 45900]],
    ["order_id", [1700000001, 1700000002, 1700000003]],
    ["population", [1300000000, 1310000007, 1325000001]],
    ["weight", [1990, 1850, 2010]],
    ["time", [0, 0.5, 1]],
    ["time_ms", [100, 90_000_000, 2_000_000_000]],
    ["pace", ["5:32", "5:10", "5:41"]],
    ["name", ["Sensor 1", "Sensor 2", "Sensor 3"]],
  ]) {
    assert.equal((await readTable(dated(cells, name))).time, null, name);
  }
  const years = await readTable(lines("Code,A.1", "Country,Peru", "2000,1.5", "2001,3.5", "2002,2.5"));
  assert.deepEqual([timesOf(years), doubtsOf(years)], [["2000-01-01", "2001-01-01", "2002-01-01"], ["time"]]);
});

test("the caller can make any numbers the time", async () => {
  const table = await readTable("t,v\n0,1\n1.5,2\n", { time: "t", timeUnit: "s" });
  assert.deepEqual(table.time, { name: "t", values: Float64Array.of(0, 1500) });
  await refuses("t,v\na,1\nb,2\n", { code: "bad-option", option: "time" }, { time: "t" });
});

const STACKED = lines("shop,month,v", "b,2024-02,4", "b,2024-01,3", "a,2024-01,1", "a,2024-02,2");

test("stacked series come whole, with their key and a choice", async () => {
  const table = await reads(STACKED, { shop: ["b", "a", "b", "a"], v: [3, 1, 4, 2] });
  assert.deepEqual(each(table, "role"), { shop: "key", v: "signal" });
  assert.deepEqual([table.guesses.seriesKey, table.choices.series], ["shop", ["a", "b", null]]);
  assertNote(table, /stacks 2 series/);
});

test("an option picks one series", async () => {
  const table = await reads(STACKED, { shop: ["b", "b"], v: [3, 4] }, ["2024-01-01", "2024-02-01"], { series: "b" });
  assert.deepEqual([table.doubts, table.choices.series], [[], ["a", "b", null]]);
  await refuses(STACKED, { option: "series", choices: ["a", "b"] }, { series: "c" });
});

test("a key may be two columns, a number, or known only by its name", async () => {
  const keyOf = async (...rows) => (await readTable(lines(...rows))).guesses.seriesKey;
  const pairs = [2020, 2021].flatMap((year) => ["a,x", "a,y", "b,x", "b,y"].map((key, at) => `${year},${key},${at}.5`));
  assert.deepEqual(await keyOf("year,land,kind,v", ...pairs), ["land", "kind"]);
  assert.equal(await keyOf("year,store,v", "2020,1,0.5", "2020,2,1.5", "2021,1,2.5", "2021,2,3.5"), "store");
  assert.equal(await keyOf("time,sensor,v", "10:00,a,1", "10:01,b,2", "10:02,a,3", "10:03,b,4"), "sensor");
  assert.equal(await keyOf("time,state,v", "10:00,a,1", "10:01,b,2", "10:02,a,3", "10:03,b,4"), null);
});
