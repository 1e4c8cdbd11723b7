import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "shiftpoint/table";
import { NA, reads, refuses, workbook } from "./support.mjs";

const [BOOK, LINKS, STYLES] = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"];
const SHEET = "xl/worksheets/sheet1.xml";

/** An edit of a workbook that makes these replacements, each `[part, pattern, text]`. */
const replacing =
  (...replacements) =>
  (files) => {
    for (const [part, pattern, text] of replacements) files[part] = files[part].replace(pattern, text);
  };

/** The text that a number is read as, under a format given by its code or its built-in number. */
async function shownAs(serial, format, ...more) {
  const defined = `<numFmts><numFmt numFmtId="164" formatCode="${format}"/></numFmts><cellXfs>`;
  const style =
    typeof format === "number"
      ? [[STYLES, '"22"', `"${format}"`]]
      : [
          [STYLES, '"22"', '"164"'],
          [STYLES, "<cellXfs>", defined],
        ];
  const table = await readTable(
    workbook(
      {
        A: [
          ["a", "b"],
          [{ serial }, 1.5],
        ],
      },
      replacing(...style, ...more),
    ),
  );
  return table.preview[1].cells[0];
}

for (const [serial, formats, text] of [
  [
    45292,
    [14, 17, 31, 57, "yyyymmdd", "DD.MM.YY", "mmm", "[$-F800]dddd\\,\\ mmmm", "yyyy&quot;年&quot;m;@"],
    "2024-01-01",
  ],
  [45292.375, [22, 20, "yyyy-mm-dd&quot;T&quot;hh:mm:ss.000"], "2024-01-01T09:00:00"],
  [59, [14], "1900-02-28"],
  [0.375, [18, 21, 45, "h:mm AM/PM"], "09:00:00"],
  [1.5, [46, "[h]:mm", "[mm]:ss"], "36:00:00"],
  [0.07, [9, 10, "0.0%;[Red]-0.0%"], "7%"],
  [
    45292,
    [0, 3, "General", "0.00E+00", "0 &quot;days&quot;", "[Red]0\\h", "0&quot;%&quot;", "@", "_-* #,##0_-"],
    "45292",
  ],
]) {
  test(`${serial} is ${text} under the formats ${formats.join(" ")}`, async () => {
    for (const format of formats) assert.equal(await shownAs(serial, format), text, `format ${format}`);
  });
}

test("the 1904 calendar moves dates, but not times of day", async () => {
  const calendar = (flag) => [BOOK, "<sheets>", `<workbookPr date1904="${flag}"/><sheets>`];
  for (const flag of ["1", "true"]) assert.equal(await shownAs(366, 14, calendar(flag)), "1905-01-01");
  for (const flag of ["0", "false"]) assert.equal(await shownAs(367, 14, calendar(flag)), "1901-01-01");
  assert.equal(await shownAs(0.5, 20, calendar("true")), "12:00:00");
});

test("a percentage's point is never a thousands mark", async () => {
  const bytes = workbook({ A: [["v"], [{ serial: 0.01234 }], [{ serial: 0.5 }]] }, replacing([STYLES, '"22"', '"10"']));
  assert.deepEqual((await reads(bytes, { v: [1.234, 50] }, null, { decimal: "," })).doubts, []);
});

test("a fraction that lacks its column's percent format makes no step", async () => {
  const rows = [["v"], [{ serial: 0.12 }], [{ serial: 0.13 }], [0.07], ["0.14"]];
  await reads(workbook({ A: rows }, replacing([STYLES, '"22"', '"9"'])), { v: [12, 13, 7, 14] });
});

test("a hidden sheet is read if it is named, or if no other has data", async () => {
  const hide = replacing([BOOK, 'name="B"', 'name="B" state="veryHidden"']);
  const B = [["b"], [1.5], [2], [3]];
  const bytes = workbook({ A: [["a"], [9.5]], B }, hide);
  assert.deepEqual((await reads(bytes, { a: [9.5] })).doubts, []);
  await reads(bytes, { b: [1.5, 2, 3] }, null, { sheet: "B" });
  await reads(workbook({ A: [["See the chart"]], B }, hide), { b: [1.5, 2, 3] });
});

test("a workbook with only a chart, or with a broken sheet, says so", async () => {
  const sheets = { A: [["a"], [1.5]] };
  await refuses(workbook(sheets, replacing([LINKS, '/worksheet"', '/chartsheet"'])), { message: /no sheet of cells/ });
  await refuses(workbook(sheets, replacing([SHEET, /<\/sheetData.*/, ""])), {
    code: "malformed",
    message: /sheet1.xml/,
  });
  await refuses(workbook(sheets, replacing([SHEET, '<row r="2"', '<row r="99999999"'])), { code: "too-large" });
});

test("prefixed elements, absolute links, rich text, formulas and gaps", async () => {
  const name = '<c t="inlineStr"><is><r><t>R&amp;D</t></r><r><t>_x0020_cost</t></r><rPh><t>x</t></rPh></is></c>';
  const rows = [
    [{ xml: name }],
    [{ xml: "<c><f>1+0.5</f><v>1.5</v></c>" }],
    [],
    [{ xml: '<c t="str"><v>2.5</v></c>' }],
  ];
  const edit = replacing([SHEET, /<(\/?)/g, "<$1x:"], [LINKS, '"worksheets/', '"/xl/worksheets/']);
  await reads(workbook({ A: rows }, edit), { "R&D cost": [1.5, NA, 2.5] });
});
