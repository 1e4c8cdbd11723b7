// What benchmark tools write for one run. Each reader returns nothing for a file that is not its tool's.
import { isRecord } from "../options.js";

export interface Result {
  name: string;
  /** What tells it from another of the same name, such as its file or package. */
  within?: string;
  value: number;
  unit: string;
}

/** A benchmark that was repeated has a result for each time. */
export interface Run {
  tool: string;
  results: Result[];
  time?: unknown;
  commit?: unknown;
}

type Json = Record<string, unknown>;

const recordOf = (value: unknown): Json => (isRecord(value) ? value : {});
const recordsIn = (list: unknown): Json[] => (Array.isArray(list) ? list.filter(isRecord) : []);
const textOf = (value: unknown) => (typeof value === "string" ? value : undefined);
const numberOf = (value: unknown) => (typeof value === "number" ? value : Number.NaN);
const result = (name: unknown, value: unknown, unit: unknown, within?: unknown): Result => ({
  name: textOf(name) ?? "benchmark",
  within: textOf(within),
  value: numberOf(value),
  unit: textOf(unit) ?? "",
});

function pytest({ benchmarks, machine_info, commit_info, datetime }: Json): Run | undefined {
  const all = recordsIn(benchmarks);
  if (!Array.isArray(benchmarks) || !(machine_info || all.some(({ stats }) => isRecord(stats)))) return;
  const results = all.map(({ name, fullname, stats }) =>
    result(
      name ?? fullname,
      recordOf(stats).median ?? recordOf(stats).mean,
      "s",
      textOf(fullname)?.replace(/::[^:[]*(\[.*)?$/s, ""),
    ),
  );
  const { id } = recordOf(commit_info);
  return {
    tool: "pytest-benchmark",
    results,
    time: datetime,
    commit: /^(unversioned|unknown)$/.test(String(id)) ? undefined : id,
  };
}

function hyperfine({ results }: Json): Run | undefined {
  const all = recordsIn(results);
  if (all.length === 0 || !all.every((one) => "command" in one && "mean" in one)) return;
  return { tool: "hyperfine", results: all.map(({ command, median, mean }) => result(command, median ?? mean, "s")) };
}

function google({ context, benchmarks }: Json): Run | undefined {
  const all = recordsIn(benchmarks);
  if (!Array.isArray(benchmarks) || !(isRecord(context) || all.some((one) => "real_time" in one))) return;
  const nameOf = ({ run_name, name }: Json) => run_name ?? name;
  const timed = all.filter((one) => !one.error_occurred && !one.skipped);
  // Where its repetitions were not written, a benchmark's median or else its mean stands for them.
  const ranks = [undefined, "median", "mean"].map((kind) => timed.filter((one) => one.aggregate_name === kind));
  const names = ranks.map((rank) => new Set(rank.map(nameOf)));
  const chosen = ranks.flatMap((rank, nth) =>
    rank.filter((one) => !names.slice(0, nth).some((better) => better.has(nameOf(one)))),
  );
  const { date, commit } = recordOf(context);
  return {
    tool: "Google Benchmark",
    results: chosen.map((one) => result(nameOf(one), one.real_time, one.time_unit)),
    time: date,
    commit,
  };
}

function vitest({ files }: Json): Run | undefined {
  const groups = recordsIn(files).flatMap(({ groups }) => recordsIn(groups));
  if (!groups.some(({ benchmarks }) => Array.isArray(benchmarks))) return;
  // The median of a quick function is a tick of the clock, so the mean is the finer figure.
  const results = groups.flatMap(({ fullName, benchmarks }) =>
    recordsIn(benchmarks).map(({ name, mean }) => result(name, mean, "ms", fullName)),
  );
  return { tool: "Vitest", results };
}

function jmh(all: Json[]): Run | undefined {
  if (!all.every(({ primaryMetric }) => isRecord(primaryMetric))) return;
  const results = all.map(({ benchmark, params, mode, primaryMetric }) => {
    const settings = Object.entries(recordOf(params)).map(([name, value]) => `${name}=${value}`);
    const { score, scoreUnit } = recordOf(primaryMetric);
    return result(settings.length > 0 ? `${benchmark} ${settings.join(" ")}` : benchmark, score, scoreUnit, mode);
  });
  return { tool: "JMH", results };
}

export function runInJson(document: unknown): Run | undefined {
  if (isRecord(document)) return pytest(document) ?? google(document) ?? hyperfine(document) ?? vitest(document);
  const all = recordsIn(document);
  return all.length > 0 ? jmh(all) : undefined;
}

/** A name, the iterations, and the first measure. What a benchmark prints comes between its name and the rest. */
const GO_NAME = /^Benchmark[^\p{Ll}\s]\S*(?=\s|$)/u;
const GO_FIGURES = /^\s*\d+\s+(\d[\d.]*(?:e[-+]?\d+)?) (\S+\/\S+)/;

/** `go test -bench`, whose lines of the form `key: value` hold for the results after them. */
export function runInGoText(text: string): Run | undefined {
  if (!/^Benchmark/m.test(text.slice(0, 2 ** 20))) return;
  const [results, settings]: [Result[], Map<string, string>] = [[], new Map()];
  let name: string | undefined;
  for (const line of text.split("\n")) {
    const [, key, setting = ""] = /^([a-z][\w-]*): (.*)/.exec(line) ?? [];
    if (key) settings.set(key, setting.trim());
    const named = GO_NAME.exec(line)?.[0];
    name = named ?? name;
    const [, value, unit] = GO_FIGURES.exec(line.slice(named?.length)) ?? [];
    if (name && value) results.push(result(name, Number(value), unit, settings.get("pkg")));
  }
  if (results.length === 0) return;
  return {
    tool: "go test -bench",
    results,
    time: settings.get("date") ?? settings.get("commit-time"),
    commit: settings.get("commit"),
  };
}
