// A partition under refinement. The affinity of a vertex to a part says how much it would like to be there, and the gain
// of a move is the affinity to the new part less that to the old.

import { Tally } from "../../core/tally.js";
import type { Limits } from "../shares.js";
import type { Level } from "./level.js";
import { Loads } from "./loads.js";
import type { Target } from "./target.js";

/**
 * What a cut net costs for each unit of its weight: `perPart` for each part after the first, plus `perCut`. With
 * a `target`, it costs the length of a tree that joins its parts there instead.
 */
export interface Goal {
  readonly perPart: number;
  readonly perCut: number;
  readonly target?: Target;
}

/** Less is better, and balance comes first. */
export interface Score {
  readonly violation: number;
  readonly cost: number;
  /** What `cost` has lost to rounding, so that light edges still count beside a huge one. */
  readonly rest: number;
}

export function isBetter(a: Score, b: Score): boolean {
  return a.violation < b.violation || (a.violation === b.violation && a.cost - b.cost < b.rest - a.rest);
}

export class State implements Score {
  readonly loads: Loads;
  /** Those of the vertex that was last rated. */
  readonly affinities: Tally;
  cost = 0;
  rest = 0;
  /** A rule that single moves must obey besides the limits. */
  guard: (v: number, to: number) => boolean = () => true;
  // Net e touches `spans[e]` parts. They and its pins in each are listed from the offset of its pins on.
  private readonly spans: Int32Array;
  private readonly netParts: Int32Array;
  private readonly netCounts: Int32Array;

  constructor(
    readonly level: Level,
    limits: Limits,
    readonly goal: Goal,
    readonly parts: Int32Array,
  ) {
    const { nets, homes } = level;
    this.loads = new Loads(level, limits, parts);
    this.affinities = new Tally(this.loads.k);
    this.spans = new Int32Array(nets.costs.length);
    this.netParts = new Int32Array(nets.entries.length);
    this.netCounts = new Int32Array(nets.entries.length);
    for (let e = 0; e < nets.costs.length; e++) {
      for (let i = nets.offsets[e]; i < nets.offsets[e + 1]; i++) this.count(e, parts[nets.entries[i]], 1);
      this.charge(this.price(e));
    }
    homes?.parts.forEach((home, v) => {
      if (home !== parts[v]) this.charge(homes.costs[v]);
    });
  }

  get violation(): number {
    return this.loads.violation;
  }

  /** Sets the affinities of `v` to the parts of its nets, and to `extra` if that is given. */
  rate(v: number, extra = -1): Tally {
    const { affinities, netParts, netCounts, spans } = this;
    const { nets, incidence, homes } = this.level;
    const { perPart, perCut, target } = this.goal;
    const own = this.parts[v];
    affinities.clear();
    affinities.add(own, 0);
    if (extra >= 0) affinities.add(extra, 0);
    if (homes) affinities.add(homes.parts[v], homes.costs[v]);
    for (let i = incidence.offsets[v]; i < incidence.offsets[v + 1]; i++) {
      const e = incidence.entries[i];
      const begin = nets.offsets[e];
      for (let j = begin; j < begin + spans[e]; j++) {
        const others = netCounts[j] - (netParts[j] === own ? 1 : 0);
        const pull = (others > 0 ? perPart : 0) + (others === nets.offsets[e + 1] - begin - 1 ? perCut : 0);
        affinities.add(netParts[j], target ? 0 : pull * nets.costs[e]);
      }
    }
    for (let i = incidence.offsets[v]; target && i < incidence.offsets[v + 1]; i++) {
      const e = incidence.entries[i];
      const rest = this.partsOf(e).filter((part, j) => part !== own || netCounts[nets.offsets[e] + j] > 1);
      for (const part of affinities.list())
        affinities.add(part, -nets.costs[e] * target.treeLength(rest.includes(part) ? rest : [...rest, part]));
    }
    return affinities;
  }

  /** Moves a vertex. Calls `stir(e, change)` for each net whose other pins may now gain up to `change` more by moving. */
  move(v: number, to: number, stir?: (e: number, change: number) => void): void {
    const { nets, incidence, homes } = this.level;
    const from = this.parts[v];
    for (let i = incidence.offsets[v]; i < incidence.offsets[v + 1]; i++) {
      const e = incidence.entries[i];
      this.charge(-this.price(e));
      const left = this.count(e, from, -1);
      const met = this.count(e, to, 1) - 1;
      this.charge(this.price(e));
      const causes = (left === 1 ? 1 : 0) + (met === 0 ? 1 : 0);
      if (causes > 0) stir?.(e, causes * nets.costs[e] * (this.goal.perPart + this.goal.perCut));
    }
    if (homes) this.charge(homes.costs[v] * (Number(homes.parts[v] === from) - Number(homes.parts[v] === to)));
    this.parts[v] = to;
    this.loads.move(v, from, to);
  }

  partsOf(e: number): number[] {
    const begin = this.level.nets.offsets[e];
    return Array.from(this.netParts.subarray(begin, begin + this.spans[e]));
  }

  onBoundary(v: number): boolean {
    const { offsets, entries } = this.level.incidence;
    for (let i = offsets[v]; i < offsets[v + 1]; i++) {
      if (this.spans[entries[i]] > 1) return true;
    }
    return false;
  }

  /** Knuth's two-sum, twice: `rest` takes the error of the sum, and then returns to `cost` what that can hold. */
  private charge(amount: number): void {
    if (amount === 0) return;
    const sum = this.cost + amount;
    const added = sum - this.cost;
    const rest = this.rest + (this.cost - (sum - added)) + (amount - added);
    this.cost = sum + rest;
    this.rest = rest - (this.cost - sum);
  }

  private price(e: number): number {
    const { perPart, perCut, target } = this.goal;
    if (this.spans[e] < 2) return 0;
    return (
      this.level.nets.costs[e] * (target ? target.treeLength(this.partsOf(e)) : perPart * (this.spans[e] - 1) + perCut)
    );
  }

  /** Changes the pins of a net in a part, and returns how many there are. */
  private count(e: number, part: number, change: number): number {
    const { netParts, netCounts, spans } = this;
    let place = this.level.nets.offsets[e];
    const end = place + spans[e];
    while (place < end && netParts[place] !== part) place++;
    if (place === end) {
      spans[e]++;
      netParts[place] = part;
      netCounts[place] = 0;
    }
    netCounts[place] += change;
    const count = netCounts[place];
    if (count === 0) {
      spans[e]--;
      netParts[place] = netParts[end - 1];
      netCounts[place] = netCounts[end - 1];
    }
    return count;
  }
}
