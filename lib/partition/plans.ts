// What partitioning, improving and repartitioning ask of an engine. Each is written once, as a generator of problems,
// and serves the synchronous and the asynchronous call alike.

import { MAX_TARGET_NODES, type Problem } from "../backend/problem.js";
import { greatest } from "../core/arrays.js";
import { checkAmount, copyIds, type NumberArray } from "../core/checks.js";
import { assess, costOf, type Evaluation } from "./assessment.js";
import { bindHeavy } from "./binding.js";
import { sharpen } from "./costs.js";
import type { Groups } from "./groups.js";
import { multisect, type Plan } from "./multisection.js";
import { problemOf, type Scaled, type Start } from "./problem.js";
import { renumbering } from "./renumber.js";
import { type Call, type Request, requestOf } from "./request.js";
import { countFree, exceeds, pinsOf } from "./rules.js";

/** By default, moving all the weight costs this many times the objective of a fresh partition. */
export const INERTIA = 0.8;

export interface Outcome extends Evaluation {
  readonly parts: Int32Array;
}

function outcomeOf({ input, rules, objective, fewestNeighbors }: Request, parts: Int32Array): Outcome {
  return { parts, ...assess(input, rules, parts, { volume: objective === "volume", neighbors: fewestNeighbors }) };
}

/** Ranks by feasibility, then by empty parts and imbalance if neither is feasible, then by cost. `first` wins a tie. */
function better(first: Outcome, second: Outcome, cost: (outcome: Outcome) => number): Outcome {
  const [a, b] = [first, second].map((outcome) => {
    const { feasible, k, parts, imbalance } = outcome;
    return feasible ? [0, 0, 0, cost(outcome)] : [1, k - new Set(parts).size, imbalance, cost(outcome)];
  });
  const decisive = a.findIndex((value, i) => value !== b[i]);
  return b[decisive] < a[decisive] ? second : first;
}

/** Solves a problem whose target may be too large for an engine. `judge` measures the parts of the problem's vertices. */
function* search(problem: Problem, judge: (parts: Int32Array) => Outcome): Plan<Outcome> {
  if (!problem.distances || problem.k <= MAX_TARGET_NODES) return judge(yield problem);
  const mapped = (problem.migrationCosts && problem.initial) ?? (yield* multisect(problem, problem.distances));
  const outcome = judge(mapped);
  return outcome.feasible && !problem.fewestNeighbors ? outcome : judge(yield repairOf(problem, mapped));
}

/** A repair moves few vertices, and mostly to neighbouring parts, so it can do without a large target's distances. */
function repairOf(problem: Problem, initial: Int32Array): Problem {
  const repair = { ...problem, initial, settings: { ...problem.settings, vCycles: 0, timeLimit: 0 } };
  return problem.distances && problem.k > MAX_TARGET_NODES
    ? { ...repair, objective: "km1", distances: undefined }
    : repair;
}

/**
 * Groups are contracted. That hides whether their own vertices touch, so where it matters the result is then repaired
 * on the whole input, with each group fixed where it has landed.
 */
function* searchWithGroups(request: Request, problem: Problem, groups: Groups): Plan<Outcome> {
  const MOST_TRIES = 4;
  const contracted = groups.contract(problem);
  const tries = problem.contiguous ? Math.min(Math.ceil(2 ** 13 / (request.input.entries.length + 1)), MOST_TRIES) : 1;
  let best: Outcome | undefined;
  for (let i = 0; !best || (i < tries && !best.feasible); i++) {
    const again = i > 0 && {
      seed: (problem.seed + i) >>> 0,
      initial: undefined,
      migrationCosts: undefined,
      settings: { ...problem.settings, timeLimit: 0 },
    };
    let outcome = yield* search({ ...contracted, ...again }, (parts) => outcomeOf(request, groups.expand(parts)));
    if ((problem.contiguous && !outcome.feasible) || problem.fewestNeighbors !== contracted.fewestNeighbors) {
      const fixed = outcome.parts.map((part, v) => (groups.labels[v] < 0 ? (problem.fixed?.[v] ?? -1) : part));
      const repair = repairOf({ ...problem, fixed, migrationCosts: undefined }, outcome.parts);
      outcome = better(outcomeOf(request, yield repair), outcome, () => 0);
    }
    best = better(best ?? outcome, outcome, () => 0);
  }
  return best;
}

/** Searches again with finer costs, while the cut consists of edges or nets whose costs were blurred by rounding. */
function* solveSharply(
  request: Request,
  max: Float64Array,
  start: Start | undefined,
  given: { groups?: Groups; costs?: Float64Array },
): Plan<Outcome> {
  const { input, objective } = request;
  const { groups } = given;
  let { costs } = given;
  const scaled = (): Scaled => problemOf({ ...request, input: { ...input, costs } }, max, start);
  const judge = (parts: Int32Array): Outcome => outcomeOf(request, parts);
  let best: Outcome | undefined;
  for (let { problem, unit } = scaled(); ; ) {
    const outcome = yield* groups ? searchWithGroups(request, problem, groups) : search(problem, judge);
    // Beside a huge cost, the sum may not show what a finer search has gained, so that wins a tie.
    best = better(outcome, best ?? outcome, (other) => costOf(other, objective));
    if (unit === undefined || !costs || start?.migrationCosts || objective === "volume") return best;
    costs = sharpen(input, costs, best.parts, unit);
    const finer = costs && scaled();
    if (!finer || (finer.unit ?? 1) > unit / 4) return best;
    problem = { ...finer.problem, settings: { ...problem.settings, timeLimit: 0 } };
    unit = finer.unit;
  }
}

/** Searches once more if edges or nets of huge weight were cut, with those contracted that can be. */
function* solveWithin(request: Request, max: Float64Array, start: Start | undefined): Plan<Outcome> {
  const { input, rules, objective } = request;
  const first = yield* solveSharply(request, max, start, { groups: rules.groups, costs: input.costs });
  const binding = start?.migrationCosts || objective === "volume" ? undefined : bindHeavy(input, rules, first);
  if (!binding) return first;
  const again = { ...request, settings: { ...request.settings, timeLimit: 0 } };
  return better(first, yield* solveSharply(again, max, start, binding), (other) => costOf(other, objective));
}

function* solve(request: Request, start?: Start): Plan<Outcome> {
  const { aim, max } = request.rules;
  const outcome = yield* solveWithin(request, aim, start);
  if (outcome.feasible || aim.every((limit, i) => limit === max[i])) return outcome;
  const settings = { ...request.settings, timeLimit: 0 };
  return better(outcome, yield* solveWithin({ ...request, settings }, max, start), () => 0);
}

/** The request for another number of parts, if `maxPartWeight` sets their limits. */
function withParts(request: Request, k: number): Request {
  const { input, rules } = request;
  if (k === rules.k) return request;
  const repeat = (cells: Float64Array): Float64Array =>
    new Float64Array(k * input.dimensions).map((_, i) => cells[i % input.dimensions]);
  const max = repeat(rules.max);
  const ideal = repeat(
    Float64Array.from(input.totals, (total, d) => (input.whole[d] ? Math.ceil(total / k) : total / k)),
  );
  const fair = repeat(Float64Array.from(input.totals, (total) => total / k));
  return { ...request, rules: { ...rules, k, max, aim: max, fair, ideal, min: rules.min && repeat(rules.min) } };
}

/** Under `maxPartWeight`, seeks the fewest parts that are feasible: upwards in growing steps, and then by bisection. */
function* solveWithEnoughParts(request: Request): Plan<Outcome> {
  const { input, rules } = request;
  const { dimensions, numVertices } = input;
  const first = yield* solve(request);
  if (first.feasible || rules.source !== "maxPartWeight") return first;
  if (input.weights?.some((weight, i) => exceeds(weight, rules.max[i % dimensions], input.whole[i % dimensions])))
    return first;

  const free = countFree(input, rules);
  const byWeight = input.totals.map((total, d) => (rules.min?.[d] ? Math.floor(total / rules.min[d]) : numVertices));
  const most = Math.min(free + new Set(rules.fixed?.filter((part) => part >= 0)).size, ...byWeight);
  let found: Outcome | undefined;
  for (let tooFew = rules.k, step = rules.k / 64; tooFew < (found ? found.k - 1 : most); step *= 2) {
    const k: number = found ? (tooFew + found.k) >> 1 : Math.min(tooFew + Math.ceil(step), most);
    const outcome: Outcome = yield* solve(withParts(request, k));
    if (outcome.feasible) found = outcome;
    else tooFew = k;
  }
  return found ?? first;
}

export function* planPartition(call: Call): Plan<Outcome> {
  return yield* solveWithEnoughParts(requestOf(call));
}

/** Starting from a partition makes sense only with at least one cycle, unless the caller says otherwise. */
function requestFrom(call: Call, parts: NumberArray): { request: Request; old: Int32Array } {
  const old = copyIds("parts", parts, 0, call.input.numVertices - 1, call.input.numVertices);
  const request = requestOf(call, greatest(old) + 1);
  const vCycles = call.options.vCycles ?? Math.max(request.settings.vCycles, 2);
  return { request: { ...request, settings: { ...request.settings, vCycles } }, old };
}

/** Moves the vertices that break `together` or `fixed`. */
function placed({ rules }: Request, parts: Int32Array): Int32Array {
  const [pins, gathered] = [pinsOf(rules), rules.groups?.gather(parts) ?? parts];
  return pins ? gathered.map((part, v) => (pins[v] < 0 ? part : pins[v])) : gathered;
}

export function* planImprovement(call: Call, parts: NumberArray): Plan<Outcome> {
  const { request, old } = requestFrom(call, parts);
  copyIds("parts", old, 0, request.rules.k - 1);
  const cost = (outcome: Outcome): number => costOf(outcome, request.objective);
  const before = outcomeOf(request, placed(request, old));
  const after = yield* solve(request, { parts: before.parts });
  // Judged here, in the user's units, because the engine sees rounded costs and may trade some for fewer neighbours.
  const best = better(after, before, cost);
  return best.feasible || request.rules.source !== "maxPartWeight" ? best : yield* solveWithEnoughParts(request);
}

/** Takes the cheapest of the old partition, the old one repaired, and a fresh one renumbered. */
export function* planRepartition(
  call: Call,
  parts: NumberArray,
  migrationCost: unknown,
): Plan<Outcome & { movedWeight: number }> {
  const { input } = call;
  const { request: asked, old } = requestFrom(call, parts);
  const given = migrationCost === undefined ? undefined : checkAmount("migrationCost", migrationCost);
  const request = { ...asked, settings: { ...asked.settings, timeLimit: asked.settings.timeLimit / 2 } };
  const weigh = (v: number): number => input.weights?.[v * input.dimensions] ?? 1;
  const moved = (outcome: Outcome): number =>
    outcome.parts.reduce((total, part, v) => (part === old[v] ? total : total + weigh(v)), 0);

  const renumbered = (outcome: Outcome): Outcome => {
    if (!request.rules.interchangeable) return outcome;
    const numbers = renumbering(outcome.parts, old, outcome.k, weigh);
    return outcomeOf(
      withParts(request, outcome.k),
      outcome.parts.map((part) => numbers[part]),
    );
  };

  const fresh = renumbered(yield* solveWithEnoughParts({ ...request, settings: { ...request.settings, vCycles: 0 } }));
  const sized = withParts(request, fresh.k);
  // Vertices of parts that no longer exist must move anyway.
  const start = placed(
    request,
    old.map((part, v) => (part < fresh.k ? part : fresh.parts[v])),
  );
  const total = input.totals[0];
  const price = given ?? (total > 0 ? (INERTIA * costOf(fresh, request.objective)) / total : 0);
  const migrationCosts = Float64Array.from(start, (part, v) => (part === old[v] ? price * weigh(v) : 0));
  const repaired = renumbered(yield* solve(sized, { parts: start, migrationCosts }));
  const cost = (outcome: Outcome): number => costOf(outcome, request.objective) + price * moved(outcome);
  // The limit on tiny fractional weights is rounded up so far that any partition meets it, so the aim decides first.
  const all = [outcomeOf(sized, start), repaired, fresh];
  const aimed = all.filter(
    ({ feasible, partWeights }) =>
      feasible && !partWeights.some((weight, i) => exceeds(weight, sized.rules.aim[i], false)),
  );
  const best = (aimed.length > 0 ? aimed : all).reduce((first, second) => better(first, second, cost));
  return { ...best, movedWeight: moved(best) };
}
