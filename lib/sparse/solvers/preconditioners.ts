// The preconditioners by their names.

import type { Csr, IncompleteForm, IncompleteKernels } from "../../backend/sparse.js";
import { sparseBackend } from "../../backend/sparse-threads.js";
import { range } from "../../core/arrays.js";
import { invalid } from "../../core/checks.js";
import { divide, modulus, ONE, save, times, ZERO } from "../../core/complex.js";
import { KerfError } from "../../core/errors.js";
import { countFlops, map, mapComplex, whole } from "../blas.js";
import { find, forEachEntry, transposeOf, valueAt } from "../csr.js";
import { widthOf } from "../numbers.js";
import { isFiniteNumber, type Preconditioner } from "./system.js";

/** @internal */
export const PRECONDITIONERS = ["none", "jacobi", "ic0", "ilu0", "ilut"] as const;
/** The diagonal, or incomplete Cholesky or LU factors. */
export type PreconditionerName = "none" | "jacobi" | "ic0" | "ilu0" | "ilut";

/** @internal */
export interface OwnedPreconditioner extends Preconditioner {
  release?(): void;
}

/** @internal */
export interface Threshold {
  readonly dropTolerance: number;
  readonly fill?: number;
}

/** The default fill of ILUT, and that for a matrix which has shown itself hard by a zero pivot. */
const [USUAL_FILL, HARD_FILL] = [10, 50];
/** The shares by which IC(0) enlarges the diagonal. */
const SHIFTS = [0, 0.001, 0.004, 0.016, 0.064, 0.25, 1, 4, 16, 64];
/** The share of its row's largest entry that takes the place of a zero pivot. */
const STAND_IN_PIVOT = 1e-3;

function jacobi(csr: Csr): Preconditioner {
  const { rows, complex } = csr;
  const inverses = new Float64Array(rows * widthOf(complex));
  let isReal = true;
  for (let row = 0; row < rows; row++) {
    const entry = valueAt(csr, find(csr, row, row));
    const inverse = divide(ONE, entry);
    if (!isFiniteNumber(inverse))
      throw invalid(`the diagonal entry of row ${row}`, "invertible for jacobi", modulus(entry));
    save(inverses, row * widthOf(complex), complex, inverse);
    isReal &&= inverse.im === 0;
  }
  if (!isReal)
    return { apply: (x, y) => mapComplex(whole(y, true), whole(inverses, true), whole(x, true), ZERO, 6, times) };
  const diagonal = complex ? inverses.map((_, i) => inverses[i - (i % 2)]) : inverses;
  return { diagonal, apply: (x, y) => map("product", whole(y), whole(diagonal), whole(x), 1, 0, 0) };
}

function substitutions(factors: IncompleteKernels, complex: boolean): OwnedPreconditioner {
  return {
    apply(x, y) {
      factors.apply(x, y);
      countFlops(factors.entries * (complex ? 8 : 2));
    },
    release: factors.release,
  };
}

/** Even a positive definite matrix can give a pivot that is not positive. A larger diagonal helps (Manteuffel, 1980). */
function* shiftedCholesky(csr: Csr, form: IncompleteForm): Generator<undefined, OwnedPreconditioner> {
  for (let row = 0; row < csr.rows; row++) {
    const { re } = valueAt(csr, find(csr, row, row));
    if (!(re > 0)) throw invalid(`the diagonal entry of row ${row}`, "positive for ic0", re);
  }
  let made: IncompleteKernels | number = 0;
  for (const shift of SHIFTS) {
    made = sparseBackend().incomplete(csr, { ...form, shift });
    if (typeof made !== "number") return substitutions(made, csr.complex);
    yield;
  }
  throw new KerfError(
    "INVALID_ARGUMENT",
    `ic0 needs a positive definite matrix, but row ${made} has no positive pivot`,
  );
}

/** LU factors of the matrix with large entries moved to its diagonal, and scaled (Benzi, Haws and Tůma, 2000). */
function matchedLu(csr: Csr, form: IncompleteForm): OwnedPreconditioner {
  const width = widthOf(csr.complex);
  const { rows = range(csr.rows), rowScales, columnScales } = sparseBackend().match(csr);
  const matched = transposeOf(transposeOf(csr, rows));
  forEachEntry(matched, (row, column, place) => {
    for (let at = place * width; at < (place + 1) * width; at++)
      matched.values[at] = matched.values[at] * rowScales[rows[row]] * columnScales[column];
  });
  const made = sparseBackend().incomplete(matched, { ...form, shift: STAND_IN_PIVOT });
  if (typeof made === "number")
    throw new KerfError(
      "INVALID_ARGUMENT",
      `${form.kind} overflows in row ${rows[made]}; choose another preconditioner`,
    );
  const { apply, release } = substitutions(made, csr.complex);
  const scales = Float64Array.from({ length: csr.rows * width }, (_, at) => columnScales[Math.floor(at / width)]);
  return {
    apply(x, y) {
      for (let i = 0; i < rows.length; i++) {
        for (let part = 0; part < width; part++) y[i * width + part] = x[rows[i] * width + part] * rowScales[rows[i]];
      }
      apply(y, y);
      map("product", whole(y), whole(scales), whole(y), 1, 0, 0);
    },
    release,
  };
}

/** @internal It yields between attempts, so that other work can run. */
export function* makePreconditioner(
  name: PreconditionerName,
  csr: Csr,
  threshold: Threshold,
): Generator<undefined, OwnedPreconditioner | undefined> {
  if (name === "none") return undefined;
  if (name === "jacobi") return jacobi(csr);
  const form = { kind: name, dropTolerance: threshold.dropTolerance, fill: threshold.fill ?? USUAL_FILL, shift: 0 };
  if (name === "ic0") return yield* shiftedCholesky(csr, form);
  const made = sparseBackend().incomplete(csr, form);
  if (typeof made !== "number") return substitutions(made, csr.complex);
  yield;
  return matchedLu(csr, { ...form, fill: threshold.fill ?? HARD_FILL });
}
