// The public calls that cut an indexed triangle geometry into meshlets.

import { greatest, List, lastAtMost, rowOf } from "../core/arrays.js";
import { checkChoice, checkInteger, checkKeys, copyIds, invalid, type NumberArray } from "../core/checks.js";
import { allocating } from "../core/errors.js";
import { warn } from "../core/warnings.js";
import type { AsyncOptions, PartitionOptions } from "../partition/options.js";
import { checkAsyncOptions, partition, partitionAsync } from "../partition/partition.js";
import { PRESETS } from "../partition/presets.js";
import { type Pieces, planMeshlets, type Step } from "./meshlet-plan.js";

/** The options of `buildMeshlets`. */
export interface MeshletOptions extends Pick<PartitionOptions, "preset" | "seed" | "threads"> {
  /** The most triangles that a meshlet may have, from 1 to 65,536. The default is 128. */
  readonly maxTriangles?: number;
  /** The most vertices that a meshlet may have, from 3 to 256. The default is 96. */
  readonly maxVertices?: number;
}

/** Small connected groups of triangles, laid out for a mesh shader. */
export interface Meshlets {
  /** How many meshlets there are. */
  readonly count: number;
  /** The meshlet of each triangle of the input. */
  readonly parts: Int32Array;
  /** Meshlet m has the vertices from `vertices[vertexOffsets[m]]` up to, but without, `vertices[vertexOffsets[m + 1]]`. */
  readonly vertexOffsets: Uint32Array;
  /** Vertices of the input. One that several meshlets use is listed for each. */
  readonly vertices: Uint32Array;
  /** Meshlet m has the triangles from `triangleOffsets[m]` up to, but without, `triangleOffsets[m + 1]`. */
  readonly triangleOffsets: Uint32Array;
  /** Three corners for each triangle, in the input's winding. A corner is a place among the vertices of its meshlet. */
  readonly triangles: Uint8Array;
}

const KEYS = ["maxTriangles", "maxVertices", "preset", "seed", "threads"];
/** A surface whose pieces have fewer triangles than this, on average, has probably never had its vertices merged. */
const SOUP_TRIANGLES = 4;

function layOut(indices: Int32Array, numVertices: number, meshlets: Pieces): Meshlets {
  const { count, pieceOf: parts, offsets } = meshlets;
  const [vertexOffsets, triangles] = [new Uint32Array(count + 1), new Uint8Array(indices.length)];
  const [vertices, places] = [new List(Int32Array), new Int32Array(numVertices).fill(-1)];
  for (let meshlet = 0, next = 0; meshlet < count; vertexOffsets[++meshlet] = vertices.length) {
    for (const triangle of rowOf(meshlets, meshlet)) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const vertex = indices[corner];
        if (places[vertex] < vertexOffsets[meshlet]) {
          places[vertex] = vertices.length;
          vertices.push(vertex);
        }
        triangles[next++] = places[vertex] - vertexOffsets[meshlet];
      }
    }
  }
  const triangleOffsets = new Uint32Array(offsets);
  return { count, parts, vertexOffsets, vertices: new Uint32Array(vertices.finish()), triangleOffsets, triangles };
}

/** Numbers the vertices that are in use from 0, in place, and returns the old number of each. */
function compact(indices: Int32Array): Int32Array {
  const used = indices
    .slice()
    .sort()
    .filter((vertex, i, sorted) => vertex !== sorted[i - 1]);
  for (let corner = 0; corner < indices.length; corner++) indices[corner] = lastAtMost(used, indices[corner]);
  return used;
}

function* plan(given: NumberArray, options: MeshletOptions): Generator<Step, Meshlets, Int32Array> {
  const maxTriangles = checkInteger("maxTriangles", options.maxTriangles ?? 128, 1, 65536);
  const maxVertices = checkInteger("maxVertices", options.maxVertices ?? 96, 3, 256);
  // A geometry that fits into one meshlet is never partitioned, and its options are to be checked all the same.
  checkChoice("preset", options.preset ?? "default", PRESETS);
  checkInteger("seed", options.seed ?? 0, 0, 2 ** 32 - 1);
  checkInteger("threads", options.threads ?? 1, 1);
  const indices = copyIds("indices", given, 0, 2 ** 30);
  if (indices.length % 3 !== 0) throw invalid("the length of indices", "a multiple of 3", indices.length);
  // A submesh may use a few vertices of a large buffer.
  const used = greatest(indices) > indices.length ? compact(indices) : undefined;
  const [numVertices, numTriangles] = [greatest(indices, -1) + 1, indices.length / 3];
  const { meshlets, numComponents } = yield* planMeshlets(indices, numVertices, { maxTriangles, maxVertices });
  if (numTriangles > maxTriangles && numTriangles < SOUP_TRIANGLES * numComponents) {
    const pieces = `the ${numTriangles} triangles form ${numComponents} pieces that share no edge`;
    warn(`${pieces}, and a meshlet stays within one; merge the vertices that have the same position first`);
  }
  const result = layOut(indices, numVertices, meshlets);
  return used ? { ...result, vertices: result.vertices.map((vertex) => used[vertex]) } : result;
}

function optionsFor({ k, capacity, round }: Step, { preset, seed = 0, threads }: MeshletOptions): PartitionOptions {
  const capacities = new Float64Array(k).fill(capacity);
  return { capacities, contiguous: true, preset, seed: (seed + round) % 2 ** 32, threads };
}

/**
 * Groups triangles into few meshlets that share few vertices. `indices` holds three vertices for each triangle. Each
 * meshlet keeps to both limits, and its triangles are connected through their edges.
 *
 * @example
 * const { count, vertices, triangles } = buildMeshlets(geometry.index.array, { maxVertices: 64, maxTriangles: 124 });
 */
export function buildMeshlets(indices: NumberArray, options: MeshletOptions = {}): Meshlets {
  checkKeys("options", options, KEYS);
  return allocating("the geometry", () => {
    const steps = plan(indices, options);
    let step = steps.next();
    while (!step.done) step = steps.next(partition(step.value.graph, optionsFor(step.value, options)).parts);
    return step.value;
  });
}

/** Does what `buildMeshlets` does, with the same result, and leaves the event loop free while it partitions. */
export async function buildMeshletsAsync(
  indices: NumberArray,
  options: MeshletOptions & AsyncOptions = {},
): Promise<Meshlets> {
  checkKeys("options", options, [...KEYS, "signal", "onProgress"]);
  checkAsyncOptions(options);
  const { signal, onProgress, ...own } = options;
  signal?.throwIfAborted();
  const steps = plan(indices, own);
  const numTriangles = indices?.length / 3;
  let step = allocating("the geometry", () => steps.next());
  for (let done = 0; !step.done; ) {
    // The first round passes over each triangle once. The later ones mend a few meshlets.
    const { graph, round } = step.value;
    const share = round === 0 ? (0.95 * graph.numVertices) / numTriangles : 0;
    const report = onProgress && ((fraction: number): void => onProgress(done + share * fraction));
    const { parts } = await partitionAsync(graph, { ...optionsFor(step.value, own), signal, onProgress: report });
    done += share;
    step = allocating("the geometry", () => steps.next(parts));
  }
  onProgress?.(1);
  return step.value;
}
