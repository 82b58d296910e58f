// Cells that touch although each has its own copies of their common nodes.

import { countPieces } from "../backend/measures.js";
import { netsAmong } from "../backend/request.js";
import { makeRows, pick, type Rows, rowOf } from "../core/arrays.js";
import { checkChoice } from "../core/checks.js";
import { typeAt } from "../model/cell-types.js";
import { rowsOf } from "../model/elements.js";
import { firstEquals } from "../model/equal-points.js";
import type { Mesh } from "../model/mesh.js";

/** Whether nodes at one place count as one. */
export type TouchingMode = "neighbors" | "ignore";
/** @internal */
export const TOUCHING_MODES: readonly TouchingMode[] = ["neighbors", "ignore"];

/** Files often keep only six digits, so copies of a node may differ by this share of the size of the mesh. */
const ROUNDING = 1e-5;
/** Nodes that are further apart than this share of the shortest side of any cell are meant to be. */
const SHARE_OF_SIDE = 1e-2;
/** A side below this share of the size of the mesh has collapsed, as at the pole of a sphere. */
const COLLAPSED = 1e-12;

/** @internal The greatest distance along any axis from the first node of the mesh, with which `origin` begins. */
export function extentOf(coordinates: Float64Array, origin = coordinates): number {
  let extent = 0;
  for (let i = 0; i < coordinates.length; i++) extent = Math.max(extent, Math.abs(coordinates[i] - origin[i % 3]));
  return extent;
}

/** The least distance above `least` between any node of a cell and its next few. */
function shortestSide({ cells: { count, offsets, nodes } }: Mesh, coordinates: Float64Array, least: number): number {
  let shortest = Infinity;
  for (let cell = 0; cell < count; cell++) {
    for (let i = offsets[cell]; i < offsets[cell + 1]; i++) {
      for (let j = i + 1; j < Math.min(offsets[cell + 1], i + 5); j++) {
        let square = 0;
        for (let axis = 0; axis < 3; axis++)
          square += (coordinates[3 * nodes[i] + axis] - coordinates[3 * nodes[j] + axis]) ** 2;
        if (square < shortest && square > least * least) shortest = square;
      }
    }
  }
  return Math.sqrt(shortest);
}

/** @internal The distance within which the nodes of a mesh with coordinates are at one place. */
export function toleranceOf(mesh: Mesh, extent: number): number {
  const side = shortestSide(mesh, mesh.coordinates as Float64Array, COLLAPSED * extent);
  return Math.min(ROUNDING * extent, SHARE_OF_SIDE * side);
}

function twinsWithin(coordinates: Float64Array, tolerance: number): Int32Array | undefined {
  const firsts = firstEquals(coordinates, tolerance);
  return firsts.some((first, node) => first !== node) ? firsts : undefined;
}

/** The nodes at which a mesh can touch itself: those of the cells that lack a neighbour, or all if it has several pieces. */
function exposedPlaces({ cells, numNodes }: Mesh, coordinates: Float64Array, dual: Rows): Float64Array {
  const graph = { ...netsAmong(cells.count, dual), kind: "graph" } as const;
  if (countPieces(graph, new Int32Array(cells.count), 1) > 1) return coordinates;
  const rows = rowsOf(cells);
  const exposed = makeRows(1, numNodes, (_, add) => {
    for (let cell = 0; cell < cells.count; cell++)
      if (dual.offsets[cell + 1] - dual.offsets[cell] !== typeAt(cells, cell).faces.length)
        rowOf(rows, cell).forEach(add);
  });
  return pick(coordinates, exposed.entries, 3);
}

/**
 * @internal For each node, the first that lies at its place. Undefined if all differ, or if `mode` ignores that. With the
 * cells' neighbours across faces, most meshes are cleared by a look at their outside.
 */
export function firstTwins(mesh: Mesh, mode: unknown = "neighbors", dual?: Rows): Int32Array | undefined {
  const { coordinates } = mesh;
  if (checkChoice("touching", mode, TOUCHING_MODES) === "ignore" || !coordinates) return undefined;
  const extent = extentOf(coordinates);
  const suspects = dual ? exposedPlaces(mesh, coordinates, dual) : coordinates;
  if (extent === 0 || !twinsWithin(suspects, ROUNDING * extent)) return undefined;
  return twinsWithin(coordinates, toleranceOf(mesh, extent));
}
