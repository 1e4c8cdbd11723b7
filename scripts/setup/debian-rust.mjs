// A wasm compiler for machines where rustup cannot download: Debian's rustc, with std built from its sources.

import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { announce, findProgram, output, runAside } from "../shell.mjs";
import { CACHE, cached } from "./cache.mjs";
import { unpackPackages, writeLauncher } from "./debian.mjs";
import { cargoMetadata, hideCrateFolders, WASM_TARGET } from "./rust.mjs";

const ENTRY = "debian-rust";

export function hasDebianRust() {
  return existsSync(join(CACHE, ENTRY));
}

/** The environment in which the machine's own cargo builds wasm with that compiler. */
export function debianRust() {
  const folder = cached(ENTRY, (draft) => {
    announce("Fetching Debian's Rust compiler and the sources of std (once)");
    unpackPackages(draft, ["rustc-web", "rust-web-src"], /rust/);
    writeLauncher(draft, "rustc", "usr/bin/rustc");
    announce("Building std for wasm (once, about a minute)");
    buildStd(draft);
  });
  return environment(folder);
}

/** @param {string} folder */
function environment(folder) {
  const bundledLinker = join(output("rustc", ["--print", "target-libdir"]), "../bin/rust-lld");
  return {
    RUSTC: join(folder, "rustc"),
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: findProgram(bundledLinker, "wasm-ld"),
  };
}

/** @param {string} folder */
function buildStd(folder) {
  const crate = join(folder, "empty");
  mkdirSync(join(crate, "src"), { recursive: true });
  writeFileSync(join(crate, "Cargo.toml"), '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n');
  writeFileSync(join(crate, "src/lib.rs"), "");
  const flags = ["-Cembed-bitcode=yes", `--remap-path-prefix=${folder}=/rustc`, ...hideCrateFolders(cargoMetadata())];
  runAside("cargo", ["build", "--release", "--target", WASM_TARGET, "-Zbuild-std=std,panic_abort,test"], {
    cwd: crate,
    env: {
      ...environment(folder),
      RUSTC_BOOTSTRAP: "1",
      CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f"),
      CARGO_TARGET_DIR: join(crate, "target"),
    },
  });

  const built = join(crate, "target", WASM_TARGET, "release/deps");
  const installed = join(folder, "usr/lib/rustlib", WASM_TARGET, "lib");
  mkdirSync(installed, { recursive: true });
  for (const name of readdirSync(built).filter((name) => /^lib(?!empty-).*\.(rlib|rmeta)$/.test(name))) {
    copyFileSync(join(built, name), join(installed, name));
  }
  rmSync(crate, { recursive: true });
}
