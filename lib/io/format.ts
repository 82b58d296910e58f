// What a row of the table of formats holds.

import type { Notes } from "./reading.js";
import type { Head } from "./text/head.js";
import type { Scanner } from "./text/scanner.js";

/** What a file holds. */
export type Content = "graph" | "hypergraph" | "points" | "mesh";

/** How a format is known. A file's format is the first that `marks` it, else has its ending, else `resembles` it. */
export interface Format {
  /** For `--format` and the option `format`. */
  readonly name: string;
  /** What a sentence calls such a file, with its article. */
  readonly title: string;
  readonly holds: Content;
  /** In lower case, with the dot. Of formats that share an ending, one that `resembles` the file wins, else the first. */
  readonly endings: readonly string[];
  /** Whether the first bytes prove the format, whatever the file's name. */
  marks?(head: Head): boolean;
  /** Whether they suggest it. */
  resembles?(head: Head): boolean;
  /** Whether other formats go by its endings too, so that they do not count without one of those two signs. */
  readonly needsSign?: boolean;
  /** Which options for tables it heeds. Any other gets a warning. */
  readonly heeds?: readonly string[];
}

export interface Reader<Value, Options> {
  /** The scanner is at the start. A reader of binary data may leave it alone, and call `readText(scanner)` or `readBytes`. */
  read(scanner: Scanner, options: Options, notes: Notes): Value;
}
