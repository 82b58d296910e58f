// Checks the types of the options. Their ranges and their meaning are the backend's.

import { totalsOf } from "../backend/measures.js";
import type { Allowance, Input, Options } from "../backend/request.js";
import { activeBackend, defaultThreads } from "../backend/select.js";
import { checkBoolean, invalid, toIds, toNumbers } from "../core/checks.js";
import { Graph } from "../model/graph.js";
import { inputOf } from "./input.js";
import type { Constraints, PartitionOptions, RepartitionOptions } from "./options.js";

type Conversion = (name: string, value: unknown) => Options[string];

const number: Conversion = (name, value) => {
  if (typeof value !== "number") throw invalid(name, "a number", value);
  return value;
};
const word: Conversion = (name, value) => {
  if (typeof value !== "string") throw invalid(name, "a string", value);
  return value;
};
const numberOrNumbers: Conversion = (name, value) => (typeof value === "object" ? toNumbers : number)(name, value);
const graph: Conversion = (name, value) => {
  if (!(value instanceof Graph)) throw invalid(name, "a Graph", value);
  return inputOf(value);
};

const TYPES: Readonly<Record<keyof PartitionOptions, Conversion>> = {
  k: number,
  epsilon: numberOrNumbers,
  capacities: toNumbers,
  shares: toNumbers,
  minWeights: numberOrNumbers,
  maxPartWeight: numberOrNumbers,
  fixed: toIds,
  together: toIds,
  contiguous: checkBoolean,
  target: graph,
  hierarchy: toIds,
  distances: toNumbers,
  objective: word,
  fewestNeighbors: checkBoolean,
  preset: word,
  scheme: word,
  runs: number,
  vCycles: number,
  timeLimit: number,
  seed: number,
  threads: number,
};
const ALL_TYPES = Object.entries({ ...TYPES, migrationCost: number, method: word, previous: toIds });

export const OPTION_KEYS: readonly string[] = Object.keys(TYPES);

/** Those of the options that a backend takes, and `own` ones that only kerf gives. */
export function optionsOf(
  given: RepartitionOptions & { readonly method?: string },
  own: Partial<Options> = {},
): Options {
  const options: Record<string, Options[string]> = {};
  for (const [name, convert] of ALL_TYPES) {
    const value = given[name as keyof typeof given];
    if (value !== undefined && value !== null) options[name] = convert(name, value);
  }
  for (const [name, value] of Object.entries(own)) if (value !== undefined) options[name] = value;
  options.threads ??= defaultThreads();
  return options;
}

/** What the constraints allow each part, even if they contradict one another. */
export function limitsOf(input: Input, constraints: Constraints, suggestedParts?: number): Allowance {
  return activeBackend().limitsOf(totalsOf(input), optionsOf(constraints, { refusesConflicts: false }), suggestedParts);
}
