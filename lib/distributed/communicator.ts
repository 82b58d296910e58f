import { defaultThreads } from "../backend/select.js";
import { like, sum } from "../core/arrays.js";
import {
  checkChoice,
  checkInteger,
  checkKeys,
  checkLength,
  copyIds,
  invalid,
  type NumberArray,
} from "../core/checks.js";
import { KerfError, type KerfErrorCode } from "../core/errors.js";
import * as collectives from "./collectives.js";
import { checkRecords, REDUCTIONS, type Reduction, type TypedArray } from "./records.js";
import { messagesOf, type Transport } from "./transport/transport.js";
import { type Traffic, Wire } from "./wire.js";

/** What came from each rank. */
export interface Pieces<T extends TypedArray> {
  /** The pieces, in the order of the ranks. */
  readonly values: T;
  /** The length of each. */
  readonly counts: Float64Array;
}

/** The other side of an exchange with neighbours. */
export interface Neighbors {
  /** In rising order. */
  readonly ranks: NumberArray;
  /** How many entries go to each. */
  readonly sendCounts: NumberArray;
  /** How many come from each. */
  readonly receiveCounts: NumberArray;
}

/** The form in which values are compared: kinds of array and of number, and the order of keys, do not count. */
function plainly(value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as ArrayLike<unknown>);
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function copyCounts(name: string, counts: NumberArray, length: number): Float64Array {
  checkLength(name, counts, length);
  return Float64Array.from({ length }, (_, i) => {
    const count = counts[i];
    return checkInteger(`${name}[${i}]`, typeof count === "bigint" ? Number(count) : count, 0, Number.MAX_SAFE_INTEGER);
  });
}

/**
 * The ranks of a job. Every method is collective: all ranks call it, in the same order, and with the same kind of array.
 * So are the functions of `kerf/distributed`, unless they say that they are local.
 */
export class Communicator {
  /** The number of this rank, from 0. */
  readonly rank: number;
  /** How many ranks there are. */
  readonly size: number;
  /** What the ranks are. */
  readonly transport: "single" | "threads" | "mpi";
  /** @internal */
  readonly wire: Wire;

  private constructor(transport: Transport) {
    if (!transport?.start) throw new KerfError("INVALID_ARGUMENT", "use connect to get a Communicator");
    this.rank = transport.rank;
    this.size = transport.size;
    this.transport = transport.name;
    this.wire = new Wire(transport);
    Object.freeze(this);
  }

  /** @internal */
  static adopt(transport: Transport): Communicator {
    return new Communicator(transport);
  }

  /** The threads that this rank's calls use unless told otherwise: its share of the cores. Local. */
  get threads(): number {
    return defaultThreads();
  }

  /** What this rank has sent so far. Local. */
  get traffic(): Traffic {
    return { ...this.wire.traffic };
  }

  /** Returns once all ranks have called it. */
  barrier(): void {
    this.allReduce(0);
  }

  /** The sum, the least or the greatest over all ranks, with the same bits on each. An array is overwritten. */
  allReduce(value: number, reduction?: Reduction): number;
  allReduce<T extends TypedArray>(values: T, reduction?: Reduction): T;
  allReduce(values: number | TypedArray, reduction: Reduction = "sum"): number | TypedArray {
    if (typeof values === "number") return this.allReduce(Float64Array.of(values), reduction)[0];
    checkRecords("values", values);
    collectives.allReduce(this.wire, values, checkChoice("reduction", reduction, REDUCTIONS));
    return values;
  }

  /** Returns the root's array on the root, and a copy of it elsewhere. There, `values` only gives the kind of array. */
  broadcast<T extends TypedArray>(values: T, root = 0): T {
    checkRecords("values", values);
    const length = Float64Array.of(values.length);
    collectives.broadcast(this.wire, length, this.#checkRoot(root));
    const result = this.rank === root ? values : like(values, length[0]);
    collectives.broadcast(this.wire, result, root);
    return result;
  }

  /** Joins the ranks' arrays on the root. The others get no values. */
  gather<T extends TypedArray>(values: T, root = 0): Pieces<T> {
    checkRecords("values", values);
    const counts = new Float64Array(this.size);
    counts[this.#checkRoot(root)] = values.length;
    return this.allToAll(values, counts);
  }

  /** Joins the ranks' arrays on all ranks. */
  allGather<T extends TypedArray>(values: T): Pieces<T> {
    checkRecords("values", values);
    const counts = this.eachRanks(values.length);
    return { values: collectives.allGather(this.wire, values, counts), counts };
  }

  /** Sends the first `counts[0]` entries to rank 0, the next `counts[1]` to rank 1, and so on. */
  allToAll<T extends TypedArray>(values: T, counts: NumberArray): Pieces<T> {
    const sent = copyCounts("counts", counts, this.size);
    checkRecords("values", values, sum(sent));
    const due = collectives.transposeCounts(this.wire, sent);
    return { values: collectives.swap(this.wire, values, sent, due), counts: due };
  }

  /** An all-to-all with a few other ranks, whose counts both sides know. It takes one round. */
  exchange<T extends TypedArray>(values: T, neighbors: Neighbors): T {
    checkKeys("neighbors", neighbors, ["ranks", "sendCounts", "receiveCounts"]);
    const ranks = copyIds("ranks", neighbors.ranks, 0, this.size - 1);
    const wrong = ranks.findIndex((rank, i) => rank === this.rank || rank <= ranks[i - 1]);
    if (wrong >= 0) throw invalid(`ranks[${wrong}]`, "another rank, above the one before it", ranks[wrong]);
    const [sent, due] = (["sendCounts", "receiveCounts"] as const).map((name) =>
      copyCounts(name, neighbors[name], ranks.length),
    );
    checkRecords("values", values, sum(sent));
    const [sends, receives] = [sent, due].map((counts) =>
      messagesOf(counts, -1).map((entry, i) => (i % 3 === 0 ? ranks[entry] : entry)),
    );
    const arrived = like(values, sum(due));
    this.wire.exchange(values, sends, arrived, receives);
    return arrived;
  }

  /** Runs local work and returns its result. If it throws on any rank, it throws the lowest such rank's error on all. */
  together<T>(work: () => T): T {
    let [result, cause, failed]: [T | undefined, unknown, number] = [undefined, undefined, this.size];
    try {
      result = work();
    } catch (error) {
      [cause, failed] = [error, this.rank];
    }
    const first = this.allReduce(failed, "min");
    if (first === this.size) return result as T;
    const own: [KerfErrorCode, string] =
      cause instanceof KerfError
        ? [cause.code, cause.message]
        : ["RANK_FAILED", (cause as Error)?.stack ?? String(cause)];
    const [code, message] = this.broadcastData(own, first);
    throw new KerfError(code, this.size > 1 ? `rank ${first}: ${message}` : message, { cause });
  }

  /** Leaves the job. A rank that ends with status 0 does so by itself. After this it may end with any. */
  close(): void {
    this.wire.close();
  }

  /** @internal The number that each rank gives. */
  eachRanks(value: number): Float64Array {
    return collectives.allGather(this.wire, Float64Array.of(value), new Float64Array(this.size).fill(1));
  }

  /** @internal Where each rank's items begin if they are numbered rank by rank, and last how many there are. */
  startsOf(count: number): Float64Array {
    const starts = Float64Array.of(0, ...this.eachRanks(count));
    for (let rank = 0; rank < this.size; rank++) starts[rank + 1] += starts[rank];
    return starts;
  }

  /** @internal The root's value, as JSON gives it back. */
  broadcastData<T>(value: T, root = 0): T {
    const bytes = this.broadcast(new TextEncoder().encode(this.rank === root ? JSON.stringify(value) : ""), root);
    return JSON.parse(new TextDecoder().decode(bytes));
  }

  /** @internal Throws on all ranks unless they give the same value. */
  checkSame(name: string, value: unknown): void {
    const text = JSON.stringify([value], (_, entry) => plainly(entry));
    const first = this.broadcastData(text);
    this.together(() => {
      if (text !== first) throw new KerfError("INVALID_ARGUMENT", `${name} must be the same as on rank 0`);
    });
  }

  #checkRoot(root: number): number {
    return checkInteger("root", root, 0, this.size - 1);
  }
}

/** @internal */
export function checkWorld(world: Communicator): Communicator {
  if (world instanceof Communicator) return world;
  throw invalid("world", "a Communicator", world);
}
