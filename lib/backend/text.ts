// The seam for reading large files of rows. Its native half is native/binding/text.cc.

import type { Rows } from "../core/arrays.js";
import { accelerated } from "./select.js";

/** A row is a line with its size, its weights, and its entries. After the rows come lines of one number each. */
export interface RowLayout {
  readonly rows: number;
  /** Entries are ids from 1 to this. */
  readonly bound: number;
  readonly hasSizes: boolean;
  readonly weightsPerRow: number;
  /** Whether a weight follows each entry. */
  readonly hasEntryWeights: boolean;
  readonly trailingLines: number;
}

/** The entries are ids from 0. What the layout does not have is empty. */
export interface ParsedRows extends Rows {
  readonly entryWeights: Float64Array;
  readonly sizes: Float64Array;
  readonly rowWeights: Float64Array;
  readonly trailing: Float64Array;
  /** Whether the file ends where the last row would begin. That row is then empty. */
  readonly lacksLastLine: boolean;
}

interface TextKernels {
  readRows(
    source: { path: string; begin: number; blockBytes: number; threads: number },
    layout: RowLayout,
  ): ParsedRows | undefined;
}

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
  return accelerated((addon, threads) =>
    (addon.text as TextKernels).readRows({ path, begin, blockBytes, threads }, layout),
  );
}
