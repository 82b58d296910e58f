// METIS mesh files. A rank keeps the cells whose lines begin in its share of the bytes. The nodes are dealt out evenly, and the
// owner of each learns which cells have it.

import { type Input, netsAmong } from "../../backend/request.js";
import { activeBackend, allowedThreads } from "../../backend/select.js";
import { greatest, type Rows, range, rowOf, transpose } from "../../core/arrays.js";
import { parseMeshHeader, scanCells } from "../../io/meshes/metis-mesh.js";
import { rowIndicesOf } from "../../sparse/csr.js";
import type { Communicator } from "../communicator.js";
import type { DistributedGraph } from "../graph.js";
import { DistributedHypergraph } from "../hypergraph.js";
import { KeyTable } from "../ids.js";
import { dualGraphOf } from "../mesh/dual.js";
import { evenStarts } from "../migration.js";
import { localRows, type Side } from "../pairs.js";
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

/** The ranks pool the cells that `faceSize` samples in the whole mesh, and after them those that they touch. */
function faceSizeOf(world: Communicator, starts: Float64Array, cells: Input): number {
  const around = transpose(cells, cells.numVertices);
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
  const table = new KeyTable();
  const nodes = mesh.entries.map((node) => table.addNumber(node));
  const own = { offsets: mesh.offsets, nodes, types: new Uint8Array(mesh.offsets.length - 1) };
  const numbered = { starts: mesh.nodes.starts, numbers: new Float64Array(table.keys()) };
  return dualGraphOf(world, own, numbered, mesh.vertexWeights, ({ offsets, nodes: entries }, numNodes) => {
    const [backend, cells] = [activeBackend(), netsAmong(numNodes, { offsets, entries })];
    return commonNodes === undefined
      ? backend.dualByFaces(cells, allowedThreads(), faceSizeOf(world, mesh.cells.starts, cells))
      : backend.dualGraph(cells, allowedThreads(), commonNodes);
  });
}
