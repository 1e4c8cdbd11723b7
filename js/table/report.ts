import type { Choices, Doubt, Guesses, ReadOptions } from "./types.js";

const MOST_EXAMPLES = 3;
const MOST_OF_A_TOPIC = 12;
const LONGEST_QUOTE = 40;

/** Carries the caller's options through every stage of a reading, and gathers what each stage decided. */
export class Report {
  readonly options: ReadOptions;
  readonly guesses: Guesses = {};
  readonly choices: Choices = {};
  readonly doubts: Doubt[] = [];
  private readonly written: string[] = [];
  private readonly topics = new Map<string, number>();

  constructor(options: ReadOptions) {
    this.options = options;
  }

  /** A note that can recur for every column names its `topic`, of which only the first few are kept. */
  note(message: string, topic?: string): void {
    if (topic !== undefined) {
      const count = (this.topics.get(topic) ?? 0) + 1;
      this.topics.set(topic, count);
      if (count > MOST_OF_A_TOPIC) return;
    }
    this.written.push(message);
  }

  /** Notes a guess that the user should check, unless the caller has settled it. */
  doubt(option: keyof Guesses, message: string, topic?: string): void {
    this.note(message, topic);
    if (this.options[option] !== undefined || this.doubts.some((doubt) => doubt.option === option)) return;
    this.doubts.push({ option, message });
  }

  /** Raises a doubt that stands even if the caller gave the option, which settles only part of the matter. */
  warn(option: keyof Guesses, message: string): void {
    if (!this.written.includes(message)) this.note(message);
    this.doubts.push({ option, message });
  }

  progress(done: number): void {
    this.options.onProgress?.(done);
  }

  notes(): string[] {
    const idle = Object.entries(this.options).flatMap(([option, value]) => {
      const isUsed = value === undefined || option in this.guesses || option === "name" || option === "onProgress";
      return isUsed ? [] : `The option ${option} does not apply to this file.`;
    });
    const cut = [...this.topics].filter(([, count]) => count > MOST_OF_A_TOPIC);
    return this.written.concat(
      idle,
      cut.map(([topic, n]) => `${counted(n - MOST_OF_A_TOPIC, "more column")} had ${topic}.`),
    );
  }
}

/** Counts things of one kind and keeps the first few as examples. */
export class Tally {
  count = 0;
  private readonly examples: string[] = [];

  add(place: string, content: string | number = ""): void {
    if (this.count++ < MOST_EXAMPLES) this.examples.push(content === "" ? place : `${place} ${quoted(content)}`);
  }

  /** Such as `2 comments (row 1 "# a", row 2 "# b")`. */
  describe(noun: string, qualifier = ""): string {
    const examples = `${this.examples.join(", ")}${this.count > MOST_EXAMPLES ? ", …" : ""}`;
    return `${counted(this.count, noun)}${qualifier && ` ${qualifier}`} (${examples})`;
  }
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function quoted(content: string | number): string {
  const text = String(content);
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}

export function listed(items: readonly string[], most = 8): string {
  const shown = items.slice(0, most).map(quoted).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}
