// The package's JavaScript: each entry with its libraries, as an ES module and as CommonJS.

import { basename, join, relative } from "node:path";
import { build } from "esbuild";
import { Failure, ROOT } from "../shell.mjs";
import { licenceNotices } from "./licences.mjs";

/**
 * Returns the text of each file of dist, by relative path.
 * @param {Record<string, string>} entries The source of each entry, by its name in dist.
 * @param {string} generated The folder that stands for js/generated.
 */
export async function bundle(entries, generated) {
  /** @type {Map<string, string>} */
  const files = new Map();
  // Entries are built apart, so that one never brings in code of the other.
  for (const [name, source] of Object.entries(entries)) {
    for (const format of /** @type {const} */ (["esm", "cjs"])) {
      const { outputFiles, metafile } = await bundleEntry(name, source, format, generated);
      for (const { path, text } of outputFiles) {
        const inputs = Object.entries(metafile.outputs[relative(ROOT, path)]?.inputs ?? {});
        const used = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([input]) => input);
        files.set(basename(path), asAscii(text + licenceNotices(used)));
      }
    }
  }
  return files;
}

/**
 * @param {string} name
 * @param {string} source
 * @param {"esm" | "cjs"} format
 * @param {string} generated
 */
function bundleEntry(name, source, format, generated) {
  return build({
    absWorkingDir: ROOT,
    entryPoints: { [name]: source },
    outdir: "dist",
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
    plugins: [redirectGenerated(generated)],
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
 * A classic script is decoded in its page's charset, which may not be UTF-8. esbuild escapes strings and names, but
 * not regular expressions.
 * @param {string} code
 */
function asAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
