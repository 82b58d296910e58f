// The program of a worker, in Node or in a browser. The build bundles it into one text, so no bundler has to find it.

import { toKerfError } from "../native/errors.js";
import { instantiate } from "./instance.js";
import type { Answer, Job, PartitioningAddon } from "./messages.js";

const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
const port = (threads?.parentPort ?? globalThis) as unknown as MessagePort;
const answer = (message: Answer, ...transfer: Transferable[]): void => port.postMessage(message, transfer);

port.addEventListener("message", ({ data: { module, request, reports } }: MessageEvent<Job>) => {
  try {
    const report = (fraction: number): void => answer({ kind: "progress", fraction });
    const outcome = instantiate<PartitioningAddon>(module).addon.run(request, reports ? report : undefined);
    answer({ kind: "done", outcome }, outcome.parts.buffer);
  } catch (error) {
    const { code, message } = toKerfError(error);
    answer({ kind: "failed", code, message });
  }
});
answer({ kind: "ready" });
