// Longest-edge bisection (Rivara, 1984). An edge is split only once it is the longest of every cell around it, and longer
// ones are split first. That keeps the cells from growing thin, and the refinement near where it was asked for.

import { concat, greatest, List, pick, range, rowOf } from "../core/arrays.js";
import { KerfError } from "../core/errors.js";
import { CELL_TYPES, typesAmong } from "../model/cell-types.js";
import { ElementList, type Elements, rowsOf } from "../model/elements.js";
import { type Field, isWhole, pickFields } from "../model/fields.js";
import { coordinatesOf, Mesh, type PeriodicLink } from "../model/mesh.js";
import { Bisector, type Edge, SLOTS } from "./bisector.js";
import { mark, type Region } from "./regions.js";

/** A mesh that was made from another. */
export interface Adapted {
  /** The new mesh. Its cells have the weights, the groups, the data and the stored parts of their origins. */
  readonly mesh: Mesh;
  /** For each of its cells, the old cell that it lies in, or after coarsening one that lies in it. */
  readonly origins: Int32Array;
}

/** @internal `sources` are to the boundary what `origins` are to the cells. */
export function adapted(old: Mesh, changes: Partial<Mesh>, origins: Int32Array, sources: Int32Array): Adapted {
  const inherited = {
    cellData: pickFields(old.cellData, origins),
    boundaryData: pickFields(old.boundaryData, sources),
    boundaryShares: undefined,
    cellWeights: old.cellWeights && pick(old.cellWeights, origins),
    parts: old.parts && pick(old.parts, origins),
  };
  return { mesh: Mesh.adopt({ ...old, ...changes, ...inherited }), origins };
}

function checkSimplices(mesh: Mesh): void {
  for (const elements of [mesh.cells, mesh.boundary]) {
    const odd = typesAmong(elements.types).find(({ dimension, numNodes }) =>
      dimension === 0 ? elements === mesh.cells : numNodes !== dimension + 1,
    );
    const isCollapsed = (e: number): boolean =>
      rowOf(rowsOf(elements), e).some((node, i, all) => all.indexOf(node) < i);
    const e = odd ? elements.types.indexOf(odd.code) : range(elements.count).find(isCollapsed);
    if (e === undefined) continue;
    const fault = odd ? `is a ${odd.shape} of ${rowOf(rowsOf(elements), e).length} nodes` : "repeats a node";
    throw new KerfError(
      "INVALID_ARGUMENT",
      `only first-order lines, triangles and tetrahedra can be refined, but element ${elements.tags[e]} ${fault}`,
    );
  }
}

/** A periodic link while nodes are added to it. */
interface Mirror {
  readonly pairs: number[];
  /** The original of each copy, and the copy of each original. */
  readonly maps: readonly [Map<number, number>, Map<number, number>];
}

function pair({ pairs, maps }: Mirror, copy: number, original: number): void {
  pairs.push(copy, original);
  maps[0].set(copy, original);
  maps[1].set(original, copy);
}

function mirrorOf({ nodes }: PeriodicLink): Mirror {
  const mirror: Mirror = { pairs: [], maps: [new Map(), new Map()] };
  for (let i = 0; i < nodes.length; i += 2) pair(mirror, nodes[i], nodes[i + 1]);
  return mirror;
}

class Refiner extends Bisector {
  readonly history = new List(Int32Array);
  readonly mirrors: readonly Mirror[];
  private readonly numCells: number;

  constructor(mesh: Mesh, coordinates: Float64Array) {
    super(mesh, coordinates);
    this.mirrors = mesh.periodic.map(mirrorOf);
    this.numCells = mesh.numCells;
    for (const node of mesh.history) this.history.push(node);
  }

  halve(cell: number, cause: number): void {
    for (const path: Edge[] = []; !this.halved.data[cell]; ) {
      const edge = path.at(-1) ?? this.longestEdge([cell]);
      const cells = this.around(edge).filter((element) => this.origins.data[element] < this.numCells);
      const longest = this.longestEdge(cells);
      if (cells.length === 0) path.pop();
      else if (longest[0] === edge[0] && longest[1] === edge[1]) this.splitWithImages(edge, cause);
      else path.push(longest);
    }
  }

  /** The periodic images of an edge are split along with it, so that both sides keep the same mesh. */
  private splitWithImages(first: Edge, cause: number): void {
    const done: { edge: Edge; middle: number }[] = [];
    const middleOf = (edge: Edge): number | undefined => {
      const known = done.find((other) => other.edge.includes(edge[0]) && other.edge.includes(edge[1]));
      if (known || this.around(edge).length === 0) return known?.middle;
      for (const node of [...edge, cause]) this.history.push(node);
      done.push({ edge, middle: this.split(edge) });
      return this.numNodes - 1;
    };
    middleOf(first);
    for (const { edge, middle } of done) {
      for (const mirror of this.mirrors) {
        for (const [side, map] of mirror.maps.entries()) {
          const [a, b] = [map.get(edge[0]), map.get(edge[1])];
          const image = a === undefined || b === undefined || a === b ? undefined : middleOf([a, b]);
          if (side === 0 && image !== undefined) pair(mirror, middle, image);
        }
      }
    }
  }
}

/** The elements that came from `old`, whose first has the number `first`. New ones take tags from `nextTag`. */
function gather(
  { corners, origins }: Bisector,
  old: Elements,
  first: number,
  nextTag: () => number,
): [Elements, Int32Array] {
  const [list, sources] = [new ElementList(), new List(Int32Array)];
  for (let element = 0; element < origins.length; element++) {
    const source = origins.data[element] - first;
    if (source < 0 || source >= old.count) continue;
    for (let i = 0; i < CELL_TYPES[old.types[source]].numNodes; i++) list.nodes.push(corners.data[SLOTS * element + i]);
    list.close(old.types[source], element === first + source ? old.tags[source] : nextTag(), old.entities[source]);
    sources.push(source);
  }
  return [list.finish(), sources.finish()];
}

/** A new node gets the mean of the ends of its edge. Whole numbers are labels, so of those it gets one end's. */
function interpolate(field: Field, added: Int32Array): Field {
  const { components } = field;
  const values = concat(field.values, new Float64Array((added.length / 3) * components));
  for (let i = 0, at = field.values.length; i < added.length; i += 3) {
    for (let j = 0; j < components; j++) {
      const [a, b] = [values[added[i] * components + j], values[added[i + 1] * components + j]];
      values[at++] = isWhole(field.type) ? a : a / 2 + b / 2;
    }
  }
  return { ...field, values };
}

/**
 * Halves each triangle or tetrahedron that has a node in the region, and as many others as it takes to leave no hanging
 * node. Without a region, all are halved. Old nodes and cells keep their numbers and tags.
 *
 * @example
 * const { mesh: finer, origins } = refineMesh(mesh, { center: [0, 0, 0], radius: 0.2 });
 */
export function refineMesh(mesh: Mesh, region?: Region): Adapted {
  const coordinates = coordinatesOf(mesh, "refinement");
  checkSimplices(mesh);
  const [marks, refiner] = [mark(coordinates, region), new Refiner(mesh, coordinates)];
  for (let cell = 0; cell < mesh.numCells; cell++) {
    const cause = rowOf(rowsOf(mesh.cells), cell).find((node) => marks[node] === 1);
    if (cause !== undefined) refiner.halve(cell, cause);
  }

  let lastTag = Math.max(greatest(mesh.cells.tags), greatest(mesh.boundary.tags));
  const [cells, origins] = gather(refiner, mesh.cells, 0, () => ++lastTag);
  const [boundary, sources] = gather(refiner, mesh.boundary, mesh.numCells, () => ++lastTag);
  const shift = greatest(mesh.nodeTags) + 1 - mesh.numNodes;
  const history = refiner.history.finish();
  const changes = {
    cells,
    boundary,
    coordinates: refiner.coordinates.finish(),
    nodeTags: new Float64Array(refiner.numNodes).map((_, node) => mesh.nodeTags[node] ?? node + shift),
    nodeEntities: range(refiner.numNodes).map((node) => mesh.nodeEntities[node] ?? -1),
    periodic: mesh.periodic.map((link, i) => ({ ...link, nodes: Int32Array.from(refiner.mirrors[i].pairs) })),
    history,
    nodeData: mesh.nodeData.map((field) => interpolate(field, history.subarray(mesh.history.length))),
  };
  return adapted(mesh, changes, origins, sources);
}
