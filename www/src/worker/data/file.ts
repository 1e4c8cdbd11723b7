// A file as a series, with sensible columns chosen.
import { readTable, type Table, type Column as TableColumn } from "shiftpoint/table";
import type { FileRequest, Source } from "../../model/source.ts";
import type { Progress } from "../remote.ts";
import { calendarOf } from "./calendar.ts";
import { type Column, encoder, Series } from "./series.ts";

export async function openFile(request: FileRequest, progress: Progress): Promise<{ series: Series; source: Source }> {
  const table = await readTable(request.file, { ...request.overrides, onProgress: progress });
  const stacked = firstStackedSeries(table);
  if (stacked !== undefined && request.overrides.series === undefined) {
    return openFile({ ...request, overrides: { ...request.overrides, series: stacked } }, progress);
  }

  const { columns, time, ...report } = table;
  const rows = time?.values.length ?? columns[0]?.values.length ?? 0;
  const dated = time && { calendar: calendarOf(time.name, time.values), values: time.values };
  const series = new Series(columns.map(encode), rows, dated);
  series.end = rows;
  series.choose(columnsToAnalyse(columns, request.columns));

  const reading = { ...report, columns: columns.map(({ values, ...column }) => column) };
  return { series, source: { request, channels: series.describe(), calendar: series.calendar, reading } };
}

/** Several series shuffled together mean nothing as one, so the page starts with the first. */
function firstStackedSeries({ doubts, choices }: Table): string | undefined {
  if (!doubts.some(({ option }) => option === "series")) return undefined;
  return choices.series?.find((series) => series !== null);
}

function columnsToAnalyse(columns: TableColumn[], wanted: string[] = []): string[] {
  const kept = columns.filter(({ name, allowedTypes }) => wanted.includes(name) && allowedTypes.length > 0);
  return (kept.length > 0 ? kept : columns.filter(({ role }) => role === "signal")).map(({ name }) => name);
}

function encode({ name, type, values }: TableColumn): Column {
  const labels: string[] = [];
  const cells = values instanceof Float64Array ? values : Float64Array.from(values, encoder(labels));
  return { name, type, cells, labels };
}
