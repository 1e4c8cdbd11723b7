import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setUpNpm } from "../setup/npm.mjs";
import { announce, ROOT } from "../shell.mjs";
import { declarations } from "./declarations.mjs";
import { syncFolder } from "./files.mjs";
import { buildWasm } from "./wasm.mjs";

const ENTRIES = { index: "js/index.ts", table: "js/table/index.ts", report: "js/report/index.ts" };
const COMMAND = "js/command/main.ts";

/**
 * Sets up what is missing and builds the package into dist.
 * @param {{ names?: boolean }} [options] `names` keeps the names of wasm functions, for a profiler.
 */
export async function buildPackage({ names = false } = {}) {
  const code = await buildCode(join(ROOT, "js/generated"), { simd: true, names });
  syncFolder(join(ROOT, "dist"), new Map([...code, ...declarations(Object.values(ENTRIES))]));
}

/**
 * Builds a variant of the package under target/variants, leaving dist as it is. Returns the URL of its ES module:
 * `await import(await buildVariant({ simd: false }))`.
 * @param {{ simd?: boolean, names?: boolean }} variant
 */
export async function buildVariant({ simd = true, names = false }) {
  const name = `${simd ? "simd" : "scalar"}${names ? "-names" : ""}`;
  const folder = join(ROOT, "target/variants", name);
  syncFolder(join(folder, "dist"), await buildCode(join(folder, "generated"), { simd, names }));
  return pathToFileURL(join(folder, "dist/index.js")).href;
}

/**
 * @param {string} generated
 * @param {{ simd: boolean, names: boolean }} variant
 */
async function buildCode(generated, variant) {
  setUpNpm();
  await buildWasm(generated, variant);
  announce("Bundling the package");
  const { bundle } = await import("./bundle.mjs");
  return bundle({ ...ENTRIES, command: COMMAND }, generated);
}
