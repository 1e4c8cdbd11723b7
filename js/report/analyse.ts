import { detect } from "../index.js";
import { LEFT_OUT, type LeavingOut } from "../left-out.js";
import type { Table } from "../table/types.js";
import type { Change, Detection } from "../types.js";
import { align } from "./align.js";
import { firstFrom } from "./figures.js";
import { numberMoments } from "./moments.js";
import { allowFor, checkOptions, isLearned, optionsFor } from "./options.js";
import { chooseColumns, observationsOf, type Source, split } from "./sources.js";
import { unsupported } from "./support.js";
import type { Finding, Report, ReportOptions, SeriesResult } from "./types.js";
import { describeCycles } from "./words/cycles.js";
import { describe } from "./words/describe.js";
import { describeDrift } from "./words/drift.js";
import { formatPlace } from "./words/times.js";

/**
 * Finds what changed in a table. Each column, and each stacked series, has a detector of its own.
 *
 * @example
 * const { findings } = analyse(await readTable(file));
 * for (const { text } of findings) console.log(text); // p95 rose 25%, from 149 to 186 ms, on 3 Mar 2024
 */
export function analyse(table: Table, options: ReportOptions = {}): Report {
  const { columns: names, together, since, maxChanges, onProgress, ...settings } = checkOptions(table, options);
  const columns = chooseColumns(table, names);
  const apart = split(table, columns);
  const sources = together ? [align(apart)] : apart;
  const isPooled = isLearned(settings) && sources.length > 1;
  const sensitivity = isPooled ? settings.sensitivity : allowFor(sources.length, settings);
  const optionsOf = (source: Source) => ({ ...optionsFor(source, columns, settings), sensitivity });

  const alone = sources.map((source, nth) => {
    const result = examine(source, optionsOf(source));
    onProgress?.((nth + 1) / sources.length);
    return result;
  });
  const leftOut = isPooled ? unsupported(alone) : [];
  const series = sources.map((source, nth) => {
    const options = optionsOf(source);
    // The segments, and what each change says of them, depend on which changes are reported.
    const result = leftOut[nth]?.length > 0 ? examine(source, { ...options, [LEFT_OUT]: leftOut[nth] }) : alone[nth];
    return describeSeries(result, options, since);
  });
  const findings = keepLargest(series, maxChanges);
  return { findings, series: changedFirst(series, findings) };
}

function examine(source: Source, options: ReportOptions & LeavingOut): Source & Detection {
  const channels = source.channels.map(({ name, type }) => ({ name, type }));
  return { ...source, ...detect(observationsOf(source), { ...options, channels, time: source.time ?? undefined }) };
}

function describeSeries(
  whole: Source & Detection,
  options: ReportOptions,
  since: ReportOptions["since"],
): SeriesResult {
  const first = whole.time && since !== undefined ? firstFrom(whole.time, Number(since)) : 0;
  const result = { ...whole, changes: whole.changes.filter(({ index }) => index >= first) };
  return { ...result, cycleText: describeCycles(result), driftText: describeDrift(result, first, options) };
}

/** Ranks the changes of all the series, and takes those past the limit out of their series too. */
function keepLargest(series: SeriesResult[], most: number | undefined): Finding[] {
  const ranked = series
    .flatMap((result) => result.changes.map((change) => ({ result, change })))
    .sort((a, b) => b.change.size - a.change.size)
    .slice(0, most);
  const kept = new Set<Change>(ranked.map(({ change }) => change));
  for (const result of series) result.changes = result.changes.filter((change) => kept.has(change));

  const moments = numberMoments(ranked);
  return ranked.map(({ result, change }, nth) => ({
    series: result.name,
    change,
    text: describe(change, result),
    when: formatPlace(change.index, result.time),
    moment: moments[nth],
  }));
}

function changedFirst(series: SeriesResult[], findings: Finding[]): SeriesResult[] {
  const byName = new Map(series.map((result) => [result.name, result]));
  const changed = findings.map((finding) => byName.get(finding.series) as SeriesResult);
  return [...new Set([...changed, ...series.filter(({ driftText }) => driftText), ...series])];
}
