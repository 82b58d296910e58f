import { range, rowOf } from "../../core/arrays.js";
import type { Level, Random, Task } from "./level.js";
import type { State } from "./state.js";
import type { Target } from "./target.js";

/** The swaps that annealing may try, and the most sweeps over all pairs that it makes of them. */
const [MOST_TRIES, MOST_SWEEPS] = [2 ** 21, 256];
/** On a large target, only nodes that are near each other in its order make up these pairs. */
const MOST_PAIRS = 2 ** 18;

/**
 * Nets that reach other blocks pull each member towards the half that is nearer to those (Pellegrini, SHPCC 1994), in units
 * of a net between the halves. `nodesOf` has the nodes of each vertex's block.
 */
export function pullsOn(
  { nets, incidence }: Level,
  target: Target,
  nodesOf: readonly Int32Array[],
  members: Int32Array,
  [low, high]: readonly Int32Array[],
): Level["homes"] {
  const mean = (nodes: Int32Array, of: (node: number) => number): number =>
    nodes.reduce((total, node) => total + of(node), 0) / nodes.length;
  const apart = (some: Int32Array, others: Int32Array): number =>
    mean(some, (a) => mean(others, (b) => target.from(a)[b]));
  const [width, leanings] = [apart(low, high) || Infinity, new Map<Int32Array, number>()];
  const pulls = Float64Array.from(members, (v) => {
    let pull = 0;
    for (const e of rowOf(incidence, v)) {
      const pins = rowOf(nets, e);
      const outer = pins.length > 64 ? [] : [...pins].filter((u) => nodesOf[u] !== nodesOf[v]);
      for (const far of outer.map((u) => nodesOf[u])) {
        const leaning = leanings.get(far) ?? (apart(low, far) - apart(high, far)) / width;
        leanings.set(far, leaning);
        pull += (nets.costs[e] * leaning) / (outer.length * (pins.length - outer.length));
      }
    }
    return pull;
  });
  return { parts: Int32Array.from(pulls, (pull) => Number(pull > 0)), costs: pulls.map(Math.abs) };
}

/** For each part, each other that shares nets with it, followed by how much. */
function findTraffic(state: State): number[][] {
  const traffic = Array.from(range(state.loads.k), () => new Map<number, number>());
  state.level.nets.costs.forEach((cost, e) => {
    const parts = state.partsOf(e).slice(0, 64);
    for (const a of parts) for (const b of parts) traffic[a].set(b, (traffic[a].get(b) ?? 0) + cost / parts.length);
  });
  return traffic.map((amounts) => [...amounts].flat());
}

/**
 * Renumbers the parts by swapping pairs while that brings those which share nets closer together in the target graph.
 * Only parts with equal limits and no fixed vertex change places.
 */
export function* placeParts(state: State, target: Target, sorted: Int32Array, random: Random): Task<Int32Array> {
  const { level, loads } = state;
  const { k, limits } = loads;
  const [traffic, pinned, order] = [findTraffic(state), new Set(level.fixed), [...sorted]];
  const kinds = Array.from(range(k), (part) => {
    const cells = [part * level.dimensions, (part + 1) * level.dimensions] as const;
    return pinned.has(part) ? `fixed ${part}` : `${limits.min.subarray(...cells)} to ${limits.max.subarray(...cells)}`;
  });
  const pairs = order.flatMap((a, i) =>
    order.slice(i + 1, i + 1 + MOST_PAIRS / k).flatMap((b) => (kinds[a] === kinds[b] ? [[a, b]] : [])),
  );

  const costOf = (nodes: Int32Array, parts: readonly number[]): number => {
    let cost = 0;
    for (const a of parts) {
      const distances = target.from(nodes[a]);
      for (let i = 0; i < traffic[a].length; i += 2) cost += traffic[a][i + 1] * distances[nodes[traffic[a][i]]];
    }
    return cost;
  };
  const swapIf = (nodes: Int32Array, pair: readonly number[], growth: number): boolean => {
    const [[a, b], bound] = [pair, growth * costOf(nodes, pair)];
    [nodes[a], nodes[b]] = [nodes[b], nodes[a]];
    const isTaken = costOf(nodes, pair) < bound;
    if (!isTaken) [nodes[a], nodes[b]] = [nodes[b], nodes[a]];
    return isTaken;
  };
  // One placement only ever improves. The other first takes losses, and ever smaller ones.
  const [greedy, annealed] = [range(k), range(k)];
  const sweeps = Math.min(Math.ceil(MOST_TRIES / pairs.length), MOST_SWEEPS);
  for (let left = sweeps; left > 0; left--) {
    for (const i of random.order(pairs.length)) swapIf(annealed, pairs[i], 1 + (0.5 * left) / sweeps);
    yield;
  }
  for (const nodes of [greedy, annealed])
    while (pairs.filter((pair) => swapIf(nodes, pair, 1 - 1e-9)).length > 0) yield;
  const best = costOf(annealed, order) < costOf(greedy, order) ? annealed : greedy;
  return state.parts.map((part) => best[part]);
}
