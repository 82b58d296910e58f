// The collective operations, each in about log2(size) rounds: recursive doubling, a binomial tree, and Bruck's shifts.

import { concat, like, range, sum } from "../core/arrays.js";
import { asDoubles, picked, type Reduction, reduce, type TypedArray, unpack } from "./records.js";
import { type Messages, messagesOf } from "./transport/transport.js";
import type { Wire } from "./wire.js";

/** Both partners of a step reduce the same two values, so all ranks end with the same bits. */
export function allReduce(wire: Wire, values: TypedArray, reduction: Reduction): void {
  const { rank, size } = wire.transport;
  const { length } = values;
  const [own, arrived] = [asDoubles(values), asDoubles(like(values, size > 1 ? length : 0))];
  const absorb = (to: number | false, from: number | false): void => {
    wire.step(own, to !== false && [to, 0, length], arrived, from !== false && [from, 0, length]);
    for (let i = 0; from !== false && i < length; i++) own[i] = reduce(reduction, own[i], arrived[i]);
  };
  // The ranks beyond a power of two hand in their values first, and are told the result last.
  const core = 2 ** Math.floor(Math.log2(size));
  const [guest, host] = [rank + core < size && rank + core, rank >= core && rank - core];
  if (core < size) absorb(host, guest);
  for (let bit = 1; bit < core; bit *= 2) absorb(rank < core && rank ^ bit, rank < core && rank ^ bit);
  if (core < size) wire.step(own, guest !== false && [guest, 0, length], own, host !== false && [host, 0, length]);
}

/** A loop of its own keeps its caller from being optimized, which takes longer than all of a small partition's rounds. */
function addTo(sums: Float64Array, terms: Float64Array, sign: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += sign * terms[i];
}

/**
 * The sums of whole numbers over the ranks before this one, and over all. Sums travel up and down at once, over distances
 * that double.
 */
export function scan(wire: Wire, own: Float64Array): { before: Float64Array; total: Float64Array } {
  const { rank, size } = wire.transport;
  const { length } = own;
  // This rank's number and those above it, and then the same with those below.
  const sums = concat(own, own);
  for (let hop = 1; hop < size; hop *= 2) {
    const arrived = new Float64Array(2 * length);
    const [down, up] = [rank >= hop, rank + hop < size];
    const listed = (below: number, above: number): Messages =>
      Float64Array.of(...(down ? [rank - hop, below, length] : []), ...(up ? [rank + hop, above, length] : []));
    wire.exchange(sums, listed(0, length), arrived, listed(length, 0));
    addTo(sums, arrived, 1);
  }
  const [total, before] = [sums.subarray(0, length), sums.subarray(length)];
  addTo(before, own, -1);
  addTo(total, before, 1);
  return { before, total };
}

/** `values` has the same length on all ranks. */
export function broadcast(wire: Wire, values: TypedArray, root: number): void {
  const { rank, size } = wire.transport;
  const place = (rank - root + size) % size;
  for (let informed = 1; informed < size; informed *= 2) {
    const [tells, learns] = [place < informed && place + informed < size, place >= informed && place < 2 * informed];
    const [to, from] = [(rank + informed) % size, (rank - informed + size) % size];
    wire.step(values, tells && [to, 0, values.length], values, learns && [from, 0, values.length]);
  }
}

/** `counts` holds the length of each rank's `values`. */
export function allGather<T extends TypedArray>(wire: Wire, values: T, counts: Float64Array): T {
  const { rank, size } = wire.transport;
  // The pieces arrive in the order of the ranks from this one on, around the ring.
  const ends = new Float64Array(size + 1);
  for (let i = 0; i < size; i++) ends[i + 1] = ends[i] + counts[(rank + i) % size];
  const turned = asDoubles(like(values, ends[size]));
  turned.set(asDoubles(values));
  for (let held = 1; held < size; held *= 2) {
    const more = Math.min(held, size - held);
    const [to, from] = [(rank - held + size) % size, (rank + held) % size];
    wire.step(turned, [to, 0, ends[more]], turned, [from, ends[held], ends[held + more] - ends[held]]);
  }
  if (rank === 0) return turned as T;
  const all = asDoubles(like(values, turned.length));
  all.set(turned.subarray(ends[size - rank]));
  all.set(turned.subarray(0, ends[size - rank]), turned.length - ends[size - rank]);
  return all as T;
}

/** Takes a number for each rank, and returns the one that each rank had for this one. */
export function transposeCounts(wire: Wire, counts: ArrayLike<number>): Float64Array {
  const { rank, size } = wire.transport;
  // Number i has i ranks to go, and takes one hop for each bit of i.
  const travelling = Float64Array.from(counts, (_, i) => counts[(rank + i) % size]);
  for (let hop = 1; hop < size; hop *= 2) {
    const due = range(size).filter((i) => i & hop);
    const arrived = new Float64Array(due.length);
    const [to, from] = [(rank + hop) % size, (rank - hop + size) % size];
    wire.step(picked(travelling, due), [to, 0, due.length], arrived, [from, 0, due.length]);
    unpack(arrived, travelling, due, 1);
  }
  return travelling.map((_, from) => travelling[(rank - from + size) % size]);
}

/** An all-to-all of records, whose counts both sides know. */
export function swap<T extends TypedArray>(wire: Wire, values: T, sent: Float64Array, due: Float64Array, width = 1): T {
  const { rank } = wire.transport;
  const arrived = like(values, sum(due) * width);
  wire.exchange(values, messagesOf(sent, rank), arrived, messagesOf(due, rank), width);
  const [from, to] = [sent, due].map((counts) => sum(counts.subarray(0, rank)) * width);
  asDoubles(arrived).set(asDoubles(values).subarray(from, from + sent[rank] * width), to);
  return arrived;
}
