// How a file was read: its columns, the guesses, the notes and its first rows.
import type { PreviewRow } from "shiftpoint/table";
import { state, watch, watchSetting } from "../../app/state.ts";
import { byId, element, fill, scroller } from "../../dom.ts";
import { columnList } from "./columns.ts";
import { GUESSES, type Guess, guessControl } from "./guesses.ts";

const LONGEST_CELL = 60;

export function mountReading(): void {
  // A failed or cancelled reading puts the controls back to what is on show.
  watch(["source", "reading"], render);
  watchSetting(["columns"], render);
}

function render(): void {
  if (state.reading) return;
  const { reading, request } = state.source ?? {};
  if (!reading || request?.kind !== "file") {
    fill(byId("reading"));
    return;
  }
  const controls = (Object.keys(GUESSES) as Guess[]).map((guess) => guessControl(guess, reading, "reading"));
  const notes = reading.notes.map((note) => element("li", {}, note));
  fill(
    byId("reading"),
    ...section("Columns to analyse", columnList(reading, request)),
    ...section("Guesses", element("div", { className: "guesses" }, ...controls)),
    ...section("First rows of the file", scroller("First rows of the file", preview(reading.preview))),
    ...section("Notes", element("ul", { className: "notes" }, ...notes)),
  );
}

function section(heading: string, content: HTMLElement): HTMLElement[] {
  return [element("h3", {}, heading), content];
}

function preview(rows: PreviewRow[]): HTMLElement {
  const line = ({ row, use, cells }: PreviewRow) =>
    element(
      "tr",
      { className: use },
      element("th", { scope: "row" }, use === "data" ? String(row) : `${row} ${use}`),
      ...cells.map((cell) => element("td", {}, cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell)),
    );
  return element("table", { className: "preview" }, element("tbody", {}, ...rows.map(line)));
}
