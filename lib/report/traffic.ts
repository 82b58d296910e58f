// What each part sends to each other.

import type { Distribution } from "../matrix/distribution.js";
import type { MeshMetrics } from "../mesh/metrics.js";
import { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import type { Partitioned } from "./subject.js";

export type Send = (from: number, to: number, amount: number) => void;

export interface Traffic {
  /** What the amounts count. */
  readonly unit: string;
  forEach(send: Send): void;
}

function ofGraph({ offsets, neighbors, edgeWeights }: Graph, parts: Int32Array, send: Send): void {
  for (let v = 0; v < parts.length; v++) {
    for (let i = offsets[v]; i < offsets[v + 1]; i++) send(parts[v], parts[neighbors[i]], edgeWeights?.[i] ?? 1);
  }
}

function ofNets({ offsets, pins, numNets, netWeights }: Hypergraph, parts: Int32Array, k: number, send: Send): void {
  const lastNet = new Int32Array(k).fill(-1);
  for (let net = 0; net < numNets; net++) {
    for (let i = offsets[net]; i < offsets[net + 1]; i++) {
      if (lastNet[parts[pins[i]]] !== net) send(parts[pins[offsets[net]]], parts[pins[i]], netWeights?.[net] ?? 1);
      lastNet[parts[pins[i]]] = net;
    }
  }
}

function ofProduct(distribution: Distribution, send: Send): void {
  for (let part = 0; part < distribution.k; part++) {
    const { rows, columns } = distribution.maps(part);
    for (const column of columns) send(distribution.xOwners[column], part, 1);
    for (const row of rows) send(part, distribution.yOwners[row], 1);
  }
}

/** Nothing for bare points. What a part sends to itself is to be ignored. */
export function trafficOf(
  { subject: { structure, distribution }, parts, k }: Partitioned,
  metrics?: MeshMetrics,
): Traffic | undefined {
  if (metrics) {
    const forEach = (send: Send): void => {
      for (const [part, { neighbors, interfaces }] of metrics.parts.entries()) {
        for (const [i, other] of neighbors.entries()) send(part, other, interfaces[i]);
      }
    };
    return { unit: "shared faces", forEach };
  }
  if (distribution) return { unit: "the words of one product", forEach: (send) => ofProduct(distribution, send) };
  if (structure instanceof Graph)
    return { unit: "the weight of cut edges", forEach: (send) => ofGraph(structure, parts, send) };
  return (
    structure && {
      unit: "the weight of nets, sent by their first pin",
      forEach: (send) => ofNets(structure, parts, k, send),
    }
  );
}
