// The limits of a partition, and how well one keeps them, from sums over all ranks.

import { totalsOf } from "../../backend/measures.js";
import {
  type Allowance,
  type Evaluation,
  itemsOf,
  type Nouns,
  type Options,
  type Totals,
} from "../../backend/request.js";
import { activeBackend } from "../../backend/select.js";
import { sumByLabel } from "../../core/arrays.js";
import { checkInteger, checkKeys } from "../../core/checks.js";
import type { PartitionOptions } from "../../partition/options.js";
import { optionsOf } from "../../partition/request.js";
import type { Communicator } from "../communicator.js";

/** What a partition of distributed items must meet. By default `k` is the number of ranks. */
export type BalanceOptions = Pick<PartitionOptions, "k" | "epsilon" | "shares" | "capacities">;

/** @internal */
export const BALANCE_KEYS = ["k", "epsilon", "shares", "capacities"];

/** @internal */
export interface Budget {
  readonly world: Communicator;
  /** Of all ranks. */
  readonly items: Totals;
  /** This rank's. */
  readonly weights?: Float64Array;
  /** They state k. */
  readonly options: Options;
  readonly rules: Allowance;
}

/** @internal Checks that the ranks have the same known options. Their threads may differ. */
export function checkOptions(world: Communicator, options: PartitionOptions, keys: readonly string[]): void {
  world.together(() => {
    checkKeys("options", options, keys);
    checkInteger("threads", options.threads ?? 1, 1);
  });
  world.checkSame("options", { ...options, threads: undefined });
  checkInteger("seed", options.seed ?? 0, 0, 2 ** 32 - 1);
}

/** @internal */
export function budgetOf(
  world: Communicator,
  own: { nouns?: Nouns; count: number; weights?: Float64Array; dimensions: number },
  options: BalanceOptions,
  suggestedParts = world.size,
): Budget {
  const { nouns, count, weights, dimensions } = own;
  const sums = totalsOf(itemsOf(count, weights, dimensions));
  const all = world.allReduce(Float64Array.of(count, ...sums.totals));
  const least = world.allReduce(Float64Array.of(...sums.lightest, ...sums.whole), "min");
  const [lightest, whole] = [least.slice(0, dimensions), new Int32Array(least.subarray(dimensions))];
  const items = { nouns, numVertices: all[0], dimensions, totals: all.slice(1), lightest, whole };
  const { k, epsilon, shares, capacities } = options;
  const balance = optionsOf({ k, epsilon, shares, capacities });
  const rules = activeBackend().limitsOf(items, balance, suggestedParts);
  return { world, items, weights, options: { ...balance, k: rules.k }, rules };
}

/** @internal The cuts are left at 0. */
export function judge({ world, items, weights, options, rules }: Budget, parts: Int32Array): Evaluation {
  const loads = world.allReduce(sumByLabel(parts, rules.k, weights, items.dimensions));
  const sizes = weights ? world.allReduce(sumByLabel(parts, rules.k)) : loads;
  return activeBackend().judgeLoads(items, options, { loads, sizes });
}
