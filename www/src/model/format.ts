// Numbers and times as people read them.
import { Zone } from "../../../js/zone.ts";
import type { Calendar, Grain } from "./source.ts";
import { clamp, type Range } from "./view.ts";

const formats = new Map<string, Intl.NumberFormat>();

/** Making a format is slow, and the chart asks for several with each frame. */
function write(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const format = formats.get(key) ?? new Intl.NumberFormat("en", options);
  formats.set(key, format);
  return format.format(value || 0).replaceAll("-", "−");
}

const magnitude = (value: number) => Math.floor(Math.log10(Math.abs(value)) + 1e-9);

/** A number with its digits down to about `resolution`. Default: three digits. */
export function formatNumber(value: number, resolution = value / 100, { short = false } = {}): string {
  if (value === 0 || Math.abs(value) < 10 ** magnitude(resolution) / 2) return "0";
  const size = magnitude(value);
  const maximumSignificantDigits = clamp(size - magnitude(resolution) + 1, 1, 15);
  const isExtreme = size >= 15 || size < -5;
  const isLong = size >= 9 || (short && size >= 3);
  const notation = isExtreme ? "scientific" : isLong && maximumSignificantDigits <= 5 ? "compact" : "standard";
  return write(value, { maximumSignificantDigits, notation });
}

/** Two digits and a sign, as in "+2.5" and "−1,300". */
export function formatSigned(value: number): string {
  return (value > 0 ? "+" : "") + formatNumber(value, value / 10);
}

export function formatWhole(value: number): string {
  return write(value, { maximumFractionDigits: 0 });
}

/** "1 change", "2,000 changes". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatWhole(count)} ${count === 1 ? one : many}`;
}

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const CLOCK_LENGTH: Partial<Record<Grain, number>> = { minute: 5, second: 8, millisecond: 12 };

/** What the calendar's clock shows at a time, as if that were UTC. */
export function toWall(time: number, calendar: Calendar | null): number {
  return calendar?.timeZone ? new Zone(calendar.timeZone).toWall(time) : time;
}

export function fromWall(wall: number, calendar: Calendar | null): number {
  return calendar?.timeZone ? new Zone(calendar.timeZone).fromWall(wall) : wall;
}

/** A position on the time axis: a date, or the point's index. */
export function formatPosition(position: number, calendar: Calendar | null): string {
  if (!calendar) return `Point ${formatWhole(position)}`;
  const date = new Date(toWall(position, calendar));
  if (calendar.grain === "year") return String(date.getUTCFullYear());
  const month = `${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
  if (calendar.grain === "month") return month;
  const day = `${date.getUTCDate()} ${month}`;
  const length = CLOCK_LENGTH[calendar.grain];
  return length ? `${day}, ${date.toISOString().slice(-13).slice(0, length)}` : day;
}

/** "3 Mar 2024 to 5 Mar 2024", or "points 10 to 20". */
export function formatRange({ from, to }: Range, calendar: Calendar | null): string {
  if (!calendar) return `points ${formatWhole(from)} to ${formatWhole(to)}`;
  return `${formatPosition(from, calendar)} to ${formatPosition(to, calendar)}`;
}

/** A time for a program or a spreadsheet to read. */
export function formatIso(time: number, { grain }: Calendar): string {
  const written = new Date(time).toISOString();
  return grain in CLOCK_LENGTH ? written.replace(".000Z", "Z") : written.slice(0, -14);
}
