import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluate, readPartition } from "../../lib/index.js";
import {
  dualGraph,
  joinMesh,
  nodalGraph,
  nodePartsOf,
  partitionMesh,
  readMesh,
  readMeshParts,
  writeMesh,
} from "../../lib/mesh/index.js";
import { file, kerf, root } from "../support/files.js";
import { block, cantilever, gmshText } from "../support/meshes.js";

const mesh = block("tetrahedron", 4);
const [msh, metis] = [file("a.msh"), file("a.mesh")];
for (const name of [msh, metis]) writeMesh(name, mesh);

test("kerf partition writes the cells, the nodes, the mesh, its pieces and its metrics, and evaluate agrees", () => {
  const [output, nodes, out, stem, metrics] = ["cells", "nodes", "b.msh", "piece", "metrics"].map((name) => file(name));
  const flags = [
    "--output",
    output,
    "--nodes",
    nodes,
    "--mesh",
    out,
    "--split",
    stem,
    "--ghost-layers",
    1,
    "--metrics",
    metrics,
  ];
  const { parts, cut } = partitionMesh(mesh, { k: 3 });
  expect(JSON.parse(kerf("partition", msh, "-k", 3, "--json", ...flags).stdout)).toMatchObject({ cut, feasible: true });
  expect([readPartition(output), readMesh(out).parts, joinMesh(readMeshParts(stem)).parts]).toEqual([
    parts,
    parts,
    parts,
  ]);
  expect(readPartition(nodes)).toEqual(nodePartsOf(mesh, parts));
  expect(readFileSync(metrics, "utf8")).toMatch(/^# kerf mesh metrics, version 1\n.*interface matrix/s);
  expect(JSON.parse(kerf("evaluate", metis, output, "--json").stdout).cut).toBe(cut);
});

test.each([{ method: "rib" }, { model: "nodal" }, { model: "hypergraph" }])("kerf partition takes %j", (options) => {
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
  expect(JSON.parse(kerf("partition", msh, "-k", 4, "--json", ...flags).stdout).km1).toBe(
    partitionMesh(mesh, { k: 4, ...options }).km1,
  );
});

test.each([
  [["--refine"], /--refine does not go with the method multilevel/],
  [["--mesh", msh], /overwrite the input/],
  // The fixed cells are read just before the partitioning, so their error would come first.
  [["--mesh", file("a.vtp"), "--fixed", file("absent")], /writes \.vtp only for an unchanged mesh/],
  [["--mesh", file("a.inp"), "--binary", "--fixed", file("absent")], /abaqus does not take the option binary/],
])("kerf partition refuses %j", (flags, message) => {
  expect(kerf("partition", msh, "-k", 2, ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ["-ncommon=3", "epart", dualGraph(mesh)],
  ["-gtype=dual", "epart", dualGraph(mesh, { commonNodes: 1 })],
  ["-gtype=nodal", "npart", nodalGraph(mesh)],
])("kerf mpmetis %s writes both files, and reports the cut", (flag, ending, graph) => {
  const { stdout } = kerf("mpmetis", flag, metis, 4);
  expect(stdout).toContain("#Elements: 384, #Nodes: 125, #Parts: 4");
  expect(stdout).toContain(` - Edgecut: ${evaluate(graph, readPartition(`${metis}.${ending}.4`)).cut}.`);
  expect(["epart", "npart"].map((own) => readPartition(`${metis}.${own}.4`).length)).toEqual([384, 125]);
});

test("kerf partition balances loose shells and joins cells that touch, unless a flag says otherwise", () => {
  const corners = [..."000 100 010 100 110 010".split(" ")].map((point) => [...point]);
  const [frame, soup] = [
    cantilever(),
    gmshText(corners, [
      [2, 0, 1, 2],
      [2, 3, 4, 5],
    ]),
  ].map((text) => file("a.msh", text));
  const summaryOf = (...words) => {
    const { stdout, stderr } = kerf("partition", "-k", 2, "--json", ...words);
    return { ...JSON.parse(stdout), stderr };
  };
  expect(summaryOf(frame)).toMatchObject({ cut: 1, partWeights: [8, 8], stderr: "" });
  expect(summaryOf(frame, "--no-loose-elements")).toMatchObject({ partWeights: [1, 1] });
  const swept = file(
    "a.msh",
    gmshText(
      [...corners, [5, 0, 0], [6, 0, 0]],
      [
        [2, 0, 1, 2],
        [2, 1, 4, 2],
        [1, 6, 7],
        [15, 6],
      ],
    ),
  );
  expect(summaryOf(swept).partWeights).toEqual([1, 1]);
  expect(summaryOf(swept, "--loose-elements").partWeights.sort()).toEqual([1, 2]);
  expect(summaryOf(soup)).toMatchObject({ cut: 1, partWeights: [1, 1], stderr: "" });
  expect(summaryOf(soup, "--touching", "ignore")).toMatchObject({ cut: 0 });
});

test("--periodic together keeps the ends of a ring in one part, and evaluate holds a partition to that", () => {
  const [ring, output] = [join(root, "test/mesh/fixtures/ring.msh"), file("parts")];
  expect(kerf("partition", ring, "-k", 3, "--periodic", "together", "--output", output).status).toBe(0);
  expect(readPartition(output)[1]).toBe(readPartition(output)[4]);
  const halves = file("halves", "0\n0\n1\n1\n2\n2\n");
  expect(kerf("evaluate", ring, halves, "--periodic", "together").status).toBe(3);
});

test("kerf partition reads each format, and --mesh writes the next", () => {
  const names = ["a.vtu", "a.vtk", "a.inp", "a.su2", "a.mesh", "a.obj", "a.ply", "a.stl", "a.msh"].map((name) =>
    file(name),
  );
  writeMesh(names[0], block("triangle", 4));
  for (const [i, name] of names.slice(1).entries()) {
    const flags = /ply|stl/.test(name.slice(-3)) ? ["--binary"] : [];
    const { stdout } = kerf("partition", names[i], "-k", 2, "--json", "--mesh", name, ...flags);
    expect(JSON.parse(stdout), names[i]).toMatchObject({ cut: 4, partWeights: [16, 16] });
  }
  expect(readMesh(names.at(-1)).parts).toHaveLength(32);
});

test("a table of parts is matched to the cells of a mesh by their tags", () => {
  const nodes = [0, 1, 2, 3, 4].map((i) => `${i + 1}, ${i}, 0`).join("\n");
  const deck = file("a.inp", `*NODE\n${nodes}\n*ELEMENT, TYPE=T2D2\n1, 1, 2\n3, 2, 3\n2, 3, 4\n4, 4, 5\n`);
  const cutOf = (text) => JSON.parse(kerf("evaluate", deck, file("parts.csv", text), "--json").stdout).cut;
  expect(cutOf("element,part\n1,0\n2,1\n3,0\n4,1\n")).toBe(1);
  expect(cutOf(",part\n0,0\n1,0\n2,1\n3,1\n")).toBe(1);
  expect(cutOf("0\n1\n0\n1\n")).toBe(3);
});
