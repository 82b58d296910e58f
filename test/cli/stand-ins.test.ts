// The command lines of other partitioners.

import { existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { partition, readGraph, readPartition, writeHypergraph } from "../../lib/index.js";
import { file, kerf } from "../support/files.js";
import { circuit } from "../support/inputs.js";

test("Mt-KaHyPar's command line runs as it is written, and a bare -h is help", () => {
  const [input, folder] = [file("x.hgr"), dirname(file("any"))];
  writeHypergraph(input, circuit(200));
  const words =
    "--preset-type=default -t 1 -k 2 -e 0.03 -o km1 --verbose=true --enable-progress-bar=true --write-partition-file=true";
  expect(kerf("partition", "-h", input, ...words.split(" "), `--partition-output-folder=${folder}`)).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(readPartition(`${folder}/x.hgr.part2.epsilon0.03.seed0.KaHyPar`)).toEqual(
    partition(circuit(200), { k: 2 }).parts,
  );
  kerf("partition", "--part-weights", 120, 120, "-h", input, "-k", 2, "--seed", 4, "--write-partition-file", "true");
  expect(readdirSync(dirname(input))).toEqual(["x.hgr", "x.hgr.part2.epsilon0.03.seed4.KaHyPar"]);
  for (const rest of [[], ["-k", 2]]) expect(kerf("partition", "-h", ...rest).stdout).toMatch(/^Usage: kerf partition/);
});

test("m2gmetis writes the graph of the cells or of the nodes", () => {
  const [input, output] = [file("a.mesh", "3\n1 2 3\n2 3 4\n4 5 6\n"), file("a.graph")];
  const edgesWith = (...flags) => kerf("m2gmetis", ...flags, input, output).status === 0 && readGraph(output).numEdges;
  expect([edgesWith(), edgesWith("-ncommon=2"), edgesWith("-gtype=nodal")]).toEqual([2, 1, 8]);
});

test("m2gmetis counts the repeated nodes of collapsed cells as METIS does", () => {
  const [input, output] = [file("a.mesh", "2\n9 9 8 7 3 3 2 1\n3 3 2 1 6 6 5 4\n"), file("a.graph")];
  expect(kerf("m2gmetis", "-ncommon=4", input, output).status).toBe(0);
  expect(readGraph(output).numEdges).toBe(1);
});

test("graphchk names the faults of a graph, and writes it without them", () => {
  const output = file("fixed.graph");
  expect(kerf("graphchk", file("a.graph", "2 1\n2\n1\n"), output).stdout).toContain("is correct!");
  expect(existsSync(output)).toBe(false);
  const { stdout } = kerf("graphchk", file("a.graph", "3 2 1\n1 1 2 5\n1 7 3 2\n\n"), output);
  expect(stdout).toMatch(/themselves 1 times.*line 2: the edge \(1, 2\).*is incorrect!/s);
  const { neighbors, edgeWeights } = readGraph(output);
  expect([[...neighbors], [...edgeWeights]]).toEqual([
    [1, 0, 2, 1],
    [7, 7, 2, 2],
  ]);
});
