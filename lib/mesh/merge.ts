// Joins cells that only seem to touch, because each has its own copy of their common nodes.

import { checkAmount, checkKeys } from "../core/checks.js";
import type { Elements } from "../model/elements.js";
import { firstEquals, numberFirsts } from "../model/equal-points.js";
import { pickFields } from "../model/fields.js";
import { coordinatesOf, Mesh } from "../model/mesh.js";
import { pick } from "../partition/split.js";

/**
 * Makes one node of those that lie at one place, or within `tolerance` of the first of them. That one keeps its tag, its
 * place and its data. The cells keep their numbers. If any nodes are merged, earlier refinement can no longer be taken back.
 *
 * @example
 * const { parts } = partitionMesh(mergeNodes(readMesh("scan.obj"), { tolerance: 1e-6 }), { k: 8 });
 */
export function mergeNodes(mesh: Mesh, options: { readonly tolerance?: number } = {}): Mesh {
  const coordinates = coordinatesOf(mesh, "merging nodes");
  checkKeys("options", options, ["tolerance"]);
  const tolerance = checkAmount("tolerance", options.tolerance ?? 0);
  // The search divides by the tolerance. One so small that this overflows is as good as none.
  const isFelt = coordinates.every((value) => Number.isFinite(value / tolerance));
  const { kept, numbers } = numberFirsts(firstEquals(coordinates, isFelt ? tolerance : 0));
  if (kept.length === mesh.numNodes) return mesh;
  const renumbered = <T extends Pick<Elements, "nodes">>(holder: T): T => ({
    ...holder,
    nodes: holder.nodes.map((node) => numbers[node]),
  });
  return Mesh.adopt({
    ...mesh,
    coordinates: pick(coordinates, kept, 3),
    nodeTags: pick(mesh.nodeTags, kept),
    nodeEntities: pick(mesh.nodeEntities, kept),
    nodeData: pickFields(mesh.nodeData, kept),
    cells: renumbered(mesh.cells),
    boundary: renumbered(mesh.boundary),
    periodic: mesh.periodic.map(renumbered),
    history: undefined,
  });
}
