// The public face of a distributed matrix: its checks, and which of the parts in algebra/ does what.

import { columnOf, type Dense } from "../backend/sparse.js";
import { range } from "../core/arrays.js";
import { checkBoolean, checkChoice, checkKeys, conflict, invalid, type NumberArray } from "../core/checks.js";
import { type Complex, ONE, save, ZERO } from "../core/complex.js";
import { update, whole } from "../sparse/blas.js";
import { checkApart } from "../sparse/dense.js";
import { MultiVector, viewOf } from "../sparse/multivector.js";
import { asNumbers, checkFactor, checkScalar, type Scalar, widthOf } from "../sparse/numbers.js";
import type { TuneOptions, TuneResult } from "../sparse/plan.js";
import { checkForm, type ProductOptions } from "../sparse/products.js";
import { Batch } from "./algebra/batch.js";
import { type Axis, Blocks } from "./algebra/blocks.js";
import { Directory } from "./algebra/directory.js";
import { type Entries, here, moveEntries, type Positions, pickedOf } from "./algebra/entries.js";
import { gridRanks } from "./algebra/grid.js";
import { checkOneToOne, IdMap } from "./id-map.js";
import { copyGlobalIds, type Location } from "./ids.js";
import { Migration } from "./migration.js";
import { assembledRows, DistributedVector, notAssembled } from "./vector.js";

/**
 * Which rank keeps an entry: the owner of its row; one in a grid of the ranks, so that all keep about equally many and each
 * talks to few others; or the one that gave it.
 */
export type MatrixLayout = "rows" | "grid" | "given";

/** Any entries of a matrix. Repeated ones are added up, on whichever ranks they are. */
export interface DistributedTriplets<IsComplex extends boolean = boolean> {
  /** Who owns each row, and with it the entry of y in `y = A * x`. */
  readonly rows: IdMap;
  /** Who owns each column, and with it the entry of x. The default is `rows`. */
  readonly columns?: IdMap;
  /** The global id of each entry's row. */
  readonly rowIds: NumberArray;
  /** The global id of each entry's column. */
  readonly columnIds: NumberArray;
  /** One for each entry, or two if the matrix is complex. */
  readonly values: NumberArray;
  /** The default is false. */
  readonly complex?: IsComplex;
  /** The default is `rows`. */
  readonly layout?: MatrixLayout;
}

/** A DistributedVector, or this rank's entries of one vector. */
export type Operand = DistributedVector | Float64Array;

const LAYOUTS: readonly MatrixLayout[] = ["rows", "grid", "given"];

/** Where the ids of `from` that this rank owns are in `to`, which must have the same ids. */
function locateIn(name: string, to: IdMap, from: IdMap): Location {
  if (checkOneToOne(name, to).globalCount !== from.globalCount)
    throw invalid(`the number of ids in ${name}`, String(from.globalCount), to.globalCount);
  return to.locateAll(`the matrix in the new ${name}`, from.ids());
}

/** The places on this rank of the items that any rank has named. Items without an owner are passed over. */
function namedHere(map: IdMap, location: Location): Int32Array {
  const { ranks, places } = pickedOf(
    location,
    range(location.ranks.length).filter((i) => location.ranks[i] >= 0),
  );
  return Migration.adopt(map.world, ranks).move(places);
}

function filled(count: number, value: Complex, complex: boolean): Float64Array {
  const values = new Float64Array(count * widthOf(complex));
  for (let at = 0; at < values.length; at += widthOf(complex)) save(values, at, complex, value);
  return values;
}

/**
 * A sparse matrix whose entries are spread over the ranks, by rows or in two dimensions. Its pattern is fixed. Its values
 * can change, and its exchange plans and tuned formats then stay.
 */
export class DistributedMatrix<IsComplex extends boolean = boolean> {
  /** Who owns each row. */
  readonly rows: IdMap;
  /** Who owns each column. */
  readonly columns: IdMap;
  /** Whether each value is a real and an imaginary part. */
  readonly complex: IsComplex;
  /** Which rank keeps an entry. */
  readonly layout: MatrixLayout;
  /** How many entries this rank keeps. */
  readonly numLocalEntries: number;
  /** @internal */
  readonly blocks: Blocks;
  #pending: Batch;
  #directory?: Directory;
  #diagonal?: Positions;

  private constructor(rows: IdMap, columns: IdMap, complex: IsComplex, layout: MatrixLayout, entries: Entries) {
    this.rows = checkOneToOne("rows", rows);
    this.columns = columns;
    this.complex = complex;
    this.layout = layout;
    const keepers = layout === "grid" ? gridRanks(rows, columns, entries) : entries.rows.ranks;
    const kept =
      layout === "given" ? entries : moveEntries(Migration.adopt(rows.world, keepers), entries, widthOf(complex));
    this.blocks = new Blocks(rows, columns, complex, kept);
    this.numLocalEntries = this.blocks.interior.numEntries + this.blocks.boundary.numEntries;
    this.#pending = new Batch(this.blocks.width);
    Object.freeze(this);
  }

  /** Makes a matrix from the entries that the ranks give. */
  static fromTriplets<C extends boolean = false>(input: DistributedTriplets<C>): DistributedMatrix<C> {
    const keys = ["rows", "columns", "rowIds", "columnIds", "values", "complex", "layout"];
    checkKeys("the argument of DistributedMatrix.fromTriplets", input, keys);
    const { rows, columns = rows, complex = false, layout = "rows" } = input;
    const { world } = checkOneToOne("rows", rows);
    checkOneToOne("columns", columns);
    world.checkSame("complex and layout", [complex, layout]);
    const width = widthOf(checkBoolean("complex", complex));
    checkChoice("layout", layout, LAYOUTS);
    const given = world.together(() => {
      const rowIds = copyGlobalIds("rowIds", input.rowIds);
      const columnIds = copyGlobalIds("columnIds", input.columnIds, rowIds.length);
      return { rowIds, columnIds, values: asNumbers("values", input.values, rowIds.length * width) };
    });
    return new DistributedMatrix(rows, columns, complex as C, layout, {
      rows: rows.locateAll("rowIds", given.rowIds),
      columns: columns.locateAll("columnIds", given.columnIds),
      values: given.values,
    });
  }

  /** `y = alpha * A * x + beta * y`. Returns `y`. */
  multiply<Y extends Operand>(x: Operand, y: Y, options?: ProductOptions): Y {
    const { complex } = this;
    this.checkAssembled();
    // A copy, so that no getter of the caller's runs while x is on the wire.
    const form = options === undefined ? undefined : checkForm(options, complex);
    const [domain, image] = form?.transpose ? [this.rows, this.columns] : [this.columns, this.rows];
    const from = viewOf("x", x instanceof DistributedVector ? assembledRows(domain, "x", x) : x, complex, domain.count);
    const given = y instanceof DistributedVector ? assembledRows(image, "y", y) : MultiVector.view(y).data;
    const to = viewOf("y", given, complex, image.count, from.columns);
    checkApart("y", to, "x", from, complex);
    for (let j = 0; j < from.columns; j++) {
      const [input, output] = [this.#packed(from, j), this.#packed(to, j)];
      this.blocks.apply(input, output, form);
      if (output.buffer !== to.data.buffer) update(complex, columnOf(to, j), ZERO, ONE, whole(output, complex));
    }
    return y;
  }

  /** Notes a value for one entry, on whichever rank it is. `assemble` sets it. Local. */
  set(row: number | bigint, column: number | bigint, value: Scalar): this {
    return this.setClique([row] as NumberArray, [column] as NumberArray, this.#numbersOf(value));
  }

  /** Notes a term for one entry, on whichever rank it is. `assemble` adds it. Local. */
  add(row: number | bigint, column: number | bigint, value: Scalar): this {
    return this.addClique([row] as NumberArray, [column] as NumberArray, this.#numbersOf(value));
  }

  /** Like `set`, for the entries in the rows and columns with these global ids, row by row. Local. */
  setClique(rows: NumberArray, columns: NumberArray, values: NumberArray): this {
    this.#pending.note(rows, columns, { how: "set", values });
    return this;
  }

  /** Like `add`, for the entries in the rows and columns with these global ids, row by row. Local. */
  addClique(rows: NumberArray, columns: NumberArray, values: NumberArray): this {
    this.#pending.note(rows, columns, { how: "add", values });
    return this;
  }

  /**
   * Makes the changes that the ranks have noted, which must all set or all add. Of several values for one entry, the last of
   * the highest rank stays. Outside the pattern, anything but 0 is an error. An error drops all that was noted.
   */
  assemble(): this {
    const batch = this.#pending;
    this.#pending = new Batch(this.blocks.width);
    const [sets, adds] = this.rows.world.allReduce(Uint8Array.of(+batch.uses.set, +batch.uses.add), "max");
    if (sets && adds) throw conflict("entries were both set and added to; call assemble between the two");
    if (!sets && !adds) return this;
    const entries = batch.locate(this.rows, this.columns);
    this.#openDirectory().prepare(entries, (entry) => batch.nameOf(entry))(sets ? "set" : "add");
    return this;
  }

  /** The entries in the rows and columns with these global ids, row by row. Each rank asks for its own choice. */
  getClique(rows: NumberArray, columns: NumberArray): Float64Array {
    const batch = new Batch(this.blocks.width);
    this.#checked(() => batch.note(rows, columns));
    return this.#openDirectory().read(batch.locate(this.rows, this.columns));
  }

  /** For each row, the entry in the column of the same id, which is 0 outside the pattern. */
  getDiagonal(): DistributedVector<IsComplex> {
    const { rows, complex } = this;
    this.#checked(() => {});
    const values = this.#openDirectory().read(this.#diagonalPositions());
    return DistributedVector.adopt(rows, MultiVector.view(values, { rows: rows.count, complex }));
  }

  /** Sets the diagonal. */
  setDiagonal(values: Operand): void {
    this.#prepareDiagonal(this.#checked(() => this.#vectorFor("rows", "values", values)))("set");
  }

  /** Adds to the diagonal. */
  addDiagonal(values: Operand): void {
    this.#prepareDiagonal(this.#checked(() => this.#vectorFor("rows", "values", values)))("add");
  }

  /**
   * Zeroes the rows with the global ids that any rank gives, and with `columns` the columns of the same ids. Their diagonal
   * entries become `diagonal`.
   */
  zeroRows(rows: NumberArray, options: { readonly diagonal?: Scalar; readonly columns?: boolean } = {}): void {
    const { complex, blocks } = this;
    const { ids, diagonal, columns } = this.#checked(() => {
      checkKeys("options", options, ["diagonal", "columns"]);
      const diagonal = checkFactor("diagonal", options.diagonal ?? 0, complex);
      return { ids: copyGlobalIds("rows", rows), diagonal, columns: checkBoolean("columns", options.columns ?? false) };
    });
    this.rows.world.checkSame("options", [diagonal, columns]);
    const sparing = (map: IdMap, places: Int32Array): Float64Array => {
      const factors = filled(map.count, ONE, complex);
      for (const place of places) factors[place * blocks.width] = 0;
      return factors;
    };
    const places = namedHere(this.rows, this.rows.locateAll("rows", ids));
    const writeDiagonal = this.#prepareDiagonal(filled(places.length, diagonal, complex), places);
    blocks.scale({
      rows: sparing(this.rows, places),
      columns: columns ? sparing(this.columns, namedHere(this.columns, this.columns.locate(ids))) : undefined,
    });
    writeDiagonal("set");
  }

  /** Multiplies every entry by a number, or by the factors of its row and its column. A factor of 0 leaves 0. */
  scale(factor: Scalar | { readonly rows?: Operand; readonly columns?: Operand }): void {
    const { number, rows, columns } = this.#checked(() => {
      if (typeof factor !== "object" || factor === null || "re" in factor)
        return { number: checkFactor("factor", factor, this.complex) };
      checkKeys("factor", factor, ["rows", "columns"]);
      const [rows, columns] = (["rows", "columns"] as const).map((axis) => {
        const factors = factor[axis];
        return factors === undefined ? undefined : this.#vectorFor(axis, axis, factors);
      });
      return { rows, columns };
    });
    this.rows.world.checkSame("the number, or which of rows and columns are given,", [number, !rows, !columns]);
    if (number) for (const block of [this.blocks.interior, this.blocks.boundary]) block.scale(number);
    else this.blocks.scale({ rows, columns });
  }

  /** The root of the sum of squares, the greatest sum in a column (`one`) or a row (`infinity`), or the largest entry. */
  norm(kind: "frobenius" | "one" | "infinity" | "max" = "frobenius"): number {
    const { world } = this.rows;
    this.#checked(() => checkChoice("kind", kind, ["frobenius", "one", "infinity", "max"]));
    world.checkSame("kind", kind);
    const directory = this.#openDirectory();
    const sums = directory.sums();
    if (kind === "one" || kind === "infinity")
      return this.blocks.greatestSum(kind === "one" ? "columns" : "rows", directory.handOut(sums));
    const own = MultiVector.view(sums, { rows: directory.count, complex: this.complex });
    return DistributedVector.adopt(IdMap.contiguous(world, directory.count), own).norm(
      kind === "max" ? Infinity : 2,
    )[0];
  }

  /**
   * A new matrix under the same maps. For each row that a rank owns, `rows` has the global id of the old row that takes its
   * place, and `columns` likewise. Either may be left out. `fetch(rows)` permutes a vector in the same way.
   */
  permute(orders: { readonly rows?: NumberArray; readonly columns?: NumberArray }): DistributedMatrix<IsComplex> {
    const { world } = this.rows;
    this.#checked(() => checkKeys("the argument of permute", orders, ["rows", "columns"]));
    world.checkSame("which of rows and columns are given", [orders.rows === undefined, orders.columns === undefined]);
    const [rows, columns] = (["rows", "columns"] as const).map((axis) => {
      const [map, order] = [this[axis], orders[axis]];
      if (order === undefined) return here(map, range(map.count));
      const wanted = IdMap.from(
        world,
        world.together(() => copyGlobalIds(axis, order, map.count)),
      );
      if (!wanted.isOneToOne()) throw invalid(axis, "a permutation", "a list that has an id on two ranks");
      return locateIn(axis, wanted, map);
    });
    return new DistributedMatrix(
      this.rows,
      this.columns,
      this.complex,
      this.layout,
      this.blocks.entriesAt({ rows, columns }),
    );
  }

  /**
   * The same matrix under other maps of its ids, or in another layout. What is left out stays, except that columns which
   * have the map of the rows follow them.
   */
  redistribute(to: Partial<Pick<DistributedTriplets, "rows" | "columns" | "layout">>): DistributedMatrix<IsComplex> {
    this.#checked(() => checkKeys("the argument of redistribute", to, ["rows", "columns", "layout"]));
    const { rows = this.rows, layout = this.layout } = to;
    this.rows.world.checkSame("layout, and which maps are given,", [layout, !to.rows, !to.columns]);
    checkChoice("layout", layout, LAYOUTS);
    const { columns = this.columns.equals(this.rows) ? rows : this.columns } = to;
    const targets = { rows: locateIn("rows", rows, this.rows), columns: locateIn("columns", columns, this.columns) };
    return new DistributedMatrix(rows, columns, this.complex, layout, this.blocks.entriesAt(targets));
  }

  /**
   * Tunes this rank's entries, as `SparseMatrix.tune` does, and reports on those of the interior. The formats are chosen by
   * their times, and they round differently, so the last bits of a product may differ between runs. Local.
   */
  tune(options?: TuneOptions): TuneResult {
    const result = this.blocks.interior.tune(options);
    return { ...result, seconds: result.seconds + this.blocks.boundary.tune(options).seconds };
  }

  /** The formats of this rank's interior and of its other entries, as texts for `applyPlans`. Local. */
  get plans(): [interior: string, border: string] {
    return [this.blocks.interior.plan, this.blocks.boundary.plan];
  }

  /** Takes formats without measuring them, so that products have the same bits in every run. Local. */
  applyPlans(plans: readonly [interior: string, border: string]): void {
    if (!Array.isArray(plans) || plans.length !== 2) throw invalid("plans", "an array of two texts", plans);
    this.blocks.interior.applyPlan(plans[0]);
    this.blocks.boundary.applyPlan(plans[1]);
  }

  /** Frees the kernels' copies now. The matrix goes on working, untuned. Local. */
  release(): void {
    this.blocks.interior.release();
    this.blocks.boundary.release();
  }

  /** @internal Throws if this rank has noted changes. Local. */
  checkAssembled(): void {
    if (!this.#pending.isEmpty) throw notAssembled("the matrix");
  }

  /** Runs the checks of a collective call, so that a fault on one rank is an error on all. */
  #checked<T>(checks: () => T): T {
    return this.rows.world.together(() => {
      this.checkAssembled();
      return checks();
    });
  }

  #openDirectory(): Directory {
    this.#directory ??= new Directory(this.blocks);
    return this.#directory;
  }

  #diagonalPositions(): Positions {
    const { rows, columns } = this;
    this.#diagonal ??= { rows: here(rows, range(rows.count)), columns: columns.locate(rows.ids()) };
    return this.#diagonal;
  }

  #prepareDiagonal(values: Float64Array, places = range(this.rows.count)): (how: "set" | "add") => void {
    const { rows, columns } = this.#diagonalPositions();
    const entries = { rows: pickedOf(rows, places), columns: pickedOf(columns, places), values };
    return this.#openDirectory().prepare(entries, (entry) => {
      const id = this.rows.ids()[places[entry]];
      return `${id}, ${id}`;
    });
  }

  #numbersOf(value: Scalar): Float64Array {
    return filled(1, checkScalar("value", value, this.complex), this.complex);
  }

  /** This rank's entries of one vector under the map of the rows or of the columns. */
  #vectorFor(axis: Axis, name: string, vector: Operand): Float64Array {
    const own = vector instanceof DistributedVector ? assembledRows(this[axis], name, vector) : vector;
    return this.#packed(viewOf(name, own, this.complex, this[axis].count, 1), 0);
  }

  /** One vector without gaps: a view if it has none, and otherwise a copy. */
  #packed(vectors: Dense, column: number): Float64Array {
    const [view, width] = [columnOf(vectors, column), widthOf(this.complex)];
    if (view.stride === width) return view.data.subarray(0, view.length * width);
    const copy = new Float64Array(view.length * width);
    update(this.complex, whole(copy, this.complex), ZERO, ONE, view);
    return copy;
  }
}
