// The order of the steps that refine a level: Jet with rebalancing after each of its steps, and then FM. The best partition
// that was seen is kept.

import type { Limits } from "../../backend/shares.js";
import type { Tuning } from "../../backend/tuning.js";
import { concat } from "../../core/arrays.js";
import { scan } from "../collectives.js";
import type { Levels } from "./levels.js";

/** What the refiners aim for. The least weights are an aim, and the greatest must be met. */
export interface Goal {
  readonly k: number;
  readonly limits: Limits;
  /** What a unit of the first weight pays for being away from home, in the input's units of cost. */
  readonly price: number;
}

/** A partition after the ranks have told each other of their moves. */
interface Outcome {
  /** The weight above and below the limits, as a share of the total. An empty part counts as a large excess. */
  readonly excess: number;
  readonly shortfall: number;
  /** The cost, raised for the shortfall as the serial engine does. */
  readonly cost: number;
  readonly work: number;
}

export interface Refined {
  readonly parts: Int32Array;
  readonly fits: boolean;
}

const MOST_REBALANCINGS = 3;

class Refiner {
  #now: Outcome;
  #kept: Outcome;

  constructor(
    private readonly levels: Levels,
    { k, limits, price }: Goal,
    own: Int32Array,
  ) {
    const { top, steps } = levels;
    steps.startRefinement(own, top.halo.ofGhosts(own), k, concat(limits.min, limits.max), top.homes, price / top.unit);
    this.#now = this.#kept = this.#count();
    steps.keep();
  }

  /** Returns the parts of the own vertices, and whether they meet the limits. */
  run(tuning: Tuning): Refined {
    // Each attempt draws other shares, so it is worth going on while the excess falls.
    for (let before = Infinity; this.#kept.excess < before && before > 0; this.#revert()) {
      before = this.#kept.excess;
      this.#rebalance();
      this.#keepIfBetter();
    }
    this.#jet(tuning);
    for (let round = 0; round < tuning.fm.rounds; round++) {
      const before = this.#kept.cost;
      this.levels.steps.confine(0);
      this.levels.steps.search(this.levels.top.halo.outbox());
      this.#settle();
      this.#keepIfBetter();
      this.#revert();
      if (before - this.#kept.cost <= tuning.jet.tolerance * before) break;
    }
    return { parts: this.levels.steps.parts()[0], fits: this.#kept.excess === 0 };
  }

  #jet({ jet, refinement }: Tuning): void {
    const { steps, top } = this.levels;
    const { halo } = top;
    let paid = this.#now.work;
    const unpaid = (): number => (this.#now.work - paid) / Math.max(top.entries, 2 ** 20);
    for (let fruitless = 0; fruitless < jet.patience && unpaid() < jet.work; fruitless++) {
      steps.confine(0);
      steps.propose(jet.temperature, halo.outbox(2));
      steps.move(halo.deliver(2), halo.outbox());
      this.#settle();
      this.#rebalance();
      const before = this.#kept.cost;
      this.#keepIfBetter();
      if (before - this.#kept.cost <= Math.max(jet.tolerance, refinement.gainPerPass * unpaid()) * before) continue;
      fruitless = -1;
      paid = this.#now.work;
    }
    this.#revert();
  }

  #rebalance(): void {
    for (let i = 0; i < MOST_REBALANCINGS && this.#now.excess + (i === 0 ? this.#now.shortfall : 0) > 0; i++) {
      this.levels.steps.confine(Number(i > 0));
      this.levels.steps.rebalance(this.levels.top.halo.outbox());
      this.#settle();
    }
  }

  #settle(): void {
    this.levels.steps.follow(this.levels.top.halo.deliver());
    this.#now = this.#count();
  }

  #count(): Outcome {
    const { steps, world } = this.levels;
    const { before, total } = scan(world.wire, steps.tally()[0]);
    const [excess, shortfall, cost, work] = steps.judge(before, total)[0];
    return { excess, shortfall, cost: (cost + 1) * (1 + 20 * shortfall), work };
  }

  #keepIfBetter(): void {
    if ((this.#now.excess - this.#kept.excess || this.#now.cost - this.#kept.cost) >= 0) return;
    this.#kept = this.#now;
    this.levels.steps.keep();
  }

  /** Each rank has kept its ghosts' parts too, so this needs no messages. */
  #revert(): void {
    if (this.#now === this.#kept) return;
    this.levels.steps.revert();
    this.#now = this.#kept;
  }
}

/** Takes and returns the parts of the own vertices of the top level. */
export function refine(levels: Levels, goal: Goal, parts: Int32Array, tuning: Tuning): Refined {
  return new Refiner(levels, goal, parts).run(tuning);
}
