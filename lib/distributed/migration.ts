import { like, membersOf, sum } from "../core/arrays.js";
import { checkLength, copyIds, copyOffsets, invalid, MAX_COUNT, type NumberArray } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { swap, transposeCounts } from "./collectives.js";
import { type Communicator, checkWorld } from "./communicator.js";
import { checkRecords, picked, type TypedArray, unpack } from "./records.js";

/** Compressed rows: row r is `values[offsets[r]]` up to, but without, `values[offsets[r + 1]]`. */
export interface MovedRows<T extends TypedArray> {
  readonly offsets: Int32Array;
  readonly values: T;
}

/**
 * Takes items to other ranks, with any number of arrays that describe them. Items arrive in the order of the ranks that
 * they come from, and each rank's in the order that they had.
 */
export class Migration {
  /** The ranks that take part. */
  readonly world: Communicator;
  /** The rank that each of this rank's items goes to. To be read and not written. */
  readonly destinations: Int32Array;
  /** How many items this rank has afterwards. */
  readonly count: number;
  /** @internal The items, by their destinations. */
  readonly order: Int32Array;
  /** @internal How many go to each rank, and how many come from each. */
  readonly sent: Float64Array;
  /** @internal */
  readonly due: Float64Array;

  private constructor(world: Communicator, destinations: Int32Array) {
    const { offsets, entries } = membersOf(destinations, checkWorld(world).size);
    this.world = world;
    this.destinations = destinations;
    this.order = entries;
    this.sent = new Float64Array(world.size).map((_, rank) => offsets[rank + 1] - offsets[rank]);
    this.due = transposeCounts(world.wire, this.sent);
    this.count = sum(this.due);
    if (this.count > MAX_COUNT)
      throw new KerfError("LIMIT_EXCEEDED", `a rank can hold ${MAX_COUNT} items, but would get ${this.count}`);
    Object.freeze(this);
  }

  /** Plans the move of each item to its rank. */
  static to(world: Communicator, ranks: NumberArray): Migration {
    const checked = checkWorld(world).together(() => copyIds("ranks", ranks, 0, world.size - 1));
    return new Migration(world, checked);
  }

  /** @internal Takes checked ranks without copying them. */
  static adopt(world: Communicator, ranks: Int32Array): Migration {
    return new Migration(world, ranks);
  }

  /** Takes `width` entries for each item that leaves, and returns as many for each that arrives. */
  move<T extends TypedArray>(values: T, width = 1): T {
    checkRecords("values", values, this.order.length, width);
    return swap(this.world.wire, picked(values, this.order, width), this.sent, this.due, width);
  }

  /** The reverse of `move`. */
  moveBack<T extends TypedArray>(values: T, width = 1): T {
    checkRecords("values", values, this.count, width);
    const returned = swap(this.world.wire, values, this.due, this.sent, width);
    return unpack(returned, like(values, returned.length), this.order, width);
  }

  /** Moves a row of any length for each item. */
  moveRows<T extends TypedArray>(offsets: NumberArray, values: T): MovedRows<T> {
    checkRecords("values", values);
    checkLength("offsets", offsets, this.order.length + 1);
    const rows = this.ofRows(copyOffsets(offsets, "values", values.length));
    return { offsets: rows.offsets, values: rows.entries.move(values) };
  }

  /** The rank that each item came from. Local. */
  sources(): Int32Array {
    const sources = new Int32Array(this.count);
    for (let rank = 0, at = 0; rank < this.due.length; at += this.due[rank++])
      sources.fill(rank, at, at + this.due[rank]);
    return sources;
  }

  /** For each item that leaves, its number if all items are numbered rank by rank once they have arrived. */
  newNumbers(): Float64Array {
    const first = this.world.startsOf(this.count)[this.world.rank];
    return this.moveBack(new Float64Array(this.count).map((_, i) => first + i));
  }

  /** @internal The migration of the entries of a row for each item, and the offsets of the rows that arrive. */
  ofRows(offsets: Int32Array): { readonly offsets: Int32Array; readonly entries: Migration } {
    const ranks = new Int32Array(offsets[this.order.length]);
    for (const [row, rank] of this.destinations.entries()) ranks.fill(rank, offsets[row], offsets[row + 1]);
    const lengths = this.move(this.order.map((_, row) => offsets[row + 1] - offsets[row]));
    const arrived = new Int32Array(this.count + 1);
    for (let row = 0; row < this.count; row++) arrived[row + 1] = arrived[row] + lengths[row];
    return { offsets: arrived, entries: new Migration(this.world, ranks) };
  }
}

/** @internal Where each rank's run begins if `total` items are dealt out evenly, and last `total`. */
export function evenStarts(total: number, size: number): Float64Array {
  return new Float64Array(size + 1).map((_, rank) => rank * Math.floor(total / size) + Math.min(rank, total % size));
}

/** @internal The rank of each of `count` items that are dealt out in even runs. */
export function evenRanks(count: number, size: number): Int32Array {
  const [ranks, starts] = [new Int32Array(count), evenStarts(count, size)];
  for (let rank = 0; rank < size; rank++) ranks.fill(rank, starts[rank], starts[rank + 1]);
  return ranks;
}

/** @internal Checks on all ranks that a migration is for `count` items. */
export function checkMigration(migration: Migration, count: number): void {
  if (!(migration instanceof Migration)) throw invalid("migration", "a Migration", migration);
  migration.world.together(() => checkLength("the migration's destinations", migration.destinations, count));
}
