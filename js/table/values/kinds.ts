import type { Cell } from "../grid.js";
import { isDate } from "./dates.js";
import { isPlain, parseWritten } from "./numbers.js";

export type Kind = "missing" | "number" | "date" | "flag" | "text";

const NO_LABEL = /^(?:|""|NA|n\/a|N\/A|#N\/A|<NA>|NaN|nan|NaT|null|NULL|\\N)$/;
const NO_NUMBER =
  /^(?:|""|[-–—.?:*_…]+|n[./]?[ad]\.?|<na>|-?nan|nat|null|nil|none|missing|undefined|\[(?:n\/a|not supported)\]|: ?[a-z]{1,3}|\\n|k\.a\.|#[a-z/0]+[!?]?|#+)$/i;

const FLAGS = new Map<string, number>([
  ...["true", "yes", "wahr", "vrai"].map((word): [string, number] => [word, 1]),
  ...["false", "no", "falsch", "faux"].map((word): [string, number] => [word, 0]),
]);

/** The usual marks for a missing number or date, spreadsheet errors included. */
export function isMissing(cell: Cell): boolean {
  return typeof cell === "string" && (NO_NUMBER.test(cell) || isUnknown(cell));
}

/** What monitoring tools write for no reading. Beside yes and no it is a third answer. */
export function isUnknown(cell: Cell): boolean {
  return /^(?:unknown|unavailable|no data)$/i.test(String(cell));
}

/** Fewer marks count among labels, where "none" or "-" may well be one. */
export function isMissingLabel(text: string): boolean {
  return NO_LABEL.test(text);
}

export function flagOf(text: string): number | undefined {
  return FLAGS.get(text.toLowerCase());
}

export function isBound(cell: Cell): boolean {
  return typeof cell === "string" && /^[<>≤≥]/.test(cell);
}

export function kindOf(cell: Cell): Kind {
  if (typeof cell === "number" || isPlain(cell) || /^[-+]?inf(inity)?$/i.test(cell)) return "number";
  if (isMissing(cell)) return "missing";
  if (isDate(cell)) return "date";
  if (parseWritten(cell)) return "number";
  return flagOf(cell) === undefined ? "text" : "flag";
}

export function isValue(cell: Cell): boolean {
  const kind = kindOf(cell);
  return kind !== "missing" && kind !== "text";
}

export function isComment(cell: Cell): boolean {
  return typeof cell === "string" && /^(?:#|\/\/|% )/.test(cell) && !/^#[A-Z/0]+[!?]|^#(N\/A|NV)\b/.test(cell);
}
