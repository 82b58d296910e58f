// Matrix Market files (Boisvert, Pozo and Remington, NISTIR 5935), in coordinate and in array form.

import { List } from "../core/arrays.js";
import { MAX_COUNT, show } from "../core/checks.js";
import { fromPairs } from "../model/adjacency.js";
import { Graph } from "../model/graph.js";
import { parseNumber, type Scanner } from "./scanner.js";

export const BANNER = /^\s*%%?\s*MatrixMarket\b/i;

const NUMBERS_PER_VALUE: Readonly<Record<string, number>> = {
  pattern: 0,
  integer: 1,
  "unsigned-integer": 1,
  real: 1,
  double: 1,
  complex: 2,
};
const SYMMETRIES = ["general", "symmetric", "skew-symmetric", "hermitian"];

interface Header {
  readonly isArray: boolean;
  readonly numbersPerValue: number;
  readonly symmetry: string;
  readonly rows: number;
  readonly columns: number;
  /** How many entries the file holds. */
  readonly stored: number;
}

function readHeader(scanner: Scanner): Header {
  const lines = scanner.preview();
  const first = Math.max(
    lines.findIndex((line) => line.trim() !== ""),
    0,
  );
  for (let i = 0; i < first; i++) scanner.skipLine();
  if (!BANNER.test(lines[first]))
    throw scanner.error(`expected the banner %%MatrixMarket, but found ${show(lines[first])}`);
  const words = lines[first].replace(BANNER, "").trim().toLowerCase().split(/\s+/);
  const [, form, field, symmetry] = [
    ["matrix"],
    ["coordinate", "array"],
    Object.keys(NUMBERS_PER_VALUE),
    SYMMETRIES,
  ].map((choices, i) => {
    if (choices.includes(words[i])) return words[i];
    throw scanner.error(
      `expected ${choices.join(" or ")} in the banner, but found ${words[i] ? show(words[i]) : "nothing"}`,
    );
  });
  const isArray = form === "array";
  if (isArray && field === "pattern") throw scanner.error("an array cannot be a pattern");

  scanner.startLine(true);
  const rows = scanner.integer("the number of rows", 0, MAX_COUNT);
  const columns = scanner.integer("the number of columns", 0, MAX_COUNT);
  const triangle = (rows * (symmetry === "skew-symmetric" ? rows - 1 : rows + 1)) / 2;
  const stored = !isArray
    ? scanner.integer("the number of entries", 0, MAX_COUNT)
    : symmetry === "general"
      ? rows * columns
      : triangle;
  return { isArray, numbersPerValue: NUMBERS_PER_VALUE[field], symmetry, rows, columns, stored };
}

/** Reads a value, and returns whether it is 0. */
function readIsZero(scanner: Scanner, numbers: number): boolean {
  let isZero = true;
  for (let i = 0; i < numbers; i++) {
    const text = scanner.hasToken() ? scanner.word() : "";
    const value = /^[+-]?(inf|infinity|nan)$/i.test(text) ? 1 : parseNumber(text);
    if (Number.isNaN(value))
      throw scanner.error(`expected a value, but ${text ? `found ${show(text)}` : "the line ends"}`);
    isZero &&= value === 0;
  }
  return isZero;
}

/**
 * The graph of a square matrix: an edge of weight 1 joins i and j if either (i, j) or (j, i) is stored. In an array, that
 * means not 0.
 */
export function parseMatrixGraph(scanner: Scanner): Graph {
  const { isArray, numbersPerValue, symmetry, rows, columns, stored } = readHeader(scanner);
  if (rows !== columns) throw scanner.error(`a graph needs a square matrix, but this one is ${rows} by ${columns}`);
  scanner.endLine("the size of the matrix");

  const firstRow = (column: number): number =>
    symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? column + 1 : column;
  const ends = new List(Int32Array);
  for (let entry = 0, column = 0, row = firstRow(0); entry < stored; entry++) {
    if (!scanner.startLine(true))
      throw scanner.error(`the header gives ${stored} entries, but the file ends after ${entry}`);
    if (!isArray) {
      row = scanner.integer("a row", 1, rows) - 1;
      column = scanner.integer("a column", 1, columns) - 1;
    }
    if (!readIsZero(scanner, numbersPerValue) || !isArray) {
      ends.push(row);
      ends.push(column);
    }
    scanner.endLine("an entry");
    if (++row === rows) row = firstRow(++column);
  }
  scanner.endFile(`the ${stored} entries that the header gives`);
  return Graph.adopt(fromPairs(rows, ends.finish()), { numVertices: rows });
}
