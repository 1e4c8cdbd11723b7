import { ReadError } from "../../errors.js";
import { type Grid, rowOf } from "../../grid.js";
import type { Report } from "../../report.js";
import { isValue } from "../../values/kinds.js";
import type { Zip } from "../packed/zip.js";
import { chooseSheet } from "../sheets.js";
import { readCells, readStrings, type Shared } from "./cells.js";
import { readStyles } from "./formats.js";
import { elementsOf } from "./xml.js";

/** A link from one part to another. `kind` is the last word of its type, such as `worksheet`. */
interface Link {
  id: string | undefined;
  kind: string;
  part: string;
}

export function readWorkbook(zip: Zip, report: Report): Grid {
  const main = linksOf(zip, "").find(({ kind }) => kind === "officeDocument")?.part ?? "xl/workbook.xml";
  const elements = elementsOf(zip, main);
  const links = linksOf(zip, main);
  const [strings, styles] = ["sharedStrings", "styles"].map(
    (wanted) => links.find(({ kind, part }) => kind === wanted && zip.has(part))?.part,
  );
  const shared: Shared = {
    strings: strings ? readStrings(zip, strings) : [],
    styles: styles ? readStyles(zip, styles) : [],
    isFrom1904: elements.some(
      ([element, { date1904 = "" }]) => element === "workbookPr" && /^(1|true)$/.test(date1904),
    ),
  };
  if (shared.isFrom1904) report.note("The workbook counts its dates from 1904.");

  const sheets = elements.flatMap(([element, { name = "", id, state = "visible" }]) => {
    // Charts, dialogs and macros are sheets too, but have no cells.
    const link = element === "sheet" && links.find((link) => link.id === id && link.kind === "worksheet");
    if (!link) return [];
    const grid = readCells(zip, link.part, shared);
    return { name, grid, size: valueCount(grid), isHidden: state !== "visible" };
  });
  if (sheets.length === 0) throw new ReadError("empty", "The workbook has no sheet of cells.");
  const showsValues = sheets.some(({ isHidden, size }) => !isHidden && size > 0);
  const ranked = sheets.map((sheet) => (sheet.isHidden && showsValues ? { ...sheet, size: 0 } : sheet));
  return chooseSheet(ranked, "sheet", report).grid;
}

/** The links of a part, or of the whole package for `""`. */
function linksOf(zip: Zip, source: string): Link[] {
  const folder = source.slice(0, source.lastIndexOf("/") + 1);
  const list = `${folder}_rels/${source.slice(folder.length)}.rels`;
  return (zip.has(list) ? elementsOf(zip, list) : []).map(([, { Id, Type = "", Target = "" }]) => {
    const path = Target.startsWith("/") ? Target.slice(1) : folder + Target;
    return { id: Id, kind: Type.replace(/.*\//, ""), part: path.replace(/[^/]+\/\.\.\/|(?<![^/])\.\//g, "") };
  });
}

function valueCount(grid: Grid): number {
  let count = 0;
  for (let row = 0; row < grid.length; row++) count += rowOf(grid, row).filter(isValue).length;
  return count;
}
