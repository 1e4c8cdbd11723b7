// What happened, in a few sentences. Those on single changes, cycles and drift are the package's.
import type { Report } from "shiftpoint/report";
import { counted, formatNumber, formatPosition, formatWhole } from "../../model/format.ts";
import type { Answer } from "../../model/results.ts";
import { METHODS, type Settings } from "../../model/settings.ts";
import type { Calendar } from "../../model/source.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { Plan } from "../analysis/plan.ts";
import { type Finding, findingsOf, LARGEST_FIRST } from "./changes.ts";

const MOST_LISTED = 10;
const FEWEST_ROWS = 8;

/** Of two methods, it speaks for the first. */
export function answerOf({ analyses, subject, report }: Plan, { isEndless }: { isEndless: boolean }): Answer | null {
  const [first] = analyses;
  if (!first) return null;
  const isOverview = !first.live;
  const shown = isOverview ? analyses : [first];
  const findings = findingsOf(shown, LARGEST_FIRST);
  const isUnderWay = first.mode === "live" && (isEndless || first.labels.end < first.series.end);
  const count = shown.reduce((sum, { labels }) => sum + labels.found, 0);
  const drift = !isOverview && count === 0 && first.hindsight?.driftText;
  const method = analyses.length > shown.length ? `, by ${METHODS[first.options.method].name}` : "";
  const verdict = (drift ? "A gradual move" : tally(count, shown) + (isUnderWay ? " so far" : "")) + method;
  const lead = drift ? `${drift}.` : leadOf(findings, isUnderWay);

  const limits = describeLimits(subject.settings, first.series.calendar);
  const notes = isOverview && report ? notesOnAll(report) : notesOn(first);
  const advice = count === 0 && !isUnderWay && !limits && adviceOn(shown, subject.settings);
  return {
    verdict,
    headline: [verdict + (findings.length === 1 || drift ? ":" : "."), lead],
    notes: [...notes, limits, advice].filter((note): note is string => note !== false && note !== lead),
    largest: findings.slice(0, MOST_LISTED).map(({ analysis, change }) => analysis.describe(change, "dated")),
    others: count - Math.min(findings.length, MOST_LISTED),
    hasCycle: shown.some(({ hindsight }) => hindsight?.cycles.length),
  };
}

function tally(count: number, analyses: Analysis[]): string {
  const found = count > 0 ? counted(count, "change") : "No change";
  if (analyses.length === 1) return found;
  const changed = analyses.filter(({ labels }) => labels.found > 0).length;
  return `${found} in ${changed > 0 ? formatWhole(changed) : "any"} of ${formatWhole(analyses.length)} series`;
}

function leadOf(findings: Finding[], isUnderWay: boolean): string {
  if (findings.length === 0) return "";
  const { analysis, change } = findings.reduce((a, b) => (isUnderWay && b.change.index > a.change.index ? b : a));
  const which = findings.length === 1 ? "" : isUnderWay ? "The latest: " : "The largest: ";
  return `${which}${analysis.describe(change, "brief")}.`;
}

export function notesOn(analysis: Analysis): string[] {
  const { hindsight } = analysis;
  if (hindsight) {
    const { cycleText, driftText } = hindsight;
    return [cycleText && `There is a cycle: ${cycleText}`, driftText].flatMap((text) => (text ? `${text}.` : []));
  }
  const periods = new Set(analysis.cycles().map(({ period }) => `every ${formatNumber(period)} points`));
  return periods.size > 0 ? [`There is a cycle: the values repeat ${[...periods].join(" and ")}.`] : [];
}

function notesOnAll({ series, findings }: Report): (string | false)[] {
  const moments = new Map<number, { when: string; names: Set<string> }>();
  for (const { moment, when, series } of findings) {
    if (!moments.has(moment)) moments.set(moment, { when, names: new Set() });
    moments.get(moment)?.names.add(series);
  }
  const [busiest] = [...moments.values()].sort((a, b) => b.names.size - a.names.size);
  const [cyclic, drifting] = [series.filter((one) => one.cycleText), series.filter((one) => one.driftText)];
  const one = (text?: string | null) => `${text}.`;
  return [
    !!busiest && busiest.names.size > 1 && `${busiest.names.size} series changed together around ${busiest.when}.`,
    cyclic.length > 1 ? `${cyclic.length} series follow a cycle.` : cyclic.length > 0 && one(cyclic[0]?.cycleText),
    drifting.length > 1 ? `${drifting.length} series drifted.` : drifting.length > 0 && one(drifting[0]?.driftText),
  ];
}

/** A count that is passed on must say what it leaves out. */
function describeLimits(settings: Settings, calendar: Calendar | null): string | false {
  const { minShift, minRelativeShift, direction } = settings.waveform ? ({} as Settings) : settings;
  const { since, maxChanges } = settings.mode === "live" ? ({} as Settings) : settings;
  if ([minShift, minRelativeShift, direction, since, maxChanges].every((limit) => limit === undefined)) return false;
  const words = [
    direction === "up" ? "rises" : direction === "down" ? "falls" : "changes",
    minShift !== undefined && `of at least ${minShift}`,
    minRelativeShift !== undefined && `of at least ${formatNumber(100 * minRelativeShift)}%`,
    since !== undefined && `since ${formatPosition(since, calendar)}`,
  ];
  const kind = words.filter(Boolean).join(" ");
  return maxChanges === undefined
    ? `Only ${kind} are reported.`
    : `Only the largest ${kind} are reported, up to ${formatWhole(maxChanges)}.`;
}

function adviceOn(analyses: Analysis[], { sensitivity }: Settings): string | false {
  const rows = analyses.reduce((most, { series }) => Math.max(most, series.end), 0);
  if (rows < FEWEST_ROWS) return `With only ${counted(rows, "row")}, a change is hard to tell from noise.`;
  return sensitivity < 1 && "A higher sensitivity may report fainter ones.";
}
