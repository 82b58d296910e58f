// What partitioning, improving and repartitioning ask of the search.

import { greatest, range } from "../../core/arrays.js";
import { conflict, copyIds } from "../../core/checks.js";
import { allocating, type KerfError } from "../../core/errors.js";
import { INERTIA, type Objective, type Outcome, type Request } from "../request.js";
import { assess } from "./assessment.js";
import type { Task } from "./level.js";
import { netsOf } from "./nets.js";
import { checkOptions, type KnownOptions } from "./options.js";
import { findPieces } from "./pieces.js";
import { type Call, contractGroups, problemOf, type Start } from "./problem.js";
import { renumber } from "./renumber.js";
import { checkConflicts, exceeds, rulesOf, type Weighed, weighed } from "./rules.js";
import { search } from "./search.js";

function objectiveOf(input: Weighed, { objective, target }: KnownOptions): Objective {
  if (objective === undefined) return target ? "steiner" : input.kind === "graph" ? "cut" : "km1";
  if (objective === "steiner" && !target) throw conflict("the objective steiner needs a target graph or a hierarchy");
  if (objective !== "steiner" && target)
    throw conflict(`target asks for the objective steiner, but objective is ${objective}`);
  if (objective === "volume" && input.kind !== "graph")
    throw conflict("the objective volume is for graphs; its counterpart for a hypergraph is km1");
  return objective;
}

/** METIS's tolerance, as an epsilon. */
function asMetis({ ubvec, ufactor, ...options }: KnownOptions): KnownOptions {
  const usual = options.scheme === "recursive" ? 1 : 30;
  return {
    preset: "fast",
    ...options,
    epsilon: ubvec?.map((load) => load - 1) ?? Float64Array.of((ufactor ?? usual) / 1000),
  };
}

function outcomeOf({ input, rules, objective, options }: Call, parts: Int32Array): Outcome {
  return {
    parts,
    ...assess(input, rules, parts, { volume: objective === "volume", neighbors: options.fewestNeighbors }),
  };
}

/** Ranks by feasibility, then by empty parts and imbalance if neither is feasible, then by cost. `first` wins a tie. */
function better(first: Outcome, second: Outcome, cost: (outcome: Outcome) => number = () => 0): Outcome {
  const [a, b] = [first, second].map((outcome) => {
    const { feasible, k, parts, imbalance } = outcome;
    return feasible ? [0, 0, 0, cost(outcome)] : [1, k - new Set(parts).size, imbalance, cost(outcome)];
  });
  const decisive = a.findIndex((value, i) => value !== b[i]);
  return b[decisive] < a[decisive] ? second : first;
}

/** Moves the vertices that break `together` or `fixed`. */
function placed({ rules: { pins, groups } }: Call, parts: Int32Array): Int32Array {
  return parts.map((_, v) => (pins && pins[v] >= 0 ? pins[v] : parts[groups?.leaderOf(v) ?? v]));
}

/** The same call with more parts, if `maxPartWeight` sets their limits. */
const withParts = (call: Call, k: number): Call => ({ ...call, rules: rulesOf(call.input, call.options, k) });
const withOptions = (call: Call, options: KnownOptions): Call => ({
  ...call,
  options: { ...call.options, ...options },
});

/**
 * Edges that are marked with a huge cost can form a chain that is too heavy for any cluster. If `parts` cuts one, this
 * gives the call that keeps all chains together, provided that they fit.
 */
function withChainsWhole(call: Call, parts: Int32Array): Call | undefined {
  const { input, options, rules } = call;
  if (!input.costs || rules.groups || call.objective === "volume") return undefined;
  const nets = netsOf(input);
  const mark = 512 * nets.costs.toSorted()[nets.costs.length >> 1];
  const entries = nets.entries.slice();
  for (const [e, cost] of nets.costs.entries())
    if (cost <= mark) entries.fill(entries[nets.offsets[e]], nets.offsets[e], nets.offsets[e + 1]);
  const together = findPieces({ ...nets, entries }, false, new Int32Array(parts.length), 1);
  if (together.every((root, v) => parts[root] === parts[v])) return undefined;
  try {
    const chained = rulesOf(input, { ...options, together }, rules.k);
    checkConflicts(input, chained, input.weights);
    return { ...withOptions(call, { timeLimit: 0 }), rules: chained };
  } catch (error) {
    if ((error as KerfError).code === "CONFLICTING_CONSTRAINTS") return undefined;
    throw error;
  }
}

class Solver {
  private done = 0;

  constructor(private readonly report: (fraction: number) => void) {}

  /** Under `maxPartWeight`, seeks the fewest parts that are feasible: upwards in growing steps, and then by bisection. */
  *partition(call: Call): Task<Outcome> {
    const { input, rules } = call;
    const { dimensions, whole } = input;
    let best = yield* this.solve(call);
    const isHopeless = input.weights?.some((weight, i) =>
      exceeds(weight, rules.max[i % dimensions], whole[i % dimensions]),
    );
    if (best.feasible || rules.source !== "maxPartWeight" || isHopeless) return best;
    const byWeight = input.totals.map((total, d) => (rules.min?.[d] ? Math.floor(total / rules.min[d]) : Infinity));
    const most = Math.min(rules.free + new Set(rules.pins?.filter((part) => part >= 0)).size, ...byWeight);
    for (let tooFew = rules.k, step = rules.k / 64; tooFew < (best.feasible ? best.k - 1 : most); step *= 2) {
      const k: number = best.feasible ? (tooFew + best.k) >> 1 : Math.min(tooFew + Math.ceil(step), most);
      const outcome = yield* this.solve(withParts(call, k));
      if (outcome.feasible) best = outcome;
      else tooFew = k;
    }
    return best;
  }

  *improve(call: Call, old: Int32Array): Task<Outcome> {
    const before = outcomeOf(call, placed(call, old));
    const cost = (one: Outcome): number => one[call.objective] ?? 0;
    // Moves of single vertices cannot carry a part across a large target, so a fresh mapping competes.
    const isFar = call.rules.target && call.rules.k > 64;
    const timed = isFar ? withOptions(call, { timeLimit: (call.options.timeLimit ?? 0) / 2 }) : call;
    let best = better(yield* this.solve(timed, { parts: before.parts }), before, cost);
    if (isFar) best = better(best, yield* this.solve(timed), cost);
    return best.feasible || call.rules.source !== "maxPartWeight" ? best : yield* this.partition(call);
  }

  /** Takes the cheapest of the old partition, the old one repaired, and a fresh one renumbered. */
  *repartition(asked: Call, old: Int32Array): Task<Outcome> {
    const { input, objective, options } = asked;
    const halved = withOptions(asked, { timeLimit: (options.timeLimit ?? 0) / 2 });
    const found = yield* this.partition(withOptions(halved, { vCycles: 0 }));
    const call = withParts(halved, found.k);
    const weigh = (v: number): number => input.weights?.[v * input.dimensions] ?? 1;
    const moved = ({ parts }: Outcome): number =>
      parts.reduce((sum, part, v) => (part === old[v] ? sum : sum + weigh(v)), 0);
    const renumbered = ({ parts, k }: Outcome): Outcome => {
      const numbers = call.rules.interchangeable ? renumber({ items: input, parts, old, k }) : range(k);
      return outcomeOf(
        call,
        parts.map((part) => numbers[part]),
      );
    };
    const fresh = renumbered(found);
    // Vertices of parts that no longer exist must move anyway.
    const parts = placed(
      call,
      old.map((part, v) => (part < fresh.k ? part : fresh.parts[v])),
    );
    const price = options.migrationCost ?? (INERTIA * (fresh[objective] ?? 0)) / (input.totals[0] || Infinity);
    const costs = Float64Array.from(parts, (part, v) => (part === old[v] ? price * weigh(v) : 0));
    const all = [outcomeOf(call, parts), renumbered(yield* this.solve(call, { parts, costs })), fresh];
    // The limit on tiny fractional weights is rounded up so far that any partition meets it, so the aim decides first.
    const aimed = all.filter(
      (one) => one.feasible && !one.partWeights.some((weight, i) => exceeds(weight, call.rules.aim[i], 0)),
    );
    const cost = (one: Outcome): number => (one[objective] ?? 0) + price * moved(one);
    const best = (aimed.length > 0 ? aimed : all).reduce((first, second) => better(first, second, cost));
    return { ...best, movedWeight: moved(best) };
  }

  private *solve(call: Call, start?: Start): Task<Outcome> {
    const { aim, max } = call.rules;
    let outcome = yield* this.solveWithin(call, aim, start);
    const chained = start ? undefined : withChainsWhole(call, outcome.parts);
    if (chained?.rules.k === outcome.k)
      outcome = better(outcome, yield* this.solveWithin(chained, aim), (one) => one[call.objective] ?? 0);
    if (outcome.feasible || aim.every((limit, i) => limit === max[i])) return outcome;
    return better(outcome, yield* this.solveWithin(withOptions(call, { timeLimit: 0 }), max, start));
  }

  private *solveWithin(call: Call, max: Float64Array, start?: Start): Task<Outcome> {
    // Most calls have one search. Each takes the same share of what is left, because nobody knows how many follow.
    const [before, share] = [this.done, 0.9 * (1 - this.done)];
    this.done += share;
    const report = (fraction: number): void => this.report(before + share * Math.min(fraction, 1));
    const { groups, pins } = call.rules;
    const problem = problemOf(call, max, start);
    if (!groups) return outcomeOf(call, yield* search(problem, report));
    const merged = yield* search(yield* contractGroups(problem, groups), report);
    const parts = groups.clusterOf.map((cluster) => merged[cluster]);
    const outcome = outcomeOf(call, parts);
    if (outcome.feasible || !call.options.contiguous) return outcome;
    // The vertices of a group need not touch, so the whole input is repaired, with each group fixed where it has landed.
    const landed = parts.map((part, v) => (groups.labels[v] < 0 ? (pins?.[v] ?? -1) : part));
    const repair = { ...withOptions(call, { vCycles: 0, timeLimit: 0 }), rules: { ...call.rules, pins: landed } };
    return better(outcomeOf(call, yield* search(problemOf(repair, max, { parts }), () => {})), outcome);
  }
}

export function* answer(request: Request, report: (fraction: number) => void): Task<Outcome> {
  const input = weighed(request.input);
  const known = checkOptions(request.options);
  const options = request.call === "partitionAsMetis" ? asMetis(known) : known;
  const old = request.parts && copyIds("parts", request.parts, 0, input.numVertices - 1, input.numVertices);
  const rules = rulesOf(input, options, old && greatest(old) + 1);
  if (old && request.call !== "repartition") copyIds("parts", old, 0, rules.k - 1);
  if (old && (request.call === "evaluate" || request.call === "measure")) {
    const all = request.call === "evaluate";
    return assess(input, rules, old, { volume: all, neighbors: all, pieces: all }) as Outcome;
  }
  const call = { input, options, rules, objective: objectiveOf(input, options) };
  checkConflicts(input, rules, input.weights);
  yield;
  const solver = new Solver(report);
  if (!old) return yield* solver.partition(call);
  return yield* request.call === "improve" ? solver.improve(call, old) : solver.repartition(call, old);
}

/** Runs a request to its end. */
export function run(request: Request): Outcome {
  const task = answer(request, () => {});
  for (;;) {
    const step = allocating("the problem", () => task.next());
    if (step.done) return step.value;
  }
}
