// The columns of a table: what users call them, and the facts on how they were used.

import { checkBoolean, checkChoice, invalid, show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import type { Column, Notes } from "../reading.js";
import type { Scanner } from "../text/scanner.js";
import { isNumber } from "./fields.js";
import { type Table, tableOf } from "./header.js";
import { openTable } from "./sample.js";

/** A column's name in the header, or its number from 1. */
export type ColumnName = string | number;

/** What any table may leave open. */
export interface TableOptions {
  /** The name of the format. Giving it settles what the file leaves open about that. */
  readonly format?: string;
  /** Whether the first row names the columns. By default its shape tells. */
  readonly header?: boolean;
  /** The one character between the fields, where a space stands for any white space. By default the first rows tell. */
  readonly separator?: string;
  /** The decimal sign. The other of the two then sets off thousands. By default the first rows tell. */
  readonly decimal?: "." | ",";
  /** Whether there are weights. By default the columns tell, or the entries of a matrix. */
  readonly weighted?: boolean;
}

/** @internal */
export const TABLE_KEYS = ["header", "separator", "decimal", "weighted"] as const;
/** @internal */
export const SAY_HEADER = "say --header or --no-header";

/** @internal The refusal of a file that can be read in more than one way. */
export function doubt(file: string, what: string, advice: string): KerfError {
  return new KerfError("INVALID_FILE", `${file}: ${what}; ${advice}`);
}

/** @internal */
export function checkTableOptions({ header, separator, decimal, weighted }: TableOptions): void {
  checkBoolean("header", header ?? false);
  checkBoolean("weighted", weighted ?? false);
  checkChoice("decimal", decimal ?? ".", [".", ","]);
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
export function beginTable(scanner: Scanner, options: TableOptions, named: unknown[], mayHaveUnits = false): Table {
  const sample = openTable(scanner, options, true);
  const guessed = tableOf(sample, options.header, mayHaveUnits);
  const needsHeader = options.header === undefined && named.some((name) => typeof name === "string");
  const table = needsHeader && !guessed.names ? tableOf(sample, true, mayHaveUnits) : guessed;
  if (table.doubt) throw doubt(scanner.name, table.doubt, SAY_HEADER);
  for (let i = 0; i < table.skip; i++) scanner.skipLine();
  return table;
}

/** @internal The place, from 0, of the column that a user means. */
export function findColumn(file: string, { names, width }: Table, wanted: ColumnName): number {
  let place = typeof wanted === "number" ? wanted - 1 : (names?.indexOf(wanted) ?? -1);
  if (place < 0) place = names?.findIndex((name) => name.toLowerCase() === `${wanted}`.toLowerCase()) ?? -1;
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

/** @internal Refuses numbers such as 1.200 beside 950. A program that meant 1.2 would write that, or else 950.000. */
export function checkThousands(file: string, table: Table, column: number): void {
  const fields = table.body.map((row) => row[column] ?? "").filter((field) => !/^-?\d{0,3}$/.test(field));
  const isGrouped = (field: string): boolean => /^-?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*$/.test(field);
  if (table.mayGroup || !fields.every(isGrouped)) return;
  const isForeign = (field: string): boolean => field.includes(table.hasDecimalComma ? "." : ",");
  const odd = fields.find(
    (field) => !isNumber(field, table) || (fields.length < table.body.length && (isForeign(field) || /0$/.test(field))),
  );
  const what = `${show(odd)} in ${describeColumns(table, [column])} may have a decimal sign or a thousands separator`;
  if (odd) throw doubt(file, what, "name the decimal sign with --decimal . or --decimal ,");
}

type Roles = { [role in NonNullable<Column["role"]>]?: readonly (number | undefined)[] };

/** @internal Keeps the facts on a table. `used` has the columns of each role. */
export function noteTable(notes: Notes, table: Table, used: Roles): void {
  const { names, delimiter: separator, titles } = table;
  const roles = new Map(Object.entries(used).flatMap(([role, places]) => places.map((c) => [c, role as keyof Roles])));
  const columns = Array.from({ length: table.width }, (_, place) => ({
    number: place + 1,
    ...(names?.[place] !== undefined && { name: names[place] }),
    ...(roles.has(place) && { role: roles.get(place) }),
  }));
  notes.table = { header: names !== undefined, separator, columns };
  for (const title of titles) notes.remark(`the title ${show(title)} is left out`);
}
