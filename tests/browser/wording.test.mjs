import assert from "node:assert/strict";
import { test } from "node:test";
import { day, noise } from "./data.mjs";
import { eventually, useBrowser } from "./page.mjs";

const visit = useBrowser();

/** Each signal changes at row 300 of 600, and is given the row and its unit noise. */
const CASES = [
  [
    "spread",
    (row, jolt) => jolt * (row < 300 ? 1 : 20),
    /^x became more variable: its spread rose from [01][.\d]* to [12]\d$/,
  ],
  ["trend", (row, jolt) => 2 * Math.abs(row - 300) + jolt, /^x went from falling 2 per day to rising 2 per day$/],
  ["a jump on a trend", (row, jolt) => row + (row < 300 ? 0 : 50) + jolt, /^x jumped by about (49|50|51)$/],
  [
    "yes or no",
    (row) => Number(row < 300 ? row % 10 === 0 : row % 10 !== 0),
    /^x rose from 1[01]% to (89|90|91)% of the time$/,
  ],
  ["large values", (row, jolt) => 1e9 + (row < 300 ? 10 : 50) + jolt, /^x rose from 1,000,000,010 to 1,000,000,050$/],
];

for (const [name, signal, sentence] of CASES) {
  test(`the table words a change of this kind: ${name}`, async (t) => {
    const app = await visit(t);
    const rows = noise(600).map((jolt, row) => `${day(row)},${signal(row, jolt)}`);
    await app.open("signal.csv", ["date,x", ...rows].join("\n"));
    await eventually(async () => assert.match((await app.changes()).map(({ what }) => what).join("\n"), sentence));
  });
}
