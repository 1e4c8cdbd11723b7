import assert from "node:assert/strict";
import { strToU8, zipSync } from "fflate";
import { ReadError, readTable } from "shiftpoint/table";

export const NA = Number.NaN;

export const lines = (...rows) => `${rows.join("\n")}\n`;

/** Each column's values, by name. */
export const valuesOf = (table) =>
  Object.fromEntries(table.columns.map(({ name, values }) => [name, Array.from(values)]));

/** One property of each column, by name. */
export const each = (table, key) => Object.fromEntries(table.columns.map((column) => [column.name, column[key]]));

/** The times as ISO text in UTC, without the parts that are zero. */
export const timesOf = ({ time }) =>
  time && Array.from(time.values, (ms) => new Date(ms).toISOString().replace(/(T00:00)?(:00)?\.000Z$|Z$/, ""));

export const doubtsOf = (table) => table.doubts.map(({ option }) => option);

/** Reads the input and checks all its columns, and its times unless they are left out. */
export async function reads(input, columns, times, options) {
  const table = await readTable(input, options);
  assert.deepEqual(valuesOf(table), columns);
  if (times !== undefined) assert.deepEqual(timesOf(table), times);
  return table;
}

/** Reads the cells as the column `v` of a tab-separated file, and checks its values. */
export function readsCells(cells, v, options) {
  const text = lines("v\tnote", ...cells.map((cell) => `${cell}\tok`));
  return reads(text, { v, note: v.map(() => "ok") }, null, options);
}

export function assertNote(table, pattern) {
  assert.match(table.notes.join("\n"), pattern);
}

export async function refuses(input, expected, options) {
  await assert.rejects(readTable(input, options), ReadError);
  await assert.rejects(readTable(input, options), expected);
}

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cellXml(value, address) {
  if (value === null) return "";
  if (typeof value === "number") return `<c r="${address}"><v>${value}</v></c>`;
  if (typeof value === "boolean") return `<c r="${address}" t="b"><v>${Number(value)}</v></c>`;
  if (typeof value === "string") return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
  if (value.error) return `<c r="${address}" t="e"><v>${value.error}</v></c>`;
  if (value.xml) return value.xml;
  return `<c r="${address}" s="1"><v>${value.serial}</v></c>`;
}

/**
 * An xlsx file from rows by sheet name. `{ serial }` is a cell formatted as a date, `{ error }` a failed formula, and
 * `{ xml }` a cell as written. `edit` can change the text of the parts, by path, before they are packed.
 */
export function workbook(sheets, edit = () => {}) {
  const names = Object.keys(sheets);
  const list = (write) => names.map((name, at) => write(name, at + 1)).join("");
  const files = {
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${list(
      (name, id) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`,
    )}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${list(
      (_, id) => `<Relationship Id="rId${id}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${id}.xml"/>`,
    )}<Relationship Id="styles" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet xmlns="${MAIN}"><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
  };
  names.forEach((name, at) => {
    const rows = sheets[name].map((row, r) => {
      const cells = row.map((value, c) => cellXml(value, String.fromCharCode(65 + c) + (r + 1)));
      return `<row r="${r + 1}">${cells.join("")}</row>`;
    });
    files[`xl/worksheets/sheet${at + 1}.xml`] =
      `<worksheet xmlns="${MAIN}"><sheetData>${rows.join("")}</sheetData></worksheet>`;
  });
  edit(files);
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])));
}
