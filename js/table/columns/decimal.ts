import { ReadError } from "../errors.js";
import type { Field } from "../grid.js";
import { quoted, type Report } from "../report.js";
import type { Mark, Numbers } from "./numeric.js";

type Numeric = { field: Field; numbers: Numbers };

const WORDS = { ".": "point", ",": "comma" };
const other = (mark: Mark): Mark => (mark === "." ? "," : ".");

/** Decides what 1.234 and 1,234 mean: by the column's other numbers, the caller's word, or the rest of the file. */
export function settleDecimals(columns: Numeric[], report: Report): void {
  const proven = ([".", ","] as const).filter((mark) => columns.some(({ numbers }) => numbers.proofs[mark] > 0));
  let fileMark = report.options.decimal ?? (proven.length === 1 ? proven[0] : undefined);
  const used = new Set<Mark>();
  for (const column of columns) {
    const { proofs, unsettled, values } = column.numbers;
    let mark: Mark;
    if (proofs["."] + proofs[","] > 0) {
      mark = proofs[","] > proofs["."] ? "," : ".";
      explainOwnMark(column, mark, report);
    } else if (unsettled["."].length + unsettled[","].length > 0) {
      fileMark ??= guessMark(column, report);
      mark = fileMark;
    } else continue;

    used.add(mark);
    const thousands = unsettled[other(mark)];
    for (let at = 0; at < thousands.length; at++) {
      values[thousands.get(at)] = Math.round((values[thousands.get(at)] as number) * 1000);
    }
    if (thousands.length > 0) {
      const example = quoted(column.field.cell(thousands.get(0)));
      const message = `In ${quoted(column.field.name)}, the ${WORDS[other(mark)]} in ${example} separates thousands.`;
      report.note(message, "thousands separators");
    }
  }
  report.guesses.decimal = fileMark ?? ".";
  report.choices.decimal = [".", ","];
  if (used.has(",")) report.note(`The decimal mark is a comma${used.has(".") ? " in some columns" : ""}.`);
}

function explainOwnMark({ field, numbers }: Numeric, mark: Mark, report: Report): void {
  const name = quoted(field.name);
  if (numbers.proofs[other(mark)] > 0) {
    const message = `${name} mixes decimal points and commas. Read both, and a ${WORDS[mark]} where a cell is unclear.`;
    report.note(message, "mixed decimal marks");
  } else if (report.options.decimal === other(mark)) {
    report.note(`The numbers in ${name} can only have a decimal ${WORDS[mark]}.`, "a decimal mark of their own");
  }
}

/**
 * If every number has the mark, a wrong guess scales them all alike and moves no change, so a guess is safe. If some
 * have none it alters the series' shape, and between semicolons, where either habit is likely, the user must say.
 */
function guessMark({ field, numbers }: Numeric, report: Report): Mark {
  const mark = numbers.unsettled["."].length > 0 ? "." : ",";
  const index = numbers.unsettled[mark].get(0);
  const { delimiter, format } = report.guesses;
  const value = numbers.values[index] as number;
  const readings = `${value} or ${Math.round(value * 1000)}`;
  const problem = `${quoted(field.cell(index))} in ${quoted(field.name)}, ${field.place(index)}, could be ${readings}`;
  if (delimiter === ";" && numbers.proofs.none > numbers.read / 100) {
    throw new ReadError("ambiguous", `${problem}. Choose the decimal mark.`, "decimal", [".", ","]);
  }
  const guess = delimiter === ";" ? mark : ".";
  const message = `${problem}. Took the decimal mark to be a ${WORDS[guess]}.`;
  const isCustomary = mark === "." && numbers.proofs.none === 0 && (delimiter === "," || format !== "delimited");
  if (isCustomary) report.note(message);
  else report.doubt("decimal", message);
  return guess;
}
