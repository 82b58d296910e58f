// The options that say how to read a file.

import { type Command, InvalidArgumentError, Option } from "commander";
import { FORMATS } from "../io/formats.js";
import type { ColumnName } from "../io/tables/columns.js";

export interface ReadingFlags {
  readonly format?: string;
  readonly encoding?: string;
  readonly header?: boolean;
  readonly separator?: string;
  readonly decimal?: "." | ",";
  readonly ends?: [ColumnName, ColumnName];
  readonly axes?: ColumnName[];
  readonly weightColumn?: ColumnName[];
  readonly idColumn?: ColumnName;
  readonly weighted?: boolean;
  readonly unweighted?: boolean;
  readonly sphere?: boolean;
}

/** Those for any table. */
export const TABLE_FLAGS = ["header", "separator", "decimal", "weightColumn", "weighted", "unweighted"] as const;

export const weightedBy = ({ weighted, unweighted }: ReadingFlags): boolean | undefined =>
  unweighted ? false : weighted;

const READABLE = FORMATS.filter(({ read }) => read);
const SEPARATORS: Readonly<Record<string, string>> = { tab: "\t", "\\t": "\t", space: " " };

/** A whole number is a column's place, and anything else or anything in quotes its name. */
function toColumn(text: string): ColumnName {
  return /^\d+$/.test(text.trim()) ? Number(text) : text.trim().replace(/^"(.*)"$/, "$1");
}

function toColumns(text: string): ColumnName[] {
  return (text.match(/\s*"[^"]*"|[^,]+/g) ?? []).map(toColumn);
}

function toEnds(text: string): ColumnName[] {
  if (toColumns(text).length !== 2) throw new InvalidArgumentError("It must be two columns, such as from,to or 2,3.");
  return toColumns(text);
}

/** It holds for all files that the command reads, but for partitions and the others that kerf writes. */
export function encodingOption(): Option {
  return new Option("--encoding <name>", "that of the input, such as windows-1252 (default: utf-8)");
}

export function addReadingOptions(command: Command): void {
  const format = new Option("--format <format>", "by default the file's first bytes and its name tell");
  command
    .optionsGroup("Reading (a column goes by its name, or by its number from 1):")
    .addOption(format.choices([...READABLE.map(({ name }) => name), "mesh"]))
    .addOption(encodingOption())
    .option("--header", "the first row of a table names the columns")
    .option("--no-header", "it does not")
    .option("--separator <sign>", "what stands between its fields, such as ; or tab or space", (text) =>
      Object.hasOwn(SEPARATORS, text) ? SEPARATORS[text] : text,
    )
    .addOption(new Option("--decimal <sign>", "its decimal sign; the other one sets off thousands").choices([".", ","]))
    .option("--ends <columns>", "the two columns with the ends of the edges", toEnds)
    .option("--axes <columns>", "the columns with the coordinates of points", toColumns)
    .option(
      "--weight-column <columns>",
      "the column or the attribute with the weights; points may have several",
      toColumns,
    )
    .option("--id-column <column>", "the column with the ids of points", toColumn)
    .addOption(
      new Option("--weighted", "the file has weights, such as the entries of any matrix").conflicts("unweighted"),
    )
    .option("--unweighted", "leave the weights in the file out")
    .option("--sphere", "points are latitudes and longitudes, in degrees")
    .option("--no-sphere", "they lie in a plane, whatever their header says")
    .optionsGroup("Input and output:");
}

/** The table of formats, for the help. */
export function describeFormats(): string {
  const rows = READABLE.map(
    ({ name, title, endings }) =>
      `  ${name.padEnd(12)}${title.replace(/^an? /, "")}${endings.length > 0 ? ` (${endings.slice(0, 4).join(" ")})` : ""}`,
  );
  return `\nFormats:\n${rows.join("\n")}\n`;
}
