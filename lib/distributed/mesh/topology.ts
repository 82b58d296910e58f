// The metrics of a distributed mesh. What lies within a rank is found by the serial code. A face, an
// edge or a vertex whose corners other ranks have too is sent to the rank that its hash names, and meets its copies there.

import { List, membersOf, range } from "../../core/arrays.js";
import { byEntity, countParts, type MeshMetrics, type PartCounts, summarize } from "../../mesh/metrics.js";
import { cornersAt, type EntityKind, type Rings, ringsOf } from "../../mesh/rings.js";
import type { Mesh } from "../../model/mesh.js";
import type { IdMap } from "../id-map.js";
import { homesOf, KeyTable, wordsOf } from "../ids.js";
import { Migration } from "../migration.js";
import { meetCopies } from "../pairs.js";
import { picked } from "../records.js";

export interface Topology {
  readonly cells: IdMap;
  readonly local: Mesh;
  /** For each local node: its global number, and how many ranks have it. */
  readonly numbers: Float64Array;
  readonly holders: Int32Array;
}

const MOST_CORNERS = 4;

/** Pairs one slot of each entity of this rank with the other ranks that have the entity. */
function findCopies(topology: Topology, kind: EntityKind, rings: Rings): { slots: Int32Array; ranks: Int32Array } {
  const { local, numbers, holders } = topology;
  const { world } = topology.cells;
  const [slots, keys] = [new List(Int32Array), new List(Float64Array)];
  for (const [slot, next] of rings.next.entries()) {
    const corners = next < 0 || next > slot ? undefined : cornersAt(local, kind, rings, slot);
    if (!corners?.every((node) => holders[node] > 1)) continue;
    const key = [...new Set(corners)].map((node) => numbers[node]).sort((a, b) => a - b);
    for (let i = 0; i < MOST_CORNERS; i++) keys.push(key[i] ?? -1);
    slots.push(slot);
  }
  const [sentKeys, sentSlots] = [keys.finish(), slots.finish()];
  const errand = Migration.adopt(world, homesOf(wordsOf(sentKeys), 2 * MOST_CORNERS, world.size));
  const table = new KeyTable(2 * MOST_CORNERS);
  const entities = table.addAll(wordsOf(errand.move(sentKeys, MOST_CORNERS)));
  const { tickets, ranks } = meetCopies(errand, entities, table.size);
  return { slots: picked(sentSlots, tickets), ranks };
}

export function metricsOf(topology: Topology): MeshMetrics {
  const { local } = topology;
  const { world } = topology.cells;
  const [alone] = world.together(() => countParts(local, new Int32Array(local.numCells), 1));
  const found = byEntity((kind) => {
    const { slots, ranks } = findCopies(topology, kind, ringsOf(local, kind));
    const shared = new Set(slots).size;
    const owned = shared - new Set(slots.filter((_, i) => ranks[i] < world.rank)).size;
    return { counts: { ...alone[kind], shared, owned }, copies: membersOf(ranks, world.size).offsets };
  });
  const sharedWith = (kind: EntityKind, rank: number): number =>
    found[kind].copies[rank + 1] - found[kind].copies[rank];
  const neighbors = [...range(world.size)].filter((rank) => sharedWith("vertex", rank) > 0);
  const own: PartCounts = {
    ...alone,
    ...byEntity((kind) => found[kind].counts),
    neighbors,
    interfaces: neighbors.map((rank) => sharedWith("face", rank)),
  };
  const { values } = world.allGather(new TextEncoder().encode(`,${JSON.stringify(own)}`));
  return summarize(JSON.parse(`[${new TextDecoder().decode(values.subarray(1))}]`));
}
