// The buttons that save the results.
import { attempt } from "../app/calls.ts";
import { state, watch } from "../app/state.ts";
import { panes } from "../chart/chart.ts";
import { picture } from "../chart/picture.ts";
import { byId, element, icon } from "../dom.ts";
import type { ExportKind } from "../model/frame.ts";

const FILES: { kind: ExportKind | "chart"; label: string; extension: string }[] = [
  { kind: "changes", label: "Changes", extension: "csv" },
  { kind: "rows", label: "Labelled rows", extension: "csv" },
  { kind: "result", label: "Result", extension: "json" },
  { kind: "chart", label: "Chart", extension: "png" },
];

/** Time for the browser to start saving. */
const LINK_LIFE_MS = 60_000;

export function mountExports(): void {
  const group = byId<HTMLFieldSetElement>("exports");
  for (const { kind, label, extension } of FILES) {
    const format = element("small", {}, extension.toUpperCase());
    const button = element(
      "button",
      { type: "button", name: kind, className: "quiet" },
      icon("save"),
      `${label} `,
      format,
    );
    button.onclick = async () => {
      const { session, origin } = state;
      if (!session || !origin || button.ariaBusy) return;
      button.ariaBusy = "true";
      await attempt("Could not export", async () => {
        const blob = await (kind === "chart" ? picture(origin.title, panes) : session.call("export", kind));
        save(blob, `${stemOf(origin.title)}-${kind}.${extension}`);
      });
      button.ariaBusy = null;
    };
    group.append(button);
  }
  watch(["source", "analysing"], () => {
    group.disabled = state.analysing !== null || !state.source?.channels.length;
  });
}

function stemOf(title: string): string {
  const words = title.replace(/\.\w{1,5}$/, "").match(/[\p{L}\p{N}_]+/gu) ?? ["data"];
  return words.join("-").toLowerCase().slice(0, 80);
}

function save(blob: Blob, download: string): void {
  const href = URL.createObjectURL(blob);
  element("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}
