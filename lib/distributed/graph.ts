import { checkKeys, checkLength, copyAmounts, copyOffsets, invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { type Adjacency, type Asymmetry, describeAsymmetry, simplify } from "../model/adjacency.js";
import { Graph, type GraphCsr } from "../model/graph.js";
import { copyVertices, type VertexData } from "../model/vertices.js";
import { type Communicator, checkWorld } from "./communicator.js";
import { IdMap } from "./id-map.js";
import { checkNumber, copyGlobalIds } from "./ids.js";
import { checkMigration, evenRanks, Migration } from "./migration.js";
import type { ExchangePlan } from "./plan.js";
import { picked } from "./records.js";
import { agreeOnWeights, Localizer, type Share, withGhosts } from "./share.js";
import { findAsymmetry } from "./symmetry.js";

/** One rank's rows of a graph, as ParMETIS takes them. The vertices are numbered rank by rank, and `neighbors` are global. */
export type DistributedCsr = Omit<GraphCsr, "vertexSizes">;

/** @internal What rows of local ids leave open. */
export interface Draft extends Adjacency, Omit<VertexData, "numVertices"> {
  readonly localizer: Localizer;
}

/** An undirected graph whose vertices are spread over the ranks. Its arrays are there to be read and not written. */
export class DistributedGraph {
  /** The vertices, which are numbered rank by rank. */
  readonly vertices: IdMap;
  /** The edges of all ranks. Each counts once. */
  readonly numEdges: number;
  /** Where the neighbours of each of this rank's vertices begin, and last where they end. */
  readonly offsets: Int32Array;
  /** Local ids. From `vertices.count` on they are ghosts: the vertices of other ranks that `ghostIds` lists. */
  readonly neighbors: Int32Array;
  /** One for each entry of `neighbors`, or undefined when all are 1. */
  readonly edgeWeights: Float64Array | undefined;
  /** `weightsPerVertex` for each of this rank's vertices, or undefined when all are 1. */
  readonly vertexWeights: Float64Array | undefined;
  /** How many kinds of weight each vertex has. */
  readonly weightsPerVertex: number;
  /** From an array for this rank's vertices, to the ghosts' places in one for all local ids. */
  readonly halo: ExchangePlan;
  /** @internal */
  readonly share: Share;

  private constructor(share: Share, rows: Adjacency, vertices: Omit<VertexData, "numVertices">) {
    if (!share?.halo) throw new KerfError("INVALID_ARGUMENT", "use DistributedGraph.fromCsr or spread to make one");
    const { world, count } = share;
    const weights = agreeOnWeights(share, vertices, ["edgeWeights", rows.weights, rows.entries.length]);
    this.vertices = IdMap.contiguous(world, count);
    this.numEdges = world.allReduce(rows.entries.length) / 2;
    this.offsets = rows.offsets;
    this.neighbors = rows.entries;
    this.edgeWeights = weights.costs;
    this.vertexWeights = weights.vertexWeights;
    this.weightsPerVertex = weights.dimensions;
    this.halo = share.halo.copy();
    this.share = share;
    Object.freeze(this);
  }

  /** Makes a graph from each rank's rows. Loops are dropped, and repeated edges become one. */
  static fromCsr(world: Communicator, input: DistributedCsr): DistributedGraph {
    const offsets = checkWorld(world).together(() => {
      const keys = ["offsets", "neighbors", "edgeWeights", "vertexWeights", "weightsPerVertex"];
      checkKeys("the argument of DistributedGraph.fromCsr", input, keys);
      return copyOffsets(input.offsets, "neighbors", checkLength("neighbors", input.neighbors));
    });
    const starts = world.startsOf(offsets.length - 1);
    const draft = world.together((): Draft => {
      const { neighbors, edgeWeights } = input;
      const [localizer, entries] = [new Localizer(world, starts), new Int32Array(neighbors.length)];
      for (let i = 0; i < entries.length; i++)
        entries[i] = localizer.idOf(checkNumber("neighbors", neighbors, i, starts[world.size]));
      const weights = edgeWeights == null ? undefined : copyAmounts("edgeWeights", edgeWeights, entries.length);
      return { localizer, offsets, entries, weights, ...copyVertices(offsets.length - 1, input) };
    });
    return DistributedGraph.check(
      draft,
      (asymmetry) => new KerfError("INVALID_ARGUMENT", `in neighbors, ${describeAsymmetry(asymmetry, 0)}`),
    ).graph;
  }

  /** Deals out a graph that rank 0 holds, in runs of about one length. What the others give is ignored. */
  static spread(world: Communicator, graph: Graph | undefined): DistributedGraph {
    const input = checkWorld(world).together((): DistributedCsr => {
      if (world.rank > 0) return { offsets: [0], neighbors: [] };
      if (!(graph instanceof Graph)) throw invalid("graph", "a Graph", graph);
      const { offsets, neighbors, edgeWeights, vertexWeights, weightsPerVertex } = graph;
      return { offsets, neighbors, edgeWeights, vertexWeights, weightsPerVertex };
    });
    const lumped = DistributedGraph.fromCsr(world, input);
    return lumped.move(Migration.adopt(world, evenRanks(lumped.vertices.count, world.size)));
  }

  /** @internal Takes rows that are simple and symmetric, without copying them. */
  static adopt(draft: Draft): DistributedGraph {
    return new DistributedGraph(draft.localizer.finish(), draft, draft);
  }

  /** @internal Simplifies rows in place, and throws `fail(asymmetry)` on all ranks unless they are symmetric. */
  static check(
    draft: Draft,
    fail: (asymmetry: Asymmetry) => Error,
  ): { graph: DistributedGraph; droppedLoops: number; repeats: number } {
    const share = draft.localizer.finish();
    const listed = draft.entries.length;
    const rows = simplify(draft, share.count + share.ghosts.length);
    const asymmetry = findAsymmetry(share, rows);
    if (asymmetry) throw fail(asymmetry);
    const own = Float64Array.of(rows.droppedLoops, listed - rows.droppedLoops - rows.entries.length);
    const [droppedLoops, repeats] = share.world.allReduce(own);
    return { graph: new DistributedGraph(share, rows, draft), droppedLoops, repeats };
  }

  /** @internal The same edges, with one new weight for each vertex. */
  withWeights(vertexWeights: Float64Array): DistributedGraph {
    const rows = { offsets: this.offsets, entries: this.neighbors, weights: this.edgeWeights };
    return new DistributedGraph(this.share, rows, { vertexWeights });
  }

  /** The global id of each ghost, as a new array. Local. */
  ghostIds(): BigInt64Array {
    return copyGlobalIds("ghosts", this.share.ghosts);
  }

  /** The graph once its vertices have migrated and been numbered afresh. */
  move(migration: Migration): DistributedGraph {
    const { share, edgeWeights, vertexWeights, weightsPerVertex } = this;
    checkMigration(migration, share.count);
    const numbers = withGhosts(share, migration.newNumbers());
    const { offsets, entries: edges } = migration.ofRows(this.offsets);
    const localizer = new Localizer(share.world, share.world.startsOf(migration.count));
    const arrived = edges.move(picked(numbers, this.neighbors));
    return DistributedGraph.adopt({
      localizer,
      offsets,
      entries: new Int32Array(arrived.length).map((_, i) => localizer.idOf(arrived[i])),
      weights: edgeWeights && edges.move(edgeWeights),
      vertexWeights: vertexWeights && migration.move(vertexWeights, weightsPerVertex),
      weightsPerVertex,
    });
  }
}

/** @internal */
export function checkGraph(graph: DistributedGraph): DistributedGraph {
  if (graph instanceof DistributedGraph) return graph;
  throw invalid("graph", "a DistributedGraph", graph);
}
