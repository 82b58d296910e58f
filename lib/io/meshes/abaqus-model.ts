// Makes one mesh of what an Abaqus file defines: its instances of parts, each in its place, and what lies outside any part.

import { concat, greatest, List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import { type CellType, typeOf } from "../../model/cell-types.js";
import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import { layoutFor, mayBeGrounded, NODE_SET_PREFIX, typeNames } from "./abaqus-elements.js";
import type { Stretch } from "./abaqus-original.js";
import type { Cursor } from "./cursor.js";
import { type Home, MeshDraft } from "./draft.js";
import { type Layout, layoutOf } from "./layouts.js";
import { leaveOut, type Original } from "./original.js";
import { TagIndex } from "./tag-index.js";

/** The elements under one keyword. Each row has an element's number and those of its nodes. */
export interface Block {
  /** Without one, each element is a point or a line, as its nodes say. */
  type: CellType | undefined;
  readonly name: string;
  readonly place: string;
  readonly rows: List<Int32Array>;
  readonly ends: List<Int32Array>;
}

/** Of elements or of nodes. */
export interface NamedSet {
  readonly name: string;
  readonly blocks: Block[];
  readonly tags: List<Float64Array>;
  readonly ranges: [first: number, last: number, step: number][];
  /** The keys of other sets. */
  readonly subsets: Set<string>;
}

export type SetKind = "sets" | "nodeSets";

/** What a part, an instance or the file itself defines. */
export class Scope {
  readonly nodeTags = new List(Float64Array);
  readonly coordinates = new List(Float64Array);
  readonly nodeIndex = new TagIndex();
  readonly blocks: Block[] = [];
  /** The place in the deck after its last element. */
  end = 0;
  /** The nodes of instances that its elements have. In a row, -1 stands for the first. */
  readonly borrowed: { readonly instance: Instance; readonly tag: number }[] = [];
  /** By their names in upper case. */
  readonly sets = new Map<string, NamedSet>();
  readonly nodeSets = new Map<string, NamedSet>();

  set(name: string, kind: SetKind = "sets"): NamedSet {
    const key = name.toUpperCase();
    const set = this[kind].get(key) ?? {
      name,
      blocks: [],
      tags: new List(Float64Array, 0),
      ranges: [],
      subsets: new Set(),
    };
    this[kind].set(key, set);
    return set;
  }
}

export interface Instance {
  readonly name: string;
  /** The bytes of its name with any quotes, if the deck has a keyword *INSTANCE for it. */
  readonly spelt?: string;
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

/** Each node set takes a double for every node, so a deck with thousands of them would claim all the memory. */
const MOST_SET_VALUES = 1 << 24;
const [POINT, LINE, QUADRATIC_LINE] = [layoutOf(15), layoutOf(1), layoutOf(8)];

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

/** What *SYSTEM does to a node. It gives an origin, perhaps a point on the x axis, and perhaps one in the xy plane. */
export function localSystem(values: readonly number[]): (point: readonly number[]) => number[] {
  const axes = [0, 1, 2];
  const [origin, onAxis, inPlane] = [0, 3, 6].map((start) => axes.map((axis) => values[start + axis] ?? 0));
  const arm = (point: number[]): number[] => axes.map((axis) => point[axis] - origin[axis]);
  const cross = (a: number[], b: number[]): number[] =>
    axes.map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
  const unit = (vector: number[]): number[] => vector.map((value) => value / Math.hypot(...vector));
  const z = values.length > 6 ? unit(cross(arm(onAxis), arm(inPlane))) : [0, 0, 1];
  const y = values.length > 3 ? unit(cross(z, arm(onAxis))) : [0, 1, 0];
  const x = cross(y, z);
  return ([a, b, c]) => axes.map((axis) => origin[axis] + a * x[axis] + b * y[axis] + c * z[axis]);
}

function forEachRow({ ends }: Block, visit: (start: number, end: number) => void): void {
  for (let row = 0, start = 0; row < ends.length; start = ends.data[row++]) visit(start, ends.data[row]);
}

/** Visits the numbers that a set lists, itself or through the sets among `known`. `all` are those that are in use. */
function forEachMember(
  set: NamedSet,
  known: readonly ReadonlyMap<string, NamedSet>[],
  all: Float64Array,
  visit: (tag: number) => void,
): void {
  const reached = new Set([set]);
  for (const { blocks, tags, ranges, subsets } of reached) {
    for (const block of blocks) forEachRow(block, (start) => visit(block.rows.data[start]));
    for (let i = 0; i < tags.length; i++) visit(tags.data[i]);
    for (const [first, last, step] of ranges) {
      // A range may be far wider than the numbers are many.
      if ((last - first) / step < all.length) for (let tag = first; tag <= last; tag += step) visit(tag);
      else for (const tag of all) if (tag >= first && tag <= last && (tag - first) % step === 0) visit(tag);
    }
    for (const key of subsets) for (const sets of known) if (sets.has(key)) reached.add(sets.get(key) as NamedSet);
  }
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
    forEachMember(
      set,
      scopes.map(({ sets }) => sets),
      tags.data.subarray(0, tags.length),
      join,
    );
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

/** An element may have another number of nodes than the name of its type says. */
function fittingLayout(usual: Layout, { data, length }: List<Int32Array>, draft: MeshDraft): Layout | undefined {
  const { dimension, numNodes, shape } = usual.type;
  if (dimension === 1 && length >= numNodes && length <= numNodes + 1) return lineLayout(usual, data, length, draft);
  if (length === numNodes) return usual;
  const actual = length > numNodes ? typeOf(shape, length) : undefined;
  return actual && layoutOf(actual.code);
}

/** What the instances so far have added to the mesh. */
interface Placed {
  /** The greatest numbers of a node and of an element. */
  readonly shifts: number[];
  /** Where the nodes of an instance's part begin, and where its own do. */
  readonly firsts: Map<Instance, number[]>;
  readonly names: Map<number, string>;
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
    const [usual, isLink] = [type && layoutFor(type), mayBeGrounded(name)];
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
      const layout =
        !usual || (isLink && size < usual.places.length) ? [POINT, LINE][size - 1] : fittingLayout(usual, nodes, draft);
      if (!layout)
        throw cursor.error(
          type
            ? `element ${tag} has ${size} nodes, but the type ${name} has ${type.numNodes}`
            : `kerf does not know the shape of the element type ${show(name)}; give it a copy of the deck with a type of that shape, such as C3D8 or S4`,
          place,
        );
      const membership = memberships[e++];
      membership.homeOf ??= draft.homeAmong([...namesOf(membership), ...others]);
      const home = membership.homeOf(layout.type.dimension);
      draft.add(layout, nodes.data, 0, home, elementShift + tag);
      if (layout.type === type || isLink) placed.names.set(256 * home.entity + layout.type.code, name);
      shifts[1] = Math.max(shifts[1], elementShift + tag);
    });
  }
}

function namesOf(membership: Membership): string[] {
  const names: string[] = [];
  for (let link: Membership | undefined = membership; link?.name !== undefined; link = link.rest) names.push(link.name);
  return names.reverse();
}

/** Sets of one name in several instances are one field. */
function addNodeSets(draft: MeshDraft, { firsts }: Placed): void {
  const fields = new Map<string, Float64Array>();
  for (const [instance, starts] of firsts) {
    const scopes = [instance.part, instance.own];
    const known = scopes.map(({ nodeSets }) => nodeSets);
    const [ofPart, own] = scopes.map(({ nodeTags }) => nodeTags.data.subarray(0, nodeTags.length));
    const all = own.length > 0 ? concat(ofPart, own) : ofPart;
    for (const [key, set] of known.flatMap((sets) => [...sets])) {
      if (!fields.has(key) && (fields.size + 1) * draft.numNodes > Math.max(MOST_SET_VALUES, 4 * draft.numNodes)) {
        leaveOut(draft.notes, `the node sets after the first ${fields.size}`);
        continue;
      }
      const values = fields.get(key) ?? new Float64Array(draft.numNodes);
      if (!fields.has(key))
        draft.nodeData.push({ name: NODE_SET_PREFIX + set.name, components: 1, type: "uint8", values });
      fields.set(key, values);
      forEachMember(set, known, all, (tag) => {
        const node = nodeOf(instance, starts, tag);
        if (node >= 0) values[node] = 1;
      });
    }
  }
}

/** Of several instances, each is also a group. The sets of instances belong at `assemblyEnd` in the deck. */
export function assemble(
  instances: readonly Instance[],
  root: Scope,
  assemblyEnd: number,
  cursor: Cursor,
  notes: Notes,
  originalOf: (stretches: readonly Stretch[]) => Original,
): Mesh {
  const draft = new MeshDraft(cursor, notes);
  const placed: Placed = { shifts: [0, 0], firsts: new Map(), names: new Map() };
  const rest: Instance = { name: "", part: root, own: new Scope(), placement: [] };
  const stretches = [...instances, rest].map((instance): Stretch => {
    const [before, shift, { name, spelt, part }] = [draft.elements.count, placed.shifts[1], instance];
    addInstance(draft, instance, placed, cursor, instances.length > 1 && instance !== rest ? [name] : []);
    return { count: draft.elements.count - before, shift, at: spelt ? assemblyEnd : part.end, instance: spelt };
  });
  if (instances.length > 1) notes.remark(`${instances.length} instances, whose numbers follow one another`);
  addNodeSets(draft, placed);
  typeNames.set(draft.entities, placed.names);
  return draft.finish(originalOf(stretches));
}
