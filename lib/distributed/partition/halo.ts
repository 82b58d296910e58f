// The messages between a level's vertices and their ghosts. The engine fills and reads the boxes.

import type { RankSteps } from "../../backend/ranks.js";
import { concat } from "../../core/arrays.js";
import type { Communicator } from "../communicator.js";
import { pack } from "../records.js";
import { type Messages, messagesOf } from "../transport/transport.js";

export class Halo {
  readonly #exports: Int32Array;
  readonly #numGhosts: number;
  readonly #sends: Messages;
  readonly #receives: Messages;
  /** The inbox and the outbox of records of any width are the beginnings of these. */
  readonly #boxes: readonly Int32Array[];

  /** Tells the ranks which of their vertices the top level of this one has as ghosts. */
  constructor(
    private readonly world: Communicator,
    steps: RankSteps,
    widest: number,
  ) {
    const [counts, indices] = steps.ghosts();
    const asked = world.allToAll(indices, counts);
    steps.link(asked.values);
    this.#exports = asked.values;
    this.#numGhosts = indices.length;
    this.#sends = messagesOf(asked.counts, world.rank);
    this.#receives = messagesOf(counts, world.rank);
    this.#boxes = [indices, asked.values].map(({ length }) => new Int32Array(length * widest));
  }

  outbox(width = 1): Int32Array {
    return this.#boxes[1].subarray(0, this.#exports.length * width);
  }

  /** Sends the outbox, and returns the inbox. */
  deliver(width = 1): Int32Array {
    this.world.wire.exchange(this.#boxes[1], this.#sends, this.#boxes[0], this.#receives, width);
    return this.#boxes[0].subarray(0, this.#numGhosts * width);
  }

  /** The ghosts' values, given those of the own vertices. They last until the next delivery. */
  ofGhosts(own: Int32Array): Int32Array {
    pack(own, this.#exports, this.outbox(), 1);
    return this.deliver();
  }

  withGhosts(own: Int32Array): Int32Array {
    return concat(own, this.ofGhosts(own));
  }
}
