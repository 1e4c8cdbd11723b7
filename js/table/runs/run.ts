// One file as one run.
import { ReadError } from "../errors.js";
import { isNamed } from "../names.js";
import { isRecord } from "../options.js";
import type { Report } from "../report.js";
import { parseDocument } from "../source/json.js";
import { Records } from "../source/records.js";
import { refuseFailedReply } from "../source/replies.js";
import { type Input, textOf } from "../source/source.js";
import { isEpoch } from "../time/counted.js";
import { type Run, runInGoText, runInJson } from "./tools.js";

export async function readRun(content: Input, name: string, report: Report): Promise<Run> {
  const text = await textOf(content, name, report);
  const run = /^\s*[[{]/.test(text) ? inJson(text) : runInGoText(text);
  if (!run)
    throw new ReadError("unsupported", "It is not the output of a known benchmark tool, or a JSON object of numbers.");
  if (!run.results.some(({ value }) => Number.isFinite(value))) throw new ReadError("empty", "It holds no result.");
  return run;
}

function inJson(text: string): Run | undefined {
  const document = parseDocument(text);
  refuseFailedReply(document);
  if (isRecord(document)) return runInJson(document) ?? flatRun(document);
  if (!Array.isArray(document) || !document.every(isRecord)) return undefined;
  // `go test -json` wraps each piece of its usual output.
  if (document.some((event) => "Action" in event))
    return runInGoText(document.map(({ Output = "" }) => Output).join(""));
  return runInJson(document) ?? namedValues(document);
}

/** `[{ name, value, unit }]`, as github-action-benchmark takes results. */
function namedValues(list: Record<string, unknown>[]): Run | undefined {
  if (!list.every(({ name, value }) => typeof name === "string" && typeof value === "number")) return undefined;
  return {
    tool: "JSON",
    results: list.map(({ name, value, unit = "" }) => ({
      name: String(name),
      value: Number(value),
      unit: String(unit),
    })),
  };
}

/** Every number is a result, but for the time and what names the run. */
function flatRun(document: Record<string, unknown>): Run | undefined {
  if (Object.values(document).some((value) => Array.isArray(value) && value.some((item) => typeof item !== "string")))
    return undefined;
  const [records, run]: [Records, Run] = [new Records(), { tool: "JSON", results: [] }];
  records.add(document);
  for (let column = 0; column < records.width(); column++) {
    const [name, value] = [String(records.cell(0, column)), records.cell(1, column)];
    const isTime = isNamed(name, "date", "stamp") && (typeof value === "string" || isEpoch(value));
    if (isTime) run.time ??= value;
    else if (isNamed(name, "revision") && (typeof value === "string" || !/build/i.test(name))) run.commit ??= value;
    else if (typeof value === "number") run.results.push({ name, value, unit: "" });
  }
  return run;
}
