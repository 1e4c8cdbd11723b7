import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { compress } from "lzma1";
import { importTypeScript } from "../../scripts/build/typescript.mjs";
import { ROOT } from "../../scripts/shell.mjs";

const { decodeLzma } = await importTypeScript(join(ROOT, "js/lzma.ts"));
const { joinStreams, splitStreams } = await importTypeScript(join(ROOT, "js/streams.ts"));

function assertRoundTrip(bytes) {
  assert.ok(bytes.equals(decodeLzma(compress(bytes, 1))));
}

test("the package's wasm comes back byte for byte", async () => {
  const { lzmaBase64, streamStarts } = await import("../../js/generated/bytes.js");
  const wasm = readFileSync(join(ROOT, "js/generated/shiftpoint_bg.wasm"));
  assert.ok(wasm.equals(joinStreams(decodeLzma(Buffer.from(lzmaBase64, "base64")), streamStarts)));
});

test("any mix of fresh and repeated bytes comes back", () => {
  const words = fc.array(fc.uint8Array({ minLength: 1, maxLength: 40 }), { minLength: 1, maxLength: 20 });
  const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 300, size: "max" });
  const property = fc.property(words, picks, (words, picks) => {
    assertRoundTrip(Buffer.concat(picks.map((pick) => words[pick % words.length])));
  });
  fc.assert(property, { seed: 1 });
});

test("a run longer than the longest match comes back", () => assertRoundTrip(Buffer.alloc(5000, 7)));

test("any bytes come back from their streams, even those that end inside an instruction", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 200, size: "max" }), (original) => {
    const { bytes, starts } = splitStreams(original);
    assert.deepEqual(joinStreams(bytes, starts), original);
  });
  fc.assert(property, { seed: 1, examples: [[Uint8Array.of(0xfd)], [Uint8Array.of(0x20, 0x80)]] });
});
