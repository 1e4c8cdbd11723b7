// The code that reproduces the current settings.
import { state, watch } from "../app/state.ts";
import { byId, element, fill, save, scroller } from "../dom.ts";
import { snippet } from "../model/snippet.ts";
import { copyOnClick } from "./copy.ts";

const TOKEN = /("(?:[^"\\]|\\.)*"|\/\/.*|\b(?:import|from|const|await|new|for|of|if)\b(?!\())/;

export function mountCode(): void {
  const code = element("code");
  byId("snippet").append(scroller("Program", element("pre", {}, code)));
  copyOnClick(byId("copy"), () => code.textContent);
  watch(["subject"], () => {
    const { source, subject } = state;
    fill(code, ...(source && subject?.series ? snippet(source, subject).split(TOKEN).map(highlight) : []));
    const file = source?.request.kind === "file" ? source.request.file : null;
    byId("code-data").hidden = !file;
    if (!file) return;
    Object.assign(byId("save-data"), { textContent: file.name, onclick: () => save(file, file.name) });
  });
}

/** Splitting leaves the tokens at the odd places. */
function highlight(text: string, place: number): HTMLElement | string {
  if (place % 2 === 0) return text;
  const className = text.startsWith('"') ? "string" : text.startsWith("//") ? "comment" : "keyword";
  return element("span", { className }, text);
}
