import { parseDuration } from "./durations.js";
import { MULTIPLIERS } from "./scales.js";

/** A number as written, before its decimal mark is known. */
export interface Written {
  sign: 1 | -1;
  /** The digits with their points and commas, and any exponent. */
  digits: string;
  /** The currency, percent sign, unit or footnote mark beside it. */
  unit: string;
  /** The decimal mark that the digits prove; `"either"` for the likes of 1,234, and `"none"` if they have no mark. */
  mark: "." | "," | "either" | "none";
  /** For a number given only by a bound, as in `<1`. */
  bound?: "<" | ">";
}

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const CURRENCY = "[A-Z]{0,2}\\p{Sc}|(?:USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|kr\\.?|Fr\\.|Rs\\.?)";
const DIGITS = "\\d{1,3}(?:[ ']\\d{3})+(?:[.,]\\d+)?|[.,]?\\d[\\d.,]*(?:[eED][-+]\\d+|[eE]\\d+)?";
const MULTIPLIER = [...MULTIPLIERS.keys()].join("|");
const WORD =
  "(?:nano|micro|milli)?seconds?|minutes?|[°\\p{L}]\\p{L}{0,5}[23]?(?:/\\p{L}{0,6}[23]?){0,2}|\\p{L}{7,10}/\\p{L}{1,6}";
const UNIT = `\\p{Sc}|[%‰]|(?:(?:${MULTIPLIER}) )?(?:${WORD})\\.?|(?:${MULTIPLIER})\\.?(?: ?\\p{Sc})?`;
const FOOTNOTE = "[*†]{1,3}|[[(](?:[a-z\\d]|note \\d+|(?:prov|prel|rev|est|forec|proj)[a-z]*\\.?)[\\])]";
const DECORATED = new RegExp(`^([-+]?) ?(${CURRENCY})? ?([-+(]?)(${DIGITS})([-)]?) ?(${UNIT}|${FOOTNOTE})?$`, "u");
const LONGEST = 64;

/** Groups of three, or of two before the last as in India. */
const WITH_POINT = /^(?:[1-9]\d{0,2}(?:(?:,\d{3})+|(?:,\d\d)+,\d{3})|\d*)(?:\.\d*)?(?:e|$)/i;
const WITH_COMMA = /^(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*)(?:,\d+)?(?:e|$)/i;

/** Whether JavaScript's own `Number` reads the text as a person would, given a decimal point. */
export function isPlain(text: string): boolean {
  return PLAIN.test(text);
}

export function isThousandsOrDecimals(text: string): boolean {
  return /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(text);
}

export function parseWritten(text: string): Written | null {
  if (text.length > LONGEST) return null;
  const usual = /[^ -<>-~]/.test(text) ? normalised(text) : text;
  return parseDecorated(usual) ?? parseBound(usual) ?? parseLength(usual);
}

function parseBound(text: string): Written | null {
  const [, sign, rest = ""] = /^([<>≤≥])=? ?(.+)/.exec(text) ?? [];
  const written = sign ? parseDecorated(rest) : null;
  return written && { ...written, bound: sign === "<" || sign === "≤" ? "<" : ">" };
}

function parseLength(text: string): Written | null {
  const duration = /\d/.test(text) ? parseDuration(text) : undefined;
  if (!duration) return null;
  return {
    sign: duration.value < 0 ? -1 : 1,
    digits: String(Math.abs(duration.value)),
    unit: duration.unit,
    mark: "none",
  };
}

function parseDecorated(usual: string): Written | null {
  const bracketed = usual.startsWith("(") && usual.endsWith(")");
  const match = DECORATED.exec(bracketed ? usual.slice(1, -1).trim() : usual);
  if (!match) return null;
  const [, before = "", currency = "", opening = "", grouped = "", closing = "", suffix = ""] = match;
  if ((opening === "(") !== (closing === ")")) return null;

  // Accountants write a negative amount as (5), 5- or 5 DR.
  const signs = before + opening + (closing === "-" ? "-" : "") + (bracketed || suffix === "DR" ? "-" : "");
  if (signs.length > 1) return null;
  const digits = grouped.replace(/[ ']/g, "").replace("D", "e");
  const mark = markOf(digits, digits.length < grouped.length);
  const unit = currency + (suffix === "DR" || suffix === "CR" ? "" : suffix.length > 1 ? tidyUnit(suffix) : suffix);
  return mark && { sign: signs === "-" || signs === "(" ? -1 : 1, digits, unit, mark };
}

/** `Mio. €` as `€Mio`, the order in which `€5 Mio` is read. */
function tidyUnit(suffix: string): string {
  return suffix.replace(/^(\p{L}+)\.? ?(\p{Sc})$/u, "$2$1").replace(/(?<=\p{L})\.$/u, "");
}

/** Full-width digits, narrow spaces, typographic dashes and quotes, and Excel's ="007". */
function normalised(text: string): string {
  return text
    .replace(/[\uff01-\uff5e\uffe5\u00a0\u2000-\u200a\u202f℃℉]|(?<=\p{L})[²³]/gu, (wide) => wide.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replaceAll("’", "'")
    .replace(/^="(.*)"$/, "$1");
}

function markOf(digits: string, isGrouped: boolean): Written["mark"] | null {
  if (!/[.,]/.test(digits)) return "none";
  if (isGrouped) return digits.includes(",") ? "," : ".";
  if (isThousandsOrDecimals(digits)) return "either";
  if (WITH_POINT.test(digits)) return ".";
  return WITH_COMMA.test(digits) ? "," : null;
}

/** A value known only to be under a positive bound is taken as half of it, and any other as its bound. */
export function toNumber({ sign, digits, mark, bound }: Written, decimal: "." | ","): number {
  const isComma = (mark === "either" ? decimal : mark) === ",";
  const size = Number(isComma ? digits.replaceAll(".", "").replace(",", ".") : digits.replaceAll(",", ""));
  return bound === "<" && sign > 0 ? size / 2 : sign * size;
}

/** A product without the binary rounding error, so that 0.07 × 100 is 7. */
export function multiplied(value: number, factor: number): number {
  return Number((value * factor).toPrecision(15));
}

/** A stored number as a cell with a unit. 1.234 gets a last zero, so that its point cannot pass for thousands. */
export function withUnit(value: number, unit: string): string {
  return `${value}${isThousandsOrDecimals(String(value)) ? "0" : ""}${unit}`;
}
