// The changes of every method on show, a page at a time.
import type { Change } from "shiftpoint";
import { formatPosition } from "../../model/format.ts";
import { CHANGES_PER_PAGE, type ChangeList, type ListedChange } from "../../model/frame.ts";
import { clamp } from "../../model/view.ts";
import { describeChange } from "../../model/wording.ts";
import type { Analysis } from "../analysis/analysis.ts";

const MOST_SENTENCES = 3;
/** The rows shown on each side of a chosen change. */
const FEWEST_AROUND = 15;
const MOST_AROUND = 300;

export interface Finding {
  analysis: Analysis;
  change: Change;
}

/** Every method's changes, oldest first. */
export function findingsOf(analyses: Analysis[]): Finding[] {
  const findings = analyses.flatMap((analysis) => analysis.labels.changes.map((change) => ({ analysis, change })));
  return findings.sort((a, b) => a.change.index - b.change.index);
}

export function sentencesOf({ analysis: { series }, change }: Finding): string[] {
  return describeChange(change, series.channels, series.calendar?.step);
}

export function listChanges(analyses: Analysis[], page: number, { newestFirst }: { newestFirst: boolean }): ChangeList {
  const findings = findingsOf(analyses);
  if (newestFirst) findings.reverse();
  const total = findings.length;
  const skipped = Math.max(0, Math.min(page, Math.ceil(total / CHANGES_PER_PAGE) - 1)) * CHANGES_PER_PAGE;
  return { total, skipped, changes: findings.slice(skipped, skipped + CHANGES_PER_PAGE).map(listed) };
}

function listed(finding: Finding): ListedChange {
  const { series, labels, mode, options } = finding.analysis;
  const { index, detectedAt, probability } = finding.change;
  const delay = mode === "live" ? detectedAt - index : null;
  const sinceLast = index - (labels.changes[labels.changesBefore(index) - 1]?.index ?? series.first);
  const around = Math.max(clamp(sinceLast, FEWEST_AROUND, MOST_AROUND), 2 * (delay ?? 0));
  const positionNear = (row: number) => series.positionOf(clamp(row, series.first, series.end - 1));

  const sentences = sentencesOf(finding);
  const unlisted = sentences.splice(MOST_SENTENCES).length;
  return {
    method: options.method,
    index,
    when: formatPosition(series.positionOf(index), series.calendar),
    sentences: unlisted > 0 ? [...sentences, `and ${unlisted} more`] : sentences,
    delay,
    probability,
    surroundings: { from: positionNear(index - around), to: positionNear(index + around) },
  };
}
