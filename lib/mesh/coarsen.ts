// Undoes bisections. A node can go once no newer one is left in any element that has it, because those elements are then
// just the halves that its edge was split into. The halves at the second end vanish, and the others grow back.

import { greatest, pick, range } from "../core/arrays.js";
import { type Elements, pickElements } from "../model/elements.js";
import { pickFields } from "../model/fields.js";
import { coordinatesOf, type Mesh } from "../model/mesh.js";
import { type Adapted, adapted } from "./refine.js";
import { mark, type Region } from "./regions.js";

/** Spreads the nodes that must stay: to the older nodes of their elements and edges, and to their periodic images. */
function keepSupports(mesh: Mesh, stays: Uint8Array, first: number): void {
  const { cells, history, numNodes } = mesh;
  const images = new Map<number, number[]>();
  for (const { nodes } of mesh.periodic) {
    for (const [i, node] of nodes.entries())
      if (node >= first) images.set(node, [...(images.get(node) ?? []), nodes[i ^ 1]]);
  }
  // Replaying the history backwards shows each node the cells that it had when it was made.
  const supports: number[][] = Array.from({ length: numNodes - first }, () => []);
  undo(cells, history, first, new Uint8Array(numNodes), (node, corners) => {
    for (const corner of corners)
      if (corner >= first && !supports[node - first].includes(corner)) supports[node - first].push(corner);
  });
  const pending = Array.from(range(numNodes).filter((node) => node >= first && stays[node]));
  for (const node of pending) {
    for (const other of [...supports[node - first], ...(images.get(node) ?? [])]) {
      if (!stays[other]) pending.push(other);
      stays[other] = 1;
    }
  }
}

/**
 * Merges each element with its other half for as long as its newest node is to go. Returns the elements with their old
 * corners, and the numbers of those that are left. `visit` sees each half before it is merged.
 */
function undo(
  elements: Elements,
  history: Int32Array,
  first: number,
  stays: Uint8Array,
  visit?: (node: number, corners: Int32Array) => void,
): [Elements, Int32Array] {
  const nodes = elements.nodes.slice();
  const kept = range(elements.count).filter((e) => {
    const corners = nodes.subarray(elements.offsets[e], elements.offsets[e + 1]);
    for (let newest = greatest(corners); newest >= first && !stays[newest]; newest = greatest(corners)) {
      visit?.(newest, corners);
      const end = history[3 * (newest - first) + 1];
      if (corners.includes(end)) return false;
      corners[corners.indexOf(newest)] = end;
    }
    return true;
  });
  return [{ ...elements, nodes }, kept];
}

/**
 * Takes back the nodes that `refineMesh` added in a region, or for the sake of one there, as far as no other refinement
 * rests on them. Without a region, the mesh is again as it was before any refinement.
 */
export function coarsenMesh(mesh: Mesh, region?: Region): Adapted {
  const coordinates = coordinatesOf(mesh, "coarsening");
  const { history, numNodes } = mesh;
  const first = numNodes - history.length / 3;
  const marks = mark(coordinates, region);
  const stays = marks.map((isIn, node) => Number(node < first || !(isIn || marks[history[3 * (node - first) + 2]])));
  keepSupports(mesh, stays, first);

  const kept = range(numNodes).filter((node) => stays[node]);
  // A node that goes passes its role as a cause on to the first end of its edge.
  const numbers = new Int32Array(numNodes);
  for (let node = 0, next = 0; node < numNodes; node++)
    numbers[node] = stays[node] ? next++ : numbers[history[3 * (node - first)]];
  const [[cells, origins], [boundary, left]] = [mesh.cells, mesh.boundary].map((elements) =>
    undo(elements, history, first, stays),
  );
  const changes = {
    cells: pickElements(cells, origins, numbers),
    boundary: pickElements(boundary, left, numbers),
    coordinates: pick(coordinates, kept, 3),
    nodeTags: pick(mesh.nodeTags, kept),
    nodeEntities: pick(mesh.nodeEntities, kept),
    nodeData: pickFields(mesh.nodeData, kept),
    periodic: mesh.periodic.map((link) => ({
      ...link,
      nodes: link.nodes.filter((node) => stays[node]).map((node) => numbers[node]),
    })),
    history: history.filter((_, i) => stays[first + Math.floor(i / 3)]).map((node) => numbers[node]),
  };
  return adapted(mesh, changes, origins, left);
}
