// What a report comes to, and which parts of it are shown, whatever the form of the output.
import { isPresent } from "../report/sources.js";
import type { Report, ReportEvent, ReportOptions, SeriesResult } from "../report/types.js";
import { counted, formatWhole } from "../report/words/numbers.js";
import { formatTime } from "../report/words/times.js";
import type { Table } from "../table/types.js";

export interface Result {
  name: string;
  table: Table;
  report: Report;
  options: ReportOptions;
  /** Whether nothing is left out to keep it short. */
  all: boolean;
}

/** With fewer values than this, only the very plainest change could be found. */
const FEWEST_POINTS = 10;
const MOST_REMARKS = 4;

export const isRegression = ({ status, regression }: ReportEvent) => regression && status === "lasting";

function pointsIn({ channels }: SeriesResult): number {
  const count = (values: ArrayLike<unknown>) =>
    Array.prototype.reduce.call(values, (sum, value) => Number(sum) + Number(isPresent(value)), 0) as number;
  return channels.reduce((most, { values }) => Math.max(most, count(values)), 0);
}

/** Such as "3 changes in 2 of 4 series since 30 May 2024". */
export function verdict({ table, report: { findings, series }, options }: Result): string {
  const { since, last, maxChanges } = options;
  const date = (time: number) => formatTime(time, table.time?.values ?? [], series[0]?.timeZone);
  const latest = table.time?.values.at(-1);
  if (typeof since === "number" && latest !== undefined && since > latest) {
    return `no rows to judge since ${date(since)}, which is after the last row, of ${date(latest)}`;
  }
  const short = series.filter((one) => one.changes.length === 0 && pointsIn(one) < FEWEST_POINTS);
  if (short.length === series.length) {
    const most = short.reduce((most, one) => Math.max(most, pointsIn(one)), 0);
    return `too few points to tell: there ${most === 1 ? "is" : "are"} ${most}, and it takes about ${FEWEST_POINTS}`;
  }
  const all = series.flatMap(({ channels }) => channels).length;
  const changed = new Set(findings.flatMap(({ series, change }) => change.channels.map(({ name }) => name ?? series)))
    .size;
  const isUnsettled = series.some(({ latestText }) => latestText);
  const count =
    findings.length > 0 ? counted(findings.length, "change") : isUnsettled ? "nothing confirmed yet" : "no change";
  const isLimited = options.minShift || options.minRelativeShift || (options.direction ?? "both") !== "both";
  return [
    findings.length === maxChanges ? `the largest ${count.replace(/^1 /, "")}` : count,
    isLimited && " within the limits",
    ` in ${all === 1 ? counted(series[0].rows.length, "point") : `${changed > 0 ? `${formatWhole(changed)} of ` : ""}${formatWhole(all)} series`}`,
    since !== undefined && ` since ${typeof since === "string" ? since : date(Number(since))}`,
    last !== undefined && `, looking at the last ${counted(last, "point")}`,
    short.length > 0 && `; ${formatWhole(short.length)} had too few points to tell`,
  ]
    .filter(Boolean)
    .join("");
}

/** At most this many events, in their order, and a count of the rest. A regression is the last to be left out. */
export function shownEvents(
  { report: { events }, all }: Result,
  most: number,
): { shown: ReportEvent[]; rest?: string } {
  if (all || events.length <= most) return { shown: events };
  const chosen = new Set(
    [...events.filter(isRegression), ...events.filter((event) => !isRegression(event))].slice(0, most),
  );
  const rest = events.filter((event) => !chosen.has(event));
  const lasting = rest.filter(({ status }) => status === "lasting").length;
  const kinds = `${formatWhole(lasting)} lasting and ${formatWhole(rest.length - lasting)} recovered`;
  return {
    shown: events.filter((event) => chosen.has(event)),
    rest: `and ${counted(rest.length, "more event")}, ${kinds}`,
  };
}

/** What is said of series beside their events: last points that are too few to confirm, and drifts. */
export function remarks({ report: { series }, all }: Result): string[] {
  const latest = series.flatMap(({ name, latestText }) => (latestText ? `${name}: ${latestText}` : []));
  const drifts = series.flatMap(({ driftText }) => driftText ?? []);
  const some = (texts: string[], what: string) =>
    all || texts.length <= MOST_REMARKS
      ? texts
      : [...texts.slice(0, MOST_REMARKS - 1), `${formatWhole(texts.length - MOST_REMARKS + 1)} more series ${what}`];
  return [...some(latest, "end on unusual points"), ...some(drifts, "drifted")];
}
