// Puts a request into the whole numbers that the engines work with. Input that is whole and small enough passes as it is.

import { nativeScaledCosts } from "../backend/measures.js";
import { MAX_TOTAL_COST, MAX_TOTAL_WEIGHT, type Problem } from "../backend/problem.js";
import { greatest, range, sum } from "../core/arrays.js";
import { KerfError } from "../core/errors.js";
import { narrowGaps } from "./costs.js";
import { type Input, totalOf } from "./input.js";
import type { Request } from "./request.js";

/** A partition to start from, and what each vertex pays for leaving it, in units of the objective. */
export interface Start {
  readonly parts: Int32Array;
  readonly migrationCosts?: Float64Array;
}

/** Distances are rounded to at most this many steps, so that most of the range of costs is left for the nets. */
const MOST_DISTANCE = 1024;

/** Makes the weights of each dimension that is not `exact` whole numbers that sum to about 2^52. */
function roundWeights(weights: Float64Array, totals: readonly number[], exact: readonly boolean[]): Float64Array {
  const rounded = weights.slice();
  totals.forEach((total, d) => {
    if (exact[d]) return;
    for (let i = d; i < weights.length; i += totals.length) rounded[i] = Math.round((weights[i] / total) * 2 ** 52);
  });
  return rounded;
}

export function scaleWeights(
  input: Input,
  max: Float64Array,
  min: Float64Array | undefined,
): Pick<Problem, "vertexWeights" | "maxLoads" | "minLoads"> {
  const { weights, dimensions, totals } = input;
  const exact = totals.map((total, d) => input.whole[d] && total <= MAX_TOTAL_WEIGHT);
  const scale = (value: number, d: number): number => (exact[d] ? value : (value / totals[d]) * 2 ** 52);
  // A part that meets a limit exactly must still meet it once its weights are rounded.
  const leeway = (d: number): number => (exact[d] ? 0 : 2e-10);
  const maxLoads = max.map((limit, i) => {
    const d = i % dimensions;
    return Math.min(Math.floor(scale(limit, d) * (1 + leeway(d))), MAX_TOTAL_WEIGHT);
  });
  return {
    vertexWeights: weights && exact.includes(false) ? roundWeights(weights, totals, exact) : weights,
    maxLoads,
    minLoads: min?.map((limit, i) => {
      const d = i % dimensions;
      return Math.min(Math.ceil(scale(limit, d) * (1 - leeway(d))), maxLoads[i]);
    }),
  };
}

/** How often each cost can count towards the objective, summed without and with the costs. */
function countCosts(
  { input, objective, rules }: Request,
  costs: Float64Array | undefined,
  costSum: number | undefined,
): [number, number] {
  if (objective === "volume") return [input.numVertices, costSum ?? input.numVertices];
  if (input.kind === "graph") return [input.entries.length / 2, (costSum ?? input.entries.length) / 2];
  const nets = input.offsets.length - 1;
  if (objective !== "steiner") return [nets, costSum ?? nets];
  let count = 0;
  let total = 0;
  for (let e = 0; e < nets; e++) {
    const links = Math.max(Math.min(input.offsets[e + 1] - input.offsets[e], rules.k) - 1, 1);
    count += links;
    total += links * (costs?.[e] ?? 1);
  }
  return [count, total];
}

/** The factor that makes distances whole numbers of at most `most`, and the greatest of them. */
function distanceScale({ rules: { target } }: Request, most: number): { factor: number; longest: number } {
  if (!target) return { factor: 1, longest: 1 };
  const longest = greatest(Array.from(range(target.size), (node) => greatest(target.from(node))));
  const whole = target.graph.costs?.every(Number.isInteger) ?? true;
  return longest === 0 || (whole && longest <= most)
    ? { factor: 1, longest: longest || 1 }
    : { factor: most / longest, longest: most };
}

/** Rounds up, so that nothing that costs something becomes free. */
export function scaleCosts(costs: Float64Array, unit: number): Int32Array {
  const native = nativeScaledCosts(costs, unit);
  if (native) return native;
  const scaled = new Int32Array(costs.length);
  for (let i = 0; i < costs.length; i++) scaled[i] = Math.ceil(costs[i] / unit);
  return scaled;
}

/** A problem, and what a cost of 1 in it stands for if the costs had to be rounded. */
export interface Scaled {
  readonly problem: Problem;
  readonly unit?: number;
}

/** The problem of a request. For a target of any size, `distances` holds them all. */
export function problemOf(request: Request, max: Float64Array, start?: Start): Scaled {
  const { input, rules, objective } = request;
  const { numVertices, offsets, entries } = input;
  let costs = objective === "volume" ? input.vertexSizes : input.costs;
  const migration = start?.migrationCosts;
  const costTotal = costs && totalOf(costs);
  let [count, total] = countCosts(request, costs, costTotal?.sum);
  const roundings = count + rules.k + (migration?.length ?? 0);
  if (roundings >= MAX_TOTAL_COST) {
    throw new KerfError(
      "LIMIT_EXCEEDED",
      `kerf can partition up to ${MAX_TOTAL_COST} edges or nets, but there are ${count}`,
    );
  }

  const distance = distanceScale(
    request,
    Math.max(1, Math.min(MOST_DISTANCE, Math.floor(MAX_TOTAL_COST / roundings / 16))),
  );
  const budget = Math.floor(MAX_TOTAL_COST / distance.longest);
  const whole = !migration && total <= budget && (costTotal?.whole ?? true);
  if (!whole && costs && costTotal && total > 0) {
    const narrowed = narrowGaps(costs, (budget - roundings) * (costTotal.sum / total), costTotal.whole);
    if (narrowed !== costs) [count, total] = countCosts(request, narrowed, totalOf(narrowed).sum);
    costs = narrowed;
  }
  const worth = total + (migration ? (sum(migration) * distance.factor) / distance.longest : 0);
  // A power of two divides without error, and keeps equal ratios equal.
  const unit = whole ? 1 : 2 ** Math.ceil(Math.log2(Math.max(worth / (budget - roundings), 2 ** -1000)) + 1e-9);
  const rows = objective === "volume" ? numVertices : input.kind === "graph" ? entries.length : offsets.length - 1;
  const scaled = costs || unit !== 1 ? scaleCosts(costs ?? new Float64Array(rows).fill(1), unit) : undefined;
  // On a graph, soed is twice the cut that the engines count.
  const migrationUnit = (unit / distance.factor) * (objective === "soed" && input.kind === "graph" ? 2 : 1);
  const { target } = rules;

  const problem: Problem = {
    structure:
      input.kind === "graph"
        ? {
            kind: "graph",
            numVertices,
            offsets,
            neighbors: entries,
            edgeWeights: objective === "volume" ? undefined : scaled,
          }
        : { kind: "hypergraph", numVertices, offsets, pins: entries, netWeights: scaled },
    k: rules.k,
    objective,
    weightsPerVertex: input.dimensions,
    ...scaleWeights(input, max, rules.min ?? rules.floor),
    minIsAim: rules.floor !== undefined,
    fixed: rules.fixed,
    contiguous: rules.contiguous,
    fewestNeighbors: request.fewestNeighbors,
    vertexSizes: objective === "volume" ? scaled : undefined,
    distances:
      target &&
      new Int32Array(rules.k ** 2).map((_, i) => {
        const [a, b] = [Math.floor(i / rules.k), i % rules.k];
        return Math.min(Math.ceil(target.from(Math.min(a, b))[Math.max(a, b)] * distance.factor), distance.longest);
      }),
    initial: start?.parts,
    migrationCosts: migration && scaleCosts(migration, migrationUnit),
    seed: request.seed,
    threads: request.threads,
    settings: request.settings,
  };
  return { problem, unit: whole || !costs || (unit <= 1 && costTotal?.whole) ? undefined : unit };
}
