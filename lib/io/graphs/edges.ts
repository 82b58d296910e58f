// Gathers edges, for the formats that list them one by one.

import type { SquareMatrix } from "../../backend/backend.js";
import { matrixGraph } from "../../backend/measures.js";
import { greatest, List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { fromPairs, type Multigraph, type SimpleAdjacency, weighParallels } from "../../model/adjacency.js";
import { Graph } from "../../model/graph.js";
import { numberIds } from "../../model/named.js";
import type { Notes } from "../reading.js";
import { parseNumber, type Scanner } from "../text/scanner.js";

/** A `Map` holds no more. */
const MOST_NAMES = 2 ** 24 - 1;
/** So many isolated vertices are read in a second or two. */
const FREE_VERTICES = 2 ** 26;

/** A few bytes can declare billions of isolated vertices. So beyond `free`, a file must mention one vertex in 1,024. */
export function isMostlyUnmentioned(count: number, mentions: number, free: number): boolean {
  return count > free + 1024 * mentions;
}

/** Holds the `count` of vertices on the header's `line` to that rule. */
export function checkDeclared(scanner: Pick<Scanner, "error">, count: number, mentions: number, line: number): void {
  if (!isMostlyUnmentioned(count, mentions, FREE_VERTICES)) return;
  const message = `the header gives ${count} vertices, but the file mentions at most ${mentions} of them`;
  throw scanner.error(`${message}; leave out the isolated ones`, line, "LIMIT_EXCEEDED");
}

/** Labels, unless they are just the numbers from 0 in order. */
export function labelsOf(names: readonly string[]): readonly string[] | undefined {
  return names.every((name, v) => name === String(v)) ? undefined : names;
}

/** The graph of the matrix in a file. */
export function readAsGraph(file: string, matrix: SquareMatrix, notes?: Notes): ReturnType<typeof matrixGraph> {
  try {
    const graph = matrixGraph(matrix);
    if (graph.weights)
      notes?.remark(`the entries are the weights${graph.isSummed ? ", and both directions add up" : ""}`);
    return graph;
  } catch (error) {
    if (!(error instanceof KerfError) || error.code !== "INVALID_ARGUMENT") throw error;
    throw new KerfError("INVALID_FILE", `${file}: ${error.message}`);
  }
}

/** The ends of edges, and their weights once any edge has one. */
class Edges<Ends extends Int32Array | Float64Array> {
  amounts: List<Float64Array> | undefined;
  /** Set for a file that may hold a multigraph. */
  multigraph: Multigraph | undefined;

  constructor(readonly ends: List<Ends>) {}

  get count(): number {
    return this.ends.length / 2;
  }

  /** An edge without a weight weighs 1. */
  add(u: number, v: number, weight?: number): void {
    if (weight !== undefined && !this.amounts) {
      this.amounts = new List(Float64Array);
      for (let e = 0; e < this.count; e++) this.amounts.push(1);
    }
    this.ends.push(u);
    this.ends.push(v);
    this.amounts?.push(weight ?? 1);
  }

  /** Repeated edges add up, in whichever direction they are given. `ends` are the last edges'. */
  protected join(numVertices: number, ends: Int32Array): SimpleAdjacency {
    const weights = this.amounts?.finish().subarray(this.count - ends.length / 2);
    const ones = !weights && this.multigraph ? weighParallels(numVertices, ends, this.multigraph) : undefined;
    return fromPairs(numVertices, ends, weights ?? ones);
  }
}

/** Edges between vertices that are numbered from 0. */
export class NumberedEdges extends Edges<Int32Array> {
  constructor() {
    super(new List(Int32Array));
  }

  finish(numVertices: number): SimpleAdjacency {
    return this.join(numVertices, this.ends.finish());
  }

  /** For edges that are the entries of a matrix. */
  finishMatrix(file: string, size: number, weighted: boolean | undefined, notes: Notes): SimpleAdjacency {
    return readAsGraph(file, { size, ends: this.ends.finish(), values: this.amounts?.finish(), weighted }, notes);
  }
}

/** Edges between vertices that go by names, or by whole numbers that may have gaps. */
export class NamedEdges extends Edges<Float64Array> {
  /** A name has a negative id. */
  readonly names = new Map<string, number>();
  /** Vertices that need have no edge. */
  private readonly loose = new List(Float64Array);

  constructor(readonly scanner: Scanner) {
    super(new List(Float64Array));
  }

  /** The id of a field, for `add` and `addVertex`. */
  idOf(field: string | number | undefined): number {
    if (typeof field === "number") return field;
    if (!field) throw this.scanner.error("expected the two ends of an edge, but one is missing");
    const known = this.names.get(field);
    if (known !== undefined) return known;
    if (/^(0|[1-9]\d{0,14})$/.test(field)) return Number(field);
    if (this.names.size === MOST_NAMES)
      throw this.scanner.error(
        `${show(field)} is one name more than the ${MOST_NAMES} that kerf can hold`,
        this.scanner.line,
        "LIMIT_EXCEEDED",
      );
    this.names.set(field, -1 - this.names.size);
    return -this.names.size;
  }

  addVertex(id: number): void {
    this.loose.push(id);
  }

  /** Numbers the vertices from 0: in rising order if all ids are whole numbers, and otherwise as they first appear. */
  finish(firstEdge = 0): Graph {
    const listed = this.ends.finish().subarray(2 * firstEdge);
    let ids = listed;
    if (this.loose.length > 0) {
      ids = new Float64Array(listed.length + this.loose.length);
      ids.set(this.loose.data.subarray(0, this.loose.length));
      ids.set(listed, this.loose.length);
    }
    const names = resolveNames(this.scanner.name, ids, [...this.names.keys()]);
    const { numbers, distinct } = numberIds(ids, names.length > 0);
    const numVertices = distinct.length;
    const isPlain = names.length === 0 && numVertices === greatest(distinct) + 1;
    const labels = isPlain ? undefined : Array.from(distinct, (id) => (id < 0 ? names[-1 - id] : String(id)));
    return Graph.adopt(this.join(numVertices, numbers.subarray(this.loose.length)), { numVertices, labels });
  }
}

/**
 * If all ids are whole numbers, gives each one spelling: 1.0 and 1e+00 are 1. An id that is too long for a double stays a
 * name. Returns the names, or none if none is left.
 */
function resolveNames(file: string, ids: Float64Array, names: string[]): string[] {
  if (names.length === 0 || !names.every((name) => Number.isInteger(parseNumber(name)) && !/d/i.test(name)))
    return names;
  const spellings = new Map<string, number>();
  const resolved = names.map((name) => {
    const digits = /^(-?\d+)(\.0*)?$/.exec(name)?.[1];
    if (digits === undefined && !Number.isSafeInteger(parseNumber(name)))
      throw new KerfError("INVALID_FILE", `${file}: the id ${show(name)} has lost digits; save the ids as text`);
    const plain = digits ?? String(parseNumber(name));
    if (/^(0|[1-9]\d{0,14})$/.test(plain)) return Number(plain);
    if (!spellings.has(plain)) spellings.set(plain, -1 - spellings.size);
    return spellings.get(plain) ?? 0;
  });
  for (let i = 0; i < ids.length; i++) ids[i] = ids[i] < 0 ? resolved[-1 - ids[i]] : ids[i];
  return [...spellings.keys()];
}
