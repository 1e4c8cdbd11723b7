// One run by itself, which lists different benchmarks and is no series in time.
import { ReadError } from "../errors.js";
import type { Grid } from "../grid.js";
import { counted, type Report } from "../report.js";
import { Records } from "../source/records.js";
import type { Run } from "./tools.js";

export const AS_RUNS = "give all their files together: with --runs, to readRuns, or at once on the page";

export function refuseOneRun(run: Run | undefined): void {
  if (!run) return;
  const content = `The file is one run of ${run.tool}, with ${counted(run.results.length, "result")}, and not a series in time.`;
  throw new ReadError("unsupported", `${content} To follow many runs, ${AS_RUNS}.`);
}

/** Benchmarks that were repeated, stacked under their names. */
export function repeatsOf(run: Run, report: Report): Grid {
  const hasPackages = run.results.some(({ within }) => within !== run.results[0].within);
  const names = run.results.map(({ name, within }) => (hasPackages ? `${within} / ${name}` : name));
  if (new Set(names).size === names.length) refuseOneRun(run);
  const records = new Records((name) => (name === "benchmark" ? { role: "key" } : { isMeasured: true, unit: name }));
  for (const [nth, { value, unit }] of run.results.entries()) records.add({ benchmark: names[nth], [unit]: value });
  report.note(`Read the output of ${run.tool}, with the first measure of each result.`);
  return records;
}
