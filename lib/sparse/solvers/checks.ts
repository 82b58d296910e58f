// The checks of a linear system, which all solvers share.

import type { Dense } from "../../backend/sparse.js";
import { invalid } from "../../core/checks.js";
import { allocating, KerfError } from "../../core/errors.js";
import { reduce, whole } from "../blas.js";
import { copyInto, packed } from "../dense.js";
import { SparseMatrix } from "../matrix.js";

export function checkFinite(name: string, numbers: Float64Array): Float64Array {
  if (Number.isFinite(reduce("sum", whole(numbers)))) return numbers;
  const place = numbers.findIndex((number) => !Number.isFinite(number));
  if (place >= 0) throw invalid(`${name}[${place}]`, "finite", numbers[place]);
  return numbers;
}

export function checkMatrix(matrix: SparseMatrix): SparseMatrix {
  if (!(matrix instanceof SparseMatrix)) throw invalid("matrix", "a SparseMatrix", matrix);
  const { rows, columns, values } = matrix.copies.entries.csr;
  if (rows !== columns)
    throw new KerfError("INVALID_ARGUMENT", `the matrix must be square, but is ${rows} by ${columns}`);
  checkFinite("matrix.values", values);
  return matrix;
}

/** A copy without gaps, all of whose numbers are finite. */
export function copyOfVectors(name: string, view: Dense, complex: boolean): Dense {
  const copy = allocating(name, () => packed(view.rows, view.columns, complex));
  checkFinite(name, copyInto(copy, view, complex).data);
  return copy;
}
