import { fstatSync, statSync } from "node:fs";

/** Asks `process.stderr` only if it may be one, because setting that up takes longer than a small partition. */
function hasTerminal(): boolean {
  if (process.platform === "win32") return process.stderr.isTTY;
  const status = fstatSync(2);
  const isDevice = status.isCharacterDevice() && status.rdev !== statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
  return isDevice && process.stderr.isTTY;
}

/** Shows a progress bar on a terminal for the time of `work`. */
export async function withProgress<T>(work: (onProgress?: (fraction: number) => void) => Promise<T>): Promise<T> {
  if (!hasTerminal()) return work();
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: "partitioning [{bar}] {percentage}%",
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  });
  bar.start(1, 0);
  try {
    return await work((fraction) => bar.update(fraction));
  } finally {
    bar.stop();
  }
}
