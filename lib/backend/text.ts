// The accelerator for reading large files of rows.

import type { ParsedRows, RowLayout } from "./accelerators.js";
import { toKerfError } from "./native/errors.js";
import { activeBackend, allowedThreads } from "./select.js";

/** What one thread parses at a time. It fits into the second-level cache. */
const BLOCK_BYTES = 1 << 17;

/**
 * Reads a regular file from the line at byte `begin` to its end, on all threads. Returns nothing without the addon, for a
 * file that is not plainly valid, and if the system refuses memory or threads.
 */
export function readRows(
  path: string,
  begin: number,
  layout: RowLayout,
  blockBytes = BLOCK_BYTES,
): ParsedRows | undefined {
  const { accelerators } = activeBackend();
  try {
    return accelerators?.text.readRows({ path, begin, blockBytes, threads: allowedThreads() }, layout);
  } catch (cause) {
    const error = toKerfError(cause);
    if (error.code === "OUT_OF_RESOURCES") return undefined;
    throw error;
  }
}
