import type { SeriesResult } from "shiftpoint/report";
import { readRuns, readTable, type Table } from "shiftpoint/table";
import { shortened } from "../../../../js/hash.ts";
import type { Calendar, FileRequest, Reading } from "../../model/source.ts";
import type { Range } from "../../model/view.ts";
import type { Progress } from "../remote.ts";
import { calendarOf } from "./calendar.ts";
import { columnOf, extentOf, Series } from "./series.ts";

/** A file as it was read. `analyse` says which series it holds. */
export class DataFile {
  readonly calendar: Calendar | null;
  readonly reading: Reading;
  readonly rows: number;

  static async open({ file, runs, overrides }: FileRequest, onProgress: Progress): Promise<DataFile> {
    return new DataFile(await (runs ? readRuns(runs, { onProgress }) : readTable(file, { ...overrides, onProgress })));
  }

  private constructor(readonly table: Table) {
    const { columns, time, doubts, ...rest } = table;
    this.calendar = time && calendarOf(time.name, time.values, Boolean(table.isWallClock));
    this.rows = time?.values.length ?? columns[0]?.values.length ?? 0;
    this.reading = {
      ...rest,
      columns: columns.map(({ values, ...column }) => column),
      // The reader asks which stacked series to keep, and the page shows them all.
      doubts: doubts.filter(({ option }) => option !== "series"),
    };
  }

  /** `identifier` names the column of commits, if there is one. */
  seriesOf({ name, channels, time, rows, timeZone }: SeriesResult, identifier?: string): Series {
    const calendar = this.calendar && { ...this.calendar, timeZone };
    const ids = this.table.columns.find((column) => column.name === identifier);
    const series = new Series(
      name,
      channels.map(columnOf),
      rows.length,
      time && calendar && { calendar, values: time },
      ids && { name: ids.name, at: (row) => writeId(ids.values[rows[row] as number]) },
    );
    series.end = rows.length;
    return series;
  }

  extent(): Range {
    const times = this.table.time?.values;
    return extentOf(times?.[0] ?? 0, times?.at(-1) ?? this.rows - 1);
  }
}

function writeId(id: number | string | null | undefined): string {
  return Number.isNaN(id) ? "" : shortened(String(id ?? ""));
}
