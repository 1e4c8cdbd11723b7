// What `analyse` adds to the cost of `detect` on each column in turn.

import { detect, simulate } from "shiftpoint";
import { analyse } from "shiftpoint/report";
import { figure, printMachine, printTable } from "./support/report.mjs";

const [COLUMNS, ROWS] = [200, 10_000];
const ROUNDS = 3;
const LARGEST_RATIO = 2;

/** The scenarios that the columns of each table take in turn. All but `quiet` change every 150 to 399 rows. */
const TABLES = {
  "Quiet columns": ["quiet"],
  "One column in ten changing": ["steps", ...Array(9).fill("quiet")],
  "Every column changing": ["steps", "spread", "trend", "spikes"],
};

/**
 * @param {string[]} scenarios
 * @returns {import("shiftpoint/table").Table}
 */
function tableOf(scenarios) {
  return {
    columns: Array.from({ length: COLUMNS }, (_, seed) => {
      const { values } = simulate({ scenario: scenarios[seed % scenarios.length], length: ROWS, seed });
      const numbers = /** @type {Float64Array} */ (values);
      return { name: `metric ${seed}`, type: "real", values: numbers, role: "signal", allowedTypes: ["real"] };
    }),
    time: { name: "time", values: Float64Array.from({ length: ROWS }, (_, row) => Date.UTC(2024, 0, 1, 0, row)) },
    notes: [],
    guesses: {},
    choices: {},
    doubts: [],
    preview: [],
  };
}

/**
 * In milliseconds of processor time, which a busy machine disturbs less than it does the clock.
 * @param {() => unknown} job
 */
function cost(job) {
  const start = process.cpuUsage();
  job();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

printMachine();
const rows = Object.entries(TABLES).map(([name, scenarios]) => {
  const table = tableOf(scenarios);
  const time = table.time?.values;
  let [inTurn, whole, findings] = [Infinity, Infinity, 0];
  for (let round = 0; round < ROUNDS; round++) {
    inTurn = Math.min(
      inTurn,
      cost(() => table.columns.map(({ values }) => detect(values, { time }))),
    );
    whole = Math.min(
      whole,
      cost(() => (findings = analyse(table).findings.length)),
    );
  }
  if (whole > LARGEST_RATIO * inTurn) process.exitCode = 1;
  return [name, figure(findings), `${figure(inTurn)} ms`, `${figure(whole)} ms`, (whole / inTurn).toFixed(2)];
});
printTable([`${COLUMNS} columns of ${figure(ROWS)} rows`, "Findings", "`detect` on each", "`analyse`", "Ratio"], rows);
if (process.exitCode) console.error(`A ratio is above ${LARGEST_RATIO}.`);
