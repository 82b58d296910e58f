// What the measures on the page mean, and the one that only the page has.

import { sum } from "../core/arrays.js";
import { percent } from "../mesh/metrics-text.js";
import { Graph } from "../model/graph.js";
import type { Subject } from "./subject.js";

/** By the name of a row in the summary. */
export const MEANINGS: Readonly<Record<string, string>> = {
  cut: "The weight of the edges or nets that span more than one part.",
  km1: "Each net's weight, times one less than the number of parts that it spans.",
  soed: "Each cut net's weight, times the number of parts that it spans.",
  "cut nets": "The rows and columns whose entries lie in more than one part.",
  connectivity: "For each of those, one less than its parts. No product can send fewer words.",
  words: "The numbers that are sent during one product with a vector.",
  messages: "The pairs of a sender and a receiver, counted for x and again for y.",
  volume: "For each vertex, the number of other parts that need a copy of it, times its size.",
  "steiner tree": "Each edge's or net's weight, times the length of the tree that joins its parts on the machine.",
  "most neighbours": "The most parts that any one part borders.",
  "connected pieces": "The pieces of all parts. If each part is connected, there are as many as parts.",
  "moved weight": "The weight of the vertices that changed parts.",
  "part weights": "From the lightest part to the heaviest.",
  "lightest part": "The least ratio of a part's weight to its share of the total.",
  imbalance: "How far the fullest part is above its share of the total. A share of whole weights is rounded up.",
  feasible: "Whether every constraint holds and no part is empty.",
};

/** By the name of a row in the metrics of a mesh. */
export const MESH_MEANINGS: Readonly<Record<string, string>> = {
  load: "The weight of a part's cells.",
  cells: "The number of a part's cells.",
  "surface index": "The share of a part's faces that another part has too.",
  "face components": "The pieces of a part, if only faces join its cells.",
  "edge components": "The pieces of a part, if edges join its cells too.",
  "vertex components": "The pieces of a part, if a common vertex is enough.",
  neighbours: "The number of parts with which a part shares a vertex.",
  adjacency: "That number, as a share of the other parts.",
  face: "Faces that several parts have, and their copies beyond the first.",
  edge: "The same for edges.",
  vertex: "The same for vertices.",
};

/** Such as "1.25% of all edges". Nothing if there are no edges or nets, or if they weigh nothing. */
export function describeCutShare({ structure, mesh }: Subject, cut: number): string | undefined {
  if (!structure) return undefined;
  const [noun, count, weights, repeats] =
    structure instanceof Graph
      ? [mesh ? "edges of the dual graph" : "edges", structure.numEdges, structure.edgeWeights, 2]
      : ["nets", structure.numNets, structure.netWeights, 1];
  const total = weights ? sum(weights) / repeats : count;
  return total > 0 ? `${percent(cut / total)} of ${weights ? "the weight of " : ""}all ${noun}` : undefined;
}
