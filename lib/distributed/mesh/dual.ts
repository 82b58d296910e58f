// The dual graph of cells that lie on many ranks. Each cell is copied to the ranks that have one of its nodes, and there the
// serial code finds the neighbours.

import { concat, endsOf, makeRows, membersOf, placesIn, type Rows } from "../../core/arrays.js";
import { type Connectivity, withPairs } from "../../mesh/graphs.js";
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

/** The numbers, each once, and the place among them of each that was given. */
function distinct(numbers: Float64Array): { table: KeyTable; places: Int32Array } {
  const table = new KeyTable();
  return { table, places: new Int32Array(numbers.length).map((_, i) => table.addNumber(numbers[i])) };
}

/**
 * `nodes` has the global numbers of the nodes of `own`, and `twins` those of the first nodes at their places, unless all differ.
 * `join` is given the cells of `own`, and after them the copies.
 */
export function dualGraphOf(
  world: Communicator,
  own: Cells,
  nodes: Side & { readonly twins?: Float64Array },
  vertexWeights: Float64Array | undefined,
  join: (cells: Cells, numNodes: number) => Rows,
): DistributedGraph {
  const count = own.types.length;
  const sites = distinct(nodes.twins ?? nodes.numbers);
  const starts = world.startsOf(count);
  const holders = otherHolders(world, { starts: nodes.starts, numbers: new Float64Array(sites.table.keys()) });
  const wanted = makeRows(count, world.size, (cell, add) => {
    for (let i = own.offsets[cell]; i < own.offsets[cell + 1]; i++) {
      const site = sites.places[own.nodes[i]];
      for (let j = holders.offsets[site]; j < holders.offsets[site + 1]; j++) add(holders.entries[j]);
    }
  });
  const [post, sent] = [Migration.adopt(world, wanted.entries), rowIndicesOf(wanted.offsets)];
  const places = placesIn(own.offsets, sent);
  const numbers = post.move(Float64Array.from(sent, (cell) => starts[world.rank] + cell));
  const types = concat(own.types, post.move(picked(own.types, sent)));

  const joinBy = (names: Float64Array, { table, places: near } = distinct(names)): Rows => {
    const copies = post.moveRows(places.offsets, picked(names, picked(own.nodes, places.entries)));
    const ends = copies.offsets.subarray(1).map((end) => own.nodes.length + end);
    const far = new Int32Array(copies.values.length).map((_, i) => table.addNumber(copies.values[i]));
    return join({ offsets: concat(own.offsets, ends), nodes: concat(picked(near, own.nodes), far), types }, table.size);
  };
  const bySites = joinBy(nodes.twins ?? nodes.numbers, sites);
  const rows = nodes.twins ? withPairs(joinBy(nodes.numbers), endsOf(bySites)) : bySites;

  const [localizer, offsets] = [new Localizer(world, starts), rows.offsets.slice(0, count + 1)];
  const entries = rows.entries
    .subarray(0, offsets[count])
    .map((v) => (v < count ? v : localizer.idOf(numbers[v - count])));
  return DistributedGraph.adopt({ localizer, offsets, entries, vertexWeights });
}
