// METIS mesh files. A rank keeps the cells whose lines begin in its share of the bytes. The nodes are dealt out evenly, and the
// owner of each learns which cells have it.

import { netsAmong } from "../../backend/request.js";
import { activeBackend, allowedThreads } from "../../backend/select.js";
import { greatest, type Rows, range, rowOf, transpose } from "../../core/arrays.js";
import { parseMeshHeader, scanCells } from "../../io/meshes/metis-mesh.js";
import { rowIndicesOf } from "../../sparse/csr.js";
import type { Communicator } from "../communicator.js";
import { DistributedGraph } from "../graph.js";
import { DistributedHypergraph } from "../hypergraph.js";
import { KeyTable, locateNumbers } from "../ids.js";
import { evenStarts, Migration } from "../migration.js";
import { localRows, rowsFromPairs, type Side } from "../pairs.js";
import { picked } from "../records.js";
import { Localizer, withGhosts } from "../share.js";
import { dealItems, dealLines } from "./lines.js";

/** The nodes of this rank's cells, and the same as pairs. */
interface Cells extends Rows {
  readonly vertexWeights?: Float64Array;
  readonly cells: Side;
  readonly nodes: Side;
}

function readCells(world: Communicator, name: string): Cells {
  const [header, lines] = dealLines(world, name, parseMeshHeader);
  const { first, count } = dealItems(world, lines.filled, header.count, "cells", `${name}, line ${header.line}`);
  const { offsets, nodes, weights } = world.together(() => lines.read((scanner) => scanCells(scanner, header, count)));
  const numNodes = world.allReduce(greatest(nodes, -1), "max") + 1;
  return {
    offsets,
    entries: nodes,
    vertexWeights: weights,
    cells: { starts: world.startsOf(count), numbers: Float64Array.from(rowIndicesOf(offsets), (cell) => first + cell) },
    nodes: { starts: evenStarts(numNodes, world.size), numbers: Float64Array.from(nodes) },
  };
}

/** A net for each node. */
export function readCellHypergraph(world: Communicator, name: string): DistributedHypergraph {
  const { cells, nodes, vertexWeights } = readCells(world, name);
  return DistributedHypergraph.adopt({ ...localRows(world, nodes, cells), vertexWeights });
}

/** The cells at each of the `wanted` nodes, as global numbers. */
function cellsAt(
  world: Communicator,
  { cells, nodes }: Cells,
  wanted: Float64Array,
): { offsets: Int32Array; values: Float64Array } {
  const count = nodes.starts[world.rank + 1] - nodes.starts[world.rank];
  const owned = rowsFromPairs(world, count, locateNumbers(nodes.starts, nodes.numbers), cells.numbers);
  const { ranks, places } = locateNumbers(nodes.starts, wanted);
  const errand = Migration.adopt(world, ranks);
  const [asked, tickets] = [errand.move(places), errand.move(range(wanted.length))];
  const offsets = new Int32Array(asked.length + 1);
  for (const [i, node] of asked.entries()) offsets[i + 1] = offsets[i] + owned.offsets[node + 1] - owned.offsets[node];
  const answers = rowIndicesOf(offsets);
  const found = answers.map((i, at) => owned.offsets[asked[i]] + at - offsets[i]);
  const askers = { ranks: picked(errand.sources(), answers), places: picked(tickets, answers) };
  return rowsFromPairs(world, wanted.length, askers, picked(owned.values, found));
}

/** The ranks pool the cells that `faceSize` samples in the whole mesh, and after them those that they touch. */
function faceSizeOf(world: Communicator, starts: Float64Array, cells: Rows, around: Rows): number {
  const [total, first, end] = [starts[world.size], starts[world.rank], starts[world.rank + 1]];
  const count = Math.min(total, 256);
  const probes = Array.from(range(count), (i) => Math.floor((i * total) / count) - first).filter(
    (cell) => cell >= 0 && cell < end - first,
  );
  const nodesOf = (cell: number): number[] => [...rowOf(cells, cell)];
  // The hub of a fan would bring all cells, and a neighbour is found by its other nodes too.
  const near = new Set(probes.flatMap(nodesOf).flatMap((node) => [...rowOf(around, node).subarray(0, 256)]));
  for (const cell of probes) near.delete(cell);
  const pooled = (valuesOf: (cell: number) => number[]): number[] =>
    [probes, [...near]].flatMap((own) => [...world.allGather(Float64Array.from(own.flatMap(valuesOf))).values]);
  const [table, offsets] = [new KeyTable(), [0]];
  for (const width of pooled((cell) => [nodesOf(cell).length])) offsets.push(offsets[offsets.length - 1] + width);
  const nodes = pooled((cell) => nodesOf(cell).map((node) => node * world.size + world.rank));
  const sample = {
    offsets: Int32Array.from(offsets),
    entries: Int32Array.from(nodes, (node) => table.addNumber(node)),
  };
  return activeBackend().faceSize(netsAmong(table.size, sample), 1, count);
}

/** The graph that `dualGraph` makes of the whole mesh. */
export function readDualGraph(world: Communicator, name: string, commonNodes?: number): DistributedGraph {
  const mesh = readCells(world, name);
  const { starts } = mesh.cells;
  const table = new KeyTable();
  const corners = mesh.entries.map((node) => table.addNumber(node));
  const around = cellsAt(world, mesh, new Float64Array(table.keys()));
  const localizer = new Localizer(world, starts);
  const cells = new Int32Array(around.values.length).map((_, i) => localizer.idOf(around.values[i]));
  const share = localizer.finish();
  const { count } = share;

  // A ghost has the nodes that it shares with this rank's cells, and is filled up to its size with nodes of its own.
  const sizes = withGhosts(
    share,
    mesh.offsets.subarray(1).map((end, cell) => end - mesh.offsets[cell]),
  );
  const columns = { offsets: around.offsets, entries: cells };
  const shared = transpose(columns, sizes.length);
  const offsets = new Int32Array(sizes.length + 1);
  for (const [cell, size] of sizes.entries()) offsets[cell + 1] = offsets[cell] + size;
  const entries = range(offsets[sizes.length]).map((i) => corners[i] ?? table.size + i - corners.length);
  for (let ghost = count; ghost < sizes.length; ghost++) entries.set(rowOf(shared, ghost), offsets[ghost]);
  const local = netsAmong(table.size + entries.length - corners.length, { offsets, entries });

  const [backend, threads] = [activeBackend(), allowedThreads()];
  const rows =
    commonNodes === undefined
      ? backend.dualByFaces(local, threads, faceSizeOf(world, starts, local, columns))
      : backend.dualGraph(local, threads, commonNodes);
  return DistributedGraph.adopt({
    localizer,
    offsets: rows.offsets.slice(0, count + 1),
    entries: rows.entries.slice(0, rows.offsets[count]),
    vertexWeights: mesh.vertexWeights,
  });
}
