// A polygon is one cell with one part.

import { expect, test } from "vitest";
import { cellVolumes, dualGraph, Mesh, readMesh, writeMesh } from "../../../lib/mesh/index.js";
import { file } from "../../support/files.js";
import { range } from "../../support/inputs.js";
import { geometryOf, warned } from "../../support/meshes.js";

/** An L whose first corner does not see all the others, and the pentagon in its bend. */
const POINTS = ["3 1", "1 1", "1 3", "0 3", "0 0", "3 0", "4 2", "3 3"];
const OBJ = `${POINTS.map((point) => `v ${point} 0\n`).join("")}f 1 2 3 4 5 6\nf 2 1 7 8 3\n`;
const mesh = readMesh(file("a.obj", OBJ));

function roundTrip(name, from, options) {
  const path = file(name);
  const [, warnings] = warned(() => writeMesh(path, from, options));
  return [readMesh(path), warnings];
}

test("two polygons are two neighbours", () => {
  expect([mesh.numCells, dualGraph(mesh).numEdges, [...cellVolumes(mesh)]]).toEqual([2, 1, [5, 5]]);
});

test.each([
  ["a.obj", {}],
  ["a.vtu", {}],
  ["a.vtk", {}],
  ["a.ply", {}],
  ["a.ply", { binary: true }],
])("%s with %j holds polygons of any size", (name, form) => {
  const coordinates = range(300).flatMap((i) => [i, i * i, 0]);
  const large = Mesh.fromCells({
    coordinates,
    shape: "polygon",
    nodes: [...range(300), 0, 1, 2, 3, 4],
    offsets: [0, 300, 305],
  });
  const [back, warnings] = roundTrip(name, large, { ...form, parts: [1, 0] });
  expect([geometryOf(back), [...back.parts], warnings]).toEqual([geometryOf(large), [1, 0], []]);
});

test.each(["a.msh", "a.inp", "a.su2", "a.mesh", "a.stl"])(
  "%s gets triangles that cover each, with its part",
  (name) => {
    const [back, warnings] = roundTrip(name, mesh, { parts: [0, 1] });
    const areas = [0, 0];
    for (const [cell, area] of cellVolumes(back).entries()) areas[back.parts[cell]] += area;
    expect([back.numCells, areas, warnings]).toEqual([7, [5, 5], [expect.stringMatching(/has no polygons/)]]);
  },
);
