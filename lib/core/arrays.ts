// Helpers for typed arrays.

import { MAX_COUNT } from "./checks.js";
import { KerfError } from "./errors.js";

/** A typed array that grows as it is filled. */
export class List<T extends Int32Array | Float64Array> {
  data: T;
  length = 0;

  constructor(
    private readonly Type: new (length: number) => T,
    capacity = 256,
  ) {
    this.data = new Type(Math.max(capacity, 16));
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  /** Makes room for `count` more. */
  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    if (this.length + count > MAX_COUNT)
      throw new KerfError("LIMIT_EXCEEDED", `the input has over ${MAX_COUNT} entries`);
    const larger = new this.Type(Math.min(Math.max(2 * this.length, this.length + count), MAX_COUNT));
    larger.set(this.data.subarray(0, this.length));
    this.data = larger;
  }

  /** The entries. The list must not be used afterwards. */
  finish(): T {
    const mostlyFull = this.length > 0.75 * this.data.length;
    return (mostlyFull ? this.data.subarray(0, this.length) : this.data.slice(0, this.length)) as T;
  }
}

/** Compressed rows: row r is `entries[offsets[r]]` up to, but without, `entries[offsets[r + 1]]`. */
export interface Rows {
  readonly offsets: Int32Array;
  readonly entries: Int32Array;
}

export function rowOf({ offsets, entries }: Rows, row: number): Int32Array {
  return entries.subarray(offsets[row], offsets[row + 1]);
}

/** Rows of the ids that `fill` adds to each. Those that are below `bound` are kept once in a row, and the others as often as added. */
export function makeRows(count: number, bound: number, fill: (row: number, add: (id: number) => void) => void): Rows {
  const [offsets, entries, lastRow] = [new Int32Array(count + 1), new List(Int32Array), new Int32Array(bound).fill(-1)];
  let row = 0;
  const add = (id: number): void => {
    if (id >= bound || lastRow[id] !== row) entries.push(id);
    if (id < bound) lastRow[id] = row;
  };
  for (; row < count; offsets[++row] = entries.length) fill(row, add);
  return { offsets, entries: entries.finish() };
}

/** The `chosen` rows, with the places of their entries instead of the entries. `keeps` may leave some out. */
export function placesIn(offsets: Int32Array, chosen: Int32Array, keeps = (_place: number) => true): Rows {
  return makeRows(chosen.length, 0, (rank, add) => {
    for (let i = offsets[chosen[rank]]; i < offsets[chosen[rank] + 1]; i++) if (keeps(i)) add(i);
  });
}

/** Each row with its own number in front. In a graph, that is a net for each vertex and its neighbours. */
export function closedNeighborhoods({ offsets, entries }: Rows): Rows {
  const closed = new Int32Array(entries.length + offsets.length - 1);
  for (let v = 0; v + 1 < offsets.length; v++) {
    closed[offsets[v] + v] = v;
    closed.set(entries.subarray(offsets[v], offsets[v + 1]), offsets[v] + v + 1);
  }
  return { offsets: offsets.map((at, v) => at + v), entries: closed };
}

/** The row of each entry and the entry, in turn. */
export function endsOf({ offsets, entries }: Rows): Int32Array {
  const ends = new Int32Array(2 * entries.length);
  for (let row = 0, i = 0; i < entries.length; row++)
    for (; i < offsets[row + 1]; i++) [ends[2 * i], ends[2 * i + 1]] = [row, entries[i]];
  return ends;
}

/** The offsets of rows in which row r has as many entries as `ids` has r. */
export function offsetsFor(ids: Int32Array, count: number): Int32Array {
  const offsets = new Int32Array(count + 1);
  for (let i = 0; i < ids.length; i++) offsets[ids[i] + 1]++;
  for (let row = 0; row < count; row++) offsets[row + 1] += offsets[row];
  return offsets;
}

/** For each id below `count`, the rows that list it, in rising order. `values` run beside the entries, and follow them. */
export function transpose(rows: Rows, count: number, values?: Float64Array): Rows & { values?: Float64Array } {
  const offsets = offsetsFor(rows.entries, count);
  const next = offsets.slice();
  const entries = new Int32Array(rows.entries.length);
  const moved = values && new Float64Array(values.length);
  for (let row = 0; row + 1 < rows.offsets.length; row++) {
    for (let i = rows.offsets[row]; i < rows.offsets[row + 1]; i++) {
      const place = next[rows.entries[i]]++;
      entries[place] = row;
      if (moved && values) moved[place] = values[i];
    }
  }
  return { offsets, entries, values: moved };
}

/** For each label below `count`, the positions that hold it, in rising order. */
export function membersOf(labels: Int32Array, count: number): Rows {
  return transpose({ offsets: range(labels.length + 1), entries: labels }, count);
}

/** 0, 1, and so on up to `count` - 1. */
export function range(count: number): Int32Array {
  const ids = new Int32Array(count);
  for (let i = 0; i < count; i++) ids[i] = i;
  return ids;
}

/** The sum of every `stride`th value from `first` on. */
export function sum(values: ArrayLike<number>, first = 0, stride = 1): number {
  let total = 0;
  for (let i = first; i < values.length; i += stride) total += values[i];
  return total;
}

/** The greatest value, or `floor` if that is greater. */
export function greatest(values: ArrayLike<number>, floor = 0): number {
  let most = floor;
  for (let i = 0; i < values.length; i++) most = Math.max(most, values[i]);
  return most;
}

/** For each label below `count`, the sums of its items' `width` values. Without `values` each has a 1. -1 is no label. */
export function sumByLabel(labels: Int32Array, count: number, values?: Float64Array, width = 1): Float64Array {
  const sums = new Float64Array(count * width);
  for (let d = 0; d < width; d++) {
    for (let i = 0; i < labels.length; i++)
      if (labels[i] >= 0) sums[labels[i] * width + d] += values ? values[i * width + d] : 1;
  }
  return sums;
}

/** What ranks can send to one another. */
export type TypedArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array
  | BigInt64Array
  | BigUint64Array;

/** A new array of the same kind. A Buffer gives a Uint8Array. */
export function like<T extends ArrayLike<unknown>>(array: T, length: number): T {
  return new ((array instanceof Uint8Array ? Uint8Array : array.constructor) as new (length: number) => T)(length);
}

/** A new array that holds one after the other. */
export function concat<T extends TypedArray>(first: T, second: T): T {
  const both = like(first, first.length + second.length);
  (both as Float64Array).set(first as Float64Array);
  (both as Float64Array).set(second as Float64Array, first.length);
  return both;
}

/** Likewise for any number of pieces, even none. */
export function concatAll<T extends Uint8Array | Int32Array>(
  Type: new (length: number) => T,
  pieces: readonly ArrayLike<number>[],
): T {
  const whole = new Type(sum(pieces.map(({ length }) => length)));
  for (let i = 0, at = 0; i < pieces.length; at += pieces[i++].length) whole.set(pieces[i], at);
  return whole;
}

/** An array of the same kind, with the runs of `width` entries at the given places. */
export function pick<T extends ArrayLike<unknown>>(array: T, places: ArrayLike<number>, width = 1): T {
  const picked = like(array, places.length * width) as unknown as unknown[];
  for (let i = 0; i < places.length; i++) {
    for (let j = 0; j < width; j++) picked[i * width + j] = array[places[i] * width + j];
  }
  return picked as unknown as T;
}

/** The last place in rising values that holds at most `value`. The first must. */
export function lastAtMost(values: ArrayLike<number>, value: number): number {
  let [low, high] = [0, values.length];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
