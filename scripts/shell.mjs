// Running other programs, and reporting what happens.

import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The checkout. */
export const ROOT = resolve(fileURLToPath(import.meta.url), "../..");

/** A failure whose message is the whole story, so that it is printed without a stack. */
export class Failure extends Error {}

/** @typedef {{ cwd?: string, env?: NodeJS.ProcessEnv, timeout?: number }} RunOptions `env` adds to the environment. */

/**
 * Progress goes to stderr, which keeps stdout for results such as the JSON of `npm pack`.
 * @param {string} message
 */
export function announce(message) {
  console.error(`==> ${message}`);
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {RunOptions} options
 * @param {import("node:child_process").StdioOptions} stdio
 */
function spawn(command, args, { cwd = ROOT, env, timeout }, stdio) {
  const { error, status, signal, stdout } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    timeout,
    stdio,
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  if (status === 0) return stdout;
  const timedOut = timeout && /** @type {NodeJS.ErrnoException | undefined} */ (error)?.code === "ETIMEDOUT";
  const reason = timedOut ? `no answer in ${timeout / 1000} s` : (error?.message ?? signal ?? `exit code ${status}`);
  throw new Failure(`\`${[command, ...args].join(" ")}\` failed: ${reason}`);
}

/**
 * Runs a program whose output is the result that the user asked for.
 * @param {string} command
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function run(command, args, options = {}) {
  spawn(command, args, options, ["ignore", "inherit", "inherit"]);
}

/**
 * Runs a program whose output is only progress.
 * @param {string} command
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function runAside(command, args, options = {}) {
  // By its number, since a worker thread's `process.stderr` is not a file.
  spawn(command, args, options, ["ignore", 2, "inherit"]);
}

/**
 * Runs a program and returns what it prints.
 * @param {string} command
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function output(command, args, options = {}) {
  return spawn(command, args, options, ["ignore", "pipe", "inherit"]).trim();
}

/**
 * The path of a program that an npm dependency provides.
 * @param {string} name
 */
export function npmTool(name) {
  return join(ROOT, "node_modules/.bin", name);
}

/**
 * The first of these programs that exists. Each is a full path, or a name to look for on PATH.
 * @param {string[]} programs
 */
export function findProgram(...programs) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return programs.flatMap((program) => folders.map((folder) => resolve(folder, program))).find(isExecutable);
}

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * Runs a script's body, and turns a `Failure` into its message and an exit code.
 * @param {() => unknown} body
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    console.error(`\n${error.message}`);
    process.exitCode = 1;
  }
}
