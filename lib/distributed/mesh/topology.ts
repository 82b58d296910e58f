// The dual graph and the metrics of a distributed mesh. What lies within a rank is found by the serial code. A face, an
// edge or a vertex whose corners other ranks have too is sent to the rank that its hash names, and meets its copies there.

import { List, membersOf, range, rowOf } from "../../core/arrays.js";
import { byEntity, countParts, type MeshMetrics, type PartCounts, summarize } from "../../mesh/metrics.js";
import { cornersAt, type EntityKind, type Rings, ringsOf } from "../../mesh/rings.js";
import type { Mesh } from "../../model/mesh.js";
import { DistributedGraph } from "../graph.js";
import type { IdMap } from "../id-map.js";
import { homesOf, KeyTable, locateNumbers, wordsOf } from "../ids.js";
import { Migration } from "../migration.js";
import { Localizer } from "../share.js";

export interface Topology {
  readonly cells: IdMap;
  readonly local: Mesh;
  /** For each local node: its global number, and how many ranks have it. */
  readonly numbers: Float64Array;
  readonly holders: Int32Array;
}

const MOST_CORNERS = 4;

/**
 * Pairs slots of this rank with the cells of other ranks that have the same entity. With `once`, each rank names an
 * entity by one of its slots only.
 */
function findCopies(
  topology: Topology,
  kind: EntityKind,
  rings: Rings,
  once: boolean,
): { slots: Int32Array; cells: Float64Array } {
  const { local, numbers, holders } = topology;
  const { world, starts } = topology.cells;
  const [slots, keys] = [new List(Int32Array), new List(Float64Array)];
  for (const [slot, next] of rings.next.entries()) {
    const corners = next < 0 || (once && next > slot) ? undefined : cornersAt(local, kind, rings, slot);
    if (!corners?.every((node) => holders[node] > 1)) continue;
    const key = [...new Set(corners)].map((node) => numbers[node]).sort((a, b) => a - b);
    for (let i = 0; i < MOST_CORNERS; i++) keys.push(key[i] ?? -1);
    slots.push(slot);
  }
  const [sentKeys, sentSlots] = [keys.finish(), slots.finish()];
  const errand = Migration.adopt(world, homesOf(wordsOf(sentKeys), 2 * MOST_CORNERS, world.size));
  const table = new KeyTable(2 * MOST_CORNERS);
  const entities = table.addAll(wordsOf(errand.move(sentKeys, MOST_CORNERS)));
  const [ranks, theirSlots, copies] = [errand.sources(), errand.move(sentSlots), membersOf(entities, table.size)];

  const [to, ownSlots, others] = [new List(Int32Array), new List(Int32Array), new List(Float64Array)];
  const theirCells = errand.move(
    Float64Array.from(sentSlots, (slot) => starts[world.rank] + Math.floor(slot / rings.stride)),
  );
  for (const [i, entity] of entities.entries()) {
    for (const other of rowOf(copies, entity)) {
      if (ranks[other] === ranks[i]) continue;
      to.push(ranks[i]);
      ownSlots.push(theirSlots[i]);
      others.push(theirCells[other]);
    }
  }
  const reply = Migration.adopt(world, to.finish());
  return { slots: reply.move(ownSlots.finish()), cells: reply.move(others.finish()) };
}

export function dualGraphOf(topology: Topology): DistributedGraph {
  const { world, starts, count } = topology.cells;
  const rings = world.together(() => ringsOf(topology.local, "face"));
  const [{ stride, next }, far] = [rings, findCopies(topology, "face", rings, false)];
  const copies = membersOf(
    far.slots.map((slot) => slot / stride),
    count,
  );
  const [localizer, offsets, entries] = [new Localizer(world, starts), new Int32Array(count + 1), new List(Int32Array)];
  const add = (cell: number, other: number): void => {
    for (let i = offsets[cell]; i < entries.length; i++) if (entries.data[i] === other) return;
    if (other !== cell) entries.push(other);
  };
  for (let cell = 0, slot = 0; cell < count; cell++) {
    for (const end = slot + stride; slot < end; slot++)
      for (let other = next[slot]; other !== slot && other >= 0; other = next[other]) add(cell, (other / stride) | 0);
    for (let i = copies.offsets[cell]; i < copies.offsets[cell + 1]; i++)
      add(cell, localizer.idOf(far.cells[copies.entries[i]]));
    offsets[cell + 1] = entries.length;
  }
  return DistributedGraph.adopt({
    localizer,
    offsets,
    entries: entries.finish(),
    vertexWeights: topology.local.cellWeights,
  });
}

export function metricsOf(topology: Topology): MeshMetrics {
  const { local } = topology;
  const { world, starts } = topology.cells;
  const [alone] = world.together(() => countParts(local, new Int32Array(local.numCells), 1));
  const found = byEntity((kind) => {
    const { slots, cells } = findCopies(topology, kind, ringsOf(local, kind), true);
    const { ranks } = locateNumbers(starts, cells);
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
