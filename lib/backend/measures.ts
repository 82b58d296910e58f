// The backend's passes over the user's arrays, on as many threads as the caller allows.

import type { Rows } from "../core/arrays.js";
import type { Core, MatrixGraph, SquareMatrix } from "./backend.js";
import { type Input, netsAmong, type Totals } from "./request.js";
import { activeBackend, allowedThreads } from "./select.js";

export function isSimple(kind: Input["kind"], { offsets, entries }: Rows, costs?: Float64Array): boolean {
  const rows = { ...netsAmong(offsets.length - 1, { offsets, entries }), kind, costs };
  return activeBackend().isSimple(rows, allowedThreads());
}

export function matrixGraph(matrix: SquareMatrix): MatrixGraph & { readonly mergedEdges: 0 } {
  return { ...activeBackend().matrixGraph(matrix, allowedThreads()), mergedEdges: 0 };
}

export function totalsOf(input: Input): Totals {
  const { numVertices, dimensions, nouns } = input;
  return { numVertices, dimensions, nouns, ...activeBackend().totalsOf(input, allowedThreads()) };
}

export function measureParts<Name extends "cuts" | "volume" | "neighborCounts" | "pieces">(
  name: Name,
  input: Input,
  parts: Int32Array,
  k: number,
): ReturnType<Core[Name]> {
  return activeBackend()[name]({ input, parts, k }, allowedThreads()) as ReturnType<Core[Name]>;
}

/** For each vertex, the least vertex of its connected component. */
export function componentsOf(input: Input): Int32Array {
  return measureParts("pieces", input, new Int32Array(input.numVertices), 1);
}

export function countPieces(input: Input, parts: Int32Array, k: number): number {
  return measureParts("pieces", input, parts, k).reduce((count, root, v) => count + Number(root === v), 0);
}
