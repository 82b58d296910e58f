import { like, range } from "../core/arrays.js";
import { checkChoice, invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { type Communicator, checkWorld } from "./communicator.js";
import { checkMap, type IdMap } from "./id-map.js";
import type { Location } from "./ids.js";
import { Migration } from "./migration.js";
import { checkRecords, checkSameKind, pack, picked, type Reduction, type TypedArray, unpack } from "./records.js";
import { type Messages, messagesOf } from "./transport/transport.js";

/** What `scatter` does with a value that reaches its owner. */
export type Combine = Reduction | "overwrite";

const COMBINES: readonly Combine[] = ["sum", "overwrite", "min", "max"];

/** One end of a plan: the owned items, or the copies. */
interface End {
  readonly count: number;
  /** The items whose other end is on this rank, and those whose other end is elsewhere, rank by rank. */
  readonly near: Int32Array;
  readonly far: Int32Array;
  readonly messages: Messages;
  /** If `far` is one run, the messages that need no buffer. */
  readonly direct?: Messages;
}

type Ends = Readonly<Record<"owned" | "copies", End>>;

function endOf(count: number, near: Int32Array, far: Int32Array, counts: Float64Array): End {
  const isRun = far.every((place, i) => place === far[0] + i);
  return {
    count,
    near,
    far,
    messages: messagesOf(counts, -1),
    direct: isRun ? messagesOf(counts, -1, far[0]) : undefined,
  };
}

/**
 * Moves values between the owners of items and the ranks that have copies of them. It is set up once, and then each call
 * is one round of messages between neighbours. It allocates only when it first meets a kind of array or a greater width.
 */
export class ExchangePlan {
  /** The ranks that take part. */
  readonly world: Communicator;
  #ends: Ends | undefined;
  /** By the kind of array: room for what leaves, what arrives and what stays. */
  readonly #buffers = new Map<string, { readonly width: number; readonly arrays: readonly TypedArray[] }>();

  private constructor(world: Communicator, ends: Ends) {
    this.world = checkWorld(world);
    this.#ends = ends;
    Object.freeze(this);
  }

  /** Plans the traffic between the owners in one map, and the holders of the same ids in another. */
  static between(owners: IdMap, copies: IdMap): ExchangePlan {
    const location = checkMap("owners", owners).locateAll("copies", checkMap("copies", copies).ids());
    return ExchangePlan.adopt(owners.world, owners.count, location);
  }

  /** @internal The copies are those of the items at `location`, and follow `first` records that are left alone. */
  static adopt(world: Communicator, numOwned: number, { ranks, places }: Location, first = 0): ExchangePlan {
    const near = range(ranks.length).filter((i) => ranks[i] === world.rank);
    const far = range(ranks.length).filter((i) => ranks[i] !== world.rank);
    const request = Migration.adopt(world, picked(ranks, far));
    const shifted = (copies: Int32Array): Int32Array => copies.map((i) => first + i);
    return new ExchangePlan(world, {
      owned: endOf(numOwned, picked(places, near), request.move(picked(places, far)), request.due),
      copies: endOf(first + ranks.length, shifted(near), shifted(picked(far, request.order)), request.sent),
    });
  }

  /** @internal A plan that can be released by itself. */
  copy(): ExchangePlan {
    return new ExchangePlan(this.world, this.#open());
  }

  /** The ranks that this one sends to or receives from, in rising order. Local. */
  neighbors(): Int32Array {
    const { owned, copies } = this.#open();
    return Int32Array.from(new Set([...owned.messages, ...copies.messages].filter((_, i) => i % 3 === 0))).sort();
  }

  /**
   * Imports: sets each copy to its owner's value. Each item has `width` entries, so a record of any layout goes as the
   * bytes of a Uint8Array. `meanwhile` runs while the messages travel, and must not communicate.
   */
  gather<T extends TypedArray>(owned: T, copies: T, width = 1, meanwhile?: () => void): T {
    const ends = this.#check(owned, copies, width);
    if (meanwhile !== undefined && typeof meanwhile !== "function") throw invalid("meanwhile", "a function", meanwhile);
    // The caller's code could take the memory of its arrays away, so they do not go on the wire.
    return this.#carry(owned, ends.owned, copies, ends.copies, width, undefined, meanwhile, !meanwhile);
  }

  /** @internal The same, for a `meanwhile` that runs none of the user's code and only reads `owned`. */
  gatherBehind<T extends TypedArray>(owned: T, copies: T, width: number, meanwhile: () => void): T {
    const ends = this.#check(owned, copies, width);
    return this.#carry(owned, ends.owned, copies, ends.copies, width, undefined, meanwhile);
  }

  /** Exports: combines each copy into its owner's value, first this rank's and then the others' in rising order. */
  scatter<T extends TypedArray>(copies: T, owned: T, combine: Combine = "sum", width = 1): T {
    const ends = this.#check(owned, copies, width);
    const how = checkChoice("combine", combine, COMBINES);
    return this.#carry(copies, ends.copies, owned, ends.owned, width, how === "overwrite" ? undefined : how);
  }

  /** Lets go of the plan's lists and buffers. It cannot be used afterwards. Local. */
  release(): void {
    this.#ends = undefined;
    this.#buffers.clear();
  }

  #open(): Ends {
    if (this.#ends) return this.#ends;
    throw new KerfError("INVALID_ARGUMENT", "the plan has been released");
  }

  #check(owned: TypedArray, copies: TypedArray, width: number): Ends {
    const ends = this.#open();
    checkRecords("owned", owned, ends.owned.count, width);
    checkRecords("copies", copies, ends.copies.count, width);
    checkSameKind("copies", copies, owned);
    return ends;
  }

  #buffersFor(model: TypedArray, width: number): readonly TypedArray[] {
    const known = this.#buffers.get(model[Symbol.toStringTag]);
    if (known && known.width >= width) return known.arrays;
    const { owned, copies } = this.#open();
    const far = Math.max(owned.far.length, copies.far.length);
    const arrays = [far, far, owned.near.length].map((count) => like(model, count * width));
    this.#buffers.set(model[Symbol.toStringTag], { width, arrays });
    return arrays;
  }

  #carry<T extends TypedArray>(
    from: T,
    source: End,
    to: T,
    target: End,
    width: number,
    how: Reduction | undefined,
    meanwhile?: () => void,
    mayGoDirect = true,
  ): T {
    const { wire } = this.world;
    const buffers = this.#buffersFor(from, width);
    const sends = mayGoDirect ? source.direct : undefined;
    const receives = mayGoDirect && !how && from.buffer !== to.buffer ? target.direct : undefined;
    const outgoing = sends ? from : pack(from, source.far, buffers[0], width);
    pack(from, source.near, buffers[2], width);
    wire.start(outgoing, sends ?? source.messages, receives ? to : buffers[1], receives ?? target.messages, width);
    try {
      meanwhile?.();
    } finally {
      wire.finish();
    }
    unpack(buffers[2], to, target.near, width, how);
    if (!receives) unpack(buffers[1], to, target.far, width, how);
    return to;
  }
}
