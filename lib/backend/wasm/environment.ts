// What Node keeps for an addon: the JavaScript values that C++ holds, the call that is running, and its exception.

import { Heap } from "./heap.js";
import { Mirrors, Residents } from "./mirrors.js";

/** An instance has one environment and one running call, so any address but null can stand for them. */
export const ONLY = 1;

interface Call {
  readonly values: readonly unknown[];
  /** What C++ attached to the function. */
  readonly data: number;
  readonly mirrors: Mirrors;
  /** Why an array could not be mirrored. The binding would report that as an argument of the wrong type. */
  failure?: unknown;
}

export class Environment {
  readonly heap = new Heap();
  readonly residents = new Residents(this.heap);
  /** A `napi_value` is a place in here. The null pointer gives `undefined`. */
  readonly held: unknown[] = [undefined];
  call: Call = { values: [], data: 0, mirrors: new Mirrors(this.heap, []) };
  pending?: { readonly error: unknown };
  /** Whether a call ended without unwinding, which may have left the heap in any state. */
  hasTrapped = false;

  hold(value: unknown): number {
    return this.held.push(value) - 1;
  }

  addressOf(view: ArrayBufferView): number {
    try {
      return this.residents.addressOf(view) ?? this.call.mirrors.addressOf(view);
    } catch (error) {
      this.call.failure = error;
      throw error;
    }
  }

  /** Runs a `napi_callback`. Returns its result, or throws its exception. */
  enter(callback: (env: number, info: number) => number, data: number, values: readonly unknown[]): unknown {
    const [outer, numHeld] = [this.call, this.held.length];
    const call: Call = { values, data, mirrors: new Mirrors(this.heap, values) };
    this.call = call;
    try {
      const result = this.held[this.run(callback)];
      if (call.failure) throw call.failure;
      call.mirrors.copyBack();
      if (this.pending) throw this.pending.error;
      return result;
    } finally {
      call.mirrors.release();
      this.call = outer;
      this.held.length = numHeld;
      this.pending = undefined;
    }
  }

  private run(callback: (env: number, info: number) => number): number {
    try {
      return callback(ONLY, ONLY);
    } catch (cause) {
      this.hasTrapped = true;
      if (cause instanceof RangeError) throw cause;
      throw Object.assign(new Error(`the WebAssembly engine failed: ${cause}`), { code: "INTERNAL" });
    }
  }
}
