// Large inputs whose ids are shuffled, so that their order says nothing about their shape. Each kind keeps its mean
// degree at any size, and its hubs grow with it.

import { Graph, type GraphCsr, Hypergraph } from "kerf";

/** 32 bits that look unrelated to `value`. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return bits ^ (bits >>> 16);
}

class Dice {
  private count: number;

  constructor(seed: number) {
    this.count = scramble(seed);
  }

  /** From 0 up to, but without, 1. */
  fraction(): number {
    this.count = (this.count + 1) | 0;
    return (scramble(this.count) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(count * this.fraction());
  }

  /** Favours low numbers: 0 comes up once in the cube root of `count` times. */
  popular(count: number): number {
    const fraction = this.fraction();
    return Math.floor(count * fraction * fraction * fraction);
  }

  /** From `least` to `most`. The chance to pass a size falls with its power of 1.5. */
  size(least: number, most: number): number {
    return Math.floor(Math.min(least * (1 - this.fraction()) ** (-2 / 3), most));
  }

  permutation(count: number): Int32Array {
    const ids = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      const other = this.below(i + 1);
      ids[i] = ids[other];
      ids[other] = i;
    }
    return ids;
  }
}

/** Overwrites `ends`. */
function shuffle(ends: Int32Array, numVertices: number, dice: Dice): Int32Array {
  const ids = dice.permutation(numVertices);
  for (let i = 0; i < ends.length; i++) ends[i] = ids[ends[i]];
  return ends;
}

/**
 * The nodes of a cube of hexahedra and tetrahedra, with about `edges` edges. A step to a neighbour is three bits, one
 * for each axis. A hash decides which diagonals exist, so each row is made without the others.
 */
export function meshRows(edges: number): GraphCsr {
  const side = Math.max(Math.round(Math.cbrt(edges / 5)), 2);
  const count = side ** 3;
  const ids = new Dice(1).permutation(count);
  const strides = Int32Array.from(
    { length: 8 },
    (_, step) => (step & 1) + side * (((step >> 1) & 1) + side * (step >> 2)),
  );
  const exists = (from: number, step: number): boolean =>
    (step & (step - 1)) === 0 || ((scramble(from) >> step) & 1) === 1;
  const axesAt = (node: number, value: number): number =>
    Number(node % side === value) |
    (Number(Math.floor(node / side) % side === value) << 1) |
    (Number(Math.floor(node / side / side) === value) << 2);

  const row = new Int32Array(14);
  const fillRow = (node: number): number => {
    const [first, last] = [axesAt(node, 0), axesAt(node, side - 1)];
    let size = 0;
    for (let step = 1; step < 8; step++) {
      if ((step & first) === 0 && exists(node - strides[step], step)) row[size++] = ids[node - strides[step]];
      if ((step & last) === 0 && exists(node, step)) row[size++] = ids[node + strides[step]];
    }
    return size;
  };

  const offsets = new Int32Array(count + 1);
  for (let node = 0; node < count; node++) offsets[ids[node] + 1] = fillRow(node);
  for (let v = 0; v < count; v++) offsets[v + 1] += offsets[v];
  const neighbors = new Int32Array(offsets[count]);
  for (let node = 0; node < count; node++) {
    const [begin, size] = [offsets[ids[node]], fillRow(node)];
    for (let i = 0; i < size; i++) neighbors[begin + i] = row[i];
  }
  return { offsets, neighbors };
}

/** R-MAT with the chances 0.57, 0.19, 0.19 and 0.05. It halves ranges, so the size need not be a power of two. */
function rmat(edges: number): Graph {
  const [dice, numVertices] = [new Dice(2), Math.ceil(edges / 16)];
  const ends = new Int32Array(32 * numVertices);
  for (let i = 0; i < ends.length; i += 2) {
    for (let rows = numVertices, columns = numVertices; rows > 1 || columns > 1; ) {
      const draw = dice.fraction();
      const down = Number(draw >= 0.76) & Number(rows > 1);
      const right = (Number(draw >= 0.57) ^ Number(draw >= 0.76) ^ Number(draw >= 0.95)) & Number(columns > 1);
      ends[i] += down * ((rows + 1) >> 1);
      ends[i + 1] += right * ((columns + 1) >> 1);
      rows = (rows + 1 - down) >> 1;
      columns = (columns + 1 - right) >> 1;
    }
  }
  return Graph.fromEdges({ numVertices, edges: shuffle(ends, numVertices, dice) });
}

/** Each new vertex joins eight earlier ones, which it chooses in proportion to their degrees. */
function preferentialAttachment(edges: number): Graph {
  const [dice, numVertices] = [new Dice(3), Math.ceil(edges / 8) + 1];
  const ends = new Int32Array(16 * (numVertices - 1));
  for (let i = 0; i < ends.length; i += 2) {
    const earlier = i >> 4;
    ends[i] = earlier + 1;
    ends[i + 1] = earlier === 0 ? 0 : ends[dice.below(16 * earlier)];
  }
  return Graph.fromEdges({ numVertices, edges: shuffle(ends, numVertices, dice) });
}

/** Buyers and goods, both with skewed degrees. Half of what a buyer takes is popular, and half is from a niche. */
function bipartite(edges: number): Graph {
  const [dice, goods] = [new Dice(4), Math.ceil(edges / 40)];
  const ends = new Int32Array(80 * goods);
  let numVertices = goods;
  for (let i = 0; i < ends.length; numVertices++) {
    const niche = dice.below(goods);
    for (let left = dice.size(3, goods / 4 + 3); left > 0 && i < ends.length; left--) {
      ends[i++] = numVertices;
      ends[i++] = dice.fraction() < 0.5 ? dice.popular(goods) : (niche + dice.below(100)) % goods;
    }
  }
  return Graph.fromEdges({ numVertices, edges: shuffle(ends, numVertices, dice) });
}

/**
 * Nets over nearby cells of a square, with sizes that follow a power law. One pin in ten goes to a hub instead. Each
 * of the first eight nets draws a pin for every twentieth cell from anywhere, as a clock does.
 */
function hubsAndLargeNets(numPins: number): Hypergraph {
  const [dice, side] = [new Dice(5), Math.ceil(Math.sqrt(numPins / 6))];
  const numVertices = side * side;
  const [hubs, largest] = [dice.permutation(numVertices).slice(0, side), Math.ceil(numVertices / 20) + 2];
  const [offsets, pins] = [new Int32Array(3 * numVertices + 2), new Int32Array(6 * numVertices)];
  let numNets = 0;
  for (let i = 0; i < pins.length; offsets[++numNets] = i) {
    const size = numNets < 8 ? largest : dice.size(2, largest);
    const [x, y, reach] = [dice.below(side), dice.below(side), numNets < 8 ? side : 2 + Math.ceil(2 * Math.sqrt(size))];
    for (const end = Math.min(i + size, pins.length); i < end; i++) {
      pins[i] =
        dice.fraction() < 0.1
          ? hubs[dice.popular(side)]
          : ((x + dice.below(reach)) % side) + side * ((y + dice.below(reach)) % side);
    }
  }
  return Hypergraph.fromCsr({
    numVertices,
    offsets: offsets.subarray(0, numNets + 1),
    pins: shuffle(pins, numVertices, dice),
  });
}

/** By the name of its file, what makes an input of about so many edges or pins. */
export const SHUFFLED: Readonly<Record<string, (size: number) => Graph | Hypergraph>> = {
  "mesh.graph": (edges) => Graph.fromCsr(meshRows(edges)),
  "rmat.graph": rmat,
  "attachment.graph": preferentialAttachment,
  "bipartite.graph": bipartite,
  "hubs.hgr": hubsAndLargeNets,
};
