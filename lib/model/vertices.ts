import { checkInteger, copyAmounts, type NumberArray } from "../core/checks.js";
import type { Id } from "./ids.js";
import { byVertex, type Indexed } from "./ids-as-indices.js";

/** The most weights that one vertex may have. */
export const MAX_WEIGHTS_PER_VERTEX = 64;

/** The weights of the vertices of a graph or a hypergraph. */
export interface VertexInput {
  /** Finite numbers of at least 0: `weightsPerVertex` of them for each vertex in turn. By default each vertex weighs 1. */
  readonly vertexWeights?: NumberArray | null;
  /** How many kinds of weight must be balanced at once, from 1 to 64. The default is 1. */
  readonly weightsPerVertex?: number;
}

/** @internal */
export interface VertexData extends Indexed {
  readonly numVertices: number;
  readonly ids?: readonly Id[];
  readonly vertexWeights?: Float64Array;
  readonly weightsPerVertex?: number;
}

/** @internal */
export function copyVertices(numVertices: number, input: VertexInput, names: Indexed = {}): VertexData {
  const { vertexWeights, weightsPerVertex } = input;
  if (vertexWeights == null && (weightsPerVertex ?? 1) === 1) return { ...names, numVertices };
  const count = checkInteger("weightsPerVertex", weightsPerVertex ?? 1, 1, MAX_WEIGHTS_PER_VERTEX);
  const given = byVertex(names, vertexWeights as NumberArray, count);
  const weights = copyAmounts("vertexWeights", given, numVertices * count);
  return { ...names, numVertices, vertexWeights: weights, weightsPerVertex: count };
}
