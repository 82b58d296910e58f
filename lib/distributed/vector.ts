import { List } from "../core/arrays.js";
import { checkChoice, checkInteger, checkKeys, invalid, type NumberArray } from "../core/checks.js";
import type { Complex } from "../core/complex.js";
import { KerfError } from "../core/errors.js";
import { MultiVector } from "../sparse/multivector.js";
import { asNumbers, type Entry, toEntry, widthOf } from "../sparse/numbers.js";
import { checkMap, checkOneToOne, type IdMap } from "./id-map.js";
import { copyGlobalIds, wordsOf } from "./ids.js";
import { Migration } from "./migration.js";
import { ExchangePlan } from "./plan.js";
import type { Reduction } from "./records.js";

/** How many vectors there are, and of what kind. */
export interface VectorShape<IsComplex extends boolean = boolean> {
  /** The default is 1. */
  readonly columns?: number;
  /** The default is false. */
  readonly complex?: IsComplex;
}

/** Entries that wait for `assemble`: the two words of each id, its column, and its value. */
const newPostbag = () => ({ ids: new List(Int32Array), columns: new List(Int32Array), values: new List(Float64Array) });

/**
 * One vector or several, whose rows are spread over the ranks. Whatever works entry by entry is done on `local`. The
 * reductions here are global, and give one result for each vector. Between `submit` and `assemble` they are errors.
 */
export class DistributedVector<IsComplex extends boolean = boolean> {
  /** Who holds which row. */
  readonly map: IdMap;
  /** This rank's rows. */
  readonly local: MultiVector<IsComplex>;
  #pending = newPostbag();

  private constructor(map: IdMap, local: MultiVector<IsComplex>) {
    this.map = checkMap("map", map);
    this.local = local;
    Object.freeze(this);
  }

  /** Makes vectors of zeros. */
  static zeros<C extends boolean = false>(map: IdMap, shape: VectorShape<C> = {}): DistributedVector<C> {
    checkKeys("shape", shape, ["columns", "complex"]);
    return DistributedVector.view(map, MultiVector.zeros({ ...shape, rows: checkMap("map", map).count }));
  }

  /** Works on the caller's rows. An array is one real vector. */
  static view<C extends boolean = false>(map: IdMap, rows: Float64Array | MultiVector<C>): DistributedVector<C> {
    const local = checkOneToOne("map", map).world.together(() => {
      const view = rows instanceof MultiVector ? rows : MultiVector.view<C>(rows);
      if (view.rows !== map.count) throw invalid("the number of rows", String(map.count), view.rows);
      return view;
    });
    map.world.checkSame("the number and the kind of the vectors", [local.columns, local.complex]);
    return new DistributedVector(map, local);
  }

  /** @internal */
  static adopt<C extends boolean>(map: IdMap, local: MultiVector<C>): DistributedVector<C> {
    return new DistributedVector(map, local);
  }

  /** @internal Whether no entries wait on this rank. */
  get isAssembled(): boolean {
    return this.#pending.columns.length === 0;
  }

  /** A copy of the rows, without the entries that wait for `assemble`. Local. */
  copy(): DistributedVector<IsComplex> {
    return new DistributedVector(this.map, this.local.copy());
  }

  /** The sum of `conj(this) * y`. */
  dot(y: DistributedVector): Entry<IsComplex>[] {
    return this.#total(this.local.dot(rowsUnder(this.map, "y", y)), 1, y);
  }

  /** The dot product of each of these vectors with each of `y`, as a matrix that every rank holds. */
  innerProducts(y: DistributedVector): MultiVector<IsComplex> {
    const { columns: rows, complex } = this.local;
    const products = MultiVector.zeros({ rows, columns: rowsUnder(this.map, "y", y).columns, complex });
    products.setProduct(this.local, y.local, { transpose: "left", conjugate: true });
    products.data.set(this.#reduce(products.data, "sum", y));
    return products;
  }

  /** The p-norm, for any p from 1 to Infinity. */
  norm(p = 2): number[] {
    const own = Float64Array.from(this.local.norm(p));
    // Powers are taken of ratios to the greatest, so that they stay in range.
    const greatest = this.#reduce(own, "max");
    if (p === Infinity) return [...greatest];
    const sums = this.map.world.allReduce(own.map((norm, j) => (norm / greatest[j]) ** p));
    return Array.from(greatest, (most, j) => (most > 0 && most < Infinity ? most * sums[j] ** (1 / p) : most));
  }

  /** The root of the mean of `|this / weights|²`. One vector of weights may serve for all. */
  weightedNorm(weights: DistributedVector): number[] {
    const ratios = this.copy();
    ratios.local.divideEntries(this.local, rowsUnder(this.map, "weights", weights));
    this.#reduce([], "sum", weights);
    return ratios.norm().map((norm) => norm / Math.sqrt(Math.max(this.map.globalCount, 1)));
  }

  /** The least entry of real vectors. */
  min(): number[] {
    return [...this.#reduce(this.local.min(), "min")];
  }

  /** The greatest entry of real vectors. */
  max(): number[] {
    return [...this.#reduce(this.local.max(), "max")];
  }

  /** The mean of the entries. */
  mean(): Entry<IsComplex>[] {
    const { count, globalCount } = this.map;
    if (globalCount === 0) throw invalid("the number of rows", "at least 1 for a mean", 0);
    return this.#total(count > 0 ? this.local.mean() : new Array(this.local.columns).fill(0), count / globalCount);
  }

  /** Notes values for the rows with these global ids, on whichever rank they are. `assemble` delivers them. Local. */
  submit(ids: NumberArray, values: NumberArray, column = 0): this {
    const rows = copyGlobalIds("ids", ids);
    const numbers = asNumbers("values", values, rows.length * widthOf(this.local.complex));
    checkInteger("column", column, 0, this.local.columns - 1);
    for (const word of wordsOf(rows)) this.#pending.ids.push(word);
    for (const number of numbers) this.#pending.values.push(number);
    for (let i = 0; i < rows.length; i++) this.#pending.columns.push(column);
    return this;
  }

  /** Adds what was submitted to the entries, or overwrites them, in which case the last value of the highest rank stays.
   * An id that no rank owns is an error, and all that was submitted is then dropped. */
  assemble(combine: "sum" | "overwrite" = "sum"): this {
    checkChoice("combine", combine, ["sum", "overwrite"]);
    const { ids, columns, values } = this.#pending;
    this.#pending = newPostbag();
    const { data, rowStride, columnStride, complex } = this.local;
    const width = widthOf(complex);
    const { ranks, places } = this.map.locateAll("the entries", new BigInt64Array(ids.data.buffer, 0, columns.length));
    const post = Migration.adopt(this.map.world, ranks);
    const [rows, vectors, numbers] = [
      post.move(places),
      post.move(columns.finish()),
      post.move(values.finish(), width),
    ];
    for (let i = 0; i < numbers.length; i++) {
      const entry = Math.floor(i / width);
      const at = rows[entry] * rowStride + vectors[entry] * columnStride + (i % width);
      data[at] = combine === "sum" ? data[at] + numbers[i] : numbers[i];
    }
    return this;
  }

  /** Copies of the rows with these global ids. To get the same rows often, keep an ExchangePlan. */
  fetch(ids: NumberArray): MultiVector<IsComplex> {
    const { map, local } = this;
    const asked = map.world.together(() => {
      if (!this.isAssembled) throw notAssembled("the vector");
      return copyGlobalIds("ids", ids);
    });
    const plan = ExchangePlan.adopt(map.world, map.count, map.locateAll("ids", asked));
    const rows = MultiVector.zeros({
      rows: asked.length,
      columns: local.columns,
      complex: local.complex,
      layout: "row",
    });
    if (local.columns > 0) plan.gather(local.copy("row").data, rows.data, local.columns * widthOf(local.complex));
    return rows.copy();
  }

  /** The same vectors under another map of their ids. */
  redistribute(map: IdMap): DistributedVector<IsComplex> {
    return new DistributedVector(checkOneToOne("map", map), this.fetch(map.ids()));
  }

  /** One more number goes along, and tells all ranks whether entries of either vector wait on any. */
  #reduce(own: ArrayLike<number>, reduction: Reduction, other: DistributedVector = this): Float64Array {
    const values = new Float64Array(own.length + 1);
    values.set(own);
    if (!this.isAssembled || !other.isAssembled) values[own.length] = reduction === "min" ? -1 : 1;
    if (this.map.world.allReduce(values, reduction)[own.length] !== 0) throw notAssembled("a vector");
    return values.subarray(0, own.length);
  }

  #total(entries: readonly (number | Complex)[], factor: number, other?: DistributedVector): Entry<IsComplex>[] {
    const parts = entries.flatMap((entry) => (typeof entry === "number" ? [entry, 0] : [entry.re, entry.im]));
    const sums = this.#reduce(
      parts.map((part) => part * factor),
      "sum",
      other,
    );
    return entries.map((_, j) => toEntry({ re: sums[2 * j], im: sums[2 * j + 1] }, this.local.complex));
  }
}

/** @internal */
export function notAssembled(name: string): KerfError {
  return new KerfError("INVALID_ARGUMENT", `${name} has entries that wait for assemble; call that first, on all ranks`);
}

/** This rank's rows of a vector, which must be under this map. */
function rowsUnder(map: IdMap, name: string, vector: DistributedVector): MultiVector {
  if (!(vector instanceof DistributedVector)) throw invalid(name, "a DistributedVector", vector);
  map.checkMatch(name, vector.map);
  return vector.local;
}

/** @internal The same, where no entries may wait on this rank. */
export function assembledRows(map: IdMap, name: string, vector: DistributedVector): MultiVector {
  const rows = rowsUnder(map, name, vector);
  if (!vector.isAssembled) throw notAssembled(name);
  return rows;
}
