// Work that TypeScript can also do, and that a backend may do faster or more promptly.

import type { Rows } from "../core/arrays.js";

export interface Accelerators {
  readonly text: TextKernels;
  readonly records: RecordKernels;
  readonly signals?: Signals;
}

/** From `hold` on, SIGINT, SIGTERM and SIGHUP wait. `release` lets one that has come end the process. Not on Windows. */
interface Signals {
  hold(): void;
  release(): void;
}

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

/** See native/binding/text.cc. */
interface TextKernels {
  readRows(
    source: { path: string; begin: number; blockBytes: number; threads: number },
    layout: RowLayout,
  ): ParsedRows | undefined;
}

/** Record i of `listed` goes with record `places[i]` of `spread`. */
type Kernel = (listed: ArrayBufferView, spread: ArrayBufferView, places: Int32Array, recordBytes: number) => void;

/** `pack` writes `listed`, and the others `spread`. `add` is for doubles. See native/binding/records.cc. */
export type RecordKernels = Readonly<Record<"pack" | "unpack" | "add", Kernel>>;
