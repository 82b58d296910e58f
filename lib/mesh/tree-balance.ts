// Iterative tree balancing (Özturan, de Cougny, Shephard and Flaherty, 1994). Each part asks its heaviest neighbour for
// load. The requests form trees, and in a tree the flow over each edge that evens out the loads is plain to see. Cells
// then cross the boundaries in those amounts. Work goes only between neighbours, so the parts stay where they were.

import { greatest, range, sum } from "../core/arrays.js";
import { Heap } from "../core/heap.js";
import type { Graph } from "../model/graph.js";

/** The settings of the method `tree`. */
export interface TreeSettings {
  /** The most times that the trees are built. The default is 50. */
  readonly maxIterations?: number;
  /** The most times that one iteration goes over its flows, to send what a part had first to receive. The default is 4. */
  readonly maxPasses?: number;
  /** Which cells leave first: those that cut fewest faces, which is the default, or those nearest the boundary. */
  readonly selection?: "gain" | "layers";
  /** Called after each iteration, with the weight of the heaviest part. */
  readonly onIteration?: (heaviest: number) => void;
}

interface Flow {
  readonly from: number;
  readonly to: number;
  amount: number;
}

class Balancer {
  readonly loads: Float64Array;
  /** Those of each part, and some that have left it. */
  private members: number[][] = [];
  private readonly sizes: Int32Array;
  private readonly queue: Heap;

  constructor(
    private readonly graph: Graph,
    private readonly parts: Int32Array,
    private readonly k: number,
    private readonly byGain: boolean,
  ) {
    [this.loads, this.sizes, this.queue] = [new Float64Array(k), new Int32Array(k), new Heap(parts.length)];
    for (const [cell, part] of parts.entries()) {
      this.loads[part] += this.weigh(cell);
      this.sizes[part]++;
    }
  }

  get hasEmptyPart(): boolean {
    return this.sizes.includes(0);
  }

  /** The flows of one iteration. With `joined`, one tree spans all parts, which frees loads that the requests cannot. */
  plan(joined: boolean): Flow[] {
    const { loads, k } = this;
    const neighbors = this.survey();
    const order = Array.from(range(k)).sort((a, b) => loads[b] - loads[a] || a - b);
    const ranks = new Int32Array(k);
    for (const [rank, part] of order.entries()) ranks[part] = rank;
    const parents = range(k).map((part) =>
      [...neighbors[part]].reduce((best, other) => (ranks[other] < ranks[best] ? other : best), part),
    );
    const downwards = joined ? this.span(order, neighbors, parents) : order;

    const [totals, counts, means] = [loads.slice(), new Float64Array(k).fill(1), new Float64Array(k)];
    for (const part of downwards.toReversed().filter((child) => parents[child] !== child)) {
      totals[parents[part]] += totals[part];
      counts[parents[part]] += counts[part];
    }
    return downwards.flatMap((part) => {
      const parent = parents[part];
      means[part] = parent === part ? totals[part] / counts[part] : means[parent];
      const need = counts[part] * means[part] - totals[part];
      if (parent === part) return [];
      return [need >= 0 ? { from: parent, to: part, amount: need } : { from: part, to: parent, amount: -need }];
    });
  }

  /** Moves cells from the boundary inwards, and lowers the flow by their weight. Parts that do not touch start a new piece. */
  send(flow: Flow): void {
    const { parts, queue, sizes } = this;
    const { offsets, neighbors } = this.graph;
    const { from, to } = flow;
    let clock = 0;
    const offer = (cell: number): void => {
      let [gain, touches] = [0, false];
      for (let i = offsets[cell]; i < offsets[cell + 1]; i++) {
        touches ||= parts[neighbors[i]] === to;
        gain += Number(parts[neighbors[i]] === to) - Number(parts[neighbors[i]] === from);
      }
      // Among equal gains, and without them, the cell that was reached first goes first.
      if (touches && (this.byGain || !queue.has(cell))) queue.set(cell, (this.byGain ? gain : 0) - ++clock / 2 ** 34);
    };
    const own = this.members[from].filter((cell) => parts[cell] === from);
    this.members[from] = own.slice();
    for (const cell of own) offer(cell);
    while (sizes[from] > 1 && (flow.amount > 0 || sizes[to] === 0) && (queue.size > 0 || own.length > 0)) {
      const isSeed = queue.size === 0;
      const cell = isSeed ? (own.pop() as number) : queue.pop();
      if (parts[cell] !== from) continue;
      if (this.weigh(cell) > 2 * flow.amount && sizes[to] > 0) {
        if (isSeed || queue.size === 0) break;
        continue;
      }
      this.move(cell, to);
      flow.amount -= this.weigh(cell);
      for (let i = offsets[cell]; i < offsets[cell + 1]; i++) if (parts[neighbors[i]] === from) offer(neighbors[i]);
    }
    queue.clear();
  }

  private weigh(cell: number): number {
    return this.graph.vertexWeights?.[cell] ?? 1;
  }

  private move(cell: number, to: number): void {
    const from = this.parts[cell];
    this.loads[from] -= this.weigh(cell);
    this.loads[to] += this.weigh(cell);
    this.sizes[from]--;
    this.sizes[to]++;
    this.parts[cell] = to;
    this.members[to].push(cell);
  }

  /** Lists the members of each part anew, and returns its neighbours. */
  private survey(): Set<number>[] {
    const { offsets, neighbors } = this.graph;
    const met = Array.from({ length: this.k }, () => new Set<number>());
    this.members = met.map(() => []);
    for (const [cell, part] of this.parts.entries()) {
      this.members[part].push(cell);
      for (let i = offsets[cell]; i < offsets[cell + 1]; i++)
        if (this.parts[neighbors[i]] !== part) met[part].add(this.parts[neighbors[i]]);
    }
    return met;
  }

  /** Makes `parents` a breadth-first tree from the heaviest part, and returns its parts from the root down. */
  private span(order: readonly number[], neighbors: readonly Set<number>[], parents: Int32Array): number[] {
    parents.fill(-1);
    return order.flatMap((start) => {
      if (parents[start] >= 0) return [];
      parents[start] = order[0];
      const reached = [start];
      for (const part of reached) {
        for (const other of neighbors[part]) {
          if (parents[other] >= 0) continue;
          parents[other] = part;
          reached.push(other);
        }
      }
      return reached;
    });
  }
}

/** @internal Changes `parts` until none is empty or weighs over `limit`, or until that stalls. Returns the iterations. */
export function balanceByTrees(
  graph: Graph,
  parts: Int32Array,
  k: number,
  limit: number,
  settings: TreeSettings,
): number {
  const { maxIterations = 50, maxPasses = 4, selection = "gain", onIteration } = settings;
  const balancer = new Balancer(graph, parts, k, selection === "gain");
  const excessOf = (): number => sum(balancer.loads.map((load) => Math.max(load - limit, 0)));
  let iterations = 0;
  for (
    let stalls = 0;
    iterations < maxIterations && stalls < 4 && (excessOf() > 0 || balancer.hasEmptyPart);
    iterations++
  ) {
    const before = excessOf();
    const flows = balancer.plan(stalls > 0 || balancer.hasEmptyPart);
    for (let pass = 0; pass < maxPasses; pass++) {
      for (const flow of flows) if (pass === 0 || flow.amount >= 1) balancer.send(flow);
    }
    stalls = excessOf() > 0.8 * before ? stalls + 1 : 0;
    onIteration?.(greatest(balancer.loads));
  }
  return iterations;
}
