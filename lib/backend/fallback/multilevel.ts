// The multilevel cycles: coarsen, split the coarsest level by recursive bisection, and refine on the way back.

import { greatest, range } from "../../core/arrays.js";
import { type Limits, limitGroups } from "../shares.js";
import { rebalance } from "./balance.js";
import { coarsen } from "./coarsen.js";
import { GainQueue, refine } from "./fm.js";
import { extract, type Level, makeLevel, type Random, type Task } from "./level.js";
import { placeParts, pullsOn } from "./mapping.js";
import { netsOf } from "./nets.js";
import { type Goal, isBetter, State } from "./state.js";
import type { Target } from "./target.js";

export interface Search {
  readonly limits: Limits;
  readonly goal: Goal;
  readonly random: Random;
  /** The most FM passes on each level. */
  readonly passes: number;
  /** Told how much of the cycle is done. */
  readonly report?: (fraction: number) => void;
}

const BISECTION_SIZE = 64;
const VERTICES_PER_PART = 60;

/** Limits that a level can meet although its clusters are heavy. */
function loosen(limits: Limits, level: Level): Limits {
  const k = limits.max.length / level.dimensions;
  const fair = limitGroups(
    Array.from(range(k), (part) => [part, part]),
    limits,
    level.totals,
    0,
  ).max;
  const leeway = (cell: number): number => Math.ceil(level.totals[cell % level.dimensions] / level.count);
  return {
    max: limits.max.map((most, cell) => Math.max(most, fair[cell] + leeway(cell))),
    min: limits.min.map((least, cell) => Math.min(least, Math.max(fair[cell] - leeway(cell), 0))),
  };
}

/** One cycle. `start` is a partition for clusters to stay within, or a way to partition the coarsest level. */
function* cycle(
  finest: Level,
  wanted: number,
  search: Search,
  start: Int32Array | ((level: Level, limits: Limits) => Task<Int32Array>),
): Task<State> {
  const levels = [{ level: finest, clusters: range(0) }];
  let groups: Int32Array | undefined = typeof start === "function" ? undefined : start.slice();
  for (;;) {
    const next = yield* coarsen(levels[levels.length - 1].level, wanted, groups, search.random);
    if (!next) break;
    levels.push(next);
    const fine = groups;
    groups = fine && new Int32Array(next.level.count);
    for (let v = 0; fine && groups && v < fine.length; v++) groups[next.clusters[v]] = fine[v];
  }

  let parts = groups;
  for (let depth = levels.length - 1; ; depth--) {
    search.report?.(1 - (depth + 1) / (levels.length + 1));
    const { level, clusters } = levels[depth];
    const limits = depth > 0 ? loosen(search.limits, level) : search.limits;
    if (typeof start === "function") parts ??= yield* start(level, limits);
    const state = new State(level, limits, search.goal, parts as Int32Array);
    yield* rebalance(state);
    yield* refine(state, search.passes, search.random);
    if (depth === 0) return state;
    parts = clusters.map((cluster) => state.parts[cluster]);
  }
}

function* bestOf(tries: number, attempt: () => Task<State>): Task<Int32Array> {
  let best = yield* attempt();
  for (let i = 1; i < tries; i++) {
    const next = yield* attempt();
    if (isBetter(next, best)) best = next;
  }
  return best.parts;
}

/** Grows side 0 from random vertices, the best gain first. */
function* grow(level: Level, limits: Limits, search: Search): Task<State> {
  const state = new State(
    level,
    limits,
    search.goal,
    level.fixed.map((side) => (side < 0 ? 1 : side)),
  );
  const { loads, parts } = state;
  const queue = new GainQueue(state, (v) => (parts[v] === 1 && loads.fits(v, 1, 0) ? 0 : -1));
  for (const seed of search.random.order(level.count)) {
    if (loads.room(0) <= loads.room(1)) break;
    queue.offer(seed);
    for (let v = queue.next(); v >= 0 && loads.room(0) > loads.room(1); v = queue.next()) queue.move(v, 0);
  }
  yield* rebalance(state);
  yield* refine(state, 2, search.random);
  if (!level.homes) return state;
  // The sides may have come out the wrong way round, which no move of one vertex mends.
  const sides = parts.map((side, v) => (level.fixed[v] < 0 ? 1 - side : side));
  const turned = new State(level, limits, search.goal, sides);
  yield* rebalance(turned);
  yield* refine(turned, 2, search.random);
  return isBetter(turned, state) ? turned : state;
}

/** The side of each vertex, where side 0 stands for the parts `halves[0]`. */
function bisect(level: Level, halves: readonly Int32Array[], search: Search): Task<Int32Array> {
  const count = halves[0].length + halves[1].length;
  const limits = limitGroups(halves, search.limits, level.totals, 1 / (32 - Math.clz32(count - 1)));
  const twoWay = { ...search, limits, goal: { perPart: 1, perCut: 0 }, report: undefined };
  const sided = { ...level, fixed: level.fixed.map((part) => (part < 0 ? -1 : Number(halves[1].includes(part)))) };
  const k = search.limits.max.length / level.dimensions;
  return bestOf(Math.ceil((3 * count) / k), () =>
    cycle(sided, BISECTION_SIZE, twoWay, (coarsest, loose) => bestOf(3, () => grow(coarsest, loose, twoWay))),
  );
}

function* splitRecursively(level: Level, order: Int32Array, search: Search): Task<Int32Array> {
  const { perPart, perCut, target } = search.goal;
  const scratch = new Int32Array(level.count).fill(-1);
  const blocks = [{ members: range(level.count), numbers: order }];
  const numbersOf = new Array<Int32Array>(level.count).fill(order);
  for (const { members, numbers } of blocks) {
    if (numbers.length === 1 || members.length === 0) continue;
    const halves = [numbers.subarray(0, numbers.length >> 1), numbers.subarray(numbers.length >> 1)];
    const piece = yield* extract(level, members, scratch, (lostPins) => perPart + (lostPins ? 0 : perCut));
    const homes = target && pullsOn(level, target, numbersOf, members, halves);
    const sides = yield* bisect({ ...piece, homes }, halves, search);
    for (const [i, v] of members.entries()) numbersOf[v] = halves[sides[i]];
    blocks.push(
      ...halves.map((half, side) => ({ members: members.filter((_, i) => sides[i] === side), numbers: half })),
    );
  }
  return Int32Array.from(numbersOf, ([number]) => number);
}

/** Sorts the nodes of a target so that each half, and each half of that, lies together. */
function* orderOf({ graph, size: count }: Target, search: Search): Task<Int32Array> {
  const [nets, weights] = [netsOf(graph), new Float64Array(count).fill(1)];
  const longest = greatest(nets.costs) || 1;
  const costs = nets.costs.map((distance) => (distance / longest + 1e-4) ** -3);
  const level = makeLevel({ count, dimensions: 1, weights, fixed: new Int32Array(count).fill(-1) }, { ...nets, costs });
  const single = { ...search, limits: { max: weights, min: weights }, goal: { perPart: 1, perCut: 0 } };
  const places = yield* splitRecursively(level, range(count), single);
  return range(count).sort((a, b) => places[a] - places[b]);
}

/** With `recursive`, the finest level itself is bisected. */
export function partitionAfresh(level: Level, recursive: boolean, search: Search): Task<State> {
  const k = search.limits.max.length / level.dimensions;
  const wanted = recursive ? level.count : Math.max(VERTICES_PER_PART * k, level.count >> 5);
  return cycle(level, wanted, search, function* (coarsest) {
    const { limits, goal, random } = search;
    const order = goal.target ? yield* orderOf(goal.target, search) : range(k);
    const parts = yield* splitRecursively(coarsest, order, search);
    return goal.target
      ? yield* placeParts(new State(coarsest, limits, goal, parts), goal.target, order, random)
      : parts;
  });
}

/** A V-cycle. The result may be worse than `parts`, which is left as it is. */
export function refineThroughLevels(level: Level, parts: Int32Array, search: Search): Task<State> {
  return cycle(level, (VERTICES_PER_PART * search.limits.max.length) / level.dimensions, search, parts);
}
