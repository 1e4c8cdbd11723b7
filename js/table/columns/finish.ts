import type { ChannelType } from "../../types.js";
import { ReadError } from "../errors.js";
import { counted, listed, quoted, type Report } from "../report.js";
import { pick } from "../time/order.js";
import { stepsOf } from "../time/steps.js";
import type { Column, ColumnRole } from "../types.js";
import { doubtLosses, explainNumbers } from "./losses.js";
import { labelsOf, MOST_LABELS, type Parsed, wantedType } from "./parse.js";
import { censusOf, roleOf } from "./roles.js";

/** Larger counts are near enough normal, and as reals their spread is learnt and not tied to their level. */
const LARGEST_MEAN_COUNT = 50;
const SENTINELS = [-99.99, -999, -999.9, -999.99, -9999, -99999];

const REASONS: Partial<Record<ColumnRole, string>> = {
  index: "row numbers or positions",
  id: "identifiers",
  date: "dates",
  text: "free text",
  constant: "constant",
  empty: "empty",
};

/** What the earlier stages decided about the table as a whole. */
export interface Setting {
  /** The rows to keep, in their final order. */
  order: Uint32Array;
  first: Parsed | undefined;
  /** The roles already known. */
  roles: Map<Parsed, ColumnRole>;
}

export function finishColumns(parsed: Parsed[], setting: Setting, report: Report): Column[] {
  const columns = parsed.map((column) => finish(column, setting, report));
  doubtLosses(parsed, report);
  if (!columns.some(({ role }) => role === "signal")) {
    // A table is there to be analysed, so its last numbers are a signal even if they look like something else.
    const last = columns.filter(({ role, type }) => type !== "category" && /index|constant|date/.test(role)).at(-1);
    if (last) last.role = "signal";
  }
  report.guesses.types = Object.fromEntries(columns.map(({ name, type }) => [name, type]));
  for (const type of new Set(columns.map(({ type }) => type))) {
    report.note(
      `Read as ${type}: ${listed(columns.filter((column) => column.type === type).map(({ name }) => name))}.`,
    );
  }
  for (const [role, reason] of Object.entries(REASONS)) {
    const names = columns.filter((column) => column.role === role).map(({ name }) => name);
    if (names.length > 0) report.note(`Not signals, being ${reason}: ${listed(names)}.`);
  }
  return columns;
}

function finish(column: Parsed, { order, first, roles }: Setting, report: Report): Column {
  const { name, formerName, numbers } = column;
  const wanted = wantedType(column.field, report) ?? (roles.get(column) === "key" ? "category" : undefined);
  const numeric = numbers && pick(numbers.values, order);
  const isCategory = !numeric || wanted === "category";
  const values = isCategory ? pickLabels(column, order, report) : numeric;
  const census = censusOf(values);
  const allowedTypes = numeric ? numericTypes(numeric) : [];
  if (census.distinct <= MOST_LABELS) allowedTypes.push("category");

  const type = wanted ?? (isCategory ? "category" : likelyType(numeric, allowedTypes, column));
  if (numbers && !allowedTypes.includes(type)) throw refusal(column, type, allowedTypes, order);
  if (numbers && !isCategory) {
    if (numbers.read === 0 && numbers.unreadable.count > 0) throw refusal(column, type, ["category"], order);
    explainNumbers(name, numbers, report);
    warnOfSentinel(name, numeric, report);
  } else if (census.present < order.length) {
    report.note(`${quoted(name)} has ${counted(order.length - census.present, "missing value")}.`, "missing values");
  }
  if (isCategory && !numbers && census.distinct <= MOST_LABELS) warnOfTwins(name, values as (string | null)[], report);
  const role = roles.get(column) ?? roleOf(column, census, column === first);
  const unit = isCategory ? undefined : numbers?.unit;
  return { name, type, values, ...(unit && { unit }), role, ...(formerName && { formerName }), allowedTypes };
}

function pickLabels(column: Parsed, order: Uint32Array, report: Report): (string | null)[] {
  const labels = labelsOf(column, report);
  const picked = new Array<string | null>(order.length);
  for (let at = 0; at < order.length; at++) picked[at] = labels[order[at] as number] ?? null;
  return picked;
}

const isCount = (value: number) => Number.isNaN(value) || (value >= 0 && Number.isSafeInteger(value));
const isBinary = (value: number) => Number.isNaN(value) || value === 0 || value === 1;

function numericTypes(values: Float64Array): ChannelType[] {
  if (values.every(isBinary)) return ["real", "count", "binary"];
  return values.every(isCount) ? ["real", "count"] : ["real"];
}

function likelyType(values: Float64Array, allowed: ChannelType[], { numbers }: Parsed): ChannelType {
  if (!allowed.includes("count") || numbers?.unit || numbers?.units.size || numbers?.read === 0) return "real";
  if (allowed.includes("binary")) return "binary";
  const excess = values.reduce((sum, value) => (Number.isNaN(value) ? sum : sum + value - LARGEST_MEAN_COUNT), 0);
  return excess <= 0 ? "count" : "real";
}

function refusal({ name, field, numbers }: Parsed, type: ChannelType, allowed: ChannelType[], order: Uint32Array) {
  let reason = type === "category" ? `it has over ${MOST_LABELS} different values` : "it holds no numbers";
  if (type === "count" || type === "binary") {
    const misfit = order.find((index) => !(type === "count" ? isCount : isBinary)(numbers?.values[index] ?? 0));
    if (misfit !== undefined) reason = `${field.place(misfit)} has ${quoted(field.cell(misfit))}`;
  }
  return new ReadError("bad-option", `${quoted(name)} cannot have the type ${type}: ${reason}.`, "types", allowed);
}

/** Instruments write -999 for no reading. It could be a true value, so it is kept and pointed out. */
function warnOfSentinel(name: string, values: Float64Array, report: Report): void {
  const { least } = stepsOf(values);
  if (!SENTINELS.includes(least) || values.some((value) => value > least && value < least * 0.9)) return;
  const message = `${quoted(name)} has the value ${least}, which often means missing. Kept it as a number.`;
  report.doubt("missing", message, "a number that may mean missing");
}

/** "Open" and "OPEN." may be one label or two, so both are kept and pointed out. */
function warnOfTwins(name: string, labels: (string | null)[], report: Report): void {
  const seen = new Map<string, string>();
  for (const label of new Set(labels)) {
    if (label === null) continue;
    const plain = label
      .normalize("NFKC")
      .toLowerCase()
      .replace(/\s|\.$/g, "");
    const twin = seen.get(plain);
    seen.set(plain, label);
    if (twin === undefined) continue;
    report.note(`In ${quoted(name)}, kept ${quoted(twin)} and ${quoted(label)} as two labels.`, "labels much alike");
    return;
  }
}
