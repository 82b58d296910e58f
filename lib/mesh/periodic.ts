// The cells that face each other across a periodic boundary. Nodes that links pair, directly or not, count as one, and two
// faces on the outside of the mesh are partners if they then have the same corners.

import { componentsOf } from "../backend/measures.js";
import { netsAmong } from "../backend/request.js";
import { concat, endsOf, range } from "../core/arrays.js";
import { checkChoice, copyIds, MAX_COUNT } from "../core/checks.js";
import type { Mesh } from "../model/mesh.js";
import type { Constraints } from "../partition/options.js";
import { cornersAt, ringsOf } from "./rings.js";

/** What periodic links mean for a partition. */
export type PeriodicMode = "ignore" | "neighbors" | "together";
/** @internal */
export const PERIODIC_MODES: readonly PeriodicMode[] = ["ignore", "neighbors", "together"];

interface Face {
  readonly cell: number;
  readonly corners: readonly number[];
}

/** @internal */
export function checkPeriodic(mode: unknown): PeriodicMode {
  return checkChoice("periodic", mode ?? "neighbors", PERIODIC_MODES);
}

/** For each of `count` items, the least that `pairs` lead to from it. */
function leastJoined(pairs: Int32Array, count: number): Int32Array {
  const offsets = range(pairs.length / 2 + 1).map((pair) => 2 * pair);
  return componentsOf(netsAmong(count, { offsets, entries: pairs }));
}

function pairedNodes({ periodic }: Mesh): Int32Array {
  return Int32Array.from(periodic.flatMap(({ nodes }) => [...nodes]));
}

/** @internal For each node, the first of its periodic partners and of their `twins`, which may be itself. */
export function firstPartners(mesh: Mesh, twins?: Int32Array): Int32Array {
  const pairs = twins
    ? concat(pairedNodes(mesh), endsOf({ offsets: range(twins.length + 1), entries: twins }))
    : pairedNodes(mesh);
  return leastJoined(pairs, mesh.numNodes);
}

/** Returns a test of whether one link takes every corner of a face to a corner of another. */
function imageTest({ periodic }: Mesh): (a: Face, b: Face) => boolean {
  const originals = new Map<number, Map<number, number>>();
  for (const [link, { nodes }] of periodic.entries()) {
    for (let i = 0; i < nodes.length; i += 2)
      originals.set(nodes[i], (originals.get(nodes[i]) ?? new Map()).set(link, nodes[i + 1]));
  }
  const isCopy = (copy: Face, original: Face): boolean =>
    copy.corners
      .flatMap((node) => [...(originals.get(node)?.keys() ?? [])])
      .some((link) => copy.corners.every((node) => original.corners.includes(originals.get(node)?.get(link) ?? -1)));
  return (a, b) => isCopy(a, b) || isCopy(b, a);
}

/**
 * Returns a test of whether two alike faces meet where partners cannot. Those meet only on the axis of a rotation. But in a
 * mesh that is two cells thick, the faces of a wall between the periodic sides are alike too, and meet in its middle.
 */
function wallTest({ periodic, coordinates }: Mesh): (a: Face, b: Face) => boolean {
  const maps = periodic.map(({ transform }) => transform).filter(({ length }) => length === 16);
  if (!coordinates || maps.length === 0) return () => false;
  const placeOf = (node: number): number[] => [...coordinates.subarray(3 * node, 3 * node + 3)];
  const distance = (p: number[], q: number[]): number => Math.hypot(...p.map((value, axis) => value - q[axis]));
  const isOnAxis = (p: number[], size: number): boolean =>
    maps.some((map) => {
      const image = p.map((_, row) => p.reduce((sum, value, i) => sum + map[4 * row + i] * value, map[4 * row + 3]));
      return distance(p, image) <= 1e-3 * size;
    });
  return (a, b) =>
    a.corners.some((node) => {
      if (!b.corners.includes(node)) return false;
      const place = placeOf(node);
      return !isOnAxis(place, Math.max(...a.corners.map((other) => distance(place, placeOf(other)))));
    });
}

function partnerFaces(mesh: Mesh): [Face, Face][] {
  if (mesh.periodic.length === 0) return [];
  const [firsts, isPaired] = [firstPartners(mesh), new Uint8Array(mesh.numNodes)];
  for (const node of pairedNodes(mesh)) isPaired[node] = 1;
  const rings = ringsOf(mesh, "face");
  const alike = new Map<string, Face[]>();
  for (let slot = 0; slot < rings.next.length; slot++) {
    if (rings.next[slot] !== slot) continue;
    const corners = cornersAt(mesh, "face", rings, slot);
    if (!corners.some((node) => isPaired[node])) continue;
    const key = String(corners.map((node) => firsts[node]).sort());
    const face = { cell: rings.cellOf(slot), corners };
    if (!alike.get(key)?.push(face)) alike.set(key, [face]);
  }
  // More than two faces are alike in a mesh that is only two cells thick between its periodic sides.
  const [areImages, areOfWall] = [imageTest(mesh), wallTest(mesh)];
  const arePartners = (a: Face, b: Face, count: number): boolean =>
    (count === 2 && !areOfWall(a, b)) || areImages(a, b);
  return [...alike.values()].flatMap((faces) =>
    faces.flatMap((a, i) =>
      faces.slice(i + 1).flatMap((b): [Face, Face][] => (arePartners(a, b, faces.length) ? [[a, b]] : [])),
    ),
  );
}

/** @internal Pairs of cells that have partner faces. */
export function partnerCells(mesh: Mesh): number[] {
  return partnerFaces(mesh).flatMap(([a, b]) => [a.cell, b.cell]);
}

/**
 * A group number or -1 for each cell, by which partner cells stay together, and so do those of each of the `given`
 * groups. A group that has given ones in it takes the number of one of them, so that an error names what the caller knows.
 */
function partnerGroups(mesh: Mesh, given?: Int32Array): Int32Array {
  const pairs = partnerCells(mesh);
  const members = new Map<number, number>();
  for (const [cell, group] of given?.entries() ?? []) {
    if (group < 0) continue;
    pairs.push(cell, members.get(group) ?? cell);
    members.set(group, cell);
  }
  const roots = leastJoined(Int32Array.from(pairs), mesh.numCells);
  const numbers = new Int32Array(mesh.numCells).fill(-1);
  for (const [group, cell] of members) numbers[roots[cell]] = group;
  let unused = 0;
  for (const cell of pairs) {
    while (members.has(unused)) unused++;
    if (numbers[roots[cell]] < 0) numbers[roots[cell]] = unused++;
  }
  return roots.map((root) => numbers[root]);
}

/** @internal The options, with the groups that `periodic` asks for added to `together`. */
export function withPartners<T extends Constraints>(mesh: Mesh, options: T, periodic?: PeriodicMode): T {
  if (checkPeriodic(periodic) !== "together") return options;
  const { together } = options;
  const given = together === undefined ? undefined : copyIds("together", together, -1, MAX_COUNT, mesh.numCells);
  return { ...options, together: partnerGroups(mesh, given) };
}

/** @internal Gives each set of partner nodes to one part: that of a cell with a partner face at one of them. */
export function unitePartnerNodes(mesh: Mesh, parts: Int32Array, owners: Int32Array): void {
  const firsts = firstPartners(mesh);
  for (const [{ cell, corners }] of partnerFaces(mesh)) for (const node of corners) owners[firsts[node]] = parts[cell];
  for (const node of pairedNodes(mesh)) owners[node] = owners[firsts[node]];
}
