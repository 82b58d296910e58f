// The public calls.

import type { Evaluation, Input, Options, Outcome, Request } from "../backend/request.js";
import { activeBackend } from "../backend/select.js";
import { checkKeys, invalid, toIds } from "../core/checks.js";
import type { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import { byId, byVertex } from "../model/ids-as-indices.js";
import { Assignment, type PartsLike, partsIn } from "./assignment.js";
import { inputOf } from "./input.js";
import type { AsyncOptions, PartitionOptions, RepartitionOptions } from "./options.js";
import { OPTION_KEYS, optionsOf } from "./request.js";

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

const REPARTITION_KEYS = [...OPTION_KEYS, "migrationCost"];
// Node sets up this global on first use, which takes longer than a small partition does.
const clock = performance;

/** The arguments of a call. `own` has the options that only kerf gives. */
interface Call {
  readonly call: Request["call"];
  readonly structure: Structure;
  readonly parts?: PartsLike;
  readonly options: RepartitionOptions & AsyncOptions;
  readonly own?: Partial<Options>;
}

function requestOf({ call, structure, parts, options, own }: Call, moreKeys: readonly string[] = []): Request {
  const input = inputOf(structure);
  checkKeys("options", options, [...(call === "repartition" ? REPARTITION_KEYS : OPTION_KEYS), ...moreKeys]);
  const earlier = byVertex(structure, partsIn(parts as PartsLike));
  const [fixed, together] = [options.fixed, options.together].map((array) => byVertex(structure, array));
  const checked = optionsOf(structure.indices ? { ...options, fixed, together } : options, own);
  return { call, input, parts: call.startsWith("partition") ? undefined : toIds("parts", earlier), options: checked };
}

function resultOf<T extends PartitionResult>(structure: Structure, outcome: Outcome, start: number): T {
  const items = structure.indices ? { parts: byId(structure, outcome.parts) } : structure.ids && { ids: structure.ids };
  const timing = { backend: activeBackend().name, seconds: (clock.now() - start) / 1000 };
  return Assignment.adopt({ ...outcome, ...items, ...timing }) as PartitionResult as T;
}

/** @internal */
export function run<T extends PartitionResult>(call: Call): T {
  const start = clock.now();
  return resultOf(call.structure, activeBackend().run(requestOf(call)), start);
}

/** @internal */
export function checkAsyncOptions({ signal, onProgress }: AsyncOptions): void {
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    throw invalid("signal", "an AbortSignal", signal);
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw invalid("onProgress", "a function", onProgress);
}

async function runAsync<T extends PartitionResult>(call: Call): Promise<T> {
  const start = clock.now();
  const request = requestOf(call, ["signal", "onProgress"]);
  checkAsyncOptions(call.options);
  const { signal, onProgress } = call.options;
  // The 1 comes once, when nothing can fail any more.
  const report = onProgress && ((fraction: number): unknown => fraction < 1 && onProgress(fraction));
  const outcome = await activeBackend().runAsync(request, { signal, onProgress: report });
  onProgress?.(1);
  return resultOf(call.structure, outcome, start);
}

/**
 * Splits the vertices into k balanced parts with little between them.
 *
 * @example
 * const { parts, cut } = partition(graph, { k: 8, epsilon: 0.01 });
 */
export function partition(structure: Graph | Hypergraph, options: PartitionOptions): PartitionResult {
  return run({ call: "partition", structure, options });
}

/** Does what `partition` does, with the same result, and leaves the event loop free. */
export function partitionAsync(
  structure: Graph | Hypergraph,
  options: PartitionOptions & AsyncOptions,
): Promise<PartitionResult> {
  return runAsync({ call: "partition", structure, options });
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
  return run({ call: "improve", structure, parts, options });
}

/** Does what `improve` does, with the same result, and leaves the event loop free. */
export function improveAsync(
  structure: Graph | Hypergraph,
  parts: PartsLike,
  options: PartitionOptions & AsyncOptions = {},
): Promise<PartitionResult> {
  return runAsync({ call: "improve", structure, parts, options });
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
  return run({ call: "repartition", structure, parts, options });
}

/** Does what `repartition` does, with the same result, and leaves the event loop free. */
export function repartitionAsync(
  structure: Graph | Hypergraph,
  parts: PartsLike,
  options: RepartitionOptions & AsyncOptions = {},
): Promise<RepartitionResult> {
  return runAsync({ call: "repartition", structure, parts, options });
}

/** @internal What `evaluate` gives, without the measures that take another pass. */
export function measure(input: Input, parts: Int32Array, options: PartitionOptions): Evaluation {
  return activeBackend().run({ call: "measure", input, parts, options: optionsOf(options) });
}

/**
 * Measures a partition, and sets it against the constraints among `options`. Those that only steer a search are
 * ignored, so the options of `partition` can be passed as they are. By default k is one more than the greatest part.
 */
export function evaluate(structure: Graph | Hypergraph, parts: PartsLike, options: PartitionOptions = {}): Evaluation {
  return activeBackend().run(requestOf({ call: "evaluate", structure, parts, options }));
}
