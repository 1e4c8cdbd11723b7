// wasm-bindgen's glue passes strings through TextDecoder and TextEncoder, which Jest's jsdom environment hides.
// The build gives the glue these two in place of the globals.

class Utf8Decoder {
  decode(bytes: Uint8Array = new Uint8Array()): string {
    return decodeURIComponent(Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, "0")}`).join(""));
  }
}

class Utf8Encoder {
  encode(text: string): Uint8Array {
    const wellFormed = text.replace(/[\ud800-\udfff]/gu, "\ufffd");
    const tokens = encodeURIComponent(wellFormed).match(/%..|./g) ?? [];
    return Uint8Array.from(tokens, (token) => (token[0] === "%" ? parseInt(token.slice(1), 16) : token.charCodeAt(0)));
  }
}

export const TextDecoder = globalThis.TextDecoder ?? Utf8Decoder;
export const TextEncoder = globalThis.TextEncoder ?? Utf8Encoder;
