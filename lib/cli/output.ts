import { writePartition } from "../io/partition-file.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes a partition file. A signal that comes meanwhile takes effect afterwards, so that no partial file is left. */
export function savePartition(file: string, parts: Int32Array, labels?: readonly string[]): void {
  for (const signal of SIGNALS) process.once(signal, () => process.kill(process.pid, signal));
  writePartition(file, parts, { labels });
  // Listeners run only if the event loop turns once more.
  setImmediate(() => {});
}
