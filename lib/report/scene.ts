// What the viewer draws: triangles, lines or points, each of one part. An input without coordinates becomes the pattern
// of its matrix, with rows and columns sorted by part, as points on a coarse raster.

import { List, makeRows, membersOf, pick, range } from "../core/arrays.js";
import { surfaceOf } from "../mesh/surface.js";
import { typeAt } from "../model/cell-types.js";
import { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import type { Mesh } from "../model/mesh.js";
import { rowIndicesOf } from "../sparse/csr.js";
import type { Partitioned } from "./subject.js";

export interface Scene {
  readonly caption: string;
  /** x, y and z of each vertex. */
  readonly positions: ArrayLike<number>;
  /** How many vertices an item has: 1, 2, or 4, of which a triangle repeats its last. */
  readonly arity: number;
  readonly corners: Int32Array;
  /** The part of each item, or -1 for an edge or an entry that lies between parts. */
  readonly parts: Int32Array;
  /** For a pattern: the side of its raster. */
  readonly raster?: number;
}

const RASTER = 400;
/** More points or edges than this would add bytes, and nothing to see. */
const MOST_ITEMS = 1_000_000;

function meshScene(whole: Mesh, cellParts: Int32Array): Scene {
  const mesh = whole.dimension === 3 ? surfaceOf(whole, cellParts) : whole;
  const { offsets, nodes } = mesh.cells;
  const arity = 2 ** mesh.dimension;
  const [numbers, positions] = [new Int32Array(mesh.numNodes).fill(-1), new List(Float64Array)];
  // A polygon is drawn as a fan of quadrilaterals.
  const items = makeRows(mesh.numCells, 0, (cell, add) => {
    const { numCorners } = typeAt(mesh.cells, cell);
    for (let first = 0; first === 0 || first + 2 < numCorners; first += 2)
      for (let i = 0; i < arity; i++) add(nodes[offsets[cell] + (i && Math.min(first + i, numCorners - 1))]);
  });
  const corners = items.entries.map((node) => {
    if (numbers[node] < 0) {
      numbers[node] = positions.length / 3;
      for (let axis = 0; axis < 3; axis++) positions.push(mesh.coordinates?.[3 * node + axis] ?? 0);
    }
    return numbers[node];
  });
  const cells = rowIndicesOf(items.offsets.map((at) => at / arity));
  const parts = pick(mesh === whole ? cellParts : (mesh.parts as Int32Array), cells);
  return {
    caption: "The cells, by part. Black lines outline the parts.",
    positions: positions.finish(),
    arity,
    corners,
    parts,
  };
}

function pointScene({ subject: { points, structure }, parts }: Partitioned): Scene {
  const { coordinates = [], dimension = 1 } = points ?? {};
  const place = (point: number, axis: number): number => (axis < dimension ? coordinates[point * dimension + axis] : 0);
  const axes = dimension > 3 ? `, on the first 3 of their ${dimension} axes` : "";
  if (structure instanceof Graph && structure.numEdges > 0 && structure.numEdges + parts.length <= 2 * MOST_ITEMS) {
    const { offsets, neighbors } = structure;
    const [corners, owners] = [new List(Int32Array), new List(Int32Array)];
    for (let v = 0; v < parts.length; v++) {
      // A vertex that begins no edge within its part is drawn as one of no length.
      const ends = [...neighbors.subarray(offsets[v], offsets[v + 1]).filter((u) => u > v)];
      for (const u of ends.some((end) => parts[end] === parts[v]) ? ends : [...ends, v]) {
        corners.push(v);
        corners.push(u);
        owners.push(parts[u] === parts[v] ? parts[v] : -1);
      }
    }
    const positions = new Float64Array(3 * parts.length).map((_, i) => place(Math.floor(i / 3), i % 3));
    return {
      caption: `The edges, by part${axes}. Cut edges are black.`,
      positions,
      arity: 2,
      corners: corners.finish(),
      parts: owners.finish(),
    };
  }
  const shown = range(Math.min(parts.length, MOST_ITEMS)).map((i, _, all) =>
    Math.floor((i * parts.length) / all.length),
  );
  return {
    caption: `${shown.length < parts.length ? "A sample of the points" : "The points"}, by part${axes}`,
    positions: new Float64Array(3 * shown.length).map((_, i) => place(shown[Math.floor(i / 3)], i % 3)),
    arity: 1,
    corners: range(shown.length),
    parts: shown.map((point) => parts[point]),
  };
}

interface Pattern {
  readonly offsets: Int32Array;
  readonly entries: Int32Array;
  readonly rowParts: Int32Array;
  readonly columnParts: Int32Array;
  /** The part of each entry. By default that of its row and its column, if they have the same. */
  readonly owners?: Int32Array;
}

function patternScene({ offsets, entries, rowParts, columnParts, owners }: Pattern, k: number, caption: string): Scene {
  const longer = Math.max(rowParts.length, columnParts.length);
  const raster = Math.min(RASTER, longer);
  const [down, across] = [rowParts, columnParts].map((parts) => {
    const [cells, { entries: order }] = [new Int32Array(parts.length), membersOf(parts, k)];
    const scale = Math.min(raster / parts.length, 1);
    for (let place = 0; place < order.length; place++) cells[order[place]] = Math.floor(place * scale);
    return cells;
  });
  const EMPTY = -2;
  const pixels = new Int32Array(raster * raster).fill(EMPTY);
  for (let row = 0; row < rowParts.length; row++) {
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      const pixel = down[row] * raster + across[entries[i]];
      const part = owners?.[i] ?? (rowParts[row] === columnParts[entries[i]] ? rowParts[row] : -1);
      // Where parts meet on the diagonal, a cut entry wins the pixel.
      if (pixels[pixel] !== -1) pixels[pixel] = part < 0 ? part : Math.max(pixels[pixel], part);
    }
  }
  const filled = range(pixels.length).filter((pixel) => pixels[pixel] !== EMPTY);
  const positions = new Float64Array(3 * filled.length);
  for (const [i, pixel] of filled.entries()) positions.set([pixel % raster, -Math.floor(pixel / raster)], 3 * i);
  return {
    caption,
    positions,
    arity: 1,
    corners: range(filled.length),
    parts: filled.map((pixel) => pixels[pixel]),
    raster,
  };
}

function structureScene(structure: Graph | Hypergraph, parts: Int32Array, k: number): Scene {
  const { offsets } = structure;
  if (structure instanceof Graph) {
    const pattern = { offsets, entries: structure.neighbors, rowParts: parts, columnParts: parts };
    return patternScene(pattern, k, "The adjacency matrix, sorted by part. Cut edges are black.");
  }
  const rowParts = range(structure.numNets).map((net) => parts[structure.pins[offsets[net]]] ?? 0);
  const caption =
    "Nets down and vertices across, sorted by part. A net goes with its first pin, and pins in other parts are black.";
  return patternScene({ offsets, entries: structure.pins, rowParts, columnParts: parts }, k, caption);
}

export function sceneOf(partitioned: Partitioned): Scene {
  const { subject, parts, k } = partitioned;
  if (subject.mesh?.coordinates) return meshScene(subject.mesh, parts);
  if (subject.points) return pointScene(partitioned);
  if (!subject.distribution) return structureScene(subject.structure as Graph | Hypergraph, parts, k);
  const { matrix, owners, xOwners: columnParts, yOwners: rowParts } = subject.distribution;
  const caption = "The entries by their owners, with rows and columns sorted by the owners of y and x";
  return patternScene({ offsets: matrix.offsets, entries: matrix.indices, rowParts, columnParts, owners }, k, caption);
}
