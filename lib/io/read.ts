// The readers of graphs, hypergraphs and points that users call.

import { sum } from "../core/arrays.js";
import { checkBoolean, checkKeys, conflict } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import type { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import { nameOf, type Path } from "./files.js";
import { readAs } from "./formats.js";
import { GRAPH_FORMATS, HYPERGRAPH_FORMATS } from "./graphs/formats.js";
import type { MetisOptions } from "./graphs/metis.js";
import { checkColumnNames, checkTableOptions, TABLE_KEYS } from "./tables/columns.js";
import type { PointTable } from "./tables/coordinates.js";
import type { EdgeListOptions } from "./tables/edge-columns.js";
import { POINT_FORMATS } from "./tables/formats.js";
import type { PointTableOptions } from "./tables/point-columns.js";
import type { EncodingOption } from "./text/encoding.js";

/** The formats of `readGraph`. */
export type GraphFormat =
  | "metis"
  | "edgelist"
  | "mtx"
  | "chaco"
  | "adjacency"
  | "edge-index"
  | "networkx"
  | "adjlist"
  | "dimacs"
  | "konect"
  | "pajek"
  | "sif"
  | "graphml"
  | "scotch";

/** The options of `readGraph`. */
export interface ReadGraphOptions extends EdgeListOptions, MetisOptions, EncodingOption {
  /** By default the file's first bytes and its name tell. */
  readonly format?: GraphFormat;
}

/** The options of `readHypergraph`. */
export interface ReadHypergraphOptions extends EncodingOption {
  /** By default the file's first bytes and its name tell. */
  readonly format?: "hmetis" | "patoh";
}

/** The options of `readPoints`. */
export interface ReadPointsOptions extends PointTableOptions, EncodingOption {
  /** By default the file's first bytes and its name tell. */
  readonly format?: "points" | "xyz" | "dimacs-co";
}

/** No measure of a partition may overflow. Each counts a weight at most `times` times. */
function checkTotal(name: string, what: string, weights: Float64Array | undefined, times = 1): void {
  if (!weights || sum(weights) * times < Infinity) return;
  throw new KerfError("LIMIT_EXCEEDED", `${name}: the ${what} are too large to add up; scale them down`);
}

function checkWeightOptions({ weighted, weightColumn }: EdgeListOptions | PointTableOptions, count?: number): void {
  if (weightColumn === undefined) return;
  checkColumnNames("weightColumn", [weightColumn].flat(), count);
  if (weighted === false) throw conflict("a column of weights is named, but the file is to be read as unweighted");
}

/** Reads a graph, in any format of `GraphFormat`. The file may be gzipped. */
export function readGraph(path: Path, options: ReadGraphOptions = {}): Graph {
  const name = nameOf(path);
  checkKeys("options", options, ["format", "encoding", ...TABLE_KEYS, "ends", "weightColumn", "mirrorWeights"]);
  checkTableOptions(options);
  checkBoolean("mirrorWeights", options.mirrorWeights ?? false);
  checkColumnNames("ends", options.ends, 2);
  checkWeightOptions(options, 1);
  const graph = readAs(name, GRAPH_FORMATS, options, options.ends && "edgelist");
  checkTotal(name, "weights of the edges", graph.edgeWeights);
  checkTotal(name, "weights of the vertices", graph.vertexWeights);
  checkTotal(name, "sizes of the vertices", graph.vertexSizes, graph.numVertices);
  return graph;
}

/** Reads an hMETIS or a PaToH hypergraph. The file may be gzipped. */
export function readHypergraph(path: Path, options: ReadHypergraphOptions = {}): Hypergraph {
  const name = nameOf(path);
  // As a callback of `map`, this is given an index.
  const given = typeof options === "number" ? {} : options;
  checkKeys("options", given, ["format", "encoding"]);
  const hypergraph = readAs(name, HYPERGRAPH_FORMATS, given);
  checkTotal(name, "weights of the nets", hypergraph.netWeights, hypergraph.numVertices);
  checkTotal(name, "weights of the vertices", hypergraph.vertexWeights);
  return hypergraph;
}

/** @internal */
export function checkPointOptions(options: ReadPointsOptions, moreKeys: readonly string[] = []): void {
  checkKeys("options", options, [...TABLE_KEYS, "axes", "weightColumn", "idColumn", ...moreKeys]);
  checkTableOptions(options);
  checkColumnNames("axes", options.axes);
  checkColumnNames("idColumn", options.idColumn === undefined ? undefined : [options.idColumn]);
  checkWeightOptions(options);
}

/** Reads a table of points, an XYZ file or DIMACS coordinates. The file may be gzipped. */
export function readPoints(path: Path, options: ReadPointsOptions = {}): PointTable {
  checkPointOptions(options, ["format", "encoding"]);
  return readAs(nameOf(path), POINT_FORMATS, options);
}
