// Matrix Market files (Boisvert, Pozo and Remington, NISTIR 5935), in coordinate and in array form.

import { List } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import { Graph } from "../../model/graph.js";
import type { Notes } from "../reading.js";
import type { TableOptions } from "../tables/columns.js";
import type { Scanner } from "../text/scanner.js";
import { checkDeclared, readAsGraph } from "./edges.js";

export const BANNER = /^\s*%%?\s*MatrixMarket\b/i;

const NUMBERS_PER_VALUE: Readonly<Record<string, number>> = {
  pattern: 0,
  integer: 1,
  "unsigned-integer": 1,
  real: 1,
  double: 1,
  complex: 2,
};

/** What an entry says of the one across the diagonal: nothing, or that it is the same, the negative or the conjugate. */
export type Symmetry = "general" | "symmetric" | "skew-symmetric" | "hermitian";
export const SYMMETRIES: readonly Symmetry[] = ["general", "symmetric", "skew-symmetric", "hermitian"];

interface Header {
  readonly line: number;
  readonly isArray: boolean;
  /** The entries of a vector have no column. */
  readonly isVector: boolean;
  readonly numbersPerValue: number;
  readonly symmetry: Symmetry;
  readonly rows: number;
  readonly columns: number;
  /** How many entries the file holds. */
  readonly stored: number;
}

export function readHeader(scanner: Scanner): Header {
  const lines = scanner.preview();
  const first = Math.max(
    lines.findIndex((line) => line.trim() !== ""),
    0,
  );
  for (let i = 0; i < first; i++) scanner.skipLine();
  if (!BANNER.test(lines[first]))
    throw scanner.error(`expected the banner %%MatrixMarket, but found ${show(lines[first])}`);
  const words = lines[first].replace(BANNER, "").trim().toLowerCase().split(/\s+/);
  const [object, form, field, symmetry] = [
    ["matrix", "vector"],
    ["coordinate", "array"],
    Object.keys(NUMBERS_PER_VALUE),
    SYMMETRIES as readonly string[],
  ].map((choices, i) => {
    if (choices.includes(words[i])) return words[i];
    throw scanner.error(
      `expected ${choices.join(" or ")} in the banner, but found ${words[i] ? show(words[i]) : "nothing"}`,
    );
  });
  const isArray = form === "array";
  if (isArray && field === "pattern") throw scanner.error("an array cannot be a pattern");
  if (object === "vector" && symmetry !== "general") throw scanner.error(`a vector cannot be ${symmetry}`);

  scanner.startLine(true);
  const rows = scanner.integer("the number of rows", 0, MAX_COUNT);
  const columns = object === "vector" ? 1 : scanner.integer("the number of columns", 0, MAX_COUNT);
  if (symmetry !== "general" && rows !== columns)
    throw scanner.error(`a ${symmetry} matrix must be square, but this one is ${rows} by ${columns}`);
  const triangle = (rows * (symmetry === "skew-symmetric" ? rows - 1 : rows + 1)) / 2;
  const stored = !isArray
    ? scanner.integer("the number of entries", 0, MAX_COUNT)
    : symmetry === "general"
      ? rows * columns
      : triangle;
  const { line } = scanner;
  scanner.endLine("the size of the matrix");
  const numbersPerValue = NUMBERS_PER_VALUE[field];
  return {
    line,
    isArray,
    isVector: object === "vector",
    numbersPerValue,
    symmetry: symmetry as Symmetry,
    rows,
    columns,
    stored,
  };
}

/** The first row of a column that a file holds. */
export function firstStoredRow(symmetry: Symmetry, column: number): number {
  return symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? column + 1 : column;
}

/** Reads a run of the entries, by default all. Those of a pattern are 1, and the zeros of an array are left out. */
export function readEntries(
  scanner: Scanner,
  { isArray, isVector, numbersPerValue, symmetry, rows, columns, stored }: Header,
  take: (row: number, column: number, re: number, im: number) => void,
  { first, count } = { first: 0, count: stored },
): void {
  let [column, row] = [0, firstStoredRow(symmetry, 0) + (isArray && count > 0 ? first : 0)];
  while (row >= rows && count > 0 && isArray) row += firstStoredRow(symmetry, ++column) - rows;
  for (let entry = first; entry < first + count; entry++) {
    if (!scanner.startLine(true))
      throw scanner.error(`the header gives ${stored} entries, but the file ends after ${entry}`);
    if (!isArray) {
      row = scanner.integer("a row", 1, rows) - 1;
      column = isVector ? 0 : scanner.integer("a column", 1, columns) - 1;
    }
    const re = numbersPerValue > 0 ? scanner.number("a value", true) : 1;
    const im = numbersPerValue > 1 ? scanner.number("an imaginary part", true) : 0;
    if (!isArray || re !== 0 || im !== 0) take(row, column, re, im);
    scanner.endLine("an entry");
    if (++row === rows) row = firstStoredRow(symmetry, ++column);
  }
  scanner.endFile(`the ${stored} entries that the header gives`);
}

/** The entries of a file as they stand in it, with ids from 0. */
export interface StoredMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly symmetry: Symmetry;
  readonly complex: boolean;
  readonly rowIndices: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;
}

/** A vector is a matrix of one column. */
export function parseMatrix(scanner: Scanner): StoredMatrix {
  const header = readHeader(scanner);
  const complex = header.numbersPerValue === 2;
  const [rowIds, columnIds, values] = [new List(Int32Array), new List(Int32Array), new List(Float64Array)];
  readEntries(scanner, header, (row, column, re, im) => {
    rowIds.push(row);
    columnIds.push(column);
    values.push(re);
    if (complex) values.push(im);
  });
  const { rows, columns, symmetry } = header;
  const entries = { rowIndices: rowIds.finish(), columnIndices: columnIds.finish(), values: values.finish() };
  return { rows, columns, symmetry, complex, ...entries };
}

/** The row and the column of each entry of a run in turn, and the values, with those that symmetry implies. */
export function readMirrored<Ends extends Int32Array | Float64Array>(
  scanner: Scanner,
  header: Header,
  ends: List<Ends>,
  run?: { first: number; count: number },
): { ends: Ends; values: Float64Array; complex: boolean } {
  const [{ symmetry }, values, complex] = [header, new List(Float64Array), header.numbersPerValue === 2];
  const add = (row: number, column: number, re: number, im: number): void => {
    ends.push(row);
    ends.push(column);
    values.push(re);
    if (complex) values.push(im);
  };
  const take: typeof add = (row, column, re, im) => {
    add(row, column, re, im);
    if (row !== column && symmetry !== "general")
      add(column, row, symmetry === "skew-symmetric" ? -re : re, symmetry === "symmetric" ? im : -im);
  };
  readEntries(scanner, header, take, run);
  return { ends: ends.finish(), values: values.finish(), complex };
}

/** Reads the header of a matrix that is to be a graph. */
export function readSquareHeader(scanner: Scanner): Header {
  const header = readHeader(scanner);
  if (header.rows === header.columns) return header;
  throw scanner.error(
    `a graph needs a square matrix, but this one is ${header.rows} by ${header.columns}`,
    header.line,
  );
}

/** @internal */
export function parseMatrixGraph(scanner: Scanner, { weighted }: TableOptions, notes: Notes): Graph {
  const header = readSquareHeader(scanner);
  const matrix = { size: header.rows, weighted, ...readMirrored(scanner, header, new List(Int32Array)) };
  checkDeclared(scanner, header.rows, matrix.ends.length, header.line);
  return Graph.adopt(readAsGraph(scanner.name, matrix, notes), { numVertices: header.rows });
}
