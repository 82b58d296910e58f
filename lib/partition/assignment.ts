import { itemsOf } from "../backend/request.js";
import { activeBackend } from "../backend/select.js";
import { greatest, membersOf, pick, type Rows, range, rowOf } from "../core/arrays.js";
import { checkInteger, checkLength, copyAmounts, copyIds, MAX_COUNT, type NumberArray } from "../core/checks.js";
import { plainFieldsOf } from "../core/json.js";
import { Graph } from "../model/graph.js";
import type { Ids } from "../model/ids.js";
import { byVertex } from "../model/ids-as-indices.js";
import { isOfKind } from "../sparse/kinds.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import { type Permutable, Permutation } from "../sparse/permutation.js";
import { type Moves, movesBetween } from "./moves.js";
import { type RankMap, rankMapOf } from "./ranks.js";
import { type Subgraph, splitGraph, splitRows } from "./split.js";

/** The part of each item, or something that has them. */
export type PartsLike = NumberArray | { readonly parts: NumberArray; readonly k?: number };

/** @internal */
export function partsIn(source: PartsLike): NumberArray {
  return typeof source === "object" && source !== null && "parts" in source ? source.parts : source;
}

function copyParts(name: string, source: PartsLike, most: number, length?: number): Int32Array {
  return copyIds(name, partsIn(source), -1, most, length);
}

/** The items of each part. Ids that name no item follow the last part's. */
function rowsOf(parts: Int32Array, k: number): Rows {
  const labels = parts.map((part) => (part < 0 ? k : part));
  const { offsets, entries } = membersOf(labels, k + 1);
  return { offsets: offsets.subarray(0, k + 1), entries };
}

/** Items in parts, and what follows from that. Every result of partitioning is one. */
export class Assignment {
  /** The part of each item, from 0 to k - 1, or -1 at an id that names no vertex. It is there to be read and not written. */
  readonly parts: Int32Array;
  /** The number of parts. */
  readonly k: number;
  /** Your own id for each item, if the input had them. */
  declare readonly ids?: Ids;
  #members: Rows | undefined;

  private constructor(parts: Int32Array, k: number) {
    this.parts = parts;
    this.k = k;
  }

  /** Makes an assignment from a copy of `parts`. By default k is one more than the greatest part. */
  static from(parts: PartsLike, k?: number): Assignment {
    const copy = copyParts("parts", parts, checkInteger("k", k ?? MAX_COUNT, 1) - 1);
    return new Assignment(copy, k ?? greatest(copy) + 1);
  }

  /** @internal Takes checked parts without copying them, and all other fields. */
  static adopt<T extends { readonly parts: Int32Array; readonly k: number }>(fields: T): Assignment & T {
    return Object.assign(new Assignment(fields.parts, fields.k), fields);
  }

  /** The items of a part, in rising order. */
  members(part: number): Int32Array {
    return this.#membersOf(part).slice();
  }

  /** Your own ids of the items of a part, or their numbers if they have none. */
  memberIds(part: number): Ids {
    return this.ids ? pick(this.ids, this.#membersOf(part)) : this.members(part);
  }

  /** How many items a part has. */
  size(part: number): number {
    return this.#membersOf(part).length;
  }

  /** The order that lists the items part by part. */
  permutation(): Permutation {
    return Permutation.from(this.#rows().entries);
  }

  /** Deals runs of parts to fewer ranks, or spreads each part over a run of ranks if there are more of those. */
  onRanks(numRanks: number): RankMap {
    return rankMapOf(this.#rows(), checkInteger("numRanks", numRanks, 1));
  }

  /** What must be sent and received to get here from an earlier assignment of the same items. */
  movesFrom(earlier: PartsLike): Moves {
    return movesBetween(this.#earlier(earlier), this.parts, this.k, this.ids);
  }

  /**
   * The same parts under the numbers that leave most items, or most of their `weights`, where they were earlier. Part p
   * becomes `numbers[p]`.
   */
  renumbered(earlier: PartsLike, weights?: NumberArray): Assignment & { readonly numbers: Int32Array } {
    const { parts, k, ids } = this;
    const old = this.#earlier(earlier);
    const common = range(parts.length).filter((item) => parts[item] >= 0 && old[item] >= 0);
    const items = itemsOf(common.length, weights && pick(copyAmounts("weights", weights, parts.length), common));
    const numbers = activeBackend().renumber({ items, parts: pick(parts, common), old: pick(old, common), k });
    return Assignment.adopt({ parts: parts.map((part) => numbers[part] ?? -1), k, numbers, ...(ids && { ids }) });
  }

  /** For each part, a copy of its items' entries. Each item has `width` of them. */
  split<T extends Permutable>(array: T, width?: number): T[];
  /** For each part, the graph among its vertices. */
  split(graph: Graph): Subgraph[];
  /** For each part, its rows with all columns, or its columns with all rows. */
  split<C extends boolean>(matrix: SparseMatrix<C>, by?: "rows" | "columns"): SparseMatrix<C>[];
  split(whole: Permutable | Graph | SparseMatrix, how?: number | "rows" | "columns"): unknown[] {
    if (whole instanceof Graph) return splitGraph(whole, rowsOf(byVertex(whole, this.parts), this.k));
    const members = this.#rows();
    if (isOfKind<SparseMatrix>(whole, "matrix")) return splitRows(whole, members, how ?? "rows");
    const width = checkInteger("width", how ?? 1, 1);
    checkLength("array", whole, this.parts.length * width);
    return Array.from({ length: this.k }, (_, part) => pick(whole, rowOf(members, part), width));
  }

  /** The fields as plain data, with lists in place of typed arrays, which is what `JSON.stringify` writes. */
  toJSON(): Record<string, unknown> {
    return plainFieldsOf(this);
  }

  #rows(): Rows {
    this.#members ??= rowsOf(this.parts, this.k);
    return this.#members;
  }

  #membersOf(part: number): Int32Array {
    return rowOf(this.#rows(), checkInteger("part", part, 0, this.k - 1));
  }

  #earlier(earlier: PartsLike): Int32Array {
    return copyParts("earlier", earlier, MAX_COUNT, this.parts.length);
  }
}
