// Finds which cells share each face, edge or vertex. Each cell's copy of one is sorted into a bucket for its least corner, and
// meets its equals there, in linear time and with no hash table. Only corners count, so any order of cell will do.

import { greatest, range } from "../core/arrays.js";
import { KerfError } from "../core/errors.js";
import {
  type Boundary,
  CELL_TYPES,
  type CellType,
  POLYGON,
  SHAPELESS,
  typeAt,
  typesAmong,
} from "../model/cell-types.js";
import type { Mesh } from "../model/mesh.js";
import { rowIndicesOf } from "../sparse/csr.js";

/** Slot `firstOf(cell) + i` stands for face or edge i of a cell. */
interface Slots {
  readonly firstOf: (cell: number) => number;
  readonly cellOf: (slot: number) => number;
}

export interface Rings extends Slots {
  /**
   * The next slot of the same face or edge. Slots rise along a ring, and the last leads back to the first, so one that
   * no other cell shares leads to itself. -1 marks a slot that its cell lacks, or that repeated nodes have collapsed.
   */
  readonly next: Int32Array;
}

export function checkShapes(mesh: Mesh): void {
  if (mesh.cells.types[0] === SHAPELESS)
    throw new KerfError("INVALID_ARGUMENT", "the shapes of the cells are not known; read the mesh with its dimension");
}

/** Puts the distinct corners of a piece into `key` in rising order, and returns how many there are. */
function sortCorners(nodes: Int32Array, start: number, piece: readonly number[], key: Int32Array): number {
  if (piece.length === 3) {
    const a = nodes[start + piece[0]];
    const b = nodes[start + piece[1]];
    const c = nodes[start + piece[2]];
    key[0] = Math.min(a, b, c);
    key[2] = Math.max(a, b, c);
    key[1] = a ^ b ^ c ^ key[0] ^ key[2];
    if (a !== b && b !== c && a !== c) return 3;
  }
  let size = 0;
  for (let i = 0; i < piece.length; i++) {
    const node = nodes[start + piece[i]];
    let place = size++;
    for (; place > 0 && key[place - 1] > node; place--) key[place] = key[place - 1];
    key[place] = node;
    if (place > 0 && key[place - 1] === node) key.copyWithin(place, place + 1, size--);
  }
  return size;
}

/** Records of `width` numbers: a slot and its corners but the least, padded with -1. Bucket v ends at record `ends[v]`. */
interface Buckets {
  readonly records: Int32Array;
  readonly ends: Int32Array;
  readonly width: number;
}

/** A piece with fewer distinct corners than `least` has for its cell's type has collapsed. */
function fillBuckets(
  mesh: Mesh,
  boundaryAt: (cell: number) => Boundary,
  { firstOf }: Slots,
  width: number,
  least: readonly number[],
): Buckets {
  const { count, offsets, nodes, types } = mesh.cells;
  const ends = new Int32Array(mesh.numNodes + 1);
  for (let cell = 0; cell < count; cell++) {
    const [boundary, start] = [boundaryAt(cell), offsets[cell]];
    for (let i = 0; i < boundary.length; i++) {
      const piece = boundary[i];
      let lowest = nodes[start + piece[0]];
      for (let j = 1; j < piece.length; j++) lowest = Math.min(lowest, nodes[start + piece[j]]);
      ends[lowest + 1]++;
    }
  }
  for (let node = 0; node < mesh.numNodes; node++) ends[node + 1] += ends[node];
  const records = new Int32Array(ends[mesh.numNodes] * width);
  const key = new Int32Array(4);
  for (let cell = 0; cell < count; cell++) {
    const [boundary, first] = [boundaryAt(cell), firstOf(cell)];
    for (let i = 0; i < boundary.length; i++) {
      const size = sortCorners(nodes, offsets[cell], boundary[i], key);
      const at = ends[key[0]]++ * width;
      records[at] = size < least[types[cell]] ? -1 : first + i;
      for (let j = 1; j < width; j++) records[at + j] = j < size ? key[j] : -1;
    }
  }
  return { records, ends, width };
}

function linkEquals({ records, ends, width }: Buckets, next: Int32Array): void {
  // The records of a bucket that have the same second corner form a chain, from the latest back.
  const latest = new Int32Array(ends.length).fill(-1);
  let earlier = new Int32Array(256);
  for (let node = 0, begin = 0; node + 1 < ends.length; begin = ends[node++]) {
    if (ends[node] - begin > earlier.length) earlier = new Int32Array(2 * (ends[node] - begin));
    for (let record = begin; record < ends[node]; record++) {
      const at = record * width;
      const slot = records[at];
      if (slot < 0) continue;
      const second = width > 1 && records[at + 1] >= 0 ? records[at + 1] : node;
      let equal = latest[second];
      earlier[record - begin] = equal;
      latest[second] = record;
      for (; equal >= begin; equal = earlier[equal - begin]) {
        const other = equal * width;
        if (
          (width < 3 || records[other + 2] === records[at + 2]) &&
          (width < 4 || records[other + 3] === records[at + 3])
        )
          break;
      }
      const last = equal >= begin ? records[equal * width] : slot;
      next[slot] = last === slot ? slot : next[last];
      next[last] = slot;
    }
  }
}

export type EntityKind = "face" | "edge" | "vertex";

function boundaryOf({ faces, edges, numCorners }: CellType, kind: EntityKind): Boundary {
  return kind === "vertex" ? Array.from(range(numCorners), (corner) => [corner]) : kind === "face" ? faces : edges;
}

/** All cells get as many slots as any needs, which spares a table, unless one polygon would claim them for all. */
function slotsOf({ cells }: Mesh, stride: number): Slots {
  if (!cells.types.includes(POLYGON))
    return { firstOf: (cell) => cell * stride, cellOf: (slot) => (slot / stride) | 0 };
  const firsts = cells.offsets.map((offset, cell) => offset + cell * stride);
  const owners = rowIndicesOf(firsts);
  return { firstOf: (cell) => firsts[cell], cellOf: (slot) => owners[slot] };
}

export function ringsOf(mesh: Mesh, kind: EntityKind): Rings {
  checkShapes(mesh);
  const { cells } = mesh;
  const present = typesAmong(cells.types).map((type) => boundaryOf(type, kind));
  const longest = (lists: readonly (readonly unknown[])[]): number =>
    greatest(
      lists.map(({ length }) => length),
      1,
    );
  const [slots, width] = [
    slotsOf(mesh, longest(present)),
    Math.max(longest(present.flat()), kind === "vertex" || mesh.dimension < 2 ? 1 : 2),
  ];
  const boundaries = Array.from(CELL_TYPES, (type) => (type ? boundaryOf(type, kind) : []));
  const boundaryAt = (cell: number): Boundary =>
    cells.types[cell] === POLYGON ? boundaryOf(typeAt(cells, cell), kind) : boundaries[cells.types[cell]];
  const next = new Int32Array(slots.firstOf(cells.count)).fill(-1);
  const least = Array.from(CELL_TYPES, (type) => ({ face: type?.dimension, edge: 2, vertex: 1 })[kind]);
  linkEquals(fillBuckets(mesh, boundaryAt, slots, width, least), next);
  return { ...slots, next };
}

/** The corners of what a slot stands for. Those of a face are in the order that makes its normal point out of its cell. */
export function cornersAt({ cells }: Mesh, kind: EntityKind, { firstOf, cellOf }: Rings, slot: number): number[] {
  const [cell, i] = [cellOf(slot), slot - firstOf(cellOf(slot))];
  const places = kind === "vertex" ? [i] : boundaryOf(typeAt(cells, cell), kind)[i];
  return places.map((place) => cells.nodes[cells.offsets[cell] + place]);
}
