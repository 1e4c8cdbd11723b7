import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { AMBIGUOUS, METRICS, PACE, STAIRS } from "./data.mjs";
import { useBrowser } from "./page.mjs";

const visit = useBrowser();

async function assertAccessible(app, state) {
  await app.page.evaluate(axe.source);
  const { violations, passes } = await app.page.evaluate(() => axe.run({ preload: false }));
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
  assert.deepEqual(found, [], state);
  assert.ok(passes.some(({ id }) => id === "color-contrast"));
}

/** Presses Tab until a control has the focus. */
async function tabTo(app, control) {
  await control.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    await app.page.keyboard.press("Tab");
    if (await control.evaluate((target) => target === document.activeElement)) return;
  }
  assert.fail(`Tab does not reach ${control}`);
}

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 1280],
  ["light", 375],
]) {
  test(`axe finds no violation in ${colorScheme} at ${width} pixels`, async (t) => {
    const app = await visit(t, { example: "steps", colorScheme, viewport: { width, height: 800 } });
    await app.page.getByText("More options").click();
    await app.page.getByText("Moving around the chart").click();
    await app.plot.hover();
    await assertAccessible(app, "a stream");

    await app.open("metrics.csv", METRICS);
    await assertAccessible(app, "an overview");

    await app.open("runs.csv", PACE);
    await app.select("Which way is better").selectOption("Higher");
    await app.plot.press("+");
    await assertAccessible(app, "events, and the offer to ignore");

    await app.select("Compare with").selectOption("paper");
    await app.button("10 Apr 2024").first().click();
    await app.choose("nothing.csv", "");
    await app.says("#problem", /Could not read/);
    await assertAccessible(app, "a comparison and an error");

    await app.choose("sales.csv", AMBIGUOUS);
    await app.says("#problem", /needs your choice/);
    for (const tab of ["How it was read", "Code"]) {
      await app.tab(tab).click();
      await assertAccessible(app, tab);
    }
    await app.button("Paste").click();
    await assertAccessible(app, "the dialog");
  });
}

test("a file can be opened and explored from the keyboard alone", async (t) => {
  const app = await visit(t);
  const { keyboard } = app.page;
  const choosing = app.page.waitForEvent("filechooser");
  await tabTo(app, app.button("Open a file"));
  await keyboard.press("Enter");
  await (await choosing).setFiles({ name: "stairs.txt", mimeType: "text/plain", buffer: Buffer.from(STAIRS) });
  await app.listsChangesAt("Point 100", "Point 200", "Point 300");
  await app.shows(0, 399);
  await app.page.mouse.move(0, 0);

  await tabTo(app, app.plot);
  await keyboard.press(".");
  await app.says(".readout", /Point (199|200)/);
  await keyboard.press("+");
  await app.shows(100, 300);
  await keyboard.press("ArrowRight");
  await app.shows(140, 340);
  await keyboard.press("0");
  await app.shows(0, 399);

  await tabTo(app, app.button("Point 100"));
  await keyboard.press("Enter");
  await app.shows(0, 200);

  await tabTo(app, app.tab("Events"));
  await keyboard.press("ArrowLeft");
  await app.page.getByRole("tabpanel", { name: "Code" }).waitFor();

  await tabTo(app, app.plot);
  await keyboard.press("Space");
  await app.says(".pane-heading", /^Live/);
});

test("with reduced motion, a stream waits to be played", async (t) => {
  const app = await visit(t, { example: "steps" });
  const before = await app.records("Labelled rows CSV");
  await app.button("Play").waitFor();
  await app.button("Step one point").click();
  assert.equal((await app.records("Labelled rows CSV")).length, before.length + 1);
});
