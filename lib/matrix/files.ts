// Distributions as text: a line with the row, the column and the part of each entry. Rows and columns count from 1, as in
// the matrix's own file. The version and the owners of x and y are in comments, so that other readers can skip them.

import { invalid, MAX_COUNT, show } from "../core/checks.js";
import { nameOf, type Path } from "../io/files.js";
import { type Field, numberIn, readRow } from "../io/tables/fields.js";
import { sampleTable } from "../io/tables/sample.js";
import { textFile } from "../io/text/encoding.js";
import { Scanner } from "../io/text/scanner.js";
import { writeText } from "../io/text/streams.js";
import { find, rowIndicesOf } from "../sparse/csr.js";
import { SparseMatrix } from "../sparse/matrix.js";
import { Distribution } from "./distribution.js";

const VERSION = 1;
const DIRECTIVE = /^%(kerf-distribution|x|y)\s+\d/i;

function* formatDistribution({ matrix, k, owners, xOwners, yOwners }: Distribution): Generator<string> {
  yield `%kerf-distribution ${VERSION} ${k}\n`;
  for (const [place, row] of rowIndicesOf(matrix.offsets).entries())
    yield `${row + 1} ${matrix.indices[place] + 1} ${owners[place]}\n`;
  for (const [j, part] of xOwners.entries()) yield `%x ${j + 1} ${part}\n`;
  for (const [i, part] of yOwners.entries()) yield `%y ${i + 1} ${part}\n`;
}

/** Writes the owners of the entries and of x and y, whole or not at all, and gzipped if the name ends in `.gz`. */
export function writeDistribution(path: Path, distribution: Distribution): void {
  if (!(distribution instanceof Distribution)) throw invalid("distribution", "a Distribution", distribution);
  writeText(path, formatDistribution(distribution));
}

function parseDistribution(scanner: Scanner, matrix: SparseMatrix): Distribution {
  const [owners, x, y] = [matrix.numEntries, matrix.columns, matrix.rows].map((count) =>
    new Int32Array(count).fill(-1),
  );
  const room = Math.min(owners.length + x.length + y.length + 1, MAX_COUNT);
  let k: number | undefined;
  const readDirective = (): void => {
    const name = scanner.word().toLowerCase();
    if (name === "%x" || name === "%y") {
      const vector = name === "%x" ? x : y;
      vector[scanner.integer("an index", 1, vector.length) - 1] = scanner.integer("a part", 0, (k ?? room) - 1);
    } else {
      const version = scanner.integer("the version", 1, MAX_COUNT);
      if (version > VERSION)
        throw scanner.error(`the file has version ${version}, but this release of kerf reads up to ${VERSION}`);
      k = scanner.integer("the number of parts", 1, room);
    }
  };

  scanner.startLine(true, DIRECTIVE);
  const { rows, ...dialect } = sampleTable(scanner);
  const firstLine = scanner.line + (rows.find(({ fields }) => /^\d/.test(fields[0]))?.index ?? 0);
  const fields: Field[] = [];
  const integerAt = (column: number, what: string, least: number, most: number): number => {
    const value = numberIn(fields[column], dialect);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw scanner.error(`${what} must be a whole number from ${least} to ${most}, but is ${show(fields[column])}`);
  };
  for (; scanner.startLine(true, DIRECTIVE); scanner.skipLine()) {
    if (!scanner.hasToken()) {
      readDirective();
      continue;
    }
    const filled = scanner.line < firstLine ? 0 : readRow(scanner, dialect, fields);
    if (filled === 0) continue;
    if (filled !== 3) throw scanner.error(`expected a row, a column and a part, but found ${filled} fields`);
    const [row, column] = [integerAt(0, "the row", 1, matrix.rows), integerAt(1, "the column", 1, matrix.columns)];
    const place = find(matrix, row - 1, column - 1);
    if (place < 0 || owners[place] >= 0)
      throw scanner.error(`(${row}, ${column}) ${place < 0 ? "is not an entry of the matrix" : "is listed twice"}`);
    owners[place] = integerAt(2, "the part", 0, (k ?? room) - 1);
  }

  const missing = owners.indexOf(-1);
  if (missing >= 0)
    throw scanner.error(
      `the file ends without a part for (${rowIndicesOf(matrix.offsets)[missing] + 1}, ${matrix.indices[missing] + 1})`,
    );
  const [xOwners, yOwners] = [x, y].map((vector, i) => {
    if (k === undefined && vector.every((part) => part < 0)) return undefined;
    if (!vector.includes(-1)) return vector;
    throw scanner.error(`the file ends without a part for entry ${vector.indexOf(-1) + 1} of ${"xy"[i]}`);
  });
  return Distribution.from(matrix, { k, owners, xOwners, yOwners });
}

/** Reads a distribution of `matrix`. Where a file of plain lines gives no owners of x and y, they are chosen. */
export function readDistribution(path: Path, matrix: SparseMatrix): Distribution {
  if (!(matrix instanceof SparseMatrix)) throw invalid("matrix", "a SparseMatrix", matrix);
  return Scanner.open(textFile(nameOf(path)), (scanner) => parseDistribution(scanner, matrix));
}
