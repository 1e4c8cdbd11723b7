// From the paths on the command line to a table.
import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { MAX_FILE_BYTES, type RunFile, readRuns, readTable, type Table } from "../table/index.js";
import { type Flags, NO_FILE } from "./flags.js";
import type { Progress } from "./terminal.js";

/** A smaller file is done before its progress could be read. */
const LONG_FILE_BYTES = 2 ** 20;

/** `showProgress` is called if there is enough to read for it to be worth showing. */
export async function tableAt(path: string, flags: Flags, showProgress: () => Progress): Promise<Table> {
  if (flags.runs) return readRuns(await runFiles(flags.paths), flags.reading);
  const bytes = await readBytes(path);
  if (bytes.length === 0 && flags.isInputImplied) throw new Error(`it is empty; ${NO_FILE}`);
  const progress = bytes.length >= LONG_FILE_BYTES ? showProgress() : undefined;
  const onProgress = (done: number) => progress?.show("Reading", done);
  return readTable(bytes, { ...(path !== "-" && { name: path }), ...flags.reading, onProgress });
}

/** Each is named as briefly as tells it from the others. */
async function runFiles(paths: string[]): Promise<RunFile[]> {
  const all = (await Promise.all(paths.map(filesUnder))).flat();
  const isBrief = new Set(all.map((path) => basename(path))).size === all.length;
  const files: RunFile[] = [];
  for (const path of all) files.push({ name: isBrief ? basename(path) : path, content: await readBytes(path) });
  return files;
}

/** A file, or those at any depth of a folder that are not hidden. A link to a folder could lead round in a ring. */
async function filesUnder(path: string): Promise<string[]> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new Error(`there is no file or folder ${path}`);
  if (!found.isDirectory()) return [path];
  const entries = (await readdir(path, { withFileTypes: true })).filter(({ name }) => !name.startsWith("."));
  const inner = entries.map(async (entry) => {
    const own = join(path, entry.name);
    if (entry.isDirectory()) return filesUnder(own);
    return (await stat(own).catch(() => undefined))?.isFile() ? [own] : [];
  });
  return (await Promise.all(inner)).flat();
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
