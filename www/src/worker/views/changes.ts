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
import { clamp } from "../../model/view.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { Series } from "../data/series.ts";
import { shareOf, shiftOf, writeEvidence, writePercent, writeShift, writeSize } from "./figures.ts";

/** The rows shown on each side of a chosen change. */
const FEWEST_AROUND = 15;
const MOST_AROUND = 300;
const CYCLES_AROUND = 2;

export interface Finding {
  analysis: Analysis;
  change: Change;
}

export const OLDEST_FIRST: Order = { by: "when", descending: false };
export const LARGEST_FIRST: Order = { by: "size", descending: true };

const KEYS: Record<Order["by"], (finding: Finding) => number | undefined> = {
  when: ({ analysis, change }) => analysis.series.positionOf(change.index),
  shift: ({ change }) => shiftOf(change),
  percent: ({ analysis, change }) => shareOf(change, analysis.series),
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
  const findings = all.filter(({ analysis, change }) => {
    const position = analysis.series.positionOf(change.index);
    return !range || (position >= range.from && position <= range.to);
  });
  const skipped = Math.max(0, Math.min(page, Math.ceil(findings.length / CHANGES_PER_PAGE) - 1)) * CHANGES_PER_PAGE;
  const changes = findings.slice(skipped, skipped + CHANGES_PER_PAGE).map(listed);
  return { total: all.length, inRange: findings.length, skipped, changes };
}

export function whenOf(series: Series, row: number): string {
  return formatPosition(series.positionOf(row), series.calendar);
}

export function listed({ analysis, change }: Finding): ListedChange {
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
    text: analysis.describe(change),
    shift: writeShift(change, series),
    percent: writePercent(change, series),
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
