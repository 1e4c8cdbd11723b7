import { ReadError } from "../../errors.js";
import { listed, quoted, type Report } from "../../report.js";
import { gunzip } from "./inflate.js";
import { Zip } from "./zip.js";

/** A `.csv.gz` in a zip has two layers. A limit is needed, since an archive can hold itself. */
const MOST_LAYERS = 2;

/** The first bytes of files that people mistake for a table that can be read. */
const FOREIGN: [signature: RegExp, advice: string][] = [
  [/^\xd0\xcf.\xe0/s, "an old or password-protected Excel workbook. Save it as plain xlsx or CSV"],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, "in the UTF-32 encoding. Save it as UTF-8"],
  [/^%PDF-/, "a PDF. Export the table as CSV"],
  [/^PAR1[^ -~\s]/, "in the Parquet format. Export it as CSV"],
  [/^SQLite format/, "a SQLite database. Export a table as CSV"],
  [/^BZh\d1AY&SY/, "compressed with bzip2. Unpack it first"],
  [/^\xfd7zXZ/, "compressed with xz. Unpack it first"],
  [/^\(\xb5\/\xfd/, "compressed with Zstandard. Unpack it first"],
  [/^7z\xbc\xaf/, "a 7-Zip archive. Unpack it first"],
  [/^.{256}\0ustar/s, "a tar archive. Unpack it first"],
];

/** The parts that give away other documents that are zip archives. */
const FOREIGN_ZIPS: [part: string, advice: string][] = [
  ["content.xml", "in the OpenDocument format (.ods). Save it as xlsx or CSV"],
  ["xl/workbook.bin", "a binary Excel workbook (.xlsb). Save it as xlsx or CSV"],
  ["Index/Document.iwa", "an Apple Numbers document. Export it as xlsx or CSV"],
  ["word/document.xml", "a Word document. Copy its table into a spreadsheet"],
  ["ppt/presentation.xml", "a PowerPoint presentation. Copy its table into a spreadsheet"],
];

/** Folders, what archivers add, and kinds of file that are never a table. */
const NO_TABLE =
  /\/$|(^|\/)(\.|__MACOSX\/)|\.(md|rst|pdf|html?|xml|docx?|png|jpe?g|svg|ini|db|ya?ml|toml|bib|cff|sha\d*|md5)$/i;
/** What publishers call the files that describe their data. A table may be called so too. */
const DESCRIBES =
  /(^|[^a-z])(read_?me|about|notes|licen[cs]e|copying|notice|citation|meta(data)?|manifest|datapackage|schema|codebook|dictionary)([^a-z]|$)/i;
const TEXT_ENDING = /\.(json|txt|dat|log)(\.gz)?$/i;
const TABLE_ENDING = /\.([ct]sv|xlsx|jsonl|ndjson)(\.gz)?$/i;

/** What is inside any layers of compression: the bytes of a text and its name, or the parts of a workbook. */
export function unpack(bytes: Uint8Array, name: string, report: Report): { bytes: Uint8Array; name: string } | Zip {
  for (let layers = 0; layers <= MOST_LAYERS; layers++) {
    const start = String.fromCharCode(...bytes.subarray(0, 512));
    if (start.startsWith("\x1f\x8b")) {
      [bytes, name] = [gunzip(bytes), name.replace(/\.gz$/i, "")];
      report.note("Unpacked the file from gzip.");
    } else if (start.startsWith("PK\x03\x04") || start.startsWith("PK\x05\x06")) {
      const zip = new Zip(bytes);
      refuse(FOREIGN_ZIPS.find(([part]) => zip.has(part))?.[1]);
      if (zip.has("_rels/.rels") || zip.has("xl/workbook.xml")) return zip;
      name = onlyTable(zip, report);
      bytes = zip.read(name);
    } else {
      refuse(FOREIGN.find(([signature]) => signature.test(start))?.[1]);
      return { bytes, name };
    }
  }
  throw new ReadError("unsupported", `The file is compressed more than ${MOST_LAYERS} times over. Unpack it first.`);
}

function refuse(advice: string | undefined): void {
  if (advice) throw new ReadError("unsupported", `The file is ${advice}.`);
}

/** How likely a file is to be the table, from 0 for not at all. Its ending says more than its name. */
function likelihood(name: string): number {
  const describes = DESCRIBES.test(name.replace(/.*\//, ""));
  if (NO_TABLE.test(name)) return 0;
  if (TABLE_ENDING.test(name)) return describes ? 2 : 4;
  return describes ? 0 : TEXT_ENDING.test(name) ? 3 : 1;
}

function onlyTable({ names }: Zip, report: Report): string {
  const best = names.reduce((best, name) => Math.max(best, likelihood(name)), 1);
  const tables = names.filter((name) => likelihood(name) === best);
  const others = names.filter((name) => best === 4 && likelihood(name) === 3);
  if (others.length > 0)
    report.doubt("format", `The zip archive also holds ${listed(others)}. To read another file, unpack it.`);
  const [table] = tables;
  if (table === undefined) {
    throw new ReadError("unsupported", `The zip archive holds no table${names[0] ? `, only ${listed(names)}` : ""}.`);
  }
  if (tables.length > 1) {
    throw new ReadError(
      "unsupported",
      `The zip archive holds several files: ${listed(tables)}. Unpack it and pick one.`,
    );
  }
  report.note(`Read ${quoted(table)}, the one table in the zip archive.`);
  return table;
}
