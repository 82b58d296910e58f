// One rank's share of a graph whose vertices are numbered rank by rank. Its own have the local ids from 0, and those of
// other ranks that it knows of, its ghosts, follow them.

import { checkLength } from "../core/checks.js";
import type { VertexData } from "../model/vertices.js";
import type { Communicator } from "./communicator.js";
import { KeyTable, locateNumbers } from "./ids.js";
import { ExchangePlan } from "./plan.js";

export interface Share {
  readonly world: Communicator;
  readonly count: number;
  readonly numGhosts: number;
  /** From the own vertices to the ghosts, in an array that has both. */
  readonly halo: ExchangePlan;
  /** The global number of each rank's first vertex, and last how many there are. */
  readonly starts: Float64Array;
  /** The global number of each ghost. */
  readonly ghosts: Float64Array;
}

/** Turns global numbers into local ids, and finds the ghosts on its way. */
export class Localizer {
  private readonly table = new KeyTable();
  private readonly first: number;
  private readonly count: number;

  constructor(
    private readonly world: Communicator,
    private readonly starts: Float64Array,
  ) {
    this.first = starts[world.rank];
    this.count = starts[world.rank + 1] - this.first;
  }

  idOf(number: number): number {
    const place = number - this.first;
    return place >= 0 && place < this.count ? place : this.count + this.table.addNumber(number);
  }

  /** Collective. */
  finish(): Share {
    const { world, starts, count } = this;
    const ghosts = new Float64Array(this.table.keys());
    return {
      world,
      starts,
      count,
      ghosts,
      numGhosts: ghosts.length,
      halo: ExchangePlan.adopt(world, count, locateNumbers(starts, ghosts), count),
    };
  }
}

/** The global number of a local id. */
export function numberOf({ world, starts, count, ghosts }: Share, id: number): number {
  return id < count ? starts[world.rank] + id : ghosts[id - count];
}

/** Fills in the ghosts' entries of an array with room for them. Collective. */
export function updateGhosts<T extends Int32Array | Float64Array>({ halo, count }: Share, values: T): T {
  return halo.gather(values.subarray(0, count) as T, values);
}

/** A copy of the own vertices' values, followed by those of the ghosts. Collective. */
export function withGhosts<T extends Int32Array | Float64Array>(share: Share, own: T): T {
  const all = new (own.constructor as new (length: number) => T)(share.count + share.numGhosts);
  all.set(own);
  return updateGhosts(share, all);
}

/** Weights that any rank has, every rank gets. So a rank that holds nothing need not say that the others have some. */
export function agreeOnWeights(
  { world, count }: Share,
  { vertexWeights, weightsPerVertex = 1 }: Omit<VertexData, "numVertices">,
  [name, costs, length]: readonly [name: string, costs: Float64Array | undefined, length: number],
): { costs?: Float64Array; vertexWeights?: Float64Array; dimensions: number } {
  const own = Float64Array.of(Number(costs !== undefined), Number(vertexWeights !== undefined), weightsPerVertex);
  const [hasCosts, hasWeights, dimensions] = world.allReduce(own, "max");
  const orOnes = (what: string, weights: Float64Array | undefined, size: number): Float64Array => {
    if (weights) checkLength(what, weights, size);
    return weights ?? new Float64Array(size).fill(1);
  };
  return world.together(() => ({
    costs: hasCosts ? orOnes(name, costs, length) : undefined,
    vertexWeights: hasWeights ? orOnes("vertexWeights", vertexWeights, count * dimensions) : undefined,
    dimensions,
  }));
}
