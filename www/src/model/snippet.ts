// The program that reproduces what is on show. A user's text enters it only through JSON.stringify.
import { DEFAULT_SETTINGS, type MethodOptions, optionsOf, reportOptionsOf, type Settings } from "./settings.ts";
import { columnsOf, type FileRequest, type Reading, type Source, type StreamRequest, type Subject } from "./source.ts";

export function snippet({ request, reading }: Source, subject: Subject): string {
  const parts =
    request.kind === "stream" ? onStream(request, subject.settings) : onFile(request, reading as Reading, subject);
  return `${parts.join("\n\n")}\n`;
}

/** It covers the rows that a stream opens with. */
function onStream({ scenario, seed, span }: StreamRequest, settings: Settings): string[] {
  const isLive = settings.mode === "live";
  const run = (options: string[], name = isLive ? "detector" : "result") =>
    isLive
      ? `const ${name} = new Detector(${object(...options, "channels")});
for (const value of values) {
  const { change } = ${name}.push(value);
  if (change) console.log(change);
}`
      : `const ${name} = detect(values, ${object(...options, ...fields({ maxChanges: settings.maxChanges }), "channels")});
console.log(${name}.changes);`;
  return [
    `import { ${isLive ? "Detector" : "detect"}, simulate } from "shiftpoint";`,
    `const { values, channels } = simulate(${object(...fields({ scenario, seed, length: span + 1 }))});`,
    ...forEachMethod(optionsOf(settings), run),
  ];
}

function onFile({ file, runs, overrides }: FileRequest, reading: Reading, { settings, channels }: Subject): string[] {
  const isLive = settings.mode === "live";
  const chosen = { ...settings, columns: settings.columns && columnsOf(reading, settings) };
  const methods = optionsOf(settings).slice(0, channels.length > 0 ? 2 : 1);
  const head = `import { readFile } from "node:fs/promises";${isLive ? '\nimport { Detector } from "shiftpoint";' : ""}
import { analyse } from "shiftpoint/report";
${runs ? readingRuns(runs) : readingFile(file, overrides)}`;
  return [head, ...(isLive ? replay(chosen, methods) : report(chosen, methods, columnsOf(reading, settings)))];
}

function readingFile({ name }: File, overrides: FileRequest["overrides"]): string {
  return `import { readTable } from "shiftpoint/table";

const name = ${JSON.stringify(name)};
const table = await readTable(await readFile(name), ${object("name", ...fields(overrides))});`;
}

function readingRuns(runs: { name: string }[]): string {
  return `import { readRuns } from "shiftpoint/table";

const names = ${JSON.stringify(runs.map(({ name }) => name))};
const table = await readRuns(await Promise.all(names.map(async (name) => ({ name, content: await readFile(name) }))));`;
}

function report(settings: Settings, methods: MethodOptions[], columns: string[]): string[] {
  const only =
    settings.series === undefined ? "" : `.filter(({ series }) => series === ${JSON.stringify(settings.series)})`;
  return forEachMethod(methods, (options, name = "report") => {
    const all = [...new Set([...fields(reportOptionsOf(settings, columns)), ...options])];
    return `const ${name} = analyse(table${all.length > 0 ? `, ${object(...all)}` : ""});
for (const { text } of ${name}.findings${only}) console.log(text);`;
  });
}

function replay({ columns, together, ignore, series }: Settings, methods: MethodOptions[]): string[] {
  const which = series === undefined ? "[0]" : `.find(({ name }) => name === ${JSON.stringify(series)})`;
  const data = `// analyse splits the table into its series.
const series = analyse(table, ${object(...fields({ columns, together, ignore }))}).series${which};
const channels = series.channels.map(({ name, type }) => ({ name, type }));`;
  const run = (
    options: string[],
    name = "detector",
  ) => `const ${name} = new Detector(${object(...options, "channels")});
for (const point of series.rows.keys()) {
  const row = series.channels.map(({ values }) => values[point]);
  const { change } = ${name}.push(row, { time: series.time?.[point] });
  if (change) console.log(change);
}`;
  return [data, ...forEachMethod(methods, run)];
}

/** Gives `write` the options that are not defaults, and if there are two methods, a name for each one's result. */
function forEachMethod(methods: MethodOptions[], write: (options: string[], name?: string) => string): string[] {
  return methods.map(({ method, sensitivity, ...rest }) => {
    const options = fields({
      method: method === DEFAULT_SETTINGS.method ? undefined : method,
      sensitivity: sensitivity === DEFAULT_SETTINGS.sensitivity ? undefined : sensitivity,
      ...rest,
    });
    return write(options, methods.length > 1 ? method : undefined);
  });
}

function fields(values: object): string[] {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
}

function object(...fields: string[]): string {
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}
