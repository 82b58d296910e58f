// Reads graphs, hypergraphs and coordinates, each rank its own share.

import { checkBoolean, checkChoice, checkInteger, checkKeys, conflict, MAX_COUNT } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { nameOf, type Path } from "../../io/files.js";
import { checkEdgeCount, MetisRows, parseMetisHeader } from "../../io/graphs/metis.js";
import { checkPointOptions, type ReadPointsOptions } from "../../io/read.js";
import { Notes } from "../../io/reading.js";
import { noteLayout, type PointTable, parseLayout, parsePointRows } from "../../io/tables/coordinates.js";
import { describeAsymmetry } from "../../model/adjacency.js";
import { type Communicator, checkWorld } from "../communicator.js";
import { DistributedGraph, type Draft } from "../graph.js";
import type { DistributedHypergraph } from "../hypergraph.js";
import { Localizer } from "../share.js";
import { readHmetis } from "./hmetis.js";
import { dealLines } from "./lines.js";
import { readMatrixGraph, readMatrixNets } from "./matrix-market.js";
import { readCellHypergraph, readDualGraph } from "./metis-mesh.js";

/** The options of `readGraph`. */
export interface DistributedGraphFile {
  /** By default `mtx` or `metis-mesh` if the name ends in `.mtx` or `.mesh`, and otherwise `metis`. */
  readonly format?: "metis" | "mtx" | "metis-mesh";
  /** For a mesh: the nodes that two cells must share to be neighbours. The default is that of `dualGraph`. */
  readonly commonNodes?: number;
  /** For a matrix: whether its entries are weights. The default is that of `readGraph` on one process. */
  readonly weighted?: boolean;
}

/** The options of `readHypergraph`. */
export interface DistributedHypergraphFile {
  /** By default `mtx` or `metis-mesh` if the name ends in `.mtx` or `.mesh`, and otherwise `hmetis`. */
  readonly format?: "hmetis" | "mtx" | "metis-mesh";
  /** For a matrix: what the vertices are. Each weighs its entries, and the other side makes the nets. The default is `rows`. */
  readonly items?: "rows" | "columns";
  /** For a square matrix: whether net i also has vertex i, so that x[i] and y[i] can have one owner. */
  readonly conformal?: boolean;
}

/** Checks the options. Each of `others` goes with one format only. */
function formatFor(
  world: Communicator,
  name: string,
  options: { format?: string },
  usual: string,
  others: Record<string, string>,
): string {
  checkWorld(world).together(() => checkKeys("options", options, ["format", ...Object.keys(others)]));
  world.checkSame("options", options);
  const byName = /\.mtx(\.gz)?$/i.test(name) ? "mtx" : /\.mesh(\.gz)?$/i.test(name) ? "metis-mesh" : usual;
  const format = checkChoice("format", options.format ?? byName, [usual, "mtx", "metis-mesh"]);
  const [idle] =
    Object.entries(options).find(([key, value]) => value !== undefined && (others[key] ?? format) !== format) ?? [];
  if (idle) throw conflict(`${idle} is for the format ${others[idle]}`);
  return format;
}

/** @internal The graph, and how many loops and repeats the file had. */
export function readGraphAndCounts(
  world: Communicator,
  path: Path,
): { graph: DistributedGraph; droppedLoops: number; mergedEdges: number } {
  const name = nameOf(path);
  const [header, lines] = dealLines(checkWorld(world), name, (scanner) =>
    parseMetisHeader(scanner, Number.MAX_SAFE_INTEGER),
  );
  const { numVertices } = header;
  const starts = world.startsOf(lines.count).map((start) => Math.min(start, numVertices));
  const found = starts[world.size];
  // An isolated last vertex has no line left once the final newline is gone. If it is not isolated, an edge will tell.
  const lacksLast = found === numVertices - 1 && !header.hasSizes && header.weightsPerVertex === 0;
  if (found < numVertices && !lacksLast)
    throw new KerfError(
      "INVALID_FILE",
      `${name}, line ${header.line}: the header gives ${numVertices} vertices, but the file ends after ${found}`,
    );
  starts[world.size] = numVertices;

  const draft = world.together(() =>
    lines.read((scanner): Draft => {
      const localizer = new Localizer(world, starts);
      const rows = new MetisRows(
        header,
        Math.min((2.1 * header.numEdges) / world.size, lines.bytes / 2, MAX_COUNT / 2),
      );
      for (let v = starts[world.rank]; v < starts[world.rank + 1]; v++) {
        scanner.startLine(false);
        rows.parse(scanner, (number) => localizer.idOf(number));
      }
      scanner.endFile(`the ${numVertices} vertices that the header gives`);
      return { localizer, ...rows.finish() };
    }),
  );
  const listed = world.allReduce(draft.entries.length);
  const { graph, droppedLoops, repeats } = DistributedGraph.check(
    draft,
    (asymmetry) => new KerfError("INVALID_FILE", `${name}: ${describeAsymmetry(asymmetry, 1)}`),
  );
  checkEdgeCount(name, header, listed, droppedLoops, 2 * graph.numEdges);
  return { graph, droppedLoops, mergedEdges: Math.ceil(repeats / 2) };
}

/**
 * Reads a METIS graph, the graph of a Matrix Market file, or the dual graph of a METIS mesh. Each rank reads the lines that
 * begin in its share of the bytes, and gets their vertices or cells. The rows of a matrix are dealt out evenly.
 */
export function readGraph(world: Communicator, path: Path, options: DistributedGraphFile = {}): DistributedGraph {
  const name = nameOf(path);
  const format = formatFor(world, name, options, "metis", { commonNodes: "metis-mesh", weighted: "mtx" });
  if (format === "metis") return readGraphAndCounts(world, path).graph;
  if (options.commonNodes !== undefined) checkInteger("commonNodes", options.commonNodes, 1);
  checkBoolean("weighted", options.weighted ?? false);
  return format === "mtx"
    ? readMatrixGraph(world, name, options.weighted)
    : readDualGraph(world, name, options.commonNodes);
}

/**
 * Reads an hMETIS hypergraph, the nets of a Matrix Market file, or a METIS mesh with a net for each node. Each rank reads the
 * lines that begin in its share of the bytes. It gets their cells, or else an even run of the vertices.
 */
export function readHypergraph(
  world: Communicator,
  path: Path,
  options: DistributedHypergraphFile = {},
): DistributedHypergraph {
  const name = nameOf(path);
  const format = formatFor(world, name, options, "hmetis", { items: "mtx", conformal: "mtx" });
  if (format === "hmetis") return readHmetis(world, name, () => readGraphAndCounts(world, name).graph.numEdges > 0);
  if (format === "metis-mesh") return readCellHypergraph(world, name);
  const items = checkChoice("items", options.items ?? "rows", ["rows", "columns"]);
  return readMatrixNets(world, name, items, checkBoolean("conformal", options.conformal ?? false));
}

/** Reads a coordinate file. Each rank gets the points whose lines begin in its share of the bytes. */
export function readPoints(
  world: Communicator,
  path: Path,
  options: Omit<ReadPointsOptions, "format" | "encoding"> = {},
): PointTable {
  checkPointOptions(options);
  const name = nameOf(path);
  const notes = new Notes(name);
  const [layout, lines] = dealLines(checkWorld(world), name, (scanner) => parseLayout(scanner, options));
  const { ids, ...table } = world.together(() => lines.read((scanner) => parsePointRows(scanner, layout)));
  // Ids that were only a guess are given up by all ranks if they repeat on one.
  const points = world.allReduce(ids ? 0 : 1) === 0 ? { ...table, ids } : table;
  noteLayout(notes, layout, points);
  return notes.attachTo(points, "points", world.rank === 0);
}
