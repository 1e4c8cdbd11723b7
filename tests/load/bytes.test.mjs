import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Detector } from "shiftpoint";

test("the package's wasm comes back byte for byte", (t) => {
  const compile = t.mock.method(WebAssembly, "Module");
  new Detector().free();
  const wasm = readFileSync(new URL("../../dist/workerd/shiftpoint.wasm", import.meta.url));
  assert.ok(wasm.equals(compile.mock.calls[0].arguments[0]));
});

test("a panic would name its file", () => {
  const wasm = readFileSync(new URL("../../dist/workerd/shiftpoint.wasm", import.meta.url), "latin1");
  assert.match(wasm, /src\/detector\.rs/);
  assert.match(wasm, /index out of bounds/);
  assert.match(wasm, /__wbg_stack_/, "the hook that prints it");
});
