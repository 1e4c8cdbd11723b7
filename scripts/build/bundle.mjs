// The package's JavaScript: each entry with its libraries, as an ES module, as CommonJS and for workerd.

import { readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { build } from "esbuild";
import { Failure, ROOT } from "../shell.mjs";
import { licenceNotices } from "./licences.mjs";

/** @typedef {"esm" | "cjs" | "workerd"} Flavour */

/** The entries that run the detector, and so have a build in dist/workerd for the export condition of that name. */
const WORKERD_ENTRIES = ["index"];

/**
 * Returns the content of each file of dist, by relative path.
 * @param {Record<string, string>} entries The source of each entry, by its name in dist.
 * @param {string} generated The folder that stands for js/generated.
 */
export async function bundle(entries, generated) {
  /** @type {Map<string, string | Buffer>} */
  const files = new Map([["workerd/shiftpoint.wasm", readFileSync(join(generated, "shiftpoint_bg.wasm"))]]);
  // Entries are built apart, so that one never brings in code of the other.
  for (const [name, source] of Object.entries(entries)) {
    /** @type {Flavour[]} */
    const flavours = WORKERD_ENTRIES.includes(name) ? ["esm", "cjs", "workerd"] : ["esm", "cjs"];
    for (const flavour of flavours) {
      const { outputFiles, metafile } = await bundleEntry(name, source, flavour, generated);
      for (const { path, text } of outputFiles) {
        const inputs = Object.entries(metafile.outputs[relative(ROOT, path)]?.inputs ?? {});
        const used = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([input]) => input);
        files.set(relative(join(ROOT, "dist"), path), asAscii(text + licenceNotices(used)));
      }
    }
  }
  return files;
}

/**
 * @param {string} name
 * @param {string} source
 * @param {Flavour} flavour
 * @param {string} generated
 */
function bundleEntry(name, source, flavour, generated) {
  const format = flavour === "cjs" ? "cjs" : "esm";
  return build({
    absWorkingDir: ROOT,
    entryPoints: { [name]: source },
    outdir: flavour === "workerd" ? "dist/workerd" : "dist",
    outExtension: { ".js": format === "esm" ? ".js" : ".cjs" },
    format,
    bundle: true,
    // CommonJS gets no `import()`, which Jest refuses: there, what loads on demand is inlined and run on demand.
    splitting: format === "esm",
    chunkNames: `${name}-[name]-[hash]`,
    // The browser builds of the libraries import nothing of Node's, so they run everywhere.
    platform: "browser",
    target: "es2022",
    inject: name === "index" ? ["js/text-codec.ts"] : [],
    legalComments: "none",
    plugins: [redirectGenerated(generated), ...(flavour === "workerd" ? [PRECOMPILED_WASM] : [])],
    metafile: true,
    write: false,
  }).catch((error) => {
    throw new Failure(`Bundling ${source} failed.`, { cause: error });
  });
}

/**
 * @param {string} generated
 * @returns {import("esbuild").Plugin}
 */
function redirectGenerated(generated) {
  return {
    name: "generated",
    setup(bundler) {
      bundler.onResolve({ filter: /^\.[./]*\/generated\// }, ({ path }) => ({ path: join(generated, basename(path)) }));
    },
  };
}

/**
 * Imports the wasm as a file beside the bundle, in place of the inlined bytes.
 * @type {import("esbuild").Plugin}
 */
const PRECOMPILED_WASM = {
  name: "precompiled-wasm",
  setup(bundler) {
    bundler.onResolve({ filter: /\/wasm-module\.js$/ }, () => ({ path: join(ROOT, "js/wasm-module.workerd.ts") }));
    bundler.onResolve({ filter: /\.wasm$/ }, () => ({ external: true }));
  },
};

/**
 * A classic script is decoded in its page's charset, which may not be UTF-8. esbuild escapes strings and names, but
 * not regular expressions.
 * @param {string} code
 */
function asAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
