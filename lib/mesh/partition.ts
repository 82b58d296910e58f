// The public calls for meshes.

import { countPieces } from "../backend/measures.js";
import { checkBoolean, checkChoice, checkKeys, conflict, invalid, type NumberArray } from "../core/checks.js";
import { warn } from "../core/warnings.js";
import { partitionPoints } from "../geometric/partition.js";
import type { CutTree } from "../geometric/tree.js";
import { countFromOne } from "../model/elements.js";
import { numberFirsts } from "../model/equal-points.js";
import type { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import { checkIsMesh, Mesh } from "../model/mesh.js";
import { Assignment } from "../partition/assignment.js";
import { inputOf } from "../partition/input.js";
import type { AsyncOptions, PartitionOptions } from "../partition/options.js";
import {
  checkAsyncOptions,
  improve,
  improveAsync,
  measure,
  type PartitionResult,
  partition,
  partitionAsync,
} from "../partition/partition.js";
import { OPTION_KEYS } from "../partition/request.js";
import { POINT_METHODS, type PointMethod } from "../space/cuts.js";
import { centroids } from "./geometry.js";
import { cellHypergraph, cellsOfNodes, type DualGraphOptions, dualOf, nodalGraph } from "./graphs.js";
import { nodePartsOf, shareOut } from "./owners.js";
import { withPartners } from "./periodic.js";

/** What stands for a mesh before the multilevel engine. */
export type MeshModel = "dual" | "nodal" | "hypergraph";
/** @internal */
export const MESH_MODELS: readonly MeshModel[] = ["dual", "nodal", "hypergraph"];

/** The options of `partitionMesh`. Constraints are about cells. */
export interface MeshOptions extends PartitionOptions, DualGraphOptions {
  /** The multilevel engine, which is the default, or a geometric method on the centroids. */
  readonly method?: "multilevel" | PointMethod;
  /** The default is `dual`, which cuts few faces. `hypergraph` copies few nodes, and `nodal` splits the nodes first. */
  readonly model?: MeshModel;
  /** Whether the multilevel engine improves what a geometric method gives. */
  readonly refine?: boolean;
  /** For a geometric method without `refine`: the part of each cell in the last step, as in `partitionPoints`. */
  readonly previous?: NumberArray;
}

/** A partition of the cells. `cut` counts edges of the dual graph, or with the model `hypergraph` shared nodes. */
export interface MeshResult extends PartitionResult {
  /** The part of each node: one that touches it. */
  readonly nodeParts: Int32Array;
  /** The cuts of a geometric method, unless it was refined. */
  readonly tree?: CutTree;
  /** With `previous`: the weight of the cells that had a part and now have another. */
  readonly movedWeight?: number;
}

/** A run of the multilevel engine, which improves `parts` if there are any. */
interface Step {
  readonly structure: Graph | Hypergraph;
  readonly options: PartitionOptions;
  readonly parts?: Int32Array;
  /** The fractions of the whole call that are done before and after it. */
  readonly span?: readonly [number, number];
}

/** The course of a call, which the synchronous and the asynchronous form each run in their own way. */
type Plan<T> = Generator<Step, T, PartitionResult>;

const MESH_KEYS = [...OPTION_KEYS, "method", "model", "commonNodes", "periodic", "touching", "refine", "previous"];

/** @internal Warns if most cells touch no other. Their partition is right, but will be of no use. */
export function warnOfGaps(cells: Graph | Hypergraph): void {
  const { numVertices: count } = cells;
  const pieces = countPieces(inputOf(cells), new Int32Array(count), 1);
  if (pieces < 2 || pieces <= 0.75 * count) return;
  const finding =
    pieces === count
      ? "no cells touch, so the cut is 0 for any partition"
      : `the ${count} cells fall into ${pieces} pieces that do not touch`;
  warn(
    `${finding}; mergeNodes with a tolerance, or --merge-tolerance, makes one of nodes that nearly meet, and with commonNodes or --common-nodes cells need not share a whole face`,
  );
}

/** @internal */
export interface CellModel {
  /** Its vertices are the cells. */
  readonly structure: Graph | Hypergraph;
  /** With the dual graph: for each node, the first that lies at its place, unless all differ. */
  readonly twins?: Int32Array;
}

/** @internal */
export function modelOf(
  mesh: Mesh,
  { model = "dual", commonNodes, periodic, touching }: Pick<MeshOptions, "model" | keyof DualGraphOptions>,
): CellModel {
  const isDual = checkChoice("model", model, MESH_MODELS) !== "hypergraph";
  if (!isDual && commonNodes !== undefined)
    throw conflict("commonNodes is for the dual graph, but the model is hypergraph");
  if (periodic !== undefined && periodic !== "ignore" && !mesh.periodic.some(({ nodes }) => nodes.length > 0))
    warn(`periodic is ${periodic}, but that has no effect, because the mesh has no periodic nodes`);
  const dual = isDual ? dualOf(mesh, { commonNodes, periodic, touching }) : undefined;
  const structure = dual?.graph ?? cellHypergraph(mesh, { periodic, touching });
  warnOfGaps(structure);
  return { structure, twins: dual?.twins };
}

/** The bare cells, on one node for each place. */
function withoutTwins(mesh: Mesh, twins?: Int32Array): Mesh {
  if (!twins) return mesh;
  const { kept, numbers } = numberFirsts(twins);
  const cells = { ...mesh.cells, nodes: mesh.cells.nodes.map((node) => numbers[node]) };
  return Mesh.adopt({ dimension: mesh.dimension, nodeTags: countFromOne(kept.length), cells });
}

/** The cells follow their nodes, and the engine then improves that. */
function* byNodes(mesh: Mesh, dual: Graph | Hypergraph, search: PartitionOptions): Plan<PartitionResult> {
  const { k, epsilon, capacities, shares = capacities, target, hierarchy, distances, preset, seed, threads } = search;
  const options = { k, epsilon, shares, target, hierarchy, distances, preset, seed, threads };
  const nodes = yield { structure: nodalGraph(mesh), options, span: [0, 0.5] };
  const parts = shareOut(cellsOfNodes(mesh), nodes.parts, nodes.k, mesh.numCells);
  return yield { structure: dual, options: { ...search, k: nodes.k }, parts, span: [0.5, 1] };
}

function* byCentroids(
  mesh: Mesh,
  structure: Graph | Hypergraph,
  { method, refine, previous }: Pick<MeshOptions, "refine" | "previous"> & { method: PointMethod },
  search: PartitionOptions,
): Plan<PartitionResult> {
  const { k, epsilon, capacities, shares, seed, threads, ...rest } = search;
  const idle = Object.entries(rest).find(([, value]) => value !== undefined);
  if (idle && !refine)
    throw conflict(`${idle[0]} steers the multilevel engine, which the method ${method} only runs with refine`);
  const points = { coordinates: centroids(mesh), dimension: 3, weights: mesh.cellWeights };
  const result = partitionPoints(points, { k, epsilon, capacities, shares, seed, threads, method, previous });
  return refine
    ? yield { structure, options: search, parts: result.parts }
    : Object.assign(result, measure(inputOf(structure), result.parts, { ...search, k: result.k }));
}

function* plan(mesh: Mesh, options: MeshOptions, built?: CellModel): Plan<MeshResult> {
  const start = performance.now();
  const { method = "multilevel", model, commonNodes, periodic, touching, refine = false, previous, ...given } = options;
  checkChoice("method", method, ["multilevel", ...POINT_METHODS]);
  checkBoolean("refine", refine);
  if (method === "multilevel" ? refine : model === "nodal")
    throw conflict(
      `${refine && method === "multilevel" ? "refine" : "the model nodal"} does not go with the method ${method}`,
    );
  if (previous && (method === "multilevel" || refine))
    throw conflict("previous needs a geometric method without refine; for the multilevel engine, call rebalanceMesh");
  if (periodic === "together" && method !== "multilevel" && !refine)
    throw conflict(`the method ${method} keeps periodic partners together only with refine`);
  if (typeof given.k === "number" && given.k > mesh.numCells)
    throw invalid("k", `at most the number of cells, ${mesh.numCells}`, given.k);
  const search = withPartners(mesh, given, periodic);
  const { structure, twins } = built ?? modelOf(mesh, { model, commonNodes, periodic, touching });
  const result =
    method !== "multilevel"
      ? yield* byCentroids(mesh, structure, { method, refine, previous }, search)
      : model === "nodal"
        ? yield* byNodes(withoutTwins(mesh, twins), structure, search)
        : yield { structure, options: search };
  return Assignment.adopt({
    ...result,
    ids: mesh.cells.tags,
    nodeParts: nodePartsOf(mesh, result, { periodic }),
    seconds: (performance.now() - start) / 1000,
  }) as MeshResult;
}

/**
 * Splits the cells of a mesh into k balanced parts.
 *
 * @example
 * const { parts, nodeParts } = partitionMesh(readMesh("wing.msh"), { k: 64 });
 */
export function partitionMesh(mesh: Mesh, options: MeshOptions): MeshResult {
  checkIsMesh(mesh);
  checkKeys("options", options, MESH_KEYS);
  return partitionModel(mesh, options);
}

/** @internal Likewise, for a caller who may have `modelOf(mesh, options)` already. */
export function partitionModel(mesh: Mesh, options: MeshOptions, built?: CellModel): MeshResult {
  const steps = plan(mesh, options, built);
  let step = steps.next();
  while (!step.done) {
    const { structure, options: own, parts } = step.value;
    step = steps.next(parts ? improve(structure, parts, own) : partition(structure, own));
  }
  return step.value;
}

/**
 * Does what `partitionMesh` does, with the same result, and leaves the event loop free while the multilevel engine runs.
 * The graph is built, and a geometric method is run, on the calling thread.
 */
export async function partitionMeshAsync(mesh: Mesh, options: MeshOptions & AsyncOptions): Promise<MeshResult> {
  checkIsMesh(mesh);
  checkKeys("options", options, [...MESH_KEYS, "signal", "onProgress"]);
  checkAsyncOptions(options);
  const { signal, onProgress, ...rest } = options;
  signal?.throwIfAborted();
  // The second step of the model nodal begins after the caller may have changed its arrays.
  const copies = Object.entries(rest).map(([key, value]) => [
    key,
    Array.isArray(value) ? value.slice() : ArrayBuffer.isView(value) ? structuredClone(value) : value,
  ]);
  const steps = plan(mesh, Object.fromEntries(copies));
  let step = steps.next();
  if (step.done) onProgress?.(1);
  while (!step.done) {
    const { structure, parts, span: [from, to] = [0, 1] } = step.value;
    const report = onProgress && ((fraction: number): void => onProgress(from + (to - from) * fraction));
    const own = { ...step.value.options, signal, onProgress: report };
    step = steps.next(await (parts ? improveAsync(structure, parts, own) : partitionAsync(structure, own)));
  }
  return step.value;
}
