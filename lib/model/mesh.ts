import { greatest, range } from "../core/arrays.js";
import {
  checkChoice,
  checkInteger,
  checkKeys,
  checkLength,
  copyAmounts,
  copyIds,
  copyOffsets,
  invalid,
  type NumberArray,
} from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { CELL_TYPES, type CellShape, type CellType, SHAPES, typeOf } from "./cell-types.js";
import { countFromOne, ElementList, type Elements } from "./elements.js";
import type { Field } from "./fields.js";

/** A point, a curve, a surface or a volume of the model that was meshed. */
export interface Entity {
  readonly dimension: number;
  /** Its number in the file. */
  readonly tag: number;
  /** The tags of the physical groups that its elements are in. */
  readonly groups: readonly number[];
  /** Those of `groups` in which it has the opposite orientation, if any. */
  readonly reversed?: readonly number[];
  /** Where the file gives them: its least and greatest x, y and z, or for a point x, y and z. */
  readonly box?: readonly number[];
  /** Where the file gives them: the signed tags of the entities that bound it. */
  readonly bounds?: readonly number[];
}

/** The name of a physical group. */
export interface PhysicalGroup {
  readonly dimension: number;
  readonly tag: number;
  readonly name: string;
}

/** An entity whose mesh is a copy of another's. */
export interface PeriodicLink {
  readonly dimension: number;
  /** The tags of the copy and of its original. */
  readonly entity: number;
  readonly original: number;
  /** A 4 × 4 matrix by rows, or nothing. */
  readonly transform: readonly number[];
  /** Each node of the copy, followed by its original. */
  readonly nodes: Int32Array;
}

/** What `Mesh.fromCells` takes. */
export interface MeshCells {
  /** x0, y0, z0, x1, ... Without them, the greatest entry of `nodes` is the last node. */
  readonly coordinates?: NumberArray;
  /** 1, 2 or 3. The default is 3. */
  readonly coordinatesPerNode?: number;
  /** The shape of all cells, or of each. They must have one dimension. */
  readonly shape: CellShape | readonly CellShape[];
  /** The nodes of each cell in turn, in Gmsh's order. */
  readonly nodes: NumberArray;
  /** Where the nodes of each cell begin, and last where they end. Only polygons and cells of higher order need this. */
  readonly offsets?: NumberArray;
  /** One for each cell. The default is 1. */
  readonly cellWeights?: NumberArray;
}

/** @internal */
export type MeshData = Pick<Mesh, "dimension" | "nodeTags" | "cells"> & Partial<Mesh>;

/** A piece of a mesh may name more parts than it has cells, but a stray number must not claim all the memory. */
const MOST_IDLE_PARTS = 2 ** 20;

/** @internal */
export const MESH_KEYS = ["coordinates", "coordinatesPerNode", "shape", "nodes", "offsets", "cellWeights"];

/** @internal A checked copy, with three coordinates for each node. */
export function copyCoordinates(given: NumberArray, coordinatesPerNode = 3): Float64Array {
  const width = checkInteger("coordinatesPerNode", coordinatesPerNode, 1, 3);
  const length = checkLength("coordinates", given);
  if (length % width !== 0) throw invalid("the length of coordinates", `a multiple of ${width}`, length);
  const coordinates = new Float64Array((3 * length) / width);
  for (let i = 0; i < length; i++) {
    const value = typeof given[i] === "bigint" ? Number(given[i]) : given[i];
    if (!Number.isFinite(value)) throw invalid(`coordinates[${i}]`, "a finite number", value);
    coordinates[3 * Math.floor(i / width) + (i % width)] = value as number;
  }
  return coordinates;
}

function copyLayout({ shape, offsets: given }: MeshCells, total: number): Pick<Elements, "offsets" | "types"> {
  const linear = (name: string, value: unknown): CellType => typeOf(checkChoice(name, value, SHAPES)) as CellType;
  const each = Array.isArray(shape) ? Array.from(shape, (entry, i) => linear(`shape[${i}]`, entry)) : undefined;
  const first = each ? each[0] : linear("shape", shape);
  if (!given && (each ?? [first]).some(({ numNodes }) => numNodes === 0))
    throw invalid("offsets", "given for polygons", given);
  const count = given ? checkLength("offsets", given) - 1 : (each?.length ?? Math.ceil(total / first.numNodes));
  if (each) checkLength("shape", each, count);
  const offsets = given ? copyOffsets(given, "nodes", total) : new Int32Array(count + 1);
  const types = new Uint8Array(count);
  for (let cell = 0; cell < count; cell++) {
    const base = each?.[cell] ?? first;
    if (base.dimension !== first.dimension)
      throw invalid(`shape[${cell}]`, `of dimension ${first.dimension}, like the first`, base.shape);
    if (!given) offsets[cell + 1] = offsets[cell] + base.numNodes;
    const size = offsets[cell + 1] - offsets[cell];
    const type = size > 0 && size === base.numNodes ? base : typeOf(base.shape, size);
    if (!type) throw invalid(`the number of nodes of cell ${cell}`, `one that a ${base.shape} can have`, size);
    types[cell] = type.code;
  }
  if (offsets[count] !== total) throw invalid("the length of nodes", String(offsets[count]), total);
  return { offsets, types };
}

/**
 * A mesh. Its cells are the elements of the highest dimension, and they are what is partitioned. Its arrays are there to
 * be read and not written: whatever changes a mesh returns a new one.
 */
export class Mesh {
  /** The highest dimension of the cells, or 0 if their shapes are not known. */
  readonly dimension: number;
  /** Nodes are numbered from 0, in the order of their file. */
  readonly numNodes: number;
  /** Cells are numbered from 0, in the order of their file. */
  readonly numCells: number;
  /** x0, y0, z0, x1, ... A METIS file has none. */
  readonly coordinates: Float64Array | undefined;
  /** The number that each node has in its file. */
  readonly nodeTags: Float64Array;
  /** The elements of the highest dimension, and after them any shells and beams that lie on none of those. */
  readonly cells: Elements;
  /** The elements of lower dimensions, such as the triangles around tetrahedra. Each follows a cell that it lies on. */
  readonly boundary: Elements;
  /** One for each cell, or undefined when all are 1. */
  readonly cellWeights: Float64Array | undefined;
  /** What the elements belong to, and through that their physical groups. */
  readonly entities: readonly Entity[];
  /** The physical groups that have names. */
  readonly groups: readonly PhysicalGroup[];
  /** They make cells neighbours, unless the option `periodic` is `ignore`. */
  readonly periodic: readonly PeriodicLink[];
  /** The part of each cell, if the mesh was read from a file that gives it, or joined from parts. */
  readonly parts: Int32Array | undefined;
  /** What the file had for each node, such as a temperature. */
  readonly nodeData: readonly Field[];
  /** What it had for each cell. */
  readonly cellData: readonly Field[];
  /** The same fields as in `cellData`, for the elements of the boundary. */
  readonly boundaryData: readonly Field[];
  /** @internal The parts and the weights that the file gave to the boundary, for those of its elements that become cells. */
  readonly boundaryShares: Partial<Pick<Mesh, "parts" | "cellWeights">> | undefined;
  /** @internal For each node a place in `entities`, or -1 if its elements must tell. */
  readonly nodeEntities: Int32Array;
  /** @internal For each of the last nodes, which refinement made: the ends of its edge, and the marked node that caused it. */
  readonly history: Int32Array;

  private constructor(data: MeshData) {
    if (!data?.cells?.types) throw new KerfError("INVALID_ARGUMENT", "use Mesh.fromCells or readMesh to make a Mesh");
    this.dimension = data.dimension;
    this.numNodes = data.nodeTags.length;
    this.numCells = data.cells.count;
    this.coordinates = data.coordinates;
    this.nodeTags = data.nodeTags;
    this.cells = data.cells;
    this.boundary = data.boundary ?? new ElementList().finish();
    this.cellWeights = data.cellWeights;
    this.entities = data.entities ?? [{ dimension: data.dimension, tag: 1, groups: [] }];
    this.groups = data.groups ?? [];
    this.periodic = data.periodic ?? [];
    this.parts = data.parts;
    this.nodeData = data.nodeData ?? [];
    this.cellData = data.cellData ?? [];
    this.boundaryData = data.boundaryData ?? [];
    this.boundaryShares = data.boundaryShares;
    this.nodeEntities = data.nodeEntities ?? new Int32Array(this.numNodes).fill(-1);
    this.history = data.history ?? range(0);
    Object.freeze(this);
  }

  /**
   * Makes a mesh from the nodes of each cell.
   *
   * @example
   * Mesh.fromCells({ coordinates: [0, 0, 1, 0, 0, 1], coordinatesPerNode: 2, shape: "triangle", nodes: [0, 1, 2] });
   */
  static fromCells(input: MeshCells): Mesh {
    checkKeys("the argument of Mesh.fromCells", input, MESH_KEYS);
    const coordinates =
      input.coordinates === undefined ? undefined : copyCoordinates(input.coordinates, input.coordinatesPerNode);
    const nodes = copyIds("nodes", input.nodes, 0, coordinates ? coordinates.length / 3 - 1 : 2 ** 30);
    const { offsets, types } = copyLayout(input, nodes.length);
    const count = types.length;
    return new Mesh({
      dimension: CELL_TYPES[types[0]]?.dimension ?? 0,
      coordinates,
      nodeTags: countFromOne(coordinates ? coordinates.length / 3 : greatest(nodes, -1) + 1),
      cells: { count, offsets, nodes, types, tags: countFromOne(count), entities: new Int32Array(count) },
      cellWeights: input.cellWeights === undefined ? undefined : copyAmounts("cellWeights", input.cellWeights, count),
    });
  }

  /** The same mesh with other weights for its cells, or with none. */
  withWeights(cellWeights: NumberArray | undefined): Mesh {
    return new Mesh({
      ...this,
      cellWeights: cellWeights === undefined ? undefined : copyAmounts("cellWeights", cellWeights, this.numCells),
    });
  }

  /** @internal Takes checked arrays without copying them. */
  static adopt(data: MeshData): Mesh {
    return new Mesh(data);
  }
}

/** @internal */
export function checkIsMesh(mesh: unknown): void {
  if (!(mesh instanceof Mesh)) throw invalid("mesh", "a Mesh", mesh);
}

/** @internal The coordinates, without which `purpose` cannot be served. */
export function coordinatesOf(mesh: Mesh, purpose: string): Float64Array {
  checkIsMesh(mesh);
  if (mesh.coordinates) return mesh.coordinates;
  throw new KerfError("INVALID_ARGUMENT", `${purpose} needs the coordinates of the nodes, but the mesh has none`);
}

/** @internal A checked copy of the part of each cell, and the number of parts: by default one more than the greatest. */
export function copyParts(
  mesh: Mesh,
  given: NumberArray | { readonly parts: NumberArray; readonly k?: number },
): { parts: Int32Array; k: number } {
  checkIsMesh(mesh);
  const held = typeof given === "object" && given !== null && "parts" in given ? given : { parts: given };
  const room = Math.max(mesh.numCells, MOST_IDLE_PARTS);
  const parts = copyIds("parts", held.parts, 0, checkInteger("k", held.k ?? room, 1, room) - 1, mesh.numCells);
  return { parts, k: held.k ?? greatest(parts) + 1 };
}
