// The options that the fallback has. This list is closed: a new option is written in native/request alone.

import { checkAmount, checkChoice, checkInteger, copyAmounts, copyIds, invalid, MAX_COUNT } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import type { Input, Objective, Options } from "../request.js";
import type { TuningOverrides } from "../tuning.js";
import { Target } from "./target.js";

/** Runs, V-cycles and FM passes. */
export const EFFORTS = {
  fast: [1, 0, 2],
  default: [2, 0, 3],
  quality: [6, 0, 3],
  highest_quality: [8, 1, 3],
  large_k: [1, 0, 2],
  deterministic: [2, 0, 3],
  deterministic_quality: [6, 0, 3],
} as const;

type Check<T> = (name: string, value: Options[string]) => T;

function filled<T extends Float64Array | Int32Array>(name: string, array: Options[string]): T {
  if ((array as T).length === 0) throw invalid(`the length of ${name}`, "at least 1", 0);
  return array as T;
}

const whole =
  (least: number, most?: number): Check<number> =>
  (name, value) =>
    checkInteger(name, value, least, most);
const among =
  <T extends string>(...choices: T[]): Check<T> =>
  (name, value) =>
    checkChoice(name, value, choices);
const asGiven =
  <T>(): Check<T> =>
  (_, value) =>
    value as T;
const amounts: Check<Float64Array> = (name, value) => copyAmounts(name, filled(name, value));
const oneOrMore: Check<Float64Array> = (name, value) =>
  typeof value === "number" ? Float64Array.of(checkAmount(name, value)) : amounts(name, value);
const labels: Check<Int32Array> = (name, value) => copyIds(name, filled(name, value), -1, MAX_COUNT);

const CHECKS = {
  k: whole(1),
  epsilon: oneOrMore,
  capacities: amounts,
  shares: amounts,
  minWeights: oneOrMore,
  maxPartWeight: oneOrMore,
  fixed: labels,
  together: labels,
  contiguous: asGiven<boolean>(),
  target: (_: string, graph: Options[string]) => new Target(graph as Input),
  objective: among<Objective>("cut", "km1", "soed", "volume", "steiner"),
  fewestNeighbors: asGiven<boolean>(),
  preset: among(...(Object.keys(EFFORTS) as (keyof typeof EFFORTS)[])),
  scheme: among("direct", "recursive", "deep"),
  runs: whole(1, 10_000),
  vCycles: whole(0, 10_000),
  timeLimit: checkAmount,
  migrationCost: checkAmount,
  seed: whole(0, 2 ** 32 - 1),
  threads: whole(1),
  method: asGiven<string>(),
  ufactor: whole(0),
  ubvec: amounts,
  floor: amounts,
  tuning: asGiven<TuningOverrides>(),
  refusesConflicts: asGiven<boolean>(),
};

export type KnownOptions = { readonly [Name in keyof typeof CHECKS]?: ReturnType<(typeof CHECKS)[Name]> };

export function checkOptions(options: Options): KnownOptions {
  const checked = Object.entries(options).map(([name, value]) => {
    if (Object.hasOwn(CHECKS, name)) return [name, CHECKS[name as keyof KnownOptions](name, value)];
    throw new KerfError(
      "BACKEND_UNAVAILABLE",
      `the option ${name} needs the addon or WebAssembly, but kerf is using its fallback`,
    );
  });
  return Object.fromEntries(checked);
}
