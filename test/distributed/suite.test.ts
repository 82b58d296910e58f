import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { node, root } from "../support/files.js";
import { hasMpi, job, runSuite } from "./jobs.js";
import { checksOf } from "./ranks/main.js";

describe.each([1, 2, 3, 4])("on %i ranks", (size) => {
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
