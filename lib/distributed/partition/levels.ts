// The levels of a cycle across ranks. The engine holds their vertices and edges. This side knows how large each is, and how
// values get from a rank's vertices to its ghosts and to the next level.

import { MAX_TOTAL_COST } from "../../backend/problem.js";
import type { RankSteps } from "../../backend/ranks.js";
import { sum } from "../../core/arrays.js";
import { swap } from "../collectives.js";
import type { Communicator } from "../communicator.js";
import { joined, picked, unpack } from "../records.js";
import { Border } from "./border.js";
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
  readonly border: Border;
  /** Over all ranks: the vertices, and the entries or pins. */
  readonly vertices: number;
  readonly volume: number;
  /** What a cost of 1 stands for in the input's units. */
  readonly unit: number;
  readonly isThinned?: boolean;
  /** If leaving a part has a price: the part that each own vertex and each ghost was in. */
  homes?: Int32Array;
  readonly route?: Route;
}

/** A level of more than `tolerated` entries is thinned to about `wanted`. */
export interface Thinning {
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
    finest: Omit<Level, "border">,
  ) {
    const border = new Border(world, steps, 2 + dimensions);
    this.#levels = [{ ...finest, border, homes: finest.homes && border.withGhosts(finest.homes) }];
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
    this.steps.place(places, this.top.border.outbox(2));
    this.push(count);
  }

  /** The same, once the engine has the places. */
  push(count: number, thinning?: Thinning): void {
    const { world, steps, top: fine } = this;
    const [words, wordCounts, sent, sources] = steps.pack(fine.border.deliver(2), count);
    const parcels = world.allToAll(words, wordCounts);
    const [indices, due, ownVolume, ownCost] = steps.unpack(parcels.values, parcels.counts);
    const [vertices, volume, cost] = world.allReduce(Float64Array.of(count, ownVolume, ownCost));
    const isThinned = thinning !== undefined && volume > thinning.tolerated;
    // All ranks must thin at one bar, so they take the mean of theirs.
    const bar = isThinned ? world.allReduce((steps.barFor(thinning.wanted / volume)[0] * ownVolume) / volume) : 0;
    // A rank adds up the costs that it is sent, and their sum must stay in range.
    const halvings = Math.max(Math.ceil(Math.log2((cost + 1) / Math.max(2 * MAX_TOTAL_COST, 2 * volume))), 0);
    steps.push(bar, halvings);
    const level: Level = {
      count,
      border: new Border(world, steps, 2 + this.dimensions),
      vertices,
      volume: isThinned ? thinning.wanted : volume,
      unit: fine.unit * 2 ** halvings,
      isThinned,
      route: { sources, sent, indices, due },
    };
    this.#levels.push(level);
    level.homes = fine.homes && level.border.withGhosts(this.carry(fine.homes.subarray(0, fine.count)));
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
    return picked(joined(values, swap(this.world.wire, picked(values, indices), due, sent)), sources);
  }

  /** A copy of this rank's share of the top level. */
  piece(): Piece {
    const [offsets, entries, costs, weights] = this.steps.copy();
    const { world, kind, dimensions } = this;
    const { count, border } = this.top;
    const withGhosts = (own: Int32Array): Int32Array => border.withGhosts(own);
    return { world, kind, count, offsets, entries, costs: new Float64Array(costs), weights, dimensions, withGhosts };
  }
}
