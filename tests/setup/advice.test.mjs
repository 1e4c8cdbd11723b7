// On a machine that lacks something, set-up stops and says what to install.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { findProgram, ROOT } from "../../scripts/shell.mjs";
import { scratchFolder } from "../support/scratch.mjs";

const RUST_WITHOUT_WASM = { cargo: "exit 1", cc: "exit 1", rustc: "echo /no/such/folder" };

/** Builds on a machine whose only programs are these shell scripts. Returns what the failed build says. */
function complaintWith(programs) {
  const bin = scratchFolder();
  for (const [name, script] of Object.entries(programs)) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  const env = { PATH: bin, SHIFTPOINT_CACHE: scratchFolder(), SHIFTPOINT_RUSTUP_SECONDS: "0.2" };
  const { status, stderr } = spawnSync(process.execPath, ["scripts/build.mjs"], { cwd: ROOT, env, encoding: "utf8" });
  assert.equal(status, 1);
  assert.doesNotMatch(stderr, /^\s+at /m, "a stack trace");
  return stderr;
}

test("no Rust", () => {
  assert.match(complaintWith({}), /Install them from https:\/\/rustup\.rs/);
});

test("no C linker", () => {
  assert.match(complaintWith({ cargo: "", rustc: "" }), /apt-get install build-essential/);
});

test("a rustup that hangs, and no other route", () => {
  const complaint = complaintWith({ ...RUST_WITHOUT_WASM, rustup: `exec ${findProgram("sleep")} 600` });
  assert.match(complaint, /no answer in 0\.2 s.*Run `rustup target add wasm32-unknown-unknown`/s);
});

test("a rustup that fails, and an apt that fails too", { skip: process.platform !== "linux" }, () => {
  const complaint = complaintWith({ ...RUST_WITHOUT_WASM, rustup: "exit 1", "apt-get": "exit 100" });
  assert.match(complaint, /apt-get .* exit code 100.*Run `rustup target add wasm32-unknown-unknown`/s);
});
