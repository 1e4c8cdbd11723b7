// What sar, pidstat, mpstat and vmstat print: columns between blanks, under headings that come again and again.
import type { Grid } from "../grid.js";
import { quoted, type Report, Tally } from "../report.js";
import { DAY, parseDay } from "../values/days.js";
import { type Heading, Records } from "./records.js";
import { chooseSheet } from "./sheets.js";

const BANNER = /^Linux \S+ \(.*\)\s+(\S+)\s+_\w+_/;
const VMSTAT = /^\s*r\s+b\s+swpd\s/m;
const CLOCK = /^(\d\d:\d\d:\d\d(?: [AP]M)?|\d{10})\s+/;
/** The columns that say what a row is about, from the most exact. The others of these are no measures either. */
const SUBJECTS = ["TID", "PID", "CPU", "IFACE", "DEV", "FILESYSTEM", "MOUNTPOINT", "INTR", "TTY"];
const LABELS = ["UID", "USER", "TGID", "Command", "CPU"];

const wordsOf = (line: string) => line.trim().split(/\s+/);
const isFigure = (word: string) => /^-?\d[\d.,]*[%kMGTB]?$/.test(word);

/** Nothing, unless the text is from one of these tools. */
export function readSystemLog(text: string, report: Report): Grid | undefined {
  const head = text.slice(0, 1000).trimStart();
  if (BANNER.test(head)) return readSysstat(text.split("\n"), report);
  return VMSTAT.test(head) ? readVmstat(text.split("\n"), report) : undefined;
}

function readVmstat(lines: string[], report: Report): Grid {
  const names = wordsOf(lines.find((line) => VMSTAT.test(line)) ?? "");
  // With -t the last name is that of the zone, over a date and a clock.
  const hasTime = lines.slice(0, 10).some((line) => /\d\d:\d\d:\d\d\s*$/.test(line));
  const measures = hasTime ? names.slice(0, -1) : names;
  const [records, broken] = [new Records((name) => ({ isMeasured: name !== "time" })), new Tally()];
  for (const [at, line] of lines.entries()) {
    const words = wordsOf(line);
    if (!isFigure(words[0])) continue;
    const time = hasTime ? [["time", `${words.slice(-2).join(" ")}${names.at(-1) === "UTC" ? "Z" : ""}`]] : [];
    if (words.length !== measures.length + 2 * time.length) broken.add(`line ${at + 1}`, line);
    else records.add(Object.fromEntries([...time, ...measures.map((name, nth) => [name, words[nth]])]));
  }
  report.note("Read the output of vmstat. Its first row holds averages since the machine started.");
  noteBroken(broken, report);
  return records;
}

function readSysstat(lines: string[], report: Report): Grid | undefined {
  const [sections, broken] = [new Map<string, Section>(), new Tally()];
  let [day, section]: [number, Section | undefined] = [0, undefined];
  for (const [at, line] of lines.entries()) {
    const [banner, clock] = [
      BANNER.exec(line),
      CLOCK.exec(line.replace(/^#? *(Time\b)?/, (start) => (start.includes("T") ? "00:00:00" : ""))),
    ];
    if (banner) day = dayIn(banner[1], report);
    // That leaves out the averages at the end, which have a word in place of the clock.
    if (!clock || /LINUX RESTART|^\S+ ([AP]M )?\s*COM /.test(line)) continue;
    const words = wordsOf(clock.input.slice(clock[0].length));
    if (!words.some(isFigure)) {
      const name = words.slice(0, 2).join(" ");
      section = sections.get(name) ?? new Section(name, words);
      sections.set(name, section);
    } else if (!section?.add(day, clock[1], words)) broken.add(`line ${at + 1}`, line);
  }
  if (sections.size === 0) return undefined;
  report.note("Read the output of sar or its like, and passed over its averages.");
  noteBroken(broken, report);
  return chooseSheet([...sections.values()], "section", report).records;
}

function noteBroken(broken: Tally, report: Report): void {
  if (broken.count > 0)
    report.doubt("delimiter", `Passed over ${broken.describe("line", "that do not fit the heading")}.`);
}

/** The banner's date is in the locale's order, which by default has the month first. */
function dayIn(written: string, report: Report): number {
  const orders = (["mdy", "dmy"] as const).filter((order) => !Number.isNaN(parseDay(written, order)));
  const order = report.options.dateOrder ?? (written.includes(".") ? "dmy" : (orders[0] ?? "ymd"));
  if (written.includes("/")) [report.guesses.dateOrder, report.choices.dateOrder] = [order, orders];
  if (written.includes("/") && new Set(orders.map((one) => parseDay(written, one))).size > 1) {
    report.doubt(
      "dateOrder",
      `The date ${quoted(written)} could be month first or day first. Read it month first, as sar writes it by default.`,
    );
  }
  return parseDay(written, order) || 0;
}

/** The rows under one kind of heading. */
class Section {
  readonly records: Records;
  /** The latest clock, in a form that sorts, and the day of the banner and how many midnights have passed since. */
  private latest = { clock: "", day: 0, midnights: 0 };

  constructor(
    readonly name: string,
    private readonly names: string[],
  ) {
    const subject = SUBJECTS.find((name) => names.includes(name));
    const headingOf = (name: string): Heading =>
      name === subject ? { role: "key" } : LABELS.includes(name) ? { role: "text" } : { isMeasured: name !== "time" };
    this.records = new Records(headingOf);
  }

  get size(): number {
    return this.records.length * this.names.length;
  }

  /** Returns whether the `words` fit the names. */
  add(day: number, written: string, words: string[]): boolean {
    const { names } = this;
    if (words.length < names.length || (words.length > names.length && names.at(-1) !== "Command")) return false;
    const cells = names.map((name, nth) => [name, name === "Command" ? words.slice(nth).join(" ") : words[nth]]);
    this.records.add(
      Object.fromEntries([["time", written.includes(":") ? this.timeOf(day, written) : written], ...cells]),
    );
    return true;
  }

  private timeOf(day: number, written: string): string {
    const hour = written.endsWith("M")
      ? (Number.parseInt(written, 10) % 12) + (written.endsWith("PM") ? 12 : 0)
      : Number.parseInt(written, 10);
    const [clock, { latest }] = [String(hour).padStart(2, "0") + written.slice(2, 8), this];
    // A clock that goes back by an hour or less is the end of summer time.
    const hasTurned = Number.parseInt(latest.clock, 10) - hour > 1;
    this.latest = { clock, day, midnights: day === latest.day ? latest.midnights + Number(hasTurned) : 0 };
    return `${new Date(day + this.latest.midnights * DAY).toISOString().slice(0, 10)} ${clock}`;
  }
}
