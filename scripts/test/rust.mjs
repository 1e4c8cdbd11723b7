// The checks that cargo runs.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { wasmCargo } from "../build/wasm.mjs";
import { CHROMIUM_FLAGS, setUpChromedriver } from "../setup/chromium.mjs";
import { hasWasmTarget, requireRust } from "../setup/rust.mjs";
import { run } from "../shell.mjs";

/**
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 */
function cargo(args, env) {
  requireRust();
  run("cargo", args, { env });
}

export function rustfmt() {
  cargo(["fmt", "--all", "--check"]);
}

export function clippy() {
  const strictly = ["--", "--deny", "warnings"];
  cargo(["clippy", "--all-targets", "--workspace", ...strictly]);
  cargo(["clippy", "--all-targets", "--features", "wasm", ...strictly]);
  // Clippy belongs to the machine's toolchain, so it sees wasm-only code only where that has the target.
  if (hasWasmTarget()) {
    const { args, env } = wasmCargo({ simd: true });
    cargo(["clippy", "--lib", "--test", "wasm", ...args, ...strictly], env);
  }
}

export function rustdoc() {
  cargo(["doc", "--no-deps", "--document-private-items", "--features", "wasm"], { RUSTDOCFLAGS: "--deny warnings" });
}

export function rustTests() {
  cargo(["test", "--no-fail-fast", "--workspace"]);
}

export function wasmTestsInNode() {
  wasmTests(wasmCargo({ simd: true }));
}

export function wasmTestsInChromium() {
  const build = wasmCargo({ simd: true });
  const { browser, driver } = setUpChromedriver();
  const capabilities = join(build.folder, "webdriver.json");
  mkdirSync(build.folder, { recursive: true });
  writeFileSync(capabilities, JSON.stringify({ "goog:chromeOptions": { binary: browser, args: CHROMIUM_FLAGS } }));
  wasmTests(build, {
    WASM_BINDGEN_USE_BROWSER: "1",
    WASM_BINDGEN_TEST_WEBDRIVER_JSON: capabilities,
    WASM_BINDGEN_TEST_TIMEOUT: "300",
    CHROMEDRIVER: driver,
  });
}

/**
 * @param {ReturnType<typeof wasmCargo>} build
 * @param {NodeJS.ProcessEnv} [runnerEnv]
 */
function wasmTests({ args, env, bindgenFolder }, runnerEnv) {
  // The list form of the setting allows spaces in the path.
  const runner = JSON.stringify([join(bindgenFolder, "wasm-bindgen-test-runner")]);
  const config = ["--config", `target.wasm32-unknown-unknown.runner=${runner}`];
  cargo(["test", "--test", "wasm", ...args, ...config], { ...env, ...runnerEnv });
}
