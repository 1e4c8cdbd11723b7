import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNote, doubtsOf, lines, NA, reads, refuses } from "./support.mjs";

const DAYS = ["2024-01-01", "2024-01-02", "2024-01-03"];
const HEADER = "date,price,sold";
const ROWS = ["2024-01-01,1.5,7", "2024-01-02,2.5,3", "2024-01-03,0.5,9"];
const COLUMNS = { price: [1.5, 2.5, 0.5], sold: [7, 3, 9] };
const [FIRST, ...REST] = ROWS;

for (const delimiter of [",", ";", "\t", "|", " ", "   ", ", "]) {
  test(`cells separated by ${JSON.stringify(delimiter)}`, async () => {
    const table = await reads(lines(HEADER, ...ROWS).replaceAll(",", delimiter), COLUMNS, DAYS);
    assert.deepEqual(table.doubts, []);
  });
}

for (const [name, rows, note] of [
  ["titles", ["Sales, by day", "Printed 2024-02-01", "", HEADER, ...ROWS], /2 rows above the data \(row 1/],
  ["titles padded by a spreadsheet", ["Sales,,", ",,", HEADER, ...ROWS, ",,"], /1 row above/],
  ["details with numbers", ["Account,123", "From,2024-01-01", HEADER, ...ROWS], /2 rows above/],
  ["details in a block of their own", ["id,rate", "7,100", "", HEADER, ...ROWS], /2 blocks/],
  ["a sep line", ["sep=,", HEADER, ...ROWS], /Row 2 is the header/],
  ["groups above the names", [",Shop,Shop", HEADER, ...ROWS], /Row 2 is the header/],
  ["units below the names", [HEADER, "yyyy-mm-dd,EUR,pcs", ...ROWS], /Row 1 is the header/],
  ["comments", ["# a, b", HEADER, FIRST, "# 2024-01-01,9,9", ...REST], /2 rows of comment/],
  ["a header in a comment", ["# Saved today", `# ${HEADER}`, ...ROWS], /Row 2 is the header/],
  ["blank rows", [HEADER, "", FIRST, "  ", ...REST, ""], /3 rows with nothing in them/],
  ["a repeated header", [HEADER, FIRST, "", HEADER, ...REST], /1 row repeating the header \(row 4/],
  ["a total and a footnote", [HEADER, ...ROWS, "Total,4.5,19", "", "Source: us"], /2 rows below/],
  ["a long comment", [...Array(900).fill("# terms of use, part 2"), HEADER, ...ROWS], /900 rows of comment/],
  ["many statistics", [HEADER, ...ROWS, "Mean,1,2", "Max,1,2", "Min,1,2", "SD,1,2"], /4 rows below/],
  ["a subtotal", [HEADER, FIRST, "Subtotal,1.5,7", ...REST], /1 row of totals/],
  ["an unlabelled total", [HEADER, ...ROWS, ",4.5,19"], /1 row with no readable time \(row 5/],
  ["a message amid the rows", [HEADER, FIRST, "sensor restarted", ...REST], /text amid the data/],
  ["a second table", [HEADER, ...ROWS, "", "shop,staff", "a,2"], /2 blocks/],
  ["separators at the ends of rows", [HEADER, ...ROWS.map((row) => `${row},`)], /1 empty column/],
  ["a row with a number too many", [HEADER, FIRST, "2024-01-01,1,234.5,7", ...REST], /do not line up.*row 3/],
  ["a remark after a row", [HEADER, `${FIRST},check`, ...REST], /extra text at the end.*row 2/],
  ["a Markdown table", [HEADER, "---,--:,---", ...ROWS].map((row) => `| ${row.replaceAll(",", " | ")} |`), /bars/],
]) {
  test(`a table with ${name} reads as a clean one, with a note`, async () => {
    assertNote(await reads(lines(...rows), COLUMNS, DAYS), note);
  });
}

test("a name that begins like a total is data", async () => {
  await reads("city,v\nParis,3\nSum Valley,5\nTotal:,8\n", { city: ["Paris", "Sum Valley"], v: [3, 5] });
});

test("with no header, columns are named by position", async () => {
  const table = await reads(lines(...ROWS), { "column 2": COLUMNS.price, "column 3": COLUMNS.sold }, DAYS);
  assert.equal(table.guesses.headerRow, null);
});

test("the header row can be given, or denied", async () => {
  await reads("10,20\n1.5,2.5\n", { 10: [1.5], 20: [2.5] }, null, { headerRow: 1 });
  await reads("up\ndown\n", { "column 1": ["up", "down"] }, null, { headerRow: null });
  await reads(lines(HEADER, ...ROWS, "", "shop,staff", "a,2"), { shop: ["a"], staff: [2] }, null, { headerRow: 6 });
});

test("names may be repeated, empty, numbers, or those of an object's properties", async () => {
  const table = await reads("a,a,,a (2)\n1.5,2,3,4\n", { a: [1.5], "a (3)": [2], "column 3": [3], "a (2)": [4] });
  assertNote(table, /repeated names: "a \(3\)"\./);
  await reads("time,400,410\n0.5,1.5,2\n0.7,2.5,3\n", { time: [0.5, 0.7], 400: [1.5, 2.5], 410: [2, 3] });
  await reads("__proto__,constructor\n1.5,2\n", { ["__proto__"]: [1.5], constructor: [2] });
  await reads("x\n1.5\n", { x: [1.5] });
  await reads("#,v\n1,5\n2,9\n", { "#": [1, 2], v: [5, 9] });
});

test("R's header is one cell short, and pandas numbers its columns", async () => {
  const columns = { "column 1": [1, 2], x: [1.5, 2.5], y: ["a b", "c"] };
  await reads(lines('"x" "y"', '"1" 1.5 "a b"', '"2" 2.5 "c"'), columns);
  await reads(lines('"x","y"', '"1",1.5,"a b"', '"2",2.5,"c"'), columns);
  await reads(lines("mpg\tcyl", "Fiat\t32.4\t4", "Volvo\t21.4\t6"), {
    "column 1": ["Fiat", "Volvo"],
    mpg: [32.4, 21.4],
    cyl: [4, 6],
  });
  await reads(",0,1\n0,1.5,4\n1,2.5,3\n", { "column 1": [0, 1], 0: [1.5, 2.5], 1: [4, 3] });
});

test("unquoted decimal commas between commas are not taken for R's row names", async () => {
  await refuses("date,value\n2024-01-01,2,5\n2024-01-02,3,25\n", { code: "ambiguous", option: "headerRow" });
});

test("quotes hold separators, line breaks and quotes", async () => {
  const text = lines("v,text", '1.5,"a,b"', '2.5,"two\nlines"', '3.5, "say ""hi"", twice"', '4.5,5" pipe');
  await reads(text, { v: [1.5, 2.5, 3.5, 4.5], text: ["a,b", "two\nlines", 'say "hi", twice', '5" pipe'] });
});

test("quoted line breaks survive anywhere in a long file", async () => {
  const v = Array.from({ length: 20_000 }, (_, row) => row + 0.5);
  await reads(`v,text\n${v.map((value) => `${value},"a\nb\nc"`).join("\n")}`, { v, text: v.map(() => "a\nb\nc") });
});

test("a quote that never closes is an error, not a swallowed file", async () => {
  await refuses('v,text\n1,a\n2,"b\n3,c\n', { code: "malformed", message: /row 3 is never closed/ });
});

test("a short row lacks its last cells; between spaces nobody can tell which", async () => {
  assertNote(await reads("a,b\n1.5,2\n3.5\n4.5,5\n", { a: [1.5, 3.5, 4.5], b: [2, NA, 5] }), /too few cells.*row 3/);
  const table = await reads("a b c\n1.5 2 3\n2.5   9\n3.5 4 1\n", { a: [1.5, 3.5], b: [2, 4], c: [3, 1] });
  assert.deepEqual(doubtsOf(table), ["delimiter"]);
});

test("a blank line in one column is a gap, as is a row of bare separators", async () => {
  await reads("v\n\n1.5\n\n\n2.5\nNA\n\n", { v: [NA, 1.5, NA, NA, 2.5, NA] });
  await reads('v\n1.5\n""\n2.5\n', { v: [1.5, NA, 2.5] });
  await reads("a,b\n1.5,2\n,\n3.5,4\n", { a: [1.5, NA, 3.5], b: [2, NA, 4] });
  await reads("1.5\n\n2.5\n\n3.5\n\n0.5\n", { "column 1": [1.5, 2.5, 3.5, 0.5] });
  await reads("v\nabout 2\n1.5\n2.5\n", { v: [NA, 1.5, 2.5] });
});

test("space-separated headers may have units, or one name for date and time", async () => {
  await reads("Time (s)  Heat (C)\n0.0  20.1\n0.1  20.3\n", { "Time (s)": [0, 0.1], "Heat (C)": [20.1, 20.3] });
  await reads("when v\n2024-01-01 1:30 PM 3.5\n2024-01-01 2:30 PM 4.5\n", { v: [3.5, 4.5] }, [
    "2024-01-01T13:30",
    "2024-01-01T14:30",
  ]);
});

test("one line of numbers is one series", async () => {
  for (const text of ["1.5 2 7 4", "1.5,2,7,4\n", "1.5, 2, 7, 4"]) await reads(text, { "column 1": [1.5, 2, 7, 4] });
});

test("time may run across the columns", async () => {
  const years = ["2001-01-01", "2002-01-01", "2003-01-01"];
  for (const header of ["2001,2002,2003", "X2001,X2002,X2003", "2001 [YR2001],2002 [YR2002],2003 [YR2003]"]) {
    const text = lines("Updated,2024-05-01", "", `Country,Code,${header}`, "Peru,PE,1.5,2,..", "Chad,TD,3,4,5");
    const table = await reads(text, { Peru: [1.5, 2, NA], Chad: [3, 4, 5] }, years);
    assert.equal(table.guesses.transposed, true);
    assertNote(table, /Passed over the columns "Code"/);
  }
  const months = lines("shop,Feb 2024,Jan 2024,Total", "a,1,2,3", "b,4,5,9", "Total,5,7,12");
  await reads(months, { a: [2, 1], b: [5, 4] }, ["2024-01-01", "2024-02-01"]);
});

test("transposing can be forced or forbidden", async () => {
  await reads("a,1.5,2,3\nb,4,5,6\n", { a: [1.5, 2, 3], b: [4, 5, 6] }, null, { transposed: true });
  const options = { transposed: false, headerRow: 1 };
  await reads("k,2001,2002\na,1.5,2\n", { k: ["a"], 2001: [1.5], 2002: [2] }, null, options);
});

test("readings that look like years are not a header", async () => {
  await reads("a,b,c,d\n1500,1501,1502,1503\n7,8,9,6\n", { a: [1500, 7], b: [1501, 8], c: [1502, 9], d: [1503, 6] });
});

test("a row a year and a column a month is one monthly series", async () => {
  const value = Array.from({ length: 24 }, (_, month) => month * 1.5);
  const rows = [`1990,${value.slice(0, 12)},9`, `1991,${value.slice(12)},9`];
  const times = value.map((_, month) => new Date(Date.UTC(1990, month)).toISOString().slice(0, 10));
  await reads(lines("Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Mean", ...rows), { value }, times);
});

test("years may carry remarks, across the columns or down the rows", async () => {
  const years = ["2001-01-01", "2002-01-01", "2003-01-01", "2004-01-01"];
  for (const remark of ["*", "p", " (revised)", " [note 3]", " 1)", " provisional"]) {
    await reads(lines(`area,2001,2002,2003,2004${remark}`, "a,1.5,2,3,1"), { a: [1.5, 2, 3, 1] }, years);
    await reads(lines("year,a", "2001,1.5", "2002,2", "2003,3", `2004${remark},1`), { a: [1.5, 2, 3, 1] }, years);
  }
  const columns = { k: ["a"], "2001 revenue": [1.5], "2001 expenses": [2], "2002 revenue": [3], "2002 expenses": [1] };
  await reads(lines(Object.keys(columns).join(), "a,1.5,2,3,1"), columns, null);
});

test("R's row names may stand before a column of years", async () => {
  const text = lines('"year" "v"', '"1" 2001 1.5', '"2" 2002 2.5');
  await reads(text, { "column 1": [1, 2], v: [1.5, 2.5] }, ["2001-01-01", "2002-01-01"]);
});

test("a later table's quotes do not turn the first one's commas into decimal marks", async () => {
  const text = lines("step,users", "0,120", "1,118", "2,132", "3,240", "", '"page, title",views', "a,90", "b,85");
  await reads(text, { step: [0, 1, 2, 3], users: [120, 118, 132, 240] });
});

test("of a report's tables, the one that runs over time is read, though another is longer", async () => {
  const pages = Array.from({ length: 50 }, (_, at) => `page ${at},${at}`);
  for (const gap of [[""], ["", "# By day"], ["# By day"]]) {
    const text = lines(
      "page,views",
      ...pages,
      ...gap,
      "date,users",
      ...[4, 5, 6, 7].map((day) => `2024-01-0${day},${day}.5`),
    );
    assert.deepEqual(doubtsOf(await reads(text, { users: [4.5, 5.5, 6.5, 7.5] })), ["headerRow"]);
  }
});
