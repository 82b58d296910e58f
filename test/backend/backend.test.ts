import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { activeBackend } from "../../lib/backend/select.js";
import { command, file, isCompiled, node, root } from "../support/files.js";
import { expectError } from "../support/judge.js";

const programIn = (folder) => `
  const { Graph, partition, partitionAsync } = await import(${JSON.stringify(pathToFileURL(join(folder, "dist/index.js")))});
  const graph = Graph.fromEdges({ numVertices: 9000, edges: Array.from({ length: 17998 }, (_, i) => (i + 1) >> 1) });`;
const PROGRAM = programIn(root);

test.each([
  ["loads kerf and exits", ""],
  ["is terminated during a call", "for (;;) partition(graph, { k: 8 });"],
  [
    "is terminated during an asynchronous call",
    "await partitionAsync(graph, { k: 8, timeLimit: 3600, onProgress() {} });",
  ],
])("the process outlives a worker that %s", (_, work) => {
  const worker = file(
    "worker.mjs",
    `import { parentPort } from "node:worker_threads"; ${PROGRAM} parentPort.postMessage(0); ${work}`,
  );
  const main = `
    const { once } = await import("node:events");
    const { Worker } = await import("node:worker_threads");
    for (const delay of [0, 20, 100]) {
      const worker = new Worker(${JSON.stringify(worker)});
      await once(worker, "message");
      await new Promise((resume) => setTimeout(resume, delay));
      await worker.terminate();
    }
    ${PROGRAM} console.log(partition(graph, { k: 2 }).cut);`;
  expect(node([file("main.mjs", main)])).toMatchObject({ status: 0, stdout: "1\n", stderr: "" });
});

test("the process can exit during an asynchronous call", () => {
  const main = `${PROGRAM} partitionAsync(graph, { k: 8, timeLimit: 3600 }); setTimeout(() => process.exit(7), 50);`;
  expect(node([file("main.mjs", main)])).toMatchObject({ status: 7, stderr: "" });
});

test("KERF_BACKEND chooses the backend", () => {
  expect(activeBackend().name).toBe(process.env.KERF_BACKEND);
  expect(node([command, "info"], { KERF_BACKEND: "gpu" }).stderr).toMatch(
    /KERF_BACKEND must be "native", "wasm" or "fallback"/,
  );
});

const WARNINGS = { wasm: /using WebAssembly on one thread, because/g, fallback: /slower fallback, because/g };

test.runIf(activeBackend().name in WARNINGS)("without a better backend, kerf warns once and takes this one", () => {
  const { name } = activeBackend();
  const copy = dirname(file("package.json", readFileSync(join(root, "package.json"))));
  const filter = (path) => name === "wasm" || !path.endsWith(".wasm");
  cpSync(join(root, "dist"), join(copy, "dist"), { recursive: true, filter });
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"));
  const main = file(
    "main.mjs",
    `${programIn(copy)} for (const k of [2, 3]) console.log(partition(graph, { k }).backend);`,
  );
  const { stdout, stderr } = node([main], { KERF_BACKEND: "" });
  expect(stdout).toBe(`${name}\n${name}\n`);
  expect(stderr.match(WARNINGS[name])).toHaveLength(1);
  for (const better of name === "wasm" ? ["native"] : ["native", "wasm"])
    expect(node([main], { KERF_BACKEND: better }).stderr).toMatch(/BACKEND_UNAVAILABLE/);
});

const EDGE = {
  kind: "graph",
  numVertices: 2,
  dimensions: 1,
  offsets: Int32Array.of(0, 1, 2),
  entries: Int32Array.of(1, 0),
};
const split = (input, options) =>
  activeBackend().run({ call: "partition", input: { ...EDGE, ...input }, options: { k: 2, ...options } });

test.runIf(isCompiled).each([
  [{ entries: Int32Array.of(1, 7) }, {}, /entries\[1\]/],
  [{ entries: Int32Array.of(1, 1) }, {}, /no loops/],
  [{ offsets: Int32Array.of(0, 3, 2) }, {}, /offsets\[2\]/],
  [{ offsets: [0, 1, 2] }, {}, /a typed array/],
  [{ costs: Float64Array.of(1, 2) }, {}, /both ends/],
  [{ costs: Float64Array.of(-1, -1) }, {}, /costs\[0\]/],
  [{ weights: Float64Array.of(1, Number.NaN) }, {}, /vertexWeights\[1\]/],
  [{ weights: Float64Array.of(1) }, {}, /length of vertexWeights/],
  [{}, { k: 3 }, /k must be at most/],
  [{}, { capacities: Float64Array.of(1) }, /length of capacities/],
  [{}, { fixed: Int32Array.of(0, 2) }, /fixed\[1\]/],
  [{}, { fixed: Float64Array.of(0, 1) }, /its own type/],
  [{}, { tuning: { fm: { seeds: 0 } } }, /knobs in range/],
])("the addon checks what it is handed: %#", (input, options, message) => {
  expect(split().parts.toSorted()).toEqual(Int32Array.of(0, 1));
  expectError(() => split(input, options), "INVALID_ARGUMENT", message);
});

test.runIf(!isCompiled)("the fallback refuses an option that it lacks by its name", () => {
  expectError(
    () => split({}, { colors: 3 }),
    "BACKEND_UNAVAILABLE",
    /the option colors needs the addon or WebAssembly/,
  );
});
