import { counted, listed, quoted, type Report } from "../report.js";
import type { Numbers } from "./numeric.js";
import { type Parsed, wantedType } from "./parse.js";

/** Notes the cells of a numeric column that gave no exact number. */
export function explainNumbers(name: string, numbers: Numbers, report: Report): void {
  const { missing, bounds, unreadable } = numbers;
  if (missing > 0) report.note(`${quoted(name)} has ${counted(missing, "missing value")}.`, "missing values");
  if (bounds.count > 0) {
    const reading = "as half of an upper bound, or as a lower bound itself";
    report.note(`In ${quoted(name)}, read ${bounds.describe("cell")} ${reading}.`, "bounds in place of numbers");
  }
  if (unreadable.count > 0) report.note(lossIn(name, numbers), "unreadable cells");
}

/** One doubt for all the columns that lost many numbers, or any to another unit, which may be the very change. */
export function doubtLosses(columns: Parsed[], report: Report): void {
  const losing = columns.filter(({ field, numbers, hidesNumbers }) => {
    if (wantedType(field, report) === "category") return false;
    return numbers ? numbers.hasForeignUnit || numbers.unreadable.count > numbers.read / 20 : hidesNumbers;
  });
  const [first, ...others] = losing;
  if (!first) return;
  const { name, numbers } = first;
  const asText = `Read ${quoted(name)} as text, though it has numbers: too many of its cells are words or in other units.`;
  const more = others.length > 0 ? ` Numbers were lost in ${listed(others.map(({ name }) => name))} too.` : "";
  report.warn("types", (numbers ? lossIn(name, numbers) : asText) + more);
}

function lossIn(name: string, { unreadable }: Numbers): string {
  const cells = unreadable.describe("cell", "with no finite number in the column's unit");
  return `In ${quoted(name)}, took as missing ${cells}.`;
}
