import assert from "node:assert/strict";
import { test } from "node:test";
import { day, noise, PACE } from "./data.mjs";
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
  [
    "spread, with the level",
    (row, jolt) => (row < 300 ? 100 + jolt : 110 + 20 * jolt),
    /^x rose from 100(\.\d)? to 1(0[789]|1[0-3])(\.\d)? and became more variable$/,
  ],
  [
    "trend, with a jump",
    (row, jolt) => 2 * Math.abs(row - 300) + (row < 300 ? 0 : -50) + jolt,
    /^x dropped by about (49|50|51) and went from falling 2 per day to rising 2 per day$/,
  ],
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

test("the table grades the evidence in words, since the score is not a chance", async (t) => {
  const app = await visit(t);
  await app.open("runs.csv", PACE);
  await app.says("#change-head", /Evidence$/);
  await app.says("#change-rows", /^10 Apr 2024\s+pace fell from 15.2 to 9.1\s+very strong$/);
});
