import { detect } from "../index.js";
import { LEFT_OUT, type LeavingOut } from "../left-out.js";
import type { Column, Table } from "../table/types.js";
import type { Detection, DetectOptions } from "../types.js";
import { align } from "./align.js";
import { eventsOf, type History } from "./events/events.js";
import { identifierOf, identify } from "./identifiers.js";
import { numberMoments } from "./moments.js";
import { allowFor, checkOptions, isLearned, optionsFor } from "./options.js";
import { Scope } from "./scope.js";
import { chooseColumns, columnNamed, observationsOf, type Source, split } from "./sources.js";
import { unsupported } from "./support.js";
import type { Finding, Report, ReportOptions, SeriesResult } from "./types.js";
import { describeCycles } from "./words/cycles.js";
import { describe } from "./words/describe.js";
import { describeDrift } from "./words/drift.js";
import { describeLatest } from "./words/latest.js";
import { formatPlace } from "./words/times.js";

/**
 * Finds what changed in a table. Each column, and each stacked series, has a detector of its own.
 *
 * @example
 * const { events } = analyse(await readTable(file));
 * for (const { text } of events) console.log(text); // p95 rose 25%, from 149 to 186 ms, on 3 Mar 2024, and that still holds
 */
export function analyse(table: Table, options: ReportOptions = {}): Report {
  const checked = checkOptions(table, options);
  const { columns: names, together, since, last, ignore, higherIsBetter, maxChanges, onProgress, ...rest } = checked;
  const { timeZone: zone, fitted: keepsFitted, ...settings } = rest;
  const timeZone = table.isWallClock ? undefined : zone;
  const [columns, scope] = [chooseColumns(table, names), new Scope(table, checked)];
  const apart = split(table, columns).map((source) => scope.masked(source));
  const gains = (higherIsBetter ?? []).map((name) =>
    apart.some((one) => one.name === name) ? name : columnNamed(table.columns, name).name,
  );
  const sources = together ? [align(apart)] : apart;
  const isPooled = isLearned(settings) && sources.length > 1;
  const sensitivity = isPooled ? settings.sensitivity : allowFor(sources.length, settings);
  const optionsOf = (source: Source): ReportOptions => ({
    ...optionsFor(source, columns, settings),
    sensitivity,
    // The other methods know no cycles, so for them the zone is only how dates are written.
    timeZone: isLearned(settings) ? timeZone : undefined,
    fitted: keepsFitted || !settings.waveform,
  });

  const alone = sources.map((source, nth) => {
    const result = examine(source, optionsOf(source));
    onProgress?.((nth + 1) / sources.length);
    return result;
  });
  const leftOut = isPooled ? unsupported(alone) : [];
  const histories = sources.map((source, nth) => {
    const options = optionsOf(source);
    // The segments, and what each change says of them, depend on which changes are reported.
    const result = leftOut[nth]?.length > 0 ? examine(source, { ...options, [LEFT_OUT]: leftOut[nth] }) : alone[nth];
    const first = scope.first(source);
    return { series: describeSeries({ ...result, ...(timeZone && { timeZone }) }, options, first), first };
  });

  const identifier = identifierOf(table);
  const findings = largest(histories, maxChanges, identifier);
  const events = eventsOf(histories, findings, { higherIsBetter: gains, idName: identifier?.name });
  const reported = new Set(findings.map(({ change }) => change));
  const series = histories.map(({ series: { fitted, changes, ...result } }, nth) => ({
    ...result,
    events: events.each[nth],
    changes: changes.filter((change) => reported.has(change)),
    ...(keepsFitted && { fitted }),
  }));
  const report = { events: events.all, findings, series: changedFirst(series, findings) };
  return identifier ? { ...report, identifier: identifier.name } : report;
}

function examine(source: Source, options: DetectOptions & LeavingOut): Source & Detection {
  const channels = source.channels.map(({ name, type }) => ({ name, type }));
  return { ...source, ...detect(observationsOf(source), { ...options, channels, time: source.time ?? undefined }) };
}

/** Adds what is said of a series beside its changes, from its `first` point that is reported on. */
function describeSeries(whole: Source & Detection, options: ReportOptions, first: number): SeriesResult {
  const latest = describeLatest(whole, first, options);
  const recent = { ...whole, ...latest, changes: whole.changes.filter(({ index }) => index >= first) };
  const driftText = describeDrift(recent, first, options);
  return { ...whole, ...latest, cycleText: describeCycles(whole), driftText, events: [] };
}

/** The `most` largest changes of all the series, from the first point of each that is reported on. */
function largest(histories: History[], most: number | undefined, identifier: Column | undefined): Finding[] {
  const ranked = histories
    .flatMap(({ series, first }) =>
      series.changes.flatMap((change) => (change.index >= first ? { result: series, change } : [])),
    )
    .sort((a, b) => b.change.size - a.change.size)
    .slice(0, most);
  const moments = numberMoments(ranked);
  return ranked.map(({ result, change }, nth) => ({
    series: result.name,
    change,
    text: describe(change, result),
    when: formatPlace(change.index, result.time, result.timeZone),
    moment: moments[nth],
    ...identify(change, result.rows, identifier),
  }));
}

function changedFirst(series: SeriesResult[], findings: Finding[]): SeriesResult[] {
  const byName = new Map(series.map((result) => [result.name, result]));
  const changed = findings.map((finding) => byName.get(finding.series) as SeriesResult);
  return [...new Set([...changed, ...series.filter(({ driftText }) => driftText), ...series])];
}
