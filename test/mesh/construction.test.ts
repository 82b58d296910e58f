// Files laid out as Gmsh saves a model without physical groups: a square of two triangles, its outline, and one more line.

import { describe, expect, test } from "vitest";
import { readMesh, writeMesh } from "../../lib/mesh/index.js";
import { file, kerf } from "../support/files.js";
import { gmshText, warned } from "../support/meshes.js";

const numbers = (text) => text.split(" ").map((row) => [...row].map(Number));
const points = [...numbers("000 400 440 040 130 900 990 600 640 700")];
const [square, outline] = [numbers("012 023"), numbers("01 12 23 30")];
const rows = (list, format) => list.map((row, i) => `${format(row, i)}\n`).join("");
const fromOne = (nodes) => nodes.map((node) => node + 1);

const FORMATS = {
  "a.msh": (cells, lines) =>
    gmshText(points, [...cells.map((cell) => [2, ...cell]), ...lines.map((line) => [1, ...line]), [15, 0], [15, 5]]),
  "a.inp": (cells, lines) =>
    `*NODE\n${rows(points, (point, i) => [i + 1, ...point])}` +
    rows(lines, (line, i) => `*ELEMENT, type=T3D2, ELSET=Line${i + 1}\n${[i + 11, ...fromOne(line)]}`) +
    `*ELEMENT, type=CPS3, ELSET=Surface1\n${rows(cells, (cell, i) => [i + 1, ...fromOne(cell)])}`,
  "a.mesh": (cells, lines) =>
    `MeshVersionFormatted 2\nDimension 3\nVertices ${points.length}\n${rows(points, (point) => `${point.join(" ")} 1`)}` +
    `Edges ${lines.length}\n${rows(lines, (line, i) => `${fromOne(line).join(" ")} ${i + 1}`)}` +
    `Triangles ${cells.length}\n${rows(cells, (cell) => `${fromOne(cell).join(" ")} 1`)}End\n`,
  "a.su2": (cells, lines) =>
    `NDIME= 2\nNELEM= ${cells.length}\n${rows(cells, (cell) => `5 ${cell.join(" ")}`)}` +
    `NPOIN= ${points.length}\n${rows(points, ([x, y]) => `${x} ${y}`)}` +
    `NMARK= 1\nMARKER_TAG= all\nMARKER_ELEMS= ${lines.length}\n${rows(lines, (line) => `3 ${line.join(" ")}`)}`,
};
const [RADIUS, APART] = [numbers("04"), numbers("56")];
const countIn = (name, text) => readMesh(file(name, text)).numCells;

describe.each(Object.entries(FORMATS))("in %s", (name, textOf) => {
  test.each([
    ["a line that touches no cell", APART],
    ["a radius", RADIUS],
    ["a diagonal", numbers("13")],
  ])("%s is construction geometry", (_, lines) => {
    const path = file(name, textOf(square, [...outline, ...lines]));
    expect([readMesh(path).numCells, readMesh(path, { looseElements: true }).numCells]).toEqual([2, 3]);
  });

  test("a beam that sticks out, or joins two bodies, is a cell", () => {
    expect(countIn(name, textOf(square, [...outline, ...numbers("15")]))).toBe(3);
    expect(countIn(name, textOf([...square, [7, 9, 8]], [...outline, ...numbers("79 98 87 17")]))).toBe(4);
  });

  test("merging nodes changes nothing of that", () => {
    const path = file(name, textOf(square, [...outline, ...RADIUS]));
    const { stdout } = kerf("partition", path, "-k", 2, "--merge-tolerance", 1.1, "--output", file("parts"));
    expect(stdout).toMatch(/\b2 cells/);
  });
});

test.each(["b.inp", "b.su2", "b.mesh", "b.vtu"])(
  "construction geometry is no cell once it is written to %s",
  (name) => {
    const [mesh, path] = [
      readMesh(file("a.msh", FORMATS["a.msh"](square, [...outline, ...RADIUS, ...APART]))),
      file(name),
    ];
    warned(() => writeMesh(path, mesh, { format: name === "b.mesh" ? "medit" : undefined }));
    expect(readMesh(path).numCells).toBe(2);
  },
);

test("a line is a cell if a deck gives it a set or a type, or if the outline was not saved with it", () => {
  const deck = FORMATS["a.inp"](square, [...outline, ...RADIUS]);
  expect(countIn("a.inp", `${deck}*ELSET, ELSET=strut\n15\n`)).toBe(3);
  expect(countIn("a.inp", deck.replace("T3D2, ELSET=Line5", "B31, ELSET=Line5"))).toBe(3);
  for (const name of ["a.inp", "a.mesh"]) expect(countIn(name, FORMATS[name](square, [outline[0], ...RADIUS]))).toBe(3);
});

test("a line among the elements of an SU2 file is a cell", () => {
  expect(countIn("a.su2", FORMATS["a.su2"](square, outline).replace("NELEM= 2\n", "NELEM= 3\n3 0 4\n"))).toBe(3);
});

test("a plate that lies apart is construction geometry only if its rim was saved with it", () => {
  const deck = (lines) =>
    `*NODE\n${rows([...points, [0, 0, 4]], (point, i) => [i + 1, ...point])}*ELEMENT, type=C3D4\n1,1,2,4,11\n` +
    `*ELEMENT, type=CPS3\n2,1,2,4\n3,1,2,11\n4,1,4,11\n5,2,4,11\n6,8,9,10\n*ELEMENT, type=T3D2\n7,1,2\n${lines}`;
  expect(countIn("a.inp", deck(""))).toBe(2);
  expect(countIn("a.inp", deck("8,8,9\n9,9,10\n10,10,8\n"))).toBe(1);
});
