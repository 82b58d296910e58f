// What tables of text have in common, be they lists of edges or of points.

import { parseNumber, type Scanner } from "../text/scanner.js";

/** A line near the top of a table, and how many lines are above it. Quoted fields only keep their shape. */
export interface SampleRow {
  readonly fields: string[];
  readonly index: number;
}

export type Field = string | number | undefined;

function split(line: string, delimiter: string): string[] {
  const bare = line.replace(/"((?:[^"]|"")*)"/g, (_, text: string) => text.replace(/[\s,;|#%]/g, "_"));
  const fields =
    delimiter === " "
      ? bare
          .replace(/\s[#%].*/, "")
          .trim()
          .split(/\s+/)
      : bare.split(delimiter).map((field) => field.trim());
  while (fields.at(-1) === "") fields.pop();
  return fields;
}

/** Finds the delimiter from the next lines, which are left to be read. A space stands for any white space. */
export function sampleTable(scanner: Scanner): { delimiter: string; rows: SampleRow[] } {
  const lines = scanner
    .preview()
    .map((text, index) => ({ text, index }))
    .filter(({ text }) => !/^\s*([#%]|sep=.\s*$|[\s,;]*$)/.test(text));
  // The last lines are the least likely to be a title or a header.
  const sample = lines.slice(-Math.ceil(lines.length / 2));
  const fits = (some: typeof lines) => (delimiter: string) =>
    2 * some.filter(({ text }) => split(text, delimiter).length > 1).length > some.length;
  const hasNames = sample.some(({ text }) => /[^\s\d.eE+-]/.test(text.replace(/\s[#%].*/, "")));
  const candidates = [...(hasNames ? "\t;,|" : "")];
  const delimiter =
    candidates.find(fits(sample)) ?? (lines.length > 2 ? candidates.find(fits(lines)) : undefined) ?? " ";
  const rows = lines.map(({ text, index }) => ({ fields: split(text, delimiter), index }));
  const find = (form: RegExp): SampleRow | undefined =>
    rows.find(({ fields }) => fields.some((field) => form.test(field)));
  const grouped = delimiter === ";" && find(/^[+-]?\d+,\d+$/) && find(/^[+-]?[1-9]\d{0,2}\.\d{3}$/);
  if (grouped)
    throw scanner.error(
      "a number has a point where others have a decimal comma; save it without thousands separators",
      scanner.line + grouped.index,
    );
  return { delimiter, rows };
}

/** The number in a field, or NaN. Where semicolons separate the fields, a comma is the decimal mark. */
export function numberIn(field: Field, delimiter: string): number {
  if (typeof field === "number") return field;
  return parseNumber((delimiter === ";" ? field?.replace(",", ".") : field) ?? "");
}

/** Reads the rest of a line into `row`, and returns the number of fields up to the last that is not empty. */
export function readRow(scanner: Scanner, delimiter: string, row: Field[]): number {
  const code = delimiter.charCodeAt(0);
  let filled = 0;
  row.fill(undefined);
  for (let column = 0, field = scanner.field(code); field !== undefined; field = scanner.field(code)) {
    row[column++] = field;
    if (field !== "") filled = column;
  }
  return filled;
}

/** Quotes, as in CSV, a text that would not read back as it is. */
export function quote(text: string, delimiters = ""): string {
  const isPlain =
    !/^[\s#%]|["\p{Cc}]|\s$|^$/u.test(text) && ![...delimiters].some((delimiter) => text.includes(delimiter));
  return isPlain ? text : `"${text.replaceAll('"', '""')}"`;
}
