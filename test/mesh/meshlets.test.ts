import { MeshoptClusterizer } from "meshoptimizer/clusterizer";
import { expect, test } from "vitest";
import { knot } from "../../examples/meshlets/knot.js";
import { buildMeshlets, buildMeshletsAsync } from "../../lib/mesh/index.js";
import { isCompiled } from "../support/files.js";
import { range } from "../support/inputs.js";
import { expectError, quietly } from "../support/judge.js";

const cornersOf = (indices, triangle) => [0, 1, 2].map((corner) => indices[3 * triangle + corner]);

function isConnected(triangles) {
  const reached = new Set([triangles[0]]);
  const sharedCorners = (a, b) => a.filter((vertex) => b.includes(vertex)).length;
  const isJoined = (a, b) => sharedCorners(a, b) > 1 || sharedCorners(b, a) > 1;
  for (const own of reached) for (const other of triangles) if (isJoined(own, other)) reached.add(other);
  return reached.size === triangles.length;
}

function expectSound(indices, meshlets, { maxTriangles = 128, maxVertices = 96 } = {}) {
  const { count, parts, vertexOffsets, vertices, triangleOffsets, triangles } = meshlets;
  expect([parts.length, triangles.length]).toEqual([indices.length / 3, indices.length]);
  expect([triangleOffsets[count], vertexOffsets[count]]).toEqual([parts.length, vertices.length]);
  const given = range(count).map(() => []);
  for (const [triangle, meshlet] of parts.entries()) given[meshlet].push(cornersOf(indices, triangle));
  for (const [m, expected] of given.entries()) {
    const own = vertices.subarray(vertexOffsets[m], vertexOffsets[m + 1]);
    const corners = Array.from(triangles.subarray(3 * triangleOffsets[m], 3 * triangleOffsets[m + 1]), (i) => own[i]);
    expect(corners.join()).toBe(expected.join());
    expect([new Set(corners).size, own.length <= maxVertices, expected.length <= maxTriangles]).toEqual([
      own.length,
      true,
      true,
    ]);
    expect(isConnected(expected)).toBe(true);
  }
}

const SHAPES = {
  tube: [...knot(40, 8).indices],
  strip: range(300).flatMap((i) => [i, i + 1, i + 2]),
  fan: range(300).flatMap((i) => [0, i + 1, i + 2]),
  "book of triangles on one edge": range(300).flatMap((i) => [0, 1, i + 2]),
  "tube in pieces, with flat and repeated triangles": [
    ...[0, 1000].flatMap((first) => [...knot(12, 8).indices].map((vertex) => first + vertex)),
    ...[0, 0, 1, 5, 5, 5, 0, 1, 9, 0, 1, 9],
  ],
  "submesh of a huge vertex buffer": [...knot(12, 8).indices].map((vertex) => 2 ** 30 - 9999 * vertex),
  "geometry without triangles": [],
};

test.each(Object.keys(SHAPES))(
  "the meshlets of a %s are connected, within both limits, and hold each triangle",
  (name) => {
    for (const limits of [{}, { maxTriangles: 124, maxVertices: 20 }, { maxVertices: 3 }, { maxTriangles: 1 }])
      expectSound(SHAPES[name], buildMeshlets(SHAPES[name], { ...limits, preset: "fast" }), limits);
  },
);

test.each([4, 5, 6])("meshlets of %i vertices hold as many triangles of a strip as they can", (maxVertices) => {
  const strip = range(2 * (maxVertices - 2)).flatMap((i) => [i, i + 1, i + 2]);
  expect(buildMeshlets(strip, { maxVertices }).count).toBe(2);
});

test("degenerate triangles that pad an index buffer fill meshlets like any others", () => {
  const indices = [...SHAPES.tube, ...Array(600).fill(0)];
  const meshlets = buildMeshlets(indices);
  expectSound(indices, meshlets);
  expect(meshlets.count).toBeLessThanOrEqual(buildMeshlets(SHAPES.tube).count + 3);
});

test("the back of a double-sided surface needs no more vertices, and so few more meshlets", () => {
  const [indices, limits] = [[...SHAPES.tube, ...SHAPES.tube.toReversed()], { maxTriangles: 256, maxVertices: 64 }];
  const meshlets = buildMeshlets(indices, limits);
  expectSound(indices, meshlets, limits);
  expect(meshlets.count).toBeLessThanOrEqual(1.25 * buildMeshlets(SHAPES.tube, limits).count);
});

test.runIf(isCompiled)(
  "they copy no more vertices than meshoptimizer's, and are at most 1.03 times as many",
  async () => {
    await MeshoptClusterizer.ready;
    const { positions, indices } = knot(200, 30);
    const theirs = MeshoptClusterizer.buildMeshlets(indices, positions, 3, 96, 128);
    const copies = range(theirs.meshletCount).flatMap((m) => [
      ...MeshoptClusterizer.extractMeshlet(theirs, m).vertices,
    ]);
    const ours = buildMeshlets(indices);
    expectSound(indices, ours);
    expect(ours.vertices.length).toBeLessThanOrEqual(copies.length);
    expect(ours.count).toBeLessThanOrEqual(1.03 * theirs.meshletCount);
  },
);

test("the asynchronous call gives the same, reports progress, and can be aborted", async () => {
  const [indices, seen] = [SHAPES["tube in pieces, with flat and repeated triangles"], []];
  const found = await buildMeshletsAsync(indices, { maxVertices: 30, onProgress: (fraction) => seen.push(fraction) });
  expect(found).toEqual(buildMeshlets(indices, { maxVertices: 30 }));
  expect([seen.length > 2, seen.at(-1), seen]).toEqual([true, 1, seen.toSorted((a, b) => a - b)]);
  await expect(buildMeshletsAsync(indices, { signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
});

test("triangles that share no vertices give a warning", () => {
  const warnings = [];
  expect(quietly(() => buildMeshlets(range(600)), warnings).count).toBe(200);
  expect(warnings.join()).toMatch(/200 triangles form 200 pieces/);
});

test.each([
  [[0, 1], {}, /length of indices must be a multiple of 3/],
  [[0, 1, -2], {}, /indices\[2\]/],
  [undefined, {}, /indices must be an array/],
  [[0, 1, 2], { maxVertices: 257 }, /maxVertices must be .* 3 to 256/],
  [[0, 1, 2], { maxTriangles: 0 }, /maxTriangles/],
  [[0, 1, 2], { preset: "best" }, /preset/],
  [[0, 1, 2], { k: 2 }, /each key of options/],
])("%j with %j is refused", (indices, options, message) => {
  expectError(() => buildMeshlets(indices, options), "INVALID_ARGUMENT", message);
});
