// A mesh while its file is being read. Elements come in the file's order, and are sorted into cells and boundary at the end.

import { concat, List, pick, range } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import type { KerfError } from "../../core/errors.js";
import { CELL_TYPES, POLYGON, typesAmong } from "../../model/cell-types.js";
import { countFromOne, ElementList, type Elements, pickElements } from "../../model/elements.js";
import { type Field, isWhole, pickFields } from "../../model/fields.js";
import { type Entity, Mesh, type PeriodicLink, type PhysicalGroup } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import { type Layout, layoutOf, MIRRORED_PRISM } from "./layouts.js";
import { leaveOut, type Original, remember } from "./original.js";

/** Formats without data hold the parts as groups whose names are this and a number. */
export const PART_PREFIX = "kerf_part_";
export const PART_NAME = new RegExp(`^${PART_PREFIX}(\\d{1,9})$`, "i");
/** The field that says, if any cell of the file had to be cut up, which one each element comes from. */
const SOURCE_FIELD = "kerf:source";

const PRISM = 6;
/** By their number of nodes. */
const SMALL_FACES = [15, 15, 1, 2, 3].map((code) => layoutOf(code));

/** Where an element belongs: a place in `entities`, and a part or -1. */
export interface Home {
  readonly entity: number;
  readonly part: number;
}

export class MeshDraft {
  readonly coordinates = new List<Float64Array>(Float64Array);
  /** These two may stay empty. */
  readonly nodeTags = new List(Float64Array);
  readonly nodeEntities = new List(Int32Array);
  readonly elements = new ElementList();
  /** For each element, its part or -1. */
  readonly parts = new List(Int32Array);
  /** For each of the file's cells. */
  weights: Float64Array | undefined;
  readonly entities: Entity[] = [];
  readonly groups: PhysicalGroup[] = [];
  readonly periodic: PeriodicLink[] = [];
  readonly nodeData: Field[] = [];
  /** With values for each of the file's cells, even if that became several elements. */
  readonly elementData: Field[] = [];
  /** The elements that continue the same cell of the file as the one before. */
  private readonly sequels = new List(Int32Array);
  private readonly entityIndex = new Map<string, number>();
  private readonly groupTags = new Map<string, number>();
  private readonly namedGroups = new Set<string>();

  constructor(
    readonly source: { error(message: string): KerfError },
    readonly notes: Notes,
  ) {}

  get numNodes(): number {
    return this.coordinates.length / 3;
  }

  /** Takes all coordinates at once, without a copy. */
  setCoordinates(coordinates: Float64Array): void {
    this.coordinates.data = coordinates;
    this.coordinates.length = coordinates.length;
  }

  /** The place of the entity that `key` stands for. It is added if it is new. */
  entity(key: string, entity: Entity): number {
    if (!this.entityIndex.has(key)) this.entityIndex.set(key, this.entities.push(entity) - 1);
    return this.entityIndex.get(key) as number;
  }

  /** Returns the home, for each dimension, of the elements that are in just the groups of these names. */
  homeAmong(names: readonly string[]): (dimension: number) => Home {
    const own = names.filter((name) => !PART_NAME.test(name));
    const part = Number(names.map((name) => PART_NAME.exec(name)?.[1]).find(Boolean) ?? -1);
    const known: Home[] = [];
    return (dimension) => {
      if (known[dimension]) return known[dimension];
      const groups = [...new Set(own)].map((name) => this.group(dimension, name));
      const entity = this.entity(`${dimension} in ${groups}`, { dimension, tag: this.entities.length + 1, groups });
      known[dimension] = { entity, part };
      return known[dimension];
    };
  }

  /** Adds an element whose nodes are in `nodes` from `start` on. Of more nodes than the layout has, the first count. */
  add(
    { type, places }: Layout,
    nodes: ArrayLike<number>,
    start: number,
    home: Home,
    tag = this.elements.count + 1,
  ): void {
    const list = this.elements.nodes;
    list.reserve(places.length);
    for (let i = 0; i < places.length; i++) list.data[list.length + places[i]] = nodes[start + i];
    list.length += places.length;
    this.elements.close(type.code, tag, home.entity);
    this.parts.push(home.part);
  }

  /** Adds a face of at least 1 node. */
  addFace(
    nodes: ArrayLike<number>,
    start: number,
    size: number,
    homeOf: (dimension: number) => Home,
    tag?: number,
  ): void {
    const layout = SMALL_FACES[size] ?? layoutOf(POLYGON, range(size));
    this.add(layout, nodes, start, homeOf(layout.type.dimension), tag);
  }

  /** Adds a run of points, lines or triangles, of which each has `width` nodes and begins one node after the last. */
  addStrip(
    nodes: ArrayLike<number>,
    start: number,
    size: number,
    width: number,
    homeOf: (dimension: number) => Home,
  ): void {
    for (let piece = 0; piece + width <= size; piece++) {
      if (piece > 0) this.sequels.push(this.elements.count);
      const order = width === 3 && piece % 2 === 1 ? [1, 0, 2] : [0, 1, 2].slice(0, width);
      this.addFace(
        order.map((place) => nodes[start + piece + place]),
        0,
        width,
        homeOf,
      );
    }
  }

  /** Gives the elements the parts of the file's cells that they come from. */
  setParts(parts: ArrayLike<number>): void {
    this.parts.data.set(this.sourcesOf(this.elements.count).map((cell) => Math.max(parts[cell], -1)));
  }

  /** Turns the prisms over if most are inside out, for formats whose writers disagree on their orientation. */
  orientPrisms(): void {
    const { count, offsets, nodes, types } = this.elements;
    const prisms = range(count).filter((e) => types.data[e] === PRISM);
    const isInverted = (e: number): boolean => {
      const [[a, b, c], [d, f, g], [h, i, j]] = [1, 2, 3].map((corner) => {
        const [from, to] = [nodes.data[offsets.data[e]], nodes.data[offsets.data[e] + corner]];
        return [0, 1, 2].map((axis) => this.coordinates.data[3 * to + axis] - this.coordinates.data[3 * from + axis]);
      });
      return a * (f * j - g * i) - b * (d * j - g * h) + c * (d * i - f * h) < 0;
    };
    const sample = prisms.filter((_, i) => i % Math.ceil(prisms.length / 1000) === 0);
    if (2 * sample.filter(isInverted).length <= sample.length) return;
    for (const e of prisms) {
      const start = offsets.data[e];
      nodes.data.set(
        MIRRORED_PRISM.map((place) => nodes.data[start + place]),
        start,
      );
    }
  }

  finish(original?: Original): Mesh {
    const all = this.elements.finish();
    if (all.count === 0) throw this.source.error("the file ends without any element");
    const dimensions = typesAmong(all.types).map((type) => type.dimension);
    const dimension = Math.max(...dimensions);
    const [lower, top] = sortByDimension(all, dimension);
    const sources = this.sourcesOf(all.count);
    const [parts, data] = [this.parts.finish(), this.spreadData(sources)];
    const sharesOf = (places: Int32Array): Pick<Mesh, "parts" | "cellWeights"> => ({
      parts: places.map((e) => parts[e]),
      cellWeights: this.weights && pick(this.weights, pick(sources, places)),
    });
    const [shares, hasBoundary] = [sharesOf(top), lower.length > 0];
    const hasParts = !shares.parts?.includes(-1);
    for (const { name, type, values } of [...this.nodeData, ...data]) {
      if (isWhole(type) && values.some((value) => Math.abs(value) > 2 ** 53))
        leaveOut(this.notes, `the last digits of the numbers beyond 2^53 in ${show(name)}`);
    }
    const mesh = Mesh.adopt({
      dimension,
      coordinates: this.coordinates.finish(),
      nodeTags: this.nodeTags.length > 0 ? this.nodeTags.finish() : countFromOne(this.numNodes),
      nodeEntities: this.nodeEntities.length > 0 ? this.nodeEntities.finish() : undefined,
      cells: hasBoundary ? pickElements(all, top) : all,
      boundary: pickElements(all, lower),
      cellWeights: shares.cellWeights,
      parts: hasParts ? shares.parts : undefined,
      boundaryShares: hasBoundary && (hasParts || this.weights) ? sharesOf(lower) : undefined,
      entities: this.entities,
      groups: this.groups,
      periodic: this.periodic,
      nodeData: this.nodeData,
      cellData: hasBoundary ? pickFields(data, top) : data,
      boundaryData: pickFields(data, lower),
    });
    const rows = original?.dividesStrips ? range(all.count) : sources;
    remember(
      mesh,
      this.notes,
      original && { original, count: rows[all.count - 1] + 1, places: pick(rows, concat(top, lower)) },
    );
    return mesh;
  }

  /** The tag of a group. A name has the same one in every dimension. */
  private group(dimension: number, name: string): number {
    const tag = this.groupTags.get(name) ?? this.groupTags.size + 1;
    this.groupTags.set(name, tag);
    if (!this.namedGroups.has(`${dimension} ${tag}`)) this.groups.push({ dimension, tag, name });
    this.namedGroups.add(`${dimension} ${tag}`);
    return tag;
  }

  /** For each element, the file's cell that it comes from. */
  private sourcesOf(count: number): Int32Array {
    const sources = new Int32Array(count);
    for (let e = 1, next = 0; e < count; e++) {
      const isSequel = next < this.sequels.length && this.sequels.data[next] === e;
      next += Number(isSequel);
      sources[e] = sources[e - 1] + Number(!isSequel);
    }
    return sources;
  }

  /** The data for each element. The pieces of a cell of the file each get its values, and its number. */
  private spreadData(sources: Int32Array): Field[] {
    if (this.sequels.length === 0) return this.elementData;
    this.notes.remark(
      `strips and chains cut up, so that ${sources.length - this.sequels.length} cells become ${sources.length} elements`,
    );
    const own: Field = { name: SOURCE_FIELD, components: 1, type: "int32", values: Float64Array.from(sources) };
    return [...pickFields(this.elementData, sources), own];
  }
}

/** The places of the elements below `dimension`, from the lowest dimension up, and those of the others. */
function sortByDimension({ count, types }: Elements, dimension: number): [Int32Array, Int32Array] {
  const starts = new Int32Array(5);
  for (let e = 0; e < count; e++) starts[CELL_TYPES[types[e]].dimension + 1]++;
  for (let i = 1; i < 5; i++) starts[i] += starts[i - 1];
  const [order, split] = [new Int32Array(count), starts[dimension]];
  for (let e = 0; e < count; e++) order[starts[CELL_TYPES[types[e]].dimension]++] = e;
  return [order.subarray(0, split), order.subarray(split)];
}

/** An entity's groups from tags with signs. A negative one says that the entity is in that group the other way round. */
export function groupsOf(tags: readonly number[]): Pick<Entity, "groups" | "reversed"> {
  const reversed = tags.filter((tag) => tag < 0).map(Math.abs);
  return { groups: tags.map(Math.abs), ...(reversed.length > 0 && { reversed }) };
}

/** The other way. */
export function signedGroups({ groups, reversed }: Entity): number[] {
  return groups.map((tag) => (reversed?.includes(tag) ? -tag : tag));
}
