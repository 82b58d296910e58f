// Groups triangles into meshlets. Each connected piece of the dual graph is partitioned into as few contiguous parts as
// the limits allow. By Euler's formula a patch of T triangles with B boundary edges has (T + B) / 2 + 1 vertices, so a
// small cut copies few vertices. A meshlet that still has too many is partitioned again with its neighbours.

import { measureParts } from "../backend/measures.js";
import { membersOf, type Rows, rowOf } from "../core/arrays.js";
import { Graph } from "../model/graph.js";
import { Mesh } from "../model/mesh.js";
import { inputOf } from "../partition/input.js";
import { splitGraph } from "../partition/split.js";
import { ringsOf } from "./rings.js";

export interface Limits {
  readonly maxTriangles: number;
  readonly maxVertices: number;
}

/** A graph to cut into `k` contiguous parts of at most `capacity` vertices. */
export interface Step {
  readonly graph: Graph;
  readonly k: number;
  readonly capacity: number;
  readonly round: number;
}

/** The mean size of a meshlet, as a share of the greatest. The rest is the room in which refinement moves triangles. */
const FILL = 0.98;
/** B over the root of T, for a meshlet that is rather ragged. A hexagon has 2.45. */
const RAGGEDNESS = 3.15;
/** After this many rounds a meshlet is split by itself, which always ends. */
const SHARED_ROUNDS = 4;

/** The vertex that is more than one corner of a triangle, or -1. */
function repeatedVertex(indices: Int32Array, triangle: number): number {
  const [a, b, c] = [indices[3 * triangle], indices[3 * triangle + 1], indices[3 * triangle + 2]];
  return a === b || a === c ? a : b === c ? b : -1;
}

type Join = (triangle: number, other: number) => void;

/** The triangles at an edge are joined in a ring, so that an edge with thousands of them costs no more. */
function joinAtEdges(indices: Int32Array, join: Join): void {
  const { next } = ringsOf(Mesh.fromCells({ shape: "triangle", nodes: indices }), "edge");
  for (let slot = 0; slot < next.length; slot++) {
    if (next[slot] > slot) join(Math.floor(slot / 3), Math.floor(next[slot] / 3));
  }
}

/** A triangle that repeats a vertex may have no edge to share, so those hang in a chain from a proper triangle at it. */
function chainDegenerate(indices: Int32Array, numVertices: number, join: Join): void {
  const [numTriangles, chainEnds] = [indices.length / 3, new Int32Array(numVertices).fill(-1)];
  for (let triangle = 0; triangle < numTriangles; triangle++) {
    if (repeatedVertex(indices, triangle) >= 0) continue;
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) chainEnds[indices[corner]] = triangle;
  }
  for (let triangle = 0; triangle < numTriangles; triangle++) {
    const vertex = repeatedVertex(indices, triangle);
    if (vertex < 0) continue;
    if (chainEnds[vertex] >= 0) join(chainEnds[vertex], triangle);
    chainEnds[vertex] = triangle;
  }
}

function dualOf(indices: Int32Array, numVertices: number): Graph {
  const numTriangles = indices.length / 3;
  // A triangle adds at most a join for each of its sides, and one to a chain.
  const edges = new Int32Array(2 * 4 * numTriangles);
  let count = 0;
  const join: Join = (triangle, other) => {
    edges[count++] = triangle;
    edges[count++] = other;
  };
  joinAtEdges(indices, join);
  chainDegenerate(indices, numVertices, join);
  return Graph.fromEdges({ numVertices: numTriangles, edges: edges.subarray(0, count) });
}

/** The vertices of each connected piece that has one label, in the order of their least. */
function piecesOf(graph: Graph, labels: Int32Array, numLabels: number): Pieces {
  const pieceOf = measureParts("pieces", inputOf(graph), labels, numLabels);
  let count = 0;
  for (let v = 0; v < pieceOf.length; v++) pieceOf[v] = pieceOf[v] === v ? count++ : pieceOf[pieceOf[v]];
  return { ...membersOf(pieceOf, count), pieceOf, count };
}

export interface Pieces extends Rows {
  readonly pieceOf: Int32Array;
  readonly count: number;
}

/** The most triangles of a patch that is unlikely to have too many vertices, if `layers` triangles lie on each other. */
function capacityFor({ maxTriangles, maxVertices }: Limits, layers: number): number {
  // Each triangle after the first adds one vertex at most.
  const verticesOf = (size: number): number => Math.min((size + RAGGEDNESS * Math.sqrt(size)) / 2 + 1, size + 2);
  let size = maxTriangles;
  while (verticesOf(size / layers) > maxVertices) size--;
  return size;
}

/** For each meshlet, the greater of the shares that it takes of the two limits. */
function fullnessOf(indices: Int32Array, numVertices: number, meshlets: Pieces, limits: Limits): Float64Array {
  const lastUser = new Int32Array(numVertices).fill(-1);
  return new Float64Array(meshlets.count).map((_, meshlet) => {
    const triangles = rowOf(meshlets, meshlet);
    let used = 0;
    for (const triangle of triangles) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        if (lastUser[indices[corner]] !== meshlet) used++;
        lastUser[indices[corner]] = meshlet;
      }
    }
    return Math.max(triangles.length / limits.maxTriangles, used / limits.maxVertices);
  });
}

/** 1 for each triangle of a meshlet that is too full, and with `widens` for those of its neighbours. */
function markFaults(dual: Graph, { pieceOf }: Pieces, fullness: Float64Array, widens: boolean): Int32Array {
  const isMarked = fullness.map((share) => Number(share > 1));
  for (let v = 0; widens && v < pieceOf.length; v++) {
    if (fullness[pieceOf[v]] <= 1) continue;
    for (let i = dual.offsets[v]; i < dual.offsets[v + 1]; i++) isMarked[pieceOf[dual.neighbors[i]]] = 1;
  }
  return pieceOf.map((meshlet) => isMarked[meshlet]);
}

/** Yields graphs, and takes their parts. Returns the triangles of each meshlet, and how many pieces the surface has. */
export function* planMeshlets(
  indices: Int32Array,
  numVertices: number,
  limits: Limits,
): Generator<Step, { meshlets: Pieces; numComponents: number }, Int32Array> {
  const dual = dualOf(indices, numVertices);
  // A surface has about two triangles for each vertex, and a double-sided one has four.
  const usual = capacityFor(limits, Math.max(Math.round(dual.numVertices / (2 * numVertices)), 1));
  let meshlets = piecesOf(dual, new Int32Array(dual.numVertices), 1);
  const numComponents = meshlets.count;
  for (let round = 0; ; round++) {
    const fullness = fullnessOf(indices, numVertices, meshlets, limits);
    if (fullness.every((share) => share <= 1)) return { meshlets, numComponents };
    const { pieceOf } = meshlets;
    const isShared = round > 0 && round <= SHARED_ROUNDS;
    const marks = markFaults(dual, meshlets, fullness, isShared);
    const regions = isShared ? piecesOf(dual, marks, 2) : meshlets;
    const labels = pieceOf.slice();
    let numLabels = meshlets.count;
    for (const { graph, vertices: triangles } of splitGraph(dual, regions)) {
      if (!marks[triangles[0]]) continue;
      const old = [...new Set(triangles.map((triangle) => pieceOf[triangle]))];
      const wanted = round === 0 ? triangles.length / usual : old.reduce((total, m) => total + fullness[m], 0);
      // The first repair tries to do with the meshlets that there are. Each other round adds at least one.
      const least = Math.max(Math.ceil(wanted), old.length + Number(round !== 1), 2);
      const k = Math.min(Math.max(Math.round(wanted / FILL), least), triangles.length);
      const capacity = Math.min(Math.ceil(triangles.length / k / FILL), limits.maxTriangles);
      const parts = yield { graph, k, capacity: round === 0 ? usual : capacity, round };
      for (const [i, triangle] of triangles.entries()) labels[triangle] = numLabels + parts[i];
      numLabels += k;
    }
    meshlets = piecesOf(dual, labels, numLabels);
  }
}
