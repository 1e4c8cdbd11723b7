import type { Parsed } from "../columns/parse.js";
import { ReadError } from "../errors.js";
import { type Field, rewritten, sampleCells } from "../grid.js";
import { quoted, type Report } from "../report.js";
import type { DateOrder } from "../types.js";
import { DATE_ORDERS, DateReader } from "../values/dates.js";
import { CENTURY_PIVOT, DAY, dayOf } from "../values/days.js";
import { type Steps, stepsOf } from "./steps.js";

/** One way to read a column as time. Its guesses are noted, or refused, only if it is chosen. */
export interface Reading {
  values: Float64Array;
  hasDay: boolean;
  hasClock: boolean;
  /** Whether no zone was written, or is implied as in a count since 1970. */
  isWallClock: boolean;
  explain(): void;
}

interface Attempt {
  order: DateOrder;
  values: Float64Array;
  seen: DateReader["seen"];
  steps: Steps;
}

const WORDS = { dmy: "day first", mdy: "month first", ymd: "year first" };

/** Reads a column of written dates. Other date columns in `table` can show the order of day and month. */
export function readDates({ field }: Parsed, table: Parsed[], report: Report): Reading {
  const wanted = report.options.dateOrder;
  const [order = "dmy", ...others] = wanted ? [wanted] : likelyOrders(field);
  const first = attempt(field, order);
  const attempts = [first, ...(first.seen.unordered ? others.map((other) => attempt(field, other)) : [])];
  const rivals = rivalsAmong(attempts);
  const { chosen, reason } = prefer(rivals, field, table, report);
  const { values, seen } = chosen;
  return {
    values,
    hasDay: seen.day,
    hasClock: seen.clock,
    isWallClock: !seen.zone,
    explain() {
      if (seen.unordered || chosen.steps.present < field.length) refuseMixedOrders(field, chosen, report);
      if (seen.unordered) explainOrder(field, chosen, rivals, reason, report);
      explainHabits(field, chosen, report);
    },
  };
}

/** The orders that read the most of a sample. */
function likelyOrders(field: Field): DateOrder[] {
  const sample = sampleCells(field).map(String);
  const counts = DATE_ORDERS.map((order) => {
    const reader = new DateReader(order);
    return sample.filter((text) => !Number.isNaN(reader.read(text))).length;
  });
  return DATE_ORDERS.filter((_, at) => counts[at] === Math.max(...counts));
}

function attempt(field: Field, order: DateOrder): Attempt {
  const reader = new DateReader(order);
  const values = new Float64Array(field.length);
  for (let index = 0; index < values.length; index++) values[index] = reader.read(String(field.cell(index)));
  if (reader.seen.day && reader.seen.dayless) {
    values.forEach((time, index) => {
      if (!Number.isNaN(time) && /^\d{1,4}:/.test(String(field.cell(index)))) values[index] = Number.NaN;
    });
  }
  return { order, values, seen: reader.seen, steps: stepsOf(values) };
}

/** The attempts that read the most cells and disagree. Year first is rare, so it must also give the shortest span. */
function rivalsAmong(attempts: Attempt[]): Attempt[] {
  const most = Math.max(...attempts.map(({ steps }) => steps.present));
  const [first, ...rest] = attempts.filter(({ steps }) => steps.present === most) as [Attempt, ...Attempt[]];
  const span = ({ steps }: Attempt) => steps.most - steps.least;
  const differs = ({ values }: Attempt) => values.some((time, index) => !Object.is(time, first.values[index]));
  return [first, ...rest.filter((other) => differs(other) && (other.order !== "ymd" || span(other) < span(first)))];
}

/** When the calendar allows several orders, circumstances may favour one. With no `reason`, nothing does. */
function prefer(
  rivals: Attempt[],
  field: Field,
  table: Parsed[],
  report: Report,
): { chosen: Attempt; reason?: string } {
  if (rivals.length === 1) return { chosen: rivals[0] as Attempt };
  const shown = table.flatMap((column) => (column.kind === "date" ? [likelyOrders(column.field).join()] : []));
  const gap = ({ steps }: Attempt) => steps.largest / steps.smallest;
  const example = String(sampleCells(field)[0]);
  const beats = (test: (one: Attempt, other: Attempt) => boolean) => (one: Attempt) =>
    rivals.every((other) => other === one || test(one, other));
  const evidence: [string, (one: Attempt) => boolean][] = [
    ["another column is written so", ({ order }) => shown.includes(order)],
    ["only then are the rows in order", beats((a, b) => a.steps.orderliness === 1 && b.steps.orderliness < 1)],
    [
      "the steps are then most even",
      beats((a, b) => a.steps.orderliness >= b.steps.orderliness && 5 * gap(a) < gap(b)),
    ],
    ["dates with points mostly are", ({ order }) => order === "dmy" && /^\d+\./.test(example)],
    ["dates with AM and PM mostly are", ({ order }) => order === "mdy" && /[ap]m\b/i.test(example)],
    ["files with semicolons mostly have it so", ({ order }) => order === "dmy" && report.guesses.delimiter === ";"],
  ];
  for (const [reason, favours] of evidence) {
    const chosen = rivals.find(favours);
    if (chosen) return { chosen, reason };
  }
  return { chosen: rivals[0] as Attempt };
}

function explainOrder(field: Field, chosen: Attempt, rivals: Attempt[], reason: string | undefined, report: Report) {
  const name = quoted(field.name);
  report.guesses.dateOrder = chosen.order;
  report.choices.dateOrder = [...DATE_ORDERS];
  const rival = rivals.find((other) => other !== chosen);
  if (!rival) return report.note(`The dates in ${name} are ${WORDS[chosen.order]}.`);

  const index = chosen.values.findIndex((time, index) => !Object.is(time, rival.values[index]));
  const ways = rivals.map(({ order }) => WORDS[order]).join(" or ");
  const problem = `The dates in ${name}, such as ${quoted(field.cell(index))} in ${field.place(index)}, could be ${ways}`;
  const orders = rivals.map(({ order }) => order);
  if (!reason) throw new ReadError("ambiguous", `${problem}. Choose the date order.`, "dateOrder", orders);
  report.doubt("dateOrder", `${problem}. Read them ${WORDS[chosen.order]}, since ${reason}.`);
}

/** If 13/01 and 01/13 both occur, then 01/02 cannot be trusted either way. */
function refuseMixedOrders(field: Field, { order, values, steps }: Attempt, report: Report): void {
  const other = order === "dmy" ? "mdy" : "dmy";
  const reader = new DateReader(other);
  const misfits: number[] = [];
  values.forEach((time, index) => {
    if (Number.isNaN(time) && !Number.isNaN(reader.read(String(field.cell(index)))) && reader.seen.unordered) {
      misfits.push(index);
    }
  });
  const [index] = misfits;
  const isGiven = report.options.dateOrder !== undefined;
  if (index === undefined || misfits.length <= (isGiven ? steps.present : steps.present / 100)) return;
  const misfit = `${quoted(field.cell(index))} in ${field.place(index)} is not ${WORDS[order]}`;
  const message = `In ${quoted(field.name)}, ${misfit}${isGiven ? "" : ", as other dates are"}. Choose the date order.`;
  throw new ReadError(isGiven ? "bad-option" : "ambiguous", message, "dateOrder", [order, other]);
}

function explainHabits(field: Field, { seen, steps }: Attempt, report: Report): void {
  const name = quoted(field.name);
  if (seen.zone) report.note(`Converted the times in ${name} from their zones to UTC.`);
  if (seen.zoneless) report.note(`Read the times in ${name} that have no zone as UTC.`);
  if (seen.unknownZone) {
    report.doubt("time", `Read the times in the unknown or ambiguous zone ${seen.unknownZone} as UTC.`);
  }
  if (seen.centralZone) {
    report.doubt("time", "Read the zone CST as US Central time, UTC−6. It also stands for China's and Cuba's time.");
  }
  if (!seen.day || sampleCells(field).some((cell) => /\d{4}/.test(String(cell)))) return;
  const message = `Read the two-digit years in ${name} as ${1900 + CENTURY_PIVOT} to ${1999 + CENTURY_PIVOT}.`;
  // Jan-01, Jan-02 and Jan-03 may be days with no year.
  const isYearly = steps.up + steps.down > 0 && steps.smallest >= 365 * DAY;
  if (isYearly || steps.most >= dayOf(1995 + CENTURY_PIVOT, 1, 1)) report.doubt("time", message);
  else report.note(message);
}

/** Periods such as 2019/20 or 2019-2020, which stand for their first year. Alone, 2011-12 would be a month. */
export function readYearSpans({ field }: Parsed, report: Report): Reading | undefined {
  const startOf = (cell: unknown) => {
    const [, start, end = ""] = /^(\d{4})[-/–](\d\d|\d{4})$/.exec(String(cell)) ?? [];
    return String(Number(start) + 1).endsWith(end) ? Number(start) : Number.NaN;
  };
  const sample = new Set(sampleCells(field));
  if (sample.size < 2 || ![...sample].every(startOf)) return undefined;
  return {
    values: Float64Array.from({ length: field.length }, (_, index) => dayOf(startOf(field.cell(index)), 1, 1)),
    hasDay: true,
    hasClock: false,
    isWallClock: true,
    explain: () => report.note(`Each period in ${quoted(field.name)} spans two years, and stands for the first.`),
  };
}

/** Times of day such as 10.30.00, rewritten so that none passes for a date. */
export function withColons(column: Parsed): Parsed | undefined {
  const cells = sampleCells(column.field).map(String);
  const isDotted = cells.length > 0 && cells.every((cell) => /^[0-2]?\d(\.[0-5]\d){2}$/.test(cell));
  if (!isDotted || !cells.some((cell) => Number.isNaN(new DateReader("dmy").read(cell)))) return undefined;
  return { ...column, kind: "date", field: rewritten(column.field, (cell) => String(cell).replaceAll(".", ":")) };
}
