// Checks the constraints, and works out what they allow each part, in the user's units.

import { greatest, sum } from "../core/arrays.js";
import {
  checkAmount,
  checkBoolean,
  checkInteger,
  checkLength,
  conflict,
  copyAmounts,
  copyIds,
  invalid,
  MAX_COUNT,
  type NumberArray,
} from "../core/checks.js";
import { Groups } from "./groups.js";
import { type Input, weighParts } from "./input.js";
import type { Constraints } from "./options.js";
import { Target } from "./target.js";

/** The arrays of weights have one entry for each dimension of each part in turn. */
export interface Rules {
  readonly k: number;
  /** Each part's exact share of the total. */
  readonly fair: Float64Array;
  /** The weight at which a part's imbalance is 0. */
  readonly ideal: Float64Array;
  /** The greatest feasible weight. */
  readonly max: Float64Array;
  /** What the search aims for. It is below `max` for fractional weights, where rounding a share up may mean anything. */
  readonly aim: Float64Array;
  readonly min?: Float64Array;
  /** The option that sets `max`. */
  readonly source: "epsilon" | "capacities" | "maxPartWeight";
  /** Whether any part may take the number of any other. */
  readonly interchangeable: boolean;
  readonly fixed?: Int32Array;
  readonly groups?: Groups;
  readonly contiguous: boolean;
  readonly target?: Target;
}

/** Whether `a` is above `b` by more than rounding explains. Sums of whole numbers are exact, but limits may not be. */
export function exceeds(a: number, b: number, whole: boolean): boolean {
  return a > b * (1 + (whole ? 2 * Number.EPSILON : 1e-9));
}

/** Names a dimension, if there are several. */
export function inWeight(input: Input, d: number): string {
  return input.dimensions > 1 ? ` in weight ${d}` : "";
}

function spread(name: string, value: number | NumberArray, length: number): Float64Array {
  if (typeof value === "object") return copyAmounts(name, value, length);
  return new Float64Array(length).fill(checkAmount(name, value));
}

function checkExclusions(options: Constraints): void {
  if (options.capacities !== undefined && options.shares !== undefined) {
    throw conflict("capacities and shares both set the size of each part; give one of them");
  }
  if (options.maxPartWeight === undefined) return;
  for (const name of ["k", "capacities", "shares", "target"] as const) {
    if (options[name] !== undefined)
      throw conflict(`maxPartWeight and ${name} both set the number of parts; give one of them`);
  }
  if (typeof options.minWeights === "object")
    throw conflict("with maxPartWeight, minWeights must be one number for all parts");
}

/** The parts that `caps` call for. `epsilon` asks for more, as far as `minWeights` allows, unless there are parts already. */
function partsUnder(caps: Float64Array, input: Input, options: Constraints, existing: number | undefined): number {
  const slack = spread("epsilon", existing ? 0 : (options.epsilon ?? 0), input.dimensions);
  const least = checkAmount("minWeights", options.minWeights ?? 0);
  const most = least > 0 ? Math.floor(Math.min(...input.totals) / least) : Infinity;
  const needs = input.totals.map((total, d) => {
    if (caps[d] === 0) throw invalid("maxPartWeight", "above 0", 0);
    const cap = input.whole[d] ? Math.max(Math.floor(caps[d]), 1) : caps[d] * (1 + 1e-10);
    return Math.max(Math.ceil(total / cap), Math.min(Math.ceil((total * (1 + slack[d])) / cap), most));
  });
  return Math.max(Math.min(Math.max(...needs), input.numVertices), existing ?? 1);
}

function statedParts(input: Input, options: Constraints, target: Target | undefined): number | undefined {
  if (target && options.k !== undefined && checkInteger("k", options.k, 1) !== target.size) {
    throw conflict(`k is ${options.k}, but target has ${target.size} vertices`);
  }
  if (options.k !== undefined || target) return target?.size ?? options.k;
  if (options.capacities) return Math.ceil(checkLength("capacities", options.capacities) / input.dimensions);
  return options.shares && Math.ceil(checkLength("shares", options.shares) / input.dimensions);
}

/** Each part's share of each total, in proportion to `sizes`. */
function shareOut(input: Input, k: number, name: string, sizes: Float64Array | undefined): Float64Array {
  const { dimensions, totals } = input;
  const sums = totals.map((_, d) => (sizes ? sum(sizes, d, dimensions) : k));
  if (name === "shares" && sums.includes(0)) throw invalid("the sum of shares", "above 0", 0);
  return new Float64Array(k * dimensions).map(
    (_, i) => (totals[i % dimensions] * (sizes?.[i] ?? 1)) / sums[i % dimensions] || 0,
  );
}

/**
 * `suggested` is the number of parts to take if the options imply none, and the least to take under `maxPartWeight`.
 */
export function rulesOf(input: Input, options: Constraints, suggested?: number): Rules {
  const { numVertices, dimensions, whole } = input;
  checkExclusions(options);
  const target = options.target === undefined ? undefined : new Target(options.target);
  const caps =
    options.maxPartWeight === undefined ? undefined : spread("maxPartWeight", options.maxPartWeight, dimensions);
  const stated = caps ? undefined : checkInteger("k", statedParts(input, options, target) ?? suggested, 1);
  const mostFixed = (stated ?? Math.min(numVertices, MAX_COUNT)) - 1;
  const fixed = options.fixed === undefined ? undefined : copyIds("fixed", options.fixed, -1, mostFixed, numVertices);
  const groups = options.together === undefined ? undefined : new Groups(options.together, numVertices);
  const needed = (): number =>
    Math.min(partsUnder(caps as Float64Array, input, options, suggested), groups?.count ?? Infinity);
  const k = stated ?? Math.max(needed(), fixed ? greatest(fixed) + 1 : 1);
  if (k > numVertices) throw invalid("k", `at most the number of ${input.nouns[1]}, ${numVertices}`, k);

  const cells = k * dimensions;
  const epsilon = spread("epsilon", options.epsilon ?? 0.03, dimensions);
  const capacities =
    options.capacities === undefined ? undefined : copyAmounts("capacities", options.capacities, cells);
  const shares = options.shares === undefined ? undefined : copyAmounts("shares", options.shares, cells);
  const fair = shareOut(input, k, shares ? "shares" : "capacities", shares ?? capacities);
  // A share such as 0.1 * 3 of the total must not be rounded up past the whole number that it means.
  const rounded = fair.map((weight) => Math.ceil(shares ? weight * (1 - 4 * Number.EPSILON) : weight));
  const ideal = fair.map((weight, i) => (whole[i % dimensions] ? rounded[i] : weight));
  const explicit = capacities ?? (caps && fair.map((_, i) => caps[i % dimensions]));
  const widen = (weights: Float64Array): Float64Array =>
    weights.map((weight, i) => (1 + epsilon[i % dimensions]) * weight);
  return {
    k,
    fair,
    ideal,
    max: explicit ?? widen(rounded),
    aim: explicit ?? widen(ideal),
    min: options.minWeights === undefined ? undefined : spread("minWeights", options.minWeights, cells),
    source: capacities ? "capacities" : caps ? "maxPartWeight" : "epsilon",
    interchangeable: !(capacities || shares || fixed || target || typeof options.minWeights === "object"),
    fixed,
    groups,
    contiguous: checkBoolean("contiguous", options.contiguous ?? false),
    target,
  };
}

/** For each vertex, the part that it or its group is fixed to, or -1. */
export function pinsOf({ fixed, groups }: Rules): Int32Array | undefined {
  return fixed && groups ? groups.expand(groups.fix(fixed)) : fixed;
}

/** How many vertices or groups can go to any part. */
export function countFree({ numVertices }: Input, { fixed, groups }: Rules): number {
  if (!fixed) return groups?.count ?? numVertices;
  return (groups?.fix(fixed) ?? fixed).reduce((count, part) => count + Number(part < 0), 0);
}

function checkGroups(input: Input, { k, max, source, fixed }: Rules, groups: Groups): void {
  const { dimensions, whole } = input;
  if (groups.count < k)
    throw conflict(`together leaves ${groups.count} groups and single ${input.nouns[1]}, too few for k = ${k}`);
  const weights = groups.sum(input.weights, dimensions);
  const homes = fixed && groups.fix(fixed);
  for (let cluster = 0, roomy = 0; cluster < groups.count; cluster++) {
    const label = groups.labels[groups.leaderOf(cluster)];
    if (label < 0) continue;
    const tooHeavyIn = (part: number): number =>
      whole.findIndex((exact, d) => exceeds(weights[cluster * dimensions + d], max[part * dimensions + d], exact));
    const home = homes?.[cluster] ?? -1;
    // The part that had room for the last group is asked first.
    for (let tried = 1; home < 0 && tried < k && tooHeavyIn(roomy) >= 0; tried++) roomy = (roomy + 1) % k;
    const d = tooHeavyIn(home < 0 ? roomy : home);
    if (d < 0) continue;
    const weighs = `group ${label} weighs ${weights[cluster * dimensions + d]}${inWeight(input, d)}`;
    throw conflict(
      home < 0
        ? `${weighs}, and ${source} leaves no part with room for it`
        : `${weighs} and is fixed to part ${home}, but ${source} allows that part ${max[home * dimensions + d]}`,
    );
  }
}

function checkFixed(input: Input, rules: Rules, fixed: Int32Array): void {
  const { k, max, source } = rules;
  weighParts(input, fixed, k).forEach((weight, i) => {
    const [part, d] = [Math.floor(i / input.dimensions), i % input.dimensions];
    if (!exceeds(weight, max[i], input.whole[d])) return;
    throw conflict(`fixed puts ${weight}${inWeight(input, d)} into part ${part}, but ${source} allows it ${max[i]}`);
  });
  const counts = weighParts({ ...input, weights: undefined }, fixed, k);
  const free = countFree(input, rules);
  const unfilled = counts.filter((count) => count === 0).length;
  if (free < unfilled)
    throw conflict(`fixed leaves ${free} vertices free, but with k = ${k} there are ${unfilled} more parts to fill`);
}

function checkSmallest(input: Input, { max, source }: Rules, d: number): void {
  const { weights, dimensions } = input;
  let lightest = weights ? Infinity : 1;
  for (let i = d; weights && i < weights.length; i += dimensions) lightest = Math.min(lightest, weights[i]);
  const cell = max.findIndex((limit, i) => i % dimensions === d && exceeds(lightest, limit, input.whole[d]));
  if (cell < 0) return;
  const name = source === "epsilon" ? "shares" : source;
  throw conflict(
    `${name} allows part ${Math.floor(cell / dimensions)} ${max[cell]}${inWeight(input, d)}, but the lightest ${input.nouns[0]} weighs ${lightest}`,
  );
}

/** Throws if arithmetic alone shows that no partition meets the rules. */
export function checkConflicts(input: Input, rules: Rules): void {
  const { dimensions, whole } = input;
  const { max, min, source } = rules;
  input.totals.forEach((total, d) => {
    const weighs = `the ${input.nouns[1]} weigh ${total}${inWeight(input, d)}`;
    if (source === "capacities") {
      const room = sum(
        whole[d] ? max.map((limit) => Math.floor(limit * (1 + 2 * Number.EPSILON))) : max,
        d,
        dimensions,
      );
      if (exceeds(total, room, whole[d])) throw conflict(`capacities sum to ${room}, but ${weighs}`);
    }
    if (source !== "maxPartWeight" && !rules.interchangeable) checkSmallest(input, rules, d);
    if (min && exceeds(sum(min, d, dimensions), total, whole[d])) {
      throw conflict(`minWeights sum to ${sum(min, d, dimensions)} over ${rules.k} parts, but ${weighs}`);
    }
  });
  min?.forEach((least, i) => {
    if (!exceeds(least, max[i], whole[i % dimensions])) return;
    const part = `part ${Math.floor(i / dimensions)}${inWeight(input, i % dimensions)}`;
    throw conflict(`minWeights asks ${least} of ${part}, but ${source} allows it ${max[i]}`);
  });
  if (rules.groups) checkGroups(input, rules, rules.groups);
  const pins = pinsOf(rules);
  if (pins) checkFixed(input, rules, pins);
}
