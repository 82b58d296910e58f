// The preconditioners by their names.

import type { Csr, Triangle } from "../../backend/sparse.js";
import { sparseBackend } from "../../backend/sparse-threads.js";
import { invalid } from "../../core/checks.js";
import { divide, modulus, ONE, save, times, ZERO } from "../../core/complex.js";
import { countFlops, map, mapComplex, whole } from "../blas.js";
import { conjugateInPlace, find, transposeOf, valueAt } from "../csr.js";
import { triangleOf } from "../levels.js";
import { widthOf } from "../numbers.js";
import { incompleteCholesky } from "./incomplete-cholesky.js";
import { incompleteLu, type Threshold } from "./incomplete-lu.js";
import { isFiniteNumber, type Preconditioner } from "./system.js";

/** @internal */
export const PRECONDITIONERS = ["none", "jacobi", "ic0", "ilu0", "ilut"] as const;
/** The diagonal, or incomplete Cholesky or LU factors. */
export type PreconditionerName = "none" | "jacobi" | "ic0" | "ilu0" | "ilut";

/** @internal */
export interface OwnedPreconditioner extends Preconditioner {
  release?(): void;
}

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

function substitutions(lower: Triangle, upper: Triangle): OwnedPreconditioner {
  const { rows, complex } = lower.strict;
  const flops = (lower.strict.indices.length + upper.strict.indices.length + 2 * rows) * (complex ? 8 : 2);
  const [forward, backward] = [lower, upper].map((triangle) => sparseBackend().triangle(triangle));
  return {
    apply(x, y) {
      forward.solve(whole(x, complex), whole(y, complex), ONE);
      backward.solve(whole(y, complex), whole(y, complex), ONE);
      countFlops(flops);
    },
    release() {
      forward.release();
      backward.release();
    },
  };
}

/** @internal It yields now and then, so that other work can run. */
export function* makePreconditioner(
  name: PreconditionerName,
  csr: Csr,
  threshold: Threshold,
): Generator<undefined, OwnedPreconditioner | undefined> {
  if (name === "none") return undefined;
  if (name === "jacobi") return jacobi(csr);
  const isCholesky = name === "ic0";
  const factors = yield* isCholesky
    ? incompleteCholesky(csr)
    : incompleteLu(csr, name === "ilut" ? threshold : undefined);
  const lower = triangleOf(factors, true, !isCholesky);
  yield;
  const upper = isCholesky ? transposeOf(factors) : factors;
  if (isCholesky && csr.complex) conjugateInPlace(upper.values);
  return substitutions(lower, triangleOf(upper, false, false));
}
