// The readers of graphs, hypergraphs and points that users call.

import { checkBoolean, checkKeys } from "../core/checks.js";
import type { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import { nameOf, type Path } from "./files.js";
import { readAs } from "./formats.js";
import { GRAPH_FORMATS, HYPERGRAPH_FORMATS } from "./graphs/formats.js";
import type { MetisOptions } from "./graphs/metis.js";
import type { PointTable, ReadPointsOptions } from "./tables/coordinates.js";
import type { EdgeListOptions } from "./tables/edge-list.js";
import { POINT_FORMATS } from "./tables/formats.js";

/** A METIS graph, an edge list, or the pattern of a square Matrix Market matrix. */
export type GraphFormat = "metis" | "edgelist" | "mtx";

/** The options of `readGraph`. */
export interface ReadGraphOptions extends EdgeListOptions, MetisOptions {
  /** By default the file's first bytes and its name tell. */
  readonly format?: GraphFormat;
}

/** Reads a METIS graph, an edge list or a Matrix Market matrix. The file may be gzipped, and in UTF-8 or UTF-16. */
export function readGraph(path: Path, options: ReadGraphOptions = {}): Graph {
  const name = nameOf(path);
  checkKeys("options", options, ["format", "header", "weighted", "mirrorWeights"]);
  for (const key of ["header", "weighted", "mirrorWeights"] as const) checkBoolean(key, options[key] ?? false);
  return readAs(name, GRAPH_FORMATS, options);
}

/** Reads an hMETIS hypergraph. The file may be gzipped, and in UTF-8 or UTF-16. */
export function readHypergraph(path: Path): Hypergraph {
  return readAs(nameOf(path), HYPERGRAPH_FORMATS, {});
}

/** Reads a coordinate file, which may be gzipped, and in UTF-8 or UTF-16. */
export function readPoints(path: Path, options: ReadPointsOptions = {}): PointTable {
  checkKeys("options", options, ["header"]);
  checkBoolean("header", options.header ?? false);
  return readAs(nameOf(path), POINT_FORMATS, options);
}
