// A mesh while its Gmsh file is being read: what the sections of both versions add to.

import { List } from "../../core/arrays.js";
import { MAX_COUNT, show, wholeNumber } from "../../core/checks.js";
import { CELL_TYPES, type CellType } from "../../model/cell-types.js";
import { ElementList } from "../../model/elements.js";
import { type Entity, Mesh, type PeriodicLink, type PhysicalGroup } from "../../model/mesh.js";
import { parseNumber } from "../text/scanner.js";
import type { Source } from "./gmsh-source.js";

/** Finds the place of a tag. Tags may have any order and any gaps, but most files number from 1, and get an array. */
export class TagIndex {
  private dense = new Int32Array(0);
  private readonly sparse = new Map<number, number>();

  /** -1 if the tag is not known. */
  get(tag: number): number {
    const place = tag < this.dense.length ? this.dense[tag] - 1 : -1;
    return place >= 0 ? place : (this.sparse.get(tag) ?? -1);
  }

  set(tag: number, place: number): void {
    if (tag >= this.dense.length && tag < 8 * place + (1 << 16)) {
      const larger = new Int32Array(2 * tag + 2);
      larger.set(this.dense);
      this.dense = larger;
    }
    if (tag >= 0 && tag < this.dense.length) this.dense[tag] = place + 1;
    else this.sparse.set(tag, place);
  }
}

export class Draft {
  readonly groups: PhysicalGroup[] = [];
  readonly periodic: PeriodicLink[] = [];
  readonly entities: Entity[] = [];
  readonly coordinates = new List(Float64Array);
  readonly nodeTags = new List(Float64Array);
  readonly nodeEntities = new List(Int32Array);
  /** The elements of each dimension, and the part of each or -1. */
  readonly elements = [0, 1, 2, 3].map(() => new ElementList());
  readonly parts = [0, 1, 2, 3].map(() => new List(Int32Array));
  cellWeights: Float64Array | undefined;
  private readonly nodeIndex = new TagIndex();
  private readonly entityIndex = new Map<string, number>();

  constructor(readonly source: Source) {}

  /** The highest dimension that has elements, or -1. */
  get dimension(): number {
    return this.elements.findLastIndex(({ count }) => count > 0);
  }

  /** A number that is text even in a binary file. */
  textNumber(what: string, word = this.source.word()): number {
    const value = parseNumber(word);
    if (Number.isFinite(value)) return value;
    throw this.source.error(`expected ${what}, but ${word === "" ? "the file ends" : `found ${show(word)}`}`);
  }

  textCount(what: string, most = MAX_COUNT, word?: string): number {
    return this.within(what, this.textNumber(what, word), most);
  }

  within(what: string, value: number, most = MAX_COUNT): number {
    if (Number.isInteger(value) && value >= 0 && value <= most) return value;
    throw this.source.error(
      `${what} must be ${value > most ? `at most ${most}` : wholeNumber(0, most)}, but is ${value}`,
    );
  }

  /** A count, and then so many values. */
  list(what: string, read: () => number): number[] {
    const values: number[] = [];
    for (let left = this.source.size(`the number of ${what}`); left > 0; left--) values.push(read());
    return values;
  }

  /** The place of the entity that `key` stands for. It is added if it is new. */
  entity(key: string, entity: Entity): number {
    if (!this.entityIndex.has(key)) this.entityIndex.set(key, this.entities.push(entity) - 1);
    return this.entityIndex.get(key) as number;
  }

  addNode(tag: number, entity: number): void {
    if (this.nodeIndex.get(tag) >= 0) throw this.source.error(`node ${tag} is defined twice`);
    this.nodeIndex.set(tag, this.nodeTags.length);
    this.nodeTags.push(tag);
    this.nodeEntities.push(entity);
  }

  /** Reads x, y and z. */
  readPosition(): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = this.source.real("a coordinate");
      if (!Number.isFinite(value)) throw this.source.error(`a coordinate must be finite, but is ${value}`);
      this.coordinates.push(value);
    }
  }

  /** The node that has a tag. `element` is the tag of what names it, if that is an element. */
  node(tag: number, element?: number): number {
    const node = this.nodeIndex.get(tag);
    if (node >= 0) return node;
    const user = element === undefined ? "a periodic link" : `element ${element}`;
    throw this.source.error(`${user} has node ${tag}, but no $Nodes section before it defines that`);
  }

  readType(): CellType {
    const code = this.source.int("the type of an element");
    if (CELL_TYPES[code]) return CELL_TYPES[code];
    const known = "points, lines, triangles, quadrilaterals, tetrahedra, hexahedra, prisms and pyramids";
    throw this.source.error(`element type ${code} is unknown; kerf reads ${known}`);
  }

  finish(): Mesh {
    const { dimension } = this;
    if (dimension < 0) throw this.source.error("the file ends without any element");
    const boundary = new ElementList();
    for (const lower of this.elements.slice(0, dimension).map((list) => list.finish())) {
      for (let e = 0; e < lower.count; e++) boundary.copy(lower, e);
    }
    const parts = this.parts[dimension].finish();
    return Mesh.adopt({
      dimension,
      coordinates: this.coordinates.finish(),
      nodeTags: this.nodeTags.finish(),
      nodeEntities: this.nodeEntities.finish(),
      cells: this.elements[dimension].finish(),
      boundary: boundary.finish(),
      cellWeights: this.cellWeights,
      entities: this.entities,
      groups: this.groups,
      periodic: this.periodic,
      parts: parts.includes(-1) ? undefined : parts,
    });
  }
}

/** Reads the body of each section that it names. */
export type Sections = Readonly<Record<string, () => void>>;
