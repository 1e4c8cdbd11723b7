// The findings as one HTML file, which has no script and asks for nothing.
import { calendarOnShow, isOverview, state } from "../../app/state.ts";
import { headingOf } from "../../chart/pane.ts";
import { drawFrame } from "../../chart/picture.ts";
import { lightTheme } from "../../chart/theme.ts";
import { counted, formatWhole } from "../../model/format.ts";
import type { ListedChange, Section, Sections } from "../../model/results.ts";
import { aboutOnShow, titleOnShow } from "../caption.ts";
import { html, Markup } from "./html.ts";
import styles from "./report.css?inline";
import { provenance } from "./summary.ts";

const MOST_NAMES = 200;

export async function reportPage({ sections, lesser, quiet }: Sections): Promise<string> {
  const { verdict, headline = [], notes = [], largest = [] } = state.answer ?? {};
  const scene = { calendar: calendarOnShow(), theme: lightTheme() };
  const [title, hasMany] = [titleOnShow(), isOverview()];
  const parts: Markup[] = [];
  for (const section of sections) {
    const heading = hasMany ? section.name : sections.length > 1 && headingOf(section.frame);
    const picture = await asAddress(await drawFrame(section.frame, scene));
    parts.push(sectionOf(hasMany ? section : { ...section, notes: [] }, heading, picture));
  }
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: ${verdict}</title>
<style>${new Markup(styles)}</style>
</head>
<body>
<header>
<h1>${title}</h1>
<p class="muted">${aboutOnShow()}</p>
<p class="answer"><strong>${headline[0]}</strong> ${headline[1]}</p>
<p>${notes.join(" ")}</p>
${largest.length > 1 && html`<ol>${largest.map((sentence) => html`<li>${sentence}</li>`)}</ol>`}
</header>
<main>
${parts}
${namesOf("Smaller changes in", lesser)}
${namesOf("No change in", quiet)}
</main>
<footer class="muted">
<p>A vertical line marks a change, and the bar at its top holds the true start 9 times in 10. A shaded span came and went. The line through the dots is the
expected value. Colours are classes of similar points, and r* counts the points since the last change, as the detector believed at the time.</p>
<p>${provenance()} ${state.origin?.credit}</p>
</footer>
</body>
</html>
`.source;
}

function sectionOf({ name, frame, notes, changes, others }: Section, heading: string | false, picture: string): Markup {
  const head = html`<tr><th>When</th><th>What changed</th><th class="figure">Percent</th><th class="figure">Size</th><th class="figure">Evidence</th></tr>`;
  return html`<section>
${heading && html`<h2>${heading}</h2>`}
${notes.length > 0 && html`<p>${notes.join(" ")}</p>`}
<img src="${picture}" alt="Chart of ${name}, with ${counted(frame.found, "change")}">
${changes.length > 0 && html`<table><thead>${head}</thead><tbody>${changes.map(rowOf)}</tbody></table>`}
${others > 0 && html`<p class="muted">And ${formatWhole(others)} more.</p>`}
</section>
`;
}

function rowOf({ when, interval, id, text, percent, size, evidence }: ListedChange): Markup {
  return html`<tr><td class="when">${when}<small class="muted">${interval}</small><small class="muted">${id}</small></td><td>${text}</td><td class="figure">${percent}</td><td class="figure">${size}</td><td class="figure">${evidence}</td></tr>\n`;
}

function namesOf(heading: string, names: string[]): Markup | false {
  const rest = names.length > MOST_NAMES && `, and ${formatWhole(names.length - MOST_NAMES)} more`;
  const list = html`<p>${names.slice(0, MOST_NAMES).join(", ")}${rest}</p>`;
  return (
    names.length > 0 && html`<section><h2>${heading} ${formatWhole(names.length)} other series</h2>${list}</section>`
  );
}

/** `toDataURL` would do the compressing on the main thread. */
function asAddress(canvas: HTMLCanvasElement): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    canvas.toBlob((blob) => (blob ? reader.readAsDataURL(blob) : reject(new Error("The chart is too large to save."))));
  });
}
