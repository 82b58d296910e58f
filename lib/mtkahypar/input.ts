// Making and freeing hypergraphs, graphs and target graphs.

import { itemsOf } from "../backend/request.js";
import { checkInteger, type NumberArray } from "../core/checks.js";
import { readGraph, readHypergraph } from "../io/read.js";
import { Graph } from "../model/graph.js";
import { Hypergraph } from "../model/hypergraph.js";
import { limitsOf } from "../partition/request.js";
import { HMETIS, type mt_kahypar_file_format_type_t } from "./enums.js";
import { type ErrorSlot, handleOrNull } from "./errors.js";
import {
  checkSetup,
  contexts,
  head,
  instances,
  type mt_kahypar_context_t,
  type mt_kahypar_hypergraph_t,
  type mt_kahypar_target_graph_t,
  type Setup,
  targets,
} from "./handles.js";

type Weights = NumberArray | null;

function graphOf(
  vertices: number,
  edgeCount: number,
  edgePairs: NumberArray,
  edgeWeights?: Weights,
  vertexWeights?: Weights,
): Graph {
  return Graph.fromEdges({
    numVertices: checkInteger("vertices", vertices, 0),
    edges: head("edgePairs", edgePairs, 2 * checkInteger("edgeCount", edgeCount, 0)),
    // An edge that is given twice counts twice, as it would as a net.
    edgeWeights: edgeWeights ? head("edgeWeights", edgeWeights, edgeCount) : new Float64Array(edgeCount).fill(1),
    vertexWeights: vertexWeights && head("vertexWeights", vertexWeights, vertices),
  });
}

function addTarget(graph: Graph): mt_kahypar_target_graph_t {
  // Refuses a graph that is not connected.
  limitsOf(itemsOf(graph.numVertices), { target: graph });
  return targets.add(graph);
}

/** Reads a METIS graph or an hMETIS hypergraph. */
export function mt_kahypar_read_hypergraph_from_file(
  path: string,
  setup: Setup,
  format: mt_kahypar_file_format_type_t,
  error?: ErrorSlot,
): mt_kahypar_hypergraph_t | null {
  return handleOrNull(error, () => {
    checkSetup(setup);
    const isHypergraph = checkInteger("format", format, 0, HMETIS) === HMETIS;
    return instances.add({ structure: isHypergraph ? readHypergraph(path) : readGraph(path, { format: "metis" }) });
  });
}

/** Makes a hypergraph whose net e has `pins[offsets[e]]` up to, but without, `pins[offsets[e + 1]]`. */
export function mt_kahypar_create_hypergraph(
  setup: Setup,
  vertices: number,
  nets: number,
  offsets: NumberArray,
  pins: NumberArray,
  netWeights?: Weights,
  vertexWeights?: Weights,
  error?: ErrorSlot,
): mt_kahypar_hypergraph_t | null {
  return handleOrNull(error, () => {
    checkSetup(setup);
    const bounds = head("offsets", offsets, checkInteger("nets", nets, 0) + 1);
    const structure = Hypergraph.fromCsr({
      numVertices: checkInteger("vertices", vertices, 0),
      offsets: bounds,
      pins: head("pins", pins, checkInteger(`offsets[${nets}]`, Number(bounds[nets]), 0)),
      netWeights: netWeights && head("netWeights", netWeights, nets),
      vertexWeights: vertexWeights && head("vertexWeights", vertexWeights, vertices),
    });
    return instances.add({ structure });
  });
}

/** Makes a graph from the two ends of each edge in turn. */
export function mt_kahypar_create_graph(
  setup: Setup,
  vertices: number,
  edgeCount: number,
  edgePairs: NumberArray,
  edgeWeights?: Weights,
  vertexWeights?: Weights,
  error?: ErrorSlot,
): mt_kahypar_hypergraph_t | null {
  return handleOrNull(error, () => {
    checkSetup(setup);
    return instances.add({ structure: graphOf(vertices, edgeCount, edgePairs, edgeWeights, vertexWeights) });
  });
}

/** Reads a target graph from a METIS file, whose edge weights are distances. */
export function mt_kahypar_read_target_graph_from_file(
  path: string,
  context?: mt_kahypar_context_t | ErrorSlot,
  error?: ErrorSlot,
): mt_kahypar_target_graph_t | null {
  const hasContext = typeof context === "object" && context !== null && "kind" in context;
  return handleOrNull(hasContext ? error : (error ?? context), () => {
    if (hasContext) contexts.get(context);
    return addTarget(readGraph(path, { format: "metis", mirrorWeights: true }));
  });
}

type TargetArguments = [
  vertices: number,
  edgeCount: number,
  edgePairs: NumberArray,
  edgeWeights?: Weights,
  error?: ErrorSlot,
];

/** Makes a target graph, whose edge weights are distances. */
export function mt_kahypar_create_target_graph(
  ...all: TargetArguments | [context: mt_kahypar_context_t | null, ...TargetArguments]
): mt_kahypar_target_graph_t | null {
  const [context] = all;
  const [vertices, edgeCount, edgePairs, edgeWeights, error] = (
    typeof context === "object" ? all.slice(1) : all
  ) as TargetArguments;
  return handleOrNull(error, () => {
    if (typeof context === "object") contexts.get(context);
    return addTarget(graphOf(vertices, edgeCount, edgePairs, edgeWeights));
  });
}

/** Frees a hypergraph. Any later use of it is an error, but partitions of it stay valid. */
export function mt_kahypar_free_hypergraph(hypergraph: mt_kahypar_hypergraph_t | null): void {
  instances.free(hypergraph);
}

/** Frees a target graph. Any later use of it is an error. */
export function mt_kahypar_free_target_graph(target: mt_kahypar_target_graph_t | null): void {
  targets.free(target);
}
