// Spends the effort that a problem's settings allow, and sees to the constraints that the cycles leave out.

import { range } from "../../core/arrays.js";
import type { Limits } from "../shares.js";
import { adopt, rebalance, repack } from "./balance.js";
import { carveTrees } from "./carving.js";
import { Contiguity } from "./contiguity.js";
import { refine } from "./fm.js";
import { type Level, makeLevel, Random, type Task } from "./level.js";
import { Loads } from "./loads.js";
import { partitionAfresh, refineThroughLevels, type Search } from "./multilevel.js";
import { reduceNeighbors } from "./neighbors.js";
import type { Problem } from "./problem.js";
import { spreadWeightless } from "./spreading.js";
import { isBetter, type Score, State } from "./state.js";

/** Where no vertex weighs anything, the search starts from parts of equally many, and leaves them only for a gain. */
function* searchWeightless(problem: Problem, k: number, report: (fraction: number) => void): Task<Int32Array> {
  const { level, links, options } = problem;
  const counted = (of: Level): Level =>
    makeLevel({ ...of, dimensions: 1, weights: new Float64Array(of.count).fill(1) }, of.nets);
  const limits = { min: new Float64Array(k), max: new Float64Array(k).fill(Math.ceil(level.count / k)) };
  const even = {
    ...problem,
    level: counted(level),
    links: counted(links),
    limits,
    options: { ...options, timeLimit: 0 },
  };
  const initial = yield* search(even, () => {});
  return yield* search({ ...problem, initial, options: { ...options, vCycles: Math.max(options.vCycles, 1) } }, report);
}

/** Returns the part of each vertex. It meets the constraints, or comes as near as it can. */
export function* search(problem: Problem, report: (fraction: number) => void): Task<Int32Array> {
  const { level, links, initial, options } = problem;
  const { timeLimit = 0, contiguous, fewestNeighbors } = options;
  const k = problem.limits.max.length / level.dimensions;
  if (k === 1) return new Int32Array(level.count);
  if (!initial && level.totals.every((total) => total === 0)) return yield* searchWeightless(problem, k, report);
  const deadline = performance.now() + 1000 * timeLimit;
  const max = problem.limits.max.map((most, cell) => Math.min(most, level.totals[cell % level.dimensions]));
  const aimed = { max, min: problem.limits.min };
  const required = problem.minIsAim ? { max, min: new Float64Array(max.length) } : aimed;
  /** Limits that keep as much of the aim as a partition has. */
  const attained = (parts: Int32Array): Limits => (problem.minIsAim ? new Loads(level, aimed, parts).lowered() : aimed);
  const isFeasible = (parts: Int32Array): boolean => new Loads(level, required, parts).violation === 0;
  const runs = initial ? 1 : options.runs;
  const cycles = runs + options.vCycles;
  let done = 0;
  const context: Search = {
    limits: initial && isFeasible(initial) ? attained(initial) : aimed,
    goal: problem.goal,
    random: new Random(options.seed ?? 0),
    passes: problem.passes,
    report: (fraction) =>
      report(timeLimit ? 1 - (deadline - performance.now()) / 1000 / timeLimit : (done + fraction) / cycles),
  };
  const contiguity = contiguous ? new Contiguity(links) : undefined;

  const violationOf = (state: State): number => state.violation + (contiguity?.holds(state) === false ? 1 : 0);
  const within = (limits: Limits, parts: Int32Array): State => new State(level, limits, context.goal, parts);

  function* polish(state: State, guard: State["guard"] = () => true): Task<number> {
    if (contiguity) yield* contiguity.restore(state);
    state.guard = (v, to) => guard(v, to) && (contiguity?.allows(state, v, to) ?? true);
    yield* rebalance(state);
    yield* refine(state, context.passes, context.random);
    return violationOf(state);
  }

  /** Sees to the required limits, at the price of the aim. */
  function* rescue(parts: Int32Array): Task<State> {
    const state = within(required, parts);
    if (violationOf(state) === 0) return within(attained(parts), parts);
    yield* rebalance(state);
    yield* repack(state);
    const carved = (yield* polish(state)) > 0 && contiguity && (yield* carveTrees(links, state, context.random));
    if (!carved) return state;
    const other = within(required, carved);
    return (yield* polish(other)) < violationOf(state) ? other : state;
  }

  /** Takes up the aim again after a rescue that failed, as far as that breaks no required limit further. */
  function* feed(state: State): Task<State> {
    const loads = new Loads(level, aimed, state.parts);
    if (!problem.minIsAim || !range(k).some((part) => loads.needy(part))) return state;
    const other = within(loads.raised(), state.parts.slice());
    yield* polish(other);
    const fed = within(attained(other.parts), other.parts);
    return violationOf(fed) <= violationOf(state) ? fed : state;
  }

  function* finish(found: State): Task<Score & { parts: Int32Array }> {
    if (contiguity) yield* polish(found);
    else if (!initial && problem.isMesh) yield* gather(found);
    const rescued = violationOf(found) > 0 ? yield* rescue(found.parts) : found;
    const state = violationOf(rescued) > 0 ? yield* feed(rescued) : rescued;
    if (fewestNeighbors) yield* reduceNeighbors(state, links, (guard) => polish(state, guard));
    return { parts: state.parts, violation: violationOf(state), cost: state.cost, rest: state.rest };
  }

  /** Makes the parts of a mesh connected, if that costs next to nothing. */
  function* gather(state: State): Task {
    const connected = new Contiguity(links);
    if (connected.holds(state)) return;
    const other = within(context.limits, state.parts.slice());
    yield* connected.restore(other);
    other.guard = (v, to) => connected.allows(other, v, to);
    yield* refine(other, 1, context.random);
    if (other.violation <= state.violation && other.cost <= 1.005 * state.cost) adopt(state, other.parts);
  }

  const afresh = (): Task<State> => partitionAfresh(level, options.scheme === "recursive", context);
  let start = initial ? new State(level, context.limits, context.goal, initial.slice()) : yield* afresh();
  if (initial && start.violation > 0) start = yield* refineThroughLevels(level, initial, context);
  let best = yield* finish(start);
  // Tight limits and contiguity can leave one run stuck where another gets through.
  const retries = Math.min(16, Math.floor(2 ** 17 / (level.count + level.nets.entries.length)));
  for (
    done = 1;
    timeLimit ? performance.now() < deadline : done < cycles + (best.violation > 0 ? retries : 0);
    done++
  ) {
    if (best.violation === 0 && best.cost === 0) break;
    const isRun = done < runs || (done >= cycles && (best.violation > 0 || done % 2 === 0));
    const next = yield* finish(yield* isRun ? afresh() : refineThroughLevels(level, best.parts, context));
    if (isBetter(next, best)) best = next;
  }
  if (initial || !level.weights.includes(0)) return best.parts;
  const singly = !contiguous && !fewestNeighbors && !problem.goal.target;
  return spreadWeightless(within(required, best.parts), links, singly);
}
