export type { Evaluation, Objective } from "./backend/request.js";
export { useAddon } from "./backend/select.js";
export type { NumberArray } from "./core/checks.js";
export { KerfError, type KerfErrorCode } from "./core/errors.js";
export { readCutTree, writeCutTree } from "./geometric/files.js";
export { type PointOptions, type PointResult, partitionPoints } from "./geometric/partition.js";
export { CutTree } from "./geometric/tree.js";
export type { CutTreeJson } from "./geometric/tree-format.js";
export type { Path } from "./io/files.js";
export { writeChaco } from "./io/graphs/chaco.js";
export { writeHypergraph } from "./io/graphs/hmetis.js";
export { writeGraph } from "./io/graphs/metis.js";
export {
  type GraphFormat,
  type ReadGraphOptions,
  type ReadHypergraphOptions,
  type ReadPointsOptions,
  readGraph,
  readHypergraph,
  readPoints,
} from "./io/read.js";
export { type Column, type Reading, readingOf } from "./io/reading.js";
export type { ColumnName } from "./io/tables/columns.js";
export { type PointTable, writePoints } from "./io/tables/coordinates.js";
export { type PartitionFileOptions, readPartition, writePartition } from "./io/tables/partition-file.js";
export { type Communication, Distribution, type DistributionInput, type PartMaps } from "./matrix/distribution.js";
export { readDistribution, writeDistribution } from "./matrix/files.js";
export { type MatrixMethod, type MatrixOptions, type MatrixResult, partitionMatrix } from "./matrix/partition.js";
export { Graph, type GraphCsr, type GraphEdges, type GraphPairs } from "./model/graph.js";
export { Hypergraph, type HypergraphCsr, type HypergraphNets } from "./model/hypergraph.js";
export type { Id, Ids } from "./model/ids.js";
export type { EdgeLike, VertexLike } from "./model/named.js";
export type { Points, StridedArray } from "./model/points.js";
export { type Coloring, type ColorOptions, color } from "./ordering/coloring.js";
export { evaluateOrdering, type OrderingEvaluation } from "./ordering/evaluate.js";
export { type DissectionOptions, nestedDissection, reverseCuthillMcKee } from "./ordering/orderings.js";
export type { Pattern } from "./ordering/pattern.js";
export { Assignment, type PartsLike } from "./partition/assignment.js";
export type { MoveList, Moves } from "./partition/moves.js";
export type { AsyncOptions, Constraints, PartitionOptions, RepartitionOptions, Scheme } from "./partition/options.js";
export {
  evaluate,
  improve,
  improveAsync,
  type PartitionResult,
  partition,
  partitionAsync,
  type RepartitionResult,
  repartition,
  repartitionAsync,
} from "./partition/partition.js";
export type { Preset } from "./partition/presets.js";
export type { RankMap } from "./partition/ranks.js";
export type { Subgraph } from "./partition/split.js";
export type { Box, Cut, PointMethod } from "./space/cuts.js";
export { Permutation } from "./sparse/permutation.js";
