// The command on one whole file.
import { analyse, type Report } from "../report/index.js";
import type { Table } from "../table/index.js";
import { listColumns } from "./columns.js";
import { tableAt } from "./files.js";
import type { Flags } from "./flags.js";
import { layOut } from "./layout.js";
import { literal, markdown } from "./markdown.js";
import { explain, warnOfDoubts } from "./mistakes.js";
import { placesIn } from "./places.js";
import { isRegression, type Result, verdict } from "./summary.js";
import { Progress, print, printJson } from "./terminal.js";

/** Calls `onFailure` if what is reported should fail the run. */
export async function reportOn(path: string, name: string, flags: Flags, onFailure: () => void): Promise<void> {
  let progress: Progress | undefined;
  try {
    const table = await tableAt(path, flags, () => (progress = new Progress()));
    progress?.clear();
    warnOfDoubts(name, table);
    if (flags.listColumns) return printColumns(path, name, table, flags);

    const options = { ...flags.options, ...placesIn(table, flags) };
    progress?.show("Analysing", 0);
    const report = analyse(table, { ...options, onProgress: (done) => progress?.show("Analysing", done) });
    progress?.clear();

    if (flags.failOnChange && report.findings.length > 0) onFailure();
    if (flags.failOnRegression && report.events.some(isRegression)) onFailure();
    printReport(path, { name, table, report, options, all: flags.all }, flags);
  } catch (error) {
    // Whoever reads only the output must not take a file that failed for one with nothing to report.
    if (flags.json) printJson({ file: path, error: explain(error) });
    if (flags.markdown) print([`### ${literal(name)}: not analysed`, "", `Error: ${literal(explain(error))}`, ""]);
    throw error;
  } finally {
    progress?.clear();
  }
}

const gapAfter = (path: string, { paths }: Flags) => (path === paths.at(-1) ? [] : [""]);

function printReport(path: string, result: Result, flags: Flags): void {
  const { table, report } = result;
  if (flags.json) printJson({ file: path, summary: verdict(result), doubts: table.doubts, ...withoutPoints(report) });
  else print(flags.markdown ? markdown(result) : [...layOut(result), ...gapAfter(path, flags)]);
}

function printColumns(path: string, name: string, table: Table, flags: Flags): void {
  const { time, columns, doubts, notes } = table;
  if (!flags.json) print([...listColumns(name, table, flags.options.columns), ...gapAfter(path, flags)]);
  else
    printJson({
      file: path,
      time: time?.name ?? null,
      columns: columns.map(({ values, ...column }) => column),
      doubts,
      notes,
    });
}

function withoutPoints({ events, findings, series }: Report) {
  return {
    events,
    findings,
    series: series.map(({ classes, runLengths, time, rows, channels, events, ...rest }) => ({
      ...rest,
      channels: channels.map(({ values, ...channel }) => channel),
    })),
  };
}
