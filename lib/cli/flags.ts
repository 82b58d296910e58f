// The flags of the commands that partition and evaluate.

import type { MatrixMethod } from "../matrix/partition.js";
import type { MeshModel } from "../mesh/partition.js";
import type { PeriodicMode } from "../mesh/periodic.js";
import type { TouchingMode } from "../mesh/touching.js";
import type { RepartitionOptions } from "../partition/options.js";
import type { PointMethod } from "../space/cuts.js";
import type { SharedFlags } from "./shared-options.js";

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
  readonly touching?: TouchingMode;
  readonly looseElements?: boolean;
  readonly mergeNodes?: boolean;
  readonly mergeTolerance?: number;
  readonly nodes?: string;
  readonly mesh?: string;
  readonly binary?: boolean;
  readonly partsAsReferences?: boolean;
  readonly boundary?: boolean;
  readonly split?: string;
  readonly ghostLayers?: number;
  readonly metrics?: string;
  readonly mpi?: boolean;
}
