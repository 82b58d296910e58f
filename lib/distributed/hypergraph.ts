import type { Rows } from "../core/arrays.js";
import { checkInteger, checkKeys, checkLength, copyAmounts, copyOffsets, invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { dropRepeatedPins, Hypergraph, type HypergraphCsr } from "../model/hypergraph.js";
import { copyVertices, type VertexData } from "../model/vertices.js";
import { type Communicator, checkWorld } from "./communicator.js";
import { IdMap } from "./id-map.js";
import { checkNumber, copyGlobalIds } from "./ids.js";
import { checkMigration, evenRanks, Migration } from "./migration.js";
import type { ExchangePlan } from "./plan.js";
import { picked } from "./records.js";
import { agreeOnWeights, Localizer, type Share, withGhosts } from "./share.js";

/** @internal Nets of local ids. */
export interface NetDraft extends Rows, Omit<VertexData, "numVertices"> {
  readonly localizer: Localizer;
  readonly weights?: Float64Array;
}

/**
 * A hypergraph whose vertices and nets are spread over the ranks. Each net is whole on one rank, which need not have any of
 * its pins. Its arrays are there to be read and not written.
 */
export class DistributedHypergraph {
  /** The vertices, which are numbered rank by rank. */
  readonly vertices: IdMap;
  /** The nets of all ranks. */
  readonly numNets: number;
  /** The pins of all ranks' nets. */
  readonly numPins: number;
  /** Where the pins of each of this rank's nets begin, and last where they end. */
  readonly offsets: Int32Array;
  /** Local ids. From `vertices.count` on they are ghosts: the vertices of other ranks that `ghostIds` lists. */
  readonly pins: Int32Array;
  /** One for each of this rank's nets, or undefined when all are 1. */
  readonly netWeights: Float64Array | undefined;
  /** `weightsPerVertex` for each of this rank's vertices, or undefined when all are 1. */
  readonly vertexWeights: Float64Array | undefined;
  /** How many kinds of weight each vertex has. */
  readonly weightsPerVertex: number;
  /** From an array for this rank's vertices, to the ghosts' places in one for all local ids. */
  readonly halo: ExchangePlan;
  /** @internal */
  readonly share: Share;

  private constructor(draft: NetDraft) {
    if (!draft?.localizer)
      throw new KerfError("INVALID_ARGUMENT", "use DistributedHypergraph.fromCsr or spread to make one");
    const share = draft.localizer.finish();
    const nets = draft.offsets.length - 1;
    const weights = agreeOnWeights(share, draft, ["netWeights", draft.weights, nets]);
    this.vertices = IdMap.contiguous(share.world, share.count);
    this.pins = dropRepeatedPins(draft);
    this.offsets = draft.offsets;
    [this.numNets, this.numPins] = share.world.allReduce(Float64Array.of(nets, this.pins.length));
    this.netWeights = weights.costs;
    this.vertexWeights = weights.vertexWeights;
    this.weightsPerVertex = weights.dimensions;
    this.halo = share.halo.copy();
    this.share = share;
    Object.freeze(this);
  }

  /**
   * Makes a hypergraph from each rank's vertices and nets. `numVertices` and `vertexWeights` are for this rank's vertices,
   * and `pins` are global. A pin that a net lists twice counts once.
   */
  static fromCsr(world: Communicator, input: HypergraphCsr): DistributedHypergraph {
    const count = checkWorld(world).together(() => {
      const keys = ["numVertices", "offsets", "pins", "netWeights", "vertexWeights", "weightsPerVertex"];
      checkKeys("the argument of DistributedHypergraph.fromCsr", input, keys);
      return checkInteger("numVertices", input.numVertices, 0);
    });
    const starts = world.startsOf(count);
    const draft = world.together((): NetDraft => {
      const { pins, netWeights } = input;
      const offsets = copyOffsets(input.offsets, "pins", checkLength("pins", pins));
      const [localizer, entries] = [new Localizer(world, starts), new Int32Array(pins.length)];
      for (let i = 0; i < entries.length; i++)
        entries[i] = localizer.idOf(checkNumber("pins", pins, i, starts[world.size]));
      const weights = netWeights == null ? undefined : copyAmounts("netWeights", netWeights, offsets.length - 1);
      return { localizer, offsets, entries, weights, ...copyVertices(count, input) };
    });
    return new DistributedHypergraph(draft);
  }

  /** Deals out the vertices and the nets of a hypergraph that rank 0 holds, in runs. What the others give is ignored. */
  static spread(world: Communicator, hypergraph: Hypergraph | undefined): DistributedHypergraph {
    const input = checkWorld(world).together((): HypergraphCsr => {
      if (world.rank > 0) return { numVertices: 0, offsets: [0], pins: [] };
      if (!(hypergraph instanceof Hypergraph)) throw invalid("hypergraph", "a Hypergraph", hypergraph);
      const { numVertices, offsets, pins, netWeights, vertexWeights, weightsPerVertex } = hypergraph;
      return { numVertices, offsets, pins, netWeights, vertexWeights, weightsPerVertex };
    });
    const lumped = DistributedHypergraph.fromCsr(world, input);
    const evenly = (count: number): Migration => Migration.adopt(world, evenRanks(count, world.size));
    return lumped.move(evenly(lumped.vertices.count), evenly(lumped.offsets.length - 1));
  }

  /** @internal Takes checked nets without copying them. */
  static adopt(draft: NetDraft): DistributedHypergraph {
    return new DistributedHypergraph(draft);
  }

  /** The global id of each ghost, as a new array. Local. */
  ghostIds(): BigInt64Array {
    return copyGlobalIds("ghosts", this.share.ghosts);
  }

  /** The hypergraph once its vertices have migrated and been numbered afresh. Without `nets`, each net stays on its rank. */
  move(vertices: Migration, nets?: Migration): DistributedHypergraph {
    const { share, netWeights, vertexWeights, weightsPerVertex } = this;
    const { world } = share;
    checkMigration(vertices, share.count);
    world.checkSame("whether nets move", nets === undefined);
    const route = nets ?? Migration.adopt(world, new Int32Array(this.offsets.length - 1).fill(world.rank));
    checkMigration(route, this.offsets.length - 1);
    const numbers = withGhosts(share, vertices.newNumbers());
    const { offsets, entries: pins } = route.ofRows(this.offsets);
    const localizer = new Localizer(world, world.startsOf(vertices.count));
    const arrived = pins.move(picked(numbers, this.pins));
    return new DistributedHypergraph({
      localizer,
      offsets,
      entries: new Int32Array(arrived.length).map((_, i) => localizer.idOf(arrived[i])),
      weights: netWeights && route.move(netWeights),
      vertexWeights: vertexWeights && vertices.move(vertexWeights, weightsPerVertex),
      weightsPerVertex,
    });
  }
}
