// Matrices and vectors in Matrix Market files.

import type { Csr } from "../backend/sparse.js";
import { checkChoice, checkKeys, invalid } from "../core/checks.js";
import { type Complex, load, save } from "../core/complex.js";
import { KerfError } from "../core/errors.js";
import { nameOf, type Path } from "../io/files.js";
import { firstStoredRow, parseMatrix, SYMMETRIES, type Symmetry } from "../io/graphs/matrix-market.js";
import { type TextFile, textFile } from "../io/text/encoding.js";
import { Scanner } from "../io/text/scanner.js";
import { writeText } from "../io/text/streams.js";
import { assemble } from "./assembly.js";
import { find, findAsymmetry, forEachEntry, suitsDiagonal, valueAt } from "./csr.js";
import { SparseMatrix } from "./matrix.js";
import { MultiVector, type Vectors } from "./multivector.js";

/** The form in which `writeMatrix` writes. */
export interface WriteMatrixOptions {
  /** A list of entries, which is the default, or every value column by column. */
  readonly format?: "coordinate" | "array";
  /** The default is `real` or `complex`, as the matrix is. A `pattern` has no values. */
  readonly field?: "real" | "complex" | "integer" | "pattern";
  /** With a symmetry, which the matrix must have, only the lower triangle is written. The default is the matrix's own. */
  readonly symmetry?: Symmetry;
  /** Text for the lines after the banner. */
  readonly comment?: string;
}

type Field = NonNullable<WriteMatrixOptions["field"]>;

/**
 * Reads a Matrix Market file of any form, which may be gzipped. Repeated entries are added up, those of a pattern are 1,
 * the zeros of an array are left out, and a vector is one column.
 */
export function readMatrix(path: Path): SparseMatrix {
  return readMatrixFile(textFile(nameOf(path)));
}

/** @internal */
export function readMatrixFile(file: TextFile): SparseMatrix {
  return Scanner.open(file, (scanner) => {
    const stored = parseMatrix(scanner);
    const { rowIndices, columnIndices, values, symmetry, complex } = stored;
    // Some files have a diagonal that their symmetry forbids. It is kept, and the symmetry is not.
    const isTrue = rowIndices.every(
      (row, k) => row !== columnIndices[k] || suitsDiagonal(symmetry, values, k, complex),
    );
    return SparseMatrix.adopt(assemble(stored).csr, isTrue ? symmetry : "general");
  });
}

/** Reads the columns of a Matrix Market file of any form as vectors, in column layout. */
export function readVectors(path: Path): MultiVector {
  const matrix = readMatrix(path);
  const { rows, columns, complex } = matrix;
  const vectors = MultiVector.zeros({ rows, columns, complex });
  forEachEntry(matrix, (row, column, place) => {
    save(vectors.data, row * vectors.rowStride + column * vectors.columnStride, complex, valueAt(matrix, place));
  });
  return vectors;
}

/** The shortest text that reads back as the same double. */
function spell(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "inf").replace("NaN", "nan");
}

function spellEntry({ re, im }: Complex, field: Field): string {
  return field === "complex" ? `${spell(re)} ${spell(im)}` : field === "integer" ? String(BigInt(re)) : spell(re);
}

function banner(form: string, comment: unknown): string {
  if (comment !== undefined && typeof comment !== "string") throw invalid("comment", "a string", comment);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: any of them may end a line for some reader.
  const lines = comment?.split(/\r\n|[\0-\x08\n-\x1f\x85\u2028\u2029]/) ?? [];
  return `%%MatrixMarket matrix ${form}\n${lines.map((line) => `% ${line}\n`).join("")}`;
}

function* coordinateLines(csr: Csr, field: Field, symmetry: Symmetry): Generator<string> {
  const isStored = (row: number, column: number): boolean => row >= firstStoredRow(symmetry, column);
  let count = 0;
  forEachEntry(csr, (row, column) => {
    if (isStored(row, column)) count++;
  });
  yield `${csr.rows} ${csr.columns} ${count}\n`;
  for (let row = 0; row < csr.rows; row++) {
    for (let place = csr.offsets[row]; place < csr.offsets[row + 1] && isStored(row, csr.indices[place]); place++)
      yield `${row + 1} ${csr.indices[place] + 1}${field === "pattern" ? "" : ` ${spellEntry(valueAt(csr, place), field)}`}\n`;
  }
}

function* arrayLines(
  { rows, columns }: { rows: number; columns: number },
  field: Field,
  symmetry: Symmetry,
  entry: (row: number, column: number) => Complex,
): Generator<string> {
  yield `${rows} ${columns}\n`;
  for (let column = 0; column < columns; column++) {
    for (let row = firstStoredRow(symmetry, column); row < rows; row++)
      yield `${spellEntry(entry(row, column), field)}\n`;
  }
}

function* joined(head: string, lines: Iterable<string>): Generator<string> {
  yield head;
  yield* lines;
}

/** Refuses a form that would lose some of the matrix. */
function checkFits(csr: Csr, field: Field, symmetry: Symmetry): void {
  if (symmetry !== "general" && csr.rows !== csr.columns)
    throw invalid("symmetry", "general for a matrix that is not square", symmetry);
  const pattern = (): Csr => ({ ...csr, values: new Float64Array(csr.indices.length).fill(1), complex: false });
  const fault = findAsymmetry(field === "pattern" ? pattern() : csr, symmetry);
  if (fault)
    throw new KerfError("INVALID_ARGUMENT", `the matrix is not ${symmetry}: see its entry at (${fault.join(", ")})`);
  const fraction = field === "integer" ? csr.values.findIndex((value) => !Number.isInteger(value)) : -1;
  if (fraction >= 0) throw invalid(`values[${fraction}]`, "a whole number for the field integer", csr.values[fraction]);
}

/** Writes a Matrix Market file, whole or not at all. A name that ends in .gz gets gzip. */
export function writeMatrix(path: Path, matrix: SparseMatrix, options: WriteMatrixOptions = {}): void {
  if (!(matrix instanceof SparseMatrix)) throw invalid("matrix", "a SparseMatrix", matrix);
  checkKeys("options", options, ["format", "field", "symmetry", "comment"]);
  const { csr } = matrix.copies.entries;
  const format = checkChoice("format", options.format ?? "coordinate", ["coordinate", "array"]);
  const fields: Field[] = csr.complex ? ["complex"] : ["real", "integer", "complex"];
  const field = checkChoice("field", options.field ?? fields[0], format === "array" ? fields : [...fields, "pattern"]);
  let symmetry = checkChoice("symmetry", options.symmetry ?? matrix.symmetry, SYMMETRIES);
  // The format knows Hermitian matrices only as complex ones, and patterns only as symmetric ones.
  if (symmetry === "hermitian" ? field !== "complex" : symmetry !== "general" && field === "pattern")
    symmetry = "symmetric";
  checkFits(csr, field, symmetry);
  const lines =
    format === "array"
      ? arrayLines(csr, field, symmetry, (row, column) => valueAt(csr, find(csr, row, column)))
      : coordinateLines(csr, field, symmetry);
  writeText(path, joined(banner(`${format} ${field} ${symmetry}`, options.comment), lines));
}

/** Writes vectors as the columns of a Matrix Market array, whole or not at all. */
export function writeVectors(path: Path, vectors: Vectors, options: Pick<WriteMatrixOptions, "comment"> = {}): void {
  checkKeys("options", options, ["comment"]);
  const all = vectors instanceof MultiVector ? vectors : MultiVector.from(vectors);
  const { data, rowStride, columnStride } = all.dense;
  const field = all.complex ? "complex" : "real";
  const lines = arrayLines(all, field, "general", (i, j) => load(data, i * rowStride + j * columnStride, all.complex));
  writeText(path, joined(banner(`array ${field} general`, options.comment), lines));
}
