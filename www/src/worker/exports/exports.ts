// The results as files.
import { formatIso } from "../../model/format.ts";
import type { ExportKind } from "../../model/frame.ts";
import type { Analysis } from "../analysis/analysis.ts";
import { type Series, valueAt } from "../data/series.ts";
import { type Finding, findingsOf, sentencesOf } from "../views/changes.ts";
import { type Cell, csv } from "./csv.ts";

/** A column's name, and how to fill it. */
type Field<Item> = [name: string, cellOf: (item: Item) => Cell];

export const EXPORTS: Record<ExportKind, (series: Series, analyses: Analysis[]) => Blob> = {
  changes: (series, analyses) => table(changeFields(series), findingsOf(analyses)),
  rows: (series, analyses) => table(rowFields(series, analyses), rowsFrom(series.first, series.end)),
  result: (series, analyses) => {
    const result = { firstIndex: series.first, results: analyses.map(resultOf) };
    return new Blob([JSON.stringify(result)], { type: "application/json" });
  },
};

function table<Item>(fields: Field<Item>[], items: Iterable<Item>): Blob {
  function* rows() {
    for (const item of items) yield fields.map(([, cellOf]) => cellOf(item));
  }
  const header = fields.map(([name]) => name);
  return csv(header, rows());
}

function* rowsFrom(first: number, end: number): Iterable<number> {
  for (let row = first; row < end; row++) yield row;
}

function timeOf(series: Series, row: number): string | null {
  return series.calendar && formatIso(series.positionOf(row), series.calendar);
}

function changeFields(series: Series): Field<Finding>[] {
  const strongest = ({ change }: Finding) => change.channels[0];
  return [
    ["index", ({ change }) => change.index],
    ["time", ({ change }) => timeOf(series, change.index)],
    ["method", ({ analysis }) => analysis.options.method],
    ["mode", ({ analysis }) => analysis.mode],
    ["confirmed_at", ({ analysis, change }) => (analysis.mode === "live" ? change.detectedAt : null)],
    ["probability", ({ change }) => change.probability],
    ["channel", (finding) => strongest(finding)?.name ?? null],
    ["kind", (finding) => strongest(finding)?.kind ?? null],
    ["mean_before", (finding) => strongest(finding)?.before.mean ?? null],
    ["mean_after", (finding) => strongest(finding)?.after.mean ?? null],
    ["description", (finding) => sentencesOf(finding).join(". ")],
  ];
}

/** The file's own columns, analysed or not, between the index and the labels. */
function rowFields(series: Series, analyses: Analysis[]): Field<number>[] {
  const own = series.columns.map((column): Field<number> => [column.name, (row) => valueAt(column, row)]);
  if (series.calendar) own.unshift([series.calendar.name, (row) => timeOf(series, row)]);
  const taken = new Set(own.map(([name]) => name));
  const added = ([name, cellOf]: Field<number>): Field<number> =>
    taken.has(name) ? added([`${name}_`, cellOf]) : [name, cellOf];
  const labels = analyses.flatMap((analysis) =>
    labelFields(analysis).map(([name, cellOf]) =>
      added([analyses.length > 1 ? `${analysis.options.method}_${name}` : name, cellOf]),
    ),
  );
  return [added(["index", (row) => row]), ...own, ...labels];
}

function labelFields({ labels, mode }: Analysis): Field<number>[] {
  const forgotten = labels.found - labels.changes.length;
  const fields: Field<number>[] = [
    ["class", (row) => (labels.classAt(row) < 0 ? null : labels.classAt(row))],
    ["run_length", (row) => labels.runLengthAt(row)],
    ["segment", (row) => (row < labels.end ? forgotten + labels.changesBefore(row + 1) : null)],
  ];
  if (mode === "live") return fields;
  return [...fields, ["regime", (row) => labels.segments[labels.changesBefore(row + 1)]?.regime ?? null]];
}

function resultOf(analysis: Analysis): object {
  const { series, labels, mode, options } = analysis;
  const rows = [...rowsFrom(series.first, labels.end)];
  return {
    mode,
    options,
    changes: labels.changes.map((change) => ({ ...change, time: timeOf(series, change.index) })),
    segments: mode === "hindsight" ? labels.segments : undefined,
    classes: rows.map((row) => labels.classAt(row)),
    runLengths: rows.map((row) => labels.runLengthAt(row)),
  };
}
