import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "./page.mjs";

const visit = useBrowser();

test("the page starts in a browser whose language is C", async (t) => {
  const prepare = (context) =>
    context.addInitScript(() => Object.defineProperty(Navigator.prototype, "language", { get: () => "C" }));
  const app = await visit(t, { prepare });
  await app.showing("Flights from San Juan");
  assert.equal(await app.page.locator("#unstarted").count(), 0);
});

const FAILURES = {
  "a part of the script throws": {
    prepare: (context) => context.addInitScript(() => delete window.ResizeObserver),
    said: /The page has not started.*ResizeObserver/s,
  },
  "the script does not load": {
    prepare: (context) => context.route("**/*.js", (route) => route.abort()),
    said: /The page has not started.*did not load/s,
  },
  "there are no workers": {
    prepare: (context) => context.addInitScript(() => delete window.Worker),
    said: /Could not.*Worker/s,
  },
};

for (const [name, { prepare, said }] of Object.entries(FAILURES)) {
  test(`the page says that it failed to start when ${name}`, async (t) => {
    const app = await visit(t, { prepare, starts: false, allowedErrors: /ERR_FAILED/ });
    await app.says(".notice.problem:visible", said);
  });
}
