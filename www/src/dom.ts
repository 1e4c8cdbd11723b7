// Building the page. Strings always become text nodes, never markup.

type Child = Node | string | false | null | undefined;
type Tags = HTMLElementTagNameMap;

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element "${id}".`);
  return found as Kind;
}

export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: Child[]
): Tags[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  fill(made, ...children);
  return made;
}

/** Replaces an element's children. If one had the focus, the new one with the same `name` takes it. */
export function fill(parent: Element, ...children: Child[]): void {
  const focused = parent.contains(document.activeElement) && document.activeElement?.getAttribute("name");
  parent.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
  if (focused) parent.querySelector<HTMLElement>(`[name="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
}

/** Leaves unchanged text alone, so that it can be selected and is not announced again. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function icon(name: string): HTMLElement {
  const made = element("span", { className: "icon" });
  made.dataset.icon = name;
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, label);
}

export function field(label: string, control: HTMLElement): HTMLElement {
  return element("label", { className: "field" }, element("span", {}, label), control);
}

/** A region that may scroll, which the keyboard must be able to reach. */
export function scroller(label: string, content: HTMLElement): HTMLElement {
  return element("section", { className: "scroll", tabIndex: 0, ariaLabel: label }, content);
}

/** Time for the browser to start saving. */
const LINK_LIFE_MS = 60_000;

export function save(blob: Blob, download: string): void {
  const href = URL.createObjectURL(blob);
  element("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}

/** Ends the task in hand, so that long work does not hold up the page. */
export function breathe(): Promise<void> {
  return new Promise((resume) => setTimeout(resume));
}
