// A rank's entries are of two kinds. For those of the interior, it owns both the entry of x and that of y. The others are
// the boundary, whose entries of x are gathered while the interior is multiplied, and whose sums are then scattered. So
// one product serves every distribution: when ranks hold whole rows, the scatter has no messages.

import type { Csr } from "../../backend/sparse.js";
import { greatest, like } from "../../core/arrays.js";
import { modulus } from "../../core/complex.js";
import { forEachEntry, rowIndicesOf, valueAt } from "../../sparse/csr.js";
import { SparseMatrix } from "../../sparse/matrix.js";
import { widthOf } from "../../sparse/numbers.js";
import type { Form } from "../../sparse/products.js";
import { rowSizesOf } from "../../sparse/solvers/residual.js";
import type { IdMap } from "../id-map.js";
import { KeyTable, type Location } from "../ids.js";
import { Migration } from "../migration.js";
import { ExchangePlan } from "../plan.js";
import type { TypedArray } from "../records.js";
import { type Entries, here, join, moveEntries, pickedOf, select } from "./entries.js";

export type Axis = "rows" | "columns";

/** The rows or the columns of the boundary: where each is owned, how values get from there to here, and room for them. */
interface Side {
  readonly owners: Location;
  readonly plan: ExchangePlan;
  readonly values: Float64Array;
}

/** Numbers the distinct lines of some entries. */
function sideOf(map: IdMap, lines: Location, width: number): Side & { readonly indices: Int32Array } {
  const table = new KeyTable();
  const indices = lines.places.map((place, i) => table.addNumber(map.starts[lines.ranks[i]] + place));
  const firsts = new Int32Array(table.size);
  for (const [i, index] of indices.entries()) firsts[index] = i;
  const owners = pickedOf(lines, firsts);
  const plan = ExchangePlan.adopt(map.world, map.count, owners);
  return { owners, plan, values: new Float64Array(table.size * width), indices };
}

export class Blocks {
  readonly width: number;
  readonly interior: SparseMatrix;
  readonly boundary: SparseMatrix;
  private readonly sides: Readonly<Record<Axis, Side>>;

  /** This rank keeps `entries`. */
  constructor(
    readonly rows: IdMap,
    readonly columns: IdMap,
    readonly complex: boolean,
    entries: Entries,
  ) {
    const { rank } = rows.world;
    const width = widthOf(complex);
    const inner = select(entries, width, (rowOwner, columnOwner) => rowOwner === rank && columnOwner === rank);
    const outer = select(entries, width, (rowOwner, columnOwner) => rowOwner !== rank || columnOwner !== rank);
    const { indices: rowIndices, ...down } = sideOf(rows, outer.rows, width);
    const { indices: columnIndices, ...across } = sideOf(columns, outer.columns, width);
    const shape = { rows: down.owners.ranks.length, columns: across.owners.ranks.length, complex };
    this.width = width;
    this.interior = this.blockOf(inner);
    this.boundary = SparseMatrix.fromTriplets({ ...shape, rowIndices, columnIndices, values: outer.values });
    this.sides = { rows: down, columns: across };
  }

  /** One checked product. `inside` does that of the interior. */
  apply(
    x: Float64Array,
    y: Float64Array,
    options: Form | undefined,
    inside = (): unknown => this.interior.multiply(x, y, options),
  ): void {
    const { rows, columns } = this.sides;
    const [outputs, inputs] = options?.transpose ? [columns, rows] : [rows, columns];
    inputs.plan.gatherBehind(x, inputs.values, this.width, inside);
    this.boundary.multiply(inputs.values, outputs.values, options && { ...options, beta: 0 });
    outputs.plan.scatter(outputs.values, y, "sum", this.width);
  }

  /** In the order of `boundary.values`. Local. */
  boundaryEntries(): Entries {
    const { offsets, indices, values } = this.boundary;
    const { rows, columns } = this.sides;
    return { rows: pickedOf(rows.owners, rowIndicesOf(offsets)), columns: pickedOf(columns.owners, indices), values };
  }

  /** All that this rank keeps. Local. */
  entries(): Entries {
    return join(this.interiorEntries(), this.boundaryEntries());
  }

  /** The same, once each owned row and column has gone to the given location. */
  entriesAt(targets: Readonly<Record<Axis, Location>>): Entries {
    const [rows, columns] = (["rows", "columns"] as const).map((axis) => {
      const { ranks, places } = targets[axis];
      return { ranks: this.toBoundary(axis, ranks, 1), places: this.toBoundary(axis, places, 1) };
    });
    const relocated = ({ offsets, indices, values }: SparseMatrix, lines: Record<Axis, Location>): Entries => ({
      rows: pickedOf(lines.rows, rowIndicesOf(offsets)),
      columns: pickedOf(lines.columns, indices),
      values,
    });
    return join(relocated(this.interior, targets), relocated(this.boundary, { rows, columns }));
  }

  /** All entries whose row and column this rank owns, also those that other ranks keep. */
  diagonalBlock(): SparseMatrix {
    const misplaced = select(this.boundaryEntries(), this.width, (rowOwner, columnOwner) => rowOwner === columnOwner);
    const arrived = moveEntries(Migration.adopt(this.rows.world, misplaced.rows.ranks), misplaced, this.width);
    return arrived.values.length === 0 ? this.interior : this.blockOf(join(this.interiorEntries(), arrived));
  }

  /** Takes factors for the owned rows and columns. */
  scale(factors: Partial<Record<Axis, Float64Array>>): void {
    const [rows, columns] = (["rows", "columns"] as const).map((axis) => {
      const owned = factors[axis];
      return owned && this.toBoundary(axis, owned, this.width);
    });
    this.interior.scale(factors);
    this.boundary.scale({ rows, columns });
  }

  /** The greatest sum of moduli in a row or a column, if the two blocks had these values. */
  greatestSum(axis: Axis, values: readonly [interior: Float64Array, boundary: Float64Array]): number {
    const [owned, copies] = [this.interior, this.boundary].map((block, b) => {
      const csr: Csr = { ...block.copies.entries.csr, values: values[b] };
      const sums = new Float64Array(csr[axis]);
      forEachEntry(csr, (row, column, place) => {
        sums[axis === "rows" ? row : column] += modulus(valueAt(csr, place));
      });
      return sums;
    });
    return this.rows.world.allReduce(greatest(this.sides[axis].plan.scatter(copies, owned)), "max");
  }

  /** The largest real or imaginary part in each owned row. */
  rowSizes(): Float64Array {
    const [owned, copies] = [this.interior, this.boundary].map((block) => rowSizesOf(block.copies.entries.csr));
    return this.sides.rows.plan.scatter(copies, owned, "max");
  }

  /** From values for the owned rows or columns, those for the boundary's. */
  private toBoundary<T extends TypedArray>(axis: Axis, owned: T, width: number): T {
    return this.sides[axis].plan.gather(owned, like(owned, this.boundary[axis] * width), width);
  }

  private interiorEntries(): Entries {
    const { offsets, indices, values } = this.interior;
    return { rows: here(this.rows, rowIndicesOf(offsets)), columns: here(this.columns, indices), values };
  }

  private blockOf({ rows, columns, values }: Entries): SparseMatrix {
    const shape = { rows: this.rows.count, columns: this.columns.count, complex: this.complex };
    return SparseMatrix.fromTriplets({ ...shape, rowIndices: rows.places, columnIndices: columns.places, values });
  }
}
