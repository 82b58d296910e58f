// Incomplete factors as a preconditioner.

import { conjugateOf, divide, load, negate, plus, save, times } from "../../../core/complex.js";
import type { Csr, IncompleteForm, IncompleteKernels } from "../../sparse.js";
import { incompleteCholesky } from "./incomplete-cholesky.js";
import { incompleteLu } from "./incomplete-lu.js";

export function incomplete(csr: Csr, form: IncompleteForm): IncompleteKernels | number {
  const { rows, complex } = csr;
  const [isCholesky, width] = [form.kind === "ic0", complex ? 2 : 1];
  const factors = isCholesky ? incompleteCholesky(csr, form.shift) : incompleteLu(csr, form);
  if (typeof factors === "number") return factors;
  const { offsets, diagonals } = factors;
  const [indices, values] = [factors.indices.data, factors.values.data];

  /** Subtracts entry k, or for Cholesky's upper triangle its conjugate, times `y[from]` from `y[to]`. */
  const subtract = (y: Float64Array, to: number, k: number, from: number, conjugate = false): void => {
    if (!complex) y[to] -= values[k] * y[from];
    else {
      const entry = negate(conjugate ? conjugateOf(factors.valueAt(k)) : factors.valueAt(k));
      save(y, 2 * to, true, plus(load(y, 2 * to, true), times(entry, load(y, 2 * from, true))));
    }
  };
  const divideByPivot = (y: Float64Array, row: number): void =>
    save(y, row * width, complex, divide(load(y, row * width, complex), factors.valueAt(diagonals[row])));

  return {
    entries: isCholesky ? 2 * offsets[rows] : offsets[rows] + rows,
    apply(x, y) {
      y.set(x);
      for (let row = 0; row < rows; row++) {
        for (let k = offsets[row]; k < diagonals[row]; k++) subtract(y, row, k, indices[k]);
        if (isCholesky) divideByPivot(y, row);
      }
      for (let row = rows - 1; row >= 0; row--) {
        for (let k = diagonals[row] + 1; k < offsets[row + 1]; k++) subtract(y, row, k, indices[k]);
        divideByPivot(y, row);
        for (let k = offsets[row]; isCholesky && k < diagonals[row]; k++) subtract(y, indices[k], k, row, true);
      }
    },
    release() {},
  };
}
