// The controls beside the chart, which narrow what is reported.
import type { Direction, Period } from "shiftpoint";
import { changeSettings } from "../app/analysis.ts";
import { calendarOnShow, isStream, state, watch, watchSetting } from "../app/state.ts";
import { byId } from "../dom.ts";
import { readLeast, writeLeast } from "../model/amounts.ts";
import { fromWall, toWall } from "../model/format.ts";
import { methodsOf, type Settings } from "../model/settings.ts";
import { hasClock, takesZone } from "../model/source.ts";

const input = (id: string) => byId<HTMLInputElement>(id);
const numberIn = ({ value, valueAsNumber }: HTMLInputElement) => (value === "" ? undefined : valueAsNumber);

export function mountLimits(): void {
  mountLeast();
  mountPeriod();
  mountSince();
  mountZone();

  const better = byId<HTMLSelectElement>("better");
  better.onchange = () => changeSettings({ better: (better.value || undefined) as Settings["better"] });
  watchSetting(["better"], () => {
    better.value = state.settings.better ?? "";
  });

  const direction = byId<HTMLSelectElement>("direction");
  direction.onchange = () => changeSettings({ direction: (direction.value || undefined) as Direction | undefined });
  watchSetting(["direction"], () => {
    direction.value = state.settings.direction ?? "";
  });

  const most = input("most");
  most.onchange = () => most.reportValidity() && changeSettings({ maxChanges: numberIn(most) });
  watchSetting(["maxChanges"], () => {
    most.value = String(state.settings.maxChanges ?? "");
  });

  watch(["settings", "source"], () => {
    const { settings, source } = state;
    const [isLive, isWaveform] = [settings.mode === "live", Boolean(settings.waveform)];
    const applies = {
      least: !isWaveform,
      direction: !isWaveform,
      period: !isWaveform && methodsOf(settings).includes("adaptive"),
      most: !isLive,
      since: !isLive && Boolean(source?.calendar),
      "since-clock": !isLive,
      better: !isLive && !isStream(),
      zone: takesZone(source?.calendar),
    };
    for (const [id, isEnabled] of Object.entries(applies)) input(id).disabled = !isEnabled;
    input("points").disabled = !applies.period;
  });
}

function mountLeast(): void {
  const least = input("least");
  least.oninput = () => least.setCustomValidity("");
  least.onchange = () => {
    const read = readLeast(least.value, state.subject?.units ?? []);
    if (typeof read !== "string") return void changeSettings(read);
    least.setCustomValidity(read);
    least.reportValidity();
  };
  watchSetting(["minShift", "minRelativeShift"], () => {
    least.value = writeLeast(state.settings, state.subject?.units ?? []);
  });
}

function mountPeriod(): void {
  const [select, points] = [byId<HTMLSelectElement>("period"), input("points")];
  select.onchange = () => {
    const { value } = select;
    byId("points-field").hidden = value !== "points";
    if (value === "points") points.focus();
    else void changeSettings({ period: value === "false" ? false : ((value || undefined) as Period | undefined) });
  };
  points.onchange = () => points.reportValidity() && changeSettings({ period: numberIn(points) });
  watchSetting(["period"], () => {
    const { period = "" } = state.settings;
    const isCount = typeof period === "number";
    select.value = isCount ? "points" : String(period);
    points.value = isCount ? String(period) : "";
    byId("points-field").hidden = !isCount;
  });
  watch(["source"], () => {
    for (const option of select.querySelectorAll<HTMLOptionElement>(".timed"))
      option.disabled = !state.source?.calendar;
  });
}

/** The date and the clock are two fields, since one field for both has no value until both are filled. */
function mountSince(): void {
  const [date, clock] = [input("since"), input("since-clock")];
  date.onchange = clock.onchange = () => {
    // While a year is being typed it is 0002, then 0020, and so on.
    if (date.value.startsWith("0")) return;
    const wall = date.valueAsNumber + (numberIn(clock) ?? 0);
    void changeSettings({ since: date.value ? fromWall(wall, calendarOnShow()) : undefined });
  };
  let shown: string | undefined;
  watch(["subject"], () => {
    const since = state.subject?.settings.since;
    const wall = since === undefined ? "" : (new Date(toWall(since, calendarOnShow())).toJSON() ?? "");
    clock.hidden = !hasClock(state.source?.calendar);
    if (wall !== shown) [date.value, clock.value] = [wall.slice(0, 10), wall.slice(11, 16)];
    shown = wall;
  });
}

function mountZone(): void {
  const select = byId<HTMLSelectElement>("zone");
  const own = new Intl.DateTimeFormat("en").resolvedOptions().timeZone;
  const zones = new Set([own, ...Intl.supportedValuesOf("timeZone")]);
  zones.delete("UTC");
  const usual = new Option("UTC", "");
  select.append(usual, ...[...zones].map((zone) => new Option(zone)));
  select.onchange = () => changeSettings({ timeZone: select.value || undefined });
  watch(["settings", "source"], () => {
    select.value = state.settings.timeZone ?? "";
    usual.text = takesZone(state.source?.calendar) ? "UTC" : "As in the data";
  });
}
