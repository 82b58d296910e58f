import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as meshes from "../../lib/mesh/index.js";

const { Mesh } = meshes;

/** A disc of `size` corners, with a triangle on each of its sides. */
function sun(size) {
  const ring = (radius, shift) =>
    Array.from({ length: size }, (_, i) => (2 * Math.PI * (i + shift)) / size).flatMap((angle) => [
      radius * Math.cos(angle),
      radius * Math.sin(angle),
    ]);
  const disc = Array.from({ length: size }, (_, i) => i);
  return Mesh.fromCells({
    coordinates: [...ring(1, 0), ...ring(2, 0.5)],
    coordinatesPerNode: 2,
    shape: "polygon",
    nodes: [...disc, ...disc.flatMap((i) => [i, size + i, (i + 1) % size])],
    offsets: [0, ...disc.map((i) => size + 3 * i), 4 * size],
  });
}

test.each([5, 6, 20_000])("a polygon of %i corners is one cell, with a neighbour at each side", (size) => {
  const mesh = sun(size);
  expect([...mesh.cells.types.subarray(0, 2)]).toEqual([34, 2]);
  expect(meshes.dualGraph(mesh).numEdges).toBe(size);
  expect(meshes.cellVolumes(mesh)[0]).toBeCloseTo((size / 2) * Math.sin((2 * Math.PI) / size), 9);
  expect(Math.hypot(...meshes.centroids(mesh).subarray(0, 3))).toBeCloseTo(0, 9);
  const parts = mesh.cells.entities.map((_, cell) => Math.min(cell, 1));
  const { face, vertex } = meshes.meshMetrics(mesh, parts).duplicates;
  expect([face.entities, vertex.entities]).toEqual([size, size]);
});

test("polygons are sound, and survive splitting and the files of the parts", () => {
  const mesh = sun(7);
  expect(meshes.checkMesh(mesh)).toEqual([]);
  const stem = join(mkdtempSync(join(tmpdir(), "kerf-")), "sun");
  meshes.writeMeshParts(stem, meshes.splitMesh(mesh, meshes.partitionMesh(mesh, { k: 2 })));
  expect(meshes.joinMesh(meshes.readMeshParts(stem)).cells).toEqual(mesh.cells);
  expect(() => meshes.refineMesh(mesh, { fraction: 1 })).toThrow(/is a polygon of 7 nodes/);
});

test("polygons need offsets, and three corners", () => {
  expect(() => Mesh.fromCells({ shape: "polygon", nodes: [0, 1, 2, 3, 4] })).toThrow(/offsets must be given/);
  expect(() => Mesh.fromCells({ shape: "polygon", nodes: [0, 1], offsets: [0, 2] })).toThrow(/nodes of cell 0/);
});
