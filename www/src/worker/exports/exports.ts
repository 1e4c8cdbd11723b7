// The results as files.
import type { Table } from "shiftpoint/table";
import { formatIso } from "../../model/format.ts";
import type { ExportKind } from "../../model/results.ts";
import type { Analysis, Finding } from "../analysis/analysis.ts";
import type { Plan } from "../analysis/plan.ts";
import { countBelow } from "../data/search.ts";
import { type Column, type Series, valueAt } from "../data/series.ts";
import { findingsOf, OLDEST_FIRST } from "../views/changes.ts";
import { type Cell, csv } from "./csv.ts";

/** A column's name, and how to fill it. */
type Field<Item> = [name: string, cellOf: (item: Item) => Cell];

export const EXPORTS: Record<ExportKind, (plan: Plan, file?: Table) => Blob> = {
  changes: ({ analyses }) => table(changeFields(), findingsOf(analyses, OLDEST_FIRST)),
  rows: (plan, file) => {
    const { series, live } = plan.analyses[0] as Analysis;
    if (!live) return stackedRows(plan.analyses);
    return table(rowFields(plan.analyses, ownFields(series, plan, file)), rowsFrom(series.first, series.end));
  },
  result: ({ analyses }) => {
    const result = { firstIndex: analyses[0]?.series.first, results: analyses.map(resultOf) };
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

function changeFields(): Field<Finding>[] {
  const strongest = ({ change }: Finding) => change.channels[0];
  return [
    ["index", ({ change }) => change.index],
    ["time", ({ analysis, change }) => timeOf(analysis.series, change.index)],
    ["method", ({ analysis }) => analysis.options.method],
    ["mode", ({ analysis }) => analysis.mode],
    ["confirmed_at", ({ analysis, change }) => (analysis.mode === "live" ? change.detectedAt : null)],
    ["probability", ({ change }) => change.probability],
    ["channel", (finding) => strongest(finding)?.name ?? finding.analysis.series.name],
    ["kind", (finding) => strongest(finding)?.kind ?? null],
    ["mean_before", (finding) => strongest(finding)?.before.mean ?? null],
    ["mean_after", (finding) => strongest(finding)?.after.mean ?? null],
    ["description", ({ analysis, change }) => analysis.describe(change)],
    ["size", ({ change }) => change.size],
    ["shift", (finding) => strongest(finding)?.shift ?? null],
    ["relative_shift", (finding) => strongest(finding)?.relativeShift ?? null],
    ["earliest_index", ({ change }) => change.interval[0]],
    ["latest_index", ({ change }) => change.interval[1]],
  ];
}

/** The file's own columns, analysed or not. Stacked series that are taken together have no rows of the file's. */
function ownFields(series: Series, { report }: Plan, file?: Table): Field<number>[] {
  const { rows, channels = [] } = report?.series.find(({ name }) => name === series.name) ?? {};
  const isAligned = channels.length > 1 && channels.some(({ name, column }) => name !== column);
  if (!file || !rows || isAligned) return series.channels.map((one) => [one.name, (row) => valueAt(one, row)]);
  return file.columns.map(({ name, values }) => [name, (row) => values[rows[row] as number] ?? null]);
}

/** The index, the time, the data's own fields, and each method's labels. */
function rowFields(analyses: Analysis[], data: Field<number>[]): Field<number>[] {
  const { series } = analyses[0] as Analysis;
  const own: Field<number>[] = series.calendar ? [[series.calendar.name, (row) => timeOf(series, row)], ...data] : data;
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

/** The series of an overview, one after another. */
function stackedRows(analyses: Analysis[]): Blob {
  const fieldsOf = (analysis: Analysis) => {
    const { name, channels } = analysis.series;
    const value: Field<number> = ["value", (row) => valueAt(channels[0] as Column, row)];
    return rowFields([analysis], [["series", () => name], value]);
  };
  function* rows() {
    for (const analysis of analyses) {
      const fields = fieldsOf(analysis);
      for (const row of rowsFrom(0, analysis.series.end)) yield fields.map(([, cellOf]) => cellOf(row));
    }
  }
  const header = fieldsOf(analyses[0] as Analysis).map(([name]) => name);
  return csv(header, rows());
}

function labelFields({ labels, mode }: Analysis): Field<number>[] {
  const forgotten = labels.found - labels.changes.length;
  const fields: Field<number>[] = [
    ["class", (row) => (labels.classAt(row) < 0 ? null : labels.classAt(row))],
    ["run_length", (row) => labels.runLengthAt(row)],
    ["segment", (row) => (row < labels.end ? forgotten + labels.changesBefore(row + 1) : null)],
  ];
  if (mode === "live") return fields;
  const segmentAt = (row: number) => labels.segments[countBelow(labels.segments, row + 1, ({ end }) => end)];
  return [...fields, ["regime", (row) => segmentAt(row)?.regime ?? null]];
}

function resultOf(analysis: Analysis): object {
  const { series, labels, mode, options } = analysis;
  const rows = [...rowsFrom(series.first, labels.end)];
  return {
    series: series.name,
    mode,
    options: { ...options, channels: series.channels.map(({ name, type }) => ({ name, type })) },
    cycles: analysis.cycles(),
    changes: labels.changes.map((change) => ({ ...change, time: timeOf(series, change.index) })),
    segments: mode === "hindsight" ? labels.segments : undefined,
    classes: rows.map((row) => labels.classAt(row)),
    runLengths: rows.map((row) => labels.runLengthAt(row)),
  };
}
