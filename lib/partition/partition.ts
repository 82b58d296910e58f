// The public calls.

import { activeBackend, withThreads } from "../backend/select.js";
import type { TuningOverrides } from "../backend/tuning.js";
import { greatest } from "../core/arrays.js";
import { checkKeys, copyIds, invalid } from "../core/checks.js";
import { allocating } from "../core/errors.js";
import type { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import { assess, type Evaluation } from "./assessment.js";
import { Assignment, type PartsLike, partsIn } from "./assignment.js";
import { inputOf } from "./input.js";
import type { Plan } from "./multisection.js";
import { type AsyncOptions, OPTION_KEYS, type PartitionOptions, type RepartitionOptions } from "./options.js";
import { type Outcome, planImprovement, planPartition, planRepartition } from "./plans.js";
import type { Call } from "./request.js";
import { rulesOf } from "./rules.js";

/** A partition, and how good it is. */
export interface PartitionResult extends Assignment, Evaluation {
  /** The engine that made it. */
  readonly backend: "native" | "wasm" | "fallback";
  /** The time of the whole call. */
  readonly seconds: number;
}

/** A partition that was made from an older one. */
export interface RepartitionResult extends PartitionResult {
  /** The weight of the vertices that changed parts. With several weights for each vertex, the first. */
  readonly movedWeight: number;
}

type Structure = Graph | Hypergraph;
type Timed<T> = Assignment & T & Pick<PartitionResult, "backend" | "seconds">;

const REPARTITION_KEYS = [...OPTION_KEYS, "migrationCost"];
// Node sets up this global on first use, which takes longer than a small partition does.
const clock = performance;

/** Does some of a call's work on no more threads than its options allow. They need not have been checked yet. */
function within<T>(options: PartitionOptions | undefined, work: () => T): T {
  return withThreads(options?.threads, () => allocating("the problem", work));
}

function idsOf({ ids }: Structure): Pick<Assignment, "ids"> {
  return ids ? { ids } : {};
}

function run<T extends Outcome>(
  structure: Structure,
  options: PartitionOptions,
  keys: readonly string[],
  makePlan: (call: Call) => Plan<T>,
): Timed<T> {
  const start = clock.now();
  const input = within(options, () => inputOf(structure));
  checkKeys("options", options, keys);
  const backend = activeBackend();
  const plan = makePlan({ input, options });
  const outcome = within(options, () => {
    let step = plan.next();
    while (!step.done) step = plan.next(backend.partition(step.value));
    return step.value;
  });
  return Assignment.adopt({
    ...outcome,
    ...idsOf(structure),
    backend: backend.name,
    seconds: (clock.now() - start) / 1000,
  });
}

/** @internal */
export function checkAsyncOptions({ signal, onProgress }: AsyncOptions): void {
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    throw invalid("signal", "an AbortSignal", signal);
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw invalid("onProgress", "a function", onProgress);
}

async function runAsync<T extends Outcome>(
  structure: Structure,
  options: PartitionOptions & AsyncOptions,
  keys: readonly string[],
  makePlan: (call: Call) => Plan<T>,
  detached = true,
): Promise<Timed<T>> {
  const start = clock.now();
  const input = within(options, () => inputOf(structure, detached));
  checkKeys("options", options, [...keys, "signal", "onProgress"]);
  checkAsyncOptions(options);
  const { signal, onProgress } = options;
  const backend = activeBackend();
  const plan = makePlan({ input, options });
  let step = within(options, () => plan.next());
  // Most plans have one step. Each takes the same share of what is left, because nobody knows how many follow.
  for (let done = 0; !step.done; done += 0.9 * (1 - done)) {
    const report = onProgress && ((fraction: number): void => onProgress(done + 0.9 * (1 - done) * fraction));
    const parts = await backend.partitionAsync(step.value, { signal, onProgress: report });
    step = within(options, () => plan.next(parts));
  }
  onProgress?.(1);
  return Assignment.adopt({
    ...step.value,
    ...idsOf(structure),
    backend: backend.name,
    seconds: (clock.now() - start) / 1000,
  });
}

/**
 * Splits the vertices into k balanced parts with little between them.
 *
 * @example
 * const { parts, cut } = partition(graph, { k: 8, epsilon: 0.01 });
 */
export function partition(structure: Graph | Hypergraph, options: PartitionOptions): PartitionResult {
  return run(structure, options, OPTION_KEYS, planPartition);
}

/** Does what `partition` does, with the same result, and leaves the event loop free. */
export function partitionAsync(
  structure: Graph | Hypergraph,
  options: PartitionOptions & AsyncOptions,
): Promise<PartitionResult> {
  return runAsync(structure, options, OPTION_KEYS, planPartition);
}

/** @internal `partition`, with knobs that override those of the preset, and least weights to aim for. */
export function partitionTuned(
  structure: Structure,
  options: PartitionOptions,
  tuning: TuningOverrides,
  floor?: Float64Array,
): PartitionResult {
  return run(structure, options, OPTION_KEYS, (call) => planPartition({ ...call, tuning, floor }));
}

/**
 * Improves a partition by V-cycles. A feasible one stays feasible and never gets worse, and another is first repaired.
 * `parts` is left as it is. By default k is one more than its greatest entry.
 */
export function improve(
  structure: Graph | Hypergraph,
  parts: PartsLike,
  options: PartitionOptions = {},
): PartitionResult {
  return run(structure, options, OPTION_KEYS, (call) => planImprovement(call, partsIn(parts)));
}

/** Does what `improve` does, with the same result, and leaves the event loop free. */
export function improveAsync(
  structure: Graph | Hypergraph,
  parts: PartsLike,
  options: PartitionOptions & AsyncOptions = {},
): Promise<PartitionResult> {
  return runAsync(structure, options, OPTION_KEYS, (call) => planImprovement(call, partsIn(parts)));
}

/**
 * Restores the balance of a partition after weights have changed, and trades the objective against the weight that
 * moves. `parts` is left as it is. By default k is one more than its greatest entry.
 */
export function repartition(
  structure: Graph | Hypergraph,
  parts: PartsLike,
  options: RepartitionOptions = {},
): RepartitionResult {
  return run(structure, options, REPARTITION_KEYS, (call) =>
    planRepartition(call, partsIn(parts), options.migrationCost),
  );
}

/** Does what `repartition` does, with the same result, and leaves the event loop free. */
export function repartitionAsync(
  structure: Graph | Hypergraph,
  parts: PartsLike,
  options: RepartitionOptions & AsyncOptions = {},
): Promise<RepartitionResult> {
  return runAsync(structure, options, REPARTITION_KEYS, (call) =>
    planRepartition(call, partsIn(parts), options.migrationCost),
  );
}

/**
 * @internal The asynchronous calls, for a caller that leaves the structure alone until they end, which saves a copy of
 * it. The addon still makes its own, so no thread reads memory that JavaScript can free.
 */
export const borrowing = {
  partition: (structure: Structure, options: PartitionOptions & AsyncOptions): Promise<PartitionResult> =>
    runAsync(structure, options, OPTION_KEYS, planPartition, false),
  improve: (
    structure: Structure,
    parts: Int32Array,
    options: PartitionOptions & AsyncOptions,
  ): Promise<PartitionResult> =>
    runAsync(structure, options, OPTION_KEYS, (call) => planImprovement(call, parts), false),
  repartition: (
    structure: Structure,
    parts: Int32Array,
    options: RepartitionOptions & AsyncOptions,
  ): Promise<RepartitionResult> =>
    runAsync(
      structure,
      options,
      REPARTITION_KEYS,
      (call) => planRepartition(call, parts, options.migrationCost),
      false,
    ),
};

/** @internal What `evaluate` gives for checked parts, without the measures that take another pass. */
export function measure(structure: Structure, parts: Int32Array, options: PartitionOptions): Evaluation {
  const input = inputOf(structure);
  return assess(input, rulesOf(input, options), parts, { volume: false, neighbors: false });
}

/**
 * Measures a partition, and sets it against the constraints among `options`. Those that only steer a search are
 * ignored, so the options of `partition` can be passed as they are. By default k is one more than the greatest part.
 */
export function evaluate(structure: Graph | Hypergraph, parts: PartsLike, options: PartitionOptions = {}): Evaluation {
  const input = inputOf(structure);
  checkKeys("options", options, OPTION_KEYS);
  const ids = copyIds("parts", partsIn(parts), 0, input.numVertices - 1, input.numVertices);
  const rules = rulesOf(input, options, greatest(ids) + 1);
  return assess(input, rules, copyIds("parts", ids, 0, rules.k - 1), { volume: true, neighbors: true, pieces: true });
}
