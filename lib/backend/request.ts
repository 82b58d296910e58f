// What a backend is asked, and what it answers. TypeScript has checked the types. The backend checks the values, and
// gives them their meaning.

import type { Rows } from "../core/arrays.js";
import type { TuningOverrides } from "./tuning.js";

/**
 * What to minimise. On a graph `cut`, `km1` and `soed` have the same minimum. `volume` (graphs only) charges each
 * vertex its size for every foreign part among its neighbours. `steiner` charges each edge or net its weight times
 * the length of a tree that joins its parts on the machine. In a hierarchy that is the shortest tree. In a target it is
 * the shortest tree for up to four parts, and the minimum spanning tree of the parts for more.
 */
export type Objective = "cut" | "km1" | "soed" | "volume" | "steiner";

/** What messages call one vertex, and several. */
export type Nouns = readonly [one: string, many: string];

interface Items {
  readonly numVertices: number;
  /** How many weights each has. */
  readonly dimensions: number;
  readonly nouns?: Nouns;
}

/** A graph or a hypergraph in its user's units. The rows are the neighbours of each vertex, or the pins of each net. */
export interface Input extends Items, Rows {
  readonly kind: "graph" | "hypergraph";
  /** One for each entry of a graph, or for each net. */
  readonly costs?: Float64Array;
  readonly vertexSizes?: Float64Array;
  readonly weights?: Float64Array;
}

/** For each dimension: the sum of the weights, the least of them, and 1 if they are all whole numbers. */
export interface Sums {
  readonly totals: Float64Array;
  readonly lightest: Float64Array;
  readonly whole: Int32Array;
}

/** All that the limits of the parts depend on. The items may lie on many ranks. */
export interface Totals extends Items, Sums {}

/** The options that were given, by their names. native/request/options.cc lists them all. */
export type Options = Readonly<
  Record<string, boolean | number | string | Float64Array | Int32Array | Input | TuningOverrides>
>;

export interface Request {
  /** `measure` is `evaluate` without the measures that take another pass. */
  readonly call: "partition" | "partitionAsMetis" | "improve" | "repartition" | "evaluate" | "measure";
  readonly input: Input;
  readonly options: Options;
  /** The partition to start from, or to measure. */
  readonly parts?: Int32Array;
}

/** How good a partition is, in the units of the input. */
export interface Evaluation {
  /** The number of parts. */
  readonly k: number;
  /** The weight of the edges or nets that span more than one part. */
  readonly cut: number;
  /** The sum over those of their weight times one less than the parts that they span. For a graph it is `cut`. */
  readonly km1: number;
  /** The sum over those of their weight times the parts that they span. */
  readonly soed: number;
  /** The communication volume of a graph. `evaluate` always gives it, and the other calls when it is the objective. */
  readonly volume?: number;
  /** On a machine: the sum over the edges or nets of their weight times the length of the tree that joins their parts. */
  readonly steiner?: number;
  /** The most parts that any one part borders. `evaluate` always gives it, and the other calls with `fewestNeighbors`. */
  readonly maxNeighbors?: number;
  /** How many connected pieces the parts have in all, which is k if each is connected. `evaluate` and the commands give it. */
  readonly pieces?: number;
  /** The weight of each part. With several weights for each vertex, those of each part in turn. */
  readonly partWeights: Float64Array;
  /** The greatest ratio of a part's weight to its share of the total, less 1. Shares of whole weights are rounded up. */
  readonly imbalance: number;
  /** The least ratio of a part's weight to its share of the total. */
  readonly lightest: number;
  /** Whether every constraint holds and no part is empty. */
  readonly feasible: boolean;
  /** Why the partition is not feasible. */
  readonly reason?: string;
}

/** The answer to a request. One that only measures has no `parts`, and only `repartition` has `movedWeight`. */
export interface Outcome extends Evaluation {
  readonly parts: Int32Array;
  readonly movedWeight?: number;
}

/** What the options allow each part. The arrays have one entry for each dimension of each part in turn. */
export interface Allowance {
  readonly k: number;
  /** Each part's exact share of the total. */
  readonly fair: Float64Array;
  /** The greatest feasible weight. */
  readonly max: Float64Array;
  /** What the search aims for. It is below `max` for fractional weights, where rounding a share up may mean anything. */
  readonly aim: Float64Array;
  /** The least weight that the search aims for. Missing it is feasible. */
  readonly floor?: Float64Array;
  /** The option that sets `max`. */
  readonly source: "epsilon" | "capacities" | "maxPartWeight";
  /** Whether any part may take the number of any other. */
  readonly interchangeable: boolean;
}

/** How a caller follows and stops a search. */
export interface Monitor {
  readonly signal?: AbortSignal;
  /** Called on the caller's thread with a fraction from 0 to 1 that never falls. */
  readonly onProgress?: (fraction: number) => void;
}

/** By default, a repartition that moves all the weight pays this many times the objective of a fresh partition. */
export const INERTIA = 0.8;

/** Rows as the nets of a hypergraph without weights. */
export function netsAmong(numVertices: number, { offsets, entries }: Rows): Input {
  return { kind: "hypergraph", numVertices, dimensions: 1, offsets, entries };
}

/** Weighted items with nothing between them, such as points. */
export function itemsOf(numVertices: number, weights?: Float64Array, dimensions = 1): Input {
  return { ...netsAmong(numVertices, { offsets: new Int32Array(1), entries: new Int32Array(0) }), weights, dimensions };
}

/** A request whose arrays are its own, and their buffers. */
export function detach(request: Request): [Request, ArrayBuffer[]] {
  const buffers: ArrayBuffer[] = [];
  const copy = (value: unknown): unknown => {
    if (!ArrayBuffer.isView(value)) {
      if (typeof value !== "object" || Array.isArray(value)) return value;
      return Object.fromEntries(Object.entries(value ?? {}).map(([name, field]) => [name, copy(field)]));
    }
    const array = (value as Int32Array | Float64Array).slice();
    buffers.push(array.buffer);
    return array;
  };
  return [copy(request) as Request, buffers];
}
