// Questions about a hypergraph or a graph.

import { sum } from "../core/arrays.js";
import { KerfError } from "../core/errors.js";
import { Graph } from "../model/graph.js";
import { fill, instances, type mt_kahypar_hypergraph_t, type Output } from "./handles.js";
import { checkNet, checkVertex, countNets, netsOf, pinsOf } from "./incidence.js";

function endsOf(hypergraph: mt_kahypar_hypergraph_t | null, edge: number): Int32Array {
  if (!mt_kahypar_is_graph(hypergraph))
    throw new KerfError("INVALID_ARGUMENT", "only the edges of a graph have a source and a target");
  return pinsOf(instances.get(hypergraph), edge);
}

/** Whether it was made or read as a graph. */
export function mt_kahypar_is_graph(hypergraph: mt_kahypar_hypergraph_t | null): boolean {
  return instances.get(hypergraph).structure instanceof Graph;
}

/** The number of vertices. */
export function mt_kahypar_num_hypernodes(hypergraph: mt_kahypar_hypergraph_t | null): number {
  return instances.get(hypergraph).structure.numVertices;
}

/** The number of nets. A graph has one for each direction of an edge. */
export function mt_kahypar_num_hyperedges(hypergraph: mt_kahypar_hypergraph_t | null): number {
  return countNets(instances.get(hypergraph));
}

/** The number of pins. A graph has two for each edge. */
export function mt_kahypar_num_pins(hypergraph: mt_kahypar_hypergraph_t | null): number {
  const { structure } = instances.get(hypergraph);
  return structure instanceof Graph ? structure.neighbors.length : structure.numPins;
}

/** The sum of the weights of the vertices. */
export function mt_kahypar_hypergraph_weight(hypergraph: mt_kahypar_hypergraph_t | null): number {
  const { structure } = instances.get(hypergraph);
  return structure.vertexWeights ? sum(structure.vertexWeights, 0, structure.weightsPerVertex) : structure.numVertices;
}

/** The number of nets of a vertex. */
export function mt_kahypar_hypernode_degree(hypergraph: mt_kahypar_hypergraph_t | null, vertex: number): number {
  return netsOf(instances.get(hypergraph), vertex).length;
}

/** The weight of a vertex. */
export function mt_kahypar_hypernode_weight(hypergraph: mt_kahypar_hypergraph_t | null, vertex: number): number {
  const instance = instances.get(hypergraph);
  const place = checkVertex(instance, vertex) * instance.structure.weightsPerVertex;
  return instance.structure.vertexWeights?.[place] ?? 1;
}

/** Writes the nets of a vertex, and returns their number. */
export function mt_kahypar_get_incident_hyperedges(
  hypergraph: mt_kahypar_hypergraph_t | null,
  vertex: number,
  out: Output,
): number {
  return fill(out, netsOf(instances.get(hypergraph), vertex));
}

/** The number of pins of a net. */
export function mt_kahypar_hyperedge_size(hypergraph: mt_kahypar_hypergraph_t | null, net: number): number {
  return pinsOf(instances.get(hypergraph), net).length;
}

/** The weight of a net. */
export function mt_kahypar_hyperedge_weight(hypergraph: mt_kahypar_hypergraph_t | null, net: number): number {
  const instance = instances.get(hypergraph);
  const { structure } = instance;
  checkNet(instance, net);
  return (structure instanceof Graph ? structure.edgeWeights : structure.netWeights)?.[net] ?? 1;
}

/** Writes the pins of a net, and returns their number. */
export function mt_kahypar_get_hyperedge_pins(
  hypergraph: mt_kahypar_hypergraph_t | null,
  net: number,
  out: Output,
): number {
  return fill(out, pinsOf(instances.get(hypergraph), net));
}

/** The vertex at which an edge of a graph starts. */
export function mt_kahypar_edge_source(hypergraph: mt_kahypar_hypergraph_t | null, edge: number): number {
  return endsOf(hypergraph, edge)[0];
}

/** The vertex at which an edge of a graph ends. */
export function mt_kahypar_edge_target(hypergraph: mt_kahypar_hypergraph_t | null, edge: number): number {
  return endsOf(hypergraph, edge)[1];
}
