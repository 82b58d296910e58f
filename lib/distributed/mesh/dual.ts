// The dual graph of cells that lie on many ranks. Each cell is copied to the ranks that have one of its nodes, and there the
// serial code finds the neighbours.

import { concat, makeRows, membersOf, placesIn, type Rows } from "../../core/arrays.js";
import type { Connectivity } from "../../mesh/graphs.js";
import { rowIndicesOf } from "../../sparse/csr.js";
import type { Communicator } from "../communicator.js";
import { DistributedGraph } from "../graph.js";
import { KeyTable, locateNumbers } from "../ids.js";
import { Migration } from "../migration.js";
import { meetCopies, type Side } from "../pairs.js";
import { picked } from "../records.js";
import { Localizer } from "../share.js";

type Cells = Connectivity["cells"];

/** For each of this rank's nodes, the other ranks that have it. */
function otherHolders(world: Communicator, { starts, numbers }: Side): Rows {
  const { ranks, places } = locateNumbers(starts, numbers);
  const errand = Migration.adopt(world, ranks);
  const copies = meetCopies(errand, errand.move(places), starts[world.rank + 1] - starts[world.rank]);
  const { offsets, entries } = membersOf(copies.tickets, numbers.length);
  return { offsets, entries: picked(copies.ranks, entries) };
}

/** `nodes` has the global numbers of the nodes of `own`. `join` is given those cells, and after them the copies. */
export function dualGraphOf(
  world: Communicator,
  own: Cells,
  nodes: Side,
  vertexWeights: Float64Array | undefined,
  join: (cells: Cells, numNodes: number) => Rows,
): DistributedGraph {
  const count = own.types.length;
  const [starts, holders] = [world.startsOf(count), otherHolders(world, nodes)];
  const wanted = makeRows(count, world.size, (cell, add) => {
    for (let i = own.offsets[cell]; i < own.offsets[cell + 1]; i++)
      for (let j = holders.offsets[own.nodes[i]]; j < holders.offsets[own.nodes[i] + 1]; j++) add(holders.entries[j]);
  });
  const [post, sent] = [Migration.adopt(world, wanted.entries), rowIndicesOf(wanted.offsets)];
  const places = placesIn(own.offsets, sent);
  const copies = post.moveRows(places.offsets, picked(nodes.numbers, picked(own.nodes, places.entries)));
  const numbers = post.move(Float64Array.from(sent, (cell) => starts[world.rank] + cell));

  const table = new KeyTable();
  for (const number of nodes.numbers) table.addNumber(number);
  const ends = copies.offsets.subarray(1).map((end) => own.nodes.length + end);
  const far = new Int32Array(copies.values.length).map((_, i) => table.addNumber(copies.values[i]));
  const types = concat(own.types, post.move(picked(own.types, sent)));
  const rows = join({ offsets: concat(own.offsets, ends), nodes: concat(own.nodes, far), types }, table.size);

  const [localizer, offsets] = [new Localizer(world, starts), rows.offsets.slice(0, count + 1)];
  const entries = rows.entries
    .subarray(0, offsets[count])
    .map((v) => (v < count ? v : localizer.idOf(numbers[v - count])));
  return DistributedGraph.adopt({ localizer, offsets, entries, vertexWeights });
}
