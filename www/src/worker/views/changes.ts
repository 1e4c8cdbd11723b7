// The changes of every analysis on show, a page at a time.
import type { Change } from "shiftpoint";
import { formatPosition, formatWhole } from "../../model/format.ts";
import {
  CHANGES_PER_PAGE,
  type ChangeList,
  type ChangeQuery,
  type ListedChange,
  type Order,
} from "../../model/results.ts";
import { clamp, type Range } from "../../model/view.ts";
import type { Analysis, Finding } from "../analysis/analysis.ts";
import type { Series } from "../data/series.ts";
import { percentOf, shiftOf, writeEvidence, writePercent, writeShift, writeSize } from "./figures.ts";

/** The rows shown on each side of a chosen change. */
const FEWEST_AROUND = 15;
const MOST_AROUND = 300;
const CYCLES_AROUND = 2;

export const OLDEST_FIRST: Order = { by: "when", descending: false };
export const LARGEST_FIRST: Order = { by: "size", descending: true };

const KEYS: Record<Order["by"], (finding: Finding) => number | undefined> = {
  when: ({ analysis, change }) => analysis.series.positionOf(change.index),
  shift: shiftOf,
  percent: percentOf,
  size: ({ change }) => change.size,
};

export function findingsOf(analyses: Analysis[], order: Order): Finding[] {
  return sorted(
    analyses.flatMap((analysis) => analysis.labels.changes.map((change) => ({ analysis, change }))),
    order,
  );
}

/** Those that lack the figure come last either way. */
export function sorted(findings: Finding[], { by, descending }: Order): Finding[] {
  const keyOf = (finding: Finding) => (descending ? -1 : 1) * (KEYS[by](finding) ?? Number.NaN);
  const keyed = findings.map((finding) => ({ finding, key: keyOf(finding) }));
  keyed.sort((a, b) => Number(Number.isNaN(a.key)) - Number(Number.isNaN(b.key)) || a.key - b.key || 0);
  return keyed.map(({ finding }) => finding);
}

export function listChanges(analyses: Analysis[], { page, order, range }: ChangeQuery): ChangeList {
  const all = findingsOf(analyses, order);
  const findings = within(all, range);
  const skipped = skippedFor(page, findings.length);
  const changes = findings.slice(skipped, skipped + CHANGES_PER_PAGE).map(listed);
  return { total: all.length, inRange: findings.length, skipped, changes };
}

/** How many rows come before a page, or before the last page if there are too few. */
export function skippedFor(page: number, rows: number): number {
  return Math.max(0, Math.min(page, Math.ceil(rows / CHANGES_PER_PAGE) - 1)) * CHANGES_PER_PAGE;
}

export function within(findings: Finding[], range: Range | null): Finding[] {
  return findings.filter(({ analysis, change }) => {
    const position = analysis.series.positionOf(change.index);
    return !range || (position >= range.from && position <= range.to);
  });
}

/** Such as "commit 3f2a9c1", or "" if the row has no identifier. */
export function idOf({ identifier }: Series, row: number): string {
  return identifier?.at(row) ? `${identifier.name} ${identifier.at(row)}` : "";
}

export function whenOf(series: Series, row: number): string {
  return formatPosition(series.positionOf(row), series.calendar);
}

export function listed(finding: Finding): ListedChange {
  const { analysis, change } = finding;
  const { series, labels, mode, options } = analysis;
  const { index, detectedAt } = change;
  const delay = mode === "live" ? detectedAt - index : null;
  const sinceLast = index - (labels.changes[labels.changesBefore(index) - 1]?.index ?? series.first);
  const cycles = analysis.cycles().map(({ period }) => Math.ceil(CYCLES_AROUND * period));
  const around = Math.max(clamp(sinceLast, FEWEST_AROUND, MOST_AROUND), 2 * (delay ?? 0), ...cycles);
  const positionNear = (row: number) => series.positionOf(clamp(row, series.first, series.end - 1));
  return {
    series: series.name,
    method: options.method,
    index,
    when: whenOf(series, index),
    interval: writeInterval(change, series),
    id: idOf(series, index),
    text: analysis.describe(change),
    shift: writeShift(finding),
    percent: writePercent(finding),
    size: writeSize(change),
    delay,
    evidence: writeEvidence(change),
    surroundings: { from: positionNear(index - around), to: positionNear(index + around) },
  };
}

function writeInterval({ interval: [first, last] }: Change, series: Series): string {
  const [from, to] = [first, last].map((row) => (series.calendar ? whenOf(series, row) : formatWhole(row)));
  return from === to ? "" : `${from} to ${to}`;
}
