// From the import to the first answer, in a new process, where the engine has optimised nothing yet.

import { execFileSync } from "node:child_process";
import { median } from "../accuracy/metrics.mjs";
import { standardise } from "../support/peers.mjs";
import { figure, printTable } from "../support/report.mjs";

const PROCESSES = 7;

const PROGRAMS = {
  "@bsull/augurs, normal-gamma": `const name = "@bsull/augurs/changepoint";
    const { ChangepointDetector, initSync } = await import(name);
    initSync({ module: readFileSync(new URL("changepoint_bg.wasm", import.meta.resolve(name))) });
    ChangepointDetector.normalGamma().detectChangepoints(values)`,
  pushMany: 'new (await import("shiftpoint")).Detector().pushMany(values)',
  detect: '(await import("shiftpoint")).detect(values)',
  "Loading alone: the import, and a new Detector": 'new (await import("shiftpoint")).Detector()',
};

/**
 * The milliseconds that a `program` takes in a new process, where it finds these `values`.
 * @param {string} program
 * @param {Float64Array} values
 */
function inNewProcess(program, values) {
  const whole = `import { readFileSync } from "node:fs";
    const values = new Float64Array(new Uint8Array(readFileSync(0)).buffer);
    const start = performance.now();
    ${program};
    console.log(performance.now() - start);`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "-e", whole], { input: values }));
}

/** @param {Float64Array} values */
export function start(values) {
  const [standardised, programs] = [standardise(values), Object.values(PROGRAMS)];
  const rounds = Array.from({ length: PROCESSES }, () =>
    programs.map((program) => inNewProcess(program, standardised)),
  );
  const medians = programs.map((_, nth) => median(rounds.map((round) => round[nth])));
  printTable(
    ["From the import to the first answer", "Milliseconds", "Times sooner than augurs"],
    Object.keys(PROGRAMS).map((name, nth) => [name, figure(medians[nth]), figure(medians[0] / medians[nth])]),
  );
}
