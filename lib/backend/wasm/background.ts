// Runs searches in workers. A search cannot be reached while it runs, so an abort ends its worker. Starting one takes
// longer than a small search, so a worker that has finished waits a moment for the next.

import { KerfError } from "../../core/errors.js";
import type { Monitor, Outcome } from "../request.js";
import type { Job } from "./messages.js";
import { type Listener, startThread, type Thread } from "./thread.js";

const IDLE_MILLISECONDS = 1000;
/** Each takes tens of megabytes, so further searches wait their turn. */
const MOST_BUSY = 16;

interface Runner {
  readonly thread: Thread;
  listener?: Listener;
  timer?: ReturnType<typeof setTimeout>;
}

const idle = new Set<Runner>();
const waiting = new Set<() => void>();
let numBusy = 0;

/** The request's arrays are still the caller's to use when this is thrown. */
export class NoWorker extends Error {}

/** Calls `begin` now, or when another search ends. */
function takeTurn(begin: () => void): void {
  if (numBusy === MOST_BUSY) waiting.add(begin);
  else {
    numBusy++;
    begin();
  }
}

function passTurn(): void {
  numBusy--;
  const [next] = waiting;
  if (waiting.delete(next)) takeTurn(next);
}

/** The listener hears "ready" from an old worker as from a new one. */
function hire(listener: Listener): Runner {
  const [rested] = idle;
  if (idle.delete(rested)) {
    clearTimeout(rested.timer);
    rested.thread.setIdle(false);
    rested.listener = listener;
    queueMicrotask(() => rested.listener?.onAnswer({ kind: "ready" }));
    return rested;
  }
  const thread = startThread({
    onAnswer: (answer) => runner.listener?.onAnswer(answer),
    onError: (reason) => (runner.listener ? runner.listener.onError(reason) : dismiss(runner)),
  });
  const runner: Runner = { thread, listener };
  return runner;
}

function dismiss(runner: Runner): void {
  idle.delete(runner);
  runner.listener = undefined;
  runner.thread.end();
}

function rest(runner: Runner): void {
  idle.add(runner);
  runner.listener = undefined;
  runner.thread.setIdle(true);
  runner.timer = setTimeout(() => dismiss(runner), IDLE_MILLISECONDS);
  runner.timer.unref?.();
}

/** Hands `buffers` over to a worker. */
export function runInWorker(job: Job, buffers: ArrayBuffer[], monitor: Monitor): Promise<Outcome> {
  const { signal, onProgress } = monitor;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    let runner: Runner | undefined;
    let isSent = false;

    const leave = (release: (runner: Runner) => void): void => {
      signal?.removeEventListener("abort", abort);
      if (runner) release(runner);
      if (!waiting.delete(begin)) passTurn();
    };
    const fail = (reason: unknown): void => {
      // A callback may abort the search and then throw.
      if (runner && runner.listener !== listener) return;
      leave(dismiss);
      reject(reason);
    };
    const abort = (): void => fail(signal?.reason);
    const listener: Listener = {
      onError: (reason) =>
        fail(isSent ? new KerfError("OUT_OF_RESOURCES", `the search's worker ended: ${reason}`) : new NoWorker(reason)),
      onAnswer(answer) {
        try {
          if (answer.kind === "failed") throw new KerfError(answer.code, answer.message);
          if (answer.kind === "progress") onProgress?.(answer.fraction);
          else if (answer.kind === "ready") {
            runner?.thread.send(job, buffers);
            isSent = true;
          } else {
            leave(rest);
            resolve(answer.outcome);
          }
        } catch (error) {
          fail(error);
        }
      },
    };
    const begin = (): void => {
      try {
        runner = hire(listener);
      } catch (error) {
        listener.onError((error as Error).message);
      }
    };
    signal?.addEventListener("abort", abort);
    takeTurn(begin);
  });
}
