// Partitioning, mapping and improving.

import { checkInteger, conflict } from "../core/checks.js";
import type { Graph } from "../model/graph.js";
import type { PartitionOptions } from "../partition/options.js";
import { improve, type PartitionResult, partition as solve } from "../partition/partition.js";
import { INVALID_PARAMETER, type mt_kahypar_preset_type_t, type mt_kahypar_status_t } from "./enums.js";
import { type ErrorSlot, handleOrNull, statusOf } from "./errors.js";
import {
  type Context,
  checkPreset,
  contexts,
  globals,
  type Instance,
  instances,
  type mt_kahypar_context_t,
  type mt_kahypar_hypergraph_t,
  type mt_kahypar_partitioned_hypergraph_t,
  type mt_kahypar_target_graph_t,
  type Partitioned,
  partitions,
  targets,
} from "./handles.js";
import { OBJECTIVE_NAMES, PRESET_NAMES } from "./ini.js";

function optionsOf({ fixed }: Instance, context: Context, target: Graph | undefined): PartitionOptions {
  const { k, epsilon, capacities, scheme, vCycles } = context;
  const goal = target ? { target } : { k, objective: OBJECTIVE_NAMES[context.objective] };
  return { ...globals, ...goal, preset: PRESET_NAMES[context.preset], epsilon, capacities, scheme, vCycles, fixed };
}

/** The C interface has no way to say that a partition is not feasible, so a warning does. */
function announce({ k, cut, km1, imbalance, seconds, reason }: PartitionResult, context: Context): void {
  if (context.verbose)
    console.log(`k=${k} cut=${cut} km1=${km1} imbalance=${imbalance.toFixed(5)} seconds=${seconds.toFixed(3)}`);
  if (reason)
    globalThis.process?.emitWarning?.(`the partition is not feasible: ${reason}`, { code: "KERF_NOT_FEASIBLE" });
}

function create(instance: Instance, context: Context, target?: Graph): mt_kahypar_partitioned_hypergraph_t {
  const result = solve(instance.structure, optionsOf(instance, context, target));
  announce(result, context);
  return partitions.add({ instance, k: result.k, parts: result.parts });
}

function improveInPlace(partitioned: Partitioned, context: Context, cycles: number, target?: Graph): void {
  const { instance, parts, k } = partitioned;
  if (!target && (context.k ?? k) !== k)
    throw conflict(`the context has ${context.k} blocks, but the partition has ${k}`);
  const result = improve(instance.structure, parts, {
    ...optionsOf(instance, context, target),
    k,
    vCycles: checkInteger("vcycles", cycles, 0),
  });
  announce(result, context);
  Object.assign(partitioned, { parts: result.parts, weights: undefined });
}

/** Partitions a hypergraph or a graph as the context says. */
export function mt_kahypar_partition(
  hypergraph: mt_kahypar_hypergraph_t | null,
  context: mt_kahypar_context_t | null,
  error?: ErrorSlot,
): mt_kahypar_partitioned_hypergraph_t | null {
  return handleOrNull(error, () => create(instances.get(hypergraph), contexts.get(context)), INVALID_PARAMETER);
}

/** Maps a hypergraph or a graph onto a target graph, with a block for each of its vertices. */
export function mt_kahypar_map(
  hypergraph: mt_kahypar_hypergraph_t | null,
  target: mt_kahypar_target_graph_t | null,
  context: mt_kahypar_context_t | null,
  error?: ErrorSlot,
): mt_kahypar_partitioned_hypergraph_t | null {
  return handleOrNull(
    error,
    () => create(instances.get(hypergraph), contexts.get(context), targets.get(target)),
    INVALID_PARAMETER,
  );
}

/** Improves a partition in place. A feasible one never gets worse. */
export function mt_kahypar_improve_partition(
  partition: mt_kahypar_partitioned_hypergraph_t | null,
  context: mt_kahypar_context_t | null,
  vcycles: number,
  error?: ErrorSlot,
): mt_kahypar_status_t {
  return statusOf(
    error,
    () => improveInPlace(partitions.get(partition), contexts.get(context), vcycles),
    INVALID_PARAMETER,
  );
}

/** Improves a mapping in place. A feasible one never gets worse. */
export function mt_kahypar_improve_mapping(
  partition: mt_kahypar_partitioned_hypergraph_t | null,
  target: mt_kahypar_target_graph_t | null,
  context: mt_kahypar_context_t | null,
  vcycles: number,
  error?: ErrorSlot,
): mt_kahypar_status_t {
  return statusOf(
    error,
    () => improveInPlace(partitions.get(partition), contexts.get(context), vcycles, targets.get(target)),
    INVALID_PARAMETER,
  );
}

/** Whether a preset can partition a hypergraph. In kerf each one can. */
export function mt_kahypar_check_compatibility(
  hypergraph: mt_kahypar_hypergraph_t | null,
  preset: mt_kahypar_preset_type_t,
): boolean {
  instances.get(hypergraph);
  checkPreset(preset);
  return true;
}

/** Whether a preset can improve a partition. In kerf each one can. */
export function mt_kahypar_check_partition_compatibility(
  partition: mt_kahypar_partitioned_hypergraph_t | null,
  preset: mt_kahypar_preset_type_t,
): boolean {
  partitions.get(partition);
  checkPreset(preset);
  return true;
}
