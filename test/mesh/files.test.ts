import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  checkLinks,
  dualGraph,
  joinMesh,
  Mesh,
  partitionMesh,
  readMesh,
  readMeshPart,
  readMeshParts,
  refineMesh,
  splitMesh,
  writeMesh,
  writeMeshParts,
} from "../../lib/mesh/index.js";
import { file, isNative, root, samples, works } from "../support/files.js";
import { range } from "../support/inputs.js";
import { expectError } from "../support/judge.js";
import { block, GMSH_22, GMSH_41, meaningOf } from "../support/meshes.js";

const FORMS = [2.2, 4.1].flatMap((version) => [false, true].map((binary) => ({ version, binary })));
const read = (text, name = "a.msh") => readMesh(file(name, text));
const small = (text) => text.replaceAll("9000000000", "90");
const stripes = (mesh, k) => Int32Array.from(range(mesh.numCells), (cell) => Math.floor((k * cell) / mesh.numCells));

function written(name, mesh, options) {
  const path = file(name);
  writeMesh(path, mesh, options);
  return path;
}

describe("Gmsh files", () => {
  test.each([
    [2.2, GMSH_22],
    [4.1, GMSH_41],
  ])("of version %s have their tags mapped, and the triangle follows the tetrahedra", (_, text) => {
    const mesh = read(text);
    expect(mesh).toMatchObject({ dimension: 3, numCells: 2, numNodes: 5, boundary: { count: 1 } });
    expect([...mesh.cells.nodes]).toEqual([0, 1, 2, 3, 1, 2, 3, 4]);
    expect([...mesh.coordinates.subarray(6)]).toEqual([0, 1, 0, 0, 0, 1, 1, 1, 1]);
    expect(meaningOf(mesh).boundary).toEqual(["40: type 2, groups 7, nodes 50,7,9000000000"]);
    expect(splitMesh(mesh, [1, 0]).map((piece) => piece.mesh.boundary.count)).toEqual([0, 1]);
    expect(meaningOf(read(`\ufeff${text.replaceAll("\n", "\r\n")}`))).toEqual(meaningOf(mesh));
  });

  test.each(FORMS)("read back as they were written with %j, with parts and weights", (form) => {
    for (const mesh of [read(small(GMSH_22)), read(small(GMSH_41)), block("prism", 2)]) {
      const weighted = mesh.withWeights(range(mesh.numCells).map((cell) => cell / 3));
      const back = readMesh(written("a.msh.gz", weighted, { ...form, parts: stripes(mesh, 2) }));
      expect(meaningOf(back)).toEqual(meaningOf(mesh));
      expect([back.parts, back.cellWeights]).toEqual([stripes(mesh, 2), weighted.cellWeights]);
    }
  });

  test.each([
    [GMSH_22.replace("21 4 2", "21 140 2"), /line 20: element type 140 is unknown/],
    [GMSH_22.replace("3 12\n$", "3 13\n$"), /line 21: element 8 has node 13, but/],
    [GMSH_22.replace("12 1 1 1", "3 1 1 1"), /line 15: node 3 is defined twice/],
    [GMSH_22.replace("2.2", "4"), /version 4; kerf reads/],
    [GMSH_22.replace("$Nodes\n5", "$Nodes\n1000000000000"), /line 10: .* at most/],
    [GMSH_41.replace("2 3 8 40", "2 4 8 40"), /gives 4 elements, but its blocks have 3/],
  ])("with fault %# are refused with the place", (text, message) => {
    expectError(() => read(text), "INVALID_FILE", message);
  });

  test.each(FORMS)("that are cut short anywhere are refused: %j", (form) => {
    const bytes = readFileSync(written("a.msh", read(small(GMSH_41)), form));
    for (let end = 1; end < bytes.lastIndexOf("$EndElements") + 11; end += 7)
      expectError(() => read(bytes.subarray(0, end)), "INVALID_FILE", /, (line|byte) \d+: /);
  });
});

test("a METIS mesh has weights and no coordinates, and reads back", () => {
  const mesh = read("% two triangles\n2 1\n3 1 2 3\n0.5 2 3 4\n", "a.mesh");
  expect(mesh).toMatchObject({
    dimension: 2,
    numNodes: 4,
    coordinates: undefined,
    cellWeights: Float64Array.of(3, 0.5),
  });
  expect(readMesh(written("b.mesh", mesh))).toEqual(mesh);
  expectError(() => read("2\n1 2 3\n0 1 2\n", "a.mesh"), "INVALID_FILE", /line 3: .*ids start at 1/);
  expectError(() => partitionMesh(mesh, { k: 2, method: "rcb" }), "INVALID_ARGUMENT", /needs the coordinates/);
});

describe("the parts of a mesh", () => {
  test("have their ghosts layer by layer, and links that agree", () => {
    const mesh = block("quadrilateral", 6, 1);
    const pieces = splitMesh(mesh, stripes(mesh, 3), { ghostLayers: 2 });
    expect(pieces.map(({ cellIds }) => cellIds.join(""))).toEqual(["0123", "231405", "4532"]);
    const [left, middle] = splitMesh(mesh, stripes(mesh, 3));
    expect(left.links).toHaveLength(1);
    expect([...left.links[0].nodes].map((node) => left.nodeIds[node])).toEqual([2, 9]);
    expect([...left.links[0].remoteNodes].map((node) => middle.nodeIds[node])).toEqual([2, 9]);
    expect(checkLinks(pieces)).toEqual([]);
    pieces[1].links[0].remoteNodes[0]++;
    expect(checkLinks(pieces)).toEqual([
      { kind: "broken link", message: expect.stringMatching(/^part 1 does not link node 1 /) },
    ]);
  });

  test.each([0, 1, 2])("with %i ghost layers go through files and join without loss", (ghostLayers) => {
    const mesh = refineMesh(refineMesh(read(GMSH_41).withWeights([0.1, 3])).mesh).mesh;
    const [stem, parts] = [file("part"), stripes(mesh, 3)];
    writeMeshParts(stem, splitMesh(mesh, { parts, k: 4 }, { ghostLayers }), { gzip: ghostLayers === 1 });
    expect({ ...joinMesh(readMeshParts(stem)) }).toEqual({ ...mesh, parts });
  });

  test("that are missing, cut short, of another split or of a later version are refused", () => {
    const [mesh, stem, other] = [block("triangle", 3), file("a"), file("b")];
    writeMeshParts(stem, splitMesh(mesh, stripes(mesh, 2)));
    writeMeshParts(other, splitMesh(mesh, stripes(mesh, 2).reverse()));
    const [name, text] = [`${stem}.1.jsonl`, readFileSync(`${stem}.1.jsonl`, "utf8")];
    const refuses = (content, code, message) => {
      writeFileSync(name, content);
      expectError(() => readMeshParts(stem), code, message);
    };
    refuses(text.replace('"version":1', '"version":2'), "INVALID_FILE", /line 1: version must be 1/);
    refuses(text.split("\n").slice(0, -2).join("\n"), "INVALID_FILE", /the length of/);
    refuses(readFileSync(`${other}.1.jsonl`), "INVALID_ARGUMENT", /different splits/);
    rmSync(name);
    expectError(() => readMeshParts(stem), "IO_ERROR", /a\.1\.jsonl/);
  });

  test("of version 1 open", () => {
    const stem = join(root, "test/mesh/version-1");
    expect(meaningOf(joinMesh(readMeshParts(stem)))).toEqual(meaningOf(read(GMSH_41)));
    expect(readMeshPart(stem, 1)).toMatchObject({ numOwnCells: 1, cellIds: Int32Array.of(1, 0), links: [{ part: 0 }] });
  });
});

/** The nodes and the elements that Gmsh finds in a file. */
function countsByGmsh(path) {
  const { stdout, stderr, status } = spawnSync("gmsh", [path, "-0", "-o", file("out.msh")], { encoding: "utf8" });
  expect(`${status} ${stderr}`).not.toMatch(/^[^0]|Error/);
  return ["nodes?", "elements?"].map((what) => Number(new RegExp(`: (\\d+) ${what}\\s`).exec(stdout)[1]));
}
const countsOf = (mesh) => [mesh.numNodes, mesh.numCells + mesh.boundary.count];

const MESHIO = `
import json, sys, meshio
def summarize(name):
    mesh = meshio.read(name)
    parts = mesh.cell_data.get("part") or mesh.cell_data.get("kerf:part") or [[-1]]
    return [len(mesh.points), sum(len(block.data) for block in mesh.cells), int(max(max(block) for block in parts))]
print(json.dumps([summarize(name) for name in sys.argv[1:]]))`;

// No backend has a part in reading and writing, so once is enough.
describe.runIf(isNative)("other programs", () => {
  const hasGmsh = works("gmsh", "--version");
  // In a binary file, meshio takes only tags that count up from 1.
  const counted = GMSH_41.replace("\n40 50", "\n1 50").replace("\n21 50", "\n2 50").replace("\n8 7 9", "\n3 7 9");
  const numbered = Mesh.adopt({ ...read(counted), nodeTags: Float64Array.of(1, 2, 3, 4, 5) });
  const meshes = [readMesh(join(root, "examples/bracket.msh")), numbered, block("hexahedron", 2)];
  const cases = meshes.flatMap((mesh) =>
    FORMS.map((form) => [mesh, written("a.msh", mesh, { ...form, parts: stripes(mesh, 2) })]),
  );

  test.runIf(hasGmsh)("Gmsh opens what kerf writes", () => {
    for (const [mesh, path] of cases) expect(countsByGmsh(path)).toEqual(countsOf(mesh));
  });

  test.runIf(works("/usr/bin/python3", "-c", "import meshio"))("meshio opens what kerf writes", () => {
    const paths = [
      ...cases.map(([, path]) => path),
      ...meshes.map((mesh) => written("a.vtu", mesh, { parts: stripes(mesh, 2) })),
    ];
    const { stdout, stderr } = spawnSync("/usr/bin/python3", ["-c", MESHIO, ...paths], { encoding: "utf8" });
    expect(stdout, stderr).toContain("[");
    expect(JSON.parse(stdout.slice(stdout.indexOf("[")))).toEqual([
      // It drops the partition tags of version 2.2.
      ...cases.map(([mesh], i) => [...countsOf(mesh), mesh.boundary.count > 0 && FORMS[i % 4].version < 3 ? -1 : 1]),
      ...meshes.map((mesh) => [...countsOf(mesh), 1]),
    ]);
  });

  test.runIf(hasGmsh && existsSync(samples))(
    "sample meshes have the counts that Gmsh reports, and survive writing",
    () => {
      const paths = ["meshes", "formats/gmsh"].flatMap((folder) =>
        readdirSync(join(samples, folder)).map((name) => join(samples, folder, name)),
      );
      expect(paths.length).toBeGreaterThan(20);
      for (const [i, path] of paths.filter((name) => /\.msh2?$/.test(name)).entries()) {
        const mesh = readMesh(path);
        // Gmsh refuses sizes of another width than its own, so the twin of that file speaks for it.
        expect(countsOf(mesh), path).toEqual(countsByGmsh(path.replace("binary-32", "binary-64")));
        expect(dualGraph(mesh).numEdges, path).toBeGreaterThan(0);
        if (mesh.numCells < 5000)
          expect(meaningOf(readMesh(written("a.msh", mesh, FORMS[i % 4]))), path).toEqual(meaningOf(mesh));
      }
    },
  );
});
