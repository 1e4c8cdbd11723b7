// The machine's own Rust toolchain.

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { Failure, findProgram, output } from "../shell.mjs";

export const WASM_TARGET = "wasm32-unknown-unknown";

export function requireRust() {
  if (!findProgram("cargo") || !findProgram("rustc")) {
    throw new Failure("Rust is needed, but cargo and rustc are not on PATH. Install them from https://rustup.rs.");
  }
  if (!findProgram("cc")) {
    throw new Failure(
      "Rust needs a C linker, but cc is not on PATH. Install it with `xcode-select --install` on macOS, " +
        "`sudo apt-get install build-essential` on Debian or Ubuntu, or `sudo dnf install gcc` on Fedora.",
    );
  }
}

export function hasWasmTarget() {
  return existsSync(output("rustc", ["--print", "target-libdir", "--target", WASM_TARGET]));
}

/**
 * The crates of the wasm build, fetched if need be, and cargo's output folder.
 * @returns {{ packages: { name: string, version: string, source: string | null, manifest_path: string }[],
 *   target_directory: string }}
 */
export function cargoMetadata() {
  return JSON.parse(
    output("cargo", ["metadata", "--format-version=1", "--features=wasm", "--filter-platform", WASM_TARGET]),
  );
}

/**
 * Panic messages name source files. These flags keep the folders of fetched crates, and their registry, out of them.
 * @param {ReturnType<typeof cargoMetadata>} metadata
 */
export function hideCrateFolders({ packages }) {
  const folders = packages.filter(({ source }) => source).map((crate) => dirname(dirname(crate.manifest_path)));
  return [...new Set(folders)].map((folder) => `--remap-path-prefix=${folder}=crates`);
}
