import { like, type Rows } from "../../core/arrays.js";
import { checkChoice, checkKeys, checkLength, copyAmounts, invalid, type NumberArray } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { type Connectivity, type DualGraphOptions, hiddenDualOf, neighborsOfCells } from "../../mesh/graphs.js";
import type { MeshMetrics } from "../../mesh/metrics.js";
import { hostsOf } from "../../mesh/owners.js";
import { checkShapes } from "../../mesh/rings.js";
import { TOUCHING_MODES } from "../../mesh/touching.js";
import { ElementList, type Elements } from "../../model/elements.js";
import type { Field } from "../../model/fields.js";
import { checkIsMesh, copyCoordinates, MESH_KEYS, Mesh, type MeshCells } from "../../model/mesh.js";
import { type Communicator, checkWorld } from "../communicator.js";
import { DistributedGraph } from "../graph.js";
import { IdMap } from "../id-map.js";
import { checkNumber, KeyTable, locateNumbers, stir } from "../ids.js";
import { checkMigration, evenRanks, Migration } from "../migration.js";
import { ExchangePlan } from "../plan.js";
import { picked } from "../records.js";
import { dualGraphOf } from "./dual.js";
import { metricsOf, type Topology } from "./topology.js";
import { firstTwinsOf } from "./touching.js";

/** What `DistributedMesh.redistribute` gives. */
export interface Redistribution {
  readonly mesh: DistributedMesh;
  /** For your own arrays over the cells. */
  readonly cells: Migration;
  /** For those over the owned nodes. */
  readonly nodes: Migration;
}

/** Elements whose nodes have their global numbers. */
type Loose = Omit<Elements, "nodes"> & { readonly nodes: Float64Array };

/** All that a rank holds. The arrays over nodes are for those that it owns. */
interface Holdings
  extends Pick<Mesh, "dimension" | "entities" | "groups" | "cellWeights">,
    Partial<Pick<Mesh, "cellData" | "boundaryData">> {
  readonly cells: Loose;
  readonly boundary: Loose;
  readonly nodes: Pick<Mesh, "coordinates" | "nodeTags" | "nodeEntities" | "nodeData">;
  /** Whether the dual graph has yet to look for nodes at one place. */
  readonly seeksTwins: boolean;
}

function loosen(elements: Elements, numbers?: Float64Array): Loose {
  return { ...elements, nodes: numbers ? picked(numbers, elements.nodes) : Float64Array.from(elements.nodes) };
}

function moveElements({ offsets, nodes, types, tags, entities }: Loose, migration: Migration): Loose {
  const rows = migration.ofRows(offsets);
  return {
    count: migration.count,
    offsets: rows.offsets,
    nodes: rows.entries.move(nodes),
    types: migration.move(types),
    tags: migration.move(tags),
    entities: migration.move(entities),
  };
}

function moveFields(
  fields: readonly Field[] | undefined,
  take: (values: Float64Array, width: number) => Float64Array,
): Field[] {
  return (fields ?? []).map((field) => ({ ...field, values: take(field.values, field.components) }));
}

function mapNodes(nodes: Holdings["nodes"], take: Migration["move"]): Holdings["nodes"] {
  const { coordinates, nodeTags, nodeEntities } = nodes;
  return {
    coordinates: coordinates && take(coordinates, 3),
    nodeTags: take(nodeTags),
    nodeEntities: take(nodeEntities),
    nodeData: moveFields(nodes.nodeData, take),
  };
}

/**
 * A mesh whose cells and nodes are each spread over the ranks, and numbered rank by rank. A rank also has copies of the
 * nodes that its cells use: its local nodes. Tags and data stay with cells and nodes wherever they go.
 */
export class DistributedMesh {
  /** The cells. */
  readonly cells: IdMap;
  /** The nodes, by their owners. */
  readonly nodes: IdMap;
  /** The nodes of `local`. */
  readonly localNodes: IdMap;
  /** This rank's cells, and the elements of the boundary that lie on them. */
  readonly local: Mesh;
  /** From `nodes` to `localNodes`. */
  readonly plan: ExchangePlan;
  /** x, y and z of each node that this rank owns. To be read and not written. */
  readonly coordinates: Float64Array | undefined;
  /** The tag of each node that this rank owns. */
  readonly nodeTags: Float64Array;
  readonly #owned: Holdings["nodes"];
  /** The global number of each local node. */
  readonly #numbers: Float64Array;
  /** A plan of its own, so that the mesh outlives the release of the public one. */
  readonly #plan: ExchangePlan;
  readonly #seeksTwins: boolean;
  #dual: DistributedGraph | undefined;

  private constructor(world: Communicator, holdings: Holdings, dual?: DistributedGraph) {
    if (!holdings?.nodes)
      throw new KerfError("INVALID_ARGUMENT", "use DistributedMesh.fromCells or spread to make one");
    const table = new KeyTable();
    const [cells, boundary] = [holdings.cells, holdings.boundary].map((elements) => ({
      ...elements,
      nodes: new Int32Array(elements.nodes.length).map((_, i) => table.addNumber(elements.nodes[i])),
    }));
    this.#numbers = new Float64Array(table.keys());
    this.#owned = holdings.nodes;
    this.#dual = dual;
    this.#seeksTwins = holdings.seeksTwins;
    this.cells = IdMap.contiguous(world, cells.count);
    this.nodes = IdMap.contiguous(world, holdings.nodes.nodeTags.length);
    this.localNodes = IdMap.from(world, this.#numbers);
    this.#plan = ExchangePlan.adopt(world, this.nodes.count, locateNumbers(this.nodes.starts, this.#numbers));
    this.plan = this.#plan.copy();
    this.coordinates = holdings.nodes.coordinates;
    this.nodeTags = holdings.nodes.nodeTags;
    const copies = mapNodes(holdings.nodes, (owned, width = 1) =>
      this.#plan.gather(owned, like(owned, table.size * width), width),
    );
    this.local = Mesh.adopt({ ...holdings, ...copies, cells, boundary });
    Object.freeze(this);
  }

  /** Makes a mesh from each rank's cells. `nodes` are global, and `coordinates` are those of the nodes that it owns. */
  static fromCells(
    world: Communicator,
    input: MeshCells & { readonly coordinates: NumberArray },
    options: Pick<DualGraphOptions, "touching"> = {},
  ): DistributedMesh {
    const coordinates = checkWorld(world).together(() => {
      checkKeys("the argument of DistributedMesh.fromCells", input, MESH_KEYS);
      checkKeys("options", options, ["touching"]);
      checkChoice("touching", options.touching ?? "neighbors", TOUCHING_MODES);
      return copyCoordinates(input.coordinates, input.coordinatesPerNode);
    });
    const seeksTwins = options.touching !== "ignore";
    world.checkSame("touching", seeksTwins);
    const starts = world.startsOf(coordinates.length / 3);
    const [nodes, draft] = world.together(() => {
      const numbers = new Float64Array(checkLength("nodes", input.nodes));
      const layout = Mesh.fromCells({ ...input, coordinates: undefined, nodes: new Int32Array(numbers.length) });
      return [numbers.map((_, i) => checkNumber("nodes", input.nodes, i, starts[world.size])), layout] as const;
    });
    const [dimension, isWeighted] = world.allReduce(Int32Array.of(draft.dimension, Number(!!draft.cellWeights)), "max");
    world.together(() => {
      if (draft.numCells > 0 && draft.dimension !== dimension)
        throw invalid("the dimension of the cells", String(dimension), draft.dimension);
    });
    const firstCell = world.startsOf(draft.numCells)[world.rank];
    const nodeTags = new Float64Array(coordinates.length / 3).map((_, i) => starts[world.rank] + i + 1);
    return new DistributedMesh(world, {
      dimension,
      entities: [{ dimension, tag: 1, groups: [] }],
      groups: [],
      cellWeights: isWeighted ? (draft.cellWeights ?? new Float64Array(draft.numCells).fill(1)) : undefined,
      cells: { ...draft.cells, nodes, tags: draft.cells.tags.map((tag) => firstCell + tag) },
      boundary: loosen(draft.boundary),
      nodes: { coordinates, nodeTags, nodeEntities: new Int32Array(nodeTags.length).fill(-1), nodeData: [] },
      seeksTwins,
    });
  }

  /** Deals out a mesh that rank 0 holds, in runs of about one length. What the others give is ignored. */
  static spread(world: Communicator, mesh: Mesh | undefined): DistributedMesh {
    checkWorld(world).together(() => world.rank > 0 || checkIsMesh(mesh));
    const whole = world.rank === 0 ? mesh : undefined;
    const headsOf = (fields: readonly Field[]): object[] => fields.map(({ values: _, ...head }) => head);
    const { isPlaced, isWeighted, nodeData, cellData, ...model } = world.broadcastData(
      whole && {
        dimension: whole.dimension,
        entities: whole.entities,
        groups: whole.groups,
        nodeData: headsOf(whole.nodeData),
        cellData: headsOf(whole.cellData),
        isPlaced: !!whole.coordinates,
        isWeighted: !!whole.cellWeights,
      },
    ) as Pick<Mesh, "dimension" | "entities" | "groups" | "nodeData" | "cellData"> &
      Record<"isPlaced" | "isWeighted", boolean>;
    const none = new Float64Array(0);
    const own =
      whole ??
      Mesh.adopt({
        ...model,
        cells: new ElementList().finish(),
        nodeTags: none,
        nodeData: moveFields(nodeData, () => none),
        cellData: moveFields(cellData, () => none),
        boundaryData: moveFields(cellData, () => none),
        coordinates: isPlaced ? none : undefined,
        cellWeights: isWeighted ? none : undefined,
      });
    // The ranks will not have the periodic links, so a graph that needs more than shared nodes is dealt out too.
    const serial = whole && hiddenDualOf(whole);
    const hasHidden = world.allReduce(Number(!!serial)) > 0;
    const { offsets = [0], neighbors = [] } = serial ?? {};
    const dual = hasHidden
      ? DistributedGraph.fromCsr(world, { offsets, neighbors, vertexWeights: own.cellWeights })
      : undefined;
    const lumped = new DistributedMesh(
      world,
      {
        ...model,
        cellWeights: own.cellWeights,
        cellData: own.cellData,
        boundaryData: own.boundaryData,
        cells: loosen(own.cells),
        boundary: loosen(own.boundary),
        nodes: own,
        seeksTwins: false,
      },
      dual,
    );
    const evenly = ({ count }: IdMap): Migration => Migration.adopt(world, evenRanks(count, world.size));
    return lumped.moveCells(evenly(lumped.cells)).moveNodes(evenly(lumped.nodes));
  }

  /** The graph with a vertex for each cell, and an edge between cells that share a face. It follows the cells that move. */
  dualGraph(): DistributedGraph {
    if (this.#dual) return this.#dual;
    const { world, starts } = this.nodes;
    const { cells, cellWeights, dimension } = this.local;
    const join = (all: Connectivity["cells"], numNodes: number): Rows =>
      world.together(() => neighborsOfCells({ cells: all, numNodes, dimension }));
    world.together(() => checkShapes(this.local));
    const firsts = this.#seeksTwins
      ? firstTwinsOf(this.nodes, this.coordinates as Float64Array, this.local)
      : undefined;
    const twins = firsts && this.#plan.gather(firsts, this.#numbers.slice());
    this.#dual = dualGraphOf(world, cells, { starts, numbers: this.#numbers, twins }, cellWeights, join);
    return this.#dual;
  }

  /** The metrics of the partition in which each rank is a part. Only the entities between ranks are sent. */
  metrics(): MeshMetrics {
    return metricsOf(this.#topology());
  }

  /** The mesh once its cells have migrated and been numbered afresh. */
  moveCells(migration: Migration): DistributedMesh {
    checkMigration(migration, this.cells.count);
    const { cells, boundary, cellWeights, ...rest } = this.#holdings(this.#numbers);
    const followers = Migration.adopt(
      migration.world,
      hostsOf(this.local).map((cell) => migration.destinations[cell] ?? 0),
    );
    const moved = {
      cells: moveElements(cells, migration),
      boundary: moveElements(boundary, followers),
      cellWeights: cellWeights && migration.move(cellWeights),
      cellData: moveFields(rest.cellData, (values, width) => migration.move(values, width)),
      boundaryData: moveFields(rest.boundaryData, (values, width) => followers.move(values, width)),
    };
    return new DistributedMesh(migration.world, { ...rest, ...moved }, this.#dual?.move(migration));
  }

  /** The mesh once its nodes have migrated and been numbered afresh. The local nodes keep their order. */
  moveNodes(migration: Migration): DistributedMesh {
    checkMigration(migration, this.nodes.count);
    const numbers = this.#plan.gather(migration.newNumbers(), this.#numbers.slice());
    const nodes = mapNodes(this.#owned, (values, width) => migration.move(values, width));
    return new DistributedMesh(migration.world, { ...this.#holdings(numbers), nodes }, this.#dual);
  }

  /** For each owned node, a rank whose cells use it. Lots are drawn among several, and a node of no cell stays. */
  alignNodes(): Int32Array {
    const { rank, size } = this.cells.world;
    const lots = this.#numbers.map((number) => (stir(stir(1, rank), number) >>> 12) * size + rank);
    const winners = this.#plan.scatter(lots, new Float64Array(this.nodes.count).fill(-1), "max");
    return Int32Array.from(winners, (lot) => (lot < 0 ? rank : lot % size));
  }

  /** Moves each cell to its rank, and then the nodes to their cells. */
  redistribute(ranks: NumberArray): Redistribution {
    const cells = Migration.to(this.cells.world, ranks);
    const moved = this.moveCells(cells);
    const nodes = Migration.adopt(cells.world, moved.alignNodes());
    return { mesh: moved.moveNodes(nodes), cells, nodes };
  }

  /** The same mesh with other weights for this rank's cells. */
  withWeights(cellWeights: NumberArray): DistributedMesh {
    const { world } = this.cells;
    const weights = world.together(() => copyAmounts("cellWeights", cellWeights, this.cells.count));
    return new DistributedMesh(
      world,
      { ...this.#holdings(this.#numbers), cellWeights: weights },
      this.#dual?.withWeights(weights),
    );
  }

  #holdings(numbers: Float64Array): Holdings {
    const { dimension, entities, groups, cellWeights, cellData, boundaryData, cells, boundary } = this.local;
    return {
      dimension,
      entities,
      groups,
      cellWeights,
      cellData,
      boundaryData,
      cells: loosen(cells, numbers),
      boundary: loosen(boundary, numbers),
      nodes: this.#owned,
      seeksTwins: this.#seeksTwins,
    };
  }

  #topology(): Topology {
    const ones = new Int32Array(this.#numbers.length).fill(1);
    const holders = this.#plan.gather(this.#plan.scatter(ones, new Int32Array(this.nodes.count)), ones);
    return { cells: this.cells, local: this.local, numbers: this.#numbers, holders };
  }
}
