// The code that reproduces the current settings.
import { attempt } from "../app/calls.ts";
import { state, watch } from "../app/state.ts";
import { byId, element, fill, scroller } from "../dom.ts";
import { snippet } from "../model/snippet.ts";

const TOKEN = /("(?:[^"\\]|\\.)*"|\/\/.*|\b(?:import|from|const|await|new|for|of|if)\b(?!\())/;

export function mountCode(): void {
  const [code, copy] = [element("code"), byId("copy")];
  byId("snippet").append(scroller("Program", element("pre", {}, code)));
  copy.onclick = () =>
    attempt("Could not copy the code", async () => {
      await navigator.clipboard.writeText(code.textContent);
      copy.textContent = "Copied";
    });
  watch(["source", "settings"], () => {
    if (state.source) fill(code, ...snippet(state.source, state.settings).split(TOKEN).map(highlight));
    copy.textContent = "Copy";
  });
}

/** Splitting leaves the tokens at the odd places. */
function highlight(text: string, place: number): HTMLElement | string {
  if (place % 2 === 0) return text;
  const className = text.startsWith('"') ? "string" : text.startsWith("//") ? "comment" : "keyword";
  return element("span", { className }, text);
}
