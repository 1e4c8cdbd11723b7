// The events of a result with hindsight: those that still hold, and then those that came and went.
import type { Change } from "shiftpoint";
import type { EventSpan, Report, ReportEvent } from "shiftpoint/report";
import { CHANGES_PER_PAGE, type EventList, type ListedEvent } from "../../model/results.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { Plan } from "../analysis/plan.ts";
import { listed, skippedFor, whenOf } from "./changes.ts";
import { isWeak, writeEvidence } from "./figures.ts";

const MOST_NAMED = 3;

/** Live there are none. Nor does a stream have them, since their sentences would count from the rows that are kept. */
export function eventsOf({ analyses: [first], report, subject }: Plan): ReportEvent[] | null {
  if (!report || !first?.hindsight) return null;
  const events = first.live ? first.hindsight.events : report.events;
  const rank = (event: ReportEvent) => (event.status === "lasting" ? 0 : 2) + (event.regression ? 0 : 1);
  return subject.settings.better ? events.toSorted((a, b) => rank(a) - rank(b)) : events;
}

/** Its sentence, which owns up if none of its changes is more than weak. */
export function tell({ text, findings }: ReportEvent): string {
  const isInDoubt = findings.length > 0 && findings.every(({ change }) => isWeak(change));
  return isInDoubt ? `${text} (weak evidence)` : text;
}

/** For an event in many series, whose sentence is long: how many, and what it was in the one that moved most. */
export function exampleOf(
  { spans, status }: ReportEvent,
  { series }: Report,
): { count: number; text: string } | undefined {
  const count = new Set(spans.map((span) => span.series)).size;
  const span = spans.find(({ end }) => (end === undefined) === (status === "lasting"));
  const { events = [] } = series.find(({ name }) => name === span?.series) ?? {};
  const own = events.find((event) => event.spans.some(({ start }) => start === span?.start));
  return count > MOST_NAMED && own ? { count, text: tell(own) } : undefined;
}

export function listEvents(plan: Plan, page: number): EventList | null {
  const all = eventsOf(plan);
  if (!all) return null;
  const skipped = skippedFor(page, all.length);
  const events = all.slice(skipped, skipped + CHANGES_PER_PAGE).map((event) => listedEvent(event, plan));
  return { total: all.length, skipped, events };
}

function listedEvent({ status, regression, text, findings, spans }: ReportEvent, plan: Plan): ListedEvent {
  const span = spans[0] as EventSpan;
  const analysis = plan.analyses.find(({ series }) => series.name === span.series) as Analysis;
  const { series, labels } = analysis;
  // The limits may have left out the change that began it.
  const change = labels.changes[Math.min(labels.changesBefore(span.start), labels.changes.length - 1)] as Change;
  const { surroundings } = listed({ analysis, change });
  const from = Math.min(surroundings.from, series.positionOf(span.start));
  const to = surroundings.to + series.positionOf(span.end ?? span.start) - series.positionOf(span.start);
  const strongest = findings.reduce((a, b) => (b.change.probability > a.probability ? b.change : a), change);
  return {
    series: series.name,
    index: change.index,
    when: whenOf(series, span.start),
    text,
    evidence: writeEvidence(strongest),
    surroundings: { from, to },
    isLasting: status === "lasting",
    isWorse: regression && plan.subject.settings.better !== undefined,
    duration: spans.length === 1 ? (span.duration ?? "") : "",
  };
}
