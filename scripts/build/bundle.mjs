// The package's JavaScript: each entry with its libraries, as an ES module, as CommonJS and for workerd.

import { readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { build } from "esbuild";
import { Failure, ROOT } from "../shell.mjs";
import { licenceNotices } from "./licences.mjs";

/** @typedef {"esm" | "cjs" | "workerd" | "node"} Flavour */

/**
 * The entries that run the detector have a build in dist/workerd, for the export condition of that name.
 * @type {Record<string, Flavour[]>}
 */
const FLAVOURS = {
  index: ["esm", "cjs", "workerd"],
  table: ["esm", "cjs"],
  report: ["esm", "cjs", "workerd"],
  command: ["node"],
};

/**
 * Returns the content of each file of dist, by relative path.
 * @param {Record<string, string>} entries The source of each entry, by its name in dist.
 * @param {string} generated The folder that stands for js/generated.
 */
export async function bundle(entries, generated) {
  /** @type {Map<string, string | Buffer>} */
  const files = new Map([["workerd/shiftpoint.wasm", readFileSync(join(generated, "shiftpoint_bg.wasm"))]]);
  // Entries are built apart, so that one never brings in code of another.
  for (const name of Object.keys(entries)) {
    for (const flavour of FLAVOURS[name]) {
      const { outputFiles, metafile } = await bundleEntry(name, entries, flavour, generated);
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
 * @param {Record<string, string>} entries
 * @param {Flavour} flavour
 * @param {string} generated
 */
function bundleEntry(name, entries, flavour, generated) {
  const source = entries[name];
  const [format, extension] =
    flavour === "cjs" ? /** @type {const} */ (["cjs", ".cjs"]) : /** @type {const} */ (["esm", ".js"]);
  return build({
    absWorkingDir: ROOT,
    entryPoints: { [name]: source },
    outdir: flavour === "workerd" ? "dist/workerd" : "dist",
    outExtension: { ".js": extension },
    format,
    bundle: true,
    // CommonJS gets no `import()`, which Jest refuses: there, what loads on demand is inlined and run on demand.
    splitting: format === "esm",
    chunkNames: `${name}-[name]-[hash]`,
    // The browser builds of the libraries import nothing of Node's, so they run everywhere.
    platform: flavour === "node" ? "node" : "browser",
    target: "es2022",
    inject: name === "index" ? ["js/text-codec.ts"] : [],
    legalComments: "none",
    plugins: [
      importEntries(entries, extension),
      redirectGenerated(generated),
      ...(flavour === "workerd" ? [PRECOMPILED_WASM] : []),
    ],
    metafile: true,
    write: false,
  }).catch((error) => {
    throw new Failure(`Bundling ${source} failed.`, { cause: error });
  });
}

/**
 * Where one entry uses another, it imports the file beside it, so that they share one copy of the wasm.
 * @param {Record<string, string>} entries
 * @param {string} extension
 * @returns {import("esbuild").Plugin}
 */
function importEntries(entries, extension) {
  const names = new Map(Object.entries(entries).map(([name, source]) => [join(ROOT, source), name]));
  return {
    name: "entries",
    setup(bundler) {
      bundler.onResolve({ filter: /^\..*\/index\.js$/ }, ({ path, resolveDir }) => {
        const name = names.get(join(resolveDir, path.replace(/js$/, "ts")));
        return name ? { path: `./${name}${extension}`, external: true } : undefined;
      });
    },
  };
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
