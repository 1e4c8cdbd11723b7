/// <reference path="./saxen.d.ts" />

import { decode, Parser } from "saxen";
import { ReadError } from "../../errors.js";
import { utf16 } from "../encoding.js";
import type { Zip } from "../packed/zip.js";

/** Values are as written, with their entities. */
export type Attributes = Partial<Record<string, string>>;

/** Elements are named without their namespace's prefix, which each writer chooses for itself. */
export interface Visitor {
  open?(element: string, attributes: () => Attributes): void;
  /** `text` is what stands between the element's last tag and its end. */
  close?(element: string, text: string): void;
}

export function visit(zip: Zip, part: string, { open, close }: Visitor): void {
  const local = (name: string) => name.slice(name.indexOf(":") + 1);
  const bytes = zip.read(part);
  let text = "";
  new Parser()
    .on("openTag", (name, attributes) => {
      text = "";
      open?.(local(name), attributes);
    })
    .on("text", (more) => (text += decode(more)))
    .on("cdata", (more) => (text += more))
    .on("closeTag", (name) => close?.(local(name), text))
    .on("error", ({ message }) => {
      throw unreadable(`${part} is not valid XML (${message})`);
    })
    .parse(new TextDecoder(utf16(bytes) ?? "utf-8").decode(bytes));
}

/** Every element of a small part, with its attributes decoded and named without prefixes. */
export function elementsOf(zip: Zip, part: string): [element: string, attributes: Attributes][] {
  const elements: [string, Attributes][] = [];
  visit(zip, part, {
    open(element, attributes) {
      const plain = Object.entries(attributes()).map(([name, value = ""]) => [name.replace(/.*:/, ""), decode(value)]);
      elements.push([element, Object.fromEntries(plain)]);
    },
  });
  return elements;
}

export function unreadable(fault: string): ReadError {
  return new ReadError("malformed", `The file is not a readable xlsx workbook: ${fault}.`);
}
