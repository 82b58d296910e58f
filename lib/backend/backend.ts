// The one interface between the public API and the engines.

import type { Rows } from "../core/arrays.js";
import type { Column, Cutting } from "../space/cuts.js";
import type { Accelerators } from "./accelerators.js";
import type { Ranks } from "./ranks.js";
import type { Allowance, Evaluation, Input, Monitor, Options, Outcome, Request, Sums, Totals } from "./request.js";
import type { SparseBackend } from "./sparse.js";

export interface Partitioned {
  readonly input: Input;
  readonly parts: Int32Array;
  readonly k: number;
}

export type Cuts = Pick<Evaluation, "cut" | "km1" | "soed">;

/** Items, and where they lie. */
export interface Cloud {
  readonly items: Input;
  readonly axes: readonly Column[];
}

export interface PointOutcome extends Evaluation {
  readonly cutting: Cutting;
  /** The part of each leaf, unless that is its own number. */
  readonly leaves?: Int32Array;
}

/** The settings of nested dissection. native/ordering/dissection.h describes them. */
export interface Dissection {
  readonly separators: number;
  readonly imbalance: number;
  readonly passes: number;
  readonly leafSize: number;
  readonly compress: boolean;
}

/** native/request/matrices.h describes these. */
export interface SquareMatrix {
  readonly size: number;
  readonly ends: Int32Array;
  readonly values?: Float64Array;
  readonly complex?: boolean;
  readonly weighted?: boolean;
  readonly ownRows?: number;
  readonly whole?: Float64Array;
}

export interface MatrixGraph extends Rows {
  readonly weights?: Float64Array;
  readonly droppedLoops: number;
  readonly survey: Float64Array;
  readonly isSummed: boolean;
}

/** What native/request does, as native/binding offers it. No answer depends on the number of threads. */
export interface Core {
  run(request: Request): Outcome;
  /** Writes the part of each point. Throws if a coordinate is not finite. */
  partitionPoints(cloud: Cloud, options: Options, parts: Int32Array): PointOutcome;
  /** The vertices in the order of nested dissection. */
  dissect(graph: Input, options: Options, dissection: Dissection): Int32Array;
  /** The vertices in reverse Cuthill-McKee order. */
  narrowBand(graph: Input): Int32Array;
  matrixGraph(matrix: SquareMatrix, threads: number): MatrixGraph;
  /** The new number of each of k parts, so that most weight keeps its number in `old`. */
  renumber(given: { items: Input; parts: Int32Array; old: Int32Array; k: number }): Int32Array;

  totalsOf(input: Input, threads: number): Sums;
  /** `suggested` is the number of parts to take if the options imply none. */
  limitsOf(totals: Totals, options: Options, suggested?: number): Allowance;
  /** Sets the weights and the numbers of vertices of the parts against their limits. It leaves the cuts at 0. */
  judgeLoads(totals: Totals, options: Options, parts: { loads: Float64Array; sizes: Float64Array }): Evaluation;

  /** An edge counts at its end in the lower part, so a rank may leave the rows of its ghosts empty. */
  cuts(partitioned: Partitioned, threads: number): Cuts;
  /** The communication volume of a graph. */
  volume(partitioned: Partitioned, threads: number): number;
  /** For each part of a graph, how many others it shares an edge with. */
  neighborCounts(partitioned: Partitioned, threads: number): Int32Array;
  /** For each vertex, the least vertex that it is joined to within its part. */
  pieces(partitioned: Partitioned, threads: number): Int32Array;
  /** True only if no row has a repeat. A graph must also have no loops, and list each edge alike from both ends. */
  isSimple(input: Input, threads: number): boolean;

  // The cells of a mesh are nets among its nodes. native/request/meshes.h describes these.
  faceSize(cells: Input, threads: number, count: number): number;
  dualByFaces(cells: Input, threads: number, faceSize: number): Rows;
  dualGraph(cells: Input, threads: number, commonNodes: number): Rows;
  nodalGraph(cells: Input, threads: number): Rows;
  /** Here `parts` has the part of each row. */
  shareEntries(partitioned: Partitioned): Int32Array;
}

/** An engine. It throws only `KerfError`s. */
export interface Backend extends Core {
  readonly name: "native" | "wasm" | "fallback";
  /** The widest vector instructions that the engine can use on this processor, such as "avx2", or "none". */
  readonly instructionSet: string;
  /** The cores that it can use. */
  readonly threads: number;

  /**
   * Copies the request's arrays before it returns, and leaves the event loop free. Rejects with the signal's reason
   * soon after an abort, and with the callback's error if `onProgress` throws.
   */
  runAsync(request: Request, monitor: Monitor): Promise<Outcome>;
  /** Sparse kernels with threads of their own. Those of `wasm` are a module apart, which sparse-threads.ts opens. */
  openSparse?(threads: number): SparseBackend;
  /** Without this, the ranks gather the whole input. */
  readonly ranks?: Ranks;
  readonly accelerators?: Accelerators;
}

/** The same functions, each of which is called through `around`. */
export function wrapEach<T extends object>(functions: T, around: (name: keyof T, values: unknown[]) => unknown): T {
  const names = Object.keys(functions) as (keyof T)[];
  return Object.fromEntries(names.map((name) => [name, (...values: unknown[]) => around(name, values)])) as T;
}
