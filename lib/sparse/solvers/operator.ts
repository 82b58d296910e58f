// A matrix as the solvers see it.

import type { Hints } from "../../backend/sparse.js";
import { SparseMatrix } from "../matrix.js";
import { rowSizesOf } from "./residual.js";
import type { Operator } from "./system.js";

/** A solve that has taken this many products is likely to repay a faster format. */
const PATIENCE = 24;
/** Nothing is timed, so the iterates are the same in each run. */
const HINTS: Hints = {
  calls: Infinity,
  formats: ["blocks", "sliced", "diagonals"],
  block: [0, 0],
  reorder: false,
  untimed: true,
};

/** It leaves the matrix's own plan as it is. */
export function operatorOf(matrix: SparseMatrix): Operator & { release(): void } {
  const { rows: size, complex, copies } = matrix;
  let faster: SparseMatrix | undefined;
  let products = 0;
  return {
    size,
    complex,
    rowSizes: rowSizesOf(copies.entries.csr),
    multiply(x, y) {
      if (++products === PATIENCE && !copies.isTuned) {
        faster = SparseMatrix.adopt(copies.entries.csr);
        faster.copies.direct.tune(HINTS);
      }
      (faster ?? matrix).multiply(x, y);
    },
    release: () => faster?.release(),
  };
}
