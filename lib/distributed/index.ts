export { KerfError } from "../core/errors.js";
export { color, type DistributedColorOptions } from "./coloring.js";
export { Communicator, type Neighbors, type Pieces } from "./communicator.js";
export { connect, type LaunchOptions, launch } from "./connect.js";
export {
  type DistributedGraphFile,
  type DistributedHypergraphFile,
  readGraph,
  readHypergraph,
  readPoints,
} from "./files/read.js";
export { writePartition } from "./files/write.js";
export { type DistributedCsr, DistributedGraph } from "./graph.js";
export { DistributedHypergraph } from "./hypergraph.js";
export { IdMap } from "./id-map.js";
export type { Location } from "./ids.js";
export { DistributedMatrix, type DistributedTriplets, type MatrixLayout, type Operand } from "./matrix.js";
export { DistributedMesh, type Redistribution } from "./mesh/mesh.js";
export { Migration, type MovedRows } from "./migration.js";
export {
  type DistributedOptions,
  type DistributedRepartitionOptions,
  type DistributedStructure,
  evaluate,
  partition,
  repartition,
} from "./partition/graphs.js";
export { type DistributedPointOptions, partitionPoints } from "./partition/points.js";
export { type Combine, ExchangePlan } from "./plan.js";
export type { Reduction, TypedArray } from "./records.js";
export { type DistributedSolveOptions, type DistributedSolveResult, solve } from "./solve.js";
export { DistributedVector, type VectorShape } from "./vector.js";
export type { Traffic } from "./wire.js";
