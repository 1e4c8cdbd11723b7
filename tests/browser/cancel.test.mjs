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

test("cancelling an analysis ends it, and puts back the settings of the result on show", async (t) => {
  const app = await visit(t);
  await app.open("long.txt", LONG.split("\n", 50_000).join("\n"));
  await app.page.getByText("More options").click();
  await app.select("Method").selectOption("bocpd");
  await app.says(".pane-heading", /BOCPD: \d+ change/);
  await app.settled();
  const runs = app.page.getByLabel("Run lengths kept");
  // Keeping this many runs makes the analysis take far longer than the test.
  await runs.fill("10000");
  await runs.press("Enter");
  await app.button("Cancel").click();
  await app.says("#doubts", /Cancelled/);
  await eventually(() => assert.equal(app.page.workers().length, 1));
  await eventually(async () => assert.equal(await runs.inputValue(), ""));
  await app.says(".pane-heading", /BOCPD: \d+ change/);

  await app.button("Analyse again").click();
  await app.says("#doubts", /^$/);
});
