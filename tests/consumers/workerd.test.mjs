// Cloudflare's runtime, which compiles wasm only from a module of its own.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import workerd from "workerd";
import { ALL_FOUND, PLANTED } from "./planted.mjs";
import { installProject } from "./project.mjs";

const folder = await installProject("workerd");

/** Bundles the worker as Wrangler does, with the wasm left as an import, and gives its reply to an uploaded file. */
async function replyOfWorker(conditions) {
  const bundling = { bundle: true, format: "esm", external: ["*.wasm"], conditions };
  await build({ absWorkingDir: folder, entryPoints: ["worker.js"], outfile: "bundle.js", ...bundling });
  // Once it listens, workerd writes its port to the control descriptor.
  const server = spawn(workerd.default, ["serve", "config.capnp", "--control-fd=3"], {
    cwd: folder,
    stdio: ["ignore", "inherit", "inherit", "pipe"],
  });
  const closed = once(server, "close");
  try {
    const failed = closed.then(([code]) => assert.fail(`workerd ended with code ${code}`));
    const [message] = await Promise.race([once(server.stdio[3], "data"), failed]);
    const reply = await fetch(`http://127.0.0.1:${JSON.parse(message).port}`, {
      method: "POST",
      body: gzipSync(PLANTED.csv),
    });
    return await reply.json();
  } finally {
    server.kill("SIGKILL");
    await closed;
  }
}

test("workerd runs the detector, the reader and reports, through its export condition", async () => {
  assert.deepEqual(await replyOfWorker(["workerd", "worker", "browser"]), {
    ...ALL_FOUND,
    report: ALL_FOUND.csv.changes,
  });
});

test("without the condition, the error names it", async () => {
  const { error } = await replyOfWorker([]);
  assert.match(error, /^shiftpoint cannot start: compiling WebAssembly is forbidden.*export condition "workerd"/);
  assert.doesNotMatch(error, /Content Security Policy/);
});
