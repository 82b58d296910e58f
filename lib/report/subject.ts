// What a report is about.

import type { PointTable } from "../io/tables/coordinates.js";
import type { Distribution } from "../matrix/distribution.js";
import type { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import type { Mesh } from "../model/mesh.js";

/** Whatever is known of the input. The vertices of `structure` are the cells of `mesh`, or lie at `points`. */
export interface Subject {
  readonly structure?: Graph | Hypergraph;
  readonly points?: PointTable;
  readonly mesh?: Mesh;
  readonly distribution?: Distribution;
}

export interface Partitioned {
  readonly subject: Subject;
  readonly parts: Int32Array;
  readonly k: number;
}
