// A request as the search gets it. Costs are the user's own doubles.

import type { Objective } from "../request.js";
import type { Limits } from "../shares.js";
import { contract } from "./coarsen.js";
import type { Groups } from "./groups.js";
import { type Level, makeLevel, type Task } from "./level.js";
import { neighborhoodsOf, netsOf } from "./nets.js";
import { EFFORTS, type KnownOptions } from "./options.js";
import type { Rules, Weighed } from "./rules.js";
import type { Goal } from "./state.js";

/** All that a call asks for, checked. */
export interface Call {
  readonly input: Weighed;
  readonly options: KnownOptions;
  readonly rules: Rules;
  readonly objective: Objective;
}

/** A partition to start from, and what each vertex pays for leaving it. */
export interface Start {
  readonly parts: Int32Array;
  readonly costs?: Float64Array;
}

export interface Problem {
  /** Its nets have the objective's costs. */
  readonly level: Level;
  /** The same vertices, with nets that say what touches what. */
  readonly links: Level;
  readonly goal: Goal;
  readonly limits: Limits;
  /** Whether the least loads are only an aim, which yields to every other constraint. */
  readonly minIsAim: boolean;
  /** Whether each part should be one piece where that costs little. */
  readonly isMesh: boolean;
  /** It agrees with the fixed vertices. When it is feasible, the answer is feasible and no worse. */
  readonly initial?: Int32Array;
  readonly options: KnownOptions & Required<Pick<KnownOptions, "runs" | "vCycles">>;
  /** The most FM passes on each level. */
  readonly passes: number;
}

/** Loads must come back exactly when a move is undone, so weights that could round are counted in tiny whole units. */
function exactWeights({ input, rules }: Call, most: Float64Array): [Float64Array, Limits] {
  const { numVertices, dimensions, totals, whole, weights = new Float64Array(numVertices).fill(1) } = input;
  const isExact = (i: number): boolean => whole[i % dimensions] === 1 && totals[i % dimensions] < 2 ** 53;
  const units = (value: number, i: number, leeway = 0): number =>
    isExact(i) ? value : (value / totals[i % dimensions]) * 2 ** 52 * (1 + leeway);
  const max = most.map((limit, i) => Math.floor(units(limit, i, 2e-10)));
  const least = rules.min ?? rules.floor;
  const min = max.map((limit, i) => Math.min(Math.ceil(units(least?.[i] ?? 0, i, -2e-10)), limit));
  return [weights.map((weight, i) => Math.round(units(weight, i))), { max, min }];
}

function hasEvenDegrees(offsets: Int32Array): boolean {
  const count = offsets.length - 1;
  const squares = offsets.reduce((sum, end, v) => (v === 0 ? 0 : sum + (end - offsets[v - 1]) ** 2), 0);
  return squares * count < 1.5 * offsets[count] ** 2;
}

export function problemOf(call: Call, most: Float64Array, start?: Start): Problem {
  const { input, options, rules, objective } = call;
  const { numVertices: count, dimensions } = input;
  const [weights, limits] = exactWeights(call, most);
  const homes = start?.costs && { parts: start.parts, costs: start.costs };
  const vertices = { count, dimensions, weights, fixed: rules.pins ?? new Int32Array(count).fill(-1), homes };
  const links = makeLevel(vertices, netsOf(input));
  const [perPart, perCut] =
    objective === "soed" ? [1, 1] : objective === "cut" && input.kind !== "graph" ? [0, 1] : [1, 0];
  const [runs, vCycles, passes] = EFFORTS[options.preset ?? "default"];
  const [isLarge, rounds] = [rules.k >= 512, options.tuning?.fm?.rounds];
  return {
    level: objective === "volume" ? makeLevel(vertices, neighborhoodsOf(input)) : links,
    links,
    goal: { perPart, perCut, target: options.target },
    limits,
    minIsAim: !rules.min,
    isMesh: input.kind === "graph" && dimensions === 1 && !rules.pins && hasEvenDegrees(input.offsets),
    initial: start?.parts,
    options: { runs: isLarge ? Math.ceil(runs / 2) : runs, vCycles: start ? 2 : vCycles, ...options },
    passes: rounds === undefined ? (isLarge ? 2 : passes) : 1 + Math.ceil(rounds / 2),
  };
}

/** The problem on the clusters. A part that is contiguous there need not be so in the input. */
export function* contractGroups(problem: Problem, { clusterOf, leaders }: Groups): Task<Problem> {
  const { level, links, initial } = problem;
  // A net that costs nothing still connects.
  const touching = { ...links, nets: { ...links.nets, costs: links.nets.costs.map(() => 1) } };
  const founders = Int32Array.from(leaders);
  return {
    ...problem,
    level: yield* contract(level, clusterOf, founders),
    links: yield* contract(touching, clusterOf, founders),
    initial: initial && founders.map((v) => initial[v]),
  };
}
