import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../scripts/shell.mjs";
import { runIn, scratchFolder } from "../support/scratch.mjs";
import { assertNodeFindsAll, installProject } from "./project.mjs";

// The clone is new each time, so its crate is compiled afresh. Its dependencies may come from earlier runs.
Object.assign(process.env, { CARGO_TARGET_DIR: join(ROOT, "target/git-install"), npm_config_prefer_offline: "true" });

/** A repository of the sources as they are now, committed or not. .gitignore keeps built files out of it. */
async function snapshot() {
  const folder = scratchFolder();
  const filter = (path) => path === ROOT || ![".git", "node_modules", "target"].includes(basename(path));
  cpSync(ROOT, folder, { recursive: true, filter });
  const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"].flatMap((s) => ["-c", s]);
  await runIn(folder, "git", "init");
  await runIn(folder, "git", "add", "--all");
  await runIn(folder, "git", ...settings, "commit", "--message", "Snapshot");
  return folder;
}

test("an install from a git URL builds the package, for import and for require", async () => {
  const folder = await installProject("node", `git+${pathToFileURL(await snapshot())}`);
  await assertNodeFindsAll(folder, "import.js");
  await assertNodeFindsAll(folder, "require.cjs");
});
