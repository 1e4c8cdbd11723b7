// The package's types: the declarations that its entries reach, once for `import` and once for `require`.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { Failure, npmTool, runAside } from "../shell.mjs";

const IMPORT = /^(?!\s*\/?\*)(.*?(?:\bfrom |\bimport\(|^import )")([^"]+)"/gm;

/** Without this, `Symbol.dispose` fails the type check of a user whose `lib` lacks it. */
const DISPOSABLE = '/// <reference lib="esnext.disposable" />\n';

/**
 * Returns the text of each declaration file of dist, by relative path.
 * @param {string[]} sources The entries.
 */
export function declarations(sources) {
  const emitted = mkdtempSync(join(tmpdir(), "shiftpoint-types-"));
  try {
    const emit = ["--noEmit", "false", "--noCheck", "--declaration", "--emitDeclarationOnly", "--outDir", emitted];
    runAside(npmTool("tsc"), emit);
    /** @type {Map<string, string>} */
    const files = new Map();
    const modules = new Set(sources.map((source) => relative("js", source).replace(/\.ts$/, "")));
    for (const module of modules) {
      let text = readFileSync(join(emitted, `${module}.d.ts`), "utf8");
      if (text.includes("Symbol.dispose") && !text.includes("esnext.disposable")) text = DISPOSABLE + text;
      for (const [, , specifier = ""] of text.matchAll(IMPORT)) modules.add(importedModule(module, specifier));
      files.set(`types/${module}.d.ts`, text);
      files.set(`types/${module}.d.cts`, text.replace(/("\.\.?\/[^"]+)\.js"/g, '$1.cjs"'));
    }
    return files;
  } finally {
    rmSync(emitted, { recursive: true });
  }
}

/**
 * @param {string} importer
 * @param {string} specifier
 */
function importedModule(importer, specifier) {
  if (!specifier.startsWith(".") || specifier.includes("/generated/")) {
    throw new Failure(`The public types reach ${specifier}, which is not published, through js/${importer}.ts.`);
  }
  return join(dirname(importer), specifier).replace(/\.js$/, "");
}
