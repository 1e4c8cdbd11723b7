// What is said under the headline. The sentences on cycles, drift and the latest points are the package's.
import type { Report } from "shiftpoint/report";
import { writeLeast } from "../../model/amounts.ts";
import { counted, formatNumber, formatPosition, formatRange, formatWhole } from "../../model/format.ts";
import type { Settings } from "../../model/settings.ts";
import type { Calendar, Subject } from "../../model/source.ts";
import type { Analysis } from "../analysis/analysis.ts";

const FEWEST_ROWS = 8;

export function notesOn(analysis: Analysis): string[] {
  const { hindsight } = analysis;
  if (hindsight) {
    const { cycleText, driftText, latestText } = hindsight;
    const { first, end } = analysis.series;
    const texts = [
      latestText && `In ${hindsight.name}, ${latestText}`,
      cycleText && `There is a cycle: ${cycleText}`,
      driftText,
      first > 0 && `Hindsight sees only the last ${formatWhole(end - first)} rows of a stream`,
    ];
    return texts.flatMap((text) => (text ? `${text}.` : []));
  }
  const periods = new Set(analysis.cycles().map(({ period }) => `every ${formatNumber(period)} points`));
  return periods.size > 0 ? [`There is a cycle: the values repeat ${[...periods].join(" and ")}.`] : [];
}

export function notesOnAll({ series }: Report): (string | false)[] {
  const recent = series.filter((one) => one.latestText);
  const [cyclic, drifting] = [series.filter((one) => one.cycleText), series.filter((one) => one.driftText)];
  const one = (text?: string | null) => `${text}.`;
  return [
    recent.length > 1
      ? `In ${recent.length} series the last points are unusual, but too few to confirm.`
      : recent.length > 0 && `In ${recent[0]?.name}, ${recent[0]?.latestText}.`,
    cyclic.length > 1 ? `${cyclic.length} series follow a cycle.` : cyclic.length > 0 && one(cyclic[0]?.cycleText),
    drifting.length > 1 ? `${drifting.length} series drifted.` : drifting.length > 0 && one(drifting[0]?.driftText),
  ];
}

/** A count that is passed on must say what it leaves out. */
export function describeLimits({ settings, units }: Subject, calendar: Calendar | null): string | false {
  const { minShift, minRelativeShift, direction } = settings.waveform ? ({} as Settings) : settings;
  const { since, maxChanges } = settings.mode === "live" ? ({} as Settings) : settings;
  if ([minShift, minRelativeShift, direction, since, maxChanges].every((limit) => limit === undefined)) return false;
  const words = [
    direction === "up" ? "rises" : direction === "down" ? "falls" : "changes",
    (minShift ?? minRelativeShift) !== undefined && `of at least ${writeLeast(settings, units)}`,
    since !== undefined && `since ${formatPosition(since, calendar)}`,
  ];
  const kind = words.filter(Boolean).join(" ");
  return maxChanges === undefined
    ? `Only ${kind} are reported.`
    : `Only the largest ${kind} are reported, up to ${formatWhole(maxChanges)}.`;
}

export function describeIgnored({ ignore }: Settings, calendar: Calendar | null): string | false {
  const ranges = (ignore ?? []).map(([from, to]) => formatRange({ from, to }, calendar));
  return ranges.length > 0 && `Ignored: ${ranges.join("; ")}.`;
}

export function adviceOn(analyses: Analysis[], { sensitivity }: Settings): string | false {
  const rows = analyses.reduce((most, { series }) => Math.max(most, series.end), 0);
  if (rows < FEWEST_ROWS) return `With only ${counted(rows, "row")}, a change is hard to tell from noise.`;
  return sensitivity < 1 && "A higher sensitivity may report fainter ones.";
}
