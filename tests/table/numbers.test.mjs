import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "shiftpoint/table";
import { assertNote, doubtsOf, each, lines, NA, reads, readsCells, refuses } from "./support.mjs";

for (const [name, cells, values] of [
  ["exponents and bare points", ["1.5e3", "-.5", "+2.", "1.0D+02"], [1500, -0.5, 2, 100]],
  ["decimal commas", ["1,5", "-0,25", "3", "1,5E+02"], [1.5, -0.25, 3, 150]],
  ["thousands commas", ["1,234.5", "1,234", "12,34,567"], [1234.5, 1234, 1234567]],
  ["thousands points", ["1.234,5", "1.234", "1.234.567"], [1234.5, 1234, 1234567]],
  ["thousands spaces", ["1 234,5", "1\u00a0234", "1\u202f234\u202f567"], [1234.5, 1234, 1234567]],
  ["Swiss apostrophes", ["1'234.5", "CHF 2’000"], [1234.5, 2000]],
  ["currency", ["$1,200.50", "-$3", "$-4", "($5.25)", "$ (6)"], [1200.5, -3, -4, -5.25, -6]],
  ["currency after the number", ["1.200,50 €", "-3 €"], [1200.5, -3]],
  ["accountants' signs", ["(12.5)", "3-", "−4", "5.00 DR", "6.00 CR"], [-12.5, -3, -4, -5, 6]],
  ["percent signs", ["12.5%", "-3 %"], [12.5, -3]],
  ["units", ["20.5 °C", "21°C"], [20.5, 21]],
  ["thousands and millions as letters", ["950.5K", "1.1M", "12"], [950_500, 1_100_000, 12]],
  ["durations in mixed units", ["12ms", "1.2s", "15ms"], [12, 1200, 15]],
  ["footnote marks", ["1.5*", "2 p", "3 e", "4"], [1.5, 2, 3, 4]],
  ["full-width digits", ["１２．５", "3"], [12.5, 3]],
  ["a slip of the decimal mark", ["1.5", "2,5", "3.5"], [1.5, 2.5, 3.5]],
]) {
  test(`numbers with ${name}`, async () => {
    assert.deepEqual((await readsCells(cells, values)).doubts, []);
  });
}

test("the usual marks are missing values", async () => {
  const marks = [
    "",
    "NA",
    "n/a",
    "NaN",
    "null",
    "None",
    "-",
    "—",
    ".",
    "..",
    ":",
    "?",
    "#N/A",
    "#DIV/0!",
    "\\N",
    "<NA>",
  ];
  const table = await readsCells([1.5, ...marks, 2], [1.5, ...marks.map(() => NA), 2]);
  assertNote(table, /"v" has 16 missing values/);
  await reads("v,c\n1.5,none\n2.5,NA\n3.5,\n", { v: [1.5, 2.5, 3.5], c: ["none", null, null] });
});

test("cells that are no finite number are missing, and each is accounted for", async () => {
  const table = await readsCells(
    [1.5, "about 2", "Infinity", "1e999", "0x10", 3, 4, 5, 6],
    [1.5, NA, NA, NA, NA, 3, 4, 5, 6],
  );
  assertNote(table, /took as missing 4 cells .*row 3 "about 2", row 4 "Infinity"/);
  assert.deepEqual(doubtsOf(table), ["types"]);
});

test("numbers in another unit are not mixed in", async () => {
  assertNote(await readsCells(["1 kg", "5 lb", "2 kg"], [1, NA, 2]), /row 3 "5 lb"/);
  assertNote(await readsCells(["$1", "€5", "$2"], [1, NA, 2]), /row 3 "€5"/);
});

test("-999 is pointed out, and missing if the caller says so", async () => {
  assert.deepEqual(doubtsOf(await readsCells([1.5, -999], [1.5, -999])), ["missing"]);
  await readsCells([1.5, -999, "-999.0"], [1.5, NA, NA], { missing: ["-999"] });
});

test("a decimal comma beside a semicolon is not a separator", async () => {
  await reads("2024-01-01;2,5\n2024-01-02;3,5\n", { "column 2": [2.5, 3.5] }, ["2024-01-01", "2024-01-02"]);
});

test("other columns settle 1.234", async () => {
  assert.deepEqual((await reads("a;b\n1.234;0,5\n987;2,25\n", { a: [1234, 987], b: [0.5, 2.25] })).doubts, []);
  assert.deepEqual((await reads("a;b\n1.234;0.5\n987;2.25\n", { a: [1.234, 987], b: [0.5, 2.25] })).doubts, []);
});

test("1,234 throughout is a flagged guess, which the option settles", async () => {
  assert.deepEqual(doubtsOf(await readsCells(["1,234", "2,500"], [1234, 2500])), ["decimal"]);
  assert.deepEqual((await readsCells(["1,234", "2,500"], [1.234, 2.5], { decimal: "," })).doubts, []);
  assertNote(await reads("a,b\n1.234,x\n2.500,x\n", { a: [1.234, 2.5], b: ["x", "x"] }), /could be 1.234 or 1234/);
});

test("1.234 beside 987 between semicolons is refused, since the series' shape hangs on it", async () => {
  const text = "a;b\n1.234;x\n987;x\n";
  await refuses(text, { code: "ambiguous", option: "decimal", choices: [".", ","], message: /"1.234" in "a", row 2/ });
  await reads(text, { a: [1234, 987], b: ["x", "x"] }, null, { decimal: "," });
});

test("lines such as 12,5 are one number or two by the evidence, and refused with none", async () => {
  await reads("v\n12,5\n11,2\n", { v: [12.5, 11.2] });
  await reads("a,b\n12,5\n11,2\n", { a: [12, 11], b: [5, 2] });
  await reads("12,5\n11\n13,05\n", { "column 1": [12.5, 11, 13.05] });
  await reads("1,5\n2,9\n3,4\n", { "column 1": [1, 2, 3], "column 2": [5, 9, 4] });
  await refuses("12,5\n11,2\n14,8\n", { code: "ambiguous", option: "delimiter", choices: ["", ","] });
  await reads("12,5\n11,2\n14,8\n", { "column 1": [12.5, 11.2, 14.8] }, null, { delimiter: "" });
});

const TYPED = lines(
  "real,minus,count,large,bit,flag,label",
  "1.5,-1,0,9000,1,TRUE,a",
  "2,3,7,9100,0,false,b",
  ",,,,,,a",
);

test("each column gets a type that a detector accepts", async () => {
  const table = await readTable(TYPED);
  assert.deepEqual(each(table, "type"), {
    real: "real",
    minus: "real",
    count: "count",
    large: "real",
    bit: "binary",
    flag: "binary",
    label: "category",
  });
  assert.deepEqual(each(table, "values").flag, Float64Array.of(1, 0, NA));
  assert.deepEqual(each(table, "allowedTypes").large, ["real", "count", "category"]);
  assert.deepEqual(each(table, "allowedTypes").label, ["category"]);
});

test("a type can be given, if the values allow it", async () => {
  const table = await readTable(TYPED, { types: { large: "count", count: "category" } });
  assert.equal(each(table, "type").large, "count");
  assert.deepEqual(each(table, "values").count, ["0", "7", null]);
  await refuses(TYPED, { option: "types", message: /row 2 has "1.5"/ }, { types: { real: "count" } });
  await refuses(TYPED, { option: "types", message: /row 3 has "7"/ }, { types: { count: "binary" } });
  await refuses(TYPED, { option: "types", message: /no numbers/ }, { types: { label: "real" } });
});

test("labels that begin with digits, or include yes and no, stay labels", async () => {
  await reads("seat,reply\n12A,yes\n3B,no\n7C,maybe\n", { seat: ["12A", "3B", "7C"], reply: ["yes", "no", "maybe"] });
});

test("only signals have the role of one", async () => {
  const row = (n) => [
    n,
    `2024-01-${10 + (n % 20)}`,
    7000 + 3 * n,
    n / 10,
    "kg",
    `note ${n}`,
    "",
    n % 3,
    n % 2 ? "a" : "b",
  ];
  const rows = Array.from({ length: 1200 }, (_, n) => row(n).join());
  const table = await readTable(lines(",born,userId,seconds,unit,remark,spare,v,state", ...rows), { time: null });
  assert.deepEqual(each(table, "role"), {
    "column 1": "index",
    born: "date",
    userId: "id",
    seconds: "index",
    unit: "constant",
    remark: "text",
    spare: "empty",
    v: "signal",
    state: "signal",
  });
  assert.deepEqual(each(table, "allowedTypes").remark, []);
});

test("a lone column is a signal even if it counts", async () => {
  assert.deepEqual(each(await readTable("n\n1\n2\n3\n4\n5\n"), "role"), { n: "signal" });
});
