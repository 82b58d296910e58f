// The facts about how a file was read, which stay with what was read from it.

import { warn } from "../core/warnings.js";

/** A column of a table. */
export interface Column {
  /** From 1. */
  readonly number: number;
  /** What the header calls it, if there is one. */
  readonly name?: string;
  /** What it was taken for. A column without a role was left out. */
  readonly role?: "source" | "target" | "weight" | "axis" | "id";
}

/** How a file was read. */
export interface Reading {
  /** The name of the format, as the option `format` takes it. */
  readonly format: string;
  /** For a table: whether a row named the columns. */
  readonly header?: boolean;
  /** For a table: what stands between its fields. A space stands for any white space. */
  readonly separator?: string;
  /** For a table: all of its columns. */
  readonly columns?: readonly Column[];
  /** For points: whether the first two axes are x and y, which on a sphere are the longitude and then the latitude. */
  readonly longitudeFirst?: boolean;
  /** What else the reader did with the file, such as which attribute it took for the weights. */
  readonly remarks: readonly string[];
  /** The doubtful guesses. Each was also given as a process warning of the type `KerfWarning`. */
  readonly warnings: readonly string[];
}

const readings = new WeakMap<object, Reading>();

let observer: ((file: string, reading: Reading) => void) | undefined;

/** @internal Lets the command line learn how each of its files was read. */
export function observeReadings(given: typeof observer): void {
  observer = given;
}

/** How a graph, a hypergraph, a mesh or points were read, or undefined if they did not come from a file. */
export function readingOf(input: object): Reading | undefined {
  return readings.get(input);
}

/** @internal Returns `next`, which stands for the same file as `input`. */
export function inheritReading<T extends object>(input: T, next: T): T {
  const reading = readings.get(input);
  if (reading) readings.set(next, reading);
  return next;
}

/** @internal What a reader has to say beside its result. */
export class Notes {
  table?: Pick<Reading, "header" | "separator" | "columns" | "longitudeFirst">;
  private readonly remarks = new Set<string>();
  private readonly warnings = new Set<string>();

  constructor(private readonly name: string) {}

  /** A fact for the summary. */
  remark(text: string): void {
    this.remarks.add(text);
  }

  /** A doubtful guess, or something that was left out. The text names the flag that settles it, if there is one. */
  warn(text: string): void {
    this.warnings.add(`${this.name}: ${text}`);
  }

  /** Gives the warnings, now that the file has proved valid, and keeps the facts with `input`. */
  attachTo<T extends object>(input: T, format: string, isAloud = true): T {
    const reading = { format, ...this.table, remarks: [...this.remarks], warnings: [...this.warnings] };
    readings.set(input, reading);
    observer?.(this.name, reading);
    if (isAloud) for (const warning of this.warnings) warn(warning);
    return input;
  }
}
