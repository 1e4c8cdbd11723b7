// The values of --since and --ignore, which mean nothing until the table is known.
import { identifierOf, rowsNamed } from "../report/identifiers.js";
import type { ReportOptions } from "../report/types.js";
import { LENGTHS } from "../report/words/times.js";
import type { Table } from "../table/types.js";
import { Zone } from "../zone.js";
import { type Flags, refusal, toNumber } from "./flags.js";

const { second: s, minute: m, hour: h, day: d, week: w, year: y } = LENGTHS;
const SPANS: Record<string, number> = { s, m, h, d, w, y };
const ISO_DATE = /^(\d{4}(?:-\d\d){0,2})(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;
/** A hash of this many digits may look like a length of time, as 123456d does. */
const SHORTEST_HASH = 7;

export function placesIn(
  table: Table,
  { since, ignore, options: { timeZone } }: Flags,
): Pick<ReportOptions, "since" | "ignore"> {
  const zone = timeZone === undefined ? undefined : new Zone(timeZone);
  const isIdentifier = (text: string) => rowsNamed(text, identifierOf(table)).length > 0;
  const place = (flag: "since" | "ignore", text: string, time: number | undefined, allowed: string) => {
    if (
      (time === undefined || !table.time || (text.length >= SHORTEST_HASH && !text.includes("-"))) &&
      isIdentifier(text)
    )
      return text;
    if (time === undefined) throw refusal(flag, `${allowed}, or a commit or other identifier in the file`, text);
    if (!table.time) throw new Error(`--${flag} needs times, and the file has none`);
    return time;
  };
  const sinceOf = (text: string) => {
    const span = toNumber(text.slice(0, -1)) * SPANS[text.slice(-1)];
    const time = Number.isFinite(span) ? (table.time?.values.at(-1) ?? 0) - span : timeOf(text, false, table, zone);
    return place("since", text, time, "a length of time such as 7d, a date such as 2024-03-01");
  };
  const endOf = (text: string, isLast: boolean) =>
    place("ignore", text, timeOf(text, isLast, table, zone), "FROM..TO, each a date such as 2024-12-24");
  return {
    since: since === undefined ? undefined : sinceOf(since),
    ignore: ignore.map(([from, to]) => [endOf(from, false), endOf(to, true)]),
  };
}

/** A date as the table holds it. As the `last` of a range, a day, month or year with no clock stands for its end. */
function timeOf(text: string, isLast: boolean, { isWallClock }: Table, zone: Zone | undefined): number | undefined {
  const [, date = "", clock, written] = ISO_DATE.exec(text) ?? [];
  const time = new Date(`${date}T${clock ?? "00:00"}${written ?? "Z"}`);
  // Date takes 30 February for 1 March.
  if (!date || Number.isNaN(time.getTime()) || !new Date(date).toISOString().startsWith(date)) return undefined;
  if (isLast && !clock) {
    const [years, months, days] = [1, 2, 3].map((parts) => Number(date.split("-").length === parts));
    time.setUTCFullYear(time.getUTCFullYear() + years, time.getUTCMonth() + months, time.getUTCDate() + days);
    time.setTime(time.getTime() - 1);
  }
  if (!zone || Boolean(written) !== Boolean(isWallClock)) return time.getTime();
  return written ? zone.toWall(time.getTime()) : zone.fromWall(time.getTime());
}
