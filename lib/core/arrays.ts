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

/** The `chosen` rows, with the places of their entries in the stead of the entries. `keeps` may leave some out. */
export function placesIn(offsets: Int32Array, chosen: Int32Array, keeps = (_place: number) => true): Rows {
  const [bounds, kept] = [new Int32Array(chosen.length + 1), new List(Int32Array)];
  for (const [rank, row] of chosen.entries()) {
    for (let i = offsets[row]; i < offsets[row + 1]; i++) if (keeps(i)) kept.push(i);
    bounds[rank + 1] = kept.length;
  }
  return { offsets: bounds, entries: kept.finish() };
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

/** A Buffer gives a Uint8Array. */
function plainTypeOf(array: ArrayLike<unknown>): new (length: number) => object {
  return array instanceof Uint8Array ? Uint8Array : (array.constructor as new (length: number) => object);
}

/** An array of the same kind, with the runs of `width` entries at the given places. */
export function pick<T extends ArrayLike<unknown>>(array: T, places: ArrayLike<number>, width = 1): T {
  const length = places.length * width;
  const picked = new (Array.isArray(array) ? Array : plainTypeOf(array))(length) as unknown[];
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
