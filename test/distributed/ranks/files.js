import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import * as serial from "kerf";
import { readGraph, readHypergraph, readPoints, writePartition } from "kerf/distributed";
import { cellHypergraph, dualGraph, readMesh, writeMesh } from "kerf/mesh";
import { cube, edgesOf, netsOf, range, same, serialEdgesOf, serialNetsOf, whole } from "./support.js";

const FORMS = [
  (text) => text,
  (text) => text.trimEnd(),
  (text) => `\ufeff${text.replaceAll("\n", "\r\n")}\r\n\r\n`,
  (text) => text.replaceAll("\n", "\r"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text) => gzipSync(text),
];

function saved(world, folder, name, content) {
  const path = join(folder, name);
  world.barrier();
  if (world.rank === 0) writeFileSync(path, content);
  world.barrier();
  return path;
}

export const files = {
  "each rank reads its share of a file, however that was saved"(world, folder) {
    const graphs = ["% a\n5 2\n\n3\n% b\n2 4\n3\n\n", "4 3 11\n5 2 0.5\n6 1 0.5 3 7\n7 2 7 4 1\n  % c\n8 3 1\n"];
    const table = `id,x,y,weight\n${range(30)
      .map((i) => `p${i},${i / 4},${-i},${i % 3}\n`)
      .join("")}`;
    for (const [i, form] of FORMS.entries()) {
      for (const text of graphs.slice(i === 1 ? 1 : 0)) {
        const path = saved(world, folder, "a.graph", form(text));
        const [found, expected] = [readGraph(world, path), serial.readGraph(path)];
        assert.equal(found.vertices.globalCount, expected.numVertices);
        same(edgesOf(found), serialEdgesOf(expected));
        if (expected.vertexWeights) same(whole(world, found.vertexWeights), expected.vertexWeights);
      }
      const path = saved(world, folder, "a.csv", form(table));
      const [found, expected] = [readPoints(world, path), serial.readPoints(path)];
      assert.ok(found.numPoints <= 30 / world.size + 3);
      for (const name of ["coordinates", "weights"]) same(whole(world, found[name]), expected[name]);
    }
  },

  "so it does of a hypergraph, a matrix and a mesh"(world, folder) {
    const sameNets = (found, expected) => {
      same(netsOf(found), serialNetsOf(expected));
      assert.deepEqual(found.vertexWeights && whole(world, found.vertexWeights), expected.vertexWeights);
    };
    for (const [i, text] of [
      "% a\n4 5\n1 2 2\n\n% b\n5 3\n1 4 5\n\n",
      "3 3 11\n2.5 1 2\n\n7 2 3\n1 3 1\n4 1\n\n5 2\n6 0\n",
    ].entries()) {
      for (const form of FORMS.slice(3 * i, 3 * i + 3)) {
        const path = saved(world, folder, "a.hgr", form(text));
        sameNets(readHypergraph(world, path), serial.readHypergraph(path));
      }
    }

    const banner = "%%MatrixMarket matrix";
    const general = `${banner} coordinate real general\n% a\n4 4 6\n1 2 1\n\n1 2 3\n4 1 0\n3 3 1\n2 1 1\n3 4 1\n`;
    for (const text of [general, `${banner} array real skew-symmetric\n4 4\n1\n0\n3\n0\n5\n6\n`]) {
      const path = saved(world, folder, "a.mtx", text);
      same(edgesOf(readGraph(world, path)), serialEdgesOf(serial.readGraph(path)));
    }
    // Only the last row shows that this is an operator, and only the first that the other has signed edges.
    const [operator, signed] = ["2 1 5\n3 2 7\n6 6 -1", "2 1 -5\n3 2 7\n6 5 2"].map((body, i) =>
      saved(world, folder, `${i}.mtx`, `${banner} coordinate real symmetric\n6 6 3\n${body}\n`),
    );
    for (const [path, weighted] of [[operator], [operator, true], [signed, true], [signed, false]])
      same(edgesOf(readGraph(world, path, { weighted })), serialEdgesOf(serial.readGraph(path, { weighted })));
    assert.throws(() => readGraph(world, signed), { code: "INVALID_FILE", message: /negative entries/ });
    const matrix = saved(world, folder, "a.mtx", general);
    const modelOf = (nets, vertexWeights) => serial.Hypergraph.fromNets({ numVertices: 4, nets, vertexWeights });
    sameNets(readHypergraph(world, matrix), modelOf([[1, 3], [0], [2], [2]], [1, 1, 2, 1]));
    sameNets(
      readHypergraph(world, matrix, { items: "columns", conformal: true }),
      modelOf(
        [
          [0, 1],
          [0, 1],
          [2, 3],
          [0, 3],
        ],
        [2, 1, 1, 1],
      ),
    );
    assert.throws(() => readGraph(world, matrix, { commonNodes: 2 }), /commonNodes is for the format metis-mesh/);

    const solid = join(folder, "a.mesh");
    if (world.rank === 0) writeMesh(solid, cube(2), { format: "metis-mesh" });
    const flat = saved(world, folder, "b.mesh", "4 1\n2 1 2 5 4\n3 2 3 6 5\n\n1 4 5 8 7\n1 5 6 9 8\n");
    const mixed = saved(world, folder, "c.mesh", "3\n1 2 3 4 5\n4 5 6\n6 7\n");
    // Strips of squares and of cubes. The cubes are under a quarter of all cells, but not of the last rank's.
    const strip = (count, width, first) =>
      range(count).map((cell) => range(2 * width).map((i) => first + width * cell + i));
    const cells = [...strip(320, 2, 1), ...strip(80, 4, 1000)];
    const shells = saved(world, folder, "d.mesh", `400\n${cells.map((nodes) => nodes.join(" ")).join("\n")}\n`);
    for (const path of [solid, flat, mixed, shells]) {
      const mesh = readMesh(path, { format: "metis-mesh" });
      for (const options of [{}, { commonNodes: 1 }])
        same(edgesOf(readGraph(world, path, options)), serialEdgesOf(dualGraph(mesh, options)));
      sameNets(readHypergraph(world, path), cellHypergraph(mesh));
    }
  },

  "an error in any share gives its line in the whole file"(world, folder) {
    const read = (text) => () => readGraph(world, saved(world, folder, "bad.graph", text));
    assert.throws(read("% a\n4 3\n2\n1 3\n% b\n2 4\nx\n"), {
      code: "INVALID_FILE",
      message: /line 7: expected a neighbour/,
    });
    assert.throws(read("9 1\n2\n1\n"), /gives 9 vertices, but the file ends after 2/);
    assert.throws(read("2 1\n2\n1\n1\n"), /line 4: expected the end of the file/);
    assert.throws(read("3 1\n3\n\n\n"), /vertex 1 lists 3 and vertex 3 does not/);
    assert.throws(read("2 5\n2\n1\n"), /line 1: the header gives 5 edges/);
    assert.throws(read("1000000000000 1\n2\n1\n"), /the file ends after 2/);
    const nets = (name, text) => () => readHypergraph(world, saved(world, folder, name, text));
    assert.throws(nets("bad.hgr", "3 2\n1 2\n2\n1 3\n"), /line 4: a pin must be/);
    assert.throws(nets("bad.hgr", "3 3\n2 3\n1 3\n1 2\n"), /this is a METIS graph/);
    assert.throws(nets("bad.hgr", "1 2\n1 2\n2\n"), /line 3: expected the end of the file/);
    assert.throws(nets("bad.hgr", "1 3 10\n1 2\n2\n1\n"), /gives 3 vertex weights, but the file has 2/);
    assert.throws(nets("bad.hgr", "1 2000000000\n1 2\n"), { code: "LIMIT_EXCEEDED" });
    assert.throws(
      nets("bad.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 3\n1 1\n"),
      /line 2: the header gives 3 entries/,
    );
    assert.throws(nets("bad.mesh", "2\n1 2 3\n2 3 x\n"), /line 3: expected a node/);
    assert.throws(() => readPoints(world, saved(world, folder, "bad.xyz", "1 2\n3 4\n5 6\n7 nan\n")), /line 4/);
  },

  "a partition is written rank by rank"(world, folder) {
    const expected = range(world.size)
      .map((rank) => `${9 * rank}\n`.repeat(rank * 40_000))
      .join("");
    for (const [name, decode] of [
      ["a.part", String],
      ["a.part.gz", gunzipSync],
    ]) {
      writePartition(world, join(folder, name), new Int32Array(world.rank * 40_000).fill(9 * world.rank));
      assert.ok(String(decode(readFileSync(join(folder, name)))) === expected);
    }
    const sent = world.traffic.bytes;
    writePartition(world, join(folder, "a.part"), new Int32Array(50_000));
    assert.ok(world.traffic.bytes - sent < 2000);
    assert.throws(() => writePartition(world, "/dev/full", [0]), { code: "IO_ERROR" });
    assert.throws(() => writePartition(world, join(folder, "none", "a.part"), [0]), { code: "IO_ERROR" });
  },
};
