import { concat, List, type Rows } from "../core/arrays.js";

/** Elements of a mesh, in compressed rows. */
export interface Elements {
  /** How many there are. */
  readonly count: number;
  /** The nodes of element e are `nodes[offsets[e]]` up to, but without, `nodes[offsets[e + 1]]`. */
  readonly offsets: Int32Array;
  /** The nodes of each element in turn, in Gmsh's order: the corners come first. */
  readonly nodes: Int32Array;
  /** Gmsh's number for the type of each element, such as 2 for a triangle and 34 for a polygon, or 0 if its shape is not known. */
  readonly types: Uint8Array;
  /** The number that each element has in its file. */
  readonly tags: Float64Array;
  /** For each element, a place in the mesh's `entities`. */
  readonly entities: Int32Array;
}

/** @internal */
export function rowsOf({ offsets, nodes }: Pick<Elements, "offsets" | "nodes">): Rows {
  return { offsets, entries: nodes };
}

/** @internal 1, 2, and so on up to `count`. */
export function countFromOne(count: number): Float64Array {
  const tags = new Float64Array(count);
  for (let i = 0; i < count; i++) tags[i] = i + 1;
  return tags;
}

/** @internal Gathers elements: push the nodes of one, and then `close` it. */
export class ElementList {
  readonly nodes = new List(Int32Array);
  readonly offsets = new List(Int32Array);
  readonly types = new List(Int32Array);
  readonly tags = new List(Float64Array);
  readonly entities = new List(Int32Array);

  constructor() {
    this.offsets.push(0);
  }

  get count(): number {
    return this.types.length;
  }

  close(type: number, tag: number, entity: number): void {
    this.offsets.push(this.nodes.length);
    this.types.push(type);
    this.tags.push(tag);
    this.entities.push(entity);
  }

  /** Adds element e of `from`, with new numbers for its nodes if `numbers` are given. */
  copy(from: Elements, e: number, numbers?: Int32Array, entity = from.entities[e]): void {
    for (let i = from.offsets[e]; i < from.offsets[e + 1]; i++)
      this.nodes.push(numbers ? numbers[from.nodes[i]] : from.nodes[i]);
    this.close(from.types[e], from.tags[e], entity);
  }

  finish(): Elements {
    return {
      count: this.count,
      offsets: this.offsets.finish(),
      nodes: this.nodes.finish(),
      types: new Uint8Array(this.types.finish()),
      tags: this.tags.finish(),
      entities: this.entities.finish(),
    };
  }
}

/** @internal The elements at the given places, with new numbers for their nodes if `numbers` are given. */
export function pickElements(from: Elements, places: ArrayLike<number>, numbers?: Int32Array): Elements {
  const count = places.length;
  const offsets = new Int32Array(count + 1);
  for (let e = 0; e < count; e++) offsets[e + 1] = offsets[e] + from.offsets[places[e] + 1] - from.offsets[places[e]];
  const nodes = new Int32Array(offsets[count]);
  const [types, tags, entities] = [new Uint8Array(count), new Float64Array(count), new Int32Array(count)];
  for (let e = 0; e < count; e++) {
    const place = places[e];
    for (let i = offsets[e], j = from.offsets[place]; i < offsets[e + 1]; i++, j++)
      nodes[i] = numbers ? numbers[from.nodes[j]] : from.nodes[j];
    types[e] = from.types[place];
    tags[e] = from.tags[place];
    entities[e] = from.entities[place];
  }
  return { count, offsets, nodes, types, tags, entities };
}

/** @internal The elements of `first`, and then those of `second`. */
export function concatElements(first: Elements, second: Elements): Elements {
  if (second.count === 0) return first;
  const ends = second.offsets.subarray(1).map((end) => end + first.nodes.length);
  return {
    count: first.count + second.count,
    offsets: concat(first.offsets, ends),
    nodes: concat(first.nodes, second.nodes),
    types: concat(first.types, second.types),
    tags: concat(first.tags, second.tags),
    entities: concat(first.entities, second.entities),
  };
}
