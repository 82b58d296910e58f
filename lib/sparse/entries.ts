// The values of a matrix, and every way to change them. A change is checked whole before any of it is made.

import type { Csr } from "../backend/sparse.js";
import { copyIds, invalid, type NumberArray } from "../core/checks.js";
import { type Complex, isZero, load, ONE, save, times, ZERO } from "../core/complex.js";
import { KerfError } from "../core/errors.js";
import type { Symmetry } from "../io/graphs/matrix-market.js";
import type { Link } from "./assembly.js";
import { find, findAsymmetry, forEachEntry, MIRROR, suitsDiagonal, valueAt } from "./csr.js";
import { asNumbers, copyNumbers, widthOf } from "./numbers.js";

/** Entries by their rows and columns, which are in range. */
export interface Positions {
  readonly count: number;
  row(k: number): number;
  column(k: number): number;
  /** Whether the mirror image of entry k is listed too. */
  isPaired?(k: number): boolean;
}

const refusal = (message: string): KerfError => new KerfError("INVALID_ARGUMENT", message);

export class Entries {
  /** Rises with each change, so that copies can tell when they are out of step. */
  version = 0;
  private readonly sharedLength: number;

  constructor(
    private readonly arrays: Csr,
    public symmetry: Symmetry = "general",
    private readonly shared?: { readonly link: Link; readonly unitDiagonal: boolean },
  ) {
    this.sharedLength = shared?.link.given.length ?? 0;
  }

  get csr(): Csr {
    const { rows, offsets, indices, values, complex } = this.arrays;
    const isWhole = offsets[rows] === indices.length && values.length === indices.length * widthOf(complex);
    if (isWhole && (this.shared?.link.given.length ?? 0) === this.sharedLength) return this.arrays;
    throw refusal("an array of the matrix has been resized or transferred");
  }

  /** The entries in the given rows and columns, row by row. */
  clique(rowIds: NumberArray, columnIds: NumberArray): Positions {
    const rows = copyIds("rows", rowIds, 0, this.arrays.rows - 1);
    const columns = copyIds("columns", columnIds, 0, this.arrays.columns - 1);
    const row = (k: number): number => rows[Math.floor(k / columns.length)];
    const column = (k: number): number => columns[k % columns.length];
    const isPaired = (k: number): boolean => rows.includes(column(k)) && columns.includes(row(k));
    return { count: rows.length * columns.length, row, column, isPaired };
  }

  /** The entries whose column less their row is `offset`. */
  diagonal(offset: number): Positions {
    const { rows, columns } = this.arrays;
    if (!Number.isInteger(offset) || offset < -rows || offset > columns)
      throw invalid("offset", `a whole number from ${-rows} to ${columns}`, offset);
    const [top, left] = [Math.max(-offset, 0), Math.max(offset, 0)];
    return { count: Math.min(rows - top, columns - left), row: (k) => top + k, column: (k) => left + k };
  }

  read({ count, row, column }: Positions): Float64Array {
    const { csr } = this;
    const width = widthOf(csr.complex);
    const values = new Float64Array(count * width);
    for (let k = 0; k < count; k++) save(values, k * width, csr.complex, valueAt(csr, find(csr, row(k), column(k))));
    return values;
  }

  /** In a matrix with a symmetry, mirror images follow. Of two that are both listed, the lower one counts. */
  write(positions: Positions, numbers: NumberArray, add: boolean): void {
    const { csr, symmetry } = this;
    const { values, complex } = csr;
    const width = widthOf(complex);
    const given = asNumbers("values", numbers, positions.count * width);
    const places = this.locate(positions, given, add);
    for (let k = 0; k < places.length; k++) {
      const place = places[k];
      if (place < 0) continue;
      const image = symmetry === "general" ? place : find(csr, positions.column(k), positions.row(k));
      for (let part = 0; part < width; part++) {
        const value = add ? values[place * width + part] + given[k * width + part] : given[k * width + part];
        values[image * width + part] = MIRROR[symmetry][part] * value;
        values[place * width + part] = value;
      }
      this.shared?.link.push(csr, place);
      this.shared?.link.push(csr, image);
    }
    this.version++;
  }

  /** Multiplies each entry by `factor`, and by the factors of its row and its column. */
  scale(factor: Complex, rowFactors?: NumberArray, columnFactors?: NumberArray): void {
    const { csr } = this;
    const width = widthOf(csr.complex);
    const left = rowFactors === undefined ? undefined : copyNumbers("rows", rowFactors, csr.rows * width);
    const right = columnFactors === undefined ? undefined : copyNumbers("columns", columnFactors, csr.columns * width);
    const factorAt = (factors: Float64Array | undefined, i: number): Complex =>
      factors ? load(factors, i * width, csr.complex) : ONE;
    this.rewrite((row, column, value) => {
      const product = times(factor, times(factorAt(left, row), factorAt(right, column)));
      return isZero(product) ? ZERO : times(product, value);
    });
  }

  zeroRows(ids: NumberArray, diagonal: Complex, alsoColumns: boolean): void {
    const { csr } = this;
    const isListed = new Uint8Array(csr.rows);
    for (const row of copyIds("rows", ids, 0, csr.rows - 1)) {
      if (!isZero(diagonal) && find(csr, row, row) < 0) throw refusal(`the pattern has no entry at (${row}, ${row})`);
      isListed[row] = 1;
    }
    this.rewrite((row, column, value) => {
      if (isListed[row]) return row === column ? diagonal : ZERO;
      return alsoColumns && isListed[column] ? ZERO : value;
    });
  }

  /** Takes note of what the caller has written into the arrays. */
  refresh(): void {
    this.shared?.link.pull(this.csr);
    if (!this.sharesTriangle && findAsymmetry(this.csr, this.symmetry)) this.symmetry = "general";
    this.version++;
  }

  private get sharesTriangle(): boolean {
    return this.shared !== undefined && this.shared.link.symmetry !== "general";
  }

  /** The place of each position, or -1 if it is to be passed over. */
  private locate({ count, row, column, isPaired }: Positions, given: Float64Array, add: boolean): number[] {
    const { arrays: csr, symmetry } = this;
    const places: number[] = [];
    for (let k = 0; k < count; k++) {
      const [i, j] = [row(k), column(k)];
      const value = load(given, k * widthOf(csr.complex), csr.complex);
      const place = find(csr, i, j);
      if (place < 0 && !isZero(value)) throw refusal(`the pattern has no entry at (${i}, ${j})`);
      if (i === j && symmetry !== "general" && !suitsDiagonal(symmetry, given, k, csr.complex))
        throw refusal(`the value at (${i}, ${j}) cannot lie on the diagonal of a ${symmetry} matrix`);
      if (i === j) this.checkUnit(i, add ? { re: value.re + 1, im: value.im } : value);
      places.push(symmetry !== "general" && i < j && isPaired?.(k) ? -1 : place);
    }
    return places;
  }

  private checkUnit(row: number, { re, im }: Complex): void {
    if (this.shared?.unitDiagonal && (re !== 1 || im !== 0))
      throw refusal(`the shared values have no place for (${row}, ${row}), which must stay 1; change a copy`);
  }

  /** Replaces every value. A symmetry that this breaks is given up. */
  private rewrite(next: (row: number, column: number, value: Complex) => Complex): void {
    const { csr, shared } = this;
    const values = new Float64Array(csr.values.length);
    forEachEntry(csr, (row, column, place) => {
      const value = next(row, column, valueAt(csr, place));
      if (row === column) this.checkUnit(row, value);
      save(values, place * widthOf(csr.complex), csr.complex, value);
    });
    if (findAsymmetry({ ...csr, values }, this.symmetry)) {
      if (this.sharesTriangle)
        throw refusal(`the shared values hold one triangle, so the matrix must stay ${this.symmetry}; change a copy`);
      this.symmetry = "general";
    }
    csr.values.set(values);
    for (let place = 0; shared && place < csr.indices.length; place++) shared.link.push(csr, place);
    this.version++;
  }
}
