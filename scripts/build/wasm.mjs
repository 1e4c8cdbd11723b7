// From the crate to JavaScript modules: cargo, wasm-bindgen, binaryen, and the bytes as text.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { hideCrateFolders, WASM_TARGET } from "../setup/rust.mjs";
import { setUpWasm } from "../setup/wasm.mjs";
import { announce, output, ROOT, runAside } from "../shell.mjs";
import { optimise } from "./optimise.mjs";
import { importTypeScript } from "./typescript.mjs";

/** Less inlining and copying of loops than LLVM would choose. A hot path asks for inlining, and has explicit SIMD. */
const SIZE_FLAGS = [
  "-Copt-level=2",
  "-Cno-vectorize-loops",
  "-Cllvm-args=-inline-threshold=25",
  "-Cllvm-args=-inlinehint-threshold=150",
  "-Cllvm-args=-unroll-runtime=false",
  "-Cllvm-args=-unroll-allow-partial=false",
  "-Cllvm-args=-unroll-allow-peeling=false",
];

const STREAMS = join(ROOT, "js/streams.ts");

/**
 * How to run cargo for wasm: its environment, its arguments, and the folder that it writes to.
 * @param {{ simd: boolean, ablation?: boolean }} variant
 */
export function wasmCargo({ simd, ablation }) {
  const { env, metadata, bindgenFolder } = setUpWasm();
  const sysroot = output(env.RUSTC ?? "rustc", ["--print", "sysroot"]);
  const flags = [
    `-Ctarget-feature=${simd ? "+" : "-"}simd128`,
    ...SIZE_FLAGS,
    `--remap-path-prefix=${ROOT}=shiftpoint`,
    `--remap-path-prefix=${sysroot}=/rustc`,
    ...hideCrateFolders(metadata),
  ];
  // Other flags would rebuild everything, so each variant has its own folder.
  const folder = join(metadata.target_directory, `${simd ? "simd" : "scalar"}${ablation ? "-ablation" : ""}`);
  return {
    env: { ...env, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") },
    args: ["--target", WASM_TARGET, "--features", ablation ? "wasm,ablation" : "wasm", "--target-dir", folder],
    folder,
    bindgenFolder,
  };
}

/**
 * Writes the modules that js/load.ts imports into `generated`.
 * @param {string} generated
 * @param {{ simd: boolean, names: boolean, ablation?: boolean }} variant
 */
export async function buildWasm(generated, { simd, names, ablation }) {
  const { env, args, folder, bindgenFolder } = wasmCargo({ simd, ablation });
  announce(`Compiling the crate to wasm${simd ? "" : " without SIMD"}`);
  // cargo skips link-time optimisation when it builds an rlib too.
  runAside("cargo", ["rustc", "--release", "--lib", "--crate-type", "cdylib", ...args], { env });
  const compiled = join(folder, WASM_TARGET, "release/shiftpoint.wasm");

  const stamp = join(generated, "stamp");
  const steps = ["./wasm.mjs", "./optimise.mjs", "binaryen"].map((step) => fileURLToPath(import.meta.resolve(step)));
  const inputs = `${fingerprint(compiled, STREAMS, ...steps)} names=${names}`;
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === inputs) return;
  rmSync(generated, { recursive: true, force: true });

  announce("Binding and optimising the wasm");
  const binding = ["--target", "web", "--omit-default-module-path", "--remove-producers-section"];
  runAside(join(bindgenFolder, "wasm-bindgen"), [compiled, ...binding, "--out-dir", generated]);
  const wasm = join(generated, "shiftpoint_bg.wasm");
  numberImports([join(generated, "shiftpoint.js"), wasm]);
  const optimised = await optimise(readFileSync(wasm), { simd, names });
  writeFileSync(wasm, optimised);
  await writeModules(generated, optimised);
  writeFileSync(stamp, inputs);
}

/**
 * wasm-bindgen ends each import's name with a hash, which does not compress. A number as long tells them apart too.
 * @param {string[]} paths
 */
function numberImports(paths) {
  const numbers = new Map();
  const number = (/** @type {string} */ hash) => {
    if (!numbers.has(hash)) numbers.set(hash, String(numbers.size).padStart(hash.length, "0"));
    return numbers.get(hash);
  };
  for (const path of paths) {
    writeFileSync(path, readFileSync(path, "latin1").replace(/(?<=__wbg_\w+_)[0-9a-f]{16}/g, number), "latin1");
  }
}

/**
 * @param {string} generated
 * @param {Buffer} wasm
 */
async function writeModules(generated, wasm) {
  // Base64 of raw wasm gzips a third larger than the wasm does. Base64 of compressed wasm gzips back to what it holds.
  const { compress } = await import("lzma1");
  /** @type {typeof import("../../js/streams.js")} */
  const { splitStreams } = await importTypeScript(STREAMS);
  const { bytes, starts } = splitStreams(wasm);
  const text = Buffer.from(compress(bytes, 5)).toString("base64");
  // `export *` leaves out the default export, so wasm-bindgen's loader and its `fetch` are never bundled.
  const bindings = 'export * from "./shiftpoint.js";\n';
  const modules = {
    "bindings.js": bindings,
    "bindings.d.ts": bindings,
    "bytes.js": `export const lzmaBase64 = "${text}";\nexport const streamStarts = [${starts}];\n`,
    "bytes.d.ts": "export const lzmaBase64: string;\nexport const streamStarts: number[];\n",
  };
  for (const [name, text] of Object.entries(modules)) writeFileSync(join(generated, name), text);
}

/** @param {string[]} paths */
function fingerprint(...paths) {
  return paths.reduce((hash, path) => hash.update(readFileSync(path)), createHash("sha256")).digest("hex");
}
