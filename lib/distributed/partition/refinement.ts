// The order of the steps that refine a level: Jet with rebalancing after each of its steps, and then FM. The best partition
// that was seen is kept.

import type { Limits } from "../../backend/shares.js";
import type { Tuning } from "../../partition/presets.js";
import { scan } from "../collectives.js";
import { updateGhosts, withGhosts } from "../share.js";
import type { Levels } from "./levels.js";
import { type Allotment, quotasOf, type Sums } from "./quotas.js";

/** What the refiners aim for. The least weights are an aim, and the greatest bind. */
export interface Goal {
  readonly k: number;
  readonly limits: Limits;
  readonly totals: readonly number[];
  /** What a unit of the first weight pays for being away from home, in the input's units of cost. */
  readonly price: number;
}

/** A partition after the ranks have told each other of their moves. */
interface Outcome extends Sums {
  /** The weight above and below the limits, as a share of the total. An empty part counts as a large excess. */
  readonly excess: number;
  readonly shortfall: number;
  /** The cost, raised for the shortfall as the serial engine does. */
  readonly cost: number;
  readonly work: number;
}

const MOST_REBALANCINGS = 3;

class Refiner {
  readonly #parts: Int32Array;
  readonly #keptParts: Int32Array;
  readonly #allotment: Allotment;
  #now: Outcome;
  #kept: Outcome;
  #draws = 0;

  constructor(
    private readonly levels: Levels,
    private readonly goal: Goal,
    own: Int32Array,
  ) {
    const { top, steps } = levels;
    const { k, limits, totals, price } = goal;
    this.#parts = withGhosts(top, own);
    this.#keptParts = this.#parts.slice();
    steps.startRefinement(this.#parts, k, top.homes, price / top.unit);
    this.#now = this.#kept = this.#count();
    const before = this.#now.before.subarray(limits.max.length, limits.max.length + k).reduce((a, b) => a + b);
    const lots = totals.map((total) => (total > top.vertices ? Math.ceil((2 * total) / top.vertices) : 1));
    this.#allotment = {
      limits,
      k,
      lots,
      stretch: [before / top.vertices, (before + top.count) / top.vertices],
      seed: 0,
    };
  }

  /** Returns the parts of the own vertices. */
  run(tuning: Tuning): Int32Array {
    // Each attempt draws other shares, so it is worth going on while the excess falls.
    for (let before = Infinity; this.#kept.excess < before && before > 0; this.#revert()) {
      before = this.#kept.excess;
      this.#rebalance();
      this.#keepIfBetter();
    }
    this.#jet(tuning);
    for (let round = 0; round < tuning.fmRounds; round++) {
      const before = this.#kept.cost;
      this.#confine(false);
      this.levels.steps.search(this.#parts);
      this.#settle();
      this.#keepIfBetter();
      this.#revert();
      if (before - this.#kept.cost <= tuning.jetTolerance * before) break;
    }
    return this.#parts.subarray(0, this.levels.top.count);
  }

  #jet({ jetPatience, jetTolerance, jetTemperature, jetWork, passPrice }: Tuning): void {
    const { steps, top } = this.levels;
    const proposals = new Int32Array(2 * this.#parts.length);
    let paid = this.#now.work;
    const unpaid = (): number => (this.#now.work - paid) / Math.max(top.volume, 2 ** 20);
    for (let fruitless = 0; fruitless < jetPatience && unpaid() < jetWork; fruitless++) {
      this.#confine(false);
      steps.propose(jetTemperature, proposals);
      steps.move(updateGhosts(top, proposals, 2), this.#parts);
      this.#settle();
      this.#rebalance();
      const before = this.#kept.cost;
      this.#keepIfBetter();
      if (before - this.#kept.cost <= Math.max(jetTolerance, passPrice * unpaid()) * before) continue;
      fruitless = -1;
      paid = this.#now.work;
    }
    this.#revert();
  }

  #rebalance(): void {
    for (let i = 0; i < MOST_REBALANCINGS && this.#now.excess + (i === 0 ? this.#now.shortfall : 0) > 0; i++) {
      this.#confine(i > 0);
      this.levels.steps.rebalance(this.#parts);
      this.#settle();
    }
  }

  #confine(isUrgent: boolean): void {
    this.levels.steps.confine(quotasOf(this.#now, { ...this.#allotment, seed: this.#draws++ }, isUrgent));
  }

  #settle(): void {
    updateGhosts(this.levels.top, this.#parts);
    this.#now = this.#count();
  }

  #count(): Outcome {
    const { k, limits, totals } = this.goal;
    const [own] = this.levels.steps.tally(this.#parts);
    const { before, total } = scan(this.levels.world.wire, own);
    const cells = limits.max.length;
    let [excess, shortfall] = [0, 0];
    for (let cell = 0; cell < cells; cell++) {
      const all = totals[cell % totals.length] || 1;
      excess += Math.max(total[cell] - limits.max[cell], 0) / all;
      shortfall += Math.max(limits.min[cell] - total[cell], 0) / all;
    }
    for (let part = 0; part < k; part++) excess += total[cells + part] === 0 ? totals.length : 0;
    const [cost, work] = total.subarray(cells + 3 * k);
    return { own, before, total, excess, shortfall, cost: (cost + 1) * (1 + 20 * shortfall), work };
  }

  #keepIfBetter(): void {
    if ((this.#now.excess - this.#kept.excess || this.#now.cost - this.#kept.cost) >= 0) return;
    this.#kept = this.#now;
    this.#keptParts.set(this.#parts);
  }

  /** Each rank has kept its ghosts' parts too, so this needs no messages. */
  #revert(): void {
    if (this.#now === this.#kept) return;
    this.#parts.set(this.#keptParts);
    this.levels.steps.tally(this.#parts);
    this.#now = this.#kept;
  }
}

/** Takes and returns the parts of the own vertices of the top level. */
export function refine(levels: Levels, goal: Goal, parts: Int32Array, tuning: Tuning): Int32Array {
  return new Refiner(levels, goal, parts).run(tuning);
}
