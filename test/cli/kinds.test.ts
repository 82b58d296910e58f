import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { evaluateOrdering, Permutation, readCutTree, readPartition, writeGraph } from "../../lib/index.js";
import { file, isCompiled, kerf } from "../support/files.js";
import { grid, gridEdges, range } from "../support/inputs.js";

const json = (...words) => JSON.parse(kerf(...words, "--json").stdout);
const places = range(64).map((v) => [(v % 8) + 0.5, v >> 3]);
const coords = file("a.coords", places.map((point) => point.join(" ")).join("\n"));
const pairs = [
  ...range(112).map((e) =>
    gridEdges(8)
      .slice(2 * e, 2 * e + 2)
      .reverse(),
  ),
  ...range(64).map((v) => [v, v]),
];
const mtx = file(
  "a.mtx",
  `%%MatrixMarket matrix coordinate pattern symmetric\n64 64 176\n${pairs.map(([i, j]) => `${i + 1} ${j + 1}\n`).join("")}`,
);

function savedGrid(side) {
  const path = file("a.graph");
  writeGraph(path, grid(side));
  return path;
}

describe("kerf partition", () => {
  test("cuts points, and writes their parts and the tree", () => {
    const [output, tree] = [file("out"), file("tree.json")];
    expect(json("partition", coords, "-k", 4, "--method", "hilbert", "--output", output, "--tree", tree)).toMatchObject(
      { k: 4, cut: 0, feasible: true },
    );
    expect([...readPartition(output)]).toEqual(places.map((point) => readCutTree(tree).partOf(point)));
    expect(json("evaluate", coords, output).partWeights).toEqual([16, 16, 16, 16]);
  });

  test.runIf(isCompiled)("--repartition keeps the parts of points, of which some may be new", () => {
    const halves = places.map(([, y]) => Number(y < 4));
    const [old, graph] = [file("old", halves.with(9, -1).join("\n")), file("placed.graph")];
    writeGraph(graph, grid(8));
    expect(json("partition", graph, "--coordinates", coords, "--repartition", old)).toMatchObject({
      cut: 8,
      movedWeight: 0,
    });
    expect(json("partition", coords, "--repartition", old, "--output", old)).toMatchObject({ k: 2, movedWeight: 0 });
    expect([...readPartition(old)]).toEqual(halves);
  });

  test.each([["x,y\n0,1\n1,2\n2,3\n"], ["0.5,1\n1.5,2\n2.5,3\n"], ["0,1\n1,2\n2,3\n", "--method", "rcb"]])(
    "takes the table %j for points",
    (text, ...flags) => {
      expect(json("partition", file("a.csv", text), "-k", 3, ...flags).partWeights).toEqual([1, 1, 1]);
    },
  );

  test("cuts a graph by its coordinates, and refines that", () => {
    const flags = ["partition", savedGrid(8), "-k", 4, "--coordinates", coords];
    expect([json(...flags).cut, json(...flags, "--method", "rib", "--refine").cut]).toEqual([16, 16]);
  });

  test.each(["column-net", "column-graph", "medium-grain", "cartesian"])(
    "splits a matrix by %s, and evaluate agrees",
    (method) => {
      const [output, distribution] = [file("out"), file("dist")];
      const flags = ["-k", 4, "--method", method, "--conformal", "-e", 0.2];
      const { communication, items } = json(
        "partition",
        mtx,
        ...flags,
        "--output",
        output,
        "--distribution",
        distribution,
      );
      expect(communication.words).toBeGreaterThan(0);
      expect(json("evaluate", mtx, output, ...flags)).toMatchObject({ communication, items, feasible: true });
      expect(readFileSync(distribution, "utf8").match(/^\d+ \d+ [0-3]$/gm).length).toBe(288);
    },
  );

  test.each([
    [[coords, "--contiguous"], /--contiguous does not go with points/],
    [[mtx, "--tree", file("t")], /--tree does not go with a graph/],
    [[mtx, "--method", "rcb"], /needs points; name a file of them with --coordinates/],
    [[savedGrid(3), "--coordinates", coords], /has 64 points, but .* has 9 vertices/],
    [[savedGrid(8), "--coordinates", coords, "--preset", "fast"], /--preset steers the multilevel engine/],
    [[file("a.xyz", "1 2\n3 inf\n")], /line 2: column 2 must be a finite coordinate/],
  ])("refuses case %#", (words, message) => {
    expect(kerf("partition", ...words, "-k", 2)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

test.each([
  [[]],
  [["-nseps=2", "-ufactor=100", "-nocompress", "-ccorder", "-niter=3", "-rtype=2sided", "-seed=4"]],
  [["-pfactor=10"]],
])("kerf ndmetis %j writes the place of each vertex, and prints the fill", (flags) => {
  const input = savedGrid(20);
  const { stdout, status } = kerf("ndmetis", ...flags, input);
  const { factorEntries } = evaluateOrdering(grid(20), Permutation.from(readPartition(`${input}.iperm`)).inverse());
  expect(status).toBe(0);
  expect(Number(/Nonzeros: (\S+)/.exec(stdout)[1])).toBe(Number(factorEntries.toPrecision(4)));
});
