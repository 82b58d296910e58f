// IC(0): a lower triangle L with the pattern of the matrix's own, such that L Lᴴ agrees with the matrix on that pattern.

import { modulus, real } from "../../../core/complex.js";
import type { Csr } from "../../sparse.js";
import { FinishedRows, WorkRow } from "./work-row.js";

/** Turns the row's entry in `column` into that of L, given those before it. Returns its modulus. */
function solveEntry(work: WorkRow, factor: FinishedRows, column: number, complex: boolean): number {
  const [indices, values, own] = [factor.indices.data, factor.values.data, work.values];
  let { re, im } = work.get(column);
  for (let k = factor.offsets[column]; k < factor.diagonals[column]; k++) {
    const j = indices[k];
    if (complex) {
      re -= own[2 * j] * values[2 * k] + own[2 * j + 1] * values[2 * k + 1];
      im -= own[2 * j + 1] * values[2 * k] - own[2 * j] * values[2 * k + 1];
    } else {
      re -= own[j] * values[k];
    }
  }
  const pivot = factor.valueAt(factor.diagonals[column]).re;
  const entry = { re: re / pivot, im: im / pivot };
  work.set(column, entry);
  return modulus(entry);
}

/** Returns L, or the row whose pivot is not positive. */
export function incompleteCholesky(csr: Csr, shift: number): FinishedRows | number {
  const [work, factor] = [new WorkRow(csr), new FinishedRows(csr)];
  for (let row = 0; row < csr.rows; row++) {
    work.begin(row, row);
    const diagonal = work.get(row).re * (1 + shift);
    let pivot = diagonal;
    for (const column of work.columns) if (column < row) pivot -= solveEntry(work, factor, column, csr.complex) ** 2;
    if (!(pivot > Number.EPSILON * diagonal)) return row;
    work.set(row, real(Math.sqrt(pivot)));
    factor.append(row, work, work.columns);
  }
  return factor;
}
