import assert from "node:assert/strict";
import { test } from "node:test";
import { noise, PACE } from "./data.mjs";
import { eventually, useBrowser } from "./page.mjs";

const visit = useBrowser();

/** Presses Cancel in the same task that first shows progress with this label, so that the work cannot win a race. */
function cancelOnceUnderWay(app, label) {
  return app.page.evaluate((wanted) => {
    const task = document.getElementById("task");
    const observer = new MutationObserver(() => {
      if (task.hidden || !task.textContent.includes(wanted) || task.querySelector("progress").position < 0) return;
      observer.disconnect();
      task.querySelector("button").click();
      window.wasCancelled = true;
    });
    observer.observe(task, { subtree: true, attributes: true });
  }, label);
}

const LONG = noise(300_000)
  .map((value) => value.toFixed(2))
  .join("\n");

test("cancelling a reading ends its worker and keeps the last result", async (t) => {
  const app = await visit(t);
  await app.open("runs.csv", PACE);
  await cancelOnceUnderWay(app, "Reading long.txt");
  await app.choose("long.txt", LONG);
  await app.page.waitForFunction(() => window.wasCancelled);
  await app.showing("runs.csv");
  await eventually(() => assert.equal(app.page.workers().length, 1));
  await app.listsChangesAt("10 Apr 2024");
  assert.equal(await app.alert.innerText(), "");
});

test("cancelling an analysis ends it and keeps the file", async (t) => {
  const app = await visit(t);
  await app.open("long.txt", LONG);
  await app.page.getByText("More options").click();
  // Keeping this many runs makes the analysis take far longer than the test.
  await app.page.getByLabel("Run lengths kept").fill("10000");
  await app.page.keyboard.press("Enter");
  await app.select("Method").selectOption("bocpd");
  await app.button("Cancel").click();
  await app.says("#doubts", /Cancelled/);
  await app.says(".pane-heading", /BOCPD: no result/);
  await eventually(() => assert.equal(app.page.workers().length, 1));

  await app.page.getByLabel("Run lengths kept").fill("8");
  await app.page.keyboard.press("Enter");
  await app.says(".pane-heading", /BOCPD: \d+ change/);
  await app.says("#doubts", /^$/);
});
