import {
  checkInteger,
  checkKeys,
  checkLength,
  copyAmounts,
  copyIds,
  copyOffsets,
  invalid,
  type NumberArray,
} from "../core/checks.js";
import { allocating, KerfError } from "../core/errors.js";
import {
  type Asymmetry,
  describeAsymmetry,
  fromPairs,
  fromRows,
  type SimpleAdjacency,
  weighParallels,
} from "./adjacency.js";
import type { Id } from "./ids.js";
import { byVertex, type Indexed } from "./ids-as-indices.js";
import { type EdgeLike, flattenEdges, listOf, type Numbering, numberVertices, type VertexNames } from "./named.js";
import { copyVertices, type VertexData, type VertexInput } from "./vertices.js";

/** What both ways to build a graph take. */
export interface GraphInput extends VertexInput {
  /** What each vertex sends to each other part that it touches, for the `volume` objective. The default is 1. */
  readonly vertexSizes?: NumberArray | null;
}

/** A graph in compressed rows, as METIS takes it. */
export interface GraphCsr extends GraphInput {
  /** Where the neighbours of each vertex begin, and last where those of the last vertex end. */
  readonly offsets: NumberArray;
  /** Each edge is listed from both of its ends. */
  readonly neighbors: NumberArray;
  /** One for each entry of `neighbors`, and the same from both ends. The default is 1. */
  readonly edgeWeights?: NumberArray | null;
}

/** A graph as a list of edges. */
export interface GraphEdges extends GraphInput {
  /** Vertices are numbered from 0 to one less than this. */
  readonly numVertices: number;
  /** The two ends of each edge in turn: u0, v0, u1, v1, ... */
  readonly edges: NumberArray;
  /** One for each edge. The default is 1. */
  readonly edgeWeights?: NumberArray | null;
}

/** A graph as pairs or objects, whose vertices may have names. */
export interface GraphPairs extends GraphInput, VertexNames {
  /** Such as `[[0, 1], [1, 2]]`, `[["a", "b", 2.5]]` or `[{ source: "a", target: "b", weight: 2.5 }]`. */
  readonly edges: Iterable<EdgeLike>;
  /** One for each edge, in place of those that the edges have. */
  readonly edgeWeights?: NumberArray | null;
}

/** @internal */
export interface GraphVertices extends VertexData {
  readonly vertexSizes?: Float64Array;
  readonly labels?: readonly string[];
}

const SHARED_KEYS = ["vertexWeights", "weightsPerVertex", "vertexSizes", "edgeWeights"];

function copyGraphVertices(numVertices: number, input: GraphInput, names: Indexed = {}): GraphVertices {
  const sizes = byVertex(names, input.vertexSizes);
  const vertexSizes = sizes == null ? undefined : copyAmounts("vertexSizes", sizes, numVertices);
  return { ...copyVertices(numVertices, input, names), vertexSizes };
}

/** The ends of the edges, be they a flat list of numbers, of names, or pairs. */
function endsOf(input: GraphEdges | GraphPairs): Numbering & { weights?: Float64Array } {
  const edges = ArrayBuffer.isView(input.edges)
    ? (input.edges as NumberArray)
    : listOf("edges", input.edges as Iterable<unknown>);
  const { numVertices, vertices } = input as GraphPairs;
  const isPaired = typeof edges[0] === "object" && edges[0] !== null;
  if (!isPaired && typeof edges[0] !== "string" && numVertices !== undefined && vertices === undefined) {
    checkInteger("numVertices", numVertices, 0);
    return { numVertices, numbers: copyIds("edges", edges as NumberArray, 0, numVertices - 1) };
  }
  checkLength("edges", edges);
  if (!isPaired) return numberVertices(Array.from<unknown>(edges), input, (i) => `edges[${i}]`);
  const { ends, weights, multigraph } = flattenEdges(edges as readonly unknown[], input.edgeWeights == null);
  const named = numberVertices(ends, input, (i) => `the ${i % 2 ? "target" : "source"} of edges[${i >> 1}]`);
  return { ...named, weights: weights ?? (multigraph && weighParallels(named.numVertices, named.numbers, multigraph)) };
}

/**
 * An undirected graph. It holds copies of the arrays that it was made from, which are there to be read and not written.
 * Loops are dropped. Repeated edges become one, whose weight is their sum, or 1 if no weights were given.
 */
export class Graph {
  /** Vertices are numbered from 0 to one less than this. */
  readonly numVertices: number;
  /** Each edge counts once. */
  readonly numEdges: number;
  /** The neighbours of vertex v are `neighbors[offsets[v]]` up to, but without, `neighbors[offsets[v + 1]]`. */
  readonly offsets: Int32Array;
  /** Each edge is listed from both of its ends. */
  readonly neighbors: Int32Array;
  /** One for each entry of `neighbors`, or undefined when all are 1. */
  readonly edgeWeights: Float64Array | undefined;
  /** `weightsPerVertex` for each vertex in turn, or undefined when all are 1. */
  readonly vertexWeights: Float64Array | undefined;
  /** How many kinds of weight each vertex has. */
  readonly weightsPerVertex: number;
  /** For the `volume` objective, or undefined when all are 1. */
  readonly vertexSizes: Float64Array | undefined;
  /** The name of each vertex as text, if the ids of the input are names or have gaps. */
  readonly labels: readonly string[] | undefined;
  /** The id of each vertex as `fromEdges` was given it, if the ids are names or have gaps. */
  declare readonly ids?: readonly Id[];
  /** @internal */
  declare readonly indices?: Int32Array;
  /** How many edges of the input joined a vertex to itself. */
  readonly droppedLoops: number;
  /** How many edges of the input repeated an earlier one. */
  readonly mergedEdges: number;

  private constructor(adjacency: SimpleAdjacency, vertices: GraphVertices) {
    if (!adjacency?.entries)
      throw new KerfError("INVALID_ARGUMENT", "use Graph.fromCsr or Graph.fromEdges to make a Graph");
    this.numVertices = vertices.numVertices;
    this.numEdges = adjacency.entries.length / 2;
    this.offsets = adjacency.offsets;
    this.neighbors = adjacency.entries;
    this.edgeWeights = adjacency.weights;
    this.vertexWeights = vertices.vertexWeights;
    this.weightsPerVertex = vertices.weightsPerVertex ?? 1;
    this.vertexSizes = vertices.vertexSizes;
    this.labels = vertices.labels;
    if (vertices.ids) this.ids = vertices.ids;
    if (vertices.indices) this.indices = vertices.indices;
    this.droppedLoops = adjacency.droppedLoops;
    this.mergedEdges = adjacency.mergedEdges;
    Object.freeze(this);
  }

  /** Makes a graph from the neighbours of each vertex. */
  static fromCsr(input: GraphCsr): Graph {
    checkKeys("the argument of Graph.fromCsr", input, ["offsets", "neighbors", ...SHARED_KEYS]);
    const offsets = copyOffsets(input.offsets, "neighbors", checkLength("neighbors", input.neighbors));
    const numVertices = offsets.length - 1;
    const entries = copyIds("neighbors", input.neighbors, 0, numVertices - 1);
    const weights =
      input.edgeWeights == null ? undefined : copyAmounts("edgeWeights", input.edgeWeights, entries.length);
    const fail = (asymmetry: Asymmetry): Error =>
      new KerfError("INVALID_ARGUMENT", `in neighbors, ${describeAsymmetry(asymmetry, 0)}`);
    const adjacency = allocating("the graph", () => fromRows({ offsets, entries, weights }, fail));
    return new Graph(adjacency, copyGraphVertices(numVertices, input));
  }

  /**
   * Makes a graph from its edges, each given once and in either direction.
   *
   * @example
   * Graph.fromEdges({ vertices: graphology.nodes(), edges: graphology.edgeEntries() });
   */
  static fromEdges(input: GraphEdges | GraphPairs): Graph {
    checkKeys("the argument of Graph.fromEdges", input, ["numVertices", "vertices", "edges", ...SHARED_KEYS]);
    const { numbers: ends, numVertices, weights: own, ...names } = allocating("the graph", () => endsOf(input));
    if (ends.length % 2 !== 0) throw invalid("the length of edges", "even", ends.length);
    const given = input.edgeWeights ?? own;
    const weights = given === undefined ? undefined : copyAmounts("edgeWeights", given, ends.length / 2);
    const adjacency = allocating("the graph", () => fromPairs(numVertices, ends, weights));
    return new Graph(adjacency, copyGraphVertices(numVertices, input, names));
  }

  /** @internal Takes checked arrays without copying them. */
  static adopt(adjacency: SimpleAdjacency, vertices: GraphVertices): Graph {
    return new Graph(adjacency, vertices);
  }
}
