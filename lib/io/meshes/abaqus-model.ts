// Makes one mesh of what an Abaqus file defines: its instances of parts, each in its place, and what lies outside any part.

import { greatest, List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import { type CellType, typeOf } from "../../model/cell-types.js";
import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import { layoutFor } from "./abaqus-elements.js";
import type { Cursor } from "./cursor.js";
import { type Home, MeshDraft } from "./draft.js";
import { type Layout, layoutOf } from "./layouts.js";
import { TagIndex } from "./tag-index.js";

/** The elements under one keyword. Each row has an element's number and those of its nodes. */
export interface Block {
  readonly type: CellType;
  readonly name: string;
  readonly place: string;
  readonly rows: List<Int32Array>;
  readonly ends: List<Int32Array>;
}

interface ElementSet {
  readonly name: string;
  readonly blocks: Block[];
  readonly tags: List<Float64Array>;
  readonly ranges: [first: number, last: number, step: number][];
  /** The keys of other sets. */
  readonly subsets: Set<string>;
}

/** What a part, an instance or the file itself defines. */
export class Scope {
  readonly nodeTags = new List(Float64Array);
  readonly coordinates = new List(Float64Array);
  readonly nodeIndex = new TagIndex();
  readonly blocks: Block[] = [];
  /** The nodes of instances that its elements have. In a row, -1 stands for the first. */
  readonly borrowed: { readonly instance: Instance; readonly tag: number }[] = [];
  /** By their names in upper case. */
  readonly sets = new Map<string, ElementSet>();

  set(name: string): ElementSet {
    const key = name.toUpperCase();
    const set = this.sets.get(key) ?? {
      name,
      blocks: [],
      tags: new List(Float64Array, 0),
      ranges: [],
      subsets: new Set(),
    };
    this.sets.set(key, set);
    return set;
  }
}

export interface Instance {
  readonly name: string;
  readonly part: Scope;
  readonly own: Scope;
  /** Moves in turn: a translation, or two points of an axis and an angle in degrees. */
  readonly placement: number[][];
}

/** The sets that an element is in, as a chain that elements with the same sets share. */
interface Membership {
  readonly name?: string;
  readonly rest?: Membership;
  homeOf?: (dimension: number) => Home;
}

const [LINE, QUADRATIC_LINE] = [layoutOf(1), layoutOf(8)];

/** Rodrigues' formula gives the rotation. */
function move(point: number[], by: readonly number[]): number[] {
  if (by.length <= 3) return point.map((value, axis) => value + (by[axis] ?? 0));
  const span = [0, 1, 2].map((axis) => by[axis + 3] - by[axis]);
  const unit = span.map((value) => value / Math.hypot(...span));
  const arm = point.map((value, axis) => value - by[axis]);
  const along = arm.reduce((total, value, axis) => total + value * unit[axis], 0);
  // Quarter turns are kept exact, so that nodes which meet can be merged without a tolerance.
  const [cos, sin] = [Math.cos, Math.sin]
    .map((of) => of((by[6] * Math.PI) / 180))
    .map((value) => (by[6] % 90 === 0 ? Math.round(value) : value));
  return arm.map((value, i) => {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    return by[i] + value * cos + (unit[j] * arm[k] - unit[k] * arm[j]) * sin + unit[i] * along * (1 - cos);
  });
}

function forEachRow({ ends }: Block, visit: (start: number, end: number) => void): void {
  for (let row = 0, start = 0; row < ends.length; start = ends.data[row++]) visit(start, ends.data[row]);
}

/** For each element of the scopes in turn, the sets that it is in. Numbers in a set that name no element are passed over. */
function membershipsOf(scopes: readonly Scope[], cursor: Cursor): Membership[] {
  const [index, tags] = [new TagIndex(), new List(Float64Array)];
  for (const block of scopes.flatMap(({ blocks }) => blocks)) {
    forEachRow(block, (start) => {
      const tag = block.rows.data[start];
      if (index.get(tag) >= 0) throw cursor.error(`element ${tag} is defined twice`, block.place);
      index.set(tag, tags.length);
      tags.push(tag);
    });
  }
  const memberships = new Array<Membership>(tags.length).fill({});
  for (const set of scopes.flatMap(({ sets }) => [...sets.values()])) {
    const longer = new Map<Membership, Membership>();
    const join = (tag: number): void => {
      const e = index.get(tag);
      if (e < 0 || memberships[e].name === set.name) return;
      if (!longer.has(memberships[e])) longer.set(memberships[e], { name: set.name, rest: memberships[e] });
      memberships[e] = longer.get(memberships[e]) as Membership;
    };
    const reached = new Set([set]);
    for (const { blocks, tags: listed, ranges, subsets } of reached) {
      for (const block of blocks) forEachRow(block, (start) => join(block.rows.data[start]));
      for (let i = 0; i < listed.length; i++) join(listed.data[i]);
      for (const [first, last, step] of ranges) {
        // A range may be far wider than the elements are many.
        if ((last - first) / step < tags.length) for (let tag = first; tag <= last; tag += step) join(tag);
        else
          for (const tag of tags.data.subarray(0, tags.length))
            if (tag >= first && tag <= last && (tag - first) % step === 0) join(tag);
      }
      for (const key of subsets)
        for (const { sets } of scopes) if (sets.has(key)) reached.add(sets.get(key) as ElementSet);
    }
  }
  return memberships;
}

/**
 * Abaqus has the middle node of a line second, and a beam may have one more node, which only orients it. meshio has the middle
 * node third, and that shows in where the nodes lie.
 */
function lineLayout(
  usual: Layout,
  [a, b, c]: ArrayLike<number> & Iterable<number>,
  size: number,
  draft: MeshDraft,
): Layout {
  if (size !== 3) return usual;
  const distance = (weights: readonly number[]): number =>
    Math.hypot(
      ...[0, 1, 2].map((axis) =>
        [a, b, c].reduce((total, node, i) => total + weights[i] * draft.coordinates.data[3 * node + axis], 0),
      ),
    );
  return distance([0.5, 0.5, -1]) < (usual.type === LINE.type ? 1e-6 : 0.5) * distance([1, -1, 0])
    ? QUADRATIC_LINE
    : usual;
}

/** What the instances so far have added to the mesh. */
interface Placed {
  /** The greatest numbers of a node and of an element. */
  readonly shifts: number[];
  /** Where the nodes of an instance's part begin, and where its own do. */
  readonly firsts: Map<Instance, number[]>;
}

/** The place in the mesh of a node of an instance, or -1. */
function nodeOf({ part, own }: Instance, firsts: readonly number[], tag: number): number {
  const inPart = part.nodeIndex.get(tag);
  if (inPart >= 0) return firsts[0] + inPart;
  const inOwn = own.nodeIndex.get(tag);
  return inOwn < 0 ? -1 : firsts[1] + inOwn;
}

/** The numbers of its nodes and elements are raised by the greatest so far. All elements are in the groups `others`. */
function addInstance(
  draft: MeshDraft,
  instance: Instance,
  placed: Placed,
  cursor: Cursor,
  others: readonly string[],
): void {
  const [{ part, own, placement }, { shifts }] = [instance, placed];
  const scopes = [part, own];
  const [nodeShift, elementShift] = shifts;
  const firsts = scopes.map(({ nodeTags, coordinates }) => {
    const first = draft.numNodes;
    for (let node = 0; node < nodeTags.length; node++) {
      draft.nodeTags.push(nodeShift + nodeTags.data[node]);
      const point = [coordinates.data[3 * node], coordinates.data[3 * node + 1], coordinates.data[3 * node + 2]];
      for (const value of placement.reduce(move, point)) draft.coordinates.push(cursor.coordinate(value));
    }
    shifts[0] = Math.max(shifts[0], nodeShift + greatest(nodeTags.data));
    return first;
  });
  placed.firsts.set(instance, firsts);
  const memberships = membershipsOf(scopes, cursor);
  const nodes = new List(Int32Array);
  let e = 0;
  for (const block of scopes.flatMap(({ blocks }) => blocks)) {
    const { type, name, place, rows } = block;
    const usual = layoutFor(type);
    forEachRow(block, (start, end) => {
      const tag = rows.data[start];
      nodes.length = 0;
      for (let i = start + 1; i < end; i++) {
        const other = rows.data[i] < 0 ? part.borrowed[-1 - rows.data[i]] : undefined;
        const theirs = other && placed.firsts.get(other.instance);
        const node = theirs
          ? nodeOf(other.instance, theirs, other.tag)
          : other
            ? -1
            : nodeOf(instance, firsts, rows.data[i]);
        if (node < 0) {
          const label = other ? show(`${other.instance.name}.${other.tag}`) : rows.data[i];
          throw cursor.error(`element ${tag} has node ${label}, but no *NODE defines that`, place);
        }
        nodes.push(node);
      }
      const size = nodes.length;
      const isBeam = type.dimension === 1 && size <= type.numNodes + 1;
      const actual = size === type.numNodes || isBeam ? type : typeOf(type.shape, size);
      if (!actual)
        throw cursor.error(`element ${tag} has ${size} nodes, but the type ${name} has ${type.numNodes}`, place);
      const layout = isBeam
        ? lineLayout(usual, nodes.data, size, draft)
        : actual === type
          ? usual
          : layoutOf(actual.code);
      const membership = memberships[e++];
      membership.homeOf ??= draft.homeAmong([...namesOf(membership), ...others]);
      draft.add(layout, nodes.data, 0, membership.homeOf(type.dimension), elementShift + tag);
      shifts[1] = Math.max(shifts[1], elementShift + tag);
    });
  }
}

function namesOf(membership: Membership): string[] {
  const names: string[] = [];
  for (let link: Membership | undefined = membership; link?.name !== undefined; link = link.rest) names.push(link.name);
  return names.reverse();
}

/** Of several instances, each is also a group. */
export function assemble(instances: readonly Instance[], root: Scope, cursor: Cursor, notes: Notes): Mesh {
  const draft = new MeshDraft(cursor, notes);
  const placed: Placed = { shifts: [0, 0], firsts: new Map() };
  for (const instance of instances)
    addInstance(draft, instance, placed, cursor, instances.length > 1 ? [instance.name] : []);
  addInstance(draft, { name: "", part: root, own: new Scope(), placement: [] }, placed, cursor, []);
  if (instances.length > 1) notes.remark(`${instances.length} instances, whose numbers follow one another`);
  return draft.finish();
}
