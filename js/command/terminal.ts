// All that the command writes passes through here.

/** Control characters, and the marks that reorder or break a line. */
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

const STYLES = { bold: 1, dim: 2, red: 31, cyan: 36 };

const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Text that may come from a file, made safe to show. The escapes are JSON's, so JSON stays valid. */
export const safe = (text: string) => text.replace(UNSAFE, escaped);

function hasColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? !/^(0|false)$/.test(FORCE_COLOR) : process.stdout.isTTY && TERM !== "dumb";
}

export function styled(style: keyof typeof STYLES, text: string): string {
  return hasColour() ? `\x1b[${STYLES[style]}m${safe(text)}\x1b[0m` : safe(text);
}

/** Takes lines that have been through `safe` or `styled`. */
export function print(lines: string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

export const printJson = (value: unknown) => print([safe(JSON.stringify(value))]);

export function warn(message: string): void {
  process.stderr.write(`shiftpoint: ${safe(message)}\n`);
}

/** One line of standard error that is written over, if that is a terminal. */
export class Progress {
  private shown = "";

  show(doing: string, done: number): void {
    this.write(`${doing}… ${Math.floor(100 * done)}%`);
  }

  clear(): void {
    this.write("");
  }

  private write(line: string): void {
    if (!process.stderr.isTTY || line === this.shown) return;
    process.stderr.write(`\r${line.padEnd(this.shown.length)}\r`);
    this.shown = line;
  }
}
