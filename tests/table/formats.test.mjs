import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNote, doubtsOf, lines, NA, reads, refuses, workbook } from "./support.mjs";

const DAYS = ["2024-01-01", "2024-01-02"];
const [MS_1, MS_2] = DAYS.map(Date.parse);
const COLUMNS = { v: [1.5, NA] };
const RECORDS = [
  { date: DAYS[0], v: 1.5 },
  { date: DAYS[1], v: null },
];

for (const [name, document] of Object.entries({
  records: RECORDS,
  "records with absent keys": [RECORDS[0], { date: DAYS[1] }],
  columns: { date: DAYS, v: [1.5, null] },
  rows: [
    ["date", "v"],
    [DAYS[0], 1.5],
    [DAYS[1], null],
  ],
  "nested columns": { date: DAYS, readings: [{ v: [1.5, null] }] },
  "records inside a reply": { status: "ok", result: { page: 1, items: RECORDS } },
  "records under their dates": { [DAYS[1]]: { v: null }, [DAYS[0]]: { v: "1.5" } },
  "pandas columns": { v: { [MS_1]: 1.5, [MS_2]: null } },
  "pandas split": { columns: ["v"], index: DAYS, data: [[1.5], [null]] },
  TCPD: { name: "a", time: { index: [0, 1], raw: DAYS }, series: [{ label: "v", type: "float", raw: [1.5, null] }] },
})) {
  test(`JSON as ${name}, on one line or indented`, async () => {
    await reads(JSON.stringify(document), COLUMNS, DAYS);
    await reads(JSON.stringify(document, null, 2), COLUMNS, DAYS);
  });
}

test("JSON numbers, whose points are never thousands", async () => {
  assert.deepEqual((await reads("[1.234, null, 987]", { value: [1.234, NA, 987] }, null)).doubts, []);
});

test("nested values become columns", async () => {
  await reads('[{"a":{"b":1.5,"c":[2,3]},"up":true},{"a":{"b":2.5,"c":[4,5]},"up":false}]', {
    "a.b": [1.5, 2.5],
    "a.c.0": [2, 4],
    "a.c.1": [3, 5],
    up: [1, 0],
  });
});

test("records whose keys are years have time running across", async () => {
  await reads('[{"land":"a","2001":1.5,"2002":2,"2003":3,"2004":1}]', { a: [1.5, 2, 3, 1] });
});

test("of several arrays the largest is read, and another can be named", async () => {
  const text = JSON.stringify({ small: [{ a: 1.5 }], large: RECORDS });
  const table = await reads(text, COLUMNS, DAYS);
  assert.deepEqual([table.choices.sheet, doubtsOf(table)], [["small", "large"], ["sheet"]]);
  await reads(text, { a: [1.5] }, null, { sheet: "small" });
});

test("Python's NaN, comments and a last comma are forgiven, and strings are left alone", async () => {
  await reads('// saved\n[{"v":NaN,"c":"NaN // x,]"},{"v":1.5,"c":"b"},]', { v: [NA, 1.5], c: ["NaN // x,]", "b"] });
});

test("broken JSON is an error, not a table of text", async () => {
  await refuses('[{"v":1},{"v":', { code: "malformed", message: /not valid JSON/ });
  await refuses('{"error":"no access"}', { code: "empty" });
});

test("JSON Lines, cut off in the last line", async () => {
  const table = await reads(lines(...RECORDS.map((row) => JSON.stringify(row)), "", '{"date":"20'), COLUMNS, DAYS);
  assert.equal(table.guesses.format, "jsonl");
  assertNote(table, /1 line of invalid JSON \(line 4/);
  await reads("[1.5,2]\n[3.5,4]\n", { "column 1": [1.5, 3.5], "column 2": [2, 4] });
});

test("the content decides the format, not the name", async () => {
  await reads("v\n1.5\n", { v: [1.5] }, null, { name: "data.json" });
  await reads("[s],[m]\n1.5,2\n", { "[s]": [1.5], "[m]": [2] });
});

test("logs of key=value pairs, and a microcontroller's output", async () => {
  const log = lines("2024-01-01 12:00:00,250 INFO took=12ms", '2024-01-01 12:00:01,000 WARN took=30ms path="/a b"');
  await reads(log, { message: ["INFO", "WARN"], took: [12, 30], path: [null, "/a b"] }, [
    "2024-01-01T12:00:00.250",
    "2024-01-01T12:00:01",
  ]);
  await reads("heat:23.5,wet:40\nheat:23.7,wet:41\n", { heat: [23.5, 23.7], wet: [40, 41] });
  await reads("v,query\n1.5,a=1\n2.5,a=2\n", { v: [1.5, 2.5], query: ["a=1", "a=2"] });
});

test("a workbook with a title, dates, flags and a failed formula", async () => {
  const bytes = workbook({
    Data: [
      ["Readings"],
      [],
      ["when", "v", "on"],
      [{ serial: 45292 + 25 / 1440 }, 1.234, true],
      [{ serial: 45293 }, { error: "#DIV/0!" }, false],
      [{ serial: 45294 }, 987, true],
      ["Total", 988.234],
    ],
  });
  const table = await reads(bytes, { v: [1.234, NA, 987], on: [1, 0, 1] }, ["2024-01-01T00:25", DAYS[1], "2024-01-03"]);
  assert.deepEqual([table.guesses.format, table.guesses.headerRow, table.doubts], ["xlsx", 3, []]);
});

test("every minute of a workbook's day is exact, with date and time in two columns", async () => {
  const v = Array.from({ length: 14_400 }, (_, minute) => minute + 0.5);
  const rows = v.map((value, at) => [{ serial: 45292 + Math.floor(at / 1440) }, { serial: (at % 1440) / 1440 }, value]);
  const table = await reads(workbook({ Data: [["date", "time", "v"], ...rows] }), { v });
  assert.deepEqual(
    table.time.values,
    Float64Array.from(v, (_, minute) => MS_1 + minute * 60_000),
  );
});

test("the sheet with the most data is read, and another can be named", async () => {
  const bytes = workbook({ About: [["Read me"], ["first"], ["please"]], A: [["a"], [1.5], [2]], B: [["b"], [3.5]] });
  const table = await reads(bytes, { a: [1.5, 2] });
  assert.deepEqual([table.guesses.sheet, table.choices.sheet], ["A", ["About", "A", "B"]]);
  await reads(bytes, { b: [3.5] }, null, { sheet: "B" });
  await refuses(bytes, { option: "sheet", choices: ["About", "A", "B"] }, { sheet: "C" });
  await refuses(bytes.subarray(0, 200), { code: "malformed" });
});

test("a bank statement, newest first", async () => {
  const text = lines(
    "Account,12345678",
    'Balance,"1,187.50"',
    "Date,Payee,Amount,Balance",
    '15/01/2024,"Shop, Ltd",(12.50),"£1,187.50"',
    '14/01/2024,Wages,"1,000.00","£1,200.00"',
    "Closing balance,,,£1187.50",
  );
  await reads(text, { Payee: ["Wages", "Shop, Ltd"], Amount: [1000, -12.5], Balance: [1200, 1187.5] }, [
    "2024-01-14",
    "2024-01-15",
  ]);
});

test("a German spreadsheet's export", async () => {
  const bytes = Buffer.from(
    "sep=;\r\nDatum;Größe;Gültig\r\n30.01.24;1.234,5 \x80;WAHR\r\n31.01.24;#NV;FALSCH\r\n",
    "latin1",
  );
  await reads(bytes, { Größe: [1234.5, NA], Gültig: [1, 0] }, ["2024-01-30", "2024-01-31"]);
});
