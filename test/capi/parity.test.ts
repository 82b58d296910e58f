// TypeScript gives the same parts and the same errors as the Python package, which is a thin layer on libkerf.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as kerf from "../../lib/index.js";
import { dualGraph, nodalGraph, readMesh } from "../../lib/mesh/index.js";
import { file, isNative, root, works } from "../support/files.js";
import { circuit, fromNets, grid, gridEdges, path, random, range, social } from "../support/inputs.js";

const library = join(root, "out/native/Release/libkerf.so");
const PYTHON = "/usr/bin/python3";
const canRun = isNative && existsSync(library) && works(PYTHON, "-c", "import numpy");
const sampling = { seed: Number(process.env.KERF_TEST_SEED ?? 1), numRuns: Number(process.env.KERF_TEST_RUNS ?? 250) };
const plain = (value) => JSON.stringify(value, (_, entry) => (ArrayBuffer.isView(entry) ? [...entry] : entry));

function inPython(cases) {
  const folder = file("kerf");
  cpSync(join(root, "python/kerf"), folder, { recursive: true });
  cpSync(library, join(folder, "libkerf.so"), { dereference: true });
  const env = { ...process.env, PYTHONPATH: dirname(folder) };
  return JSON.parse(
    execFileSync(PYTHON, [join(root, "test/capi/call.py")], { input: plain(cases), env, maxBuffer: 2 ** 28 }),
  );
}

function inTypeScript([call, given, options, parts]) {
  try {
    const { partition, improve, repartition, evaluate, partitionPoints } = kerf;
    const run = { partition, improve, repartition, evaluate, partition_points: partitionPoints }[call];
    const found = parts ? run(given, parts, options) : run(given, options);
    const { k, cut, km1, soed, imbalance, feasible, volume, steiner, pieces } = found;
    const optional = { volume, steiner, pieces, max_neighbors: found.maxNeighbors, moved_weight: found.movedWeight };
    const measures = { k, cut, km1, soed, imbalance, feasible, reason: found.reason ?? null, ...optional };
    return JSON.parse(plain({ parts: found.parts, part_weights: found.partWeights, ...measures }));
  } catch (error) {
    if (!(error instanceof kerf.KerfError)) throw error;
    return { code: error.code, message: error.message };
  }
}

function expectAlike(cases) {
  const found = inPython(cases);
  for (const [i, one] of cases.entries())
    expect(found[i], `case ${i}: ${one[0]} ${plain(one[2]).slice(0, 400)}`).toMatchObject(inTypeScript(one));
  return found;
}

/** Each option is present now and then, and may well contradict another. */
function randomCase([seed, call]) {
  const next = random(seed + 1);
  for (let i = 0; i < 3; i++) next();
  const [below, some] = [
    (bound) => Math.floor(next() * bound),
    (chance, make) => (next() < chance ? make() : undefined),
  ];
  const any = (...choices) => choices[below(choices.length)];
  const [width, k, dimensions] = [3 + below(9), 2 + below(5), any(1, 1, 1, 2)];
  const count = 8 * width;
  const amount = any(
    () => 1 + below(4),
    () => below(3),
    next,
    () => 10 ** (12 * next()),
    () => any(1, 2, 3, 5, 8, 9, 1e15),
  );
  const load = any(
    () => 1 + below(4),
    () => below(3),
    () => 0.5 + next(),
    () => (next() < 0.02 ? 40 : 1),
  );
  const weights = some(dimensions > 1 ? 1 : 0.5, () => range(count * dimensions).map(load));
  const total = weights ? weights.reduce((sum, weight) => sum + weight) / dimensions : count;
  const cells = (make) => range(k * dimensions).map(make);
  const options = {
    k: some(0.9, () => (next() < 0.03 ? count + 1 : k)),
    epsilon: some(0.6, () => (next() < 0.8 ? any(0, 0.1, 0.4) : range(Math.max(dimensions, 2)).map(() => next() / 2))),
    capacities: some(0.12, () => cells(() => ((1 + next()) * total) / k)),
    shares: some(0.15, () => cells(() => 1 + below(3))),
    seed: below(100),
  };
  if (call === "partition_points") {
    const sphere = next() < 0.2;
    const dimension = sphere ? 2 : 1 + below(4);
    const points = {
      dimension,
      coordinates: range(count * dimension).map(() => 180 * next() - 90),
      weights,
      weightsPerPoint: dimensions,
    };
    return [call, points, { ...options, sphere, method: any("rcb", "rib", "hilbert", "multijagged") }];
  }

  const [edges, vertices] = [gridEdges(width, 8), { vertexWeights: weights, weightsPerVertex: dimensions }];
  const costs = some(0.6, () => range(edges.length / 2).map(amount));
  const nets = range(edges.length / 2).map((e) => [
    edges[2 * e],
    edges[2 * e + 1],
    ...range(below(4)).map(() => below(count)),
  ]);
  const structure =
    next() < 0.6
      ? kerf.Graph.fromEdges({
          numVertices: count,
          edges,
          edgeWeights: costs,
          vertexSizes: some(0.3, () => range(count).map(amount)),
          ...vertices,
        })
      : fromNets(count, nets, { netWeights: costs, ...vertices });
  Object.assign(options, {
    minWeights: some(0.2, () => (next() < 0.7 ? (1.1 * next() * total) / k : cells(() => (next() * total) / k))),
    fixed: some(0.25, () => range(count).map(() => (next() < 0.08 ? below(k) : -1))),
    together: some(0.3, () => range(count).map(() => (next() < 0.12 ? 7 * below(6) : -1))),
    contiguous: next() < 0.15,
    target: some(0.12, () => path(k, { edgeWeights: some(0.5, () => range(k - 1).map(next)) })),
    objective: some(0.3, () => any("cut", "km1", "soed", "volume")),
    fewestNeighbors: next() < 0.15,
    preset: any("fast", "fast", "default", "large_k"),
    scheme: some(0.2, () => any("direct", "recursive", "deep")),
    runs: some(0.15, () => 1 + below(3)),
    vCycles: some(0.15, () => below(3)),
    migrationCost: some(call === "repartition" ? 0.5 : 0, next),
  });
  if (next() < 0.12) Object.assign(options, { k: some(0.1, () => k), maxPartWeight: (1.2 * total) / k });
  return [
    call,
    structure,
    options,
    some(call === "partition" ? 0 : 1, () => range(count).map((v) => Math.floor((v * k) / count))),
  ];
}

test.runIf(canRun)("random options give the same parts and the same errors", () => {
  const calls = fc.constantFrom("partition", "partition", "improve", "repartition", "evaluate", "partition_points");
  const found = expectAlike(fc.sample(fc.tuple(fc.noBias(fc.nat(1e6)), calls), sampling).map(randomCase));
  for (const kind of [(one) => one.feasible, (one) => one.reason, (one) => one.code])
    expect(found.filter(kind).length).toBeGreaterThan(0.05 * sampling.numRuns);
});

test.runIf(canRun)("so do values that are out of range", () => {
  const faults = [
    { k: 0 },
    { runs: 0 },
    { vCycles: -1 },
    { epsilon: -1e-7 },
    { shares: [1, -2e21] },
    { timeLimit: -0.5 },
    { preset: "slow" },
    { fixed: [0, 2, 0, 0] },
    { together: [0, -2, 0, 0] },
    { target: grid(2, 1, { edges: [] }) },
  ];
  const found = expectAlike(faults.map((fault) => ["partition", grid(2), { k: 2, ...fault }]));
  expect(found.filter(({ code }) => code !== "INVALID_ARGUMENT")).toEqual([]);
});

test.runIf(canRun)("so do larger inputs, every preset, and a large target", () => {
  const cases = [
    ...["fast", "default", "quality", "large_k"].flatMap((preset) =>
      [social(1500), circuit(900)].map((input) => [input, { k: 6, preset, seed: 3 }]),
    ),
    [grid(40, 40), { k: 512, preset: "fast", epsilon: 0 }],
    [grid(9, 1, { vertexWeights: range(9).fill(0) }), { k: 3 }],
    [grid(27), { target: grid(9), preset: "fast" }],
    [circuit(500), { target: grid(10, 7), preset: "fast", epsilon: 0.2 }],
  ];
  expect(expectAlike(cases.map((one) => ["partition", ...one])).every(({ feasible }) => feasible)).toBe(true);
});

test.runIf(canRun)("so do places on a regular grid, many of which tie", () => {
  const coordinates = range(35 * 72).flatMap((i) => [5 * Math.floor(i / 72) - 85, 5 * (i % 72) - 180]);
  const cases = ["rcb", "multijagged"].map((method) => [
    "partition_points",
    { dimension: 2, coordinates },
    { k: 24, sphere: true, method },
  ]);
  expect(expectAlike(cases).every(({ feasible }) => feasible)).toBe(true);
});

test.runIf(canRun)("so do the graphs of a mesh, and orderings", () => {
  const next = random(4);
  const cells = range(200).map((cell) =>
    range(3 + (cell % 4)).map((i) => (cell + 3 * i + Math.floor(3 * next())) % 90),
  );
  const mesh = readMesh(
    file("a.mesh", `200\n${cells.map((nodes) => nodes.map((node) => node + 1).join(" ")).join("\n")}\n`),
  );
  const rows = ({ offsets, neighbors }) => [[...offsets], [...neighbors]];
  const graph = social(700);
  const calls = [
    ["dual_graph", cells, {}],
    ["dual_graph", cells, { commonNodes: 2 }],
    ["nodal_graph", cells, {}],
    ["nested_dissection", graph, { seed: 2, runs: 2 }],
    ["reverse_cuthill_mckee", graph, {}],
  ];
  expect(inPython(calls)).toEqual([
    ...[dualGraph(mesh), dualGraph(mesh, { commonNodes: 2 }), nodalGraph(mesh)].map(rows),
    ...[kerf.nestedDissection(graph, { seed: 2, runs: 2 }), kerf.reverseCuthillMcKee(graph)].map(({ order }) => [
      ...order,
    ]),
  ]);
});
