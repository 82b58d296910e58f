// Graphs and hypergraphs from pairs of global numbers that any rank may give.

import { closedNeighborhoods, makeRows, membersOf, offsetsFor, range } from "../core/arrays.js";
import { dropRepeatedPins } from "../model/hypergraph.js";
import { rowIndicesOf } from "../sparse/csr.js";
import type { Communicator } from "./communicator.js";
import { DistributedHypergraph } from "./hypergraph.js";
import { type Location, locateNumbers } from "./ids.js";
import { Migration, type MovedRows } from "./migration.js";
import { picked } from "./records.js";
import { Localizer } from "./share.js";

/** Takes each value to the owner of its row, and sorts them into the `count` rows of this rank. */
export function rowsFromPairs(
  world: Communicator,
  count: number,
  rows: Location,
  values: Float64Array,
): MovedRows<Float64Array> {
  const migration = Migration.adopt(world, rows.ranks);
  const { offsets, entries } = membersOf(migration.move(rows.places), count);
  return { offsets, values: picked(migration.move(values), entries) };
}

/**
 * Each item that `errand` has brought is a copy of one of `count` things. Returns to the senders a pair for each two copies
 * of one thing: the item that was sent, and the rank that sent the other.
 */
export function meetCopies(
  errand: Migration,
  things: Int32Array,
  count: number,
): { tickets: Int32Array; ranks: Int32Array } {
  const [senders, tickets] = [errand.sources(), errand.move(range(errand.destinations.length))];
  const { offsets, entries } = membersOf(things, count);
  const others = makeRows(things.length, 0, (i, add) => {
    for (let j = offsets[things[i]]; j < offsets[things[i] + 1]; j++) if (entries[j] !== i) add(senders[entries[j]]);
  });
  const answered = rowIndicesOf(others.offsets);
  const reply = Migration.adopt(errand.world, picked(senders, answered));
  return { tickets: reply.move(picked(tickets, answered)), ranks: reply.move(others.entries) };
}

/** Items that are numbered rank by rank, and the global number of one of them for each pair. */
export interface Side {
  readonly starts: Float64Array;
  readonly numbers: Float64Array;
}

/** The rows of this rank, with the local ids of their entries. */
export function localRows(
  world: Communicator,
  rows: Side,
  entries: Side,
): { localizer: Localizer; offsets: Int32Array; entries: Int32Array } {
  const count = rows.starts[world.rank + 1] - rows.starts[world.rank];
  const { offsets, values } = rowsFromPairs(world, count, locateNumbers(rows.starts, rows.numbers), entries.numbers);
  const localizer = new Localizer(world, entries.starts);
  return { localizer, offsets, entries: new Int32Array(values.length).map((_, i) => localizer.idOf(values[i])) };
}

/**
 * The column-net model of a matrix (Çatalyürek and Aykanat, 1999): a vertex for each row, which weighs its entries, and a net for
 * each column. With `conformal`, net i also has vertex i, because x[i] will live with row i.
 */
export function columnNetModel(
  world: Communicator,
  rows: Side,
  columns: Side,
  conformal: boolean,
): DistributedHypergraph {
  const { localizer, offsets, entries: given } = localRows(world, columns, rows);
  const pins = dropRepeatedPins({ offsets, entries: given });
  const { halo, count, numGhosts } = localizer.finish();
  const ends = offsetsFor(pins, count + numGhosts);
  const counts = new Float64Array(count + numGhosts).map((_, v) => ends[v + 1] - ends[v]);
  const vertexWeights = halo.scatter(counts, counts.subarray(0, count)).slice();
  const nets = conformal ? closedNeighborhoods({ offsets, entries: pins }) : { offsets, entries: pins };
  return DistributedHypergraph.adopt({ localizer, ...nets, vertexWeights });
}
