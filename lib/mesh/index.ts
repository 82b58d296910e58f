export { KerfError } from "../core/errors.js";
export type { MeshFormat } from "../io/meshes/read.js";
export type { CellShape } from "../model/cell-types.js";
export type { Elements } from "../model/elements.js";
export type { Field, ScalarType } from "../model/fields.js";
export { type Entity, Mesh, type MeshCells, type PeriodicLink, type PhysicalGroup } from "../model/mesh.js";
export { checkMesh, type Fault } from "./check.js";
export { coarsenMesh } from "./coarsen.js";
export { cellVolumes, centroids } from "./geometry.js";
export { cellHypergraph, type DualGraphOptions, dualGraph, nodalGraph } from "./graphs.js";
export { checkLinks, joinMesh } from "./join.js";
export { includeLooseElements } from "./loose.js";
export { mergeNodes } from "./merge.js";
export { buildMeshlets, buildMeshletsAsync, type MeshletOptions, type Meshlets } from "./meshlets.js";
export {
  type ByEntity,
  communicationMatrix,
  type EntityCounts,
  interfaceMatrix,
  type MeshMetrics,
  meshMetrics,
  type PartCounts,
  type Spread,
} from "./metrics.js";
export { formatMetrics, writeMetrics } from "./metrics-text.js";
export { nodePartsOf } from "./owners.js";
export { readMeshPart, readMeshParts, writeMeshParts } from "./part-files.js";
export { type MeshModel, type MeshOptions, type MeshResult, partitionMesh, partitionMeshAsync } from "./partition.js";
export type { PeriodicMode } from "./periodic.js";
export { type ReadMeshOptions, readMesh } from "./read.js";
export { type MigrationCounts, type RebalanceOptions, type RebalanceResult, rebalanceMesh } from "./rebalance.js";
export { type Adapted, refineMesh } from "./refine.js";
export { type Region, weighRegion } from "./regions.js";
export { type Link, type MeshPart, splitMesh } from "./split.js";
export type { TouchingMode } from "./touching.js";
export { type WriteMeshOptions, writeMesh } from "./write.js";
