// Checks the options that steer the search.

import type { Objective, Settings } from "../backend/problem.js";
import { defaultThreads } from "../backend/select.js";
import { overridden, type TuningOverrides } from "../backend/tuning.js";
import { checkAmount, checkBoolean, checkChoice, checkInteger, conflict } from "../core/checks.js";
import type { Input } from "./input.js";
import { OBJECTIVES, type PartitionOptions, SCHEMES } from "./options.js";
import { PRESETS, presetSettings } from "./presets.js";
import { checkConflicts, type Rules, rulesOf } from "./rules.js";

/** All that a call asks for, checked and copied. */
export interface Request {
  readonly input: Input;
  readonly rules: Rules;
  readonly objective: Objective;
  readonly fewestNeighbors: boolean;
  readonly seed: number;
  readonly threads: number;
  readonly settings: Settings;
}

/** What a request is made from. */
export interface Call {
  readonly input: Input;
  readonly options: PartitionOptions;
  /** Knobs that override those of the preset. */
  readonly tuning?: TuningOverrides;
  /** Least weights to aim for, where the options imply none. */
  readonly floor?: Float64Array;
}

function objectiveOf(input: Input, { objective, target }: PartitionOptions): Objective {
  if (objective === undefined) return target ? "steiner" : input.kind === "graph" ? "cut" : "km1";
  checkChoice("objective", objective, OBJECTIVES);
  if (objective === "steiner" && !target) throw conflict("the objective steiner needs a target graph");
  if (objective !== "steiner" && target)
    throw conflict(`target asks for the objective steiner, but objective is ${objective}`);
  if (objective === "volume" && input.kind !== "graph") {
    throw conflict("the objective volume is for graphs; its counterpart for a hypergraph is km1");
  }
  return objective;
}

/** See `rulesOf` for `suggestedParts`. */
export function requestOf({ input, options, tuning, floor }: Call, suggestedParts?: number): Request {
  const rules = rulesOf(input, options, suggestedParts);
  const objective = objectiveOf(input, options);
  const onNets = input.kind === "hypergraph" || objective === "volume" || objective === "steiner";
  const preset = presetSettings(checkChoice("preset", options.preset ?? "default", PRESETS), {
    kind: onNets ? "hypergraph" : "graph",
    k: rules.k,
    size: input.entries.length,
  });
  const request = {
    input,
    rules: floor && !rules.min ? { ...rules, floor } : rules,
    objective,
    fewestNeighbors: checkBoolean("fewestNeighbors", options.fewestNeighbors ?? false),
    seed: checkInteger("seed", options.seed ?? 0, 0, 2 ** 32 - 1),
    threads: checkInteger("threads", options.threads ?? defaultThreads(), 1),
    settings: {
      scheme: checkChoice("scheme", options.scheme ?? preset.scheme, SCHEMES),
      runs: checkInteger("runs", options.runs ?? preset.runs, 1, 10_000),
      vCycles: checkInteger("vCycles", options.vCycles ?? preset.vCycles, 0, 10_000),
      timeLimit: checkAmount("timeLimit", options.timeLimit ?? 0),
      tuning: overridden(preset.tuning, tuning),
    },
  };
  checkConflicts(input, rules);
  return request;
}
