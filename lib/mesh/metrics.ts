// The measures of a partitioned mesh that PMDB reports. Each part is counted by itself, and the summary follows from
// those counts alone, so ranks can measure their own parts.

import { membersOf, range, rowOf } from "../core/arrays.js";
import { Tally } from "../core/tally.js";
import { copyParts, type Mesh } from "../model/mesh.js";
import type { PartsLike } from "../partition/assignment.js";
import { type Rings, ringsOf } from "./rings.js";

/** A number for each kind of entity. The faces of a 2D mesh are the sides of its cells, and so are its edges. */
export type ByEntity<T> = Readonly<Record<"face" | "edge" | "vertex", T>>;
/** @internal */
export const ENTITY_KINDS = ["face", "edge", "vertex"] as const;

/** What one part has of one kind of entity. */
export interface EntityCounts {
  /** How many its cells have. */
  readonly total: number;
  /** Those that another part has too. */
  readonly shared: number;
  /** Those of them that no part with a lower number has. */
  readonly owned: number;
  /** The pieces into which its cells fall, if only this kind of entity joins them. */
  readonly components: number;
}

/** The counts of one part. */
export interface PartCounts extends ByEntity<EntityCounts> {
  /** The weight of its cells. */
  readonly load: number;
  /** How many cells it has. */
  readonly cells: number;
  /** The parts that share at least a vertex with it, in rising order. */
  readonly neighbors: readonly number[];
  /** How many faces it shares with each of those. */
  readonly interfaces: readonly number[];
}

/** A measure that each part has. */
export interface Spread {
  /** That of each part. */
  readonly local: readonly number[];
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly total: number;
}

/** How good a partition of a mesh is. */
export interface MeshMetrics {
  /** What all else follows from. */
  readonly parts: readonly PartCounts[];
  /** The weight of a part's cells. */
  readonly load: Spread;
  /** The number of its cells. */
  readonly cells: Spread;
  /** The share of its faces that another part has too. */
  readonly surfaceIndex: Spread;
  /** The share of all faces that lie between parts. */
  readonly globalSurfaceIndex: number;
  /** The pieces of a part. */
  readonly components: ByEntity<Spread>;
  /** The number of parts with which it shares a vertex. */
  readonly neighbors: Spread;
  /** That number, as a share of the other parts. */
  readonly adjacency: Spread;
  /** How many entities several parts have, and how many copies there are beyond the first of each. */
  readonly duplicates: ByEntity<{ readonly entities: number; readonly copies: number }>;
}

/** @internal */
export function byEntity<T>(make: (kind: (typeof ENTITY_KINDS)[number]) => T): ByEntity<T> {
  return { face: make("face"), edge: make("edge"), vertex: make("vertex") };
}

/** @internal */
export function summarize(parts: readonly PartCounts[]): MeshMetrics {
  const spread = (measure: (part: PartCounts) => number): Spread => {
    const local = parts.map(measure);
    const total = local.reduce((a, b) => a + b);
    return {
      local,
      min: local.reduce((a, b) => Math.min(a, b)),
      max: local.reduce((a, b) => Math.max(a, b)),
      mean: total / local.length,
      total,
    };
  };
  const duplicates = byEntity((kind) => ({
    entities: spread((part) => part[kind].owned).total,
    copies: spread((part) => part[kind].shared - part[kind].owned).total,
  }));
  return {
    parts,
    load: spread(({ load }) => load),
    cells: spread(({ cells }) => cells),
    surfaceIndex: spread(({ face }) => face.shared / face.total || 0),
    globalSurfaceIndex:
      duplicates.face.entities / (spread(({ face }) => face.total).total - duplicates.face.copies) || 0,
    components: byEntity((kind) => spread((part) => part[kind].components)),
    neighbors: spread(({ neighbors }) => neighbors.length),
    adjacency: spread(({ neighbors }) => neighbors.length / (parts.length - 1) || 0),
    duplicates,
  };
}

/** Counts the entities of some cells, which are one part, and adds to `met` those that they share with each other part. */
function countEntities(
  { firstOf, cellOf, next }: Rings,
  cells: Int32Array,
  parts: Int32Array,
  scratch: Scratch,
  met: Tally,
): EntityCounts {
  const { seen, roots, others } = scratch;
  const rootOf = (start: number): number => {
    let cell = start;
    while (roots[cell] !== cell) cell = roots[cell] = roots[roots[cell]];
    return cell;
  };
  const counts = { total: 0, shared: 0, owned: 0, components: cells.length };
  for (const cell of cells) {
    const part = parts[cell];
    for (let first = firstOf(cell), end = firstOf(cell + 1); first < end; first++) {
      if (next[first] < 0 || seen[first]) continue;
      counts.total++;
      for (let slot = next[first]; slot !== first; slot = next[slot]) {
        const other = cellOf(slot);
        if (parts[other] !== part) {
          others.add(parts[other], 0);
          continue;
        }
        seen[slot] = 1;
        const root = rootOf(other);
        roots[root] = rootOf(cell);
        if (roots[root] !== root) counts.components--;
      }
      if (others.size === 0) continue;
      const sharers = others.list();
      others.clear();
      counts.shared++;
      if (sharers.every((other) => other > part)) counts.owned++;
      for (const other of sharers) met.add(other, 1);
    }
  }
  return counts;
}

interface Scratch {
  readonly seen: Uint8Array;
  readonly roots: Int32Array;
  readonly others: Tally;
}

/** @internal */
export function countParts(mesh: Mesh, parts: Int32Array, k: number): PartCounts[] {
  const [members, met] = [membersOf(parts, k), new Tally(k)];
  const found = byEntity((kind) => {
    const rings = ringsOf(mesh, kind);
    const scratch = { seen: new Uint8Array(rings.next.length), roots: range(mesh.numCells), others: new Tally(k) };
    return Array.from(range(k), (part) => {
      met.clear();
      const counts = countEntities(rings, rowOf(members, part), parts, scratch, met);
      return { counts, shares: new Map(met.list().map((other) => [other, met.sums[other]])) };
    });
  });
  return Array.from(range(k), (part) => {
    const cells = rowOf(members, part);
    const neighbors = [...found.vertex[part].shares.keys()].sort((a, b) => a - b);
    return {
      load: cells.reduce((load, cell) => load + (mesh.cellWeights?.[cell] ?? 1), 0),
      cells: cells.length,
      ...byEntity((kind) => found[kind][part].counts),
      neighbors,
      interfaces: neighbors.map((other) => found.face[part].shares.get(other) ?? 0),
    };
  });
}

/** Measures a partition of the cells. */
export function meshMetrics(mesh: Mesh, parts: PartsLike): MeshMetrics {
  const checked = copyParts(mesh, parts);
  return summarize(countParts(mesh, checked.parts, checked.k));
}

/** For each pair of parts, the faces that they share. */
export function interfaceMatrix({ parts }: MeshMetrics): number[][] {
  return parts.map(({ neighbors, interfaces }) => {
    const row = parts.map(() => 0);
    for (const [i, other] of neighbors.entries()) row[other] = interfaces[i];
    return row;
  });
}

/** For each pair of parts, whether they share at least a vertex. */
export function communicationMatrix({ parts }: MeshMetrics): boolean[][] {
  return parts.map(({ neighbors }) => {
    const row = parts.map(() => false);
    for (const other of neighbors) row[other] = true;
    return row;
  });
}
