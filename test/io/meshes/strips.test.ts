// Files with strips and polylines, and VTK files with appended data, keep all that they had when they gain parts.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Mesh, readMesh, writeMesh } from "../../../lib/mesh/index.js";
import { file } from "../../support/files.js";
import { range } from "../../support/inputs.js";
import { expectError } from "../../support/judge.js";
import { block, geometryOf, warned } from "../../support/meshes.js";

const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");
const little = (values) => latin1(Int32Array.from(values).buffer);
const big = (values) => latin1(Buffer.from(Int32Array.from(values).buffer).swap32());
const read = (name, text) => readMesh(file(name, Buffer.from(text, "latin1")));

function written(name, mesh, options) {
  const path = file(name);
  expect(warned(() => writeMesh(path, mesh, options))[1]).toEqual([]);
  return { text: readFileSync(path, "latin1"), back: readMesh(path) };
}

/** A triangle, and then a strip of five more. */
const POINTS = range(8).flatMap((node) => [node >> 1, node & 1, 0]);
const [TRIANGLE, STRIP] = [[5, 7, 6], range(7)];
const PARTS = Int32Array.of(2, 0, 1, 1, 1, 0);

function legacy(binary, version, isGrid) {
  const list = (values) => `${binary ? big(values) : values.join(" ")}\n`;
  const cells = (keyword, ...rows) =>
    version < 5
      ? `${keyword} ${rows.length} ${rows.length + rows.flat().length}\n${list(rows.flatMap((row) => [row.length, ...row]))}`
      : `${keyword} ${rows.length + 1} ${rows.flat().length}\nOFFSETS int\n${list(range(rows.length + 1).map((i) => rows.slice(0, i).flat().length))}CONNECTIVITY int\n${list(rows.flat())}`;
  return [
    `# vtk DataFile Version ${version}\nmy title\n${binary ? "BINARY" : "ASCII"}\n`,
    `DATASET ${isGrid ? "UNSTRUCTURED_GRID" : "POLYDATA"}\nPOINTS 8 int\n${list(POINTS)}`,
    isGrid
      ? `${cells("CELLS", TRIANGLE, STRIP)}CELL_TYPES 2\n${list([5, 6])}`
      : cells("POLYGONS", TRIANGLE) + cells("TRIANGLE_STRIPS", STRIP),
    `CELL_DATA 2\nVECTORS wind int\n${list([1, 2, 3, 4, 5, 6])}COLOR_SCALARS tint 1\n${binary ? "\0\xff" : "0 1"}\n`,
    `FIELD f 1\nwood 1 2 string\n${binary ? "\xc3oak\xc3ash" : "oak\nash"}\n`,
  ].join("");
}

function xml(isAppended, isGrid, more = "") {
  let appendix = "";
  const array = (name, values, rest = "", children = "") => {
    const [tag, type, bytes] =
      name === "wood" ? ["Array", "String", latin1(values)] : ["DataArray", "Int32", little(values)];
    const format = isAppended ? `"appended" offset="${appendix.length}"` : '"ascii"';
    appendix += little([bytes.length]) + bytes;
    return `<${tag} type="${type}" Name="${name}"${rest} format=${format}>${isAppended ? "" : values.join(" ")}${children}</${tag}>\n`;
  };
  const cells = (nodes, ends) => array("connectivity", nodes) + array("offsets", ends);
  const piece = () =>
    [
      `<Piece NumberOfPoints="8" ${isGrid ? 'NumberOfCells="2"' : 'NumberOfPolys="1" NumberOfStrips="1"'}>\n<CellData>\n`,
      array(
        "wind",
        [1, 2, 3, 4, 5, 6],
        ' NumberOfComponents="3"',
        '<InformationKey name="UNITS_LABEL" location="vtkDataArray">kn</InformationKey>',
      ),
      array("wood", [...Buffer.from("oak\0ash\0")]),
      `${more}</CellData>\n<Points>${array("Points", POINTS, ' NumberOfComponents="3"')}</Points>\n`,
      isGrid
        ? `<Cells>${cells([...TRIANGLE, ...STRIP], [3, 10])}${array("types", [5, 6])}</Cells>`
        : `<Polys>${cells(TRIANGLE, [3])}</Polys><Strips>${cells(STRIP, [7])}</Strips>`,
      "</Piece>\n",
    ].join("");
  const [type, body] = [isGrid ? "UnstructuredGrid" : "PolyData", piece() + piece()];
  const tail = isAppended ? `<AppendedData encoding="raw">\n_${appendix}\n</AppendedData>` : "";
  return `<VTKFile type="${type}" byte_order="LittleEndian"><!-- my title --><${type}>\n${body}</${type}>${tail}</VTKFile>\n`;
}

const BOTH = [false, true];
const dataOf = ({ cellData }) => cellData.filter(({ name }) => name !== "kerf:source");

describe("a strip of a VTK file that lies in several parts", () => {
  test.each(
    BOTH.flatMap((binary) =>
      BOTH.flatMap((isGrid) => [
        ["a.vtk", legacy(binary, 4.2, isGrid), /oak(.ash){4}\n$/s],
        ["a.vtk", legacy(binary, 5.1, isGrid), /oak(.ash){4}\n$/s],
        [isGrid ? "a.vtu" : "a.vtp", xml(binary, isGrid), /UNITS_LABEL.*111\s97\s107\s0(\s97\s115\s104\s0){4}\s</s],
      ]),
    ),
  )("is divided with its data, and its triangles face as before: %s %#", (name, text, strings) => {
    const mesh = read(name, text);
    const parts = Int32Array.from(range(mesh.numCells), (cell) => PARTS[cell % 6]);
    const first = written(name, mesh, { parts });
    expect([first.back.parts, first.back.cells.nodes, dataOf(first.back), first.text, first.text]).toEqual([
      parts,
      mesh.cells.nodes,
      dataOf(mesh),
      expect.stringMatching(strings),
      expect.stringContaining("my title"),
    ]);
    const weights = Float64Array.from(range(mesh.numCells));
    const { back } = written(name, first.back.withWeights(weights), { parts: parts.map((part) => 2 - part) });
    expect([back.parts, back.cellWeights, back.cells.nodes, dataOf(back)]).toEqual([
      parts.map((part) => 2 - part),
      weights,
      mesh.cells.nodes,
      dataOf(mesh),
    ]);
  });

  test("stays whole if it lies in one", () => {
    const { text, back } = written("a.vtk", read("a.vtk", legacy(false, 4.2, true)), { parts: [0, 1, 1, 1, 1, 1] });
    expect([text.replace("FIELD kerf 1\npart 1 2 int\n0\n1\n", ""), [...back.parts]]).toEqual([
      legacy(false, 4.2, true),
      [0, 1, 1, 1, 1, 1],
    ]);
  });

  test("may be a polyline", () => {
    const text = `${legacy(false, 4.2, false).split("POLYGONS")[0]}LINES 1 6\n5 0 2 4 6 7`;
    const { text: divided, back } = written("a.vtk", read("a.vtk", text), { parts: [0, 1, 1, 0] });
    expect([divided, [...back.parts]]).toEqual([
      expect.stringContaining("LINES 3 10\n2 0 2\n3 2 4 6\n2 6 7\n"),
      [0, 1, 1, 0],
    ]);
  });

  test.each([
    ["a.vtk", `${legacy(true, 4.2, true)}FIELD g 1\nodd 1 2 bit\n\x80\n`, /"odd" .* packed bits/],
    ["a.vtu", xml(false, true, '<DataArray type="Int64" Name="odd">1 9007199254740993</DataArray>'), /"odd" .* 2\^53/],
  ])("is refused if an array of %s cannot be copied exactly", (name, text, message) => {
    const mesh = read(name, text);
    expectError(() => writeMesh(file(name), mesh, { parts: range(mesh.numCells) }), "CONFLICTING_CONSTRAINTS", message);
  });
});

test("only a mesh from a .vtp file is written as one", () => {
  expectError(
    () => writeMesh(file("a.vtp"), block("triangle", 1)),
    "INVALID_ARGUMENT",
    /only for an unchanged mesh .* write \.vtu/,
  );
});

test.each([{}, { compress: true }])("appended parts go with their bytes, and the rest stays: %j", (form) => {
  const [mesh, options] = [block("triangle", 1), { ...form, appended: true }];
  const note = (text) => text.replace("<Piece", "<!-- mine --><Piece");
  const parted = read("a.vtu", note(written("a.vtu", mesh.withWeights([1, 2]), { ...options, parts: [0, 1] }).text));
  const { text } = written("a.vtu", Mesh.adopt({ ...parted, parts: undefined, cellWeights: undefined }));
  expect(text.replace(/<CellData.*\n+/, "<CellData>\n")).toBe(note(written("a.vtu", mesh, options).text));
  const renewed = written("a.vtu", parted, { parts: [3, 2] });
  expect([[...renewed.back.parts], renewed.text]).toEqual([[3, 2], expect.stringContaining("<!-- mine -->")]);
});

test.each([
  ["ascii", (values) => `${values.join(" ")}\n`],
  ["binary_little_endian", little],
  ["binary_big_endian", big],
])("the strips of a PLY file in %s stay as they are, and gain a list of parts", (format, row) => {
  const text = [
    `ply\nformat ${format} 1.0\nelement vertex 8\n${[..."xyz"].map((axis) => `property int ${axis}\n`).join("")}`,
    "element tristrips 2\nproperty list int int vertex_indices\nproperty int shine\nend_header\n",
    ...range(8).map((node) => row(POINTS.slice(3 * node, 3 * node + 3))),
    row([3, ...TRIANGLE, 8]),
    row([11, 0, 1, 2, 3, -1, 2, 3, 4, 5, 6, -1, 9]),
  ].join("");
  const mesh = read("a.ply", text);
  const { back } = written("a.ply", mesh.withWeights(range(6)), { parts: PARTS });
  expect([back.parts, [...back.cellWeights], geometryOf(back)]).toEqual([PARTS, range(6), geometryOf(mesh)]);
  expect(written("a.ply", Mesh.adopt({ ...back, parts: undefined, cellWeights: undefined })).text).toBe(text);
});
