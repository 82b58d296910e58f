// A worker thread of Node or a web worker, behind one interface. Neither shares memory, so a page needs no special headers.

import { workerSource } from "#wasm";
import type { Answer, Job } from "./messages.js";

/** What a worker's owner hears of. */
export interface Listener {
  onAnswer(answer: Answer): void;
  /** The worker could not start, or has died. */
  onError(reason: string): void;
}

export interface Thread {
  send(job: Job, transfer: ArrayBuffer[]): void;
  /** Whether Node may exit while it lives. */
  setIdle(isIdle: boolean): void;
  end(): unknown;
}

let sourceUrl: string | undefined;

export function startThread({ onAnswer, onError }: Listener): Thread {
  // An import would make bundlers for browsers look for the module.
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (threads) {
    const worker = new threads.Worker(workerSource(), { eval: true, execArgv: [] });
    worker.on("message", onAnswer).on("error", (error) => onError(error.message));
    return {
      send: (job, transfer) => worker.postMessage(job, transfer),
      setIdle: (isIdle) => (isIdle ? worker.unref() : worker.ref()),
      end: () => worker.terminate(),
    };
  }
  sourceUrl ??= URL.createObjectURL(new Blob([workerSource()], { type: "text/javascript" }));
  const worker = new Worker(sourceUrl);
  worker.onmessage = ({ data }) => onAnswer(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onError(event.message || "the page does not allow a worker from a blob: URL");
  };
  return {
    send: (job, transfer) => worker.postMessage(job, transfer),
    setIdle() {},
    end: () => worker.terminate(),
  };
}
