// Korean Windows (code page 949) adds to EUC-KR the 8,822 syllables that it lacks. Browsers decode them; Node does not.

const FIRST_SYLLABLE = 0xac00;
const SYLLABLES = 11_172;

let added: string[] | undefined;

/** Decodes with an EUC-KR decoder, filling in the added syllables if it lacks them. */
export function decodeKorean(bytes: Uint8Array, decoder: TextDecoder): string {
  if (decoder.decode(Uint8Array.of(0x81, 0x41)) === "갂") return decoder.decode(bytes);
  added ??= addedSyllables(decoder);
  let [text, start] = ["", 0];
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at] as number;
    if (lead < 0x81) continue;
    const syllable = added[addedIndex(lead, bytes[++at] ?? 0)];
    if (syllable === undefined) continue;
    text += decoder.decode(bytes.subarray(start, at - 1)) + syllable;
    start = at + 1;
  }
  return text + decoder.decode(bytes.subarray(start));
}

/** They are coded in Unicode's order. EUC-KR's own syllables fill its rows B0 to C8, of 94 each. */
function addedSyllables(decoder: TextDecoder): string[] {
  const pairs = Array.from({ length: 25 * 94 }, (_, at) => [0xb0 + Math.floor(at / 94), 0xa1 + (at % 94)]);
  const known = new Set(decoder.decode(Uint8Array.from(pairs.flat())));
  const all = Array.from({ length: SYLLABLES }, (_, at) => String.fromCharCode(FIRST_SYLLABLE + at));
  return all.filter((syllable) => !known.has(syllable));
}

/** The second byte is a letter or from 0x81, and stops short of EUC-KR's own codes. Gives -1 for any other pair. */
function addedIndex(lead: number, trail: number): number {
  const letter = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz".indexOf(String.fromCharCode(trail));
  const column = trail >= 0x81 ? 52 + trail - 0x81 : letter;
  const [rowStart, rowLength] = lead <= 0xa0 ? [(lead - 0x81) * 178, 178] : [32 * 178 + (lead - 0xa1) * 84, 84];
  return column >= 0 && column < rowLength ? rowStart + column : -1;
}
