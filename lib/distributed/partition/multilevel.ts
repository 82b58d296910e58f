// The multilevel cycle across ranks: coarsen until the structure is small, partition that on every rank, and refine on the
// way back. The engine does the work of each step on a rank's share, and these files carry the messages.

import { totalsOf } from "../../backend/measures.js";
import { MAX_TOTAL_COST, type Ranks } from "../../backend/ranks.js";
import { itemsOf, type Sums } from "../../backend/request.js";
import { activeBackend, defaultThreads } from "../../backend/select.js";
import type { Limits } from "../../backend/shares.js";
import { overridden, type Tuning } from "../../backend/tuning.js";
import { MAX_COUNT } from "../../core/checks.js";
import { warn } from "../../core/warnings.js";
import { LARGE_K, presetSettings, rankTuning } from "../../partition/presets.js";
import type { Share } from "../share.js";
import { type Budget, budgetOf, judge } from "./balance.js";
import { Blocks, splitBlocks } from "./blocks.js";
import { coarsen } from "./coarsening.js";
import { type Gathered, partitionGathered } from "./gathered.js";
import { Levels } from "./levels.js";
import type { Piece } from "./piece.js";
import { type Goal, refine } from "./refinement.js";
import { repair } from "./repair.js";

/** A level is gathered once its vertices and entries come to this share of a rank's input, within these bounds. */
const GATHERED = { share: 1 / 16, least: 2 ** 14, most: 2 ** 19 };
/** A repartition needs all its parts on the gathered level, but no more than this many vertices. */
const MOST_GATHERED_VERTICES = 2 ** 17;
/** Each rank that has a pin of a net holds all of it. So larger nets are left out, if together they outweigh a rank's share. */
const LARGE_NET = 1000;

/** The limits and the weights as whole numbers. */
interface Scaled extends Omit<Goal, "price"> {
  readonly weights?: Float64Array;
  readonly totals: readonly number[];
  /** Each part's exact share. */
  readonly fair: Float64Array;
}

function scaledOf(ranks: Ranks, budget: Budget): Scaled {
  const { world, items, rules } = budget;
  // Where nothing has weight, the parts get about equally many vertices.
  if (items.dimensions === 1 && items.totals[0] === 0)
    return scaledOf(ranks, budgetOf(world, { count: budget.weights?.length ?? 0, dimensions: 1 }, { k: rules.k }));
  const { weights, ...limits } = ranks.scaleWeights(
    items,
    budget.weights,
    rules.aim,
    rules.floor ?? rules.aim.map(() => 0),
  );
  const own = weights && totalsOf(itemsOf(weights.length / items.dimensions, weights, items.dimensions));
  const totals = Array.from(own ? world.allReduce(own.totals) : items.totals);
  const fair = rules.fair.map((share, i) => (share / items.totals[i % totals.length]) * totals[i % totals.length] || 0);
  return { k: rules.k, limits, totals, weights, fair };
}

function largestNetOf({ world, kind, offsets }: Piece, size: number): number {
  if (kind === "graph") return MAX_COUNT;
  let pins = 0;
  for (let e = 1; e < offsets.length; e++)
    pins += offsets[e] - offsets[e - 1] > LARGE_NET ? offsets[e] - offsets[e - 1] : 0;
  const large = world.allReduce(pins);
  if (large <= size / world.size) return MAX_COUNT;
  if (world.rank === 0)
    warn(
      `the search ignores the nets of over ${LARGE_NET} pins, because every rank would have to hold their ${large} pins`,
    );
  return LARGE_NET;
}

/** Costs stay as they are if they are whole and few. Beside the prices of leaving home, they need all their range. */
function costsOf(
  ranks: Ranks,
  { world, kind, offsets, entries, costs }: Piece,
  hasHomes: boolean,
): { costs?: Int32Array; unit: number } {
  if (!costs && !hasHomes) return { unit: 1 };
  const given = costs ?? new Float64Array(kind === "graph" ? entries.length : offsets.length - 1).fill(1);
  const threads = defaultThreads();
  const sumsOf = (values: Float64Array): Sums => totalsOf(itemsOf(values.length, values));
  const own = sumsOf(given);
  const [total, fractions] = world.allReduce(Float64Array.of(own.totals[0], 1 - own.whole[0]));
  const fits = fractions === 0 && total <= MAX_TOTAL_COST;
  const narrowed = fits
    ? given
    : ranks.narrowGaps(given, threads, fractions === 0, world.allReduce(ranks.countOctaves(given, threads)));
  const least = Math.max((fits ? total : world.allReduce(sumsOf(narrowed).totals[0])) / MAX_TOTAL_COST, 2 ** -1000);
  const unit = fractions === 0 && least <= 1 && !hasHomes ? 1 : 2 ** Math.ceil(Math.log2(least));
  return { costs: ranks.scaleCosts(narrowed, threads, unit), unit };
}

/** One cycle, from a coarsened input back to it. */
class Cycle {
  /** For each unit of scaled weight. */
  #price: number | undefined;

  constructor(
    private readonly levels: Levels,
    private readonly budget: Budget,
    private readonly scaled: Scaled,
    private readonly task: Gathered,
    private blocks: Blocks,
  ) {
    this.#price = task.price === undefined ? undefined : task.price * (budget.items.totals[0] / scaled.totals[0] || 1);
  }

  run(tuning: Tuning): Int32Array {
    const { levels, scaled, budget } = this;
    let [parts, fits] = [this.#partitionTop(), false];
    // Where edges do not merge, a level costs nearly as much as the next. Not all are worth that.
    for (let leastEntries = 0; levels.depth > 0; ) {
      parts = levels.pop(parts);
      const { top, depth } = levels;
      const [finer, rounds] = this.blocks.halved(
        depth === 0 ? scaled.k : top.vertices / tuning.coarsening.verticesPerPart / 2,
      );
      if (rounds > 0) parts = splitBlocks(levels, parts, this.blocks, scaled.limits, rounds);
      this.blocks = finer;
      if (depth > 0 && rounds === 0 && top.entries < leastEntries) continue;
      leastEntries = tuning.refinement.levelGrowth * (top.isSparsified ? 1.5 : 1) * top.entries;
      ({ parts, fits } = refine(levels, this.#goal(), parts, tuning));
    }
    if (fits || judge(budget, parts).feasible) return parts;
    const { objective, seed, threads } = this.task.options;
    const repaired = repair(levels, this.#goal(), parts, { objective, seed, threads });
    return judge(budget, repaired).feasible ? repaired : parts;
  }

  /** A coarse level cannot be balanced more finely than its vertices allow. */
  #goal(): Goal {
    const { blocks, levels, scaled } = this;
    const { totals } = scaled;
    const { min, max } = blocks.limits(scaled.limits, totals);
    const fair = blocks.sums(scaled.fair, totals.length);
    const leeway = (cell: number): number => totals[cell % totals.length] / levels.top.vertices;
    const loosened = (): Limits => ({
      min: min.map((least, cell) => Math.min(least, Math.floor(Math.max(fair[cell] - leeway(cell), 0)))),
      max: max.map((most, cell) => Math.max(most, Math.ceil(fair[cell] + leeway(cell)))),
    });
    return { k: blocks.count, limits: levels.depth > 0 ? loosened() : { min, max }, price: this.#price ?? 0 };
  }

  #partitionTop(): Int32Array {
    const { top } = this.levels;
    const { k, limits } = this.#goal();
    const { totals } = this.scaled;
    // Equal limits go as an epsilon, which leaves a repartition free to renumber the parts.
    const epsilon = totals.map((total, d) => Math.max(limits.max[d] / Math.ceil(total / k) - 1, 0) + 1e-15 || 0);
    const balance =
      this.budget.rules.interchangeable && k === this.scaled.k ? { k, epsilon } : { capacities: limits.max };
    const { objective, preset, seed, threads } = this.task.options;
    const { parts, price } = partitionGathered(this.levels.piece(), {
      tuning: rankTuning(preset ?? "default", this.levels.kind),
      options: { ...balance, objective, preset, seed, threads },
      floor: limits.min,
      homes: top.homes?.subarray(0, top.count),
      price: this.#price === undefined ? undefined : this.#price / top.unit,
    });
    this.#price = price * top.unit;
    return parts;
  }
}

/** The part of each own vertex. */
export function partitionPiece(piece: Piece & Share, budget: Budget, task: Gathered): Int32Array {
  const { world, kind, count, offsets, entries, dimensions, starts, ghosts } = piece;
  const { k } = budget.rules;
  const { objective, preset = "default", seed, threads = defaultThreads() } = task.options;
  const [vertices, size] = [budget.items.numVertices, world.allReduce(entries.length)];
  const small = Math.min(Math.max((GATHERED.share * (vertices + size)) / world.size, GATHERED.least), GATHERED.most);
  const { ranks } = activeBackend();
  if (vertices + size <= small || world.allReduce(ranks ? 0 : 1) > 0 || !ranks)
    return partitionGathered(piece, task).parts;

  const usual = presetSettings(preset, { kind, k, size });
  const tuning = overridden(usual.tuning, rankTuning(preset, kind));
  const scaled = scaledOf(ranks, budget);
  const { costs, unit } = costsOf(ranks, piece, task.homes !== undefined);
  const isGraph = kind === "graph";
  const largestNet = largestNetOf(piece, size);
  const steps = world.together(() =>
    ranks.openLevels({
      ...{
        isHypergraph: !isGraph,
        count,
        offsets,
        entries,
        costs,
        dimensions,
        weights: scaled.weights,
        starts,
        ghosts,
        largestNet,
      },
      ...{ perPart: Number(isGraph || objective !== "cut"), perCut: Number(!isGraph && objective !== "km1") },
      ...{ rank: world.rank, ranks: world.size, seed, threads, tuning },
    }),
  );
  try {
    const homes = task.homes;
    const levels = new Levels(world, steps, kind, dimensions, { count, vertices, entries: size, unit, homes });
    const [blocks] = Blocks.one(k).halved(homes ? k : LARGE_K);
    const fewest = Math.min(
      blocks.count * tuning.coarsening.verticesPerPart,
      Math.max(MOST_GATHERED_VERTICES, 4 * blocks.count),
    );
    const maxWeights = Float64Array.from(scaled.totals, (total) =>
      Math.ceil((tuning.coarsening.clusterWeight * total) / fewest),
    );
    coarsen(levels, { tuning, fewest, small, parts: blocks.count, maxWeights });
    return levels.depth > 0
      ? new Cycle(levels, budget, scaled, task, blocks).run(tuning)
      : partitionGathered(piece, task).parts;
  } finally {
    steps.close();
  }
}
