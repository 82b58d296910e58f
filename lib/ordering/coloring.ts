// Greedy colouring: each vertex in turn takes the least colour that none of its rivals has.

import { closedNeighborhoods, greatest, membersOf, type Rows, range, transpose } from "../core/arrays.js";
import { checkChoice, checkInteger, checkKeys, conflict } from "../core/checks.js";
import { Hypergraph } from "../model/hypergraph.js";
import { byId } from "../model/ids-as-indices.js";
import { SparseMatrix } from "../sparse/matrix.js";
import { graphOf, type Pattern } from "./pattern.js";

/** The options of `color`. */
export interface ColorOptions {
  /** With 1, the default, neighbours differ. With 2, so do vertices that have a neighbour in common. */
  readonly distance?: 1 | 2;
  /** For a matrix of any shape: colour its columns so that those of a row differ, or its rows likewise. */
  readonly of?: "rows" | "columns";
}

/** A colour for each vertex. */
export interface Coloring {
  /** From 0 to `numColors` - 1. */
  readonly colors: Int32Array;
  /** How many colours are used. */
  readonly numColors: number;
}

/** @internal Takes away a vertex of least degree again and again, and returns the last first (Matula and Beck, 1983). */
export function smallestLast({ offsets, entries }: Rows): Int32Array {
  const degrees = offsets.subarray(1).map((end, v) => end - offsets[v]);
  // The vertices that are left stay sorted by degree, and `starts` says where those of each degree begin.
  const { offsets: starts, entries: order } = membersOf(degrees, greatest(degrees) + 1);
  const places = new Int32Array(order.length);
  for (const [place, v] of order.entries()) places[v] = place;
  for (const [place, v] of order.entries()) {
    for (let i = offsets[v]; i < offsets[v + 1]; i++) {
      const u = entries[i];
      if (places[u] <= place) continue;
      const first = Math.max(starts[degrees[u]], place + 1);
      starts[degrees[u]--] = first + 1;
      places[order[first]] = places[u];
      order[places[u]] = order[first];
      places[u] = first;
      order[first] = u;
    }
  }
  return order.reverse();
}

/** @internal Colours the vertices of `order`. `colors` has -1 for each vertex that has none yet. */
export function colorNeighbors({ offsets, entries }: Rows, order: Int32Array, colors: Int32Array): Int32Array {
  const takenFor = new Int32Array(colors.length + 2).fill(-1);
  for (const v of order) {
    for (let i = offsets[v]; i < offsets[v + 1]; i++) takenFor[colors[entries[i]] + 1] = v;
    let color = 0;
    while (takenFor[color + 1] === v) color++;
    colors[v] = color;
  }
  return colors;
}

/**
 * @internal The pins of each net differ. A net only lists the colours above its first gap, so a large one costs little.
 * Vertices that have a colour keep it, and must come first in `order`.
 */
export function colorPins(nets: Rows, incidence: Rows, order: Int32Array, colors: Int32Array): Int32Array {
  const takenFor = new Int32Array(colors.length + 1).fill(-1);
  const [gaps, ends, listed] = [new Int32Array(nets.offsets.length), nets.offsets.slice(), nets.entries.slice()];
  const leastFree = (v: number, own: Int32Array): number => {
    let color = 0;
    for (const net of own) {
      color = Math.max(color, gaps[net]);
      for (let i = nets.offsets[net]; i < ends[net]; i++) takenFor[listed[i]] = v;
    }
    while (takenFor[color] === v) color++;
    return color;
  };
  for (const v of order) {
    const own = incidence.entries.subarray(incidence.offsets[v], incidence.offsets[v + 1]);
    const color = colors[v] >= 0 ? colors[v] : leastFree(v, own);
    colors[v] = color;
    for (const net of own) {
      // The list falls, so that the colours which close the gap are at its end.
      const begin = nets.offsets[net];
      let i = ends[net]++;
      for (; i > begin && listed[i - 1] < color; i--) listed[i] = listed[i - 1];
      listed[i] = color;
      for (; ends[net] > begin && listed[ends[net] - 1] === gaps[net]; ends[net]--) gaps[net]++;
    }
  }
  return colors;
}

/** The input's own order is often the best for a regular pattern, so it is tried beside `order`. */
function bestOf(order: Int32Array, colorIn: (order: Int32Array, colors: Int32Array) => Int32Array): Coloring {
  const [own, other] = [range(order.length), order]
    .map((turns) => colorIn(turns, new Int32Array(turns.length).fill(-1)))
    .map((colors) => ({ colors, numColors: greatest(colors, -1) + 1 }));
  return other.numColors < own.numColors ? other : own;
}

/** @internal The vertices by how many pins share a net with them, from most to fewest. */
export function mostRivalsFirst(nets: Rows, count: number): Int32Array {
  const rivals = new Float64Array(count);
  for (let net = 0; net + 1 < nets.offsets.length; net++) {
    const [begin, end] = [nets.offsets[net], nets.offsets[net + 1]];
    for (let i = begin; i < end; i++) rivals[nets.entries[i]] += end - begin - 1;
  }
  return range(count).sort((u, v) => rivals[v] - rivals[u] || u - v);
}

function colorWithin(nets: Rows, count: number, incidence: Rows = transpose(nets, count)): Coloring {
  return bestOf(mostRivalsFirst(nets, count), (order, colors) => colorPins(nets, incidence, order, colors));
}

/**
 * Colours the vertices of a graph with few colours, so that neighbours differ. In a hypergraph the pins of each net differ.
 *
 * @example
 * const { colors, numColors } = color(graph, { distance: 2 });
 */
export function color(input: Pattern | Hypergraph, options: ColorOptions = {}): Coloring {
  const { colors, numColors } = colorVertices(input, options);
  return { colors: input instanceof SparseMatrix ? colors : byId(input, colors), numColors };
}

function colorVertices(input: Pattern | Hypergraph, options: ColorOptions): Coloring {
  checkKeys("options", options, ["distance", "of"]);
  const distance = checkInteger("distance", options.distance ?? 1, 1, 2);
  if (options.of !== undefined) {
    checkChoice("of", options.of, ["rows", "columns"]);
    if (!(input instanceof SparseMatrix)) throw conflict("the option of is for a SparseMatrix");
    if (options.distance !== undefined) throw conflict("of and distance both say what must differ; give one of them");
    const rows = { offsets: input.offsets, entries: input.indices };
    const columns = transpose(rows, input.columns);
    return options.of === "columns"
      ? colorWithin(rows, input.columns, columns)
      : colorWithin(columns, input.rows, rows);
  }
  if (input instanceof Hypergraph) {
    if (distance === 2) throw conflict("distance 2 is for a graph, and not for a hypergraph");
    return colorWithin({ offsets: input.offsets, entries: input.pins }, input.numVertices);
  }
  const { numVertices, offsets, neighbors: entries } = graphOf(input, true);
  if (distance === 1)
    return bestOf(smallestLast({ offsets, entries }), (order, colors) =>
      colorNeighbors({ offsets, entries }, order, colors),
    );
  const closed = closedNeighborhoods({ offsets, entries });
  return colorWithin(closed, numVertices, closed);
}
