// Partitions: making them by hand, asking about them, and measuring them.

import type { Cuts } from "../backend/backend.js";
import { measureParts } from "../backend/measures.js";
import { sumByLabel } from "../core/arrays.js";
import { checkInteger, copyIds, type NumberArray } from "../core/checks.js";
import { readPartition, writePartition } from "../io/tables/partition-file.js";
import { inputOf } from "../partition/input.js";
import { evaluate } from "../partition/partition.js";
import type { mt_kahypar_status_t } from "./enums.js";
import { type ErrorSlot, handleOrNull, statusOf } from "./errors.js";
import {
  checkSetup,
  contexts,
  fill,
  head,
  instances,
  type mt_kahypar_context_t,
  type mt_kahypar_hypergraph_t,
  type mt_kahypar_partitioned_hypergraph_t,
  type mt_kahypar_target_graph_t,
  type Output,
  type Partitioned,
  partitions,
  type Setup,
  targets,
} from "./handles.js";
import { checkVertex, netsOf, pinsOf } from "./incidence.js";

/** Of the first weight, if a graph's file gave several. */
function weightsOf(partitioned: Partitioned): Float64Array {
  const {
    instance: { structure },
    parts,
    k,
  } = partitioned;
  partitioned.weights ??= sumByLabel(parts, k, structure.vertexWeights, structure.weightsPerVertex).filter(
    (_, i) => i % structure.weightsPerVertex === 0,
  );
  return partitioned.weights;
}

function cuts({ instance, parts, k }: Partitioned): Cuts {
  return measureParts("cuts", inputOf(instance.structure), parts, k);
}

function blocksOfPins({ instance, parts }: Partitioned, net: number): Int32Array {
  return pinsOf(instance, net).map((pin) => parts[pin]);
}

/** Makes a partition from the block of each vertex. */
export function mt_kahypar_create_partitioned_hypergraph(
  hypergraph: mt_kahypar_hypergraph_t | null,
  setup: Setup,
  k: number,
  blocks: NumberArray,
  error?: ErrorSlot,
): mt_kahypar_partitioned_hypergraph_t | null {
  return handleOrNull(error, () => {
    const instance = instances.get(hypergraph);
    const { numVertices } = instance.structure;
    checkSetup(setup);
    checkInteger("k", k, 1, numVertices);
    return partitions.add({ instance, k, parts: copyIds("blocks", head("blocks", blocks, numVertices), 0, k - 1) });
  });
}

/** Reads a partition from a file with the block of each vertex on a line. */
export function mt_kahypar_read_partition_from_file(
  hypergraph: mt_kahypar_hypergraph_t | null,
  setup: Setup,
  k: number,
  path: string,
  error?: ErrorSlot,
): mt_kahypar_partitioned_hypergraph_t | null {
  return handleOrNull(error, () => {
    const blocks = readPartition(path, { numVertices: instances.get(hypergraph).structure.numVertices, k });
    return mt_kahypar_create_partitioned_hypergraph(hypergraph, setup, k, blocks);
  });
}

/** Writes such a file, whole or not at all. */
export function mt_kahypar_write_partition_to_file(
  partition: mt_kahypar_partitioned_hypergraph_t | null,
  path: string,
  error?: ErrorSlot,
): mt_kahypar_status_t {
  return statusOf(error, () => writePartition(path, partitions.get(partition).parts));
}

/** Writes the block of each vertex. */
export function mt_kahypar_get_partition(partition: mt_kahypar_partitioned_hypergraph_t | null, out: Output): void {
  fill(out, partitions.get(partition).parts);
}

/** Writes the weight of each block. */
export function mt_kahypar_get_block_weights(partition: mt_kahypar_partitioned_hypergraph_t | null, out: Output): void {
  fill(out, weightsOf(partitions.get(partition)));
}

/** The number of blocks. */
export function mt_kahypar_num_blocks(partition: mt_kahypar_partitioned_hypergraph_t | null): number {
  return partitions.get(partition).k;
}

/** The weight of a block. */
export function mt_kahypar_block_weight(partition: mt_kahypar_partitioned_hypergraph_t | null, block: number): number {
  const weights = weightsOf(partitions.get(partition));
  return weights[checkInteger("block", block, 0, weights.length - 1)];
}

/** The block of a vertex. */
export function mt_kahypar_block_id(partition: mt_kahypar_partitioned_hypergraph_t | null, vertex: number): number {
  const { instance, parts } = partitions.get(partition);
  return parts[checkVertex(instance, vertex)];
}

/** The number of blocks that a net touches. */
export function mt_kahypar_connectivity(partition: mt_kahypar_partitioned_hypergraph_t | null, net: number): number {
  return new Set(blocksOfPins(partitions.get(partition), net)).size;
}

/** The number of a vertex's nets that are cut. */
export function mt_kahypar_num_incident_cut_hyperedges(
  partition: mt_kahypar_partitioned_hypergraph_t | null,
  vertex: number,
): number {
  return netsOf(partitions.get(partition).instance, vertex).filter((net) => mt_kahypar_connectivity(partition, net) > 1)
    .length;
}

/** The number of a net's pins that are in a block. */
export function mt_kahypar_num_pins_in_block(
  partition: mt_kahypar_partitioned_hypergraph_t | null,
  net: number,
  block: number,
): number {
  const partitioned = partitions.get(partition);
  checkInteger("block", block, 0, partitioned.k - 1);
  return blocksOfPins(partitioned, net).filter((other) => other === block).length;
}

/** The greatest ratio of a block's weight to an even share, or to a share in proportion to its target weight, less 1. */
export function mt_kahypar_imbalance(
  partition: mt_kahypar_partitioned_hypergraph_t | null,
  context: mt_kahypar_context_t | null,
): number {
  const { instance, parts, k } = partitions.get(partition);
  return evaluate(instance.structure, parts, { k, capacities: contexts.get(context).capacities }).imbalance;
}

/** The weight of the nets that touch more than one block. */
export function mt_kahypar_cut(partition: mt_kahypar_partitioned_hypergraph_t | null): number {
  return cuts(partitions.get(partition)).cut;
}

/** The sum over the nets of their weight times one less than the blocks that they touch. */
export function mt_kahypar_km1(partition: mt_kahypar_partitioned_hypergraph_t | null): number {
  return cuts(partitions.get(partition)).km1;
}

/** The sum over the cut nets of their weight times the blocks that they touch. */
export function mt_kahypar_soed(partition: mt_kahypar_partitioned_hypergraph_t | null): number {
  return cuts(partitions.get(partition)).soed;
}

/** The sum over the nets of their weight times the length of the tree that joins their blocks in the target graph. */
export function mt_kahypar_steiner_tree(
  partition: mt_kahypar_partitioned_hypergraph_t | null,
  target: mt_kahypar_target_graph_t | null,
): number {
  const { instance, parts, k } = partitions.get(partition);
  return evaluate(instance.structure, parts, { k, target: targets.get(target) }).steiner ?? 0;
}

/** Frees a partition. Any later use of it is an error. */
export function mt_kahypar_free_partitioned_hypergraph(partition: mt_kahypar_partitioned_hypergraph_t | null): void {
  partitions.free(partition);
}
