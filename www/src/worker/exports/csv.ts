// CSV in which no text can run as a spreadsheet formula.

export type Cell = string | number | null;

const LINES_PER_PART = 10_000;
/** Tells Excel that the text is UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";
/** A spreadsheet set to split at semicolons or tabs starts a new cell after those too, quoted or not. */
const FORMULA_START = /(^|[;\t\r\n])(?=[ "\u00a0]*[=+\-@＝＋－＠])|^(?=[\t\r\n])/g;

export function csv(header: string[], rows: Iterable<Cell[]>): Blob {
  const parts: BlobPart[] = [BYTE_ORDER_MARK];
  let lines = [line(header)];
  for (const row of rows) {
    if (lines.push(line(row)) < LINES_PER_PART) continue;
    parts.push(new Blob([lines.join("")]));
    lines = [];
  }
  return new Blob([...parts, lines.join("")], { type: "text/csv" });
}

function line(cells: Cell[]): string {
  return `${cells.map(write).join(",")}\r\n`;
}

function write(cell: Cell): string {
  if (typeof cell !== "string") return cell === null || Number.isNaN(cell) ? "" : String(cell);
  const text = cell.replace(FORMULA_START, "$1'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
