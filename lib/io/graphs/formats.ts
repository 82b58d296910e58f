// The rows of the table of formats for graphs and hypergraphs.

import type { Graph } from "../../model/graph.js";
import type { Hypergraph } from "../../model/hypergraph.js";
import type { Format, Reader } from "../format.js";
import { type EdgeListOptions, parseEdgeList } from "../tables/edge-list.js";
import { parseHmetis, writeHypergraph } from "./hmetis.js";
import { BANNER, parseMatrixGraph } from "./matrix-market.js";
import { type MetisOptions, parseMetis, resemblesMetis, writeGraph } from "./metis.js";

export interface GraphFileFormat extends Format, Reader<Graph, EdgeListOptions & MetisOptions> {
  readonly holds: "graph";
  write?(name: string, graph: Graph): void;
}

export interface HypergraphFileFormat extends Format, Reader<Hypergraph, unknown> {
  readonly holds: "hypergraph";
  write?(name: string, hypergraph: Hypergraph): void;
}

export const GRAPH_FORMATS: readonly GraphFileFormat[] = [
  {
    name: "metis",
    title: "a METIS graph",
    holds: "graph",
    endings: [".graph", ".mgraph", ".metis"],
    resembles: resemblesMetis,
    read: parseMetis,
    write: writeGraph,
  },
  {
    name: "mtx",
    title: "a Matrix Market matrix",
    holds: "graph",
    endings: [".mtx", ".mm"],
    marks: ({ text }) => BANNER.test(text),
    read: parseMatrixGraph,
  },
  {
    name: "edgelist",
    title: "an edge list",
    holds: "graph",
    endings: [".csv", ".tsv", ".edges", ".edgelist", ".el", ".snap"],
    read: parseEdgeList,
  },
];

export const HYPERGRAPH_FORMATS: readonly HypergraphFileFormat[] = [
  {
    name: "hmetis",
    title: "an hMETIS hypergraph",
    holds: "hypergraph",
    endings: [".hgr", ".hmetis"],
    read: parseHmetis,
    write: writeHypergraph,
  },
];
