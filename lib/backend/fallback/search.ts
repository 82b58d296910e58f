// Spends the effort that a problem's settings allow, and sees to the constraints that the cycles leave out.

import { range } from "../../core/arrays.js";
import { neighborhoodsOf, netsOf } from "../nets.js";
import type { Problem } from "../problem.js";
import type { Limits } from "../shares.js";
import { treeMeasure } from "../tree-length.js";
import { adopt, rebalance, repack } from "./balance.js";
import { carveTrees } from "./carving.js";
import { Contiguity } from "./contiguity.js";
import { refine } from "./fm.js";
import { type Level, makeLevel, Random, type Task } from "./level.js";
import { Loads } from "./loads.js";
import { partitionAfresh, refineThroughLevels, type Search } from "./multilevel.js";
import { thinNeighbors } from "./neighbors.js";
import { spreadWeightless } from "./spreading.js";
import { type Goal, isBetter, type Score, State } from "./state.js";

function goalOf({ objective, structure, distances, k }: Problem): Goal {
  if (distances) {
    const rows = Array.from({ length: k }, (_, node) => distances.subarray(node * k, (node + 1) * k));
    return { perPart: 1, perCut: 0, treeLength: treeMeasure({ size: k, from: (node) => rows[node] }) };
  }
  if (structure.kind === "graph" || objective === "km1") return { perPart: 1, perCut: 0 };
  return { perPart: objective === "soed" ? 1 : 0, perCut: 1 };
}

/** The level whose nets say what touches what, and the level whose nets have the objective's costs. */
function levelsOf(problem: Problem): [Level, Level] {
  const { structure, initial, migrationCosts } = problem;
  const count = structure.numVertices;
  const vertices = {
    count,
    dimensions: problem.weightsPerVertex,
    weights: problem.vertexWeights ?? new Float64Array(count).fill(1),
    fixed: problem.fixed ?? new Int32Array(count).fill(-1),
    homes: initial && migrationCosts && { parts: initial, costs: migrationCosts },
  };
  const links = makeLevel(vertices, netsOf(structure));
  const isVolume = problem.objective === "volume" && structure.kind === "graph";
  return [links, isVolume ? makeLevel(vertices, neighborhoodsOf(structure, problem.vertexSizes)) : links];
}

/** As those of a mesh are. */
function hasEvenDegrees(offsets: Int32Array): boolean {
  const count = offsets.length - 1;
  const squares = offsets.reduce((sum, end, v) => (v === 0 ? 0 : sum + (end - offsets[v - 1]) ** 2), 0);
  return squares * count < 1.5 * offsets[count] ** 2;
}

/** Where no vertex weighs anything, the search starts from parts of equally many, and leaves them only for a gain. */
function* solveWeightless(problem: Problem, report: (fraction: number) => void): Task<Int32Array> {
  const { k, settings, structure } = problem;
  const maxLoads = new Float64Array(k).fill(Math.ceil(structure.numVertices / k));
  const even = { ...problem, weightsPerVertex: 1, vertexWeights: undefined, minLoads: undefined, maxLoads };
  const initial = yield* solve({ ...even, settings: { ...settings, timeLimit: 0 } }, () => {});
  return yield* solve(
    { ...problem, initial, settings: { ...settings, vCycles: Math.max(settings.vCycles, 1) } },
    report,
  );
}

export function* solve(problem: Problem, report: (fraction: number) => void): Task<Int32Array> {
  const { settings, initial } = problem;
  if (problem.k === 1) return new Int32Array(problem.structure.numVertices);
  if (!initial && problem.vertexWeights?.every((weight) => weight === 0))
    return yield* solveWeightless(problem, report);
  const deadline = performance.now() + 1000 * settings.timeLimit;
  const [links, level] = levelsOf(problem);
  const max = problem.maxLoads.map((most, cell) => Math.min(most, level.totals[cell % level.dimensions]));
  const aimed = { max, min: problem.minLoads ?? new Float64Array(max.length) };
  const binding = problem.minIsAim ? { max, min: new Float64Array(max.length) } : aimed;
  /** Limits that keep as much of the aim as a partition has. */
  const attained = (parts: Int32Array): Limits => (problem.minIsAim ? new Loads(level, aimed, parts).lowered() : aimed);
  const isFeasible = (parts: Int32Array): boolean => new Loads(level, binding, parts).violation === 0;
  const runs = initial ? 1 : settings.runs;
  const cycles = runs + settings.vCycles;
  let done = 0;
  const search: Search = {
    limits: initial && isFeasible(initial) ? attained(initial) : aimed,
    goal: goalOf(problem),
    random: new Random(problem.seed),
    passes: 1 + Math.ceil(settings.tuning.fm.rounds / 2),
    report: (fraction) =>
      report(
        settings.timeLimit
          ? 1 - (deadline - performance.now()) / 1000 / settings.timeLimit
          : (done + fraction) / cycles,
      ),
  };
  const contiguity = problem.contiguous ? new Contiguity(links) : undefined;

  const violationOf = (state: State): number => state.violation + (contiguity?.holds(state) === false ? 1 : 0);
  const within = (limits: Limits, parts: Int32Array): State => new State(level, limits, search.goal, parts);

  function* polish(state: State, guard: State["guard"] = () => true): Task<number> {
    if (contiguity) yield* contiguity.restore(state);
    state.guard = (v, to) => guard(v, to) && (contiguity?.allows(state, v, to) ?? true);
    yield* rebalance(state);
    yield* refine(state, search.passes, search.random);
    return violationOf(state);
  }

  /** Sees to the binding limits, at the price of the aim. */
  function* rescue(parts: Int32Array): Task<State> {
    const state = within(binding, parts);
    if (violationOf(state) === 0) return within(attained(parts), parts);
    yield* rebalance(state);
    yield* repack(state);
    const carved = (yield* polish(state)) > 0 && contiguity && (yield* carveTrees(links, state, search.random));
    if (!carved) return state;
    const other = within(binding, carved);
    return (yield* polish(other)) < violationOf(state) ? other : state;
  }

  /** Takes up the aim again after a rescue that failed, as far as that breaks no binding limit further. */
  function* feed(state: State): Task<State> {
    const loads = new Loads(level, aimed, state.parts);
    if (!problem.minIsAim || !range(problem.k).some((part) => loads.needy(part))) return state;
    const other = within(loads.raised(), state.parts.slice());
    yield* polish(other);
    const fed = within(attained(other.parts), other.parts);
    return violationOf(fed) <= violationOf(state) ? fed : state;
  }

  function* finish(found: State): Task<Score & { parts: Int32Array }> {
    if (contiguity) yield* polish(found);
    else if (!initial && !problem.fixed) yield* gather(found);
    const rescued = violationOf(found) > 0 ? yield* rescue(found.parts) : found;
    const state = violationOf(rescued) > 0 ? yield* feed(rescued) : rescued;
    if (problem.fewestNeighbors) yield* thinNeighbors(state, links, (guard) => polish(state, guard));
    return { parts: state.parts, violation: violationOf(state), cost: state.cost };
  }

  /** Rids the parts of a graph of their stray pieces, if that costs next to nothing. */
  function* gather(state: State): Task {
    const connected = problem.structure.kind === "graph" && level.dimensions === 1 ? new Contiguity(links) : undefined;
    if (!connected || connected.holds(state) || !hasEvenDegrees(problem.structure.offsets)) return;
    const other = within(search.limits, state.parts.slice());
    yield* connected.restore(other);
    other.guard = (v, to) => connected.allows(other, v, to);
    yield* refine(other, 1, search.random);
    if (other.violation <= state.violation && other.cost <= 1.005 * state.cost) adopt(state, other.parts);
  }

  const afresh = (): Task<State> => partitionAfresh(level, settings.scheme === "recursive", search);
  let start = initial ? new State(level, search.limits, search.goal, initial.slice()) : yield* afresh();
  if (initial && start.violation > 0) start = yield* refineThroughLevels(level, initial, search);
  let best = yield* finish(start);
  // Tight limits and contiguity can leave one run stuck where another gets through.
  const retries = Math.min(16, Math.floor(2 ** 17 / (level.count + level.nets.entries.length)));
  for (
    done = 1;
    settings.timeLimit ? performance.now() < deadline : done < cycles + (best.violation > 0 ? retries : 0);
    done++
  ) {
    if (best.violation === 0 && best.cost === 0) break;
    const isRun = done < runs || (done >= cycles && (best.violation > 0 || done % 2 === 0));
    const next = yield* finish(yield* isRun ? afresh() : refineThroughLevels(level, best.parts, search));
    if (isBetter(next, best)) best = next;
  }
  if (initial || !problem.vertexWeights?.includes(0)) return best.parts;
  const singly = !problem.contiguous && !problem.fewestNeighbors && !problem.distances;
  return spreadWeightless(within(binding, best.parts), links, singly);
}

/** Runs the search to its end. */
export function partition(problem: Problem): Int32Array {
  const task = solve(problem, () => {});
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
