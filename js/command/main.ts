#!/usr/bin/env node
import { createRequire } from "node:module";
import { parseFlags } from "./flags.js";
import { follow } from "./follow.js";
import { HELP } from "./help.js";
import { explain } from "./mistakes.js";
import { reportOn } from "./report.js";
import { print, warn } from "./terminal.js";

const [FAILED, BAD_INPUT] = [1, 2];

async function run(args: string[]): Promise<void> {
  const flags = parseFlags(args);
  if (flags === "help") return print([HELP]);
  if (flags === "version") return print([createRequire(import.meta.url)("../package.json").version]);

  const onFailure = () => {
    process.exitCode ??= FAILED;
  };
  for (const path of flags.runs ? flags.paths.slice(-1) : flags.paths) {
    const name =
      flags.runs && flags.paths.length > 1 ? `${flags.paths.length} files` : path === "-" ? "standard input" : path;
    try {
      await (flags.follow ? follow(flags, onFailure) : reportOn(path, name, flags, onFailure));
    } catch (error) {
      fail(`${name}: ${explain(error)}`);
    }
  }
}

function fail(message: string): void {
  warn(message);
  process.exitCode = BAD_INPUT;
}

// Once `head` has had enough, the exit code must still cover every file, so only an endless run stops there.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") fail(`cannot write: ${explain(error)}`);
  if (process.argv.includes("--follow")) process.exit();
});
process.stderr.on("error", () => {});

await run(process.argv.slice(2)).catch((error) => fail(explain(error)));
