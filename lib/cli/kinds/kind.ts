// What the commands need of each kind of input.

import type { PointMethod } from "../../backend/geometric.js";
import type { MatrixMethod } from "../../matrix/partition.js";
import type { MeshModel } from "../../mesh/partition.js";
import type { PeriodicMode } from "../../mesh/periodic.js";
import type { RepartitionOptions } from "../../partition/options.js";
import type { Subject } from "../../report/subject.js";
import type { SharedFlags } from "../shared-options.js";
import type { Summary } from "../summary.js";

export interface Flags extends SharedFlags, Omit<RepartitionOptions, keyof SharedFlags> {
  readonly method?: "multilevel" | PointMethod | MatrixMethod;
  readonly output?: string;
  readonly improve?: string;
  readonly repartition?: string;
  readonly coordinates?: string;
  readonly refine?: boolean;
  readonly tree?: string;
  readonly distribution?: string;
  readonly conformal?: boolean;
  readonly grid?: number[];
  readonly model?: MeshModel;
  readonly commonNodes?: number;
  readonly periodic?: PeriodicMode;
  readonly looseElements?: boolean;
  readonly mergeNodes?: boolean;
  readonly mergeTolerance?: number;
  readonly nodes?: string;
  readonly mesh?: string;
  readonly binary?: boolean;
  readonly boundary?: boolean;
  readonly split?: string;
  readonly ghostLayers?: number;
  readonly metrics?: string;
  readonly mpi?: boolean;
}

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
