import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { ReadError, readTable } from "shiftpoint/table";
import { valuesOf, workbook } from "./support.mjs";

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1000) };

const ACCEPTS = {
  real: Number.isFinite,
  count: (value) => Number.isSafeInteger(value) && value >= 0,
  binary: (value) => value === 0 || value === 1,
};

/** Whatever comes in, out comes a `ReadError` or a table that keeps every promise. */
async function readsSoundly(input, options) {
  const table = await readTable(input, options).catch((error) => {
    if (!(error instanceof ReadError)) throw error;
  });
  if (!table) return;
  const length = (table.time ?? table.columns[0]).values.length;
  assert.ok(length > 0);
  assert.ok(table.time?.values.every((time, at, times) => Number.isFinite(time) && !(time < times[at - 1])) ?? true);
  assert.equal(new Set(table.columns.map(({ name }) => name)).size, table.columns.length);
  for (const { name, type, values, allowedTypes } of table.columns) {
    assert.ok(name !== "" && allowedTypes.includes(type));
    assert.equal(values.length, length);
    if (type === "category") assert.ok(values.every((label) => label === null || typeof label === "string"));
    else assert.ok(values instanceof Float64Array && values.every((x) => Number.isNaN(x) || ACCEPTS[type](x)));
  }
  for (const { message } of table.doubts) assert.ok(table.notes.includes(message));
}

const CELLS = [
  ...[
    "",
    " ",
    "0",
    "1",
    "7",
    "-2.5",
    "1,5",
    "1.234",
    "1,234",
    "(3)",
    "5%",
    "2K",
    "1e999",
    "NA",
    "true",
    "2020",
    "2021",
  ],
  ...["2024-01-31", "01/02/2024", "13/02/24", "12:30", "Jan", "Q1", "45322", "1700000000", "a=1", "---", "#", "# x"],
  ...[
    "<1",
    "5 kb/s",
    "2 Mb/s",
    "3m",
    "1:02:03",
    "1h 5m",
    "7 ep",
    "on",
    "2020 (p)",
    "Nth day",
    "# Start date: 20240101",
  ],
  ...["date", "year", "month", "time", "hour", "id", "sensor", "Total", "a", "b", '"', '"a,b"', "__proto__"],
];
const cell = fc.constantFrom(...CELLS);
const soup = fc
  .tuple(fc.array(fc.array(cell, { maxLength: 5 }), { maxLength: 9 }), fc.constantFrom(",", ";", "\t", " "))
  .map(([rows, delimiter]) => rows.map((row) => row.join(delimiter)).join("\n"));
const name = fc.constantFrom("a", "date", "year", "time", "column 1", "column 2");
const overrides = fc.record(
  {
    format: fc.constantFrom("delimited", "json", "jsonl", "log"),
    delimiter: fc.constantFrom("", " ", ",", ";", "::"),
    headerRow: fc.option(fc.integer({ min: 1, max: 4 })),
    transposed: fc.boolean(),
    decimal: fc.constantFrom(".", ","),
    dateOrder: fc.constantFrom("dmy", "mdy", "ymd"),
    timeUnit: fc.constantFrom("year", "yyyymmdd", "serial", "s", "ns"),
    time: fc.oneof(name, fc.array(name, { minLength: 1, maxLength: 4 }), fc.constant(null)),
    seriesKey: name,
    series: cell,
    types: fc.dictionary(name, fc.constantFrom("real", "count", "binary", "category"), { maxKeys: 1 }),
  },
  { requiredKeys: [] },
);
const fewOverrides = overrides.chain((all) =>
  fc.subarray(Object.entries(all), { maxLength: Math.min(2, Object.keys(all).length) }),
);

test("no bytes crash the reader", () =>
  fc.assert(fc.asyncProperty(fc.uint8Array({ maxLength: 200 }), readsSoundly), RUNS));

test("no JSON crashes the reader", () => fc.assert(fc.asyncProperty(fc.json({ maxDepth: 4 }), readsSoundly), RUNS));

test("no soup of awkward cells crashes the reader, whatever the options", () =>
  fc.assert(
    fc.asyncProperty(soup, fewOverrides, async (text, options) => {
      await readsSoundly(text);
      await readsSoundly(text, Object.fromEntries(options));
    }),
    RUNS,
  ));

test("no damaged workbook crashes the reader", () => {
  const intact = workbook({
    A: [
      ["date", "v"],
      [{ serial: 45292 }, 1.5],
    ],
  });
  const damage = (at, byte) => readsSoundly(intact.map((old, index) => (index === at ? byte : old)));
  return fc.assert(fc.asyncProperty(fc.nat(intact.length), fc.nat(255), damage), { ...RUNS, numRuns: 200 });
});

const grouped = (cents, thousands, decimal) =>
  (cents / 100)
    .toFixed(2)
    .replace(".", decimal)
    .replace(/\B(?=(\d{3})+\D)/g, thousands);

const NUMBER_STYLES = [
  (cents) => grouped(cents, "", "."),
  (cents) => grouped(cents, "", ","),
  (cents) => grouped(cents, ",", "."),
  (cents) => `${grouped(cents, ".", ",")} €`,
  (cents) => grouped(cents, "\u00a0", ","),
  (cents) => (cents < 0 ? `($${grouped(-cents, ",", ".")})` : `$${grouped(cents, ",", ".")}`),
];
const DATE_STYLES = ["$1-$2-$3", "$3/$2/$1", "$2/$3/$1", "$3.$2.$1", "$1$2$3"];

const truth = fc.array(
  fc.record({
    gap: fc.integer({ min: 1, max: 40 }),
    cents: fc.option(fc.integer({ min: -1e9, max: 1e9 })),
    visits: fc.nat(500),
    label: fc.constantFrom("up", "down, slowly", 'the "top"', "two\nlines", "é;ü", null),
  }),
  { minLength: 1, maxLength: 30 },
);
const dialect = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  number: fc.constantFrom(...NUMBER_STYLES),
  date: fc.constantFrom(...DATE_STYLES),
  missing: fc.constantFrom("", "NA", "#N/A"),
  encoding: fc.constantFrom("utf8", "utf16le"),
  columns: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
  quotesAll: fc.boolean(),
  isNewestFirst: fc.boolean(),
  above: fc.constantFrom([], ["Sales in 2024", ""], ["# exported 2024-05-01"]),
  below: fc.constantFrom([], [""], ["", "Source: our own"]),
});

function write(rows, times, { delimiter, number, date, missing, columns, quotesAll, ...style }) {
  const quote = (text) =>
    quotesAll || /["\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  const line = (cells) => columns.map((column) => quote(cells[column])).join(delimiter);
  const body = rows.map(({ cents, visits, label }, at) => {
    const day = new Date(times[at]).toISOString().replace(/(\d+)-(\d+)-(\d+).*/, date);
    return line([day, cents === null ? missing : number(cents), String(visits), label ?? missing]);
  });
  if (style.isNewestFirst) body.reverse();
  const text = [...style.above, line(["date", "amount", "visits", "label"]), ...body, ...style.below].join(
    style.lineEnd,
  );
  return Buffer.from(`\ufeff${text}`, style.encoding);
}

test("a table reads back the same from every dialect", () =>
  fc.assert(
    fc.asyncProperty(truth, dialect, async (rows, style) => {
      // Starting on the 25th shows the order of day and month.
      let day = 25 - rows[0].gap;
      const times = rows.map(({ gap }) => {
        day += gap;
        return Date.UTC(2024, 0, day);
      });
      const table = await readTable(write(rows, times, style));
      assert.deepEqual(Array.from(table.time.values), times);
      const { label, ...numbers } = valuesOf(table);
      assert.deepEqual(numbers, {
        amount: rows.map(({ cents }) => (cents === null ? Number.NaN : cents / 100)),
        visits: rows.map(({ visits }) => visits),
      });
      assert.deepEqual(
        label.map((value) => value || null),
        rows.map((row) => row.label),
      );
    }),
    RUNS,
  ));

const measurement = fc.oneof(
  fc.integer({ min: -5, max: 30 }),
  fc.integer({ min: 1990, max: 2030 }),
  fc.integer({ min: -1e6, max: 1e6 }).map((thousandths) => thousandths / 1000),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
);
const matrix = fc
  .integer({ min: 1, max: 5 })
  .chain((width) => fc.array(fc.array(measurement, { minLength: width, maxLength: width }), { minLength: 2 }));

test("bare numbers are read right, or doubted, or refused as ambiguous", () =>
  fc.assert(
    fc.asyncProperty(matrix, fc.constantFrom(",", ";", "\t", " "), fc.boolean(), async (rows, delimiter, hasHeader) => {
      const header = hasHeader ? [["a", "b", "c", "d", "e"].slice(0, rows[0].length)] : [];
      const text = [...header, ...rows].map((row) => row.join(delimiter)).join("\n");
      const table = await readTable(text).catch((error) => assert.equal(error.code, "ambiguous"));
      if (!table || table.doubts.length > 0) return;
      const columns = rows[0].map((_, column) => rows.map((row) => row[column]));
      assert.deepEqual(Object.values(valuesOf(table)), columns);
    }),
    RUNS,
  ));
