// Times and lengths of time as people read them. Dates are in UTC, unless a zone is named.
import { Zone } from "../../zone.js";
import { type Numbers, quantile } from "../figures.js";
import { formatNumber, formatWhole } from "./numbers.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
export const LENGTHS = {
  second: SECOND,
  minute: MINUTE,
  hour: HOUR,
  day: DAY,
  week: 7 * DAY,
  month: 30.44 * DAY,
  year: 365.25 * DAY,
};

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
/** How many times, spread over a series, show how finely it is written. */
const SAMPLE = 64;

/** From the coarsest, each with the length of its clock in an ISO time. */
const CLOCKS = { year: 0, month: 0, day: 0, minute: 5, second: 8, millisecond: 12 };
type Grain = keyof typeof CLOCKS;

/** Every sentence about a series asks for these. An array that has grown since is looked at again. */
const known = new WeakMap<Numbers, { last: number; zone?: string; gap: number; grain: Grain }>();

/** What the wall clock of a `zone` shows at a `time`, as if that were UTC. */
export const onWall = (time: number, zone?: string) => (zone ? new Zone(zone).toWall(time) : time);

function calendarOf(times: Numbers, zone?: string): { gap: number; grain: Grain } {
  const last = times[times.length - 1];
  const remembered = known.get(times);
  if (remembered && remembered.last === last && remembered.zone === zone) return remembered;
  const count = Math.min(SAMPLE, times.length - 1);
  const places = Array.from({ length: count }, (_, nth) => 1 + Math.floor((nth * (times.length - 1)) / count));
  const gaps = Float64Array.from(places, (at) => times[at] - times[at - 1]).filter((gap) => gap > 0);
  const gap = quantile(gaps.sort(), 0.5);
  const calendar = {
    last,
    zone,
    gap,
    grain: grainOf(
      places.map((at) => onWall(times[at], zone)),
      gap,
    ),
  };
  known.set(times, calendar);
  return calendar;
}

/** The usual time from one point to the next, passing over repeats; NaN if there is none. */
export const usualGap = (times: Numbers) => calendarOf(times, known.get(times)?.zone).gap;

/** No finer than the times are written, and no finer than it takes to tell them apart. */
function grainOf(times: number[], gap: number): Grain {
  const fallOn = (length: number) => times.every((time) => time % length === 0);
  if (!fallOn(DAY)) return fallOn(MINUTE) || gap >= MINUTE ? "minute" : gap < SECOND ? "millisecond" : "second";
  if (!(gap >= 28 * DAY) || times.some((time) => new Date(time).getUTCDate() !== 1)) return "day";
  return times.some((time) => new Date(time).getUTCMonth() !== 0) ? "month" : "year";
}

function partsOf(instant: number, times: Numbers, zone?: string): { date: string; clock?: string; isDay?: true } {
  const time = onWall(instant, zone);
  const written = new Date(time);
  if (Number.isNaN(written.getTime())) return { date: `time ${time}` };
  const { gap, grain: usual } = calendarOf(times, zone);
  const own = grainOf([time], gap);
  const grain = Object.keys(CLOCKS).findLast((name) => name === own || name === usual) as Grain;
  const year = String(written.getUTCFullYear());
  const month = `${MONTHS[written.getUTCMonth()]} ${year}`;
  if (grain === "year" || grain === "month") return { date: grain === "year" ? year : month };
  const clock = written.toISOString().slice(-13).slice(0, CLOCKS[grain]);
  return { date: `${written.getUTCDate()} ${month}`, clock, isDay: true };
}

/** "3 Mar 2024, 14:00" or "Mar 2024". */
export function formatTime(time: number, times: Numbers, zone?: string): string {
  const { date, clock } = partsOf(time, times, zone);
  return clock ? `${date}, ${clock}` : date;
}

/** A point's time, or "point 300" where there are no times. */
export function formatPlace(index: number, times: Numbers | null, zone?: string): string {
  return times ? formatTime(times[index], times, zone) : `point ${formatWhole(index)}`;
}

/** "on 3 Mar 2024 at 14:00" or "in Mar 2024". */
export function onDate(time: number, times: Numbers, zone?: string): string {
  const { date, clock, isDay } = partsOf(time, times, zone);
  return `${isDay ? "on" : "in"} ${date}${clock ? ` at ${clock}` : ""}`;
}

/** "day", "12 hours" or "24 points", to follow "every". A time is in milliseconds. */
export function formatPeriod(points: number, time?: number): string {
  const some = (count: number, unit: string) => {
    const written = count < 10 ? formatNumber(count) : formatWhole(count);
    return written === "1" ? unit : `${written} ${unit}s`;
  };
  if (!time) return some(points, "point");
  const fits = ([, length]: [string, number]) => Math.abs(time / length - 1) < 0.03 || time >= 2 * length;
  const [unit, length] = Object.entries(LENGTHS).findLast(fits) ?? ["second", SECOND];
  return some(time / length, unit);
}

/** "14 days" or "2.5 hours". */
export function formatDuration(time: number): string {
  const fits = ([unit, length]: [string, number]) =>
    time >= (unit === "week" ? Number.NaN : unit === "month" ? 3 : 2) * length;
  const [unit, length] = Object.entries(LENGTHS).findLast(fits) ?? ["second", SECOND];
  const written = time < 10 * length ? formatNumber(time / length) : formatWhole(time / length);
  return `${written} ${unit}${written === "1" ? "" : "s"}`;
}

/** The unit for a slope that lasts `span`: the longest that fits in it twice, but none shorter than between points. */
export function slopeUnit(span: number, gap: number): [name: string, length: number] {
  const isUsual = (name: string) => name !== "week" && name !== "month";
  const fits = ([name, length]: [string, number]) => length <= 1.1 * gap || (isUsual(name) && 2 * length <= span);
  return Object.entries(LENGTHS).findLast(fits) ?? ["second", SECOND];
}

/** The rounds of a cycle of this `duration` from 1970 to a time on the `wall` clock. Months are the calendar's. */
export function roundsUntil(wall: number, duration: number): number {
  if (Math.abs(duration / LENGTHS.month - 1) > 0.002) return wall / duration;
  const date = new Date(wall);
  const [start, end] = [0, 1].map((nth) => Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + nth));
  return (wall - start) / (end - start);
}

const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

/** A place in a cycle, given as a share of it counted from 1970 or from the first point: "around 14:00". */
export function formatPhase(share: number, period: number, duration?: number): string {
  const date = new Date(Math.round((share * (duration ?? 0)) / MINUTE) * MINUTE);
  const clock = date.toISOString().slice(11, 16);
  const lasts = (length: number) => Math.abs((duration ?? 0) / length - 1) < 0.002;
  if (lasts(HOUR)) return `around ${clock.slice(3)} minutes past the hour`;
  if (lasts(DAY)) return `around ${clock}`;
  if (lasts(LENGTHS.week)) return `on ${WEEKDAYS[date.getUTCDay()]}s${period > 7.5 ? ` around ${clock}` : ""}`;
  if (lasts(LENGTHS.month)) return `around day ${1 + Math.floor(31 * share)} of the month`;
  if (lasts(LENGTHS.year)) return `around ${MONTHS[Math.round(share * 12) % 12]}`;
  return duration
    ? `at one part of every ${formatPeriod(period, duration)}`
    : `at point ${formatWhole(share * period)} of every ${formatPeriod(period)}`;
}
