import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { evaluate, Graph, partition, readPartition, writeGraph, writeHypergraph } from "../../lib/index.js";
import { command, file, kerf, node } from "../support/files.js";
import { circuit, grid, path, range } from "../support/inputs.js";
import { isContiguous, measure } from "../support/judge.js";

function saved(structure, name = "a.graph") {
  const place = file(name);
  (structure.pins ? writeHypergraph : writeGraph)(place, structure);
  return place;
}

const json = (...words) => JSON.parse(kerf(...words, "--json").stdout);

describe("kerf partition", () => {
  test("keeps groups together, and tells of the pieces and the lightest part", () => {
    const [input, output] = [saved(path(6)), file("a.part")];
    const words = ["partition", input, "-k", 2, "--together", file("a.groups", "900\n-1\n-1\n-1\n-1\n900\n")];
    const { stdout } = kerf(...words, "--output", output);
    expect(stdout).toMatch(/connected pieces +3\n.*lightest part +100.0% of its share/s);
    expect(readPartition(output)[0]).toBe(readPartition(output)[5]);
    expect(
      kerf(...words, "-k", 5, "-e", 0, "--capacities", "2,1,1,1,1", "--fixed", file("a.fix", "1\n-1\n-1\n-1\n-1\n-1\n"))
        .stderr,
    ).toMatch(/group 900 weighs 2/);
  });

  test("writes what the library gives, and evaluate agrees", () => {
    const [input, output] = [saved(circuit(300), "a.hgr"), file("a.part")];
    const report = json(
      "partition",
      input,
      "-k",
      3,
      "--seed",
      5,
      "--epsilon",
      0.1,
      "--method",
      "multilevel",
      "--output",
      output,
    );
    const { parts, cut, km1, soed, imbalance, partWeights, backend } = partition(circuit(300), {
      k: 3,
      seed: 5,
      epsilon: 0.1,
    });
    const told = { input: { file: input, format: "hmetis", remarks: [], warnings: [] }, warnings: [] };
    const expected = {
      k: 3,
      cut,
      km1,
      soed,
      imbalance,
      feasible: true,
      partWeights: [...partWeights],
      lightest: Math.min(...partWeights) / 100,
      backend,
      seconds: expect.any(Number),
    };
    expect(report).toEqual({
      ...expected,
      pieces: expect.any(Number),
      method: "multilevel",
      written: [output],
      ...told,
    });
    expect(readPartition(output)).toEqual(parts);
    expect(json("evaluate", input, output, "-k", 3, "--epsilon", 0.1)).toMatchObject(expected);
  });

  test("starts from its code cache, and without it under other flags for V8", () => {
    const probe = `process.argv = ["node", "kerf", "--version"];
      console.log(require(${JSON.stringify(command)}).script.cachedDataRejected);`;
    expect(node([file("probe.cjs", probe)]).stdout).toMatch(/^\d.*\nfalse\n$/);
    expect(node(["--no-lazy", file("probe.cjs", probe)]).stdout).toMatch(/^\d.*\ntrue\n$/);
  });

  test("prints a summary", () => {
    expect(kerf("partition", saved(path(1200)), "-k", 2).stdout).toMatch(
      /^graph +1,200 vertices, 1,199 edges\nparts +2\ncut +1\n/,
    );
  });

  test("shows a progress bar on a terminal, and only there", () => {
    const words = [command, "partition", saved(grid(30)), "-k", 2];
    const terminal = file(
      "terminal.cjs",
      "process.stderr.isTTY = true; require('node:fs').Stats.prototype.isCharacterDevice = () => true;",
    );
    expect(node(["--require", terminal, ...words])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("partitioning ["),
    });
    expect(node(words)).toMatchObject({ status: 0, stderr: "" });
  });

  test("gives the same parts on a terminal, where it makes no more copies of the graph in JavaScript", () => {
    const graph = grid(30);
    const [input, stripes] = [
      saved(graph),
      file(
        "old.part",
        range(900)
          .map((v) => `${v % 2}\n`)
          .join(""),
      ),
    ];
    const run = (isTTY, ...flags) => {
      const output = file("new.part");
      const spy = file(
        "spy.cjs",
        `process.stderr.isTTY = ${isTTY};
        const { slice } = Int32Array.prototype;
        Int32Array.prototype.slice = function (...range) {
          if (this.length === ${graph.neighbors.length}) console.log("copied");
          return slice.apply(this, range);
        };`,
      );
      const { status, stdout } = node([
        "--require",
        spy,
        command,
        "partition",
        input,
        "-k",
        2,
        "--output",
        output,
        ...flags,
      ]);
      return { status, copies: stdout.split("copied").length - 1, parts: readPartition(output) };
    };
    for (const flags of [[], ["--improve", stripes], ["--repartition", stripes]]) {
      const piped = run(false, ...flags);
      expect(piped).toMatchObject({ status: 0, copies: 0 });
      expect(run(true, ...flags)).toEqual(piped);
    }
  });

  test("keeps the names of an edge list", () => {
    const [input, output] = [file("a.csv", "from,to\nann,bob\nbob,cy\ncy,dee\ncy,cy\n"), file("a.part")];
    expect(json("partition", input, "-k", 2, "--output", output)).toMatchObject({ cut: 1, droppedLoops: 1 });
    expect(readFileSync(output, "utf8")).toMatch(/^ann\t(\d)\nbob\t\1\ncy\t(\d)\ndee\t\2\n$/);
    expect(json("evaluate", input, output, "-k", 2).cut).toBe(1);
  });

  test("says what epsilon is when it looks like a percentage", () => {
    const words = ["partition", saved(path(12)), "-k", 2];
    expect(kerf(...words, "-e", 5)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/fraction: 5 lets a part weigh 6 times its share, and 5% is 0.05/),
    });
    expect(kerf(...words, "-e", 1)).toMatchObject({ status: 2, stderr: expect.stringMatching(/1% is 0.01/) });
    expect(kerf(...words, "-e", 5, "--min-weights", 0)).toMatchObject({ status: 0, stderr: "" });
  });

  test("takes every constraint", () => {
    const [input, fixed] = [saved(path(12)), file("a.fix", `2\n${"-1\n".repeat(11)}`)];
    expect(json("partition", input, "--capacities", "6,4,2", "--fixed", fixed, "--contiguous")).toMatchObject({
      partWeights: [6, 4, 2],
      cut: 2,
    });
    expect(json("partition", input, "--shares", "1,2", "--epsilon", 9, "--min-weights", "4,8").partWeights).toEqual([
      4, 8,
    ]);
    expect(
      json("partition", input, "--max-part-weight", 4, "--fewest-neighbors", "--objective", "volume"),
    ).toMatchObject({ k: 3, volume: 4, maxNeighbors: 2 });
  });

  test("takes Mt-KaHyPar's spellings", () => {
    const words = [
      "--preset-type=quality",
      "--mode=rb",
      "--num-vcycles=1",
      "--runs=16",
      "--input-file-format=metis",
      "-o",
      "steiner_tree",
      "-t",
      1,
    ];
    const target = `--target-graph-file=${saved(path(3))}`;
    const report = json(
      "partition",
      "--part-weights=6",
      4,
      2,
      saved(path(12), "a.dat"),
      "--blocks=3",
      target,
      ...words,
    );
    expect(report).toMatchObject({ partWeights: [6, 4, 2], steiner: 2 });
  });

  test("maps onto a hierarchy, which implies k", () => {
    const input = saved(path(12));
    expect(json("partition", input, "--hierarchy", "2,3")).toMatchObject({ k: 6, steiner: 14 });
    expect(json("partition", input, "--hierarchy", "2,3", "--distances", "7,2")).toMatchObject({ steiner: 15 });
  });

  test("starts from a partition", () => {
    const [input, old] = [saved(path(12)), file("old.part", `${"0\n".repeat(8)}${"1\n".repeat(4)}`)];
    expect(json("partition", input, "--improve", old)).toMatchObject({ cut: 1, feasible: true });
    expect(json("partition", input, "--repartition", old)).toMatchObject({ cut: 1, movedWeight: 2 });
  });

  test("writes a partition that is not feasible, and exits with 3", () => {
    const output = file("a.part");
    const run = kerf("partition", saved(path(3, { vertexWeights: [9, 1, 1] })), "-k", 2, "--output", output);
    expect(run).toMatchObject({ status: 3, stdout: expect.stringMatching(/feasible +no: vertex 0 weighs 9/) });
    expect(readPartition(output)).toHaveLength(3);
  });

  test.each([
    [[], /-k/],
    [["-k", "two"], /must be a number/],
    [["-k", 9], /k must be at most the number of vertices, 4/],
    [["-k", 2, "--preset", "best"], /Allowed choices/],
    [["-k", 2, "--format", "hmetis"], /this is a METIS graph/],
    [["-k", 2, "--output", "/no/such/folder/a.part"], /cannot write/],
    [["-k", 2, "--nonsense"], /unknown option/],
  ])("exits with 2 on %j", (words, message) => {
    expect(kerf("partition", saved(grid(2)), ...words)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  test("does not overwrite its input", () => {
    const input = saved(grid(2));
    expect(kerf("partition", input, "-k", 2, "--output", input).stderr).toMatch(/would overwrite the input/);
    expect(readFileSync(input, "utf8")).toMatch(/^4 4\n/);
  });

  test("Ctrl-C leaves the old output as it was", async () => {
    const output = file("a.part", "old");
    const child = spawn(process.execPath, [
      command,
      "partition",
      saved(grid(50)),
      "-k",
      "8",
      "--time-limit",
      "3600",
      "--output",
      output,
    ]);
    await setTimeout(700);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expect([readFileSync(output, "utf8"), readdirSync(dirname(output))]).toEqual(["old", ["a.part"]]);
  });
});

test("kerf info names the backend, and each command has help", () => {
  expect(json("info")).toMatchObject({
    backend: process.env.KERF_BACKEND,
    instructionSet: expect.any(String),
    threads: expect.any(Number),
  });
  for (const name of ["partition", "evaluate", "gpmetis", "info"]) {
    expect(kerf(name, "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining(`Usage: kerf ${name}`) });
  }
});

describe("kerf gpmetis", () => {
  test.each([
    [],
    ["-ptype=rb", "-iptype=random", "-ctype=rm", "-no2hop", "-ufactor=14"],
    ["-objtype", "vol", "--contig", "-minc", "-niter=3", "-ncuts=2", "-seed=-1", "-dbglvl=1", "-ubvec=1.02"],
  ])("writes FILE.part.K and reports the cut with %j", (...flags) => {
    const input = saved(grid(20));
    const { status, stdout } = kerf("gpmetis", ...flags, input, 4);
    const parts = readPartition(`${input}.part.4`);
    const { cut, partWeights } = measure(grid(20), parts, 4);
    expect([status, stdout]).toEqual([0, expect.stringContaining(` - Edgecut: ${cut}, communication volume: `)]);
    expect(Math.max(...partWeights)).toBeLessThanOrEqual(103);
    if (flags.includes("--contig")) expect(isContiguous(grid(20), parts)).toBe(true);
  });

  test("makes even parts however much imbalance it is allowed", () => {
    const input = saved(grid(60));
    kerf("gpmetis", "-ufactor=300", input, 16);
    expect(Math.min(...evaluate(grid(60), readPartition(`${input}.part.16`)).partWeights)).toBeGreaterThanOrEqual(195);
  });

  test.runIf(process.env.KERF_BACKEND === "native")("the flags that steer the search each change it", () => {
    // The leaves of its hubs can only be merged across two hops.
    const edges = Array.from({ length: 3000 }, (_, v) => [v + 1, Math.floor(v / 300), v % 100, (7 * v + 1) % 100]);
    const input = saved(Graph.fromEdges({ numVertices: 3001, edges: edges.flat() }));
    const found = [[], ["-ctype=rm"], ["-iptype=random"], ["-no2hop"], ["-niter=0"]].map((flags) => {
      kerf("gpmetis", ...flags, input, 5);
      return readPartition(`${input}.part.5`).join();
    });
    expect(new Set(found).size).toBe(5);
  });

  test("-ptype=rb keeps parts from becoming light, as bisections within -ufactor do", () => {
    const input = saved(grid(20));
    kerf("gpmetis", "-ptype=rb", "-ufactor=500", input, 4);
    expect(Math.min(...measure(grid(20), readPartition(`${input}.part.4`), 4).partWeights)).toBeGreaterThanOrEqual(25);
  });

  test("shares out what -tpwgts leaves over, for each weight", () => {
    const graph = grid(20, 20, { weightsPerVertex: 2, vertexWeights: range(800).map(() => 1) });
    const input = saved(graph);
    kerf("gpmetis", input, 4, "-ufactor=0", `-tpwgts=${file("shares", "0-1 = .125\n2:0-1=0.25\n")}`);
    expect(measure(graph, readPartition(`${input}.part.4`), 4).partWeights).toEqual([
      50, 50, 50, 50, 100, 100, 200, 200,
    ]);
  });

  test("-nooutput writes nothing, and -contig is ignored on a graph in pieces", () => {
    const input = file("a.graph", "4 1\n2\n1\n\n\n");
    expect(kerf("gpmetis", "-nooutput", "-contig", input, 2)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/-contig is ignored/),
    });
    expect(existsSync(`${input}.part.2`)).toBe(false);
  });

  test.each([
    ["-n", /ambiguous/],
    ["-ptype=best", /-ptype must be one of/],
    ["-ubvec=0.5", /-ubvec/],
    ["extra", /a graph file and a number/],
  ])("exits with 2 on %s", (word, message) => {
    expect(kerf("gpmetis", saved(grid(2)), 2, word)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
