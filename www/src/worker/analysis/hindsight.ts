import type { Report, ReportOptions } from "shiftpoint/report";
import type { Table } from "shiftpoint/table";
import { type Progress, Remote } from "../remote.ts";

export interface Job {
  signal: AbortSignal;
  progress: Progress;
}

/** What the second worker is asked. */
export interface Reporter {
  report(table: Table, options: ReportOptions): Report;
}

/** `analyse` cannot be interrupted, so it runs in a second worker, which can be ended without losing the file. */
export async function analyseAside(table: Table, options: ReportOptions, { signal, progress }: Job): Promise<Report> {
  signal.throwIfAborted();
  const worker = new Remote<Reporter>(location.href);
  worker.onProgress = progress;
  const close = () => worker.close();
  signal.addEventListener("abort", close);
  try {
    return await worker.call("report", table, { ...options, fitted: true });
  } finally {
    signal.removeEventListener("abort", close);
    close();
  }
}
