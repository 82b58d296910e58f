// What kerf writes in each format, it reads back.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  cellVolumes,
  coarsenMesh,
  includeLooseElements,
  joinMesh,
  Mesh,
  mergeNodes,
  readMesh,
  readMeshParts,
  refineMesh,
  splitMesh,
  writeMesh,
  writeMeshParts,
} from "../../../lib/mesh/index.js";
import { file, root } from "../../support/files.js";
import { range } from "../../support/inputs.js";
import { expectError } from "../../support/judge.js";
import { block, cantilever, GMSH_22, geometryOf, groupsOf, meaningOf, warned, withData } from "../../support/meshes.js";

const VTK_FORMS = [
  ...[{}, { binary: false }, { compress: true }, { appended: true }, { appended: true, compress: true }].map((form) => [
    "a.vtu",
    form,
  ]),
  ...[4.2, 5.1].flatMap((version) => [false, true].map((binary) => ["a.vtk", { version, binary }])),
];
const GMSH_FORMS = [2.2, 4.1].flatMap((version) => [false, true].map((binary) => ["a.msh", { version, binary }]));
const SOLID_FORMS = [
  ["a.inp", {}],
  ["a.su2", {}],
  ["a.mesh", { format: "medit" }],
  ["a.meshb", {}],
];
const SURFACE_FORMS = [
  ["a.obj", {}],
  ...["a.stl", "a.ply"].flatMap((name) => [false, true].map((binary) => [name, { binary }])),
];

const tagged = readMesh(file("a.msh", GMSH_22.replaceAll("9000000000", "90")));
const halves = (mesh) => Int32Array.from(range(mesh.numCells), (cell) => Math.floor((2 * cell) / mesh.numCells));

/** The mesh that comes back, the warnings of writing it, and its file. */
function roundTrip(name, mesh, options) {
  const path = file(name);
  const [, warnings] = warned(() => writeMesh(path, mesh, options));
  return [readMesh(path), warnings.map((text) => text.slice(path.length + 2)), path];
}

test.each([...VTK_FORMS, ...GMSH_FORMS])("%s with %j keeps tags, groups, parts, weights and data", (name, form) => {
  const mesh = withData(tagged.withWeights([0.5, 3]), 'a <b> & "c" 100% é');
  const [back, warnings] = roundTrip(`${name}.gz`, mesh, { ...form, parts: [1, 0] });
  expect([meaningOf(back), back.parts, back.cellWeights, warnings]).toEqual([
    meaningOf(mesh),
    Int32Array.of(1, 0),
    mesh.cellWeights,
    [],
  ]);
  for (const kind of ["nodeData", "cellData", "boundaryData"])
    expect(back[kind]).toEqual(
      mesh[kind].map((field) => ({
        ...field,
        type: name === "a.msh" ? "float64" : form.version === 5.1 ? field.type.replace("16", "64") : field.type,
      })),
    );
});

test.each([...VTK_FORMS, ...SOLID_FORMS])("%s with %j keeps solids, and is known without its ending", (name, form) => {
  for (const mesh of [tagged, block("prism", 2), block("hexahedron", 2), block("quadrilateral", 2)]) {
    const [back, , path] = roundTrip(name, mesh, { ...form, boundary: true });
    expect(geometryOf(back)).toEqual(geometryOf(mesh));
    expect(readMesh(file("nameless", readFileSync(path)))).toEqual(back);
  }
});

test.each(SURFACE_FORMS)(
  "%s with %j keeps a surface and its parts, and has the surface of a solid's parts",
  (name, form) => {
    const mesh = block("triangle", 3);
    const [back, warnings, path] = roundTrip(name, mesh, { ...form, parts: halves(mesh) });
    expect([geometryOf(back), back.numNodes, back.parts, warnings]).toEqual([geometryOf(mesh), 16, halves(mesh), []]);
    expect(readMesh(file("nameless", readFileSync(path)))).toEqual(back);
    const [skin, said] = roundTrip(name, block("tetrahedron", 2, 1, 1), {
      ...form,
      parts: range(12).map((cell) => +(cell > 5)),
    });
    expect([skin.numCells, said]).toEqual([
      24,
      [expect.stringMatching(/no solids, so the file has the surface of each part/)],
    ]);
  },
);

test.each([...VTK_FORMS, ...SURFACE_FORMS.slice(2), ...SOLID_FORMS.slice(1, 2)])(
  "%s with %j is refused with the place if it is cut short",
  (name, form) => {
    const [, , path] = roundTrip(name, block("triangle", 2), form);
    const bytes = readFileSync(path);
    const last = name === "a.vtk" ? bytes.indexOf("CELL_TYPES") + 12 : bytes.length - 35;
    for (let end = 20; end < last; end += 53)
      expectError(
        () => readMesh(file(name, bytes.subarray(0, end)), { format: name.slice(2) }),
        "INVALID_FILE",
        /, (line|byte) \d+: /,
      );
  },
);

describe("what a format cannot hold is named", () => {
  const mesh = withData(tagged.withWeights([1, 2]));
  test.each([
    [
      "a.su2",
      [
        /no place for the weights, nor for the data "flow", "material"/,
        /groups of the cells/,
        /"the <wall> & co" is written as "the_<wall>_&_co"/,
      ],
    ],
    ["a.mesh", [/a Medit mesh has no place for the weights, nor for the names of the groups/]],
  ])("for %s", (name, patterns) => {
    expect(roundTrip(name, mesh, { parts: [0, 1] })[1].sort()).toEqual(
      expect.arrayContaining(patterns.map((pattern) => expect.stringMatching(pattern))),
    );
  });

  test("but VTU has the boundary, unless the option says otherwise", () => {
    const outcomes = [undefined, false, true].map((boundary) => roundTrip("a.vtu", tagged, { boundary }));
    expect(outcomes.map(([back, warnings]) => [back.boundary.count, warnings.length])).toEqual([
      [1, 0],
      [0, 0],
      [1, 0],
    ]);
  });

  test("for elements of a higher order", () => {
    const curved = Mesh.fromCells({ coordinates: range(30), shape: "triangle", nodes: range(10), offsets: [0, 10] });
    const [back, warnings] = roundTrip("a.vtu", curved);
    expect([[...back.cells.nodes], warnings]).toEqual([
      [0, 1, 2],
      ["each triangle of 10 nodes is written by its corners alone"],
    ]);
  });

  test("for data with one of kerf's own names", () => {
    const [back, warnings] = roundTrip("a.vtu", withData(tagged, "weight"));
    expect([back.cellWeights, back.cellData[0].name, warnings]).toEqual([
      undefined,
      "weight_data",
      [expect.stringMatching(/is written as/)],
    ]);
  });
});

test.each(["a.inp", "a.su2", "a.obj", "a.stl"])("a name with line ends and keywords stays a name in %s", (name) => {
  const mesh = readMesh(
    file("a.su2", "NDIME=2\nNELEM=1\n5 0 1 2\nNPOIN=3\n0 0\n1 0\n0 1\nNMARK=1\nMARKER_TAG=a\nMARKER_ELEMS=1\n3 0 1"),
  );
  const groups = [1, 2].map((dimension) => ({ dimension, tag: 1, name: "kerf_part_3\n*NODE, x=1\nf 1 2 3 # \\" }));
  const named = Mesh.adopt({ ...mesh, groups, entities: mesh.entities.map((entity) => ({ ...entity, groups: [1] })) });
  const [back] = roundTrip(name, named);
  expect([back.numCells, back.numNodes, back.parts, back.groups[0].name]).toEqual([
    1,
    3,
    undefined,
    expect.stringMatching(/^_kerf_part_3_\*NODE/),
  ]);
});

test("Abaqus, OBJ, STL and Medit keep groups beside the parts", () => {
  const [inp] = roundTrip("a.inp", tagged, { parts: [1, 0] });
  expect([groupsOf(inp), inp.parts, inp.nodeTags, inp.cells.tags]).toEqual([
    ["fluid", "fluid"],
    Int32Array.of(1, 0),
    tagged.nodeTags,
    tagged.cells.tags,
  ]);
  expect(new Set(groupsOf(roundTrip("a.obj", tagged, { parts: [1, 0] })[0]))).toEqual(new Set(["fluid"]));
  expect(new Set(groupsOf(roundTrip("a.stl", tagged, { parts: [1, 0] })[0]))).toEqual(new Set(["fluid"]));
  const [medit] = roundTrip("a.mesh", tagged, { parts: [1, 0] });
  expect([groupsOf(medit), groupsOf(medit, medit.boundary), [...medit.parts]]).toEqual([["9", "9"], ["7"], [1, 0]]);
});

test.each(["a.msh", "a.vtu", "a.vtk", "a.inp"])("shells and beams come back from %s with their parts", (name) => {
  const mesh = includeLooseElements(readMesh(file("a.msh", cantilever())));
  const parts = Int32Array.from(range(16), (cell) => cell >> 2);
  expect(includeLooseElements(roundTrip(name, mesh, { parts, boundary: true })[0]).parts).toEqual(parts);
});

test("PLY has a property for each component of the data", () => {
  const mesh = withData(block("quadrilateral", 2));
  const [back] = roundTrip("a.ply", mesh, { binary: true });
  expect([back.nodeData.map(({ name }) => name), back.cellData]).toEqual([
    ["flow_0", "flow_1", "flow_2"],
    mesh.cellData,
  ]);
});

describe("VTK's cells", () => {
  const arrayIn = (mesh, name) =>
    new RegExp(`Name="${name}" format="ascii">([^<]*)`)
      .exec(readFileSync(roundTrip("a.vtu", mesh, { binary: false })[2], "utf8"))[1]
      .trim()
      .split(/\s+/)
      .map(Number);

  test("of the type 13 have their first triangle facing inwards, as VTK 9.7 wants, and are read either way round", () => {
    const mesh = block("prism", 1);
    expect(arrayIn(mesh, "connectivity")).toEqual([...mesh.cells.nodes]);
    const mirrored = Mesh.adopt({ ...mesh, coordinates: mesh.coordinates.map((value) => -value) });
    expect([...cellVolumes(roundTrip("a.vtu", mirrored)[0])]).toEqual([0.5, 0.5]);
  });

  test.each([
    ["prism", 26, [0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11]],
    ["pyramid", 27, [0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12]],
  ])("include the %s of the type %i", (shape, type, order) => {
    const mesh = Mesh.fromCells({
      coordinates: range(3 * order.length),
      shape,
      nodes: range(order.length),
      offsets: [0, order.length],
    });
    expect([arrayIn(mesh, "types"), arrayIn(mesh, "connectivity")]).toEqual([[type], order]);
  });

  test("that the first release wrote come back with their tags, groups, weights and parts", () => {
    const folder = join(root, "test/mesh/fixtures");
    const [back, whole] = [
      readMesh(join(folder, "ring-4b9a710.vtu")),
      joinMesh(readMeshParts(join(folder, "ring-4b9a710"))),
    ];
    expect([meaningOf(back), back.parts, back.cellWeights]).toEqual([
      { ...meaningOf(whole), boundary: [] },
      whole.parts,
      whole.cellWeights,
    ]);
  });
});

test("data follows refinement, coarsening, merging and the files of the parts", () => {
  const mesh = withData(tagged);
  const { mesh: finer, origins } = refineMesh(mesh);
  expect([...finer.nodeData[0].values]).toEqual([...finer.coordinates].map((value) => expect.closeTo(value / 3)));
  expect(finer.cellData[0].values).toEqual(Float64Array.from(origins, (cell) => 0 - cell));
  expect(coarsenMesh(finer).mesh).toEqual(mesh);
  expect(warned(() => mergeNodes(finer, { tolerance: 0.9 }))[0].nodeData[0].values).toHaveLength(15);
  finer.nodeData[0].values.set([Number.NaN, -Infinity]);
  const [stem, parts] = [file("part"), halves(finer)];
  writeMeshParts(stem, splitMesh(finer, parts, { ghostLayers: 1 }));
  expect({ ...joinMesh(readMeshParts(stem)) }).toEqual({ ...finer, parts });
});

test.each([
  ["a.obj", { binary: true }, "CONFLICTING_CONSTRAINTS", /obj does not take the option binary/],
  ["a.vtu", { binary: false, compress: true }, "CONFLICTING_CONSTRAINTS", /binary is false/],
  ["a.vtk", { version: 2.2 }, "INVALID_ARGUMENT", /^version must be 4.2 or 5.1/],
])("writing %s with %j is refused", (name, options, code, message) => {
  expectError(() => writeMesh(file(name), tagged, options), code, message);
});

describe("the groups and the materials of an OBJ file", () => {
  const text = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nusemtl oak\nf 1 2 3\ng door\nf 1 2 3\nusemtl \xe9rable\nf 1 2 3\n";
  const namesOf = ({ cells, entities, groups }) =>
    Array.from(cells.entities, (entity: number) =>
      entities[entity].groups.map((tag) => groups.find((group) => group.tag === tag).name).join(),
    );

  test.each([
    ["a.vtu", {}],
    ["a.ply", {}],
    ["a.ply", { binary: true }],
  ])("are groups in %s with %j", (name, form) => {
    const [back, warnings] = roundTrip(name, readMesh(file("a.obj", text)), form);
    expect([namesOf(back), back.cellData, warnings]).toEqual([["", "oak", "door,oak", "door,\xe9rable"], [], []]);
  });

  test("are read though a material has a name in another encoding", () => {
    expect(namesOf(readMesh(file("a.obj", Buffer.from(text, "latin1"))))).toEqual(["", "oak", "door,oak", "door"]);
  });
});

test("the points of a Gmsh file are node sets in Abaqus, and no masses", () => {
  const mesh = readMesh(
    file(
      "a.msh",
      `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n0 4 "tip"\n$EndPhysicalNames
$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n3\n1 15 2 4 1 3\n2 15 2 0 2 1\n3 2 2 0 1 1 2 3\n$EndElements\n`,
    ),
  );
  const [back, warnings, path] = roundTrip("a.inp", mesh, { parts: [1] });
  expect([readFileSync(path, "utf8").split("*ELEMENT")[1], warnings]).toEqual([
    ", TYPE=S3\n3, 1, 2, 3\n*NSET, NSET=tip\n3\n*NSET, NSET=points\n1\n*ELSET, ELSET=kerf_part_1\n3\n",
    [],
  ]);
  expect(roundTrip("a.ply", back)[0].nodeData.map(({ name }) => name)).toEqual(["nset_tip", "nset_points"]);
});
