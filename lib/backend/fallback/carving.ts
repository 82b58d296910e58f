// Contiguous parts as a last resort, by cutting spanning trees. native/multilevel/constraints/carving.cc has the method.

import { greatest, range, rowOf } from "../../core/arrays.js";
import type { Level, Random, Task } from "./level.js";
import type { State } from "./state.js";

/** A spanning tree that prefers the earlier pairs. Those of the components are joined in a chain. */
class Tree {
  readonly isOnly: boolean;
  private readonly children: number[][];
  /** Each vertex after its parent. */
  private readonly order = [0];
  /** Of each vertex and what hangs from it within its piece. */
  private readonly loads: Float64Array;
  /** The highest vertex of each piece. */
  private readonly tops = new Set<number>();

  constructor(
    private readonly weights: Float64Array,
    pairs: readonly (readonly number[])[],
  ) {
    const sets = range(weights.length);
    const neighbors = Array.from(sets, (): number[] => []);
    const find = (start: number): number => {
      let v = start;
      for (; sets[v] !== v; v = sets[v]) sets[v] = sets[sets[v]];
      return v;
    };
    const join = ([u, v]: readonly number[]): boolean => {
      if (find(u) === find(v)) return false;
      sets[find(u)] = find(v);
      neighbors[u].push(v);
      neighbors[v].push(u);
      return true;
    };
    this.isOnly = pairs.filter(join).length === pairs.length;
    const roots = sets.filter((root, v) => root === v);
    for (let i = 1; i < roots.length; i++) join([roots[i - 1], roots[i]]);
    for (const v of this.order) {
      for (const u of neighbors[v]) {
        neighbors[u].splice(neighbors[u].indexOf(v), 1);
        this.order.push(u);
      }
    }
    this.children = neighbors;
    this.loads = weights.slice();
  }

  /** Cuts the tree into the fewest pieces of at most `cap`, and returns how many. */
  cut(cap: number): number {
    const { loads, tops } = this;
    tops.clear();
    for (let i = this.order.length - 1; i >= 0; i--) {
      const v = this.order[i];
      loads[v] = this.weights[v];
      for (const u of this.children[v].sort((a, b) => loads[a] - loads[b])) {
        if (loads[v] + loads[u] > cap) tops.add(u);
        else loads[v] += loads[u];
      }
    }
    return tops.add(0).size;
  }

  /** Cuts off further branches until there are as many pieces as limits, and gives heavier pieces the greater limits. */
  number(max: Float64Array): Int32Array {
    const { loads, tops } = this;
    const distance = (v: number): number => Math.abs(loads[v] - max[0] / 2);
    for (const v of range(loads.length).sort((a, b) => distance(a) - distance(b))) {
      if (tops.size < max.length) tops.add(v);
    }
    const numbers = range(max.length).sort((a, b) => max[a] - max[b]);
    const parts = new Int32Array(loads.length);
    for (const [i, top] of [...tops].sort((a, b) => loads[a] - loads[b]).entries()) parts[top] = numbers[i];
    for (const v of this.order) for (const u of this.children[v]) if (!tops.has(u)) parts[u] = parts[v];
    return parts;
  }
}

/** Contiguous parts within the greatest loads, if it finds any. On a tree with equal limits it does if there are any. */
export function* carveTrees({ nets }: Level, state: State, random: Random): Task<Int32Array | undefined> {
  const { weights, dimensions, fixed, count } = state.level;
  const { max } = state.loads.limits;
  const heaviest = greatest(weights);
  let cap = greatest(max);
  if (dimensions > 1 || heaviest > cap || fixed.some((part) => part >= 0)) return undefined;
  const pairs = Array.from(nets.costs, (_, e) => [...rowOf(nets, e)]).flatMap((pins) =>
    pins.slice(1).map((v, i) => [pins[i], v]),
  );
  const crosses = ([u, v]: number[]): number => Number(state.parts[u] !== state.parts[v]);
  const tries = Math.max(Math.min(2 ** 17 / (pairs.length + count), 64), 2);
  for (let i = 0; i < tries; i++) {
    yield;
    const shuffled = Array.from(random.order(pairs.length), (pair) => pairs[pair]);
    const tree = new Tree(weights, 2 * i < tries ? shuffled.sort((a, b) => crosses(a) - crosses(b)) : shuffled);
    if (tree.cut(cap) > max.length) {
      if (tree.isOnly) break;
      continue;
    }
    for (let tooLow = heaviest - 1; cap - tooLow > 1; ) {
      const middle = tooLow + Math.floor((cap - tooLow) / 2);
      if (tree.cut(middle) > max.length) tooLow = middle;
      else cap = middle;
    }
    tree.cut(cap);
    return tree.number(max);
  }
  return undefined;
}
