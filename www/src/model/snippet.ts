// The program that reproduces what is on show. A user's text enters it only through JSON.stringify.
import { DEFAULT_SETTINGS, type MethodOptions, optionsOf, type Settings } from "./settings.ts";
import type { FileRequest, NamedChannel, Source, StreamRequest } from "./source.ts";

export function snippet({ request, channels }: Source, settings: Settings): string {
  const entry = settings.mode === "live" ? "Detector" : "detect";
  const data = request.kind === "file" ? readFile(entry, request, channels) : simulate(entry, request);
  const runs = optionsOf(settings).map((options, _, { length }) => {
    const name = length > 1 ? options.method : "result";
    const written = `{ ${[...fields(withoutDefaults(options)), "channels"].join(", ")} }`;
    if (settings.mode === "hindsight") {
      return `const ${name} = detect(values, ${written});\nconsole.log(${name}.changes);`;
    }
    const detector = length > 1 ? name : "detector";
    return `const ${detector} = new Detector(${written});
for (const value of values) {
  const { change } = ${detector}.push(value);
  if (change) console.log(change);
}`;
  });
  return `${[data, ...runs].join("\n\n")}\n`;
}

function simulate(entry: string, { scenario, seed }: StreamRequest): string {
  return `import { ${entry}, simulate } from "shiftpoint";

const { values, channels } = simulate({ ${fields({ scenario, seed }).join(", ")} });`;
}

function readFile(entry: string, { overrides }: FileRequest, channels: NamedChannel[]): string {
  const options = fields(overrides).join(", ");
  return `import { ${entry} } from "shiftpoint";
import { readTable } from "shiftpoint/table";

// file is a File, a Blob, bytes or text.
const table = await readTable(file${options && `, { ${options} }`});
const names = [${channels.map(({ name }) => JSON.stringify(name)).join(", ")}];
const columns = table.columns.filter(({ name }) => names.includes(name));
const channels = columns.map(({ name, type }) => ({ name, type }));
const values = Array.from(columns[0].values, (_, row) => columns.map((column) => column.values[row]));`;
}

function withoutDefaults({ method, sensitivity, ...rest }: MethodOptions): object {
  return {
    method: method === DEFAULT_SETTINGS.method ? undefined : method,
    sensitivity: sensitivity === DEFAULT_SETTINGS.sensitivity ? undefined : sensitivity,
    ...rest,
  };
}

function fields(object: object): string[] {
  const given = Object.entries(object).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
}
