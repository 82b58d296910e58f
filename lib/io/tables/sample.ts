// The top of a table, and what it shows of how the fields are spelt.

import type { Head } from "../text/head.js";
import { parseNumber, type Scanner } from "../text/scanner.js";
import type { Dialect } from "./fields.js";
import { WKT_POINT } from "./names.js";

/** A line near the top of a table, and how many lines are above it. */
export interface SampleRow {
  readonly fields: string[];
  readonly index: number;
  readonly text: string;
}

export interface Sample extends Dialect {
  readonly rows: readonly SampleRow[];
  /** The fields of the last comment above the rows, which is where NumPy puts a header. */
  readonly comment?: string[];
  /** Whether that begins as #tag does and has a name that the rows have too, so that it may be one of them. */
  readonly mayCommentBeRow: boolean;
}

type Spelling = { readonly separator?: string; readonly decimal?: string };

const FEWEST_LINES = 6;
const MOST_BYTES = 1 << 20;
const SEPARATORS = [..."\t;,|"];
const QUOTED = /"(?:[^"]|"")*"/g;
const COMMENT = /^\s*[#%]/;
const NO_ROW = /^\s*([#%]|"?sep=."?[\s,;]*$|[\s,;]*$)/;

/** Empty fields at the end are left out. */
function split(line: string, delimiter: string, hasMarkedNames = false): string[] {
  const masked = line.replace(QUOTED, (text) => "_".repeat(text.length));
  let start = 0;
  const pieces =
    delimiter === " "
      ? [...masked.replace(hasMarkedNames ? /\s[#%]\s.*/ : /\s[#%].*/, "").matchAll(/\S+/g)].map(({ 0: word, index }) =>
          line.slice(index, index + word.length),
        )
      : masked.split(delimiter).map(({ length }) => {
          start += length + 1;
          return line.slice(start - length - 1, start - 1).trim();
        });
  const fields = pieces.map((field) => (/^".*"$/s.test(field) ? field.slice(1, -1).replaceAll('""', '"') : field));
  while (fields.at(-1) === "") fields.pop();
  return fields;
}

/** The lines that hold rows. One that leaves a quoted field open takes in the next. */
function rowLines(lines: readonly string[]): { text: string; index: number }[] {
  const found: { text: string; index: number }[] = [];
  let isOpen = false;
  for (const [index, text] of lines.entries()) {
    if (isOpen) found[found.length - 1].text += `\n${text}`;
    else if (NO_ROW.test(text)) continue;
    else found.push({ text, index });
    if (isOpen) isOpen = text.split('"').length % 2 === 1;
    else isOpen = /(^|[,;|\t])"[^"]*$/.test(text.replace(QUOTED, "_"));
  }
  return found;
}

function findDelimiter(texts: readonly string[]): string {
  // The last lines are the least likely to be a title or a header.
  const lower = texts.slice(-Math.ceil(texts.length / 2));
  const widths = (some: readonly string[], delimiter: string): number[] =>
    some.map((text) => split(text, delimiter).length);
  const fitting = (some: readonly string[]): string[] =>
    SEPARATORS.filter((delimiter) => 2 * widths(some, delimiter).filter((width) => width > 1).length > some.length);
  const hasText = (text: string): boolean => /[^\s\d.eE+-]/.test(text.replace(/\s[#%].*/, ""));
  if (!lower.some(hasText)) {
    // Numbers may be lined up with any white space. Tabs count as such only if a header has one for each column.
    const tabsIn = (text: string): number => text.trimEnd().split("\t").length;
    const header = texts.findLast(hasText) ?? texts[0] ?? "";
    const isTabbed = (text: string): boolean => tabsIn(text) <= tabsIn(header) && /^[^ ]*\S\t[^ ]*$/.test(text);
    return (hasText(header) || header.startsWith("\t")) && lower.every(isTabbed) ? "\t" : " ";
  }
  if (lower.every((text) => /^ *([+-]?\d+,\d+ +)+[+-]?\d+,\d+ *$/.test(text))) return " ";
  const candidates = fitting(lower).length > 0 || texts.length <= 2 ? fitting(lower) : fitting(texts);
  // A field of text may hold another separator, as in a list of tags.
  const isSure = (delimiter: string): boolean =>
    new Set(widths(texts, delimiter)).size === 1 ||
    split(texts[texts.length - 1], delimiter).some((field) => !Number.isNaN(parseNumber(field.replace(",", "."))));
  return candidates.find(isSure) ?? candidates[0] ?? (WKT_POINT.test(lower[0]) ? "," : " ");
}

/** Looks at the first lines of a table. `spelling` overrides what they show. */
export function sampleLines(lines: readonly string[], { separator, decimal }: Spelling = {}): Sample {
  const found = rowLines(lines);
  const texts = found.map(({ text }) => text);
  const delimiter = separator ?? findDelimiter(texts);
  // A row that is one name and a comment would be no edge.
  const hasMarkedNames = delimiter === " " && texts.some((text) => /^\s*[^\s\d]\S*\s+[#%][^\s#%]/.test(text));
  const rows = found.map(({ text, index }) => ({ fields: split(text, delimiter, hasMarkedNames), index, text }));
  // 1,234 may have a thousands separator, but 1,5 does not.
  const isDecimal = (field: string): boolean => /^[+-]?(\d+,(\d\d?|\d{4,})|(0|\d{4,}),\d+)$/.test(field);
  const showsComma = delimiter === ";" || (delimiter !== "," && rows.some(({ fields }) => fields.some(isDecimal)));
  const line = lines.slice(0, rows[0]?.index).findLast((text) => COMMENT.test(text));
  const comment = line === undefined ? undefined : split(line.replace(/^[\s#%]+/, ""), delimiter);
  const tags = /^#[^\s\d#%]/.test(line ?? "") ? [`#${comment?.[0]}`, comment?.[1]] : [];
  const mayCommentBeRow = rows.some(({ fields }) => tags.includes(fields[0]) || tags.includes(fields[1] ?? ""));
  const signs = { hasDecimalComma: decimal ? decimal === "," : showsComma, mayGroup: decimal !== undefined };
  return { delimiter, ...signs, hasMarkedNames, rows, comment, mayCommentBeRow };
}

/** The top of a file. If only one line fits into its head, that may be a header, so the whole fields of the next count too. */
export function sampleHead({ lines, text, isWhole }: Head): Sample {
  const next = isWhole || lines.length > 1 ? "" : text.slice(lines[0].length).trim();
  const end = Math.max(...[...SEPARATORS, " "].map((separator) => next.lastIndexOf(separator)));
  return sampleLines(end > 0 ? [...lines, next.slice(0, end)] : lines);
}

/** Looks at the next lines, which are left to be read. With `needsWholeRows`, it looks further if they are long. */
export function sampleTable(scanner: Scanner, spelling?: Spelling, comment?: string, needsWholeRows = false): Sample {
  let lines = scanner.preview();
  for (let size = 1 << 16; needsWholeRows && lines.length < FEWEST_LINES && size <= MOST_BYTES; size *= 4)
    lines = scanner.preview(size);
  const sample = sampleLines([comment ?? "", ...lines], spelling);
  const rows = sample.rows.map((row) => ({ ...row, index: row.index - 1 }));
  const find = (form: RegExp): SampleRow | undefined =>
    rows.find(({ fields }) => fields.some((field) => form.test(field)));
  const grouped =
    sample.hasDecimalComma && !sample.mayGroup && find(/^[+-]?\d+,\d+$/) && find(/^[+-]?[1-9]\d{0,2}\.\d{3}$/);
  const what = "a number has a point where others have a decimal comma; for thousands separators, give --decimal ,";
  if (grouped) throw scanner.error(what, scanner.line + grouped.index);
  return { ...sample, rows };
}

/** Likewise at the start of a file, past its first comments, however many they are. */
export function openTable(scanner: Scanner, spelling: Spelling, needsWholeRows = false): Sample {
  let comment: string | undefined;
  while (!scanner.isAtEnd()) {
    for (const line of scanner.preview()) {
      if (COMMENT.test(line)) comment = line;
      else if (line.trim() !== "") return sampleTable(scanner, spelling, comment, needsWholeRows);
      if (!scanner.isAtEnd()) scanner.skipLine();
    }
  }
  return sampleTable(scanner, spelling, comment);
}
