// Warns of a mesh whose partition would keep every promise and still be of no use.

import { componentsOf } from "../backend/measures.js";
import { warn } from "../core/warnings.js";
import { firstEquals } from "../model/equal-points.js";
import type { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import type { Mesh } from "../model/mesh.js";
import { inputOf } from "../partition/input.js";
import { findLoose } from "./loose.js";
import type { PeriodicMode } from "./periodic.js";

/** How many nodes lie where a node of another piece does. */
function countTwins({ cells, coordinates, numNodes }: Mesh, pieces: Int32Array): number {
  if (!coordinates) return 0;
  const homes = new Int32Array(numNodes).fill(-1);
  for (let cell = 0; cell < cells.count; cell++)
    for (let i = cells.offsets[cell]; i < cells.offsets[cell + 1]; i++) homes[cells.nodes[i]] = pieces[cell];
  const isTwin = (first: number, node: number): boolean =>
    homes[node] >= 0 && homes[first] >= 0 && homes[first] !== homes[node];
  return firstEquals(coordinates).filter(isTwin).length;
}

function warnOfGaps(mesh: Mesh, structure: Graph | Hypergraph): void {
  const pieces = componentsOf(inputOf(structure));
  let count = 0;
  for (let cell = 0; cell < pieces.length; cell++) if (pieces[cell] === cell) count++;
  if (count < 2) return;
  const twins = countTwins(mesh, pieces);
  if (twins === 0 && count <= 0.75 * mesh.numCells) return;
  const finding =
    count === mesh.numCells
      ? "no cells touch, so the cut is 0 for any partition"
      : `the ${mesh.numCells} cells fall into ${count} pieces that do not touch`;
  const advice =
    twins > 0
      ? `${twins} nodes lie where another does, and mergeNodes or --merge-nodes makes one of them`
      : "mergeNodes with a tolerance, or --merge-tolerance, makes one of nodes that nearly meet, and with commonNodes or --common-nodes cells need not share a whole face";
  warn(`${finding}; ${advice}`);
}

/** @internal `structure` has a vertex for each cell. */
export function warnOfDoubts(mesh: Mesh, structure: Graph | Hypergraph, periodic: PeriodicMode = "ignore"): void {
  const loose = findLoose(mesh);
  if (loose.length > 0) {
    const first = mesh.boundary.tags[loose[0]];
    const finding =
      loose.length > 1
        ? `${loose.length} shells or beams, such as element ${first}, lie on no cell, so they are not balanced and all go`
        : `element ${first} lies on no cell, so it is not balanced and goes`;
    warn(
      `${finding} to the part of the first cell; includeLooseElements or --loose-elements makes cells of such elements`,
    );
  }
  if (periodic !== "ignore" && !mesh.periodic.some(({ nodes }) => nodes.length > 0))
    warn(`periodic is ${periodic}, but that has no effect, because the mesh has no periodic nodes`);
  warnOfGaps(mesh, structure);
}
