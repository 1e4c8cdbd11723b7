import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { MAX_FILE_BYTES } from "shiftpoint/table";
import { assertNote, reads, refuses, workbook } from "./support.mjs";

const v = Array.from({ length: 30_000 }, (_, row) => ((row * 7919) % 10_007) + 0.5);
const CSV = Buffer.from(`v\n${v.join("\n")}\n`);
const NOTHING = new Uint8Array();

/** A copy of a zip of one file, with a field of its entry in the directory rewritten. */
function withField(zip, offset, value) {
  const copy = Buffer.from(zip);
  copy.writeUInt32LE(value, copy.lastIndexOf("PK\x01\x02") + offset);
  return copy;
}

test("gzip is unpacked, also in several members or around a workbook", async () => {
  const table = await reads(gzipSync(CSV), { v });
  assertNote(table, /from gzip/);
  await reads(gzipSync(CSV), { v }, null, table.guesses);
  await reads(Buffer.concat([gzipSync(CSV.subarray(0, 999)), gzipSync(CSV.subarray(999))]), { v });
  await reads(gzipSync(workbook({ A: [["a"], [1.5]] })), { a: [1.5] });
});

test("a zip's one table is read, whatever lies beside it", async () => {
  const beside = { "README.txt": CSV, "Metadata_Country.csv": CSV, "__MACOSX/._a.csv": CSV, "data/": NOTHING };
  for (const level of [0, 6]) {
    assertNote(await reads(zipSync({ ...beside, "data/a.csv": CSV }, { level }), { v }), /Read "data\/a.csv"/);
  }
  await reads(zipSync({ "a.csv.gz": gzipSync(CSV) }), { v });
  await reads(zipSync({ "a.xlsx": workbook({ A: [["a"], [1.5]] }) }), { a: [1.5] });
});

test("a zip with 64-bit sizes, as streaming writers make", async () => {
  // Written by `zip -fz`, with the text "v\n1.5\n".
  await reads(
    Buffer.from(
      "UEsDBC0AAAAAAPYolF1YiKke//////////8FABQAYS5jc3YBABAABgAAAAAAAAAGAAAAAAAAAHYKMS41ClBLAQIeAy0AAAAAAPYolF1YiKkeBgAAAP////8FAAwAAAAAAAEAAACkgQAAAABhLmNzdgEACAAGAAAAAAAAAFBLBgYsAAAAAAAAAB4DLQAAAAAAAAAAAAEAAAAAAAAAAQAAAAAAAAA/AAAAAAAAAD0AAAAAAAAAUEsGBwAAAAB8AAAAAAAAAAEAAABQSwUGAAAAAAEAAQA/AAAA/////wAA",
      "base64",
    ),
    { v: [1.5] },
  );
});

test("a zip of several tables, or of none, is refused with its contents", async () => {
  await refuses(zipSync({ "a.csv": CSV, "b.csv": CSV }), { code: "unsupported", message: /"a.csv", "b.csv"/ });
  await refuses(zipSync({ "a.pdf": CSV }), { code: "unsupported", message: /no table, only "a.pdf"/ });
  await refuses(zipSync({}), { code: "unsupported", message: /no table\./ });
});

test("the size limit holds while unpacking, whatever size is declared", async () => {
  const zeros = new Uint8Array(MAX_FILE_BYTES + 1);
  const tooLarge = { code: "too-large", message: /Unpacked, the file is over the limit of 200 MiB/ };
  const gzip = gzipSync(zeros, { level: 1 });
  await refuses(gzip, tooLarge);
  // gzip wraps the same deflate stream in 10 bytes and 8. Stored in a zip, it only lacks the mark of its method.
  const stored = zipSync({ "a.csv": gzip.subarray(10, -8) }, { level: 0 });
  await refuses(withField(stored, 10, 8), tooLarge);
  await refuses(withField(zipSync({ "a.csv": CSV }), 24, MAX_FILE_BYTES + 1), tooLarge);
});

test("a damaged or locked file is an error, not a shorter table", async () => {
  const [gzip, zip] = [gzipSync(CSV), zipSync({ "a.csv": CSV })];
  for (const bytes of [gzip.subarray(0, 5), gzip.subarray(0, 20_000), zip.subarray(0, -30), withField(zip, 24, 999)]) {
    await refuses(bytes, { code: "malformed", message: /damaged or cut short/ });
  }
  await refuses(withField(zip, 8, 0x80001), { code: "unsupported", message: /password/ });
  await refuses(gzipSync(gzipSync(gzip)), { code: "unsupported", message: /more than 2 times/ });
});

test("other formats are named when they are refused", async () => {
  const tar = Buffer.alloc(1024).fill("a.csv", 0, 5).fill("ustar", 257, 262);
  for (const [bytes, message] of [
    [zipSync({ mimetype: NOTHING, "content.xml": NOTHING }), /OpenDocument/],
    [zipSync({ "_rels/.rels": NOTHING, "xl/workbook.bin": NOTHING }), /\.xlsb/],
    [zipSync({ "_rels/.rels": NOTHING, "word/document.xml": NOTHING }), /Word/],
    [gzipSync(tar), /tar archive/],
    [Buffer.from("28b52ffd0458", "hex"), /Zstandard/],
  ]) {
    await refuses(bytes, { code: "unsupported", message });
  }
});

test("a gzip that stops early is refused, wherever it was cut", async () => {
  const [first, second] = [CSV.subarray(0, 300), CSV.subarray(300, 500)].map((part) => gzipSync(part));
  const whole = Buffer.concat([first, second]);
  for (let length = 2; length < whole.length; length++) {
    // A cut between two members leaves a whole file.
    if (length !== first.length) await refuses(whole.subarray(0, length), { code: "malformed" });
  }
});

test("a gzip with padding after it is read", async () => {
  for (const padding of [Buffer.alloc(1), Buffer.alloc(40_000), Buffer.from("\n"), gzipSync("")]) {
    await reads(Buffer.concat([gzipSync(CSV), padding]), { v });
  }
});

test("a zip's table may be called anything, and so may its metadata", async () => {
  const about = Buffer.from('{"title": "Sales"}');
  for (const name of ["metadata.csv", "license_counts.csv", "readme_views.tsv"]) {
    await reads(zipSync({ [name]: CSV, "datapackage.json": about, "about.txt": about, LICENSE: about }), { v });
  }
  await reads(zipSync({ "licenses.json": Buffer.from("[1.5, 2.5]"), "licenses.metadata.json": about }), {
    value: [1.5, 2.5],
  });
});

test("a file with too many cells is refused before it is split", async () => {
  let done = 0;
  const onProgress = (share) => (done = share);
  await refuses(`${"1,".repeat(99)}1\n`.repeat(500_001), { code: "too-large" }, { onProgress });
  assert.equal(done, 0);
});
