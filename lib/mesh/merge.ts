// Joins cells that only seem to touch, because each has its own copy of their common nodes.

import { pick } from "../core/arrays.js";
import { checkAmount, checkKeys } from "../core/checks.js";
import { warn } from "../core/warnings.js";
import type { Elements } from "../model/elements.js";
import { firstEquals, numberFirsts } from "../model/equal-points.js";
import { pickFields } from "../model/fields.js";
import { coordinatesOf, Mesh } from "../model/mesh.js";

/** Warns of the cells that have two nodes which get the same number. */
function warnOfCollapse({ count, offsets, nodes, tags }: Elements, numbers: Int32Array): void {
  const [lastCell, lastNode] = [new Int32Array(numbers.length).fill(-1), new Int32Array(numbers.length)];
  let [collapsed, first] = [0, 0];
  for (let cell = 0; cell < count; cell++) {
    let isCollapsed = false;
    for (let i = offsets[cell]; i < offsets[cell + 1]; i++) {
      const number = numbers[nodes[i]];
      isCollapsed ||= lastCell[number] === cell && lastNode[number] !== nodes[i];
      lastCell[number] = cell;
      lastNode[number] = nodes[i];
    }
    if (isCollapsed && collapsed++ === 0) first = tags[cell];
  }
  if (collapsed > 0)
    warn(
      `merging nodes collapses ${collapsed} of the cells, such as element ${first}, because their own nodes are within the tolerance of one another`,
    );
}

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
  warnOfCollapse(mesh.cells, numbers);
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
