// Every check of `npm test`, in the order in which they run. Each sets up and builds what it needs.

import { availableParallelism } from "node:os";
import { dirname, join, normalize, sep } from "node:path";
import { filesIn } from "../build/files.mjs";
import { buildPackage } from "../build/package.mjs";
import { buildSite } from "../build/site.mjs";
import { setUpChromium, setUpHeadlessShell } from "../setup/chromium.mjs";
import { setUpNpm } from "../setup/npm.mjs";
import { npmTool, ROOT, run } from "../shell.mjs";
import { clippy, rustdoc, rustfmt, rustTests, wasmTestsInChromium, wasmTestsInNode } from "./rust.mjs";

/** The suites that drive a browser. Setting it up beforehand keeps that out of their time limits. */
const BROWSER_SUITES = ["browser", "consumers", "load"];

const builtPackage = once(buildPackage);
const builtSite = once(buildSite);

/** @type {Map<string, () => unknown>} */
export const CHECKS = new Map([
  ...Object.entries({
    rustfmt,
    biome,
    types,
    clippy,
    rustdoc,
    rust: rustTests,
    "wasm-node": wasmTestsInNode,
    "wasm-chromium": wasmTestsInChromium,
    publint: () => checkPackage("publint", ["--strict", "--pack", "npm"]),
    attw: () => checkPackage("attw", ["--pack", "--no-definitely-typed"]),
  }),
  ...suites(),
]);

function biome() {
  setUpNpm();
  run(npmTool("biome"), ["ci", "--error-on-warnings"]);
}

async function types() {
  await builtPackage();
  for (const project of ["tsconfig.json", "tsconfig.node.json", "www/tsconfig.json"]) {
    run(npmTool("tsc"), ["--project", project]);
  }
}

/**
 * @param {string} tool
 * @param {string[]} args
 */
async function checkPackage(tool, args) {
  await builtPackage();
  // Packing would build the package again.
  run(npmTool(tool), args, { env: { npm_config_ignore_scripts: "true" } });
}

/**
 * A check for each folder of tests/ that holds *.test.mjs files.
 * @returns {[string, () => unknown][]}
 */
function suites() {
  const files = filesIn(join(ROOT, "tests"))
    .filter((name) => name.endsWith(".test.mjs"))
    .map((name) => join("tests", name));
  const names = [...new Set(files.map(suiteOf))];
  return names.map((name) => [name, () => runTestFiles(files.filter((file) => suiteOf(file) === name))]);
}

/** @param {string} file */
function suiteOf(file) {
  return dirname(normalize(file)).split(sep)[1] ?? "tests";
}

/** @param {string[]} files Paths within the checkout. */
export async function runTestFiles(files) {
  const names = files.map(suiteOf);
  await builtPackage();
  if (names.includes("browser")) {
    builtSite();
    setUpHeadlessShell();
  }
  if (names.some((name) => BROWSER_SUITES.includes(name))) setUpChromium();
  // Node would leave one core free, which on two cores is to run one file at a time.
  run(process.execPath, ["--test", `--test-concurrency=${availableParallelism()}`, "--test-reporter=spec", ...files]);
}

/**
 * @template T
 * @param {() => T} work
 */
function once(work) {
  /** @type {{ result: T } | undefined} */
  let done;
  return () => {
    done ??= { result: work() };
    return done.result;
  };
}
