// Consumer projects: each is copied out of the checkout and installs the package as a user would.

import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { ROOT } from "../../scripts/shell.mjs";
import { runIn, scratchFolder } from "../support/scratch.mjs";
import { ALL_FOUND, PLANTED } from "./planted.mjs";

const HERE = join(ROOT, "tests/consumers");

/** Returns the folder of a copy of projects/`name`, with the package installed from `source` or the tarball. */
export async function installProject(name, source) {
  const folder = scratchFolder();
  cpSync(join(HERE, "projects", name), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  const exercise = readFileSync(join(HERE, "exercise.mjs"), "utf8");
  for (const [file, format] of Object.entries({ "exercise.js": "esm", "exercise.cjs": "cjs" })) {
    const { code } = transformSync(exercise, { format, define: { PLANTED: JSON.stringify(PLANTED) } });
    writeFileSync(join(folder, file), code);
  }
  await runIn(folder, "npm", "install", "--no-audit", source ?? (await tarball()));
  return folder;
}

async function tarball() {
  const folder = scratchFolder();
  const packed = await runIn(ROOT, "npm", "pack", "--json", "--ignore-scripts", "--pack-destination", folder);
  return join(folder, JSON.parse(packed)[0].filename);
}

/** Runs a script of a project, which must print all that was planted. */
export async function assertNodeFindsAll(folder, ...args) {
  assert.deepEqual(JSON.parse(await runIn(folder, process.execPath, ...args)), ALL_FOUND);
}
