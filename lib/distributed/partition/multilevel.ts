// The multilevel cycle across ranks: coarsen until the structure is small, partition that on every rank, and refine on the
// way back. The engine does the work of each step on a rank's share, and these files carry the messages.

import { MAX_TOTAL_COST } from "../../backend/problem.js";
import { activeBackend, defaultThreads } from "../../backend/select.js";
import type { Limits } from "../../backend/shares.js";
import { overridden, type Tuning } from "../../backend/tuning.js";
import { MAX_COUNT } from "../../core/checks.js";
import { warn } from "../../core/warnings.js";
import { countOctaves, narrowGaps } from "../../partition/costs.js";
import { itemsOf, totalOf } from "../../partition/input.js";
import { LARGE_K, presetSettings, rankTuning } from "../../partition/presets.js";
import { scaleCosts, scaleWeights } from "../../partition/problem.js";
import { rulesOf } from "../../partition/rules.js";
import type { Share } from "../share.js";
import { type Budget, judge } from "./balance.js";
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

function scaledOf({ world, input, rules }: Budget): Scaled {
  // Where nothing has weight, the parts get about equally many vertices.
  if (input.dimensions === 1 && input.totals[0] === 0) {
    const counted = itemsOf(input.nouns, input.numVertices);
    return scaledOf({ world, input: counted, rules: rulesOf(counted, { k: rules.k }) });
  }
  const { vertexWeights: weights, maxLoads: max, minLoads } = scaleWeights(input, rules.aim, rules.floor);
  const own = itemsOf(input.nouns, weights ? weights.length / input.dimensions : 0, weights, input.dimensions);
  const totals = weights ? Array.from(world.allReduce(Float64Array.from(own.totals))) : input.totals;
  const fair = rules.fair.map((share, i) => (share / input.totals[i % totals.length]) * totals[i % totals.length] || 0);
  return { k: rules.k, limits: { max, min: minLoads ?? max.map(() => 0) }, totals, weights, fair };
}

function largestNetOf({ world, kind, offsets }: Piece, volume: number): number {
  if (kind === "graph") return MAX_COUNT;
  let pins = 0;
  for (let e = 1; e < offsets.length; e++)
    pins += offsets[e] - offsets[e - 1] > LARGE_NET ? offsets[e] - offsets[e - 1] : 0;
  const large = world.allReduce(pins);
  if (large <= volume / world.size) return MAX_COUNT;
  if (world.rank === 0)
    warn(
      `the search ignores the nets of over ${LARGE_NET} pins, because every rank would have to hold their ${large} pins`,
    );
  return LARGE_NET;
}

/** Costs stay as they are if they are whole and few. Beside the prices of leaving home, they need all their range. */
function costsOf(
  { world, kind, offsets, entries, costs }: Piece,
  hasHomes: boolean,
): { costs?: Int32Array; unit: number } {
  if (!costs && !hasHomes) return { unit: 1 };
  const given = costs ?? new Float64Array(kind === "graph" ? entries.length : offsets.length - 1).fill(1);
  const own = totalOf(given);
  const [total, fractions] = world.allReduce(Float64Array.of(own.sum, Number(!own.whole)));
  const fits = fractions === 0 && total <= MAX_TOTAL_COST;
  const narrowed = fits
    ? given
    : narrowGaps(given, MAX_TOTAL_COST, fractions === 0, world.allReduce(countOctaves(given)));
  const least = Math.max((fits ? total : world.allReduce(totalOf(narrowed).sum)) / MAX_TOTAL_COST, 2 ** -1000);
  const unit = fractions === 0 && least <= 1 && !hasHomes ? 1 : 2 ** Math.ceil(Math.log2(least));
  return { costs: scaleCosts(narrowed, unit), unit };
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
    this.#price = task.price === undefined ? undefined : task.price * (budget.input.totals[0] / scaled.totals[0] || 1);
  }

  run(tuning: Tuning): Int32Array {
    const { levels, scaled, budget } = this;
    let [parts, fits] = [this.#partitionTop(), false];
    // Where edges do not merge, a level costs nearly as much as the next. Not all are worth that.
    for (let leastVolume = 0; levels.depth > 0; ) {
      parts = levels.pop(parts);
      const { top, depth } = levels;
      const [finer, rounds] = this.blocks.halved(
        depth === 0 ? scaled.k : top.vertices / tuning.coarsening.verticesPerPart / 2,
      );
      if (rounds > 0) parts = splitBlocks(levels, parts, this.blocks, scaled.limits, rounds);
      this.blocks = finer;
      if (depth > 0 && rounds === 0 && top.entries < leastVolume) continue;
      leastVolume = tuning.refinement.levelGrowth * (top.isSparsified ? 1.5 : 1) * top.entries;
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
  const [vertices, volume] = [budget.input.numVertices, world.allReduce(entries.length)];
  const small = Math.min(Math.max((GATHERED.share * (vertices + volume)) / world.size, GATHERED.least), GATHERED.most);
  const { openLevels } = activeBackend();
  if (vertices + volume <= small || world.allReduce(openLevels ? 0 : 1) > 0 || !openLevels)
    return partitionGathered(piece, task).parts;

  const usual = presetSettings(preset, { kind, k, size: volume });
  const tuning = overridden(usual.tuning, rankTuning(preset, kind));
  const settings = { ...usual, tuning };
  const scaled = scaledOf(budget);
  const { costs, unit } = costsOf(piece, task.homes !== undefined);
  const isGraph = kind === "graph";
  const largestNet = largestNetOf(piece, volume);
  const steps = world.together(() =>
    openLevels({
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
      ...{ rank: world.rank, ranks: world.size, seed, threads, settings },
    }),
  );
  try {
    const homes = task.homes;
    const levels = new Levels(world, steps, kind, dimensions, { count, vertices, entries: volume, unit, homes });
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
