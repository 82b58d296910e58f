// Meshlets against those of meshoptimizer, on generated surfaces and on those of the meshes in --data.

import { basename } from "node:path";
import { buildMeshlets, type Mesh, readMesh } from "kerf/mesh";
import { MeshoptClusterizer } from "meshoptimizer/clusterizer";
import { filesIn, random } from "./inputs.js";
import type { Plan } from "./peers.js";
import { printHead, printRow } from "./table.js";

interface Geometry {
  readonly indices: Uint32Array;
  readonly positions: Float32Array;
}

/** Pairs of limits on triangles and on vertices. */
const LIMITS = [
  [128, 96],
  [124, 64],
];

/** A ring of `around` by `across` squares. `flips` says which of them are split along their other diagonal. */
function torus(around: number, across: number, flips: () => boolean): Geometry {
  const [indices, positions]: number[][] = [[], []];
  const at = (i: number, j: number): number => (i % around) * across + (j % across);
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across];
      const reach = around / across + Math.cos(v);
      positions.push(reach * Math.cos(u), reach * Math.sin(u), Math.sin(v));
      const [a, b, c, d] = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
      indices.push(...(flips() ? [a, b, d, b, c, d] : [a, b, c, a, c, d]));
    }
  }
  return { indices: Uint32Array.from(indices), positions: Float32Array.from(positions) };
}

/** An octahedron whose triangles are quartered `times` times. */
function sphere(times: number): Geometry {
  const points = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [0, 1, 2].map((a) => (a === axis ? sign : 0))));
  let triangles = [0, 1].flatMap((x) =>
    [2, 3].flatMap((y) => [4, 5].map((z) => ((x + y + z) % 2 ? [x, z, y] : [x, y, z]))),
  );
  for (let i = 0; i < times; i++) {
    const middles = new Map<string, number>();
    const middle = (a: number, b: number): number => {
      const [key, sum] = [`${Math.min(a, b)} ${Math.max(a, b)}`, points[a].map((x, axis) => x + points[b][axis])];
      if (!middles.has(key)) middles.set(key, points.push(sum.map((x) => x / Math.hypot(...sum))) - 1);
      return middles.get(key) as number;
    };
    triangles = triangles.flatMap((corners) => {
      const middles = corners.map((corner, j) => middle(corner, corners[(j + 1) % 3]));
      return [middles, ...corners.map((corner, j) => [corner, middles[j], middles[(j + 2) % 3]])];
    });
  }
  return { indices: Uint32Array.from(triangles.flat()), positions: Float32Array.from(points.flat()) };
}

/** The faces that only one tetrahedron has. Other meshes have none. */
function surfaceOf({ cells, dimension, coordinates = new Float64Array() }: Mesh): Geometry {
  const faces = new Map<string, number[]>();
  for (let cell = 0; dimension === 3 && cell < cells.count; cell++) {
    const nodes = [...cells.nodes.subarray(cells.offsets[cell], cells.offsets[cell + 1])];
    if (nodes.length !== 4 && nodes.length !== 10) continue;
    for (const places of ["021", "013", "123", "203"]) {
      const face = [...places].map((place) => nodes[Number(place)]);
      if (!faces.delete(face.toSorted().join())) faces.set(face.toSorted().join(), face);
    }
  }
  return { indices: Uint32Array.from([...faces.values()].flat()), positions: Float32Array.from(coordinates) };
}

/** How many meshlets are not connected through their edges. Each is a list of its corners. */
function countBroken(meshlets: readonly Uint8Array[]): number {
  return meshlets.filter((corners) => {
    const roots = Array.from({ length: corners.length / 3 }, (_, triangle) => triangle);
    const find = (triangle: number): number => (roots[triangle] === triangle ? triangle : find(roots[triangle]));
    const users = new Map<number, number>();
    for (const [i, a] of corners.entries()) {
      const [b, triangle] = [corners[i % 3 === 2 ? i - 2 : i + 1], Math.floor(i / 3)];
      const edge = 256 * Math.min(a, b) + Math.max(a, b);
      roots[find(users.get(edge) ?? triangle)] = find(triangle);
      users.set(edge, triangle);
    }
    return roots.filter((root, triangle) => root === triangle).length > 1;
  }).length;
}

function timed<T>(work: () => T): [T, number] {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

export async function compareMeshlets({ data, only, scale }: Plan): Promise<void> {
  await MeshoptClusterizer.ready;
  const [draw, side] = [random(1), Math.round(100 * Math.sqrt(scale))];
  const surfaces: [string, () => Geometry][] = [
    ["sphere", () => sphere(6)],
    ["torus", () => torus(4 * side, side, () => false)],
    ["irregular torus", () => torus(4 * side, side, () => draw() < 0.5)],
  ];
  for (const file of data ? filesIn(data, /\.msh$/, only) : [])
    surfaces.push([basename(file, ".msh"), () => surfaceOf(readMesh(file))]);
  const pairs = ["meshlets", "vertices", "not connected", "seconds"].map((name) => `${name}: kerf, meshoptimizer`);
  printHead("Meshlets", ["surface", "triangles", "limits", ...pairs]);
  for (const [name, make] of surfaces.filter(([name]) => only.test(name))) {
    const { indices, positions } = make();
    for (const [maxTriangles, maxVertices] of indices.length > 0 ? LIMITS : []) {
      const [ours, ourTime] = timed(() => buildMeshlets(indices, { maxTriangles, maxVertices, threads: 1 }));
      const [buffers, theirTime] = timed(() =>
        MeshoptClusterizer.buildMeshlets(indices, positions, 3, maxVertices, maxTriangles),
      );
      const theirs = Array.from({ length: buffers.meshletCount }, (_, m) =>
        MeshoptClusterizer.extractMeshlet(buffers, m),
      );
      const corners = Array.from({ length: ours.count }, (_, m) =>
        ours.triangles.subarray(3 * ours.triangleOffsets[m], 3 * ours.triangleOffsets[m + 1]),
      );
      const figures = [
        [ours.count, theirs.length],
        [ours.vertices.length, theirs.reduce((total, { vertices }) => total + vertices.length, 0)],
        [countBroken(corners), countBroken(theirs.map(({ triangles }) => triangles))],
        [ourTime, theirTime].map((seconds) => seconds.toPrecision(2)),
      ];
      printRow([
        name,
        indices.length / 3,
        `${maxTriangles}, ${maxVertices}`,
        ...figures.map((pair) => pair.join(", ")),
      ]);
    }
  }
}
