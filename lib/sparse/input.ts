// The arguments from which a matrix is made, and their checks.

import type { Csr } from "../backend/sparse.js";
import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkKeys,
  checkLength,
  copyIds,
  copyOffsets,
  invalid,
  MAX_COUNT,
  type NumberArray,
} from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { type StoredMatrix, SYMMETRIES, type Symmetry } from "../io/graphs/matrix-market.js";
import { assemble, cliquePattern } from "./assembly.js";
import { find, findAsymmetry, forEachEntry, rowIndicesOf, suitsDiagonal } from "./csr.js";
import { Entries } from "./entries.js";
import { asNumbers, copyNumbers, widthOf } from "./numbers.js";

/** What the ways to make a matrix have in common. Entries may come in any order, and repeated ones are added up. */
export interface MatrixInput<IsComplex extends boolean = boolean> {
  /** How many rows the matrix has. */
  readonly rows: number;
  /** How many columns it has. */
  readonly columns: number;
  /** One for each entry, or two if the matrix is complex: the real and the imaginary part. */
  readonly values: NumberArray;
  /** The default is false. */
  readonly complex?: IsComplex;
  /** The first row, column and offset. The default is 0. Once the matrix is made, it is always 0. */
  readonly base?: 0 | 1;
  /** Unless this is `general`, the default, only one triangle is given, and the other follows from it. */
  readonly symmetry?: Symmetry;
  /** Refuses entries outside this triangle. With `both`, a matrix with a symmetry is given whole, and checked. */
  readonly triangle?: "lower" | "upper" | "both";
  /** The diagonal is not given, and holds ones. */
  readonly unitDiagonal?: boolean;
  /** Keeps `values`, a Float64Array, in step with the matrix; see `refresh`. The pattern is always copied. */
  readonly share?: boolean;
}

/** A matrix in compressed rows, or in compressed columns. */
export interface CompressedInput<IsComplex extends boolean = boolean> extends MatrixInput<IsComplex> {
  /** Where each row (or column) begins in `indices`, and last where the last one ends. */
  readonly offsets: NumberArray;
  /** The column (or row) of each entry. */
  readonly indices: NumberArray;
}

/** A matrix as a list of entries. */
export interface TripletInput<IsComplex extends boolean = boolean> extends MatrixInput<IsComplex> {
  /** The row of each entry. */
  readonly rowIndices: NumberArray;
  /** The column of each entry. */
  readonly columnIndices: NumberArray;
}

/** The pattern of a finite-element matrix. */
export interface CliqueInput<IsComplex extends boolean = boolean> {
  /** How many rows the matrix has, and how many columns. */
  readonly size: number;
  /** Where each element begins in `indices`, and last where the last one ends. */
  readonly offsets: NumberArray;
  /** The unknowns of each element in turn. */
  readonly indices: NumberArray;
  /** The default is false. */
  readonly complex?: IsComplex;
}

type Settings = Required<Omit<MatrixInput, "values" | "triangle">> & Pick<MatrixInput, "triangle">;

export const TRIANGLES = ["lower", "upper"] as const;
const KEYS = ["rows", "columns", "values", "complex", "base", "symmetry", "triangle", "unitDiagonal", "share"];

function checkSettings(method: string, input: MatrixInput, moreKeys: readonly string[]): Settings {
  checkKeys(`the argument of SparseMatrix.${method}`, input, [...KEYS, ...moreKeys]);
  const settings = {
    rows: checkInteger("rows", input.rows, 0),
    columns: checkInteger("columns", input.columns, 0),
    complex: checkBoolean("complex", input.complex ?? false),
    base: checkInteger("base", input.base ?? 0, 0, 1) as 0 | 1,
    symmetry: checkChoice("symmetry", input.symmetry ?? "general", SYMMETRIES),
    triangle:
      input.triangle === undefined
        ? undefined
        : checkChoice("triangle", input.triangle, [...TRIANGLES, "both"] as const),
    unitDiagonal: checkBoolean("unitDiagonal", input.unitDiagonal ?? false),
    share: checkBoolean("share", input.share ?? false),
  };
  const { rows, columns, symmetry, unitDiagonal, share } = settings;
  if (rows !== columns && (symmetry !== "general" || unitDiagonal))
    throw invalid("columns", `${rows}, like rows, in a matrix with a symmetry or a unit diagonal`, columns);
  if (unitDiagonal && symmetry === "skew-symmetric")
    throw invalid("unitDiagonal", "false in a skew-symmetric matrix", true);
  if (share && !(input.values instanceof Float64Array))
    throw invalid("values", "a Float64Array to be shared", input.values);
  return settings;
}

/** A checked copy of ids below `count`, counted from 0. */
function copyFromBase(name: string, array: NumberArray, count: number, base: number, length?: number): Int32Array {
  const ids = copyIds(name, array, base, count - 1 + base, length);
  for (let i = 0; i < ids.length && base > 0; i++) ids[i]--;
  return ids;
}

function checkShape({ rowIndices, columnIndices, values }: StoredMatrix, settings: Settings): void {
  const { symmetry, triangle, unitDiagonal, complex, base } = settings;
  let side = triangle;
  for (let k = 0; k < rowIndices.length; k++) {
    const [row, column] = [rowIndices[k], columnIndices[k]];
    let fault: string | undefined;
    if (row !== column) {
      const own = row > column ? "lower" : "upper";
      if (symmetry !== "general") side ??= own;
      if (side && side !== "both" && side !== own)
        fault = `lies outside the ${side} triangle, which alone may be given`;
    } else if (unitDiagonal) fault = "lies on the diagonal, which unitDiagonal implies";
    else if (!suitsDiagonal(symmetry, values, k, complex)) fault = `cannot lie on the diagonal of a ${symmetry} matrix`;
    if (fault) throw new KerfError("INVALID_ARGUMENT", `entry ${k}, at (${row + base}, ${column + base}), ${fault}`);
  }
}

/** A write sets an entry and its mirror image, so the pattern must hold both, even where they are 0. */
function checkMirrored(csr: Csr, base: number): void {
  forEachEntry(csr, (row, column) => {
    if (find(csr, column, row) < 0)
      throw new KerfError("INVALID_ARGUMENT", `the entry at (${row + base}, ${column + base}) has no mirror image`);
  });
}

function build(settings: Settings, rowIndices: Int32Array, columnIndices: Int32Array, given: NumberArray): Entries {
  const { rows, columns, symmetry, complex, unitDiagonal, share } = settings;
  const values = asNumbers("values", given, rowIndices.length * widthOf(complex));
  const stored = { rows, columns, symmetry, complex, rowIndices, columnIndices, values };
  checkShape(stored, settings);
  const isWhole = settings.triangle === "both";
  const { csr, link } = assemble(isWhole ? { ...stored, symmetry: "general" } : stored, unitDiagonal);
  const fault = isWhole && findAsymmetry(csr, symmetry)?.map((id) => id + settings.base);
  if (fault)
    throw new KerfError(
      "INVALID_ARGUMENT",
      `the matrix must be ${symmetry}, but the entry at (${fault.join(", ")}) does not match its mirror image`,
    );
  if (isWhole && symmetry !== "general") checkMirrored(csr, settings.base);
  return new Entries(csr, symmetry, share ? { link, unitDiagonal } : undefined);
}

function isSorted(offsets: Int32Array, indices: Int32Array): boolean {
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let k = offsets[row] + 1; k < offsets[row + 1]; k++) if (indices[k - 1] >= indices[k]) return false;
  }
  return true;
}

export function fromCompressed(input: CompressedInput, byRows: boolean): Entries {
  const settings = checkSettings(byRows ? "fromCsr" : "fromCsc", input, ["offsets", "indices"]);
  const { rows, columns, complex, base, symmetry, triangle, unitDiagonal, share } = settings;
  const indices = copyFromBase("indices", input.indices, byRows ? columns : rows, base);
  checkLength("offsets", input.offsets, (byRows ? rows : columns) + 1);
  const fromZero = base === 0 ? input.offsets : copyFromBase("offsets", input.offsets, MAX_COUNT, base);
  const offsets = copyOffsets(fromZero, "indices", indices.length);
  if (!byRows) return build(settings, indices, rowIndicesOf(offsets), input.values);
  if (symmetry !== "general" || triangle || unitDiagonal || !isSorted(offsets, indices))
    return build(settings, rowIndicesOf(offsets), indices, input.values);
  const values = (share ? asNumbers : copyNumbers)("values", input.values, indices.length * widthOf(complex));
  return new Entries({ rows, columns, offsets, indices, values, complex });
}

export function fromTriplets(input: TripletInput): Entries {
  const settings = checkSettings("fromTriplets", input, ["rowIndices", "columnIndices"]);
  const { rows, columns, base } = settings;
  const rowIndices = copyFromBase("rowIndices", input.rowIndices, rows, base);
  const columnIndices = copyFromBase("columnIndices", input.columnIndices, columns, base, rowIndices.length);
  return build(settings, rowIndices, columnIndices, input.values);
}

export function fromCliques(input: CliqueInput): Entries {
  checkKeys("the argument of SparseMatrix.fromCliques", input, ["size", "offsets", "indices", "complex"]);
  const size = checkInteger("size", input.size, 0);
  const entries = copyIds("indices", input.indices, 0, size - 1);
  const offsets = copyOffsets(input.offsets, "indices", entries.length);
  return new Entries(cliquePattern(size, { offsets, entries }, checkBoolean("complex", input.complex ?? false)));
}
