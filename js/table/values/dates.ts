import type { DateOrder } from "../types.js";
import { dayOf, isUnordered, parseDay } from "./days.js";

export const HOUR = 3_600_000;
export const DATE_ORDERS: DateOrder[] = ["dmy", "mdy", "ymd"];

/** Hours ahead of UTC. Of the names that mean several zones, IST is left out and CST is the American one. */
// biome-ignore format: a table
const ZONES: Record<string, number> = {
  Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, MEZ: 1, CEST: 2, MESZ: 2, EET: 2, EEST: 3, MSK: 3,
  HKT: 8, SGT: 8, JST: 9, KST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13,
  EDT: -4, EST: -5, CDT: -5, CST: -6, MDT: -6, MST: -7, PDT: -7, PST: -8,
};

const CLOCK = /(?<=^|[T\s,_:@-])(\d\d?):(\d\d)(?::(\d\d)(?:[.,:](\d+))?)?/;
const DOTTED_CLOCK = /(?<=\d{4} |\.\d\d |-\d\d )(\d\d?)\.(\d\d)(?:\.(\d\d))?$/;

/** A stopwatch's 1:05.3, or its hours past 24. */
const ELAPSED = /^(?:(\d{1,3}):([0-5]\d[.,]\d+)|(2[5-9]|[3-9]\d|\d{3,4}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?)$/;
const AFTER_CLOCK = /^ ?(?:([ap])\.? ?m\.?)? ?([A-Z]{1,5})? ?(?:([-+])(\d\d?):?(\d\d)?)?( \d{4})?(?: ?[([].*[)\]])?$/i;
const COMPACT = /^(\d{4})-?(\d\d)-?(\d\d)[T_ -](\d\d)(?:[-.]?(\d\d)(?:[-.]?(\d\d))?)?(Z?)$/;
const LONGEST = 80;

/** Reads one column's dates. Neighbours mostly share their day and zone, so the last of each is remembered. */
export class DateReader {
  /** Which of these the texts read so far had. */
  readonly seen = {
    day: false,
    dayless: false,
    unordered: false,
    clock: false,
    zone: false,
    zoneless: false,
    unknownZone: "",
    centralZone: false,
  };
  private readonly order: DateOrder;
  private dayText = "";
  private day = 0;
  private tailText = "";
  private tail = readTail("");

  constructor(order: DateOrder) {
    this.order = order;
  }

  /** Milliseconds since 1970, or since midnight for a time of day alone; NaN for anything else. */
  read(text: string): number {
    if (text.length > LONGEST || text === "") return Number.NaN;
    const elapsed = text.length < 14 ? this.readElapsed(text) : undefined;
    if (elapsed !== undefined) return elapsed;
    const clock = CLOCK.exec(text) ?? DOTTED_CLOCK.exec(text);
    if (!clock) return this.readCompact(text) ?? this.readDay(text);

    const tailText = text.slice(clock.index + clock[0].length);
    if (tailText !== this.tailText) [this.tailText, this.tail] = [tailText, readTail(tailText)];
    if (!this.tail) return Number.NaN;
    const { meridiem, offset, zone, year } = this.tail;
    const seconds = clock[4] === undefined ? +(clock[3] ?? 0) : +`${clock[3]}.${clock[4]}`;
    const sinceMidnight = clockOf(hourOf(+(clock[1] as string), meridiem), +(clock[2] as string), seconds);
    const time = this.readDay(text.slice(0, clock.index) + year) + sinceMidnight - (offset ?? 0);
    if (Number.isNaN(time)) return time;
    this.seen.clock = true;
    if (clock.index === 0) this.seen.dayless = true;
    if (zone === "CST" && offset === -6 * HOUR) this.seen.centralZone = true;
    if (offset !== undefined) this.seen.zone = true;
    else if (zone) this.seen.unknownZone = zone;
    else this.seen.zoneless = true;
    return time;
  }

  private readDay(text: string): number {
    if (text === this.dayText) return this.day;
    this.dayText = text;
    const bare = text.replace(/(?:,? at |T|[\s,_:@-]+)$/, "").replace(/\s+/g, " ");
    this.day = text === "" ? 0 : parseDay(bare, this.order);
    if (text === "" || Number.isNaN(this.day)) return this.day;
    this.seen.day = true;
    this.seen.unordered ||= isUnordered(bare);
    return this.day;
  }

  private readElapsed(text: string): number | undefined {
    const parts = ELAPSED.exec(text);
    if (!parts) return undefined;
    const [, minutes = parts[4] ?? 0, seconds = parts[5] ?? "0", hours = 0] = parts;
    this.seen.clock = this.seen.dayless = true;
    return +hours * HOUR + +minutes * 60_000 + clockOf(0, 0, +seconds.replace(",", "."));
  }

  /** Such as 20240131T120000, or 2024-01-31_12-00-00 from a file's name. */
  private readCompact(text: string): number | undefined {
    const parts = text.length > 10 ? COMPACT.exec(text) : null;
    if (!parts) return undefined;
    const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = parts.slice(1, 7).map((n) => +(n ?? 0));
    this.seen.day = this.seen.clock = true;
    this.seen[parts[7] ? "zone" : "zoneless"] = true;
    return dayOf(year, month, day) + clockOf(hour, minute, second);
  }
}

/** What may follow the clock: am or pm, a zone, and the year as `date` prints it. */
function readTail(text: string) {
  const match = AFTER_CLOCK.exec(text.replace(/\s/g, " "));
  if (!match) return null;
  const [, meridiem = "", zone = "", sign, hours = 0, minutes = 0, year = ""] = match;
  const name = zone === "z" ? "Z" : zone;
  if (!/^(?:|Uhr|[A-Z]{1,4}T)$/.test(name) && ZONES[name] === undefined) return null;
  const named = ZONES[name] === undefined ? undefined : ZONES[name] * HOUR;
  const offset = sign ? (sign === "-" ? -1 : 1) * (+hours * HOUR + +minutes * 60_000) : named;
  return { meridiem: meridiem.toLowerCase(), offset, zone: name === "Uhr" ? "" : name, year };
}

function hourOf(hour: number, meridiem: string): number {
  if (meridiem === "") return hour;
  return hour > 12 ? Number.NaN : (hour % 12) + (meridiem === "p" ? 12 : 0);
}

/** Milliseconds since midnight. 24:00 and a leap second are allowed. */
export function clockOf(hour: number, minute: number, second: number): number {
  if (hour > 24 || minute > 59 || second >= 61 || Math.min(hour, minute, second) < 0) return Number.NaN;
  return hour * HOUR + minute * 60_000 + Math.round(second * 1e6) / 1000;
}

export function isDate(text: string): boolean {
  return /\d/.test(text) && DATE_ORDERS.some((order) => !Number.isNaN(new DateReader(order).read(text)));
}
