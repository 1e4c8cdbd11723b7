import type { Parsed } from "../columns/parse.js";
import { sampleIndexes } from "../grid.js";
import { isNamed, isUnnamed } from "../names.js";
import { quoted, type Report } from "../report.js";
import { HOUR } from "../values/dates.js";
import { DAY } from "../values/days.js";
import { epochUnit, guessUnit, readCounted, type UnitGuess } from "./counted.js";
import { calendarParts, clockParts, joinCalendar, joinClock } from "./parts.js";
import { stepsOf } from "./steps.js";
import { type Reading, readDates, readYearSpans, withColons } from "./written.js";

/** One or more columns, read together as a time. */
export interface Candidate extends Reading {
  columns: Parsed[];
  /** False if only the look of its numbers speaks for it. */
  isSure: boolean;
}

/** Finds the ways in which a table's columns can be a time. Each column is read as one at most once. */
export class Candidates {
  private readonly table: Parsed[];
  private readonly report: Report;
  private readonly readings = new Map<Parsed, (Reading & Partial<UnitGuess>) | undefined>();

  constructor(table: Parsed[], report: Report) {
    this.table = table;
    this.report = report;
  }

  /** Every column that reads as a time, each with the columns that complete it. */
  all(): Candidate[] {
    const starts = this.table.filter((column) => this.read(column));
    const found = starts.flatMap((column) => this.of([column, ...this.companions(column)]) ?? []);
    const parts = new Set(found.flatMap(({ columns }) => columns.slice(1)));
    return found.filter(({ columns }) => !parts.has(columns[0] as Parsed));
  }

  /** The time that the columns make: a date and a clock, or year, month, day, hour, minute and second in that order. */
  of(columns: Parsed[], isForced = false): Candidate | undefined {
    const [first, ...rest] = columns as [Parsed, ...Parsed[]];
    const start = isForced ? this.force(first) : this.read(first);
    if (!start) return undefined;
    // Merged cells leave the year or day blank beside all but its first month or hour.
    const isMerged = rest.length > 0 && sampleIndexes(0, start.values.length).some((at) => first.field.cell(at) === "");
    const carry = (values: Float64Array) => (isMerged ? carriedDown(values, first) : values);
    let values = carry(start.values);
    const last = rest.at(-1);
    const clock = last && this.isClock(last) ? this.read(rest.pop() as Parsed) : undefined;
    if (start.unit === "year" && first.numbers && rest[0]) {
      const [month, day] = rest.splice(0, 2) as [Parsed, Parsed?];
      values = joinCalendar(carry(first.numbers.values), month, day);
    }
    if (rest.length > 0) values = joinClock(values, rest);
    if (clock) values = values.map((day, index) => day + (clock.values[index] as number));
    if (!start.hasDay && (isForced || ticksOn(values))) values = acrossMidnights(values);

    const explain = () => {
      start.explain();
      clock?.explain();
      if (isMerged) this.report.note(`Filled each blank in ${quoted(first.name)} from the row above.`);
      if (start.hasDay) return;
      const message = `${quoted(first.name)} has no date, so its times count from 1 January 1970. 12:34 is in hours.`;
      this.report.note(message);
    };
    const isWallClock = start.isWallClock && (clock?.isWallClock ?? true);
    return { ...start, isWallClock, values, columns, isSure: start.isSure ?? true, explain };
  }

  private read(column: Parsed): (Reading & Partial<UnitGuess>) | undefined {
    if (this.readings.has(column)) return this.readings.get(column);
    let reading: (Reading & Partial<UnitGuess>) | undefined;
    if (!column.numbers) {
      reading = readYearSpans(column, this.report);
      const written = withColons(column) ?? column;
      if (written.kind === "date") reading ??= readDates(written, this.table, this.report);
    } else if (this.table.length > 1) {
      const guess = guessUnit(column, column === this.table[0]);
      if (guess) reading = this.counted(column, column.numbers.values, guess);
    }
    this.readings.set(column, reading);
    return reading;
  }

  /** The caller says that this column is the time, whatever it looks like. */
  private force(column: Parsed): Reading & Partial<UnitGuess> {
    const reading = this.read(column);
    if (reading) return reading;
    if (!column.numbers) return readDates(column, this.table, this.report);
    const { least, most } = stepsOf(column.numbers.values);
    const unit = least >= 1500 && most <= 2100 ? "year" : epochUnit(most);
    return this.counted(column, column.numbers.values, { unit, isSure: false });
  }

  private counted({ name }: Parsed, values: Float64Array, guess: UnitGuess): Reading & UnitGuess {
    const unit = this.report.options.timeUnit ?? guess.unit;
    return { ...readCounted(name, values, { ...guess, unit }, this.report), ...guess, unit };
  }

  private isClock(column: Parsed): boolean {
    return !column.numbers && this.read(column)?.hasDay === false;
  }

  private companions(column: Parsed): Parsed[] {
    const reading = this.read(column);
    if (!reading || reading.hasClock) return [];
    const calendar = reading.unit === "year" ? calendarParts(column, this.table) : [];
    if (reading.unit === "year" && calendar.length < 2) return calendar;

    // A column such as "duration" looks like a clock too.
    const at = this.table.indexOf(calendar.at(-1) ?? column);
    const clock = [...this.table.slice(at + 1), ...this.table.slice(0, at)].find((other, distance) => {
      if (isNamed(other.name, "duration", "pace")) return false;
      return (isNamed(other.name, "clock") || (distance === 0 && isUnnamed(other.name))) && this.isClock(other);
    });
    return [...calendar, ...(clock ? [clock] : clockParts(this.table))];
  }
}

/** Whether times of day mostly go one way, as a clock's do and durations do not. */
function ticksOn(clock: Float64Array): boolean {
  const { up, down, orderliness, largest } = stepsOf(clock);
  return orderliness > 0.6 || (Math.min(up, down) === 1 && largest > 12 * HOUR);
}

function carriedDown(values: Float64Array, { field }: Parsed): Float64Array {
  let above = Number.NaN;
  return values.map((value, index) => {
    if (field.cell(index) !== "") above = value;
    return above;
  });
}

/** A jump of over an hour against the clock's direction is the next day, or the one before. */
function acrossMidnights(clock: Float64Array): Float64Array {
  const { isFalling, up, down } = stepsOf(clock);
  const direction = isFalling && down > up + 1 ? -1 : 1;
  let [days, previous] = [0, Number.NaN];
  const times = clock.map((time) => {
    const jump = direction * (previous - time);
    if (jump > HOUR) days += direction * Math.ceil(jump / DAY);
    if (!Number.isNaN(time)) previous = time;
    return time + days * DAY;
  });
  return days < 0 ? times.map((time) => time - days * DAY) : times;
}
