// Threads, the seed, and contexts.

import { checkAmount, checkChoice, checkInteger, copyAmounts, invalid, type NumberArray } from "../core/checks.js";
import { nameOf } from "../io/files.js";
import { parseNumber } from "../io/text/scanner.js";
import {
  DEFAULT,
  EPSILON,
  INVALID_PARAMETER,
  KM1,
  type mt_kahypar_context_parameter_type_t,
  type mt_kahypar_objective_t,
  type mt_kahypar_preset_type_t,
  type mt_kahypar_status_t,
  NUM_BLOCKS,
  NUM_VCYCLES,
  OBJECTIVE,
  SOED,
  VERBOSE,
} from "./enums.js";
import { type ErrorSlot, handleOrNull, statusOf } from "./errors.js";
import { checkPreset, contexts, globals, head, type mt_kahypar_context_t } from "./handles.js";
import { OBJECTIVE_NAMES, readIni } from "./ini.js";

/** Sets the threads of all later searches. Without it, or with 0, they use every core. Memory is never interleaved. */
export function mt_kahypar_initialize(threads: number, _interleaved?: boolean): void {
  globals.threads = checkInteger("threads", threads, 0) || undefined;
}

/** The name that `mt_kahypar_initialize` has in version 1.4. */
export const mt_kahypar_initialize_thread_pool: typeof mt_kahypar_initialize = mt_kahypar_initialize;

/** Sets the seed of all later searches. Only its low 32 bits count. */
export function mt_kahypar_set_seed(seed: number): void {
  globals.seed = checkInteger("seed", seed, 0, Number.MAX_SAFE_INTEGER) % 2 ** 32;
}

/** A context with the preset `DEFAULT`, epsilon 0.03 and the objective `KM1`. */
export function mt_kahypar_context_new(): mt_kahypar_context_t {
  return mt_kahypar_context_from_preset(DEFAULT);
}

/** A context with a preset, epsilon 0.03 and the objective `KM1`. */
export function mt_kahypar_context_from_preset(preset: mt_kahypar_preset_type_t): mt_kahypar_context_t {
  return contexts.add({ preset: checkPreset(preset), epsilon: 0.03, objective: KM1 });
}

/** Changes the preset of a context. */
export function mt_kahypar_load_preset(context: mt_kahypar_context_t | null, preset: mt_kahypar_preset_type_t): void {
  contexts.get(context).preset = checkPreset(preset);
}

/** Takes `preset-type`, `mode` and `num-vcycles` from an ini file. A warning lists the other keys, which are ignored. */
export function mt_kahypar_configure_context_from_file(context: mt_kahypar_context_t | null, ini: string): void {
  Object.assign(contexts.get(context), readIni(nameOf(ini)));
}

/** A new context, configured from an ini file. */
export function mt_kahypar_context_from_file(ini: string, error?: ErrorSlot): mt_kahypar_context_t | null {
  return handleOrNull(error, () => {
    const context = mt_kahypar_context_new();
    mt_kahypar_configure_context_from_file(context, ini);
    return context;
  });
}

/** Sets one parameter from its text. */
export function mt_kahypar_set_context_parameter(
  context: mt_kahypar_context_t | null,
  type: mt_kahypar_context_parameter_type_t,
  text: string,
  error?: ErrorSlot,
): mt_kahypar_status_t {
  const set = (): void => {
    const contents = contexts.get(context);
    if (typeof text !== "string") throw invalid("the value", "a string", text);
    const value = Number.isNaN(parseNumber(text.trim())) ? text : parseNumber(text.trim());
    checkInteger("the parameter", type, 0, VERBOSE);
    if (type === NUM_BLOCKS) contents.k = checkInteger("NUM_BLOCKS", value, 1);
    if (type === EPSILON) contents.epsilon = checkAmount("EPSILON", value);
    if (type === OBJECTIVE)
      contents.objective = OBJECTIVE_NAMES.indexOf(
        checkChoice("OBJECTIVE", text, OBJECTIVE_NAMES),
      ) as mt_kahypar_objective_t;
    if (type === NUM_VCYCLES) contents.vCycles = checkInteger("NUM_VCYCLES", value, 0);
    if (type === VERBOSE)
      contents.verbose = ["1", "true"].includes(checkChoice("VERBOSE", text, ["0", "1", "false", "true"]));
  };
  return statusOf(error, set, INVALID_PARAMETER);
}

/** Sets the number of blocks, the imbalance allowed and the objective. */
export function mt_kahypar_set_partitioning_parameters(
  context: mt_kahypar_context_t | null,
  k: number,
  epsilon: number,
  objective: mt_kahypar_objective_t,
): void {
  Object.assign(contexts.get(context), {
    k: checkInteger("k", k, 1),
    epsilon: checkAmount("epsilon", epsilon),
    objective: checkInteger("objective", objective, 0, SOED),
  });
}

/** Sets the most that each of k blocks may weigh, in place of epsilon. */
export function mt_kahypar_set_individual_target_block_weights(
  context: mt_kahypar_context_t | null,
  k: number,
  weights: NumberArray,
): void {
  const contents = contexts.get(context);
  contents.capacities = copyAmounts("weights", head("weights", weights, checkInteger("k", k, 1)));
  contents.k ??= k;
}

/** The preset of a context. */
export function mt_kahypar_get_preset(context: mt_kahypar_context_t | null): mt_kahypar_preset_type_t {
  return contexts.get(context).preset;
}

/** The number of blocks, or -1 if it is not set. */
export function mt_kahypar_get_num_blocks(context: mt_kahypar_context_t | null): number {
  return contexts.get(context).k ?? -1;
}

/** The imbalance allowed. */
export function mt_kahypar_get_epsilon(context: mt_kahypar_context_t | null): number {
  return contexts.get(context).epsilon;
}

/** The objective of a context. */
export function mt_kahypar_get_objective(context: mt_kahypar_context_t | null): mt_kahypar_objective_t {
  return contexts.get(context).objective;
}

/** Frees a context. Any later use of it is an error. */
export function mt_kahypar_free_context(context: mt_kahypar_context_t | null): void {
  contexts.free(context);
}
