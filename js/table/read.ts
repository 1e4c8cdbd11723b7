import { withDurations } from "./columns/durations.js";
import { finishColumns } from "./columns/finish.js";
import { type Parsed, parseFields } from "./columns/parse.js";
import { chooseSeries } from "./columns/series.js";
import { layOut } from "./layout/layout.js";
import { checkOptions, named } from "./options.js";
import { Report } from "./report.js";
import { type Input, readGrid } from "./source/source.js";
import { restatesTime } from "./time/counted.js";
import { orderByTime, orderByTurn, pick, withTiesTurned } from "./time/order.js";
import { chooseTime } from "./time/time.js";
import type { ColumnRole, ReadOptions, Table } from "./types.js";

/**
 * Reads CSV, TSV, plain numbers, JSON, JSON Lines, a log or an xlsx workbook into typed columns, oldest row first.
 * The file may be compressed with gzip or zip. A string is the file's content, not its path.
 *
 * Rejects with a `ReadError` if the file is too large, broken or truly ambiguous, and with a `TypeError` if the input
 * or an option has the wrong form.
 */
export async function readTable(input: Input, options: ReadOptions = {}): Promise<Table> {
  checkOptions(options);
  const report = new Report(options);
  const grid = await readGrid(input, report);
  report.progress(0.5);
  const { fields, preview } = layOut(grid, report);
  for (const name of Object.keys(options.types ?? {})) named(fields, name, "types");
  const parsed = parseFields(fields, report);
  report.progress(0.8);

  const { time, dates, companions } = chooseTime(parsed, report);
  const rest = parsed
    .filter((column) => !time?.columns.includes(column))
    .map((column) => (companions.includes(column) ? column : withDurations(column, time?.values, report)));
  const timed = time ? orderByTime(time, report) : orderByTurn(parsed, report);
  report.progress(0.9);
  const { key, order: kept } = chooseSeries(rest, { order: timed, times: time?.values }, report);
  const order = time && key.length === 0 ? withTiesTurned(kept, time.values) : kept;

  const roles = new Map<Parsed, ColumnRole>();
  for (const column of dates) roles.set(column, "date");
  for (const column of key) roles.set(column, "key");
  for (const column of rest) if (time && restatesTime(column, time.values)) roles.set(column, "date");
  const first = parsed.length > 1 ? parsed[0] : undefined;
  const columns = finishColumns(rest, { order, first, roles }, report);
  report.progress(1);
  return {
    columns,
    time: time ? { name: time.columns.map(({ name }) => name).join(" "), values: pick(time.values, order) } : null,
    ...(time?.isWallClock && { isWallClock: true }),
    notes: report.notes(),
    guesses: report.guesses,
    choices: report.choices,
    doubts: report.doubts,
    preview,
  };
}
