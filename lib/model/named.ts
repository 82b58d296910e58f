// Edges and nets as programs have them: as pairs, lists or objects, whose vertices go by numbers or by names.

import { greatest, List } from "../core/arrays.js";
import { checkAmount, checkInteger, conflict, invalid, MAX_COUNT, show } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import type { Id } from "./ids.js";

/** A vertex: its number or its name, or an object that has one as its `id` or its `key`. */
export type VertexLike = Id | { readonly id: Id } | { readonly key: Id };

/** An edge: its two ends and perhaps its weight, as a list or as an object such as graphology, D3 and others have. */
export type EdgeLike =
  | readonly VertexLike[]
  | {
      readonly source: VertexLike;
      readonly target: VertexLike;
      readonly weight?: number;
      readonly attributes?: object;
    };

/** What names the vertices of a graph or a hypergraph. */
export interface VertexNames {
  /**
   * Without `vertices`, numbers stand for the vertices from 0 to one less than this. By default it is one more than the
   * greatest.
   */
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
export interface Numbering {
  readonly numbers: Int32Array;
  readonly numVertices: number;
  readonly ids?: readonly Id[];
  readonly labels?: readonly string[];
}

function numberPlainly(ids: readonly Id[], stated: number | undefined, placeOf: (i: number) => string): Numbering {
  const most = stated === undefined ? MAX_COUNT - 1 : checkInteger("numVertices", stated, 0) - 1;
  const numbers = Int32Array.from(ids, (id, i) => {
    const number = Number(id);
    return Number.isInteger(number) && number >= 0 && number <= most
      ? number
      : checkInteger(placeOf(i), number, 0, most);
  });
  const numVertices = stated ?? greatest(numbers, -1) + 1;
  // The keys of a database would make millions of isolated vertices.
  if (stated === undefined && numVertices > 1024 + 16 * numbers.length)
    throw conflict(
      `the greatest vertex is ${numVertices - 1}, and few below it are used; give numVertices, or list the ids as vertices`,
    );
  return { numbers, numVertices };
}

/** @internal Numbers `mentions` of vertices. 7 and "7" are the same name. `placeOf` names a mention in a message. */
export function numberVertices(
  mentions: readonly unknown[],
  names: VertexNames,
  placeOf: (i: number) => string,
): Numbering {
  const used = Array.from(mentions, (vertex, i) => idOf(vertex, () => placeOf(i)));
  if (names.vertices === undefined && used.every((id) => typeof id !== "string"))
    return numberPlainly(used, names.numVertices, placeOf);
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

/** @internal The two ends of each edge in turn, and the weights if any edge has one. The others then weigh 1. */
export function flattenEdges(edges: readonly unknown[]): { ends: unknown[]; weights?: Float64Array } {
  const [ends, weights] = [[] as unknown[], new List(Float64Array)];
  let isWeighted = false;
  for (const [e, edge] of edges.entries()) {
    if (typeof edge !== "object" || edge === null)
      throw invalid(`edges[${e}]`, "a pair, or an object with a source and a target", edge);
    const field = (key: string | number): unknown => Reflect.get(edge, key);
    const isList = "length" in edge && !("source" in edge);
    if (isList && edge.length !== 2 && edge.length !== 3)
      throw invalid(`the length of edges[${e}]`, "2, or 3 with a weight", edge.length);
    ends.push(field(isList ? 0 : "source"), field(isList ? 1 : "target"));
    const weight = isList ? field(2) : (field("weight") ?? Reflect.get(Object(field("attributes")), "weight"));
    isWeighted ||= weight !== undefined;
    weights.push(weight === undefined ? 1 : checkAmount(`the weight of edges[${e}]`, weight));
  }
  return { ends, weights: isWeighted ? weights.finish() : undefined };
}
