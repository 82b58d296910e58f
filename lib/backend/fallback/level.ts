// The fallback has one structure: a hypergraph. Edges are nets of two pins.

import { List, makeRows, pick, type Rows, range, rowOf, sum, transpose } from "../../core/arrays.js";
import type { Nets } from "./nets.js";

/** A computation that yields now and then, so that an asynchronous caller can let the event loop run. */
export type Task<T = void> = Generator<void, T, void>;

export interface Vertices {
  readonly count: number;
  readonly dimensions: number;
  readonly weights: Float64Array;
  /** A part or -1 for each vertex. */
  readonly fixed: Int32Array;
  /** Where each vertex is now, and what leaving costs it. */
  readonly homes?: { readonly parts: Int32Array; readonly costs: Float64Array };
}

export interface Level extends Vertices {
  readonly nets: Nets;
  /** The nets of each vertex. */
  readonly incidence: Rows;
  readonly totals: readonly number[];
}

export function makeLevel(vertices: Vertices, nets: Nets): Level {
  const totals = Array.from(range(vertices.dimensions), (d) => sum(vertices.weights, d, vertices.dimensions));
  return { ...vertices, nets, incidence: transpose(nets, vertices.count), totals };
}

/**
 * The `chosen` nets with their pins renamed by `ids`, where -1 drops a pin. Nets that end up equal are merged, and those with
 * fewer than two pins or no cost are dropped. `factor(lostPins)` multiplies the cost of a net.
 */
export function* renamePins(
  nets: Nets,
  chosen: Int32Array,
  ids: Int32Array,
  count: number,
  factor: (lostPins: boolean) => number,
): Task<Nets> {
  const [offsets, entries, costs] = [new List(Int32Array), new List(Int32Array), new List(Float64Array)];
  const lastNet = new Int32Array(count).fill(-1);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * chosen.length + 1))).fill(-1);
  offsets.push(0);
  for (let turn = 0; turn < chosen.length; turn++) {
    if (turn % 16384 === 0) yield;
    const e = chosen[turn];
    const begin = entries.length;
    let hash = 0;
    let lostPins = false;
    for (let i = nets.offsets[e]; i < nets.offsets[e + 1]; i++) {
      const id = ids[nets.entries[i]];
      lostPins ||= id < 0;
      if (id < 0 || lastNet[id] === e) continue;
      lastNet[id] = e;
      entries.push(id);
      hash = (hash + scramble(id)) | 0;
    }
    const [size, cost] = [entries.length - begin, nets.costs[e] * factor(lostPins)];
    if (size < 2 || cost === 0) {
      entries.length = begin;
      continue;
    }
    let slot = hash & (table.length - 1);
    for (; table[slot] >= 0; slot = (slot + 1) & (table.length - 1)) {
      let i = offsets.data[table[slot]];
      const end = offsets.data[table[slot] + 1];
      if (end - i !== size) continue;
      while (i < end && lastNet[entries.data[i]] === e) i++;
      if (i === end) break;
    }
    if (table[slot] >= 0) {
      costs.data[table[slot]] += cost;
      entries.length = begin;
    } else {
      table[slot] = costs.length;
      costs.push(cost);
      offsets.push(entries.length);
    }
  }
  return { offsets: offsets.finish(), entries: entries.finish(), costs: costs.finish() };
}

/** The level within `members`, without homes. `ids` is scratch memory that holds -1 for each vertex. */
export function* extract(
  level: Level,
  members: Int32Array,
  ids: Int32Array,
  factor: (lostPins: boolean) => number,
): Task<Level> {
  for (const [id, v] of members.entries()) ids[v] = id;
  const touched = makeRows(1, level.nets.costs.length, (_, add) => {
    for (const v of members) rowOf(level.incidence, v).forEach(add);
  });
  const { dimensions } = level;
  const vertices = {
    count: members.length,
    dimensions,
    weights: pick(level.weights, members, dimensions),
    fixed: members.map((v) => level.fixed[v]),
  };
  const nets = yield* renamePins(level.nets, touched.entries, ids, members.length, factor);
  for (const v of members) ids[v] = -1;
  return makeLevel(vertices, nets);
}

/** A well-mixed 32-bit function of a whole number. */
export function scramble(value: number): number {
  let bits = Math.imul(value + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = scramble(seed);
  }

  /** The numbers below `count`, in a random order. */
  order(count: number): Int32Array {
    const order = range(count);
    for (let i = count - 1; i > 0; i--) {
      const j = scramble(this.state++) % (i + 1);
      const other = order[j];
      order[j] = order[i];
      order[i] = other;
    }
    return order;
  }
}
