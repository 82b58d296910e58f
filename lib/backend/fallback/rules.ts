// Checks the constraints, and works out what they allow each part, by the rules of native/request/rules.cc.

import { greatest, range, sum, sumByLabel } from "../../core/arrays.js";
import { checkInteger, checkLength, conflict, copyIds, invalid } from "../../core/checks.js";
import type { Allowance, Input, Nouns, Totals } from "../request.js";
import { Groups } from "./groups.js";
import { totalsOf } from "./measures.js";
import type { KnownOptions } from "./options.js";

export type Weighed = Input & Totals;

export const weighed = (input: Input): Weighed => ({ ...input, ...totalsOf(input) });

export interface Rules extends Allowance, Pick<KnownOptions, "fixed" | "contiguous" | "target"> {
  /** The weight at which a part's imbalance is 0. */
  readonly ideal: Float64Array;
  readonly min?: Float64Array;
  readonly groups?: Groups;
  /** For each vertex, the part that it or its group is fixed to, or -1. */
  readonly pins?: Int32Array;
  /** How many vertices or groups can go to any part. */
  readonly free: number;
}

/** Whether `a` is above `b` by more than rounding explains. */
export const exceeds = (a: number, b: number, whole: number): boolean => a > b * (1 + (whole ? 2 ** -51 : 1e-9));
export const inWeight = ({ dimensions }: Totals, d: number): string => (dimensions > 1 ? ` in weight ${d}` : "");
export const nounsOf = ({ nouns }: Totals): Nouns => nouns ?? ["vertex", "vertices"];
export const roomiest = ({ dimensions }: Totals, { max }: Rules, d: number): number =>
  greatest(max.filter((_, i) => i % dimensions === d));

/** The place of the first weight that fits no part, or -1. */
export function findTooHeavy(items: Totals, rules: Rules, weights: Float64Array | undefined): number {
  const most = items.totals.map((_, d) => roomiest(items, rules, d));
  return weights?.findIndex((weight, i) => exceeds(weight, most[i % most.length], items.whole[i % most.length])) ?? -1;
}

function spread(name: string, values: Float64Array, length: number): Float64Array {
  if (values.length === 1) return new Float64Array(length).fill(values[0]);
  checkLength(name, values, length);
  return values;
}

/** The parts that `caps` call for. `epsilon` asks for more, as far as `minWeights` allows, unless there are parts already. */
function partsUnder(caps: Float64Array, items: Totals, options: KnownOptions, existing: number | undefined): number {
  const rival = (["k", "capacities", "shares", "target"] as const).find((name) => options[name] !== undefined);
  if (rival) throw conflict(`maxPartWeight and ${rival} both set the number of parts; give one of them`);
  const [least = 0, another] = options.minWeights ?? [];
  if (another !== undefined) throw conflict("with maxPartWeight, minWeights must be one number for all parts");
  if (caps.includes(0)) throw invalid("maxPartWeight", "above 0", 0);
  const slack = spread("epsilon", (!existing && options.epsilon) || Float64Array.of(0), items.dimensions);
  const most = least > 0 ? Math.floor(Math.min(...items.totals) / least) : Infinity;
  const needs = items.totals.map((total, d) => {
    const cap = items.whole[d] ? Math.max(Math.floor(caps[d]), 1) : caps[d] * (1 + 1e-10);
    return Math.max(Math.ceil(total / cap), Math.min(Math.ceil((total * (1 + slack[d])) / cap), most));
  });
  return Math.max(Math.min(greatest(needs), items.numVertices), existing ?? 1);
}

function statedParts({ dimensions }: Totals, { k, target, capacities, shares }: KnownOptions): number | undefined {
  if (target && k !== undefined && k !== target.size)
    throw conflict(`k is ${k}, but target has ${target.size} vertices`);
  const sizes = capacities ?? shares;
  return target?.size ?? k ?? (sizes && Math.ceil(sizes.length / dimensions));
}

/** `suggested` is the number of parts to take if the options imply none, and the least to take under `maxPartWeight`. */
export function rulesOf(items: Totals, options: KnownOptions, suggested?: number): Rules {
  const { numVertices, dimensions, totals, whole } = items;
  const { capacities, shares, minWeights, maxPartWeight, fixed, together, contiguous, target } = options;
  if (capacities && shares) throw conflict("capacities and shares both set the size of each part; give one of them");
  const caps = maxPartWeight && spread("maxPartWeight", maxPartWeight, dimensions);
  let k = caps
    ? partsUnder(caps, items, options, suggested)
    : checkInteger("k", statedParts(items, options) ?? suggested, 1);
  if (fixed) copyIds("fixed", fixed, -1, (caps ? numVertices : k) - 1, numVertices);
  const groups = together && new Groups(together, numVertices);
  const count = groups?.leaders.length ?? numVertices;
  if (caps) k = Math.max(Math.min(k, count), greatest(fixed ?? []) + 1);
  if (k > numVertices) throw invalid("k", `at most the number of ${nounsOf(items)[1]}, ${numVertices}`, k);

  const [cells, sizes] = [k * dimensions, shares ?? capacities];
  const epsilon = spread("epsilon", options.epsilon ?? Float64Array.of(0.03), dimensions);
  if (sizes) checkLength(shares ? "shares" : "capacities", sizes, cells);
  const sums = totals.map((_, d) => (sizes ? sum(sizes, d, dimensions) : k));
  if (shares && sums.includes(0)) throw invalid("the sum of shares", "above 0", 0);
  const fair = new Float64Array(cells).map(
    (_, i) => (totals[i % dimensions] * (sizes?.[i] ?? 1)) / sums[i % dimensions] || 0,
  );
  // A share such as 0.1 * 3 of the total must not be rounded up past the whole number that it means.
  const rounded = fair.map((weight) => Math.ceil(shares ? weight * (1 - 2 ** -50) : weight));
  const ideal = fair.map((weight, i) => (whole[i % dimensions] ? rounded[i] : weight));
  const explicit = capacities ?? (caps && fair.map((_, i) => caps[i % dimensions]));
  const widen = (weights: Float64Array): Float64Array =>
    weights.map((weight, i) => (1 + epsilon[i % dimensions]) * weight);
  const floorOf = (share: number, i: number): number => {
    const least = Math.max(1 - 3 * epsilon[i % dimensions], 0) * share;
    return whole[i % dimensions] ? Math.min(Math.ceil(least), Math.floor(share)) : least;
  };
  const pins = fixed && (groups?.fix(fixed) ?? fixed);
  return {
    ...{ k, fair, ideal, fixed, groups, pins, contiguous, target },
    max: explicit ?? widen(rounded),
    aim: explicit ?? widen(ideal),
    min: minWeights && spread("minWeights", minWeights, cells),
    floor: minWeights ? undefined : (options.floor ?? (explicit ? undefined : fair.map(floorOf))),
    source: capacities ? "capacities" : caps ? "maxPartWeight" : "epsilon",
    interchangeable: !(sizes || fixed || target || (minWeights?.length ?? 0) > 1),
    free: count - (pins?.filter((part, v) => part >= 0 && (groups?.leaderOf(v) ?? v) === v).length ?? 0),
  };
}

function checkGroups(items: Totals, rules: Rules, groups: Groups, weights?: Float64Array): void {
  const [{ dimensions, whole }, { k, max, source, fixed, pins }, count] = [items, rules, groups.leaders.length];
  if (count < k)
    throw conflict(`together leaves ${count} groups and single ${nounsOf(items)[1]}, too few for k = ${k}`);
  fixed?.forEach((part, v) => {
    if (part >= 0 && part !== pins?.[v])
      throw conflict(`group ${groups.labels[v]} must stay together, but is fixed to parts ${pins?.[v]} and ${part}`);
  });
  const [loads, parts] = [sumByLabel(groups.clusterOf, count, weights, dimensions), range(k)];
  for (const [cluster, v] of groups.leaders.entries()) {
    const [label, home] = [groups.labels[v], pins?.[v] ?? -1];
    const tooHeavyIn = (part: number): number =>
      whole.findIndex((exact, d) => exceeds(loads[cluster * dimensions + d], max[part * dimensions + d], exact));
    if (label < 0 || (home < 0 ? parts : [home]).some((part) => tooHeavyIn(part) < 0)) continue;
    const d = tooHeavyIn(Math.max(home, 0));
    const weighs = `group ${label} weighs ${loads[cluster * dimensions + d]}${inWeight(items, d)}`;
    if (home < 0) throw conflict(`${weighs}, and ${source} leaves no part with room for it`);
    throw conflict(
      `${weighs} and is fixed to part ${home}, but ${source} allows that part ${max[home * dimensions + d]}`,
    );
  }
}

/** Throws if arithmetic alone shows that no partition meets the rules. Only `fixed` and `together` need the weights. */
export function checkConflicts(items: Totals, rules: Rules, weights?: Float64Array): void {
  const { dimensions, whole, lightest } = items;
  const { k, max, min, source, groups, pins, free } = rules;
  const [one, many] = nounsOf(items);
  items.totals.forEach((total, d) => {
    const weighs = `the ${many} weigh ${total}${inWeight(items, d)}`;
    const room = sum(whole[d] ? max.map((limit) => Math.floor(limit * (1 + 2 ** -51))) : max, d, dimensions);
    if (source === "capacities" && exceeds(total, room, whole[d]))
      throw conflict(`capacities sum to ${room}, but ${weighs}`);
    const least = sum(min ?? [], d, dimensions);
    if (exceeds(least, total, whole[d])) throw conflict(`minWeights sum to ${least} over ${k} parts, but ${weighs}`);
  });
  if (groups) checkGroups(items, rules, groups, weights);
  const pinned = pins && sumByLabel(pins, k, weights, dimensions);
  max.forEach((most, i) => {
    const [part, d] = [Math.floor(i / dimensions), i % dimensions];
    const where = inWeight(items, d);
    if (source !== "maxPartWeight" && !rules.interchangeable && exceeds(lightest[d], most, whole[d])) {
      const name = source === "epsilon" ? "shares" : source;
      throw conflict(`${name} allows part ${part} ${most}${where}, but the lightest ${one} weighs ${lightest[d]}`);
    }
    if (min && exceeds(min[i], most, whole[d]))
      throw conflict(`minWeights asks ${min[i]} of part ${part}${where}, but ${source} allows it ${most}`);
    if (pinned && exceeds(pinned[i], most, whole[d]))
      throw conflict(`fixed puts ${pinned[i]}${where} into part ${part}, but ${source} allows it ${most}`);
  });
  const unfilled = pins ? sumByLabel(pins, k).filter((count) => count === 0).length : 0;
  if (free < unfilled)
    throw conflict(`fixed leaves ${free} vertices free, but with k = ${k} there are ${unfilled} more parts to fill`);
}
