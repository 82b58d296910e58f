// Incomplete LU factors, row by row. ILU(0) keeps the pattern of the matrix. ILUT (Saad, 1994) lets entries fill in, drops
// those that are small beside their row of the matrix, and keeps only the largest of the rest. Neither pivots.

import { divide, modulus, real } from "../../../core/complex.js";
import { Heap } from "../../../core/heap.js";
import type { Csr, IncompleteForm } from "../../sparse.js";
import { FinishedRows, WorkRow } from "./work-row.js";

class Factorisation {
  readonly factors: FinishedRows;
  private readonly work: WorkRow;
  /** The columns that are yet to be eliminated, the lowest on top. */
  private readonly pending: Heap;

  constructor(
    private readonly csr: Csr,
    private readonly form: IncompleteForm,
  ) {
    this.factors = new FinishedRows(csr);
    this.work = new WorkRow(csr);
    this.pending = new Heap(csr.rows);
  }

  /** Returns whether the row has a pivot and is finite. */
  addRow(row: number): boolean {
    const { work, pending, form } = this;
    const threshold = form.kind === "ilut" ? form : undefined;
    work.begin(row);
    let largest = 0;
    for (const column of work.columns) {
      largest = Math.max(largest, modulus(work.get(column)));
      if (column < row) pending.set(column, -column);
    }
    const [below, above] = [pending.size, work.columns.length - pending.size - 1];
    const least = (threshold?.dropTolerance ?? 0) * largest;
    // An entry of L is judged before it is divided by its pivot, when it still has the units of this row.
    const lower: Sized[] = [];
    while (pending.size > 0) {
      const column = pending.pop();
      const size = modulus(work.get(column));
      if (size < least) continue;
      lower.push({ column, size });
      this.eliminate(row, column);
    }
    let kept = work.columns;
    if (threshold) {
      const upper = kept
        .filter((column) => column > row)
        .map((column) => ({ column, size: modulus(work.get(column)) }))
        .filter(({ size }) => !(size < least));
      kept = [...largestOf(lower, below + threshold.fill), row, ...largestOf(upper, above + threshold.fill)];
    }
    if (modulus(work.get(row)) <= Number.EPSILON * largest) {
      if (form.shift === 0) return false;
      work.set(row, real(form.shift * largest || 1));
    }
    return this.factors.append(row, work, kept);
  }

  /** Subtracts a multiple of the row `pivot` of U, and leaves that multiple in its column. */
  private eliminate(row: number, pivot: number): void {
    const { work, factors } = this;
    const factor = divide(work.get(pivot), factors.valueAt(factors.diagonals[pivot]));
    work.set(pivot, factor);
    const [indices, values, sums] = [factors.indices.data, factors.values.data, work.values];
    for (let k = factors.diagonals[pivot] + 1; k < factors.offsets[pivot + 1]; k++) {
      const column = indices[k];
      if (!work.isHeld[column]) {
        if (this.form.kind !== "ilut") continue;
        work.hold(column);
        if (column < row) this.pending.set(column, -column);
      }
      if (this.csr.complex) {
        sums[2 * column] -= factor.re * values[2 * k] - factor.im * values[2 * k + 1];
        sums[2 * column + 1] -= factor.re * values[2 * k + 1] + factor.im * values[2 * k];
      } else {
        sums[column] -= factor.re * values[k];
      }
    }
  }
}

interface Sized {
  readonly column: number;
  readonly size: number;
}

/** The columns of the `count` largest entries, in rising order. */
function largestOf(entries: Sized[], count: number): number[] {
  if (entries.length > count) entries.sort((a, b) => b.size - a.size).length = count;
  return entries.map(({ column }) => column).sort((a, b) => a - b);
}

/** U, and below its diagonal L, whose own diagonal holds ones. Or else the row that failed. */
export function incompleteLu(csr: Csr, form: IncompleteForm): FinishedRows | number {
  const factorisation = new Factorisation(csr, form);
  for (let row = 0; row < csr.rows; row++) if (!factorisation.addRow(row)) return row;
  return factorisation.factors;
}
