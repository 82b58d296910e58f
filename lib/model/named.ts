// Edges and nets as programs have them: as pairs, lists or objects, whose vertices go by numbers or by names.

import { greatest, List } from "../core/arrays.js";
import { checkAmount, checkInteger, invalid, show } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import type { Multigraph } from "./adjacency.js";
import type { Id } from "./ids.js";
import type { Indexed } from "./ids-as-indices.js";

/** @internal What a column, a field or an attribute that holds the weights of edges may be called. */
export const EDGE_WEIGHT = /^(edge[ _]?)?(w|weights?|value|cost|count|strength|capacity|gewicht|poids|peso)$/i;

/** @internal The one of some names that holds the weights: `weight` itself, or else the first that may. */
export function weightAmong(names: readonly (string | undefined)[]): string | undefined {
  return names.find((name) => /^weight$/i.test(name ?? "")) ?? names.find((name) => EDGE_WEIGHT.test(name ?? ""));
}

/** A vertex: its number or its name, or an object that has one as its `id` or its `key`. */
export type VertexLike = Id | { readonly id: Id } | { readonly key: Id };

/** An edge: its two ends and perhaps its weight, as a list or as an object such as graphology, D3 and others have. */
export type EdgeLike =
  | readonly VertexLike[]
  | {
      readonly source: VertexLike;
      readonly target: VertexLike;
      readonly weight?: number;
      readonly value?: unknown;
      readonly attributes?: object;
    };

/** What names the vertices of a graph or a hypergraph. */
export interface VertexNames {
  /** Makes the numbers from 0 to one less than this the vertices. By default they are the numbers that occur. */
  readonly numVertices?: number;
  /** The name of each vertex, in order. By default names are numbered as they first appear. */
  readonly vertices?: Iterable<VertexLike>;
}

/** @internal */
export function listOf<T>(name: string, items: Iterable<T>): readonly T[] {
  if (Array.isArray(items)) return items;
  if (typeof items !== "object" || typeof items?.[Symbol.iterator] !== "function") throw invalid(name, "a list", items);
  return Array.from(items);
}

function idOf(vertex: unknown, place: () => string): Id {
  const id =
    typeof vertex === "object" && vertex !== null ? (Reflect.get(vertex, "id") ?? Reflect.get(vertex, "key")) : vertex;
  if (typeof id === "string" || typeof id === "bigint" || Number.isFinite(id)) return id;
  throw invalid(place(), "a number, a name, or an object with an id or a key", vertex);
}

/** @internal */
export interface Numbering extends Indexed {
  readonly numbers: Int32Array;
  readonly numVertices: number;
  readonly ids?: readonly Id[];
  readonly labels?: readonly string[];
}

/** @internal Numbers whole ids from 0: in rising order, or as they first appear if some stand for names. */
export function numberIds(ids: Float64Array, hasNames = false): { numbers: Int32Array; distinct: Float64Array } {
  const [numbers, most] = [new Int32Array(ids.length), greatest(ids)];
  if (hasNames || most > 4 * ids.length) {
    const distinct = Float64Array.from(new Set(ids));
    const places = new Map(Array.from(hasNames ? distinct : distinct.sort(), (id, number) => [id, number]));
    for (let i = 0; i < ids.length; i++) numbers[i] = places.get(ids[i]) ?? 0;
    return { numbers, distinct };
  }
  const [places, distinct] = [new Int32Array(most + 1), new List(Float64Array)];
  for (let i = 0; i < ids.length; i++) places[ids[i]] = 1;
  for (let id = 0; id <= most; id++) {
    if (places[id] === 0) continue;
    places[id] = distinct.length;
    distinct.push(id);
  }
  for (let i = 0; i < ids.length; i++) numbers[i] = places[ids[i]];
  return { numbers, distinct: distinct.finish() };
}

function numberPlainly(used: readonly Id[], stated: number | undefined, placeOf: (i: number) => string): Numbering {
  const most = stated === undefined ? Number.MAX_SAFE_INTEGER : checkInteger("numVertices", stated, 0) - 1;
  const given = Float64Array.from(used, Number);
  const odd = given.findIndex((id) => !(Number.isInteger(id) && id >= 0 && id <= most));
  if (odd >= 0) checkInteger(placeOf(odd), given[odd], 0, most);
  if (stated !== undefined) return { numbers: new Int32Array(given), numVertices: stated };
  const { numbers, distinct } = numberIds(given);
  const [numVertices, length] = [distinct.length, greatest(distinct, -1) + 1];
  if (length === numVertices) return { numbers, numVertices };
  const ids = Array.from(distinct, (id) => (typeof used[0] === "bigint" ? BigInt(id) : id));
  // The keys of a database would make arrays of millions of unused entries, so they are names.
  const indices = length <= 1024 + 16 * used.length ? new Int32Array(distinct) : undefined;
  return { numbers, numVertices, ids, labels: ids.map(String), indices };
}

/** @internal Numbers `mentions` of vertices. 7 and "7" are the same name. `placeOf` names a mention in a message. */
export function numberVertices(
  mentions: readonly unknown[],
  names: VertexNames,
  placeOf: (i: number) => string,
): Numbering {
  const used = Array.from(mentions, (vertex, i) => idOf(vertex, () => placeOf(i)));
  const isName = (id: Id): boolean => typeof id === "string" || (typeof id === "bigint" && id >= 2n ** 53n);
  if (names.vertices === undefined && !used.some(isName)) return numberPlainly(used, names.numVertices, placeOf);
  const ids = Array.from(listOf("vertices", names.vertices ?? []), (vertex, v) => idOf(vertex, () => `vertices[${v}]`));
  const known = new Map<string, number>();
  for (const [v, id] of ids.entries()) {
    if (known.set(String(id), v).size <= v)
      throw new KerfError("INVALID_ARGUMENT", `vertices must differ, but ${show(id)} is listed twice`);
  }
  const numbers = Int32Array.from(used, (id, i) => {
    const number = known.get(String(id));
    if (number !== undefined) return number;
    if (names.vertices !== undefined) throw invalid(placeOf(i), "one of the vertices", id);
    known.set(String(id), ids.length);
    return ids.push(id) - 1;
  });
  if ((names.numVertices ?? ids.length) !== ids.length)
    throw invalid("numVertices", `the number of names, ${ids.length}`, names.numVertices);
  return { numbers, numVertices: ids.length, ids, labels: [...known.keys()] };
}

type Fields = Readonly<Record<string, unknown>>;

/** The field of the objects that holds their weights. Only `weight` itself may hold what is not like a number. */
function weightFieldOf(objects: readonly Fields[]): string {
  const names = new Set<string>();
  for (const object of objects) {
    if (object.weight !== undefined) return "weight";
    for (const name in object)
      if (EDGE_WEIGHT.test(name) && !Number.isNaN(Number.parseFloat(String(object[name])))) names.add(name);
  }
  return weightAmong([...names]) ?? "weight";
}

/**
 * @internal The two ends of each edge in turn, and the weights if any edge has one. The others then weigh 1. Edges with
 * keys of their own, as graphology and networkx give them, may be those of a multigraph.
 */
export function flattenEdges(
  edges: readonly unknown[],
  readsWeights: boolean,
): { ends: unknown[]; weights?: Float64Array; multigraph?: Multigraph } {
  const isList = (edge: object): boolean => "length" in edge && !("source" in edge);
  const objects = edges.filter((edge): edge is Fields => typeof edge === "object" && edge !== null && !isList(edge));
  const name = weightFieldOf(objects.flatMap((edge) => (edge.attributes ? [edge, edge.attributes as Fields] : [edge])));
  const [ends, weights] = [[] as unknown[], new List(Float64Array)];
  let isWeighted = false;
  for (const [e, given] of edges.entries()) {
    if (typeof given !== "object" || given === null)
      throw invalid(`edges[${e}]`, "a pair, or an object with a source and a target", given);
    const [edge, isPair] = [given as Fields, isList(given)];
    if (isPair && edge.length !== 2 && edge.length !== 3)
      throw invalid(`the length of edges[${e}]`, "2, or 3 with a weight", edge.length);
    ends.push(edge[isPair ? 0 : "source"], edge[isPair ? 1 : "target"]);
    const weight = isPair ? edge[2] : (edge[name] ?? (edge.attributes as Fields | undefined)?.[name]);
    if (weight === undefined || !readsWeights) weights.push(1);
    else weights.push(checkAmount(`the ${name} of edges[${e}]`, weight));
    isWeighted ||= weight !== undefined;
  }
  const hasKeys = objects.some((edge) => (edge.edge ?? edge.key) !== undefined);
  const multigraph = hasKeys ? { isDirected: !objects.every((edge) => edge.undirected) } : undefined;
  return { ends, weights: isWeighted ? weights.finish() : undefined, multigraph };
}
