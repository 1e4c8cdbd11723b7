// The command on one whole file.
import { createReadStream } from "node:fs";
import { analyse, type Report } from "../report/index.js";
import { MAX_FILE_BYTES, readTable } from "../table/index.js";
import type { Flags } from "./flags.js";
import { layOut } from "./layout.js";
import { warnOfDoubts } from "./mistakes.js";
import { Progress, print, printJson } from "./terminal.js";

/** A smaller file is done before its progress could be read. */
const LONG_FILE_BYTES = 2 ** 20;

export async function reportOn(path: string, name: string, flags: Flags, onChange: () => void): Promise<void> {
  const bytes = await readBytes(path);
  const progress = bytes.length >= LONG_FILE_BYTES ? new Progress() : undefined;
  try {
    const onProgress = (done: number) => progress?.show("Reading", done);
    const table = await readTable(bytes, { ...(path !== "-" && { name: path }), ...flags.reading, onProgress });
    progress?.clear();
    warnOfDoubts(name, table);

    if (flags.since && !table.time) throw new Error("--since needs times, and the file has none");
    const since = flags.since?.(table.time?.values.at(-1) ?? 0);
    progress?.show("Analysing", 0);
    const report = analyse(table, { ...flags.options, since, onProgress: (done) => progress?.show("Analysing", done) });
    progress?.clear();

    if (report.findings.length > 0) onChange();
    if (flags.json) printJson({ file: path, ...withoutPoints(report) });
    else
      print([
        ...layOut({ name, table, report, since, options: flags.options }),
        ...(path === flags.paths.at(-1) ? [] : [""]),
      ]);
  } finally {
    progress?.clear();
  }
}

async function readBytes(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 })) {
    length += chunk.length;
    if (length > MAX_FILE_BYTES) throw new Error(`it is over the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function withoutPoints({ findings, series }: Report) {
  return {
    findings,
    series: series.map(({ classes, runLengths, time, rows, channels, ...rest }) => ({
      ...rest,
      channels: channels.map(({ values, ...channel }) => channel),
    })),
  };
}
