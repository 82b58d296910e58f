import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { node, root } from "../support/files.js";
import { hasMpi, job, runSuite, script } from "./jobs.js";
import { checksOf } from "./ranks/main.js";

// The slow tests add 4 ranks, and the full list on 2.
describe.each([1, 2, 3])("on %i ranks", (size) => {
  const checks = checksOf(size === 3);
  const run = (transport) => runSuite(transport, size, size === 3);
  let onThreads = [];

  test("the suite passes on worker threads", () => {
    onThreads = run("threads");
    expect(onThreads).toMatchObject(Object.keys(checks).map((name) => ({ name, size, transport: "threads" })));
  });

  test.runIf(hasMpi)("it passes on MPI, with the same sums and cuts", () => {
    expect(run("mpi")).toEqual(onThreads.map((line) => ({ ...line, transport: "mpi" })));
  });
});

test("without the addon, the ranks gather the input", () => {
  const code = `const { Graph } = await import("kerf");
    const { DistributedGraph, partition } = await import("kerf/distributed");
    const edges = Array.from({ length: 17998 }, (_, i) => (i + 1) >> 1);
    const { cut, feasible, backend } = partition(DistributedGraph.spread(world, Graph.fromEdges({ numVertices: 9000, edges })), { preset: "fast" });
    if (world.rank === 0) console.log(String(cut), String(feasible), backend);`;
  expect(job("threads", 2, [script(code)], { KERF_BACKEND: "fallback" })).toMatchObject({
    stdout: "1 true fallback\n",
  });
});

test("the Poisson example converges at the second order, alone and on ranks", () => {
  const example = [join(root, "examples/poisson.js")];
  const runs = [node(example), job(hasMpi ? "mpi" : "threads", 3, example)];
  for (const { stdout, stderr } of runs) {
    const orders = [...stdout.matchAll(/order (\S+)/g)].map(([, order]) => Number(order));
    expect(orders, stderr).toHaveLength(3);
    for (const order of orders) expect(order).toBeCloseTo(2, 1);
    expect(stdout.match(/error \S+/g)).toEqual(runs[0].stdout.match(/error \S+/g));
  }
});
