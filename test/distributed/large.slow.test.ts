import { freemem } from "node:os";
import { expect, test } from "vitest";
import { hasMpi, job, runSuite, script } from "./jobs.js";

test.runIf(freemem() > 8e9).each(hasMpi ? ["threads", "mpi"] : ["threads"])(
  "a message may pass 2 GiB on %s",
  (transport) => {
    const code = `const data = new Float64Array(world.rank === 0 ? 2 ** 28 + 3 : 0);
    if (world.rank === 0) for (const i of [0, 2 ** 27, 2 ** 28 + 2]) data[i] = i + 1;
    const copy = world.broadcast(data);
    if (world.rank === 1) console.log(copy.length, copy[0], copy[2 ** 27], copy.at(-1));`;
    expect(job(transport, 2, [script(code)])).toMatchObject({ status: 0, stdout: "268435459 1 134217729 268435459\n" });
  },
);

test.runIf(hasMpi)("the suite passes on 4 ranks of Open MPI, with the sums and cuts of worker threads", () => {
  expect(runSuite("mpi", 4, false)).toEqual(
    runSuite("threads", 4, false).map((line) => ({ ...line, transport: "mpi" })),
  );
});

test("many ranks find the communities of a shuffled graph whose levels are sparsified", () => {
  const code = `const { Graph, partition } = await import("kerf");
    const [count, size] = [64_000, 4000];
    const noise = (i) => Math.abs(Math.sin(i * 12.9898 + 1) * 43758.5453) % 1;
    const near = (v, e) => (e % 24 === 0 ? 0 : v - (v % size)) + Math.floor((e % 24 === 0 ? count : size) * noise(e) ** 2);
    const edges = Int32Array.from({ length: 24 * count }, (_, i) => ((i % 2 ? near(Math.floor(i / 24), i >> 1) : Math.floor(i / 24)) * 7919) % count);
    const graph = world.rank === 0 ? Graph.fromEdges({ numVertices: count, edges }) : undefined;
    const options = { k: 16, preset: "fast" };
    const { cut } = kerf.partition(kerf.DistributedGraph.spread(world, graph), options);
    if (graph) console.log(String(cut / partition(graph, options).cut));`;
  const { stdout, stderr } = job("threads", 6, [script(code)]);
  expect(Number.parseFloat(stdout), stderr).toBeLessThan(1.1);
});
