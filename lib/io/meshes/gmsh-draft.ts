// A mesh while its Gmsh file is being read: what the sections of both versions add to.

import { List } from "../../core/arrays.js";
import { MAX_COUNT, show, wholeNumber } from "../../core/checks.js";
import { CELL_TYPES, type CellType } from "../../model/cell-types.js";
import type { Notes } from "../reading.js";
import { parseNumber } from "../text/scanner.js";
import { type Home, MeshDraft } from "./draft.js";
import type { Source } from "./gmsh-source.js";
import { TagIndex } from "./tag-index.js";

export class Draft extends MeshDraft {
  /** The highest dimension that has elements, or -1. */
  dimension = -1;
  readonly nodeIndex = new TagIndex();
  /** In version 2: for each row that lists an element again, that element. */
  readonly repeats = new Map<number, number>();
  hasPartitionTags = false;

  constructor(
    override readonly source: Source,
    notes: Notes,
  ) {
    super(source, notes);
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

  /** The node that has a tag, which the element with the tag `element` names. */
  node(tag: number, element: number): number {
    const node = this.nodeIndex.get(tag);
    if (node >= 0) return node;
    throw this.source.error(`element ${element} has node ${tag}, but no $Nodes section before it defines that`);
  }

  /** Ends an element whose nodes have been pushed. */
  close(type: CellType, tag: number, { entity, part }: Home): void {
    this.elements.close(type.code, tag, entity);
    this.parts.push(part);
    this.dimension = Math.max(this.dimension, type.dimension);
  }

  /** Reads the pairs of a periodic link. A file with one part of a mesh lists all pairs, but has only its own nodes. */
  readPairs(count: number, readTag: () => number): Int32Array {
    const nodes = new List(Int32Array);
    for (let left = count; left > 0; left--) {
      const pair = [readTag(), readTag()].map((tag) => this.nodeIndex.get(tag));
      if (pair.includes(-1)) this.notes.warn("periodic pairs that name nodes which are not in the file are left out");
      else for (const node of pair) nodes.push(node);
    }
    return nodes.finish();
  }

  readType(): CellType {
    const code = this.source.int("the type of an element");
    if (CELL_TYPES[code]?.numNodes > 0) return CELL_TYPES[code];
    const known = "points, lines, triangles, quadrilaterals, tetrahedra, hexahedra, prisms and pyramids";
    throw this.source.error(`element type ${code} is unknown; kerf reads ${known}`);
  }
}

/** Reads the body of each section that it names. */
export type Sections = Readonly<Record<string, () => void>>;
