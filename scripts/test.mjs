// Usage: test.mjs [check or test file]...
// Runs every check, or those named. A failure does not stop the checks after it.

import { existsSync } from "node:fs";
import { announce, Failure, main } from "./shell.mjs";
import { CHECKS, runTestFiles } from "./test/checks.mjs";

await main(async () => {
  const asked = process.argv.slice(2);
  const checks = (asked.length > 0 ? asked : [...CHECKS.keys()]).map((name) => ({ name, check: findCheck(name) }));
  const results = [];
  for (const { name, check } of checks) {
    announce(`Check: ${name}`);
    const start = performance.now();
    results.push({ name, passed: await passes(check), seconds: (performance.now() - start) / 1000 });
  }

  console.log();
  for (const { name, passed, seconds } of results) {
    console.log(`${passed ? "ok    " : "FAILED"} ${seconds.toFixed(1).padStart(6)} s  ${name}`);
  }
  const failed = results.filter(({ passed }) => !passed).map(({ name }) => name);
  console.log(`checks: ${results.length - failed.length} passed, ${failed.length} failed`);
  if (failed.length > 0) throw new Failure(`To run these again: npm test -- ${failed.join(" ")}`);
});

/** @param {string} name */
function findCheck(name) {
  const check = CHECKS.get(name);
  if (check) return check;
  if (name.endsWith(".test.mjs") && existsSync(name)) return () => runTestFiles([name]);
  throw new Failure(`${name} is neither a test file nor a check. The checks are ${[...CHECKS.keys()].join(", ")}.`);
}

/** @param {() => unknown} check */
async function passes(check) {
  try {
    await check();
    return true;
  } catch (error) {
    console.error(error instanceof Failure ? error.message : error);
    return false;
  }
}
