// Every mesh format against what Gmsh and meshio write and read. Each start of a program serves many files.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { Mesh, readMesh, writeMesh } from "../../../lib/mesh/index.js";
import { file, root, works } from "../../support/files.js";
import { range } from "../../support/inputs.js";
import { block, geometryOf, groupsOf, warned, withData } from "../../support/meshes.js";

const folder = dirname(file("any"));
const read = (name) => warned(() => readMesh(join(folder, name)))[0];
const write = (name, mesh, options) => warned(() => writeMesh(join(folder, name), mesh, options));
/** The elements without those of some of Gmsh's types. */
const without = (mesh, ...types) => geometryOf(mesh).filter((text) => !types.includes(Number.parseInt(text, 10)));

function run(program, words) {
  const { stdout, stderr, status } = spawnSync(program, words, { cwd: folder, encoding: "utf8" });
  expect(`${status} ${stderr}`).not.toMatch(/^[^0]|Error/);
  return stdout;
}

function gmsh(lines) {
  writeFileSync(join(folder, "job.geo"), `${lines.join("\n")}\n`);
  run("gmsh", ["job.geo", "-parse_and_exit"]);
}

const VTK_FORMS = [4.2, 5.1].flatMap((version) => [false, true].map((binary) => ["vtk", { version, binary }]));
const SURFACE_FORMS = ["stl", "ply"].flatMap((ending) => [false, true].map((binary) => [ending, { binary }]));

describe.runIf(works("gmsh", "--version"))("Gmsh", () => {
  const ORDERS = { linear: [1, 0], complete: [2, 0], incomplete: [2, 1] };
  beforeAll(() => {
    for (const [name, [order, isIncomplete]] of Object.entries(ORDERS)) {
      gmsh([
        `Include "${join(root, "test/mesh/fixtures/hybrid.geo")}";`,
        `Mesh.ElementOrder = ${order}; Mesh.SecondOrderIncomplete = ${isIncomplete};`,
        "Mesh 3;",
        ...["msh", "vtk", "inp", "su2", "mesh"].map((ending) => `Save "${name}.${ending}";`),
        order === 1 ? 'Save "text.stl"; Mesh.Binary = 1; Save "binary.stl"; Save "binary.vtk";' : "",
      ]);
    }
  });

  // It writes no pyramids to Abaqus and Medit, no prisms to Medit, and pyramids of second order in its own way.
  test.each([
    ...[["linear.vtk"], ["linear.su2"], ["linear.inp", 7], ["linear.mesh", 6, 7]],
    ...["complete", "incomplete"].flatMap((order) => [
      ...["vtk", "su2", "inp"].map((ending) => [`${order}.${ending}`, 7, 14, 19]),
      [`${order}.mesh`, 5, 12, 13, 14, 17, 18, 19],
    ]),
  ])("writes %s, in which kerf finds what its own format has", (name, ...types) => {
    expect(without(read(name), ...types)).toEqual(without(read(name.replace(/\..*/, ".msh")), ...types));
  });

  test("writes binary files, and groups", () => {
    expect(read("binary.vtk").cellData).toEqual(read("linear.vtk").cellData);
    expect(geometryOf(read("binary.vtk"))).toEqual(geometryOf(read("linear.msh")));
    for (const name of ["text.stl", "binary.stl"])
      expect(geometryOf(read(name))).toEqual(geometryOf(read("linear.msh"), ["boundary"]));
    for (const mesh of [read("linear.su2"), read("linear.inp")])
      expect(groupsOf(mesh, mesh.boundary)[0]).toMatch(/the_floor$/);
  });

  test("finds the same elements in what kerf writes", () => {
    const [solid, surface] = [withData(read("linear.msh")), block("triangle", 3)];
    const cases = [
      ...[...VTK_FORMS.slice(0, 2), ["msh", {}], ["msh", { version: 2.2, binary: true }]].map((form) => [
        solid,
        ...form,
      ]),
      // It knows no prisms and no pyramids in a Medit file.
      [block("hexahedron", 2), "mesh", { format: "medit" }],
      ...SURFACE_FORMS.slice(0, 3).map((form) => [surface, ...form]),
    ];
    gmsh(
      cases.map(([mesh, ending, options], i) => {
        write(`to-${i}.${ending}`, mesh, options);
        return `Delete All; Merge "to-${i}.${ending}"; Mesh.SaveAll = 1; Save "back-${i}.msh";`;
      }),
    );
    for (const [i, [mesh, ending]] of cases.entries())
      expect(geometryOf(read(`back-${i}.msh`)), ending).toEqual(geometryOf(mesh));
  });
});

/** Each job reads a file, and writes what it found to another. */
const MESHIO = `
import json, sys, meshio
# The SU2 writer of version 5.0 still takes blocks of cells for pairs.
meshio.CellBlock.__iter__ = lambda block: iter((block.type, block.data))
for source, target, options in json.loads(sys.argv[1]):
    mesh = meshio.read(source, file_format="gmsh" if source.endswith(".msh") else None)
    mesh.cell_sets, mesh.point_sets, mesh.field_data = {}, {}, {}
    for data in (mesh.point_data, mesh.cell_data):
        for name in [name for name in data if name not in ("flow", "material")]:
            del data[name]
    meshio.write(target, mesh, **options)`;

describe.runIf(works("/usr/bin/python3", "-c", "import meshio"))("meshio", () => {
  const both = (a, b) =>
    Mesh.fromCells({
      coordinates: a.coordinates,
      shape: [a, b].flatMap(({ numCells }, i) => range(numCells).map(() => (i === 0 ? "tetrahedron" : "hexahedron"))),
      nodes: [...a.cells.nodes, ...b.cells.nodes],
    });
  const [solid, surface] = [
    withData(both(block("tetrahedron", 2), block("hexahedron", 2))),
    withData(block("triangle", 3)),
  ];
  const fromKerf = [
    ...[{}, { binary: false }, { compress: true }, { appended: true }].map((form) => [solid, "vtu", form, true]),
    ...[...VTK_FORMS, ["msh", {}], ["msh", { binary: true }]].map((form) => [solid, ...form, true]),
    ...[
      ["inp", {}],
      ["su2", {}],
      ["mesh", { format: "medit" }],
      ["meshb", {}],
    ].map((form) => [solid, ...form]),
    // It misreads a binary PLY file whose faces have more than their vertices.
    ...[["obj", {}], ...SURFACE_FORMS].map((form) => [block("triangle", 3), ...form]),
  ];
  const fromMeshio = [
    ...[{}, { binary: false }, { compression: null }, { header_type: "UInt64" }].map((form) => [
      "solid",
      "vtu",
      form,
      true,
    ]),
    ...["vtk42", "vtk"].flatMap((name) =>
      [false, true].map((binary) => ["solid", "vtk", { file_format: name, binary }, true]),
    ),
    ...["inp", "mesh", "meshb"].map((ending) => ["solid", ending, {}]),
    ["surface", "msh", { file_format: "gmsh22" }, true],
    ["solid", "su2", {}],
    ...[["obj", {}], ...SURFACE_FORMS].map((form) => ["bare", ...form]),
  ];
  const sources = { solid, surface, bare: block("triangle", 3) };

  beforeAll(() => {
    for (const [name, mesh] of Object.entries(sources)) write(`${name}.vtu`, mesh);
    for (const [i, [mesh, ending, options]] of fromKerf.entries()) write(`kerf-${i}.${ending}`, mesh, options);
    const jobs = [
      ...fromKerf.map(([, ending], i) => [`kerf-${i}.${ending}`, `seen-${i}.vtu`, {}]),
      ...fromMeshio.map(([name, ending, options], i) => [`${name}.vtu`, `meshio-${i}.${ending}`, options]),
    ];
    run("/usr/bin/python3", ["-c", MESHIO, JSON.stringify(jobs)]);
  });

  function expectSame(found, mesh, hasData) {
    expect(geometryOf(found)).toEqual(geometryOf(mesh));
    const valuesOf = ({ nodeData, cellData }) =>
      [...nodeData, ...cellData].map(({ name, values }) => [name, [...values].map((value) => value.toFixed(9))]);
    if (hasData) expect(valuesOf(found)).toEqual(valuesOf(mesh));
  }

  test.each(fromKerf.map(([mesh, ending, options, hasData], i) => [ending, options, mesh, hasData, i]))(
    "reads kerf's %s with %j",
    (_, __, mesh, hasData, i) => expectSame(read(`seen-${i}.vtu`), mesh, hasData),
  );

  test.each(fromMeshio.map(([name, ending, options, hasData], i) => [ending, options, name, hasData, i]))(
    "writes %s with %j, which kerf reads",
    (ending, _, name, hasData, i) => expectSame(read(`meshio-${i}.${ending}`), sources[name], hasData),
  );
});
