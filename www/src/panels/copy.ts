import { attempt } from "../app/calls.ts";

const THANKS_MS = 2000;

/** Makes a button copy some text, and say for a moment that it has. */
export function copyOnClick(button: HTMLElement, text: () => string): void {
  const label = button.textContent;
  button.onclick = () =>
    attempt("Could not copy", async () => {
      if (!navigator.clipboard) throw new Error("The browser allows copying only on a page served over HTTPS.");
      await navigator.clipboard.writeText(text());
      button.textContent = "Copied";
      setTimeout(() => button.replaceChildren(label), THANKS_MS);
    });
}
