// What the commands need of each kind of input.

import type { Subject } from "../../report/subject.js";
import type { PointMethod } from "../../space/cuts.js";
import type { Flags } from "../flags.js";
import type { Summary } from "../summary.js";

export interface Solution extends Summary {
  /** Writes what `--output` names. */
  save(file: string): void;
}

export interface Kind {
  /** What a message calls it. */
  readonly name: string;
  /** The flags that mean something for it, beside those that all kinds take. */
  readonly flags: readonly (keyof Flags)[];
  /** The method without `--method`, unless that is `multilevel`. */
  readonly usualMethod?: PointMethod;
  accepts(file: string, flags: Flags): boolean;
  partition(file: string, flags: Flags): Solution | Promise<Solution>;
  evaluate(file: string, partitionFile: string, flags: Flags): Summary & { readonly subject: Subject };
}

/** More vertices or rows that a header declares and the file hardly mentions would take gigabytes to partition. */
export const MOST_ISOLATED = 2 ** 24;
