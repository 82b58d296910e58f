// Passes over the user's own arrays that TypeScript can also make, with the same result. A backend may offer faster ones.
// measures.ts, text.ts and records.ts call them.

import type { Rows } from "../core/arrays.js";

export interface Shortcuts {
  readonly measures: MeasureKernels;
  readonly text?: TextKernels;
  readonly records?: RecordKernels;
}

export interface Cuts {
  readonly cut: number;
  readonly km1: number;
  readonly soed: number;
}

export interface Total {
  readonly sum: number;
  /** Whether all the terms are whole numbers. */
  readonly whole: boolean;
}

type Options<T> = T & { threads: number };
type RowArguments = [offsets: Int32Array, entries: Int32Array, costs: Float64Array | undefined];
type Measure<T> = (
  options: Options<{ areNets: boolean; k: number }>,
  ...arrays: [...RowArguments, parts: Int32Array, sizes: Float64Array | undefined]
) => T;

/** See native/binding/measures.cc. */
export interface MeasureKernels {
  isSimple(options: Options<{ areNets: boolean }>, ...rows: RowArguments): boolean;
  readonly cuts: Measure<Cuts>;
  readonly volume: Measure<number>;
  readonly neighborCounts: Measure<Int32Array>;
  readonly pieces: Measure<Int32Array>;
  total(options: Options<{ first: number; stride: number }>, values: Float64Array): Total;
  weighParts(
    options: Options<{ k: number; dimensions: number }>,
    weights: Float64Array | undefined,
    parts: Int32Array,
  ): Float64Array;
  countOctaves(options: Options<object>, costs: Float64Array): Float64Array;
  scaleCosts(options: Options<{ unit: number }>, costs: Float64Array): Int32Array;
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
