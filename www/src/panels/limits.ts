// The controls beside the table, which narrow what is reported.
import type { Direction, Period } from "shiftpoint";
import { changeSettings } from "../app/analysis.ts";
import { state, watch, watchSetting } from "../app/state.ts";
import { byId } from "../dom.ts";
import { methodsOf } from "../model/settings.ts";

const input = (id: string) => byId<HTMLInputElement>(id);
const numberIn = ({ value, valueAsNumber }: HTMLInputElement) => (value === "" ? undefined : valueAsNumber);

export function mountLimits(): void {
  mountLeast();
  mountPeriod();
  mountSince();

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
    };
    for (const [id, isEnabled] of Object.entries(applies)) input(id).disabled = !isEnabled;
    input("points").disabled = !applies.period;
  });
}

function mountLeast(): void {
  const least = input("least");
  least.oninput = () => least.setCustomValidity("");
  least.onchange = () => {
    const isShare = /%\s*$/.test(least.value);
    const digits = least.value.replace(/%\s*$/, "").trim();
    const amount = digits === "" ? undefined : Number(digits);
    if (amount !== undefined && !(amount >= 0 && Number.isFinite(amount))) {
      least.setCustomValidity("Give a percentage, such as 5%, or an amount in the data’s units, such as 12.");
      return void least.reportValidity();
    }
    const [minShift, share] = isShare ? [undefined, amount] : [amount, undefined];
    void changeSettings({ minShift, minRelativeShift: share && share / 100 });
  };
  watchSetting(["minShift", "minRelativeShift"], () => {
    const { minShift = "", minRelativeShift: share } = state.settings;
    least.value = share === undefined ? String(minShift) : `${Number((100 * share).toPrecision(12))}%`;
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

function mountSince(): void {
  const since = input("since");
  // While a year is being typed it is 0002, then 0020, and so on.
  since.onchange = () => since.value.startsWith("0") || changeSettings({ since: numberIn(since) });
  const show = () => {
    // WebKit throws if a date field is given NaN.
    if (state.settings.since === undefined) since.value = "";
    else since.valueAsNumber = state.settings.since;
  };
  watchSetting(["since"], show);
  watch(["source"], () => {
    since.type = /year|month|day/.test(state.source?.calendar?.grain ?? "day") ? "date" : "datetime-local";
    show();
  });
}
