import { named } from "../options.js";
import { listed, quoted, type Report } from "../report.js";

const MOST_OFFERED = 1000;

/**
 * Picks one of a file's tables, of which there must be at least one: the caller's choice, or else the largest.
 * One that `isPart` of another is not said to be passed over.
 */
export function chooseSheet<Sheet extends { name: string; size: number; isPart?: boolean }>(
  sheets: Sheet[],
  noun: string,
  report: Report,
): Sheet {
  const wanted = report.options.sheet;
  const largest = sheets.reduce((largest, sheet) => (sheet.size > largest.size ? sheet : largest));
  const chosen = wanted === undefined ? largest : named(sheets, wanted, "sheet");
  report.guesses.sheet = chosen.name;
  report.choices.sheet = sheets.slice(0, MOST_OFFERED).map((sheet) => sheet.name);

  const others = sheets.filter((sheet) => sheet !== chosen && !sheet.isPart);
  const message = `Read the ${noun} ${quoted(chosen.name)} and passed over ${listed(others.map(({ name }) => name))}.`;
  if (others.some((sheet) => sheet.size > chosen.size / 10)) report.doubt("sheet", message);
  else if (others.length > 0) report.note(message);
  return chosen;
}
