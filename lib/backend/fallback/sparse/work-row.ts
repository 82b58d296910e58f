// The row that an incomplete factorisation is working on, spread out over all columns, and the rows that are finished.

import { List } from "../../../core/arrays.js";
import { type Complex, load, save } from "../../../core/complex.js";
import type { Csr } from "../../sparse.js";

const widthOf = (complex: boolean): number => (complex ? 2 : 1);

export class WorkRow {
  /** The columns that it holds. Those of the matrix's row come first, in rising order. */
  readonly columns: number[] = [];
  readonly values: Float64Array;
  readonly isHeld: Uint8Array;
  private readonly width: number;

  constructor(private readonly csr: Csr) {
    this.width = widthOf(csr.complex);
    this.values = new Float64Array(csr.columns * this.width);
    this.isHeld = new Uint8Array(csr.columns);
  }

  /** Becomes the entries of a row of the matrix up to column `last`. It always holds the diagonal. */
  begin(row: number, last = Infinity): void {
    const { columns, values, width } = this;
    for (const column of columns) {
      this.isHeld[column] = 0;
      for (let part = 0; part < width; part++) values[column * width + part] = 0;
    }
    columns.length = 0;
    const { offsets, indices } = this.csr;
    for (let k = offsets[row]; k < offsets[row + 1] && indices[k] <= last; k++) {
      if (indices[k] > row) this.hold(row);
      this.hold(indices[k]);
      for (let part = 0; part < width; part++) values[indices[k] * width + part] = this.csr.values[k * width + part];
    }
    this.hold(row);
  }

  hold(column: number): void {
    if (!this.isHeld[column]) this.columns.push(column);
    this.isHeld[column] = 1;
  }

  get(column: number): Complex {
    return load(this.values, column * this.width, this.csr.complex);
  }

  set(column: number, value: Complex): void {
    save(this.values, column * this.width, this.csr.complex, value);
  }
}

export class FinishedRows {
  readonly offsets: Int32Array;
  /** The place of each row's diagonal entry. */
  readonly diagonals: Int32Array;
  readonly indices: List<Int32Array>;
  readonly values: List<Float64Array>;

  constructor(private readonly csr: Csr) {
    this.offsets = new Int32Array(csr.rows + 1);
    this.diagonals = new Int32Array(csr.rows);
    this.indices = new List(Int32Array, csr.indices.length);
    this.values = new List(Float64Array, csr.values.length);
  }

  valueAt(place: number): Complex {
    return load(this.values.data, place * widthOf(this.csr.complex), this.csr.complex);
  }

  /** Takes the given columns, in rising order, as the next row. Returns whether their values are all finite. */
  append(row: number, work: WorkRow, columns: readonly number[]): boolean {
    const width = widthOf(this.csr.complex);
    let areFinite = true;
    for (const column of columns) {
      if (column === row) this.diagonals[row] = this.indices.length;
      this.indices.push(column);
      for (let at = column * width; at < (column + 1) * width; at++) {
        this.values.push(work.values[at]);
        areFinite &&= Number.isFinite(work.values[at]);
      }
    }
    this.offsets[row + 1] = this.indices.length;
    return areFinite;
  }
}
