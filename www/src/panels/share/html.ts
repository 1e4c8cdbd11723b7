// Writing a page as text. Whatever is put into a template stays text, unless a template made it.

type Part = Markup | string | number | false | undefined | Part[];

export class Markup {
  constructor(readonly source: string) {}
}

export function html(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(literals.map((literal, nth) => literal + write(parts[nth])).join(""));
}

function write(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (Array.isArray(part)) return part.map(write).join("");
  if (part === false || part === undefined) return "";
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
