// How finely a file's times are written, and how far apart they are.
import type { Calendar, Grain } from "../../model/source.ts";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const DAY = 1440 * MINUTE;
const YEAR = 365.25 * DAY;

const STEPS = {
  second: SECOND,
  minute: MINUTE,
  hour: 60 * MINUTE,
  day: DAY,
  week: 7 * DAY,
  month: YEAR / 12,
  quarter: YEAR / 4,
  year: YEAR,
};

export function calendarOf(name: string, times: Float64Array): Calendar {
  const gap = ((times.at(-1) ?? 0) - (times[0] ?? 0)) / (times.length - 1);
  const [step = "point"] = Object.entries(STEPS).find(([, length]) => Math.abs(gap / length - 1) < 0.03) ?? [];
  return { name, grain: grainOf(times), step };
}

function grainOf(times: Float64Array): Grain {
  if (times.some((time) => time % SECOND !== 0)) return "millisecond";
  if (times.some((time) => time % MINUTE !== 0)) return "second";
  if (times.some((time) => time % DAY !== 0)) return "minute";
  if (times.some((time) => new Date(time).getUTCDate() !== 1)) return "day";
  return times.some((time) => new Date(time).getUTCMonth() !== 0) ? "month" : "year";
}
