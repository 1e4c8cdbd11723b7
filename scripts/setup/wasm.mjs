// A Rust compiler that targets wasm, and wasm-bindgen's tools.

import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { announce, Failure, findProgram, output, runAside } from "../shell.mjs";
import { CACHE, cached } from "./cache.mjs";
import { hasApt } from "./debian.mjs";
import { debianRust, hasDebianRust } from "./debian-rust.mjs";
import { cargoMetadata, hasWasmTarget, requireRust, WASM_TARGET } from "./rust.mjs";

const RUSTUP_FAILED = join(CACHE, "rustup-failed");

/** Sets up what is missing. Returns the environment for cargo's wasm builds, and the folder of wasm-bindgen's tools. */
export function setUpWasm() {
  requireRust();
  const env = wasmCompiler();
  const metadata = cargoMetadata();
  const bindgen = metadata.packages.find(({ name }) => name === "wasm-bindgen");
  if (!bindgen) throw new Failure("The crate's `wasm` feature does not depend on wasm-bindgen.");
  return { env, metadata, bindgenFolder: bindgenTools(bindgen.version) };
}

/** @returns {NodeJS.ProcessEnv} */
function wasmCompiler() {
  if (hasWasmTarget()) return {};
  if (hasDebianRust()) return debianRust();
  if (addTargetWithRustup()) return {};
  try {
    if (hasApt()) return debianRust();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    console.error(error.message);
  }
  // With no other route, rustup deserves another try next time.
  rmSync(RUSTUP_FAILED, { force: true });
  throw new Failure(
    `Rust's ${WASM_TARGET} target is missing and could not be installed. Run \`rustup target add ${WASM_TARGET}\`. ` +
      "Without rustup, install it from https://rustup.rs, or install your system's package of that target " +
      "(libstd-rust-dev-wasm32 on Debian, rust-std-static-wasm32-unknown-unknown on Fedora, rust-wasm on Arch).",
  );
}

function addTargetWithRustup() {
  if (!findProgram("rustup") || existsSync(RUSTUP_FAILED)) return false;
  // Behind some firewalls rustup hangs. Wait longer where there is nothing to fall back on.
  const seconds = Number(process.env.SHIFTPOINT_RUSTUP_SECONDS) || (hasApt() ? 60 : 600);
  announce(`Adding Rust's wasm target with rustup (waiting up to ${seconds} s)`);
  try {
    runAside("rustup", ["target", "add", WASM_TARGET], { timeout: seconds * 1000 });
  } catch (error) {
    const { message } = /** @type {Failure} */ (error);
    console.error(message);
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(RUSTUP_FAILED, `${message}\n`);
  }
  return hasWasmTarget();
}

/**
 * The tools must have exactly the version of the crate.
 * @param {string} version
 */
function bindgenTools(version) {
  const installed = findProgram("wasm-bindgen-test-runner");
  if (installed && output(installed, ["--version"]).endsWith(` ${version}`)) return join(installed, "..");

  const folder = cached(`wasm-bindgen-${version}`, (draft) => {
    announce(`Building wasm-bindgen ${version} (once, about two minutes)`);
    // An optimised build takes minutes longer and saves a second a run.
    const unoptimised = ["--debug", "--config", "profile.dev.debug=false"];
    runAside("cargo", ["install", "wasm-bindgen-cli", "--version", version, ...unoptimised, "--root", draft], {
      env: { CARGO_TARGET_DIR: join(draft, "target") },
    });
    rmSync(join(draft, "target"), { recursive: true });
  });
  return join(folder, "bin");
}
