// Tells construction geometry, such as guide lines and the profile of a sweep, from the shells and beams of a structure. A mesher
// saves the first only when it saves all of its model, and no user has then said what those elements are.

import { componentsOf } from "../backend/measures.js";
import { netsAmong } from "../backend/request.js";
import { range } from "../core/arrays.js";
import { typeNames } from "../io/meshes/abaqus-elements.js";
import { readingOf } from "../io/reading.js";
import { typeAt } from "../model/cell-types.js";
import { concatElements, type Elements, pickElements, rowsOf } from "../model/elements.js";
import type { Mesh } from "../model/mesh.js";
import { neighborsOfCells } from "./graphs.js";

/** The sets that Gmsh makes in a deck for its own entities, and the types that it gives to any curve and surface. */
const [MESHER_SET, MESHER_TYPE] = [/^(Line|Surface|Volume)\d+$/i, /^(T3D[23]|CPS[3468]|M3D9)$/i];
/** A node may lie outside a box by this share of its size, since files often keep only six digits. */
const ROUNDING = 1e-5;

/** In an SU2 file the groups are markers and zones. */
function isInMarker({ boundary, entities, groups }: Mesh, e: number): boolean {
  const [own] = entities[boundary.entities[e]].groups;
  return groups.some(({ tag, name }) => tag === own && !/^zone_\d+$/.test(name ?? ""));
}

/** Returns a test of whether a user has put an element into a group, or given it a type. */
function claimTest(mesh: Mesh): (elements: Elements, e: number) => boolean {
  const [format, types] = [readingOf(mesh)?.format, typeNames.get(mesh.entities)];
  // Every element of a Medit file has a reference, and SU2's markers are boundaries.
  if (format === "medit") return () => false;
  if (format === "su2") return (elements, e) => elements === mesh.boundary && !isInMarker(mesh, e);
  const automatic = new Set(
    mesh.groups.filter(({ name }) => types && MESHER_SET.test(name ?? "")).map(({ tag }) => tag),
  );
  const isGrouped = mesh.entities.map(({ groups }) => groups.some((tag) => !automatic.has(tag)));
  return (elements, e) => {
    const type = elements === mesh.boundary ? types?.get(256 * elements.entities[e] + elements.types[e]) : undefined;
    return isGrouped[elements.entities[e]] || (type !== undefined && !MESHER_TYPE.test(type));
  };
}

/** Whether the boundary has an element for every outer face of the cells, and lines on them too. */
function hasOutline(mesh: Mesh, hosts: Int32Array): boolean {
  const { cells, boundary, dimension } = mesh;
  const counts = [0, 0, 0];
  for (let e = 0; e < boundary.count; e++) if (hosts[e] >= 0) counts[typeAt(boundary, e).dimension]++;
  if (counts[1] === 0) return false;
  let outer = -neighborsOfCells(mesh).entries.length;
  for (let cell = 0; cell < cells.count; cell++) outer += typeAt(cells, cell).faces.length;
  return counts[dimension - 1] >= outer;
}

/** For each node, the piece that it is in if only these elements join nodes. */
const piecesOf = ({ numNodes }: Mesh, elements: Elements): Int32Array =>
  componentsOf(netsAmong(numNodes, rowsOf(elements)));

const firstNodeOf = ({ nodes, offsets }: Elements, e: number): number => nodes[offsets[e]];

/** Returns a test of whether a node lies within the bounding box of the nodes of `elements`. */
function boxTest({ coordinates }: Mesh, { nodes }: Elements): (node: number) => boolean {
  if (!coordinates) return () => false;
  const [least, most] = [Math.min, Math.max].map((choose) =>
    [0, 1, 2].map((axis) =>
      nodes.reduce((bound, node) => choose(bound, coordinates[3 * node + axis]), coordinates[3 * nodes[0] + axis]),
    ),
  );
  const slack = ROUNDING * Math.max(...most.map((bound, axis) => bound - least[axis]));
  return (node) =>
    coordinates
      .subarray(3 * node, 3 * node + 3)
      .every((x, axis) => x >= least[axis] - slack && x <= most[axis] + slack);
}

/** Those of `beams` that only cross the bodies, as a radius or a diagonal does: they neither join two nor reach beyond them. */
function guidesAmong(mesh: Mesh, beams: Int32Array, bodies: Elements): Int32Array {
  const lines = pickElements(mesh.boundary, beams);
  const [frames, bodyOf, isWithin] = [piecesOf(mesh, lines), piecesOf(mesh, bodies), boxTest(mesh, bodies)];
  const isOnBody = new Uint8Array(mesh.numNodes);
  for (const node of bodies.nodes) isOnBody[node] = 1;
  const [touched, bearing] = [new Map<number, number>(), new Set<number>()];
  for (const node of lines.nodes) {
    const frame = frames[node];
    if (isOnBody[node] && !touched.has(frame)) touched.set(frame, bodyOf[node]);
    if (isOnBody[node] ? touched.get(frame) !== bodyOf[node] : !isWithin(node)) bearing.add(frame);
  }
  return beams.filter((e) => !bearing.has(frames[firstNodeOf(mesh.boundary, e)]));
}

/** @internal Those of the `loose` elements of the boundary that are construction geometry. `hosts` is what `findHosts` gives. */
export function constructionAmong(mesh: Mesh, loose: Int32Array, hosts: Int32Array): Set<number> {
  const { cells, boundary } = mesh;
  const isClaimed = claimTest(mesh);
  const unclaimed = loose.filter((e) => !isClaimed(boundary, e));
  if (unclaimed.length === 0) return new Set();
  const pieces = piecesOf(mesh, concatElements(cells, boundary));
  const pieceOf = (e: number): number => pieces[firstNodeOf(boundary, e)];
  const points = range(boundary.count).filter((e) => typeAt(boundary, e).dimension === 0 && !isClaimed(boundary, e));
  const pointed = new Set(points.map(pieceOf));
  // A mesher that saves everything saves the rim of a shell too, but an SU2 file of solids has no lines.
  const isSu2 = readingOf(mesh)?.format === "su2";
  const lines =
    !isSu2 && hasOutline(mesh, hosts) ? range(boundary.count).filter((e) => typeAt(boundary, e).dimension === 1) : [];
  const lined = new Set(lines.map(pieceOf));
  const suspects = unclaimed.filter((e) => isSu2 || lined.has(pieceOf(e)) || pointed.has(pieceOf(e)));
  if (suspects.length === 0 || range(cells.count).every((cell) => isClaimed(cells, cell))) return new Set(suspects);

  // No groups say what the structure is, so the shape has to.
  const meshed = new Set(range(cells.count).map((cell) => pieces[firstNodeOf(cells, cell)]));
  const apart = new Set(suspects.filter((e) => !meshed.has(pieceOf(e))));
  const beams = new Set(suspects.filter((e) => !apart.has(e) && typeAt(boundary, e).dimension === 1));
  const bearers = loose.filter((e) => !apart.has(e) && !beams.has(e));
  const bodies = concatElements(cells, pickElements(boundary, bearers));
  return new Set([...apart, ...guidesAmong(mesh, Int32Array.from(beams), bodies)]);
}
