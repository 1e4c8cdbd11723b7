// The npm dependencies. Scripts import one only after calling this, since a fresh clone has none.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { announce, Failure, ROOT, runAside } from "../shell.mjs";

/** Installs the locked dependencies if any is missing or has another version. */
export function setUpNpm() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    throw new Failure(
      `Building needs Node 20.19 or later, not ${process.version}. Install it from https://nodejs.org.`,
    );
  }
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = readJson("package-lock.json").packages;
  const isCurrent = Object.entries(locked).every(
    ([folder, { version, optional }]) => !folder || optional || readJson(folder, "package.json")?.version === version,
  );
  if (isCurrent) return;
  announce("Installing npm dependencies");
  // None of them needs its install script, and our own `prepare` would start this build again.
  runAside("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-dry-run"]);
}

/** @param {string[]} parts */
function readJson(...parts) {
  const path = join(ROOT, ...parts);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}
