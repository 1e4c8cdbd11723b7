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
    "trend, with a jump",
    (row, jolt) => 2 * Math.abs(row - 300) + (row < 300 ? 0 : -50) + jolt,
    // Row 299 is at 2, and row 300 at -50.
    /^x dropped by about 5[123] and went from falling 2 per day to rising 2 per day$/,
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
  await app.says("#change-head", /Evidence/);
  await app.says("#change-rows", /^10 Apr 2024\s+pace fell from 15.2 to 9.1\s+very strong/);
});

test("a change of spread tells of the level too, where that moved: Seattle's dry summer of 2012", async (t) => {
  const app = await visit(t, { example: "weather" });
  await app.says("#change-rows", /Jul 2012\s+precipitation fell from 3(\.\d)? to 0(\.0\d+)? and became steadier/);
});
