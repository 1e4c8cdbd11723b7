import assert from "node:assert/strict";
import { test } from "node:test";
import { Detector, detect } from "shiftpoint";
import { noise, PACE, STAIRS, steps } from "./data.mjs";
import { eventually, useBrowser } from "./page.mjs";

const visit = useBrowser();

const analysed = (rows) => rows.filter((row) => row.run_length !== "").length;

test("live and hindsight results are told apart", async (t) => {
  const app = await visit(t);
  await app.open("stairs.txt", STAIRS);
  await app.says(".pane-heading", /^Hindsight/);
  await eventually(async () => assert.doesNotMatch(await app.page.locator("#change-head").innerText(), /Confirmed/));
  await app.page.getByRole("radio", { name: "Live" }).check();
  await app.says(".pane-heading", /^Live · Adaptive: 3 changes/);
  await app.says("#change-head", /Confirmed after/);
  await app.says(".legend", /Confirmed/);
});

test("a file can be stepped through, played and skipped to its end", async (t) => {
  const app = await visit(t);
  await app.open("stairs.txt", STAIRS);
  for (const expected of [1, 2]) {
    await app.button("Step one point").click();
    await eventually(async () => assert.equal(analysed(await app.records("Labelled rows CSV")), expected));
  }
  await app.listsChangesAt();

  await app.button("Skip to the end").click();
  await app.says("#change-count", /^3$/);

  await app.select("Speed").selectOption("2");
  await app.button("Replay").click();
  await app.button("Pause").click();
  await app.listsChangesAt();
  await app.select("Speed").selectOption("2000");
  await app.button("Play").click();
  await app.button("Replay").waitFor();
  await app.says("#change-count", /^3$/);
});

test("an injected change is found, and an injected spike is not", async (t) => {
  const app = await visit(t, { example: "quiet" });
  const start = (await app.records("Labelled rows CSV")).length;
  const playUntil = async (row) => {
    await app.select("Speed").selectOption("300");
    await app.button("Play").click();
    await eventually(async () => assert.ok((await app.view()).to > row));
    await app.button("Pause").click();
  };
  const foundNear = async (row) => (await app.results())[0].changes.some(({ index }) => Math.abs(index - row) <= 20);

  await app.button("Inject a spike").click();
  await playUntil(start + 100);
  const rows = await app.records("Labelled rows CSV");
  assert.ok(Math.abs(rows.find(({ index }) => Number(index) === start).value) > 6);
  assert.equal(await foundNear(start), false);

  const planted = Number(rows.at(-1).index) + 1;
  await app.button("Inject a change").click();
  await playUntil(planted + 100);
  assert.equal(await foundNear(planted), true);
});

test("an endless stream keeps a fixed number of rows, and hindsight covers those", async (t) => {
  const app = await visit(t, { example: "steps" });
  await app.select("Speed").selectOption("100000");
  await app.button("Play").click();
  await eventually(async () => assert.ok((await app.view()).from > 25_000));
  await app.page.getByRole("radio", { name: "Hindsight" }).check();
  await app.says(".pane-heading", /^Hindsight · Adaptive: \d+ changes/);
  await app.says("#notes", /Hindsight sees only the last 10,000 rows/);
  const rows = await app.records("Labelled rows CSV");
  assert.equal(rows.length, 10_000);
  const expected = detect(rows.map(({ value }) => Number(value))).changes.map(({ index }) => rows[index].index);
  const exported = (await app.records("Changes CSV")).map(({ index }) => index);
  assert.deepEqual(exported, expected);
});

test("two methods are compared side by side, each with only the options it uses", async (t) => {
  const app = await visit(t);
  const values = steps([0, 10, 3, 20]);
  await app.open("stairs.txt", values.join("\n"));
  await app.select("Method").selectOption("paper");
  await app.select("Compare with").selectOption("fixed");
  await app.page.getByLabel("Sensitivity").fill("0.7");
  await app.page.getByText("More options").click();
  for (const [label, value] of [
    ["Number of classes", "4"],
    ["Class concentration", "2"],
  ]) {
    await app.page.getByLabel(label).fill(value);
    await app.page.keyboard.press("Enter");
  }
  await app.says("#panes", /Paper: \d+ change[\s\S]*Fixed classes: \d+ change/);
  const [left, right] = await Promise.all([0, 1].map((nth) => app.page.locator(".pane").nth(nth).boundingBox()));
  assert.ok(left.y === right.y && left.x + left.width <= right.x + 1);

  const channels = [{ name: "column 1", type: "real" }];
  const expected = [
    { method: "paper", sensitivity: 0.7, alpha: 2, channels },
    { method: "fixed", sensitivity: 0.7, classes: 4, channels },
  ];
  for (const [nth, { options, classes }] of (await app.results()).entries()) {
    assert.deepEqual(options, expected[nth]);
    assert.deepEqual(classes, [...detect(values, expected[nth]).classes]);
  }
});

test("each option's field shows the default that the package really uses", async (t) => {
  const values = noise(600).map((jolt, row) => jolt + 3 * (Math.floor(row / 100) % 3));
  const outcome = (options) => {
    const detector = new Detector(options);
    return [detector.pushMany(values), detector.posterior()];
  };
  for (const method of ["adaptive", "paper", "fixed", "bocpd"]) {
    const app = await visit(t, { example: `quiet?method=${method}` });
    const shown = await app.page.$$eval("#tuning label:not([hidden]) input", (fields) =>
      fields.map(({ name, placeholder }) => [name, placeholder]),
    );
    for (const [, text] of shown) assert.match(text, /^(?!default)./);
    const given = shown
      .map(([name, text]) => [name, Number(text.replaceAll(",", ""))])
      .filter(([, value]) => value >= 0);
    assert.ok(given.length > 0);
    assert.deepEqual(outcome({ method, ...Object.fromEntries(given) }), outcome({ method }), method);
  }
});

test("a file's times reach the detector, live and with hindsight", async (t) => {
  const app = await visit(t);
  await app.open("runs.csv", PACE);
  await app.select("Period").selectOption("A week");
  for (const mode of ["Hindsight", "Live"]) {
    await app.page.getByRole("radio", { name: mode }).check();
    await app.says(".pane-heading", new RegExp(`^${mode}`));
    await app.settled();
    // A period by name is refused without times.
    assert.equal((await app.results())[0].options.period, "week");
  }
});

test("an option out of range is refused by name and put back", async (t) => {
  const app = await visit(t);
  await app.open("stairs.txt", STAIRS);
  await app.page.getByText("More options").click();
  const alpha = app.page.getByLabel("Class concentration");
  await alpha.fill("-1");
  await alpha.press("Enter");
  await app.says("#problem", /alpha/);
  await eventually(async () => assert.equal(await alpha.inputValue(), ""));
  await app.listsChangesAt("Point 100", "Point 200", "Point 300");
});
