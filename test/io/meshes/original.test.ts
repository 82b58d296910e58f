// An unchanged mesh that is written in the format it came in keeps all that its file had, and gains the parts.

import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Mesh, readMesh, refineMesh, writeMesh } from "../../../lib/mesh/index.js";
import { file } from "../../support/files.js";
import { range } from "../../support/inputs.js";
import { expectError } from "../../support/judge.js";
import { block, cantilever, GMSH_22, GMSH_41, geometryOf, groupsOf, warned, withData } from "../../support/meshes.js";

const DECK = `** a sheet
*Heading
*Node, nset=All
1, 0., 0.
2, 2., 0.
3, 2., 1.
4, 0., 1.
*Element, type=CPS3, elset=Sheet
7, 1, 2, 3
9, 1, 3, 4
** its section
*Nset, nset=Held
1, 4
*Solid Section, elset=Sheet, material=Brass
*Material, name=Brass
*Step
*Static
*End Step
`;
const ASSEMBLY = `*Part, name=P\n${DECK.slice(DECK.indexOf("*Node"), DECK.indexOf("*Material"))}*End Part
*Assembly, name=A\n*Instance, name=P-1, part=P\n*End Instance\n*Instance, name="P 2", part=P\n2., 0., 0.\n*End Instance
*Element, type=SPRINGA\n1, P-1.2, "P 2".3\n*End Assembly\n*Step\n*End Step\n`;
const OBJ = `# two tiles\nmtllib tiles.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 1\nvn 0 0 1\no floor\ng left
usemtl oak\nf 1/1/1 2/2/1 3/1/1\ns 1\nusemtl ash\nf 1/2/1 3/2/1 4/1/1\n`;
const MEDIT = `MeshVersionFormatted 1\nDimension 2\nVertices 4\n0 0 5\n1 0 0\n1 1 0\n0 1 6\nTriangles 2\n1 2 3 11\n1 3 4 12
Edges 1\n1 2 3\nRequiredVertices 1\n2\nEnd\n`;
const SU2 = `% a square\nNDIME= 2\nNELEM= 2\n5 0 1 2 0\n5 0 2 3 1\nNPOIN= 4\n0 0\n1 0\n1 1\n0 1\nNMARK= 1\nMARKER_TAG= wall
MARKER_ELEMS= 1\n3 0 1\nFFD_NBOX= 1\nFFD_CORNER_POINTS= 1\n0.5 0.5\n`;
const PLY = `ply\nformat ascii 1.0\ncomment TextureFile a.png\nelement vertex 4\nproperty float x\nproperty float y\nelement face 2
property list uchar int vertex_indices\nproperty list uchar float uv\nelement camera 1\nproperty float focus\nend_header
0 0\n1 0\n1 1\n0 1\n3 0 1 2 1 0.5\n3 0 2 3 0\n35\n`;
const facet = (x) =>
  ` facet normal 0 0 -1\n  outer loop\n   vertex 0 0 0\n   vertex ${x} 1 0\n   vertex ${x + 1} 1 0\n  endloop\n endfacet\n`;
const STL = `solid left wing\n${facet(0)}${facet(1)}${facet(2)}endsolid left wing\nsolid tail\n${facet(3)}endsolid tail\n`;
const VTK = `# vtk DataFile Version 3.0\na title\nASCII\nDATASET POLYDATA\nFIELD f 1\nTIME 1 1 double\n2.5\nPOINTS 4 float
0 0 0 1 0 0 1 1 0 0 1 0\nPOLYGONS 2 8\n3 0 1 2\n3 0 2 3\n`;
const piece = (data) => `<Piece NumberOfPoints="3" NumberOfCells="1">
<Points><DataArray type="Float32" NumberOfComponents="3">0 0 0 1 0 0 0 1 0</DataArray></Points>
<Cells><DataArray type="Int32" Name="connectivity">0 1 2</DataArray><DataArray type="Int32" Name="offsets">3</DataArray>
<DataArray type="UInt8" Name="types">5</DataArray></Cells>${data}</Piece>`;
const vtu = (data) => `<VTKFile type="UnstructuredGrid"><!-- é --><UnstructuredGrid>
<FieldData><Array type="String" Name="who">97 0</Array></FieldData>${piece(data)}${piece(data)}</UnstructuredGrid></VTKFile>\n`;

const TEXTS = [
  ["a.inp", DECK],
  ["a.inp", ASSEMBLY],
  ["a.inp", ASSEMBLY.slice(0, ASSEMBLY.indexOf("*Assembly"))],
  ["a.obj", OBJ],
  ["a.mesh", MEDIT],
  ["a.su2", SU2],
  ["a.ply", PLY],
  ["a.stl", STL],
  ["a.vtk", VTK],
  [
    "a.vtk",
    `${VTK}CELL_DATA 2\nSCALARS part int\nLOOKUP_TABLE default\n7 8\nPOINT_DATA 4\nNORMALS n float\n${"0 0 1\n".repeat(4)}`,
  ],
  ["a.vtu", vtu("")],
  ["a.vtu", vtu('<CellData Scalars="x"/>')],
  ["a.vtu", vtu('<CellData><DataArray type="Int8" Name="part">9</DataArray></CellData>')],
  ["a.msh", `${GMSH_41}$Notes\nmine\n$EndNotes\n`],
  ["a.msh", `${GMSH_22}$Notes\nmine\n$EndNotes\n`],
  ["a.msh", cantilever()],
];

const partsOf = (mesh, k) => Int32Array.from(range(mesh.numCells), (cell) => (cell + 1) % k);
const textOf = (path) => readFileSync(path, "latin1");

function written(name, mesh, options) {
  const path = file(name);
  const [, warnings] = warned(() => writeMesh(path, mesh, options));
  return { path, warnings, text: textOf(path), back: readMesh(path) };
}

/** Whether `text` has all words of `original`, in their order. */
function contains(text, original) {
  const words = (some) => some.match(/[\w.$*]+/g);
  const wanted = words(original);
  return words(text).reduce((found, word) => found + Number(word === wanted[found]), 0) === wanted.length;
}

describe.each([
  ["as it is", (text) => text],
  ["with CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["without its last line end", (text) => text.trimEnd()],
])("a file %s", (_, change) => {
  test.each(TEXTS)("keeps all it had and gains the parts, though it is gone: %s %#", (name, text) => {
    const path = file(name, change(text));
    const [mesh, before] = [readMesh(path), textOf(path)];
    rmSync(path);
    expect(written(name, mesh).text).toBe(before);
    const first = written(name, mesh, { parts: partsOf(mesh, 2) });
    expect([{ ...first.back, boundaryShares: undefined }, first.warnings]).toEqual([
      { ...mesh, parts: partsOf(mesh, 2), boundaryShares: undefined },
      [],
    ]);
    // Version 2 of Gmsh counts the tags of each element, and those now include its part.
    const uncounted = (some) => (some.includes("2.2 0 8") ? some.replace(/^(\d+ \d+) [24] /gm, "$1 ") : some);
    expect(contains(uncounted(first.text), uncounted(before))).toBe(true);
    expect(new Set(first.text.match(/\r*\n/g))).toEqual(new Set(before.match(/\r*\n/g)));
    const parts = partsOf(mesh, 3);
    const [again, once] = [first.back, mesh].map((from) => written(name, from, { parts }));
    expect([again.back.parts, again.text.trimEnd().split(/\s+/)]).toEqual([parts, once.text.trimEnd().split(/\s+/)]);
  });
});

test.each([
  ...[2.2, 4.1].map((version) => ["a.msh", { version, binary: true }]),
  ...[4.2, 5.1].flatMap((version) => [false, true].map((binary) => ["a.vtk", { version, binary }])),
  ...[{}, { compress: true }, { appended: true }, { appended: true, compress: true }].map((form) => ["a.vtu", form]),
  ...[false, true].map((binary) => ["a.ply", { binary }]),
])("parts and weights are added, replaced and taken out in %s with %j", (name, form) => {
  const plain = written(
    name,
    withData(name === "a.ply" ? block("triangle", 2) : readMesh(file("a.msh", GMSH_41.replaceAll("9000000000", "90")))),
    form,
  ).back;
  let mesh = plain;
  for (const k of [2, 3]) {
    const [parts, weights] = [partsOf(mesh, k), Float64Array.from(partsOf(mesh, k), (part) => part + 0.5)];
    mesh = written(name, mesh.withWeights(weights), { parts }).back;
    expect([mesh.parts, mesh.cellWeights, mesh.cellData, geometryOf(mesh)]).toEqual([
      parts,
      weights,
      plain.cellData,
      geometryOf(plain),
    ]);
  }
  const { back } = written(name, Mesh.adopt({ ...mesh, parts: undefined, cellWeights: undefined }));
  expect([back.parts, back.cellWeights, back.cellData]).toEqual([undefined, undefined, plain.cellData]);
});

test.each([
  ["a.meshb", {}],
  ["a.stl", { binary: true }],
])("%s stays binary, and its parts are replaced", (name, form) => {
  let mesh = written(name, readMesh(file("a.mesh", MEDIT)), form).back;
  const groups = groupsOf(mesh);
  for (const parts of [Int32Array.of(1, 0), Int32Array.of(0, 2)]) {
    const { back, text } = written(name, mesh, { parts });
    expect([back.parts, groupsOf(back), text.includes("\0")]).toEqual([parts, groups, true]);
    mesh = back;
  }
});

test.each([
  ["a.obj", OBJ.replace("g left", "g côté là # \\")],
  ["a.stl", STL.replaceAll("left wing", "côté là")],
  ["a.inp", ASSEMBLY.replaceAll("P 2", "côté là")],
])("the names in %s keep their encoding", (name, text) => {
  for (const encoding of ["utf-8", "latin1"] as const) {
    const mesh = readMesh(file(name, Buffer.from(text, encoding)), { encoding });
    const [path, parts] = [file(name), partsOf(mesh, 2)];
    writeMesh(path, mesh, { parts });
    const back = readMesh(path, { encoding });
    expect([back.parts, back.groups]).toEqual([parts, mesh.groups]);
  }
});

test("the colours of a binary STL file are not overwritten by the parts", () => {
  const bytes = readFileSync(written("a.stl", block("triangle", 1), { binary: true }).path);
  const mesh = readMesh(file("a.stl", bytes.fill(7, bytes.length - 2)));
  expectError(
    () => writeMesh(file("b.stl"), mesh, { parts: [0, 1] }),
    "CONFLICTING_CONSTRAINTS",
    /attributes .* in use/,
  );
});

test("Medit's references are the parts only while the cells have none of their own", () => {
  const first = written("a.mesh", block("triangle", 1), { parts: [1, 0] });
  const second = written("a.mesh", first.back, { parts: [0, 4] });
  expect([first, second].map(({ text }) => /Triangles\n2\n.* (\d+)\n.* (\d+)\n/.exec(text).slice(1).join())).toEqual([
    "2,1",
    "1,5",
  ]);
});

test("a chain of lines in OBJ is divided between its parts", () => {
  const mesh = readMesh(file("a.obj", `${OBJ}v 5 5 5\nv 6 6 6\nv 7 7 7\nl 3/1 5/2 \\\n6/1 7/1 # wire\n`));
  const { back, text } = written("a.obj", mesh, { parts: [0, 0, 0, 1, 1] });
  expect([[...back.parts], geometryOf(back)]).toEqual([[0, 0, 0, 1, 1], geometryOf(mesh)]);
  expect(text).toMatch(/usemtl ash.*l 3\/1 5\/2\ng left kerf_part_1\nl 5\/2 6\/1\nl 6\/1 7\/1 +# wire\n$/s);
});

describe("an Abaqus deck", () => {
  test("has its sets after its elements, or after its instances and by their own numbers", () => {
    expect(written("a.inp", readMesh(file("a.inp.gz", gzipSync(DECK))), { parts: [1, 0] }).text).toBe(
      DECK.replace("** its", "*ELSET, ELSET=kerf_part_0\n9\n*ELSET, ELSET=kerf_part_1\n7\n** its"),
    );
    expect(written("a.inp", readMesh(file("a.inp", ASSEMBLY)), { parts: [0, 0, 0, 0, 0] }).text).toContain(
      '*End Instance\n*ELSET, ELSET=kerf_part_0, INSTANCE=P-1\n7, 9\n*ELSET, ELSET=kerf_part_0, INSTANCE="P 2"\n7, 9\n*Element',
    );
  });

  test("takes what it includes along to another folder, where nested files are named from the job's", () => {
    const path = file(
      "job.inp",
      "*INCLUDE, INPUT=mesh/all.inp\n*Amplitude, name=a, input=mesh/a.txt\n*Submodel, input=big.frd\n",
    );
    mkdirSync(join(dirname(path), "mesh"));
    for (const [name, text] of Object.entries({
      "all.inp": "*Node,\n input=mesh/nodes.txt\n*Include, input=cells.inp",
      "nodes.txt": "1, 0, 0\n2, 1, 0\n3, 0, 1",
      "cells.inp": "*Element, type=CPE3\n1, 1, 2, 3",
      "a.txt": "0., 1.\n",
    }))
      writeFileSync(join(dirname(path), "mesh", name), text);
    const { text, warnings } = written("a.inp", readMesh(path), { parts: [0] });
    expect([text, warnings]).toEqual([
      `*Node\n1, 0, 0\n2, 1, 0\n3, 0, 1\n*Element, type=CPE3\n1, 1, 2, 3\n*ELSET, ELSET=kerf_part_0\n1\n*Amplitude, name=a\n0., 1.\n*Submodel, input=big.frd\n`,
      [expect.stringMatching(/needs the file "big.frd"/)],
    ]);
  });

  test("that was changed keeps its element types and its sets, and says what it has lost", () => {
    const { text, warnings } = written("a.inp", refineMesh(readMesh(file("a.inp", DECK))).mesh);
    expect([text, warnings]).toEqual([
      expect.stringMatching(/TYPE=CPS3\n.*ELSET=Sheet\n.*NSET=Held\n1, 4\b/s),
      [expect.stringMatching(/only an unchanged mesh .* keeps \*SOLIDSECTION, \*MATERIAL/)],
    ]);
  });

  test.each(["a.vtu", "a.msh"])("keeps its sets as %s", (name) => {
    const { back } = written(name, readMesh(file("a.inp", DECK)));
    expect([groupsOf(back), back.nodeData.map((field) => `${field.name} ${field.values}`)]).toEqual([
      ["Sheet", "Sheet"],
      ["nset:All 1,1,1,1", "nset:Held 1,0,0,1"],
    ]);
  });
});

test.each([
  ["a.ply", PLY, { binary: true }, /binary_little_endian/],
  ["a.msh", GMSH_41, { version: 2.2 }, /^2.2 0 8/m],
  ["a.vtu", vtu(""), { compress: true }, /vtkZLib/],
  ["a.su2", SU2, { boundary: false }, /NMARK= 0/],
])("another form of %s is honoured", (name, text, options, pattern) => {
  expect(written(name, readMesh(file(name, text)), options).text).toMatch(pattern);
});

test.each(["a.xdmf", "a.unv.gz"])("%s is refused unless the format is given", (name) => {
  const mesh = block("triangle", 1);
  expectError(() => writeMesh(file(name), mesh), "INVALID_ARGUMENT", /writes meshes as .*\.vtu.*\.ply, but not as \./);
  expect(written(name, mesh, { format: "vtk" }).back.numCells).toBe(2);
});

test("a deck's names that kerf does not use may be in any encoding, and keep their bytes", () => {
  const [deck, copy] = [DECK.replaceAll("Brass", "Gu\xdfeisen"), file("copy.inp")];
  writeMesh(copy, readMesh(file("a.inp", Buffer.from(deck, "latin1"))), { parts: [0, 1] });
  expect(readFileSync(copy, "latin1").replace(/\*ELSET, ELSET=kerf_part.*\n.*\n/g, "")).toBe(deck);
  const named = file("b.inp", Buffer.from(DECK.replace("Held", "Gest\xfctzt"), "latin1"));
  expect(() => readMesh(named)).toThrow(/line 12: .*--encoding/);
  expect(readMesh(named, { encoding: "windows-1252" }).nodeData[1].name).toBe("nset:Gest\xfctzt");
});

test("version 4.2 of VTK gets whole numbers of 64 bits only if they need those", () => {
  const arrays = `<CellData><DataArray type="Int64" Name="small">-7</DataArray>
<DataArray type="Int64" Name="large">4294967296</DataArray></CellData>`;
  const copy = file("copy.vtk");
  warned(() => writeMesh(copy, readMesh(file("a.vtu", vtu(arrays)))));
  expect(readFileSync(copy, "utf8")).toMatch(/small 1 2 int\n-7\n-7\nlarge 1 2 vtktypeint64\n4294967296\n/);
});

describe("a Gmsh file keeps a section that kerf does not know", () => {
  const NOTES = "$Notes\nmine\n$EndNotes\n";
  const big = (size, ...values) =>
    values
      .map((value) => Buffer.from((size === 4 ? Int32Array : Float64Array).of(value).buffer).reverse())
      .map((bytes) => bytes.toString("latin1"))
      .join("");
  const nodes = [0, 1, 2, 3].map((node) => big(4, node + 1) + big(8, node & 1, node >> 1, 0)).join("");
  const bigEndian = (count, more) =>
    `$MeshFormat\n2.2 1 8\n${big(4, 1)}\n$EndMeshFormat\n$Nodes\n4\n${nodes}\n$EndNodes\n$Elements\n${count}\n` +
    `${big(4, 2, 2, 2, 1, 5, 1, 1, 2, 3, 2, 5, 1, 2, 4, 3, ...more)}\n$EndElements\n${NOTES}`;

  function expectKept(mesh) {
    const { back, text, warnings } = written("a.msh", mesh.withWeights([0.5, 3]), { parts: [1, 0] });
    expect([[...back.parts], [...back.cellWeights], geometryOf(back), text, warnings]).toEqual([
      [1, 0],
      [0.5, 3],
      geometryOf(mesh),
      expect.stringContaining(NOTES),
      [],
    ]);
  }

  test.each([
    ["a view", bigEndian(2, [])],
    ["tags", bigEndian(3, [1, 1, 2, 3, 6, 1, 1, 2])],
  ])("if it is big-endian, with the parts in %s", (_, text) => {
    expectKept(readMesh(file("a.msh", Buffer.from(text, "latin1"))));
  });

  test.skipIf(process.platform === "win32").each([
    ["text", GMSH_22 + NOTES],
    ["binary", bigEndian(2, [])],
  ])("if it comes from a pipe as %s", (_, text) => {
    const [source, pipe] = [file("a.msh", Buffer.from(text, "latin1")), file("pipe")];
    execFileSync("mkfifo", [pipe]);
    spawn("sh", ["-c", 'cat "$0" > "$1"', source, pipe], { stdio: "ignore" });
    expectKept(readMesh(pipe));
  });
});

test("an option puts the parts in place of Medit's references", () => {
  const mesh = readMesh(file("a.mesh", MEDIT));
  const [kept, replaced] = [false, true].map((partsAsReferences) =>
    written("a.mesh", mesh, { parts: [1, 0], partsAsReferences }),
  );
  expect([kept.text.startsWith(MEDIT), replaced.text, [...replaced.back.parts]]).toEqual([
    true,
    expect.stringContaining("1 2 3\nTriangles\n2\n1 2 3 2\n1 3 4 1\n"),
    [1, 0],
  ]);
});

test("VTK's field data goes from one of its formats to the other, and is named as lost in others", () => {
  const mesh = readMesh(file("a.vtk", VTK.replace("FIELD f 1\n", "FIELD f 2\npair 2 1 int\n7 2\n")));
  const there = written("a.vtu", mesh);
  const { text, warnings, back } = written("a.vtk", there.back);
  expect([text, there.warnings, warnings, back.groups, written("a.msh", mesh).warnings]).toEqual([
    expect.stringContaining("pair 2 1 double\n7 2\nTIME 1 1 double\n2.5\n"),
    [],
    [],
    [],
    [expect.stringContaining('the field data "TIME"')],
  ]);
});
