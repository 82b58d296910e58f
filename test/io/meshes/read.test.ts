// Mesh files as other programs write them, and as they go wrong.

import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readingOf } from "../../../lib/index.js";
import { dualGraph, readMesh, writeMesh } from "../../../lib/mesh/index.js";
import { file } from "../../support/files.js";
import { expectError } from "../../support/judge.js";
import { GMSH_22, GMSH_41, groupsOf, warned } from "../../support/meshes.js";

const read = (name, content) => warned(() => readMesh(file(name, content)))[0];
const warningsOf = (mesh) => readingOf(mesh).warnings.join("\n");
const refuses = (name) => (content, message) => expectError(() => read(name, content), "INVALID_FILE", message);

function rewritten(mesh, options) {
  const path = file("b.msh");
  writeMesh(path, mesh, options);
  return readMesh(path);
}

describe("Gmsh", () => {
  const view = (name, step, rows) =>
    `$NodeData\n1\n"${name}"\n1\n${step / 2}\n3\n${step}\n1\n${rows.length}\n${rows.join("\n")}\n$EndNodeData\n`;

  test.each([
    [GMSH_41, "1\n2 1 1\n0\n2\n7 50\n3 404\n"],
    [GMSH_22, "1\n2 1 1\n2\n7 50\n3 404\n"],
  ])("a part of a periodic mesh keeps the pairs whose nodes it has: %#", (text, links) => {
    const mesh = read("a.msh", `${text}$Periodic\n${links}$EndPeriodic\n`);
    expect([[...mesh.periodic[0].nodes], warningsOf(mesh)]).toEqual([
      [1, 0],
      expect.stringMatching(/periodic pairs .* left out/),
    ]);
  });

  test.each([2.2, 4.1])("a negative physical tag is that group, reversed, also after writing version %s", (version) => {
    const mesh = read("a.msh", GMSH_41.replace("0 1 7 0", "0 1 -7 0"));
    for (const { entities, boundary } of [mesh, rewritten(mesh, { version })])
      expect(entities[boundary.entities[0]]).toMatchObject({ groups: [7], reversed: [7] });
  });

  test("views keep their steps and their gaps, and one that comes in pieces is joined", () => {
    const mesh = read("a.msh", GMSH_41 + view("T", 0, ["7 5"]) + view("T", 0, ["3 inf"]) + view("T", 1, ["50 -1"]));
    expect(mesh.nodeData).toMatchObject([
      { name: "T", values: Float64Array.of(NaN, 5, NaN, Infinity, NaN) },
      { name: "T", step: 1, time: 0.5, values: Float64Array.of(-1, NaN, NaN, NaN, NaN) },
    ]);
    expect(rewritten(mesh).nodeData).toEqual(mesh.nodeData);
  });

  test("a damaged view costs only that view", () => {
    const mesh = read("a.msh", GMSH_41 + view("T", 0, ["7 np.float64(5)"]) + view("p", 0, ["7 1"]));
    expect([mesh.nodeData.map(({ name }) => name), warningsOf(mesh)]).toEqual([
      ["p"],
      expect.stringMatching(/"T" is left out.*line 46/),
    ]);
  });
});

describe("VTU", () => {
  const piece = (points = 'format="ascii">0 0 0 1 0 0 0 1 0 1 1 0') => `<Piece NumberOfPoints="4" NumberOfCells="1">
<Points><DataArray type="UInt8" NumberOfComponents="3" ${points}<InformationKey><Value>9</Value></InformationKey></DataArray></Points>
<Cells><DataArray type="Int64" Name="connectivity">0 1 2 3</DataArray><DataArray type="Int64" Name="offsets">4</DataArray>
<DataArray type="UInt8" Name="types">8</DataArray></Cells>
<CellData><DataArray type="Float32" Name="weight">2</DataArray></CellData></Piece>`;
  const vtu = (body, more = "") =>
    `<VTKFile type="UnstructuredGrid" ${more}><UnstructuredGrid>${body}</UnstructuredGrid></VTKFile>`;
  const POINTS = Buffer.from([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0]);
  const packed = (compressor, block, stated = 12) => {
    const header = Buffer.from(Uint32Array.of(1, stated, 0, block.length).buffer);
    return vtu(
      piece(`format="binary">${header.toString("base64")}${block.toString("base64")}`),
      `compressor="vtk${compressor}DataCompressor"`,
    );
  };

  test("pieces follow one another, a pixel is a quadrilateral, and a stranger's weight is only data", () => {
    const mesh = read("a.vtu", vtu(piece() + piece()));
    expect([[...mesh.cells.nodes], mesh.cellWeights, [...mesh.cellData[0].values]]).toEqual([
      [0, 1, 3, 2, 4, 5, 7, 6],
      undefined,
      [2, 2],
    ]);
  });

  test.each([
    ["ZLib", deflateSync(POINTS)],
    ["LZ4", Buffer.from([0x41, 0, 0, 0, 1, 3, 0, 0x30, 1, 1, 0])],
  ])("blocks of %s are expanded", (compressor, block) => {
    const expected = compressor === "LZ4" ? [0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 1, 0] : [...POINTS];
    expect([...read("a.vtu", packed(compressor, block)).coordinates]).toEqual(expected);
  });

  test.each([
    [packed("ZLib", deflateSync(Buffer.alloc(1 << 22))), /line 2: .*does not hold the 12 bytes/],
    [packed("ZLib", deflateSync(POINTS.subarray(1))), /line 2: .*does not hold the 12 bytes/],
    [packed("ZLib", deflateSync(POINTS), 4e9), /does not hold the 4000000000 bytes/],
    [packed("ZLib", deflateSync(Buffer.alloc(24)), 24), /must have 12 bytes, but its header gives 24/],
    [packed("LZ4", Buffer.from([0x4f, 0, 0, 0, 1, 3, 0, 255, 255, 9])), /does not hold the 12 bytes/],
    [packed("LZMA", POINTS), /vtkLZMADataCompressor.*meshio decompress/],
    [`<!DOCTYPE a [<!ENTITY n "2">]>${vtu(piece().replace(">2<", ">&n;<"))}`, /line 5: .*undefined entity/],
    [vtu(piece().replace("0 1 2 3", "0 1 2 4")), /line 1: cell 0, counted from 0, has the point 4/],
    [vtu(piece().replace(">8<", ">42<")), /type 42, a polyhedron/],
    [vtu(piece().replace(">2<", ">2\nx<")), /line 6: expected a number, but found "x"/],
    [vtu(piece().replace('"4"', '"2000000000"')), /must have 6000000000 values, but has 12/],
    [vtu("").replace("UnstructuredGrid", "ImageData"), /type is "ImageData".*Append Datasets/],
  ])("fault %# is refused with its place", refuses("a.vtu"));
});

describe("legacy VTK", () => {
  const POLYDATA = `# vtk DataFile Version 3.0\n\nascii\nDATASET POLYDATA\nPOINTS 5 float 0 0 0 1 0 0 2 1 0 1 2 0 0 1 0
METADATA\nCOMPONENT_NAMES\nx\n\n\nINFORMATION 0\n\nPOLYGONS 1 6\n5 0 1 2 3 4\nLINES 1 3\n2 0 1
CELL_DATA 2\nSCALARS the%20label int\nLOOKUP_TABLE default\n7 8\nFIELD f 1\ns 1 2 string\na\n\nPOINT_DATA 5\nCOLOR_SCALARS c 1\n0 1 0.2 0 0\n`;

  test("a polygon has its data, and lines come first in that data", () => {
    const mesh = read("a.vtk", POLYDATA);
    expect([...mesh.cells.nodes]).toEqual([0, 1, 2, 3, 4]);
    expect([...mesh.cellData, ...mesh.nodeData].map(({ name, values }) => `${name} ${values}`)).toEqual([
      "the label 8",
      "c 0,255,51,0,0",
    ]);
    expect(readingOf(mesh).remarks).toEqual(['the array "s" of the type "string" left out']);
  });

  test.each([
    [POLYDATA.replace("POLYDATA", "STRUCTURED_POINTS"), /line 4: the data set is "STRUCTURED_POINTS"/],
    [POLYDATA.replace("3 4\nL", "3 5\nL"), /line 14: a point of a cell must be .* to 4, but is 5/],
    [POLYDATA.replace("CELL_DATA 2", "CELL_DATA 3"), /line 17: the count after CELL_DATA/],
  ])("fault %# is refused with its place", refuses("a.vtk"));
});

test("the ghost cells of a VTK file are refused", () => {
  const grid = (marks) =>
    `# vtk DataFile Version 4.2\n\nASCII\nDATASET POLYDATA\nPOINTS 3 float\n0 0 0 1 0 0 2 0 0\nLINES 2 6\n2 0 1\n2 1 2
CELL_DATA 2\nFIELD f 1\nvtkGhostType 1 2 unsigned_char\n${marks}\n`;
  refuses("a.vtk")(grid("0 1"), /marks 1 of the cells as copies/);
  expect(read("a.vtk", grid("0 16")).numCells).toBe(2);
});

describe("Abaqus", () => {
  const PLATE =
    "*Node\n 1, 0., 0.\n 2, 1., , 0\n 3, 1., 1.\n 4, 0., 1D0\n*Element,\n type=S4R, elset=Skin,\n1, 1, 2,\n** c\n3, 4,\n";
  const ASSEMBLY = `** made by hand\n*Heading\n a plate, twice\n*Part, name="a plate"\n${PLATE}*Nset, nset=n\n1\n*End Part\n*Assembly, name=A
*Instance, name=I, part="A Plate"\n*End Instance\n*Instance, name=J, part="a plate"\n1., 0., 0.\n1., 0., 0., 1., 1., 0., 90.\n*End Instance
*Elset, elset=second, instance=J, generate\n1, 999999999, 1\n*Elset, elset=both\nI.1, J.skin\n*End Assembly\n*Node Output\nU\n`;

  test("instances are moved, turned and numbered in turn, and sets are groups", () => {
    const mesh = read("a.inp", ASSEMBLY);
    expect([[...mesh.nodeTags], [...mesh.cells.tags]]).toEqual([
      [1, 2, 3, 4, 5, 6, 7, 8],
      [1, 2],
    ]);
    expect([...mesh.coordinates.subarray(12)]).toEqual([1, 0, 0, 1, 0, -1, 1, 1, -1, 1, 1, 0]);
    expect([groupsOf(mesh), readingOf(mesh).remarks[0]]).toEqual([
      ["Skin,both,I", "Skin,second,both,J"],
      "keywords left out: *NODEOUTPUT",
    ]);
  });

  test("springs and masses of an assembly have nodes of its instances, whose names may be quoted", () => {
    const spring = (nodes) =>
      `*Part, name=P\n${PLATE}*End Part\n*Assembly\n*Instance, name=I-1, part=P\n*End Instance\n*Instance, name="I 2", part=P
*End Instance\n*Element, type=MASS\n1, "I 2.4"\n*Element, type=SpringA\n2, ${nodes}\n*Elset, elset=far\n"I 2".1\n`;
    const mesh = read("a.inp", spring('i-1.2, "I 2".1'));
    expect([[...mesh.boundary.nodes, ...mesh.cells.nodes.slice(-2)], groupsOf(mesh)[1]]).toEqual([
      [7, 1, 4],
      "Skin,far,I 2",
    ]);
    refuses("a.inp")(spring("I-1.2, I-1.5"), /element 2 has node "I-1.5", but no/);
    refuses("a.inp")(spring('I-1.2, "K, 1'), /line 21: expected a node, or an instance/);
  });

  test.each([
    ["B32", "1, 5, 2", [0, 1, 4]],
    ["B32", "1, 5, 2, 3", [0, 1, 4]],
    ["B31", "1, 2, 3", [0, 1]],
    ["B33H", "1, 2, 5", [0, 1, 4]],
  ])("a %s of the nodes %s has its middle node, and not one that only orients it", (type, nodes, expected) => {
    const mesh = read("a.inp", `${PLATE}*element, type=${type}\n2, ${nodes}\n*node\n5, 0.5, 0\n`);
    expect([...mesh.boundary.nodes]).toEqual(expected);
  });

  test("files are included, and an element of an unknown type with one node is a point", () => {
    const path = file("a.inp", "*INCLUDE, INPUT=plate.msh\n*ELEMENT, TYPE=U1\n2, 1\n*ELEMENT, TYPE=CPS3, INPUT=more\n");
    writeFileSync(join(dirname(path), "plate.msh"), PLATE);
    writeFileSync(join(dirname(path), "more"), "3, 1, 2, 3");
    const [mesh, warnings] = warned(() => readMesh(path));
    expect([[...mesh.cells.tags], [...mesh.boundary.types], warnings]).toEqual([[1, 3], [15], []]);
  });

  test("connectors with one node go to the ground", () => {
    const mesh = read("a.inp", `${PLATE}*Element, type=CONN3D2\n2, 1\n3, 2,\n4, , 3\n5, 4, 0\n6, 1, 2\n`);
    expect([[...mesh.boundary.tags], [...mesh.boundary.types], [...mesh.boundary.nodes]]).toEqual([
      [2, 3, 4, 5, 6],
      [15, 15, 15, 15, 1],
      [0, 1, 2, 3, 0, 1],
    ]);
  });

  test.each([
    ["F3D8R", 8, "", 5],
    ["F3D6", 6, "", 6],
    ["F3D4", 4, "", 4],
    ["F3D4", 4, "*Fluid Property, elset=c", 3],
    ["D", 3, "", 8],
  ])("%s of %i nodes with %j has the type %i", (type, size, more, code) => {
    const tags = Array.from({ length: size }, (_, i) => i + 1);
    const mesh = read(
      "a.inp",
      `*NODE\n${tags.map((tag) => `${tag}, ${tag}\n`).join("")}*ELEMENT, TYPE=${type}\n1, ${tags}\n${more}`,
    );
    expect([...mesh.cells.types]).toEqual([code]);
  });

  test.each([
    ["", [1, 2, 3]],
    ["5, 0, 0\n", [6, 2, 3]],
    ["5, 0, 0, 5, 2, 0\n", [3, 1, 3]],
    ["0, 0, 0, 0, 2, 0\n0, 1, 1\n", [3, 1, 2]],
  ])("*SYSTEM with %j places the nodes after it", (lines, place) => {
    const mesh = read("a.inp", `${PLATE}*System\n9, 9, 9\n*System\n${lines}*Node\n5, 1, 2, 3\n`);
    expect([...mesh.coordinates.subarray(12)]).toEqual(place);
  });

  test.each([
    ["*INCLUDE, INPUT=a.inp\n", /line 1: files may be included 8 deep/],
    ["*INCLUDE, INPUT=../b.inp\n", /must be in the folder of this one/],
    ["*INCLUDE, INPUT=b.inp\n", /"b.inp" is not there/],
    [`${PLATE}*Element, type=U3\n2, 1, 2, 3\n`, /line 11: kerf does not know the shape .*"U3"/],
    [`${PLATE}*Element, type=T3D2\n2, 1\n3, 2\n`, /line 12: element 2 has 1 nodes/],
    [`${PLATE}*ELGEN\n1, 2\n`, /line 11: kerf does not carry out \*ELGEN/],
    [PLATE.replace("3, 4,", "3, 9"), /line 8: element 1 has node 9, but/],
    [PLATE.replace("3, 4,", "3"), /element 1 has 3 nodes, but the type S4R has 4/],
    [`${PLATE}1, 1, 2, 3, 4`, /element 1 is defined twice/],
    [PLATE.replace(" 2, 1.", " 1, 1."), /line 3: node 1 is defined twice/],
  ])("fault %# is refused with its place", refuses("a.inp"));
});

describe("SU2", () => {
  const ZONE =
    "NDIME=2 % flat\nNPOIN= 3 3\n0 0 0\n1 0 1\n0 1 2\nNELEM =1\n5\t0\t1\t2\t0\nNMARK= 1\nMARKER_TAG= wall\nMARKER_ELEMS= 1\n3 0 1\n";

  test("zones have their own points, markers are groups, and the boxes of shape design are passed over", () => {
    const mesh = read(
      "a.su2",
      `%\nNZONE= 2\nIZONE= 1\n${ZONE}FFD_NBOX= 1\nFFD_CORNER_POINTS= 1\n0 0\nIZONE= 2\n${ZONE}`,
    );
    expect([[...mesh.cells.nodes], groupsOf(mesh), groupsOf(mesh, mesh.boundary)]).toEqual([
      [0, 1, 2, 3, 4, 5],
      ["zone_1", "zone_2"],
      ["wall", "wall"],
    ]);
  });

  test("a file that ends before its markers is said to have none", () => {
    expect(readingOf(read("a.su2", ZONE.replace(/NMARK.*/s, ""))).remarks).toEqual(["no markers"]);
    expect(readingOf(read("a.su2", ZONE)).remarks).toEqual([]);
  });

  test.each([
    [ZONE.replace("3 0 1", "3 0 3"), /line 11: an element has the point 3, but there are 3/],
    [`NZONE= 2\nIZONE= 1\n${ZONE}`, /expected 1 more of the zones/],
    [ZONE.replace("NMARK= 1", "NMARK= 2"), /expected 1 more of the markers/],
    [ZONE.replace("NPOIN= 3", "NPOIN= 2"), /line 5: expected a keyword/],
  ])("fault %# is refused with its place", refuses("a.su2"));
});

describe("Medit", () => {
  const MEDIT =
    "# c\n MeshVersionFormatted\n1\nDimension 2\nVertices 3\n0 0 1\n1 0 0\n0 1 2\nCorners\n1\n1\nTriangles\n1\n1 2 3 4\nEnd\n";

  test("is told from METIS, and references are groups and node data", () => {
    const mesh = read("a.mesh", MEDIT);
    expect([groupsOf(mesh), [...mesh.nodeData[0].values], readingOf(mesh).remarks]).toEqual([
      ["4"],
      [1, 0, 2],
      ["Corners left out"],
    ]);
  });

  test("may end without End, but only after a whole section of solids", () => {
    const surface =
      "MeshVersionFormatted 1\nDimension 3\nVertices\n4\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\nTriangles\n1\n1 2 3 1\n";
    const text = `${surface}Tetrahedra\n1\n1 2 3 4 12\n`;
    const copy = file("copy.mesh");
    writeMesh(copy, read("a.mesh", text), { parts: [1] });
    expect(readFileSync(copy, "utf8")).toBe(`${text}End\n# kerf_parts 1 1\n`);
    for (const short of [surface, text.slice(0, -2), `${text}Corners\n2\n1\n`])
      expect(() => read("a.mesh", short)).toThrow(/expected End/);
  });

  test.each([
    [MEDIT.replace("1 2 3 4", "0 1 2 4"), /line 14: a vertex of an element must be .* from 1 to 3, but is 0/],
    [MEDIT.replace("1 2 3 4", "1 2 3 4 5"), /line 14: expected 3 vertices and a reference/],
    [MEDIT.replace("End", ""), /expected End, but the file ends/],
    [MEDIT.replace("Triangles", "TrianglesP3"), /line 12: kerf does not read "TrianglesP3"/],
  ])("fault %# is refused with its place", refuses("a.mesh"));
});

describe("OBJ", () => {
  const OBJ =
    "mtllib a.mtl\no the roof\nv 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 1 1 0 0 0 1\nv 0 1 0 1 1 1\nvn 0 0 1\ng a b\ns off\nf 1//1 2//1 \\\n3//1 # c\ng\nf -4/1 -2/1 -1/1\n";

  test("has negative numbers, continued lines, groups and colours", () => {
    const mesh = read("a.obj", OBJ);
    expect([[...mesh.cells.nodes], groupsOf(mesh)]).toEqual([
      [0, 1, 2, 0, 2, 3],
      ["the roof,a,b", "the roof"],
    ]);
    expect([mesh.nodeData.map(({ name }) => name), readingOf(mesh).remarks]).toEqual([
      ["obj:color"],
      ["mtllib left out", "normals left out"],
    ]);
  });

  test("any statement may be continued, and a comment is no name", () => {
    const mesh = read("a.obj", "v 0 0 0\nv 1 \\\n0 \\\n2\nv 0 1 0\no Box #2 # old\ng a \\\nb # c d\nf 1 2 3\n");
    expect([mesh.coordinates[5], groupsOf(mesh)]).toEqual([2, ["Box #2,a,b"]]);
  });

  test.each([
    [`${OBJ}f 1 2 5\n`, /line 14: an element has the vertex 5, but there are 4/],
    [`${OBJ}surf 0 1 0 1 1 2 3 4\n`, /line 14: kerf does not read what the statement surf defines/],
    [`${OBJ}f 0 1 2\n`, /line 14: a vertex must not be 0/],
    [`${OBJ}f 1 2\n`, /line 14: expected 3 vertices or more/],
    [OBJ.replace("v 1 0", "v 1,5 0"), /line 4: expected a coordinate, but found "1,5"/],
  ])("fault %# is refused with its place", refuses("a.obj"));
});

describe("STL", () => {
  const CORNERS = [
    [0, 0, 0, 1, 0, 0, 0, 1, 0],
    [1, 0, -0, 1, 1, 0, 0, 1, 0],
  ];
  const solid = (name, corners) =>
    `SOLID ${name}\r\n FACET NORMAL -1.#IND nan 0\r\nOUTER LOOP\r\n${[0, 3, 6].map((at) => `VERTEX ${corners.slice(at, at + 3).join(" ")}\r\n`).join("")}ENDLOOP\r\nENDFACET\r\nENDSOLID\r\n`;
  const binary = (count) =>
    Buffer.concat([
      Buffer.from("solid, but binary".padEnd(80)),
      Buffer.from(Uint32Array.of(count).buffer),
      ...CORNERS.flatMap((corners) => [Buffer.from(Float32Array.of(0, 0, 1, ...corners).buffer), Buffer.from([5, 0])]),
    ]);

  test("has its equal corners merged, in text and in binary that begins like text", () => {
    const meshes = [solid("a b", CORNERS[0]) + solid("c", CORNERS[1]), binary(2), binary(0)].map((content) =>
      read("a.stl", content),
    );
    expect(meshes.map((mesh) => [mesh.numNodes, dualGraph(mesh).numEdges])).toEqual([
      [4, 1],
      [4, 1],
      [4, 1],
    ]);
    expect([groupsOf(meshes[0]), [...meshes[1].cellData[0].values]]).toEqual([
      ["a b", "c"],
      [5, 5],
    ]);
  });

  test("a file that ends within a solid is refused, even before its first triangle", () => {
    const whole = solid("a", CORNERS[0]);
    for (const text of [whole.replace("ENDSOLID", ""), `${whole}solid b\n`])
      refuses("a.stl")(text, /expected endsolid, but the file ends/);
  });

  test.each([
    [binary(1), /the header gives 1 triangles, but the file has more/],
    [binary(4e9), /byte 184: expected 4000000000 triangles/],
    [solid("", CORNERS[0]).replace("ENDLOOP", "VERTEX 1 1 1"), /line 7: expected endloop, but found "VERTEX"/],
  ])("fault %# is refused with its place", refuses("a.stl"));
});

describe("PLY", () => {
  const header = (format, cells) =>
    `ply\nformat ${format} 1.0\ncomment c\nelement vertex 4\nproperty uchar red\nproperty short y\nproperty short x\n${cells}end_header\n`;
  const FACES = "element face 1\nproperty list uchar ushort vertex_index\nproperty list uchar uchar texcoord\n";
  const TEXT = `${header("ascii", FACES)}9 0 0\n8 0 1\n7 1 1\n6 1 0\n4 0 1 2 3 1 5\n`;

  test("has its properties in any order, in text and in either byte order", () => {
    const rows = [9, 0, 0, 0, 0, 8, 0, 0, 0, 1, 7, 0, 1, 0, 1, 6, 0, 1, 0, 0, 4, 0, 0, 0, 1, 0, 2, 0, 3, 1, 5];
    const mesh = read("a.ply", TEXT);
    expect(read("a.ply", Buffer.concat([Buffer.from(header("binary_big_endian", FACES)), Buffer.from(rows)]))).toEqual(
      mesh,
    );
    expect([[...mesh.coordinates.subarray(3, 6)], mesh.nodeData]).toMatchObject([
      [1, 0, 0],
      [{ name: "red", type: "uint8" }],
    ]);
    expect(readingOf(mesh).remarks).toEqual(['the list "texcoord" left out']);
  });

  test("has strips, whose triangles all face one way", () => {
    const strips = header("ascii", "element tristrips 1\nproperty list int int vertex_indices\n");
    expect([...read("a.ply", `${strips}${"0 0 0\n".repeat(4)}8 0 1 2 3 -1 3 2 0`).cells.nodes]).toEqual([
      0, 1, 2, 2, 1, 3, 3, 2, 0,
    ]);
  });

  test.each([
    [TEXT.replace("2 3 1 5", "2 4 1 5"), /line 16: a vertex must be .* to 3, but is 4/],
    [TEXT.replace("8 0 1", "8 0 1 1"), /line 13: expected the end of the line/],
    [`${TEXT}3 0 1 2 0\n`, /line 17: the file has more than the elements/],
    [TEXT.replace("face 1", "face 0"), /the header has no faces/],
  ])("fault %# is refused with its place", refuses("a.ply"));
});
