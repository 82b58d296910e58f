// k-way FM (Fiduccia and Mattheyses, DAC 1982). A pass moves each vertex at most once, always the one of the best gain,
// and keeps the best prefix. Keys are hopeful estimates, and a vertex is rated again when it comes to the top.

import { Heap } from "../../core/heap.js";
import type { Random, Task } from "./level.js";
import { isBetter, type State } from "./state.js";

const LARGEST_STIRRED_NET = 100;

/** A queue of vertices by gain, which follows the moves that are made through it. */
export class GainQueue {
  private readonly heap: Heap;
  private readonly estimates: Float64Array;
  private readonly done: Uint8Array;
  private readonly passedOver: number[] = [];
  /** The target of the vertex that `next` returned. */
  target = -1;

  /** `choose(v)` gives the target for a vertex whose affinities are set, or -1. `weigh` turns a gain into a key. */
  constructor(
    private readonly state: State,
    private readonly choose: (v: number) => number,
    private readonly weigh: (v: number, gain: number) => number = (_, gain) => gain,
  ) {
    const { count, fixed } = state.level;
    this.heap = new Heap(count);
    this.estimates = new Float64Array(count).fill(Number.NaN);
    this.done = Uint8Array.from(fixed, (part) => (part < 0 ? 0 : 1));
  }

  /** Rates a vertex, and queues it if it has a move. */
  offer(v: number): void {
    if (!this.done[v] && this.appraise(v)) this.heap.set(v, this.weigh(v, this.estimates[v]));
  }

  /** The vertex with the best move, or -1. */
  next(): number {
    while (this.heap.size > 0) {
      const v = this.heap.pop();
      if (!this.appraise(v)) {
        this.passedOver.push(v);
        continue;
      }
      const key = this.weigh(v, this.estimates[v]);
      if (key < this.heap.topKey) this.heap.set(v, key);
      else if (this.state.guard(v, this.target)) return v;
    }
    return -1;
  }

  /** Gives another chance to the best few of the vertices that had no move when their turn came. */
  recall(): void {
    for (const v of this.passedOver.splice(0).slice(0, 64)) {
      if (!this.done[v]) this.heap.set(v, Infinity);
    }
  }

  move(v: number, to: number): void {
    const { offsets, entries } = this.state.level.nets;
    const stirred: number[] = [];
    this.done[v] = 1;
    this.state.move(v, to, (e, change) => {
      for (let i = offsets[e]; i < offsets[e + 1] && offsets[e + 1] - offsets[e] <= LARGEST_STIRRED_NET; i++) {
        this.estimates[entries[i]] += change;
        if (!this.done[entries[i]]) stirred.push(entries[i]);
      }
    });
    for (const u of stirred) {
      if (Number.isNaN(this.estimates[u])) this.offer(u);
      else this.heap.set(u, this.weigh(u, this.estimates[u]));
    }
  }

  private appraise(v: number): boolean {
    const { sums } = this.state.rate(v);
    this.target = this.choose(v);
    this.estimates[v] = (this.target < 0 ? 0 : sums[this.target]) - sums[this.state.parts[v]];
    return this.target >= 0;
  }
}

/** Of the parts that a rated vertex touches, the one that it likes best among those that `allowed` passes. Or -1. */
export function bestTarget(state: State, v: number, allowed: (to: number) => boolean): number {
  const { keys, sums, size } = state.affinities;
  let best = -1;
  for (let i = 0; i < size; i++) {
    if (keys[i] !== state.parts[v] && (best < 0 || sums[keys[i]] > sums[best]) && allowed(keys[i])) best = keys[i];
  }
  return best;
}

/** With `daring`, a move may overload a part. The next must then relieve it, which is how full parts trade vertices. */
function* runPass(state: State, daring: boolean, random: Random): Task {
  const { level, loads, parts } = state;
  const allowed = (v: number, to: number): boolean => {
    if (!daring) return loads.fits(v, parts[v], to);
    return loads.sizes[parts[v]] > 1 && (loads.violation === 0 || loads.overloaded(parts[v]));
  };
  const queue = new GainQueue(state, (v) => bestTarget(state, v, (to) => allowed(v, to)));
  const order = random.order(level.count);
  for (let i = 0; i < order.length; i++) {
    if (i % 4096 === 0) yield;
    if (state.onBoundary(order[i])) queue.offer(order[i]);
  }
  const patience = Math.min(20 + level.count / 10, 100 * loads.k + 200);
  let best = { violation: state.violation, cost: state.cost, rest: state.rest };
  const trail: [number, number][] = [];
  for (let v = queue.next(), moves = 1; v >= 0 && trail.length < patience; v = queue.next(), moves++) {
    if (moves % 1024 === 0) yield;
    trail.push([v, parts[v]]);
    queue.move(v, queue.target);
    if (daring) queue.recall();
    if (isBetter(best, state)) continue;
    best = { violation: state.violation, cost: state.cost, rest: state.rest };
    trail.length = 0;
  }
  for (const [v, from] of trail.reverse()) state.move(v, from);
}

export function* refine(state: State, passes: number, random: Random): Task {
  for (let pass = 0; pass < passes; pass++) {
    const enough = 0.999 * state.cost;
    yield* runPass(state, false, random);
    if (state.cost >= enough) yield* runPass(state, true, random);
    if (state.cost >= enough) return;
  }
}
