// The browser's history: an entry for each source visited, and for each series opened from an overview.
import { readFragment, writeFragment } from "../model/address.ts";
import type { Settings } from "../model/settings.ts";
import type { SourceRequest } from "../model/source.ts";
import { replaceSettings } from "./analysis.ts";
import { open, openExample } from "./sources.ts";
import { type Origin, state, watch } from "./state.ts";

/** An entry for a user's file holds only a number, since browsers write their history to disk. */
interface FileEntry {
  visit: number;
}

/** Browsers refuse a page that rewrites its address too often, as a slider would. */
const REWRITE_MS = 150;

const visits = new Map<number, { request: SourceRequest; origin: Origin; settings: Settings }>();
let rewrite: ReturnType<typeof setTimeout> | undefined;

const visitNumber = () => (history.state as FileEntry | null)?.visit;
const currentVisit = () => visits.get(visitNumber() ?? Number.NaN);

/** Opens what the address names, and keeps the two in step. `onLost` hears of a file that a reload has closed. */
export function followHistory(onLost: () => void): void {
  const go = () => {
    clearTimeout(rewrite);
    const visit = currentVisit();
    if (!visit && visitNumber() !== undefined) onLost();
    const { example, settings } = readFragment(location.hash);
    const isOnShow = !state.reading && (visit ? visit.origin === state.origin : example === state.origin?.example);
    if (isOnShow) void replaceSettings(visit?.settings ?? settings);
    else if (visit) void open(visit.request, visit.origin, visit.settings);
    else void openExample(example, settings);
  };
  addEventListener("popstate", go);
  go();
  watch(["analysing", "settings"], record);

  addEventListener("beforeunload", (event) => {
    if (state.origin && !state.origin.example) event.preventDefault();
  });
}

function record(): void {
  const { origin, source, settings, reading } = state;
  if (!origin || !source || reading) return;
  const visit = currentVisit();
  const entry = visit ?? readFragment(location.hash);
  const isSameSource = "origin" in entry ? entry.origin === origin : entry.example === origin.example;
  // A series that turns out not to exist is dropped as its analysis ends, which is no new visit.
  const isSamePlace =
    isSameSource && (entry.settings.series === settings.series || state.subject?.settings === settings);

  const url = location.pathname + location.search + (origin.example ? writeFragment(origin.example, settings) : "");
  const number = (isSamePlace && visit && visitNumber()) || Math.random();
  if (!origin.example) visits.set(number, { request: source.request, origin, settings });
  const held: FileEntry | null = origin.example ? null : { visit: number };
  clearTimeout(rewrite);
  if (isSamePlace) rewrite = setTimeout(() => history.replaceState(held, "", url), REWRITE_MS);
  else history.pushState(held, "", url);
}
