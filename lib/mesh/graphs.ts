// The graphs and the hypergraph of a mesh.

import { type Input, netsAmong } from "../backend/request.js";
import { activeBackend, allowedThreads } from "../backend/select.js";
import { concat, endsOf, makeRows, membersOf, type Rows, transpose } from "../core/arrays.js";
import { checkInteger, checkKeys } from "../core/checks.js";
import { CELL_TYPES, type CellType, SHAPELESS, typeAt, typesAmong } from "../model/cell-types.js";
import { rowsOf } from "../model/elements.js";
import { Graph } from "../model/graph.js";
import { Hypergraph } from "../model/hypergraph.js";
import { checkIsMesh, type Mesh } from "../model/mesh.js";
import { checkPeriodic, firstPartners, type PeriodicMode, partnerCells } from "./periodic.js";
import { firstTwins, type TouchingMode } from "./touching.js";

/** The options of `dualGraph`. */
export interface DualGraphOptions {
  /**
   * Joins cells that share this many nodes, in place of a face. As in METIS, it is also enough that they share all nodes
   * but one of either, and a node counts as often as both cells list it.
   */
  readonly commonNodes?: number;
  /**
   * `neighbors`, the default, joins the cells on both sides of a periodic boundary. `together` does so too, and makes
   * `partitionMesh` keep each such pair in one part.
   */
  readonly periodic?: PeriodicMode;
  /** With `neighbors`, the default, nodes that lie at one place count as one. The mesh stays as it is. */
  readonly touching?: TouchingMode;
}

/** @internal */
export interface Connectivity extends Pick<Mesh, "numNodes" | "dimension"> {
  readonly cells: Pick<Mesh["cells"], "offsets" | "nodes" | "types">;
}

/** @internal For each node, the cells that have it, in rising order. */
export function cellsOfNodes(mesh: Omit<Connectivity, "dimension">): Rows {
  return transpose(rowsOf(mesh.cells), mesh.numNodes);
}

/** @internal Returns a search for the first `most` cells that have all of some nodes. */
export function cellFinder(
  mesh: Omit<Connectivity, "dimension">,
): (wanted: ArrayLike<number>, most?: number) => number[] {
  const { offsets: starts, entries: around } = cellsOfNodes(mesh);
  const { offsets, nodes } = mesh.cells;
  const has = (cell: number, node: number): boolean => {
    for (let i = offsets[cell]; i < offsets[cell + 1]; i++) if (nodes[i] === node) return true;
    return false;
  };
  return (wanted, most = Infinity) => {
    // Starting from the node with fewest cells keeps a fan from taking quadratic time.
    let rarest = wanted[0];
    for (let i = 1; i < wanted.length; i++)
      if (starts[wanted[i] + 1] - starts[wanted[i]] < starts[rarest + 1] - starts[rarest]) rarest = wanted[i];
    const found: number[] = [];
    for (let i = starts[rarest]; i < starts[rarest + 1] && found.length < most; i++) {
      let matched = 0;
      while (matched < wanted.length && has(around[i], wanted[matched])) matched++;
      if (matched === wanted.length) found.push(around[i]);
    }
    return found;
  };
}

/** @internal */
export function graphOf(rows: Rows, vertexWeights?: Float64Array): Graph {
  const numVertices = rows.offsets.length - 1;
  return Graph.adopt({ ...rows, droppedLoops: 0, mergedEdges: 0 }, { numVertices, vertexWeights });
}

/** Pairs of cells: a shell or a beam, and another that has one of its sides or ends. */
function attachments(mesh: Connectivity): number[] {
  const { offsets, nodes, types } = mesh.cells;
  if (typesAmong(types).every(({ dimension }) => dimension === mesh.dimension)) return [];
  const [cellsWith, pairs] = [cellFinder(mesh), [] as number[]];
  for (let cell = 0; cell < types.length; cell++) {
    const { dimension, faces } = typeAt(mesh.cells, cell);
    if (dimension === mesh.dimension) continue;
    for (const face of faces) {
      for (const other of cellsWith(face.map((place) => nodes[offsets[cell] + place])))
        if (CELL_TYPES[types[other]].dimension >= dimension) pairs.push(cell, other);
    }
  }
  return pairs;
}

/** @internal The neighbours in `rows`, and those of `pairs` that they lack. */
export function withPairs(rows: Rows, pairs: Int32Array): Rows {
  if (pairs.length === 0) return rows;
  const count = rows.offsets.length - 1;
  const places = membersOf(pairs, count);
  return makeRows(count, count, (row, add) => {
    for (let i = rows.offsets[row]; i < rows.offsets[row + 1]; i++) add(rows.entries[i]);
    for (let i = places.offsets[row]; i < places.offsets[row + 1]; i++)
      if (pairs[places.entries[i] ^ 1] !== row) add(pairs[places.entries[i] ^ 1]);
  });
}

const nodesOf = (mesh: Connectivity): Input => netsAmong(mesh.numNodes, rowsOf(mesh.cells));

/** The corners of the cells. Shells and beams get none: to find so short a row, every cell of a fan would search its hub. */
function cornersOf(mesh: Connectivity): Input {
  const { offsets, nodes, types } = mesh.cells;
  const countOf = ({ dimension, numCorners }: CellType): number => (dimension === mesh.dimension ? numCorners : 0);
  if (typesAmong(types).every((type) => countOf(type) === type.numNodes)) return nodesOf(mesh);
  const corners = makeRows(types.length, 0, (cell, add) => {
    for (let i = 0; i < countOf(typeAt(mesh.cells, cell)); i++) add(nodes[offsets[cell] + i]);
  });
  return netsAmong(mesh.numNodes, corners);
}

/** @internal */
export function neighborsOfCells(mesh: Connectivity, commonNodes?: number): Rows {
  if (commonNodes !== undefined || mesh.cells.types[0] === SHAPELESS)
    return activeBackend().dualGraph(nodesOf(mesh), allowedThreads(), commonNodes ?? 0);
  // A face has at least as many corners as the cells have dimensions, and an edge or a corner has fewer.
  const faces = activeBackend().dualByFaces(cornersOf(mesh), allowedThreads(), Math.max(mesh.dimension, 1));
  return withPairs(faces, Int32Array.from(attachments(mesh)));
}

/** @internal The dual graph, and the `firstTwins` of its mesh. */
export interface Dual {
  readonly graph: Graph;
  readonly twins: Int32Array | undefined;
}

const partnersIn = (mesh: Mesh, periodic?: PeriodicMode): Int32Array =>
  Int32Array.from(checkPeriodic(periodic) === "ignore" ? [] : partnerCells(mesh));

/** The neighbours that `known` has, the pairs of `partners`, and those that the cells have once twins are one node. */
function completed(mesh: Mesh, known: Rows, partners: Int32Array, twins?: Int32Array, commonNodes?: number): Graph {
  const cells = twins && { ...mesh.cells, nodes: mesh.cells.nodes.map((node) => twins[node]) };
  const hidden = cells ? concat(partners, endsOf(neighborsOfCells({ ...mesh, cells }, commonNodes))) : partners;
  return graphOf(withPairs(known, hidden), mesh.cellWeights);
}

/** @internal */
export function dualOf(mesh: Mesh, { commonNodes, periodic, touching }: DualGraphOptions): Dual {
  if (commonNodes !== undefined) checkInteger("commonNodes", commonNodes, 1);
  const known = neighborsOfCells(mesh, commonNodes);
  const twins = firstTwins(mesh, touching, commonNodes === undefined ? known : undefined);
  return { graph: completed(mesh, known, partnersIn(mesh, periodic), twins, commonNodes), twins };
}

/** @internal The default dual graph, if periodic links or nodes at one place have a share in it. */
export function hiddenDualOf(mesh: Mesh): Graph | undefined {
  const [partners, twins] = [partnersIn(mesh), firstTwins(mesh)];
  return twins || partners.length > 0 ? completed(mesh, neighborsOfCells(mesh), partners, twins) : undefined;
}

/**
 * The graph with a vertex for each cell, of the cell's weight, and an edge between cells that share a face. All the cells
 * at a non-manifold face are joined to one another. If the shapes are not known, the nodes that neighbours have in
 * common show what a face is.
 * A shell or a beam among the cells is joined to those that have one of its sides or ends.
 */
export function dualGraph(mesh: Mesh, options: DualGraphOptions = {}): Graph {
  checkIsMesh(mesh);
  checkKeys("options", options, ["commonNodes", "periodic", "touching"]);
  return dualOf(mesh, options).graph;
}

/** The graph with a vertex for each node, and an edge between any two nodes of one cell. */
export function nodalGraph(mesh: Mesh): Graph {
  checkIsMesh(mesh);
  return graphOf(activeBackend().nodalGraph(nodesOf(mesh), allowedThreads()));
}

/**
 * The hypergraph with a vertex for each cell and a net for each node. Its km1 counts the extra copies of shared nodes.
 * Of periodic partners and of nodes at one place, the first has the cells of all, and the nets of the others are empty.
 */
export function cellHypergraph(mesh: Mesh, options: Omit<DualGraphOptions, "commonNodes"> = {}): Hypergraph {
  checkIsMesh(mesh);
  checkKeys("options", options, ["periodic", "touching"]);
  const { cells, numNodes, numCells: numVertices, cellWeights: vertexWeights } = mesh;
  const twins = firstTwins(mesh, options.touching);
  const firsts =
    checkPeriodic(options.periodic) !== "ignore" && mesh.periodic.length > 0 ? firstPartners(mesh, twins) : twins;
  const nodes = firsts ? cells.nodes.map((node) => firsts[node]) : cells.nodes;
  return Hypergraph.adopt(cellsOfNodes({ cells: { ...cells, nodes }, numNodes }), undefined, {
    numVertices,
    vertexWeights,
  });
}
