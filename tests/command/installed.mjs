// The command, as npm installs it from the tarball.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { installProject } from "../consumers/project.mjs";
import { noise } from "../report/support.mjs";

export const folder = await installProject("node");

const { NO_COLOR, FORCE_COLOR, ...PLAIN } = process.env;

export function start(args, env) {
  return spawn(join(folder, "node_modules/.bin/shiftpoint"), args, { cwd: folder, env: { ...PLAIN, ...env } });
}

export async function run(args, { input = "", env } = {}) {
  const child = start(args, env);
  child.stdin.on("error", () => {}).end(input);
  const [out, err, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { out, err, code };
}

export function file(name, content) {
  writeFileSync(join(folder, name), content);
  return name;
}

/** Stretches of `[rows, level]`, with noise too small to show in a sentence. */
export function levels(seed, ...stretches) {
  const values = stretches.flatMap(([rows, level]) => Array(rows).fill(level));
  return noise(values.length, seed).map((jolt, row) => (values[row] + jolt / 10).toFixed(4));
}
