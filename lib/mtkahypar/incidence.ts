// Graphs and hypergraphs under one numbering of nets. As in libmtkahypar, a graph has a net for each direction of an edge.

import { lastAtMost, range, rowOf, transpose } from "../core/arrays.js";
import { checkInteger } from "../core/checks.js";
import { Graph } from "../model/graph.js";
import type { Instance } from "./handles.js";

export function countNets({ structure }: Instance): number {
  return structure instanceof Graph ? structure.neighbors.length : structure.numNets;
}

export function checkVertex({ structure }: Instance, vertex: number): number {
  return checkInteger("vertex", vertex, 0, structure.numVertices - 1);
}

export function checkNet(instance: Instance, net: number): number {
  return checkInteger("net", net, 0, countNets(instance) - 1);
}

export function netsOf(instance: Instance, vertex: number): Int32Array {
  const { structure } = instance;
  const { offsets } = structure;
  checkVertex(instance, vertex);
  if (structure instanceof Graph) return range(offsets[vertex + 1] - offsets[vertex]).map((i) => offsets[vertex] + i);
  instance.incidence ??= transpose({ offsets, entries: structure.pins }, structure.numVertices);
  return rowOf(instance.incidence, vertex);
}

export function pinsOf(instance: Instance, net: number): Int32Array {
  const { structure } = instance;
  const { offsets } = structure;
  checkNet(instance, net);
  if (!(structure instanceof Graph)) return rowOf({ offsets, entries: structure.pins }, net);
  return Int32Array.of(lastAtMost(offsets, net), structure.neighbors[net]);
}
