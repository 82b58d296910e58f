// METIS mesh files: a header `cells [weights]`, then a line for each cell with its weight, if the header gives 1, and
// its nodes (from 1). They have no coordinates, and they name no shapes.

import { netsAmong } from "../../backend/request.js";
import { activeBackend, allowedThreads } from "../../backend/select.js";
import { greatest, List, type Rows, rowOf } from "../../core/arrays.js";
import { MAX_COUNT } from "../../core/checks.js";
import { linearType, SHAPELESS } from "../../model/cell-types.js";
import { countFromOne, rowsOf } from "../../model/elements.js";
import { Mesh } from "../../model/mesh.js";
import { sizeOf } from "../files.js";
import type { Scanner } from "../text/scanner.js";
import { writeText } from "../text/streams.js";

/** METIS lets a cell list its nodes in any order, so only the shapes for which the order is of no account are told. */
function dimensionOfSimplices(rows: Rows, numNodes: number): number {
  const count = rows.offsets.length - 1;
  const size = rows.offsets[1];
  if (count === 0 || size > 4 || rows.offsets.some((offset, cell) => offset !== cell * size)) return 0;
  return size < 4 || activeBackend().faceSize(netsAmong(numNodes, rows), allowedThreads(), count) === 3 ? size - 1 : 0;
}

interface MeshHeader {
  readonly line: number;
  readonly count: number;
  readonly hasWeights: boolean;
}

export function parseMeshHeader(scanner: Scanner): MeshHeader {
  scanner.startLine(true);
  const { line } = scanner;
  const count = scanner.integer("the number of cells", 0, MAX_COUNT);
  const hasWeights = scanner.hasToken() && scanner.integer("the number of weights of a cell", 0, 1) === 1;
  scanner.endLine("the header");
  return { line, count, hasWeights };
}

/** Reads the last `wanted` cells that the scanner has. They must be of the `given` dimension. */
export function scanCells(
  scanner: Scanner,
  { count, hasWeights }: MeshHeader,
  wanted: number,
  given?: number,
): { offsets: Int32Array; nodes: Int32Array; weights?: Float64Array } {
  // Every number up to the greatest is a node. This bound keeps a stray number from claiming all the memory.
  const mostNodes = Math.min(Math.max(8 * (sizeOf(scanner.name) ?? MAX_COUNT), 1 << 24), MAX_COUNT);
  const [starts, entries, weights] = [new List(Int32Array), new List(Int32Array), new List(Float64Array)];
  starts.push(0);
  for (let cell = 0; cell < wanted; cell++) {
    if (!scanner.startLine(true))
      throw scanner.error(`the header gives ${count} cells, but the file ends after ${cell}`);
    if (hasWeights) weights.push(scanner.amount("the weight of a cell"));
    scanner.ids("a node", mostNodes, entries);
    const size = entries.length - starts.data[cell];
    if (size === 0) throw scanner.error("expected a node, but the line ends");
    if (given && !linearType(given, size)) throw scanner.error(`no cell of dimension ${given} has ${size} corners`);
    starts.push(entries.length);
    scanner.skipLine();
  }
  scanner.endFile(`the ${count} cells that the header gives`);
  return { offsets: starts.finish(), nodes: entries.finish(), weights: hasWeights ? weights.finish() : undefined };
}

/** With a `dimension`, the cells are of first order and list their corners as Gmsh does. */
export function parseMetisMesh(scanner: Scanner, given?: number): Mesh {
  const header = parseMeshHeader(scanner);
  const { count } = header;
  const { offsets, nodes, weights } = scanCells(scanner, header, count, given);
  const numNodes = greatest(nodes, -1) + 1;
  const dimension = given ?? dimensionOfSimplices({ offsets, entries: nodes }, numNodes);
  const codes = Array.from({ length: 9 }, (_, size) => linearType(dimension, size)?.code ?? SHAPELESS);
  const types = new Uint8Array(count);
  for (let cell = 0; dimension > 0 && cell < count; cell++) types[cell] = codes[offsets[cell + 1] - offsets[cell]];
  return Mesh.adopt({
    dimension,
    nodeTags: countFromOne(numNodes),
    cells: { count, offsets, nodes, types, tags: countFromOne(count), entities: new Int32Array(count) },
    cellWeights: weights,
  });
}

function* formatMetisMesh({ cells, cellWeights }: Mesh): Generator<string> {
  yield `${cells.count}${cellWeights ? " 1" : ""}\n`;
  for (let cell = 0; cell < cells.count; cell++)
    yield `${cellWeights ? `${cellWeights[cell]} ` : ""}${rowOf(rowsOf(cells), cell)
      .map((node) => node + 1)
      .join(" ")}\n`;
}

export function writeMetisMesh(name: string, mesh: Mesh): void {
  writeText(name, formatMetisMesh(mesh));
}
