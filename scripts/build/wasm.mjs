// From the crate to JavaScript modules: cargo, wasm-bindgen, wasm-opt, and the bytes as text.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { hideCrateFolders, WASM_TARGET } from "../setup/rust.mjs";
import { setUpWasm } from "../setup/wasm.mjs";
import { announce, npmTool, output, runAside } from "../shell.mjs";

/** What Rust emits by default. Naming them keeps wasm-opt from using anything newer. */
const FEATURES = [
  "bulk-memory",
  "multivalue",
  "mutable-globals",
  "nontrapping-float-to-int",
  "reference-types",
  "sign-ext",
];

/** Engines compile a function when it is first called, so a large one is not merged into its only caller. */
const OPTIMISE = ["-O3", "--one-caller-inline-max-function-size", "200"];

/**
 * How to run cargo for wasm: its environment, its arguments, and the folder that it writes to.
 * @param {{ simd: boolean }} variant
 */
export function wasmCargo({ simd }) {
  const { env, metadata, bindgenFolder } = setUpWasm();
  const sysroot = output(env.RUSTC ?? "rustc", ["--print", "sysroot"]);
  const flags = [
    `-Ctarget-feature=${simd ? "+" : "-"}simd128`,
    `--remap-path-prefix=${sysroot}=/rustc`,
    ...hideCrateFolders(metadata),
  ];
  // Other flags would rebuild everything, so each variant has its own folder.
  const folder = join(metadata.target_directory, simd ? "simd" : "scalar");
  return {
    env: { ...env, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") },
    args: ["--target", WASM_TARGET, "--features", "wasm", "--target-dir", folder],
    folder,
    bindgenFolder,
  };
}

/**
 * Writes the modules that js/load.ts imports into `generated`.
 * @param {string} generated
 * @param {{ simd: boolean, names: boolean }} variant
 */
export async function buildWasm(generated, { simd, names }) {
  const { env, args, folder, bindgenFolder } = wasmCargo({ simd });
  announce(`Compiling the crate to wasm${simd ? "" : " without SIMD"}`);
  // cargo skips link-time optimisation when it builds an rlib too.
  runAside("cargo", ["rustc", "--release", "--lib", "--crate-type", "cdylib", ...args], { env });
  const compiled = join(folder, WASM_TARGET, "release/shiftpoint.wasm");

  const stamp = join(generated, "stamp");
  const steps = ["./wasm.mjs", "binaryen"].map((step) => fileURLToPath(import.meta.resolve(step)));
  const inputs = `${fingerprint(compiled, ...steps)} names=${names}`;
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === inputs) return;
  rmSync(generated, { recursive: true, force: true });

  announce("Binding and optimising the wasm");
  const binding = ["--target", "web", "--omit-default-module-path", "--remove-producers-section"];
  runAside(join(bindgenFolder, "wasm-bindgen"), [compiled, ...binding, "--out-dir", generated]);
  const wasm = join(generated, "shiftpoint_bg.wasm");
  const features = [...FEATURES, ...(simd ? ["simd"] : [])].map((feature) => `--enable-${feature}`);
  runAside(npmTool("wasm-opt"), [
    wasm,
    ...OPTIMISE,
    ...features,
    names ? "--debuginfo" : "--strip-debug",
    "--output",
    wasm,
  ]);
  writeModules(generated, readFileSync(wasm));
  writeFileSync(stamp, inputs);
}

/**
 * @param {string} generated
 * @param {Buffer} wasm
 */
function writeModules(generated, wasm) {
  // js/wasm-module.ts reads this. Base64 cuts across bytes, and so gzips a third larger.
  const text = Array.from(wasm, (byte) => `${byte >> 6 || ""}${String.fromCharCode(63 + (byte & 63))}`).join("");
  // `export *` leaves out the default export, so wasm-bindgen's loader and its `fetch` are never bundled.
  const bindings = 'export * from "./shiftpoint.js";\n';
  const modules = {
    "bindings.js": bindings,
    "bindings.d.ts": bindings,
    "bytes.js": `export const length = ${wasm.length};\nexport const text = ${JSON.stringify(text)};\n`,
    "bytes.d.ts": "export const length: number;\nexport const text: string;\n",
  };
  for (const [name, text] of Object.entries(modules)) writeFileSync(join(generated, name), text);
}

/** @param {string[]} paths */
function fingerprint(...paths) {
  return paths.reduce((hash, path) => hash.update(readFileSync(path)), createHash("sha256")).digest("hex");
}
