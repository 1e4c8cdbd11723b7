import { execFile } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const folders = [];
process.on("exit", () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A new empty folder outside the checkout, removed when the test file ends. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "shiftpoint-")));
  folders.push(folder);
  return folder;
}

/** Runs a program in a folder and returns its stdout. If it fails, the error holds all that it printed. */
export async function runIn(cwd, command, ...args) {
  try {
    const { stdout } = await promisify(execFile)(command, args, { cwd, maxBuffer: Number.POSITIVE_INFINITY });
    return stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}
