import { checkBytes, ReadError } from "../errors.js";
import { type Cell, type Grid, gridOf } from "../grid.js";
import type { Report } from "../report.js";
import { isValue } from "../values/kinds.js";
import { toCell } from "./records.js";
import { chooseSheet } from "./sheets.js";

/** A spreadsheet stores a time of day as a moment of its day zero. */
const FIRST_DAY = Date.UTC(1899, 11, 31);

export async function readWorkbook(bytes: Uint8Array, report: Report): Promise<Grid> {
  const sheets = (await loadSheets(bytes)).map(({ sheet, data }) => {
    const rows = data.map((row) => row.map(fromSpreadsheet));
    return { name: sheet, rows, size: rows.reduce((size, row) => size + row.filter(isValue).length, 0) };
  });
  if (sheets.length === 0) throw new ReadError("empty", "The workbook has no sheets.");
  return gridOf(chooseSheet(sheets, "sheet", report).rows);
}

async function loadSheets(bytes: Uint8Array): Promise<{ sheet: string; data: unknown[][] }[]> {
  const [{ unzipSync, zipSync }, { default: readXlsx }] = await Promise.all([
    import("fflate"),
    import("read-excel-file/universal"),
  ]);
  try {
    let unpacked = 0;
    const parts = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (!/\.(xml|rels)$/.test(name)) return false;
        unpacked += originalSize;
        checkBytes(unpacked, "Unpacked, the workbook");
        return true;
      },
    });
    if (!parts["xl/workbook.xml"]) {
      throw new ReadError(
        "unsupported",
        "The file is a zip archive but no xlsx workbook. Unpack it or save it as xlsx.",
      );
    }
    // Given compressed parts, the library inflates them in workers made from blobs, which a strict CSP forbids.
    return await readXlsx(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
  } catch (error) {
    if (error instanceof ReadError) throw error;
    throw new ReadError("malformed", `The file is not a readable xlsx workbook: ${(error as Error).message}.`);
  }
}

function fromSpreadsheet(value: unknown): Cell {
  if (!(value instanceof Date)) return toCell(value);
  // The library rounds a fraction of a day down, which turns 09:00 into 08:59:59.999.
  const time = value.getTime() + ((value.getTime() + 1) % 1000 === 0 ? 1 : 0);
  const text = new Date(time).toJSON() ?? "#VALUE!";
  const isClock = time < FIRST_DAY && time >= FIRST_DAY - 86_400_000;
  return text.slice(isClock ? 11 : 0).replace(/(T00:00:00)?\.000Z$|Z$/, "");
}
