// The fields of a table, as they are read and written.

import { parseNumber, type Scanner } from "../text/scanner.js";

/** How a table spells its fields. */
export interface Dialect {
  /** A space stands for any white space. */
  readonly delimiter: string;
  readonly hasDecimalComma: boolean;
  /** Whether the user named the decimal sign, so that the other sign sets off thousands. */
  readonly mayGroup?: boolean;
  /** Whether, between white space, #tag is a name and not a comment. */
  readonly hasMarkedNames: boolean;
}

export type Field = string | number | undefined;

/** What pandas, R, NumPy and databases write where a value is missing or not finite. */
const NO_VALUE = /^([+-]?(inf|infinity|nan)|#?n\/?a|<na>|null|none|\\n|)$/i;

/** The number in a field, or NaN. */
export function numberIn(field: Field = "", { hasDecimalComma, mayGroup }: Dialect): number {
  if (typeof field === "number") return field;
  const groups = mayGroup && (hasDecimalComma ? /(?<=\d)\.(?=\d{3}\b)/g : /(?<=\d),(?=\d{3}\b)/g);
  const plain = groups ? field.replace(groups, "") : field;
  return parseNumber(hasDecimalComma ? plain.replace(",", ".") : plain);
}

export function isNumber(field: Field, dialect: Dialect): boolean {
  return !Number.isNaN(numberIn(field, dialect));
}

/** Whether a field holds neither a number nor a sign that there is none. */
export function isText(field: Field, dialect: Dialect): boolean {
  return !isNumber(field, dialect) && !NO_VALUE.test(String(field ?? ""));
}

/** Goes to the next row, past comments other than those that match `isData`. Returns false at the end of the file. */
export function startRow(scanner: Scanner, { delimiter }: Dialect, isData?: Pick<RegExp, "test">): boolean {
  return scanner.startRow(delimiter.charCodeAt(0), isData);
}

/** For `startRow`: passes the comments that `isRow` knows for rows, and refuses those that it leaves undefined. */
export function markedRows(scanner: Scanner, isRow: (text: string) => boolean | undefined): Pick<RegExp, "test"> {
  const refuse = (): never => {
    throw scanner.error("this may be a comment or a row; put a space after its mark, or its first name in quotes");
  };
  return { test: (text) => isRow(text) ?? refuse() };
}

/** Throws if the first field of a row calls it a total. */
export function refuseTotal(scanner: Scanner, label: Field, line = scanner.line): void {
  if (/^((grand )?totals?|sum(me)?|gesamt|somme):?$/i.test(String(label)))
    throw scanner.error("the last row is a total of the others; remove it", line);
}

/** Reads the rest of a line into `row`, and returns the number of fields up to the last that is not empty. */
export function readRow(scanner: Scanner, { delimiter, hasMarkedNames }: Dialect, row: Field[]): number {
  const code = delimiter.charCodeAt(0);
  let filled = 0;
  row.fill(undefined);
  for (let column = 0; ; ) {
    const field = scanner.field(code, hasMarkedNames);
    if (field === undefined) return filled;
    row[column++] = field;
    if (field !== "") filled = column;
  }
}

/** Quotes, as in CSV, a text that would not read back as it is. */
export function quote(text: string, delimiters = ""): string {
  const isPlain =
    !/^[\s#%]|["\p{Cc}]|\s$|^$/u.test(text) && ![...delimiters].some((delimiter) => text.includes(delimiter));
  return isPlain ? text : `"${text.replaceAll('"', '""')}"`;
}
