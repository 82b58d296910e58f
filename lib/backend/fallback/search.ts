// Spends the effort that a problem's settings allow, and sees to the constraints that the cycles leave out.

import type { Problem } from "../backend.js";
import { neighborhoodsOf, netsOf } from "../nets.js";
import { treeMeasure } from "../tree-length.js";
import { rebalance, repack } from "./balance.js";
import { Contiguity } from "./contiguity.js";
import { refine } from "./fm.js";
import { type Level, makeLevel, Random, type Task } from "./level.js";
import { partitionAfresh, refineThroughLevels, type Search } from "./multilevel.js";
import { thinNeighbors } from "./neighbors.js";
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

export function* solve(problem: Problem, report: (fraction: number) => void): Task<Int32Array> {
  const { settings, initial } = problem;
  if (problem.k === 1) return new Int32Array(problem.structure.numVertices);
  const deadline = performance.now() + 1000 * settings.timeLimit;
  const [links, level] = levelsOf(problem);
  const max = problem.maxLoads.map((most, cell) => Math.min(most, level.totals[cell % level.dimensions]));
  const runs = initial ? 1 : settings.runs;
  const cycles = runs + settings.vCycles;
  let done = 0;
  const search: Search = {
    limits: { max, min: problem.minLoads ?? new Float64Array(max.length) },
    goal: goalOf(problem),
    random: new Random(problem.seed),
    passes: 1 + Math.ceil(settings.tuning.fmRounds / 2),
    report: (fraction) =>
      report(
        settings.timeLimit
          ? 1 - (deadline - performance.now()) / 1000 / settings.timeLimit
          : (done + fraction) / cycles,
      ),
  };
  const contiguity = problem.contiguous ? new Contiguity(links) : undefined;

  function* finish(state: State): Task<Score & { parts: Int32Array }> {
    const violation = (): number => state.violation + (contiguity?.holds(state) === false ? 1 : 0);
    function* polish(guard: State["guard"]): Task<number> {
      if (contiguity) yield* contiguity.restore(state);
      state.guard = (v, to) => guard(v, to) && (contiguity?.allows(state, v, to) ?? true);
      yield* rebalance(state);
      yield* refine(state, search.passes, search.random);
      return violation();
    }
    const wasInfeasible = state.violation > 0;
    yield* repack(state);
    if (contiguity || wasInfeasible) yield* polish(() => true);
    if (problem.fewestNeighbors) yield* thinNeighbors(state, links, polish);
    return { parts: state.parts, violation: violation(), cost: state.cost };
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
  return best.parts;
}
