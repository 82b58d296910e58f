// The columns of a table: what users call them, what the sample shows of each, and the facts on how they were used.

import { checkBoolean, invalid, show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import type { Column, Notes } from "../reading.js";
import type { Scanner } from "../text/scanner.js";
import { isNumber, isText, numberIn } from "./fields.js";
import { type Table, tableOf } from "./header.js";
import { openTable } from "./sample.js";

/** A column's name in the header, or its number from 1. */
export type ColumnName = string | number;

/** What any table may leave open. */
export interface TableOptions {
  /** Whether the first row names the columns. By default its shape tells. */
  readonly header?: boolean;
  /** The one character between the fields, where a space stands for any white space. By default the first rows tell. */
  readonly separator?: string;
  /** Whether there are weights. By default the columns tell, or the entries of a matrix. */
  readonly weighted?: boolean;
}

/** @internal */
export const TABLE_KEYS = ["header", "separator", "weighted"] as const;

/** @internal */
export function checkTableOptions({ header, separator, weighted }: TableOptions): void {
  checkBoolean("header", header ?? false);
  checkBoolean("weighted", weighted ?? false);
  if (separator !== undefined && (typeof separator !== "string" || !/^[\t !$&*,/:;=@^`|~]$/.test(separator)))
    throw invalid("separator", "a tab, a space, or a sign such as , ; : or |", separator);
}

/** @internal */
export function checkColumnNames(option: string, names: unknown, count?: number): void {
  if (names === undefined) return;
  if (!Array.isArray(names) || names.length === 0 || names.length !== (count ?? names.length))
    throw invalid(option, `a list of ${count ?? "some"} ${count === 1 ? "column" : "columns"}`, names);
  for (const name of names) {
    if (typeof name !== "string" && !(Number.isInteger(name) && name >= 1))
      throw invalid(`each column of ${option}`, "a name, or a number from 1", name);
  }
}

/** @internal Reads up to the first row. `named` are the columns that the user gave; a name among them implies a header. */
export function beginTable(
  scanner: Scanner,
  options: TableOptions,
  named: readonly (ColumnName | undefined)[],
  mayHaveUnits = false,
): Table {
  const sample = openTable(scanner, options.separator, true);
  const guessed = tableOf(sample, options.header, mayHaveUnits);
  const needsHeader = options.header === undefined && named.some((name) => typeof name === "string");
  const table = needsHeader && (!guessed.names || guessed.doubt) ? tableOf(sample, true, mayHaveUnits) : guessed;
  for (let i = 0; i < table.skip; i++) scanner.skipLine();
  return table;
}

/** @internal The place, from 0, of the column that a user means. */
export function findColumn(file: string, { names, width }: Table, wanted: ColumnName): number {
  const place =
    typeof wanted === "number"
      ? wanted - 1
      : names?.includes(wanted)
        ? names.indexOf(wanted)
        : (names?.findIndex((name) => name.toLowerCase() === wanted.toLowerCase()) ?? -1);
  if (place >= 0 && place < width) return place;
  const known = names ? `the columns ${names.slice(0, 40).map(show).join(", ")}` : `${width} columns and no header`;
  throw new KerfError("INVALID_ARGUMENT", `${file} has no column ${show(wanted)}; it has ${known}`);
}

/** @internal Such as `columns 1 ("a") and 2 ("b")`. */
export function describeColumns({ names }: Table, columns: readonly number[]): string {
  const each = columns.slice(0, 8).map((c) => `${c + 1}${names?.[c] ? ` (${show(names[c])})` : ""}`);
  if (columns.length > 8) each.push(`${columns.length - 8} more`);
  return each.length === 1 ? `column ${each[0]}` : `columns ${each.slice(0, -1).join(", ")} and ${each.at(-1)}`;
}

/** @internal What the sample shows of one column. */
export interface Profile {
  readonly place: number;
  /** Undefined without a header. */
  readonly name?: string;
  /** The fields that are not empty. */
  readonly fields: readonly string[];
  readonly numbers: readonly number[];
  /** Whether numbers outweigh text. */
  readonly isNumeric: boolean;
  readonly hasFractions: boolean;
  readonly isUnique: boolean;
}

/** @internal */
export function profilesOf(table: Table): Profile[] {
  return Array.from({ length: table.width }, (_, place) => {
    const fields = table.body.map((row) => row[place]).filter(Boolean);
    const numbers = fields.filter((field) => isNumber(field, table)).map((field) => numberIn(field, table));
    return {
      place,
      name: table.names?.[place],
      fields,
      numbers,
      isNumeric: numbers.length > 0 && numbers.length >= fields.filter((field) => isText(field, table)).length,
      hasFractions: numbers.some((value) => !Number.isInteger(value)),
      isUnique: new Set(fields).size === fields.length,
    };
  });
}

/** @internal The share of the fields of `some` that `other` has too. The two ends of edges share many. */
export function overlapOf(some: Profile, other: Profile): number {
  const known = new Set(other.fields);
  return some.fields.filter((field) => known.has(field)).length / Math.max(some.fields.length, 1);
}

/** Excel in many languages writes 1234 as 1.234 and 12 as 12, where a program would write 12.0 among fractions. */
function mayGroupThousands({ delimiter, body }: Table, column: number): boolean {
  if (delimiter !== ";") return false;
  const fields = body.map((row) => row[column] ?? "");
  const [grouped, plain] = [/^[1-9]\d{0,2}\.\d{3}$/, /^\d{1,3}$/].map(
    (form) => fields.filter((field) => form.test(field)).length,
  );
  return grouped > 0 && plain > 0 && grouped + plain === fields.length;
}

/** @internal Keeps the facts on a table. `roles` has the columns that were used. */
export function noteTable(notes: Notes, table: Table, roles: ReadonlyMap<number, Column["role"]>): void {
  const { names, delimiter: separator, titles, doubt } = table;
  const columns = Array.from({ length: table.width }, (_, place) => ({
    number: place + 1,
    ...(names?.[place] !== undefined && { name: names[place] }),
    ...(roles.has(place) && { role: roles.get(place) }),
  }));
  notes.table = { header: names !== undefined, separator, columns };
  for (const title of titles) notes.remark(`the title ${show(title)} is left out`);
  if (doubt) notes.warn(doubt);
  const grouped = [...roles].find(([c, role]) => (role === "weight" || role === "axis") && mayGroupThousands(table, c));
  if (grouped)
    notes.warn(
      `the points in ${describeColumns(table, [grouped[0]])} are taken for decimal points; if they set off thousands, save the table without them`,
    );
}
