// One view of a graph or a hypergraph.

import type { Input } from "../backend/request.js";
import { invalid } from "../core/checks.js";
import { Graph } from "../model/graph.js";
import { Hypergraph } from "../model/hypergraph.js";

export function inputOf(structure: Graph | Hypergraph): Input {
  const isGraph = structure instanceof Graph;
  if (!isGraph && !(structure instanceof Hypergraph))
    throw invalid("the first argument", "a Graph or a Hypergraph", structure);
  return {
    kind: isGraph ? "graph" : "hypergraph",
    numVertices: structure.numVertices,
    dimensions: structure.weightsPerVertex,
    offsets: structure.offsets,
    entries: isGraph ? structure.neighbors : structure.pins,
    costs: isGraph ? structure.edgeWeights : structure.netWeights,
    vertexSizes: isGraph ? structure.vertexSizes : undefined,
    weights: structure.vertexWeights,
  };
}
