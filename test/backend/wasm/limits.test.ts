// What only WebAssembly has: a heap of its own, copies of arrays, and workers.

import { expect, test } from "vitest";
import { sparseCode } from "#wasm";
import { nativeSparse } from "../../../lib/backend/native/sparse.js";
import { MOST_BYTES } from "../../../lib/backend/wasm/heap.js";
import { instantiate } from "../../../lib/backend/wasm/instance.js";
import { Hypergraph, partition, partitionAsync } from "../../../lib/index.js";
import { laplacian } from "../../sparse/inputs.js";
import { node } from "../../support/files.js";
import { grid, range } from "../../support/inputs.js";
import { expectError } from "../../support/judge.js";

function openSparse() {
  const { addon, env } = instantiate(new WebAssembly.Module(sparseCode()));
  return { addon, heap: env.heap, backend: nativeSparse(addon, 1) };
}
const column = (data, stride = 1) => ({ data, stride, length: Math.ceil(data.length / stride) });

test("a full heap is OUT_OF_RESOURCES, in C++ and in copying, and the engine works on beyond 2 GiB", () => {
  const { heap, backend } = openSparse();
  const { offsets, indices, values, rows } = laplacian(300);
  const [csr, x] = [{ rows, columns: rows, offsets, indices, values, complex: false }, new Float64Array(1e6).fill(2)];
  heap.allocate(2 ** 31 - 2 ** 26);
  heap.allocate(2 ** 30);
  const blocks = range(3).map(() => heap.allocate(2 ** 20 * 10));
  const gap = heap.allocate(offsets.byteLength + indices.byteLength + 100_000);
  for (let size = 2 ** 29; size > 2 ** 12; ) {
    try {
      heap.allocate(size);
    } catch {
      size /= 2;
    }
  }
  expect(heap.bytes.length).toBeGreaterThan(0.99 * MOST_BYTES);
  expectError(() => backend.reduce("sum", column(x), column(x)), "OUT_OF_RESOURCES", /at most 4 GiB/);
  heap.release(gap);
  expectError(() => backend.matrix(csr), "OUT_OF_RESOURCES", /^there is not enough memory$/);
  for (const block of blocks) heap.release(block);
  expect(backend.reduce("sum", column(x), column(x))).toBe(2e6);
});

test("a partition that outgrows the heap is OUT_OF_RESOURCES, and the next one works", () => {
  const program = `import { Hypergraph, partition, partitionAsync } from "kerf";
    const loose = (numVertices) => Hypergraph.fromCsr({ numVertices, offsets: [0], pins: [] });
    for (const call of [partition, partitionAsync]) for (const count of [4e6, 9])
      try { console.log((await call(loose(count), { k: 2 })).backend); } catch (error) { console.log(error.code); }`;
  expect(node(["--wasm-max-mem-pages=500", "--input-type=module", "-e", program])).toMatchObject({
    stdout: "OUT_OF_RESOURCES\nwasm\nOUT_OF_RESOURCES\nwasm\n",
    stderr: "",
  });
});

test("a call that writes one of two interleaved views keeps both right, and touches nothing else", () => {
  const { backend } = openSparse();
  for (const [written, read, expected] of [
    [1, 2, [9, 20, 2, 40, 4, 9]],
    [2, 1, [9, 1, 10, 3, 30, 9]],
  ]) {
    const table = Float64Array.of(9, 1, 2, 3, 4, 9);
    const [z, x] = [written, read].map((first) => column(table.subarray(first, first + 3), 2));
    backend.map("scaled", z, x, x, 10, 0, 0);
    expect([...table]).toEqual(expected);
  }
});

test("what a callback throws passes through C++ as it is, and calls leave nothing behind in the heap", () => {
  const { addon, heap, backend } = openSparse();
  const x = column(new Float64Array(1e5));
  const round = () => {
    for (const thrown of [new Error("mine"), "plain"]) {
      const work = () => {
        backend.reduce("sum", x, x);
        throw thrown;
      };
      expect(() => addon.time(work, 1, 0)).toThrow(thrown);
    }
  };
  round();
  const size = heap.bytes.length;
  for (let i = 0; i < 200; i++) round();
  expect(heap.bytes.length).toBe(size);
});

test("the memory of matrices that nobody released comes back after a garbage collection", () => {
  const program = `import { SparseMatrix } from "kerf/sparse";
    const [rows, ones] = [2e5, new Float64Array(2e5).fill(1)];
    const offsets = new Int32Array(rows + 1).map((_, i) => i);
    for (let i = 0; i < 25; i++) {
      SparseMatrix.fromCsr({ rows, columns: rows, offsets, indices: offsets.subarray(0, rows), values: ones }).multiply(ones);
      gc();
      await new Promise((resume) => setTimeout(resume, 1));
    }`;
  const flags = ["--wasm-max-mem-pages=700", "--expose-gc", "--input-type=module"];
  expect(node([...flags, "-e", program])).toMatchObject({ status: 0, stderr: "" });
});

test("searches beyond the workers wait their turn, and can be aborted while they wait", async () => {
  const [graph, controller] = [grid(12), new AbortController()];
  const searches = range(20).map((seed) => partitionAsync(graph, { k: 3, seed }));
  const aborted = partitionAsync(graph, { k: 3, timeLimit: 3600, signal: controller.signal });
  const last = partitionAsync(Hypergraph.fromCsr({ numVertices: 3, offsets: [0, 2], pins: [0, 1] }), { k: 2 });
  controller.abort("enough");
  await expect(aborted).rejects.toBe("enough");
  const alone = range(20).map((seed) => partition(graph, { k: 3, seed }).parts);
  expect((await Promise.all(searches)).map(({ parts }) => parts)).toEqual(alone);
  expect((await last).cut).toBe(0);
});

test("the text for bundlers unpacks to the modules that Node reads", () => {
  const program = `import { readFileSync } from "node:fs";
    import { partitioningCode, sparseCode } from "./dist/wasm/embedded.js";
    for (const [name, code] of [["partitioning", partitioningCode()], ["sparse", sparseCode()]])
      console.log(readFileSync("dist/wasm/" + name + ".wasm").equals(code));`;
  expect(node(["--input-type=module", "-e", program])).toMatchObject({ stdout: "true\ntrue\n", stderr: "" });
});
