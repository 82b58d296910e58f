import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import {
  readGraph,
  readHypergraph,
  readPartition,
  writeGraph,
  writeHypergraph,
  writePartition,
} from "../../lib/index.js";
import { writeText } from "../../lib/io/text/streams.js";
import { file, isPosix } from "../support/files.js";
import { fromNets, grid, range } from "../support/inputs.js";
import { expectError } from "../support/judge.js";

test.each(range(16))("a graph with the set of weights %i reads back as it was", (set) => {
  const dimensions = set & 2 && set & 8 ? 3 : 1;
  const graph = grid(3, 2, {
    edgeWeights: set & 1 ? [1, 0, 0.1, 1e-7, 1e21, 6, 7] : undefined,
    vertexWeights: set & 2 ? range(6 * dimensions) : undefined,
    vertexSizes: set & 4 ? range(6) : undefined,
    weightsPerVertex: dimensions,
  });
  const path = file(set & 8 ? "a.graph.gz" : "a.graph");
  writeGraph(path, graph);
  expect(readGraph(path)).toEqual(graph);
});

test.each([{}, { netWeights: [1, 2.5, 0] }, { vertexWeights: [1, 0, 3] }])(
  "a hypergraph with %j reads back as it was",
  (weights) => {
    const [hypergraph, path] = [fromNets(3, [[0, 2], [], [1]], weights), file("a.hgr")];
    writeHypergraph(path, hypergraph);
    expect(readHypergraph(path)).toEqual(hypergraph);
  },
);

test("labels of any text stay text", () => {
  const labels = ["plain", "two words", "tab\there", "line\nbreak", "#hash", '"quoted"', " padded ", "12", "é"];
  const path = file("a.part");
  writePartition(path, range(9), { labels });
  expect(readFileSync(path, "utf8")).toMatch(/^plain\t0\ntwo words\t1\n/);
  expect([...readPartition(path, { labels: labels.toReversed() })]).toEqual(range(9).reverse());
});

test.each([
  ["0\n1\n", { numVertices: 3 }, /each of 3 vertices, but the file ends after 2/],
  ["1\n0\n", { numVertices: 1 }, /line 2: expected the end of the file/],
  ["0\n2\n", { k: 2 }, /line 2: a part must be a whole number from 0 to 1/],
  ["a\t0\nz\t1\n", { labels: ["a", "b"] }, /line 2: "z" is not a vertex/],
  ["a\t0\n", { labels: ["a", "b"] }, /without a part for "b"/],
])("the partition file %j is refused with %j", (text, options, message) => {
  expectError(() => readPartition(file("a.part", text), options), "INVALID_FILE", message);
});

test("a write that fails leaves the old file and nothing else", () => {
  const path = file("a.part", "old");
  function* pieces() {
    yield* ["x".repeat(1e6), "y"];
    throw new Error("midway");
  }
  expect(() => writeText(path, pieces())).toThrow("midway");
  expect([readFileSync(path, "utf8"), readdirSync(dirname(path))]).toEqual(["old", ["a.part"]]);
});

test.runIf(isPosix)("a write goes through a link, and keeps the file's mode", () => {
  const [real, link] = [file("real", "old"), file("link")];
  chmodSync(real, 0o600);
  symlinkSync(real, link);
  writePartition(link, [1]);
  expect([readFileSync(real, "utf8"), statSync(real).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
    "1\n",
    0o600,
    true,
  ]);
});

test.each(["a.part", "a.part.gz"])("%s holds ids of every length, in any number of lines", (name) => {
  for (const count of [0, 1, 65_536, 140_000]) {
    const [path, ids] = [file(name), range(count).map((v) => (v % 11 ? 10 ** (v % 10) - (v % 2) : 0))];
    writePartition(path, ids);
    const bytes = readFileSync(path);
    expect(String(name.endsWith(".gz") ? gunzipSync(bytes) : bytes)).toBe(ids.map((id) => `${id}\n`).join(""));
  }
});
