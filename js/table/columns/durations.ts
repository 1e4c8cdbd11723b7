import { sampleCells, sampleIndexes, share } from "../grid.js";
import { isNamed } from "../names.js";
import type { Report } from "../report.js";
import { stepsOf } from "../time/steps.js";
import { parseDuration, SIXTIETHS } from "../values/durations.js";
import { type Numbers, readNumbers } from "./numeric.js";
import type { Parsed } from "./parse.js";
import { settleUnits } from "./units.js";

/** A few durations can go one way by chance. */
const FEWEST_TICKS = 8;

/** A column of the likes of 5:32 that is no part of a time holds durations, unless it is named or moves as a clock. */
export function withDurations(column: Parsed, times: Float64Array | undefined, report: Report): Parsed {
  const { name, field, kind } = column;
  if (kind !== "date" || column.numbers) return column;
  const isNamedDuration = isNamed(name, "duration", "pace");
  if (!isNamedDuration && isNamed(name, "moment")) return column;
  if (share(sampleCells(field), (cell) => parseDuration(String(cell)) !== undefined) < 1 / 3) return column;

  const numbers = readNumbers(field, new Set(report.options.missing), false);
  if (numbers.read < numbers.unreadable.count || (!isNamedDuration && isClock(numbers, times))) return column;
  settleUnits(field, numbers, report);
  return { name, field, kind: "number", numbers };
}

/** A clock goes one way, or keeps a steady distance from the table's own time of day. */
function isClock({ values, units }: Numbers, times: Float64Array | undefined): boolean {
  const { up, down, orderliness } = stepsOf(values);
  if (up + down >= FEWEST_TICKS && orderliness > 0.9) return true;
  if (!times || up + down === 0) return false;
  const minutes = (row: number) => Math.floor((values[row] as number) / (units.has(SIXTIETHS) ? 1 : 60));
  const distances = sampleIndexes(0, values.length)
    .map((row) => (((Math.floor((times[row] as number) / 60_000) - minutes(row)) % 1440) + 1440) % 1440)
    .filter((distance) => !Number.isNaN(distance));
  // Summer time gives a local clock two distances from UTC.
  return new Set(distances).size <= 2 && distances.every((distance) => distance % 15 === 0);
}
