import type { Parsed } from "../columns/parse.js";
import { ReadError } from "../errors.js";
import { asOption, named } from "../options.js";
import { listed, type Report } from "../report.js";
import { type Candidate, Candidates } from "./candidates.js";
import { stepsOf } from "./steps.js";

const MOST_OFFERED = 50;

interface Timing {
  time: Candidate | undefined;
  /** The columns that read as times, chosen or not. */
  dates: Parsed[];
  /** The columns that complete another's date, as a time of day does. */
  companions: Parsed[];
}

/** Picks the time: the caller's, or the dates that best order the rows. */
export function chooseTime(table: Parsed[], report: Report): Timing {
  const finder = new Candidates(table, report);
  const candidates = finder.all();
  const ranked = candidates
    .map((candidate) => ({ candidate, merit: meritOf(candidate) }))
    .filter(({ merit }) => merit > 0)
    .sort((a, b) => b.merit - a.merit);
  const offered = candidates.slice(0, MOST_OFFERED).map(({ columns }) => asOption(columns));

  const wanted = report.options.time;
  let time = wanted === undefined ? ranked[0]?.candidate : undefined;
  if (wanted !== undefined && wanted !== null) {
    const columns = [wanted].flat().map((name) => named(table, name, "time"));
    time = finder.of(columns, true);
  }
  time?.explain();
  // Dates that the caller's order cannot read at all are a mistake to report, not a file without time.
  if (!time && wanted === undefined) candidates.find(({ values }) => values.every(Number.isNaN))?.explain();
  const names = listed(time?.columns.map(({ name }) => name) ?? []);
  if (time?.values.every(Number.isNaN)) {
    throw new ReadError("bad-option", `No cell in ${names} is a time.`, "time", [...offered.flat(), null]);
  }

  const chosen = time ? asOption(time.columns) : null;
  report.guesses.time = chosen;
  report.choices.time = [
    ...offered,
    ...(offered.some((one) => `${one}` === `${chosen}`) || !chosen ? [] : [chosen]),
    null,
  ];
  if (!time) report.note("There is no time column, so the rows keep the file's order.");
  else if (ranked.length > 1 && wanted === undefined) {
    report.note(`Of several columns of dates, the time is ${names}, which orders the rows best.`);
  } else report.note(`The time is ${names}.`);
  return {
    time,
    dates: candidates.flatMap(({ columns, isSure }) => (isSure ? columns : [])),
    companions: candidates.flatMap(({ columns }) => columns.slice(1)),
  };
}

/** Above 0 if the candidate can be the time; higher the more rows it covers, orders and tells apart. */
function meritOf({ values, hasDay, isSure }: Candidate): number {
  const { present, up, down, orderliness } = stepsOf(values);
  const coverage = present / values.length;
  const isConstant = up + down === 0 && values.length > 1;
  // Times of day in no order are durations, or say nothing about which row came first.
  if (coverage < 0.5 || isConstant || (!hasDay && orderliness < 0.9)) return 0;
  const detail = (up + down) / Math.max(1, present - 1);
  return coverage * (0.5 + orderliness + 0.25 * detail) * (isSure ? 1 : 0.3) * (hasDay ? 1 : 0.5);
}
