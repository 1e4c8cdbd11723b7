import assert from "node:assert/strict";
import { test } from "node:test";
import { MAX_FILE_BYTES, readTable } from "shiftpoint/table";
import { assertNote, doubtsOf, lines, reads, refuses } from "./support.mjs";

const TEXT = lines("price,city", "1.5,Zürich", "2.5,Köln");
const COLUMNS = { price: [1.5, 2.5], city: ["Zürich", "Köln"] };

test("a string, bytes, a view into a larger buffer, an ArrayBuffer and a Blob read alike", async () => {
  const bytes = new TextEncoder().encode(TEXT);
  const view = Buffer.from(`9\n${TEXT}9\n`).subarray(2, -2);
  for (const input of [TEXT, bytes, view, bytes.buffer, new Blob([bytes])]) await reads(input, COLUMNS, null);
});

test("UTF-8 and UTF-16 are found with or without a byte-order mark", async () => {
  for (const text of [TEXT, `\ufeff${TEXT}`]) {
    const little = () => Buffer.from(text, "utf16le");
    const files = { "utf-8": Buffer.from(text), "utf-16le": little(), "utf-16be": little().swap16() };
    for (const [encoding, bytes] of Object.entries(files)) {
      const table = await reads(bytes, COLUMNS);
      assert.equal(table.guesses.encoding, encoding);
      assert.deepEqual(table.doubts, []);
    }
  }
});

const withLabel = (hex) => Buffer.concat([Buffer.from("v,name\n1.5,"), Buffer.from(hex, "hex"), Buffer.from("\n")]);

for (const [encoding, hex, label] of [
  ["windows-1252", "5afc7269636820802093", "Zürich € “"],
  ["windows-1251", "cceef1eae2e0", "Москва"],
  ["shift_jis", "938c8b9e835e838f815b", "東京タワー"],
  ["euc-kr", "bcadbfef", "서울"],
  ["gbk", "d6d0cec4cafdbedd", "中文数据"],
]) {
  test(`${encoding} is guessed, and flagged as a guess`, async () => {
    const table = await reads(withLabel(hex), { v: [1.5], name: [label] });
    assert.equal(table.guesses.encoding, encoding);
    assert.deepEqual(doubtsOf(table), ["encoding"]);
  });
}

test("the syllables that Korean Windows adds to EUC-KR", async () => {
  // The first and last of each range of second bytes, and a syllable of EUC-KR's own, as the Encoding Standard has them.
  await reads(withLabel("8141815a8161817a818181fea141b0a1c652"), { v: [1.5], name: ["갂갴갵걕걖괓좥가힣"] }, null, {
    encoding: "euc-kr",
  });
});

test("a string that looks like a path or a URL is refused, with the cure", async () => {
  for (const path of [
    "metrics.csv",
    "my data/2024.XLSX",
    "./out",
    "/var/log/app",
    "C:\\data\\x",
    "https://example.com/a?b=1",
  ]) {
    await refuses(path, { code: "unsupported", message: /looks like a path or a URL. Pass the file's content/ });
  }
  await reads("file,size\na.csv,2.5", { file: ["a.csv"], size: [2.5] });
  await reads("1.5", { "column 1": [1.5] });
});

test("the encoding can be given", async () => {
  const table = await reads(withLabel("a3f3649f"), { v: [1.5], name: ["Łódź"] }, null, { encoding: "windows-1250" });
  assert.deepEqual(table.doubts, []);
  await refuses(withLabel("41"), { code: "bad-option", option: "encoding" }, { encoding: "klingon" });
});

test("one stray byte does not spoil the rest of a UTF-8 file", async () => {
  const table = await reads(withLabel("c3bcc3b620e9"), { v: [1.5], name: ["üö \ufffd"] });
  assert.deepEqual(doubtsOf(table), ["encoding"]);
});

test("any line ends, mixed or missing at the end", async () => {
  for (const end of ["\r\n", "\r", "\r\r\n"]) await reads(`v${end}1.5${end}2.5\n3.5`, { v: [1.5, 2.5, 3.5] });
});

test("a code fence, colour codes and padding are not data", async () => {
  const table = await reads("```csv\nv,c\n\x1b[31m1.5\x1b[0m,a\0\n```\n", { v: [1.5], c: ["a"] });
  assertNote(table, /control characters.*\n.*code fence/);
});

test("a file past the limit is refused before it is read", async () => {
  const blob = { size: MAX_FILE_BYTES + 1, arrayBuffer: () => assert.fail("the file was read") };
  await refuses(blob, { code: "too-large", message: /201 MiB, and the limit is 200 MiB/ });
  await refuses(new ArrayBuffer(MAX_FILE_BYTES + 1), { code: "too-large" });
});

test("files that hold no table are refused with the cause", async () => {
  await refuses(" \n\n", { code: "empty" });
  await refuses("date,value\n", { code: "empty", message: /no rows/ });
  await refuses("<!DOCTYPE html>\n<p>Log in", { code: "unsupported", message: /HTML/ });
  await refuses(Buffer.from("d0cf11e0a1b11ae1", "hex"), { code: "unsupported", message: /Excel/ });
  await refuses(
    new Uint8Array(999).map((_, at) => at * 7),
    { code: "unsupported", message: /binary/ },
  );
});

test("a wrong input or option is a TypeError that names it", async () => {
  for (const [input, options, message] of [
    [null, {}, /input must be a Blob.*found null/],
    [new Float64Array(2), {}, /Float64Array/],
    [TEXT, null, /options must be an object/],
    [TEXT, { seperator: ";" }, /Unknown option "seperator"/],
    [TEXT, { dateOrder: "DMY" }, /dateOrder must be one of "dmy", "mdy", "ymd", found "DMY"/],
    [TEXT, { headerRow: 0 }, /headerRow must be a whole number from 1/],
    [TEXT, { types: { price: "float" } }, /types must be.*"float"/],
  ]) {
    await assert.rejects(readTable(input, options), { name: "TypeError", message });
  }
});

test("an option that names what the file lacks lists what it has", async () => {
  const choices = ["price", "city"];
  await refuses(TEXT, { code: "bad-option", option: "time", choices }, { time: "date" });
  await refuses(TEXT, { code: "bad-option", option: "types", choices }, { types: { cost: "real" } });
  await refuses(TEXT, { code: "bad-option", option: "series" }, { series: "Bern" });
  await refuses(TEXT, { code: "bad-option", option: "headerRow" }, { headerRow: 9 });
  assertNote(await readTable(TEXT, { sheet: "Data" }), /option sheet does not apply/);
});

test("progress rises to 1 in many steps", async () => {
  const steps = [];
  await readTable("1.5,2.5\n".repeat(100_000), { onProgress: (done) => steps.push(done) });
  assert.ok(steps.length > 10);
  assert.deepEqual(
    steps,
    [...steps].sort((a, b) => a - b),
  );
  assert.equal(steps.at(-1), 1);
});

test("a result is plain data, and its guesses are options that give it again", async () => {
  const text = lines(
    "Report",
    "Tag;Ort;Wert",
    "13.01.2024;a;1,5",
    "13.01.2024;b;2",
    "14.01.2024;a;3",
    "14.01.2024;b;4",
  );
  const table = await readTable(Buffer.from(text));
  assert.deepEqual(structuredClone(table), table);
  assert.deepEqual(table.guesses, {
    format: "delimited",
    encoding: "utf-8",
    delimiter: ";",
    headerRow: 2,
    transposed: false,
    decimal: ",",
    missing: [],
    time: "Tag",
    dateOrder: "dmy",
    seriesKey: "Ort",
    series: null,
    types: { Ort: "category", Wert: "real" },
  });
  assert.deepEqual((await readTable(Buffer.from(text), table.guesses)).columns, table.columns);
  assert.deepEqual(table.preview.slice(0, 3), [
    { row: 1, use: "skipped", cells: ["Report"] },
    { row: 2, use: "header", cells: ["Tag", "Ort", "Wert"] },
    { row: 3, use: "data", cells: ["13.01.2024", "a", "1,5"] },
  ]);
});

test("notes stay few and short however much is wrong", async () => {
  const row = (cell) => Array.from({ length: 150 }, (_, column) => cell(column)).join();
  const rows = Array.from({ length: 300 }, (_, at) => row((column) => ((at + column) % 9 ? "1.5" : "x".repeat(200))));
  const table = await readTable(
    lines(
      row((column) => `c${column}`),
      ...rows,
    ),
  );
  assert.ok(table.notes.length < 30 && table.notes.every((note) => note.length < 400));
  assertNote(table, /138 more columns had unreadable cells/);
});
