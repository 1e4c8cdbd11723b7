// Errors and doubts, each as one line that says what to do.
import { ReadError, type Table } from "../table/index.js";
import { DELIMITERS } from "./flags.js";
import { warn } from "./terminal.js";

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "it is a folder; name the files in it, or give --runs if each is one run",
  EACCES: "no permission to read it",
};

const MOST_CHOICES = 6;

export function explain(error: unknown): string {
  if (error instanceof ReadError && error.option) return `${error.message} ${howToSettle(error.option, error.choices)}`;
  const { code = "", message = String(error) } = error as NodeJS.ErrnoException;
  return SYSTEM_ERRORS[code] ?? message;
}

export function warnOfDoubts(name: string, { doubts, choices, guesses }: Table): void {
  // The reader doubts that stacked series belong together, and here they are taken apart.
  for (const { option, message } of doubts.filter(({ option }) => option !== "series")) {
    // With no guess to override, as for runs, there is nothing to settle.
    const advice = option in guesses ? ` ${howToSettle(option, choices[option as keyof typeof choices])}` : "";
    warn(`${name}: ${message}${advice}`);
  }
}

/** The flag that sets an option of the reader. */
function howToSettle(option: string, choices: readonly unknown[] = []): string {
  const words: Record<string, string> = option === "delimiter" ? DELIMITERS : {};
  const values = choices.slice(0, MOST_CHOICES).map((choice) => {
    const word = Object.keys(words).find((word) => words[word] === choice) ?? String(choice ?? "none");
    return /^[\w.-]{2,}$|^\w$/.test(word) ? word : `"${word}"`;
  });
  if (choices.length > MOST_CHOICES) values.push("another");
  const among = values.length > 1 ? `${values.slice(0, -1).join(", ")} or ${values.at(-1)}` : values[0];
  return `To settle it, give --read ${option}=VALUE${among ? `, where VALUE is ${among}` : ""}.`;
}
