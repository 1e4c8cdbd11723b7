// A report as lines of text: what changed, largest first, and then a plot of each series that did.
import { firstFrom } from "../report/figures.js";
import type { Finding, Report, ReportOptions, SeriesResult } from "../report/types.js";
import { counted, formatWhole, joined } from "../report/words/numbers.js";
import { formatTime } from "../report/words/times.js";
import type { Table } from "../table/types.js";
import { plot } from "./plot.js";
import { safe, styled } from "./terminal.js";

interface Result {
  name: string;
  table: Table;
  report: Report;
  since: number | undefined;
  options: ReportOptions;
}

const MOST_NAMES = 4;
/** With `--since`, a plot goes back this many times as far, to show what was usual. */
const PLOTTED_SPANS = 4;

export function layOut(result: Result): string[] {
  const { series } = result.report;
  const drifts = series.flatMap(({ driftText }) => (driftText ? safe(driftText) : []));
  const blocks = [
    [styled("bold", headline(result))],
    listFindings(result),
    drifts,
    ...series.flatMap((one) => plotsOf(one, result)),
  ];
  return blocks.filter((lines) => lines.length > 0).flatMap((lines, nth) => (nth > 0 ? ["", ...lines] : lines));
}

function headline({ name, table, report: { findings, series }, since, options }: Result): string {
  const all = series.flatMap(({ channels }) => channels).length;
  const changed = new Set(findings.flatMap(({ series, change }) => change.channels.map(({ name }) => name ?? series)))
    .size;
  const count = findings.length === 0 ? "no change" : counted(findings.length, "change");
  const what = findings.length === options.maxChanges ? `the largest ${count.replace(/^1 /, "")}` : count;
  const where =
    all === 1
      ? counted(series[0].rows.length, "point")
      : `${changed > 0 ? `${formatWhole(changed)} of ` : ""}${formatWhole(all)} series`;
  const period = since === undefined ? "" : ` since ${formatTime(since, table.time?.values ?? [])}`;
  const isLimited = options.minShift || options.minRelativeShift || (options.direction ?? "both") !== "both";
  return `${name}: ${what}${isLimited ? " within the limits" : ""} in ${where}${period}`;
}

function listFindings({ table, report: { findings, series } }: Result): string[] {
  const byName = new Map(series.map((one) => [one.name, one]));
  const moments = new Map<number, Finding[]>();
  for (const finding of findings)
    moments
      .set(finding.moment, moments.get(finding.moment) ?? [])
      .get(finding.moment)
      ?.push(finding);
  const width = String(findings.length).length;

  return findings.flatMap((finding, nth) => {
    const { text, when, change } = finding;
    const row = byName.get(finding.series)?.rows[change.index] ?? 0;
    const notes = [identify(table, row), company(finding, moments.get(finding.moment) ?? [])].filter(Boolean);
    return [
      `${styled("red", `${nth + 1}.`.padStart(width + 1))} ${safe(table.time ? text : `${text}, at ${when}`)}`,
      ...notes.map((note) => `${" ".repeat(width + 2)}${styled("dim", note)}`),
    ];
  });
}

/** What names the row where a change began, such as a benchmark's commit. */
function identify({ columns }: Table, row: number): string {
  const isName = ({ name, role }: Table["columns"][number]) =>
    role === "id" || (role !== "key" && /^(commit|sha|revision|version)\b/i.test(name));
  const column = columns.find(isName);
  const value = column?.values[row];
  return column && (value || value === 0) ? `first seen at ${column.name} ${value}` : "";
}

function company(finding: Finding, moment: Finding[]): string {
  const others = moment.length - 1;
  if (others === 0) return "";
  const names = moment
    .slice(0, MOST_NAMES + 1)
    .filter((other) => other !== finding)
    .slice(0, MOST_NAMES)
    .map(({ series }) => series);
  return `at the same time as ${joined(others > MOST_NAMES ? [...names, counted(others - MOST_NAMES, "other")] : names)}`;
}

function plotsOf(series: SeriesResult, { report, since, options }: Result): string[][] {
  const { time, rows, channels, changes, cycleText, driftText } = series;
  if (changes.length === 0 && (!driftText || options.maxChanges)) return [];
  const last = time?.at(-1) ?? 0;
  const start = time && since !== undefined ? firstFrom(time, last - PLOTTED_SPANS * (last - since)) : 0;
  const isAlone = channels.length === 1;

  return channels.flatMap((channel, place) => {
    const marks = report.findings.flatMap(({ series: name, change }, nth) => {
      const isOwn = name === series.name && (isAlone || change.channels.some((moved) => moved.channel === place));
      return isOwn ? { index: change.index, label: String(nth + 1) } : [];
    });
    if (marks.length === 0 && !isAlone) return [];
    const { title, lines } = plot(channel, time, { start, end: rows.length }, marks);
    return [[styled("bold", title), ...lines, ...(cycleText && isAlone ? [styled("dim", cycleText)] : [])]];
  });
}
