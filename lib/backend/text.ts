// The shortcut for reading large files of rows.

import { accelerated } from "./select.js";
import type { ParsedRows, RowLayout } from "./shortcuts.js";

/** What one thread parses at a time. It fits into the second-level cache. */
const BLOCK_BYTES = 1 << 17;

/**
 * Reads a regular file from the line at byte `begin` to its end, on all threads. Returns nothing without the addon, and for
 * a file that is not plainly valid.
 */
export function readRows(
  path: string,
  begin: number,
  layout: RowLayout,
  blockBytes = BLOCK_BYTES,
): ParsedRows | undefined {
  return accelerated(({ text }, threads) => text?.readRows({ path, begin, blockBytes, threads }, layout));
}
