// The rows of the table of formats for graphs and hypergraphs.

import type { Graph } from "../../model/graph.js";
import type { Hypergraph } from "../../model/hypergraph.js";
import type { Format, Reader } from "../format.js";
import { parseAdjacency, resemblesAdjacency } from "../tables/adjacency.js";
import { TABLE_KEYS } from "../tables/columns.js";
import type { EdgeListOptions } from "../tables/edge-columns.js";
import { parseEdgeIndex, resemblesEdgeIndex } from "../tables/edge-index.js";
import { parseEdgeList } from "../tables/edge-list.js";
import { rootElementOf } from "../text/xml.js";
import { parseChaco } from "./chaco.js";
import { marksDimacs, parseDimacs, resemblesDimacs } from "./dimacs.js";
import { parseGraphml } from "./graphml.js";
import { parseHmetis, resemblesHmetis, writeHypergraph } from "./hmetis.js";
import { marksKonect, parseKonect } from "./konect.js";
import { BANNER, parseMatrixGraph } from "./matrix-market.js";
import { type MetisOptions, parseMetis, resemblesMetis, writeGraph } from "./metis.js";
import { marksAdjacencyList, marksNetworkx, parseAdjacencyList, parseNetworkx } from "./networkx.js";
import { marksPajek, parsePajek } from "./pajek.js";
import { parsePatoh, resemblesPatoh } from "./patoh.js";
import { marksScotch, parseScotch } from "./scotch.js";
import { parseSif } from "./sif.js";

export interface GraphFileFormat extends Format, Reader<Graph, EdgeListOptions & MetisOptions> {
  readonly holds: "graph";
  write?(name: string, graph: Graph): void;
}

export interface HypergraphFileFormat extends Format, Reader<Hypergraph, unknown> {
  readonly holds: "hypergraph";
  write?(name: string, hypergraph: Hypergraph): void;
}

const holds = "graph";

export const GRAPH_FORMATS: readonly GraphFileFormat[] = [
  {
    name: "metis",
    title: "a METIS graph",
    holds,
    endings: [".graph", ".mgraph", ".metis"],
    resembles: resemblesMetis,
    read: parseMetis,
    write: writeGraph,
  },
  { name: "chaco", title: "a Chaco graph", holds, endings: [".chaco"], read: parseChaco },
  {
    name: "mtx",
    title: "a Matrix Market matrix",
    holds,
    endings: [".mtx", ".mm"],
    marks: ({ text }) => BANNER.test(text),
    heeds: ["weighted"],
    read: parseMatrixGraph,
  },
  {
    name: "edgelist",
    title: "an edge list",
    holds,
    endings: [".csv", ".tsv", ".edges", ".edgelist", ".el", ".snap"],
    heeds: [...TABLE_KEYS, "ends", "weightColumn"],
    read: parseEdgeList,
  },
  {
    name: "adjacency",
    title: "an adjacency matrix",
    holds,
    endings: [".csv", ".tsv"],
    resembles: resemblesAdjacency,
    heeds: TABLE_KEYS,
    read: parseAdjacency,
  },
  {
    name: "edge-index",
    title: "an edge list with a column for each edge",
    holds,
    endings: [".csv", ".tsv"],
    resembles: resemblesEdgeIndex,
    heeds: ["separator", "decimal", "weighted"],
    read: parseEdgeIndex,
  },
  {
    name: "networkx",
    title: "a networkx edge list with attributes",
    holds,
    endings: [],
    marks: marksNetworkx,
    heeds: ["separator", "weighted", "weightColumn"],
    read: parseNetworkx,
  },
  {
    name: "adjlist",
    title: "a networkx adjacency list",
    holds,
    endings: [".adjlist"],
    marks: marksAdjacencyList,
    read: parseAdjacencyList,
  },
  {
    name: "dimacs",
    title: "a DIMACS graph",
    holds,
    endings: [".gr", ".col", ".clq", ".dimacs"],
    marks: marksDimacs,
    resembles: resemblesDimacs,
    needsSign: true,
    heeds: ["weighted"],
    read: parseDimacs,
  },
  {
    name: "konect",
    title: "a KONECT network",
    holds,
    endings: [".konect"],
    marks: marksKonect,
    needsSign: true,
    heeds: ["weighted"],
    read: parseKonect,
  },
  {
    name: "pajek",
    title: "a Pajek network",
    holds,
    endings: [".net", ".paj", ".pajek"],
    marks: marksPajek,
    needsSign: true,
    heeds: ["weighted"],
    read: parsePajek,
  },
  { name: "sif", title: "a Cytoscape SIF network", holds, endings: [".sif"], read: parseSif },
  {
    name: "graphml",
    title: "a GraphML graph",
    holds,
    endings: [".graphml"],
    marks: (head) => rootElementOf(head) === "graphml",
    heeds: ["weighted", "weightColumn"],
    read: parseGraphml,
  },
  {
    name: "scotch",
    title: "a Scotch graph",
    holds,
    endings: [".grf"],
    marks: marksScotch,
    resembles: ({ words }) => words[0]?.join() === "0" && words.length > 2,
    needsSign: true,
    read: parseScotch,
  },
];

export const HYPERGRAPH_FORMATS: readonly HypergraphFileFormat[] = [
  {
    name: "hmetis",
    title: "an hMETIS hypergraph",
    holds: "hypergraph",
    endings: [".hgr", ".hmetis"],
    resembles: resemblesHmetis,
    read: parseHmetis,
    write: writeHypergraph,
  },
  {
    name: "patoh",
    title: "a PaToH hypergraph",
    holds: "hypergraph",
    endings: [".u", ".patoh", ".hgr"],
    resembles: resemblesPatoh,
    read: parsePatoh,
  },
];
