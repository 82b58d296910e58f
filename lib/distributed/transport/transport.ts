// The interface between a Communicator and the wire. It has one operation, and the collectives are written once above it, so
// that a program gets the same bits from worker threads as from MPI.

import type { TypedArray } from "../records.js";

/** Three numbers for each message: the other rank, its first record, and how many it has. None is empty or to oneself. */
export type Messages = Float64Array;

export interface Transport {
  readonly name: "single" | "threads" | "mpi";
  readonly rank: number;
  readonly size: number;
  /** How many ranks run on this one's cores, counting itself. */
  readonly sharers: number;
  /** All ranks call this equally often, if only with no messages. Each list names a rank once at most. */
  start(outgoing: TypedArray, sends: Messages, incoming: TypedArray, receives: Messages, recordBytes: number): void;
  /** Waits for what was started. Throws if a message has another length or is from another call, or if its rank has ended. */
  finish(): void;
  close(): void;
}

export const NO_MESSAGES: Messages = new Float64Array(0);

const nothing = (): void => {};
export const ALONE: Transport = {
  name: "single",
  rank: 0,
  size: 1,
  sharers: 1,
  start: nothing,
  finish: nothing,
  close: nothing,
};

/** The messages for records that lie rank by rank from `first` on, without those of the rank `self`. */
export function messagesOf(counts: ArrayLike<number>, self: number, first = 0): Messages {
  const messages: number[] = [];
  for (let rank = 0, at = first; rank < counts.length; at += counts[rank++]) {
    if (rank !== self && counts[rank] > 0) messages.push(rank, at, counts[rank]);
  }
  return Float64Array.from(messages);
}
