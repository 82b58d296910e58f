// The levels of a cycle across ranks. The engine holds their vertices and edges. This side knows how large each is, and how
// values get from a rank's vertices to its ghosts and to the next level.

import { MAX_TOTAL_COST, type RankSteps } from "../../backend/ranks.js";
import { concat, sum } from "../../core/arrays.js";
import { swap } from "../collectives.js";
import type { Communicator } from "../communicator.js";
import { picked, unpack } from "../records.js";
import { Halo } from "./halo.js";
import type { Piece } from "./piece.js";

/** Where the vertices of a level went. See `pack` and `unpack` of `RankSteps`. */
interface Route {
  readonly sources: Int32Array;
  readonly sent: Float64Array;
  readonly indices: Int32Array;
  readonly due: Float64Array;
}

export interface Level {
  readonly count: number;
  readonly halo: Halo;
  /** Over all ranks: the vertices, and the entries, which are the edges or pins. */
  readonly vertices: number;
  readonly entries: number;
  /** What a cost of 1 stands for in the input's units. */
  readonly unit: number;
  readonly isSparsified?: boolean;
  /** If leaving a part has a price: the part that each own vertex and each ghost was in. */
  homes?: Int32Array;
  readonly route?: Route;
}

/** A level of more than `tolerated` entries is sparsified to about `wanted`. */
export interface EntryLimit {
  readonly tolerated: number;
  readonly wanted: number;
}

export class Levels {
  readonly #levels: Level[];

  /** `homes` is for the own vertices alone. */
  constructor(
    readonly world: Communicator,
    readonly steps: RankSteps,
    readonly kind: Piece["kind"],
    readonly dimensions: number,
    finest: Omit<Level, "halo">,
  ) {
    const halo = new Halo(world, steps, 2 + dimensions);
    this.#levels = [{ ...finest, halo, homes: finest.homes && halo.withGhosts(finest.homes) }];
    if (kind === "graph") return;
    const places = new Int32Array(2 * finest.count).fill(world.rank);
    for (let v = 0; v < finest.count; v++) places[2 * v + 1] = v;
    this.regroup(places, finest.count);
    this.#levels.shift();
  }

  get top(): Level {
    return this.#levels[this.depth];
  }

  get depth(): number {
    return this.#levels.length - 1;
  }

  /** Adds a level in which each own vertex has the given place, and this rank has `count` vertices. */
  regroup(places: Int32Array, count: number): void {
    this.steps.place(places, this.top.halo.outbox(2));
    this.push(count);
  }

  /** The same, once the engine has the places. */
  push(count: number, limit?: EntryLimit): void {
    const { world, steps, top: fine } = this;
    const [words, wordCounts, sent, sources] = steps.pack(fine.halo.deliver(2), count);
    const parcels = world.allToAll(words, wordCounts);
    const [indices, due, ownEntries, ownCost] = steps.unpack(parcels.values, parcels.counts);
    const [vertices, entries, cost] = world.allReduce(Float64Array.of(count, ownEntries, ownCost));
    const isSparsified = limit !== undefined && entries > limit.tolerated;
    // All ranks must sparsify at one threshold, so they take the mean of theirs.
    const threshold = isSparsified
      ? world.allReduce((steps.thresholdFor(limit.wanted / entries)[0] * ownEntries) / entries)
      : 0;
    // A rank adds up the costs that it is sent, and their sum must stay in range.
    const halvings = Math.max(Math.ceil(Math.log2((cost + 1) / Math.max(2 * MAX_TOTAL_COST, 2 * entries))), 0);
    steps.push(threshold, halvings);
    const level: Level = {
      count,
      halo: new Halo(world, steps, 2 + this.dimensions),
      vertices,
      entries: isSparsified ? limit.wanted : entries,
      unit: fine.unit * 2 ** halvings,
      isSparsified,
      route: { sources, sent, indices, due },
    };
    this.#levels.push(level);
    level.homes = fine.homes && level.halo.withGhosts(this.carry(fine.homes.subarray(0, fine.count)));
  }

  /** Values for the own vertices of the level before, as those of the top. Of vertices that have merged, one gives its value. */
  carry(values: Int32Array): Int32Array {
    const { count } = this.top;
    const { sources, sent, indices, due } = this.top.route as Route;
    const all = unpack(values, new Int32Array(count + sum(sent)), sources, 1);
    return unpack(swap(this.world.wire, all.subarray(count), sent, due), all, indices, 1).slice(0, count);
  }

  /** Drops the top level, and turns values for its own vertices into those of the next. */
  pop(values: Int32Array): Int32Array {
    const { sources, sent, indices, due } = (this.#levels.pop() as Level).route as Route;
    this.steps.pop();
    return picked(concat(values, swap(this.world.wire, picked(values, indices), due, sent)), sources);
  }

  /** A copy of this rank's share of the top level. */
  piece(): Piece {
    const [offsets, entries, costs, weights] = this.steps.copy();
    const { world, kind, dimensions } = this;
    const { count, halo } = this.top;
    const withGhosts = (own: Int32Array): Int32Array => halo.withGhosts(own);
    return { world, kind, count, offsets, entries, costs: new Float64Array(costs), weights, dimensions, withGhosts };
  }
}
