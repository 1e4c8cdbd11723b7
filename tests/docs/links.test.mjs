import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { proseOf, ROOT } from "./markdown.mjs";

const LINK = /\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: (\S+)|\b(?:src|href)="([^"]+)"/gm;

function relativeLinks(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
  const targets = [...prose.matchAll(LINK)].map(([, inline, reference, html]) => inline ?? reference ?? html);
  return targets.filter((target) => !URL.canParse(target));
}

/** The anchors that GitHub gives a page's headings. */
function anchors(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

function resolves(page, link) {
  const [path, anchor] = decodeURI(link).split("#");
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (!anchor || !target.endsWith(".md") || anchors(target).includes(anchor));
}

const docs = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
for (const page of ["README.md", ...docs.map((name) => `docs/${name}`)]) {
  test(`the relative links in ${page} resolve`, () => {
    const broken = relativeLinks(page).filter((link) => !resolves(page, link));
    assert.deepEqual(broken, []);
  });
}

test("links are found, and a missing file or heading is seen", () => {
  assert.ok(relativeLinks("docs/recipes.md").includes("accuracy.md#sensitivity"));
  assert.ok(!resolves("docs/recipes.md", "absent.md"));
  assert.ok(!resolves("docs/recipes.md", "accuracy.md#absent"));
});
