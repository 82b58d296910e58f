// Damages small files of every format, reads them, and uses what was read. METIS and hMETIS files must also read the same
// through the addon as through the scanner.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as kerf from "kerf";
import * as distributed from "kerf/distributed";
import * as meshes from "kerf/mesh";
import * as sparse from "kerf/sparse";
import { formatOf } from "../../dist/io/formats.js";
import { readTargetWeights } from "../../dist/io/tables/target-weights.js";
import { Scanner } from "../../dist/io/text/scanner.js";
import { readIni } from "../../dist/mtkahypar/ini.js";
import { parseScript } from "../../dist/script/run.js";
import { cube, grid, range } from "../distributed/ranks/support.js";
import { GRAPH_FILES, POINT_FILES } from "../io/samples.js";
import { meshSeeds } from "./meshes.js";

const WORDS = [
  ..."0 1 2 3 -1 7 11 111 0.5 1e9 2147483647 2147000000 4294967296 1e12 9007199254740993 1e308 1e999 nan inf -0 1D3".split(
    " ",
  ),
  ...["", "x", '"', "%", "#", "null", "[]", "{}", '"__proto__"', "é", "\0", "\n", "\r", ",", ";", "\t"],
];

function damage(dice, text) {
  const at = dice.below(text.length + 1);
  const [lines, words] = [text.split(/(?<=\n)/), text.split(/([^\w.+-]+)/)];
  const swapWord = (word) => words.with(2 * dice.below(words.length / 2), word).join("");
  const changes = [
    () => swapWord(dice.any(WORDS)),
    () => swapWord(String(dice.below(12))),
    () => swapWord(dice.any(words)),
    () => text.slice(0, at) + dice.any(WORDS) + text.slice(at),
    () =>
      text.slice(0, at) + String.fromCharCode(dice.any([0, 1, 127, 128, 255, dice.below(256)])) + text.slice(at + 1),
    () => text.slice(0, at) + text.slice(at + dice.any([1, 4, 20, text.length])),
    () =>
      lines.toSpliced(dice.below(lines.length), dice.below(2), ...(dice.below(2) ? [dice.any(lines)] : [])).join(""),
  ];
  return dice.any(changes)();
}

/** Only what is small is used, because a few bytes can rightly stand for a huge empty input. */
const split = (structure) => structure.numVertices < 1000 && kerf.partition(structure, { k: 2, preset: "fast" });

function readBothWays(read, path) {
  const outcome = () => {
    try {
      return read(path);
    } catch ({ code, message }) {
      return { code, message };
    }
  };
  const { peekRows } = Scanner.prototype;
  Scanner.prototype.peekRows = () => undefined;
  const scanned = outcome();
  Scanner.prototype.peekRows = peekRows;
  assert.deepEqual(outcome(), scanned);
  return read(path);
}

function useMesh(mesh) {
  if (mesh.numNodes > 1000) return;
  meshes.checkMesh(mesh);
  meshes.meshMetrics(mesh, meshes.partitionMesh(mesh, { k: 2, preset: "fast" }));
}

function useTree(tree) {
  tree.partOf(tree.boxOf(0).min);
  tree.partsIn(tree.boxOf(0));
  tree.neighbors();
}

export function prepare(folder) {
  const written = (name, write) => {
    write(join(folder, name));
    return readFileSync(join(folder, name), "latin1");
  };
  const mesh = cube(1);
  const parts = [0, 0, 0, 1, 1, 1];
  const points = { dimension: 2, coordinates: range(18).map((i) => (i * i) % 7) };
  const matrix = sparse.SparseMatrix.fromTriplets({
    rows: 3,
    columns: 3,
    rowIndices: [0, 1, 2, 2],
    columnIndices: [0, 1, 2, 0],
    values: [4, 5, 6, 1],
  });
  const graphs = [
    written("a.graph", (path) => kerf.writeGraph(path, grid(3))),
    "% c\n3 2 111 2\n1 1 2 2 0.5\n1 3 4 1 0.5 3 2\n2 5 6 2 2\n",
  ];
  const tables = [
    "1 2\n2 3 \n3 1\n",
    'source,target,weight\n"a b",c,1\nc,d,2.5\n',
    "x;y;w;id\n1,5;2;1;a\n3;4;2;b\n5;1;1;c\n",
    "A title\n\ta\tb\tscore\n0\t1\t2\t5\n1\t2\t3\t1.5\n2\t3\t1\t2\n",
    "4 4\n1 2\n2 3\n3 4\n1 3\n",
    "# lat,lon,weight\n1.5,2,1\n3,4,2\n5,6,1\n",
  ];
  const matrices = [
    "coordinate real general\n3 3 3\n1 1 2\n2 1 1e3\n3 3 -1\n",
    "array complex hermitian\n2 2\n1 0\n2 1\n3 0\n",
    "coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
    "array integer general\n3 1\n1\n2\n3\n",
  ].map((text) => `%%MatrixMarket matrix ${text}`);
  const gmsh = [2.2, 4.1].flatMap((version) =>
    [false, true].map((binary) =>
      written("a.msh", (path) =>
        meshes.writeMesh(path, mesh.withWeights([1, 2, 3, 4, 5, 6]), { parts, version, binary }),
      ),
    ),
  );
  const piece = written("p.0.jsonl", () =>
    meshes.writeMeshParts(join(folder, "p"), meshes.splitMesh(mesh, parts, { ghostLayers: 1 })),
  );
  const usePoints = (table) => kerf.partitionPoints(table, { k: 2 });
  const formats = [
    ["a.graph", graphs, (path) => split(readBothWays(kerf.readGraph, path))],
    [
      "a.graph",
      graphs,
      (path) => distributed.partition(distributed.readGraph(distributed.connect(), path), { preset: "fast" }),
    ],
    ["a.txt", [...graphs, ...tables, ...matrices], (path) => split(kerf.readGraph(path))],
    [
      "a.hgr",
      ["3 4\n1 2\n2 3 4\n1 4\n", "2 3 11\n5 1 2\n0.5 2 3\n1\n2\n3\n", "1 2 10\n1 2\n1 2\n3 4\n"],
      (path) => split(readBothWays(kerf.readHypergraph, path)),
    ],
    ...Object.entries(GRAPH_FILES).map(([format, [name, text]]) => [
      name,
      [text],
      (path) => split(kerf.readGraph(path, { format })),
    ]),
    ["a.txt", Object.values(GRAPH_FILES).map(([, text]) => text), (path) => split(kerf.readGraph(path))],
    [
      "a.u",
      ["1 4 2 5 3 2\n2 1 2 3\n4 3 4\n1 2 3 4\n5 6 7 8\n", "0 3 2 4\n0 1\n1 2\n"],
      (path) => split(kerf.readHypergraph(path)),
    ],
    ["a.xyz", Object.values(POINT_FILES), (path) => usePoints(kerf.readPoints(path))],
    [
      "a.txt",
      [...tables, ...Object.values(POINT_FILES), ...Object.values(GRAPH_FILES).map(([, text]) => text)],
      (path) => formatOf(path),
    ],
    ["a.csv", tables, (path) => split(kerf.readGraph(path))],
    ["a.csv", tables, (path) => usePoints(kerf.readPoints(path))],
    ["a.mtx", matrices, (path) => sparse.readMatrix(path).norm()],
    ["a.mtx", matrices, (path) => sparse.readVectors(path).norm()],
    ["a.msh", gmsh, (path) => useMesh(meshes.readMesh(path))],
    ["a.mesh", ["2\n1 2 3\n2 3 4\n", "2 1\n4 1 2 3 4\n2 2 3 4 5\n"], (path) => useMesh(meshes.readMesh(path))],
    ...meshSeeds(written, useMesh),
    ["p.0.jsonl", [piece], () => useMesh(meshes.joinMesh(meshes.readMeshParts(join(folder, "p"))))],
    [
      "a.part",
      ["0\n1\n1\n", "a\t0\nb\t1\nc\t1\n", '"a","0"\n"b","1"\n"c","1"\n'],
      (path) => kerf.readPartition(path, { labels: ["a", "b", "c"] }),
    ],
    [
      "a.json",
      ["rcb", "rib", "hilbert"].flatMap((method) =>
        [false, true].map((sphere) => JSON.stringify(kerf.partitionPoints(points, { k: 4, method, sphere }).tree)),
      ),
      (path) => useTree(kerf.readCutTree(path)),
    ],
    [
      "a.dist",
      [
        written("a.dist", (path) =>
          kerf.writeDistribution(path, kerf.Distribution.from(matrix, { owners: [0, 1, 1, 0] })),
        ),
      ],
      (path) => kerf.readDistribution(path, matrix).maps(0),
    ],
    [
      "a.plan",
      [matrix.plan, ...["blocks 2x2", "sliced 16-bit reordered"].map((format) => matrix.plan.replace("csr", format))],
      (path) => matrix.applyPlan(readFileSync(path, "utf8")),
    ],
    ["a.tpw", ["0-1 = 0.2\n2:1 = 0.5\n"], (path) => readTargetWeights(path, 4, 2)],
    [
      "a.script",
      [readFileSync(new URL("../../examples/bracket.script", import.meta.url), "latin1")],
      (path) => parseScript(path, 4),
    ],
    ["a.ini", ["# c\nmode=direct\npreset-type=default\nnum-vcycles=2\nobjective=km1\n"], (path) => readIni(path)],
  ];
  return (dice) => {
    const [name, samples, read] = dice.any(formats);
    let text = dice.any(samples);
    for (let round = dice.any([1, 1, 1, 2, 3, 8]); round > 0; round--) text = damage(dice, text);
    const form = dice.below(40);
    const bytes =
      form === 0
        ? Buffer.from(text, "utf16le")
        : form < 3
          ? gzipSync(Buffer.from(text, "latin1"))
          : Buffer.from(text, "latin1");
    writeFileSync(
      join(folder, name),
      form === 1 ? Buffer.from(damage(dice, bytes.toString("latin1")), "latin1") : bytes,
    );
    read(join(folder, name));
  };
}
