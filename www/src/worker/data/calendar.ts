// How finely a file's times are written, and how far apart they are.
import type { Calendar, Grain } from "../../model/source.ts";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const DAY = 1440 * MINUTE;

export function calendarOf(name: string, times: Float64Array, isWallClock: boolean): Calendar {
  const gapAt = (row: number) => (times[row] as number) - (times[row - 1] as number) || Number.POSITIVE_INFINITY;
  const closest = times.reduce((least, _, row) => Math.min(least, gapAt(row)), Number.POSITIVE_INFINITY);
  return { name, grain: grainOf(times, closest), closest, isWallClock };
}

/** Digits that tell no two rows apart are left out. */
function grainOf(times: Float64Array, closest: number): Grain {
  if (closest < SECOND && times.some((time) => time % SECOND !== 0)) return "millisecond";
  if (closest < MINUTE && times.some((time) => time % MINUTE !== 0)) return "second";
  if (times.some((time) => time % DAY !== 0)) return "minute";
  if (times.some((time) => new Date(time).getUTCDate() !== 1)) return "day";
  return times.some((time) => new Date(time).getUTCMonth() !== 0) ? "month" : "year";
}
