// Finds what is wrong with a mesh.

import { range, rowOf } from "../core/arrays.js";
import { typeAt } from "../model/cell-types.js";
import { rowsOf } from "../model/elements.js";
import { checkIsMesh, type Mesh } from "../model/mesh.js";
import { cellVolumes, cross, dot, span } from "./geometry.js";
import { findHosts } from "./owners.js";
import { cornersAt, type Rings, ringsOf } from "./rings.js";

/** One fault. Its message names nodes and elements by their tags. */
export interface Fault {
  readonly kind:
    | "repeated node"
    | "flat cell"
    | "inverted cell"
    | "repeated cell"
    | "non-manifold face"
    | "hanging node"
    | "stray element"
    | "broken link";
  readonly message: string;
}

/** A size below this share of what the cell's edges could span counts as none. */
const FLAT = 1e-12;
/** A node that is off an edge by less than this share of its length lies on it. */
const ON_EDGE = 1e-9;

function* faultsOfCells(mesh: Mesh): Generator<Fault> {
  const { cells, coordinates, dimension } = mesh;
  const volumes = coordinates && dimension > 0 && cellVolumes(mesh);
  for (let cell = 0; cell < cells.count; cell++) {
    const nodes = rowOf(rowsOf(cells), cell);
    const name = `cell ${cells.tags[cell]}`;
    const repeated = nodes.find((node, i) => nodes.indexOf(node) < i);
    if (repeated !== undefined)
      yield { kind: "repeated node", message: `${name} has node ${mesh.nodeTags[repeated]} twice` };
    if (!volumes) continue;
    const reach = nodes.reduce((most, node) => Math.max(most, Math.hypot(...span(coordinates, nodes[0], node))), 0);
    if (Math.abs(volumes[cell]) <= FLAT * reach ** dimension)
      yield { kind: "flat cell", message: `${name} has no size` };
    else if (volumes[cell] < 0) yield { kind: "inverted cell", message: `${name} is inside out` };
  }
}

function* faultsOfFaces(mesh: Mesh, rings: Rings): Generator<Fault> {
  const { firstOf, cellOf, next } = rings;
  const { cells, nodeTags } = mesh;
  const ringOf = (first: number): number[] => {
    const ring = [first];
    while (next[ring[ring.length - 1]] !== first) ring.push(next[ring[ring.length - 1]]);
    return ring.map(cellOf);
  };
  const cornersOf = (cell: number): string =>
    rowOf(rowsOf(cells), cell).slice(0, typeAt(cells, cell).numCorners).sort().join();
  for (let slot = 0; slot < next.length; slot++) {
    if (next[slot] < 0 || next[slot] === slot) continue;
    if (slot === firstOf(cellOf(slot))) {
      const [cell, ...others] = ringOf(slot);
      const isLike = (other: number): boolean =>
        rowOf(rowsOf(cells), other).every((node) => rowOf(rowsOf(cells), cell).includes(node));
      const twin = others.find((other) => other < cell && isLike(other) && cornersOf(other) === cornersOf(cell));
      if (twin !== undefined)
        yield {
          kind: "repeated cell",
          message: `cells ${cells.tags[twin]} and ${cells.tags[cell]} have the same corners`,
        };
    }
    // The last slot of a ring speaks for it.
    if (next[slot] > slot || next[next[slot]] === slot) continue;
    const [corners, sharers] = [
      cornersAt(mesh, "face", rings, slot).map((node) => nodeTags[node]),
      ringOf(next[slot]).map((cell) => cells.tags[cell]),
    ];
    yield {
      kind: "non-manifold face",
      message: `the face of nodes ${corners.join(", ")} lies on cells ${sharers.join(", ")}`,
    };
  }
}

/** The faces on both sides of a hanging node match none, so it is an open neighbour of one end of an open edge. */
function* hangingNodes(mesh: Mesh, rings: Rings, coordinates: Float64Array): Generator<Fault> {
  const open = new Map<number, Set<number>>();
  const join = (a: number, b: number): unknown => open.get(a)?.add(b) ?? open.set(a, new Set([b]));
  for (const slot of range(rings.next.length).filter((own) => rings.next[own] === own)) {
    for (const [i, node] of cornersAt(mesh, "face", rings, slot).entries()) {
      const before = cornersAt(mesh, "face", rings, slot).at(i - 1) as number;
      join(node, before);
      join(before, node);
    }
  }
  const found = new Set<number>();
  for (const [start, others] of open) {
    for (const end of others) {
      const edge = span(coordinates, start, end);
      const square = dot(edge, edge);
      for (const node of others) {
        const step = span(coordinates, start, node);
        const along = dot(step, edge) / square;
        if (
          !(along > ON_EDGE && along < 1 - ON_EDGE) ||
          found.has(node) ||
          Math.hypot(...cross(step, edge)) > ON_EDGE * square
        )
          continue;
        found.add(node);
        const [own, a, b] = [node, start, end].map((each) => mesh.nodeTags[each]);
        yield { kind: "hanging node", message: `node ${own} hangs on the edge from node ${a} to node ${b}` };
      }
    }
  }
}

/** The faults of a mesh. None of them keeps it from being partitioned. */
export function checkMesh(mesh: Mesh): Fault[] {
  checkIsMesh(mesh);
  if (mesh.dimension === 0) return [...faultsOfCells(mesh)];
  const rings = ringsOf(mesh, "face");
  const unhosted = Array.from(findHosts(mesh)).flatMap((host, e): Fault[] =>
    host < 0 ? [{ kind: "stray element", message: `element ${mesh.boundary.tags[e]} lies on no cell` }] : [],
  );
  return [
    ...faultsOfCells(mesh),
    ...faultsOfFaces(mesh, rings),
    ...(mesh.coordinates ? hangingNodes(mesh, rings, mesh.coordinates) : []),
    ...unhosted,
  ];
}
