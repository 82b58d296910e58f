// TypeScript and the command line give the same parts and the same errors as the Python package, which is a thin layer
// on libkerf.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as kerf from "../../lib/index.js";
import { dualGraph, Mesh, nodalGraph, partitionMesh, readMesh } from "../../lib/mesh/index.js";
import { EDGE_WEIGHT } from "../../lib/model/named.js";
import { readMatrix } from "../../lib/sparse/index.js";
import { kerf as command, file, isNative, root, works } from "../support/files.js";
import { circuit, fromNets, grid, gridEdges, path, random, range, social } from "../support/inputs.js";
import { quietly } from "../support/judge.js";
import { cellsOf, MATRICES, matrixMarket, matrixTable } from "../support/meaning.js";

const library = join(root, "out/native/Release/libkerf.so");
const PYTHON = "/usr/bin/python3";
const canRun = isNative && existsSync(library) && works(PYTHON, "-c", "import networkx, numpy, scipy");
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
    const method = any("rcb", "rib", "hilbert", "multijagged");
    const stripe = (i) => Math.floor(((points.coordinates[i * dimension] + 90) / 180) * k);
    const previous = some(0.5, () => range(count).map((i) => (next() < 0.1 ? -1 : stripe(i))));
    return [call, points, { ...options, sphere, method, previous }];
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
    { hierarchy: [2, 0] },
    { hierarchy: [2], distances: [-1] },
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
    [grid(27), { hierarchy: [3, 2, 4] }],
    [circuit(500), { hierarchy: [5, 14], distances: [2.5, 1], epsilon: 0.2 }],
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

/** Choices for one way of building an input. */
function diceOf(seed) {
  const next = random(seed + 1);
  for (let i = 0; i < 3; i++) next();
  const below = (bound) => Math.floor(next() * bound);
  const shuffled = (items) =>
    items
      .map((item) => [next(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { next, below, shuffled, any: (...choices) => choices[below(choices.length)] };
}

/** Ids from 0, from 1, with gaps, and too sparse to index an array. */
const idsBy = ({ any }) =>
  any(
    (v) => v,
    (v) => v + 1,
    (v) => 101 + 3 * v,
    (v) => 5e6 + 7 * v,
    (v) => 2 ** 40 - 9 * v,
  );

/** A grid whose edges come in any order and direction, with some loops and repeats. */
function tangledEdges({ next, below, any, shuffled }) {
  const ends = gridEdges(4 + below(5), 6);
  const pairs = range(ends.length / 2).map((e) => ends.slice(2 * e, 2 * e + 2));
  const [again, back, loops] = [any(0, 0.3), any(0, 0.2, 1), any(0, 0.1)];
  const more = ([u, v]) =>
    [
      [again, u, v],
      [back, v, u],
      [loops, u, u],
    ].filter(([chance]) => next() < chance);
  return shuffled([...pairs, ...pairs.flatMap(more).map(([, u, v]) => [u, v])]);
}

// Each way gives the data for Python, a file of them, and the calls that TypeScript has beside reading that file.
const WAYS = {
  edges(dice) {
    const idOf = idsBy(dice);
    const edges = tangledEdges(dice).map((pair) => pair.map(idOf));
    const edgeWeights = dice.any(
      undefined,
      edges.map(() => 1 + dice.below(9)),
      edges.map(dice.next),
    );
    const name = dice.any("weight", "value", "cost");
    const objects = edges.map(([source, target], e) => ({ source, target, [name]: edgeWeights?.[e] }));
    const rows = objects.map((edge) =>
      Object.values(edge)
        .slice(0, edgeWeights ? 3 : 2)
        .join(),
    );
    return {
      given: { edges, edgeWeights },
      path: file("a.csv", `source,target${edgeWeights ? `,${name}` : ""}\n${rows.join("\n")}\n`),
      builds: [{ edges, edgeWeights }, { edges: edges.flat(), edgeWeights }, { edges: objects }].map(
        kerf.Graph.fromEdges,
      ),
    };
  },
  networks(dice) {
    const network = dice.any("MultiGraph", "MultiDiGraph");
    // networkx lists the edges vertex by vertex.
    const pairs = tangledEdges(dice).map((pair) => (network === "MultiGraph" ? pair.toSorted((u, v) => u - v) : pair));
    const name = dice.any(undefined, "weight", "value");
    const edges = [...pairs, pairs.find(([u, v]) => u !== v)]
      .sort((a, b) => a[0] - b[0] || a[1] - b[1])
      .map((pair) => [...pair, name ? { [name]: 1 + dice.below(9) } : {}]);
    const lines = edges.map(([u, v, data]) => `${u} ${v} ${JSON.stringify(data).replaceAll('"', "'")}\n`);
    const entries = edges.map(([source, target, attributes], edge) => ({ edge, source, target, attributes }));
    return {
      given: { network, edges, nodes: range(1 + Math.max(...pairs.flat())) },
      path: file("a.txt", lines.join("")),
      builds: [kerf.Graph.fromEdges({ edges: entries })],
    };
  },
  nets(dice) {
    const idOf = idsBy(dice);
    const nets = tangledEdges(dice).map((pair) =>
      [...pair, ...range(dice.below(3)).map(() => dice.below(24))].map(idOf),
    );
    const netWeights = dice.any(
      undefined,
      nets.map(() => 1 + dice.below(9)),
    );
    const ids = [...new Set(nets.flat())].sort((a, b) => a - b);
    const lines = nets.map((net, e) => [netWeights?.[e], ...net.map((id) => ids.indexOf(id) + 1)].join(" ").trim());
    return {
      given: { nets, netWeights },
      path: file("a.hgr", `${nets.length} ${ids.length} ${netWeights ? 1 : 0}\n${lines.join("\n")}\n`),
      read: kerf.readHypergraph,
      builds: [kerf.Hypergraph.fromNets({ nets, netWeights })],
    };
  },
  matrices(dice) {
    const [kind, weighted] = [dice.any(...Object.keys(MATRICES)), dice.any(undefined, undefined, true, false)];
    const { size, entries } = MATRICES[kind](dice.next);
    const path = dice.any(
      () => file("a.mtx", matrixMarket(size, dice.shuffled(entries))),
      () => file("a.mtx", matrixMarket(size, entries, "array")),
      () =>
        kind === "complex" ? file("a.mtx", matrixMarket(size, entries)) : file("a.csv", matrixTable(size, entries)),
    )();
    return {
      given: { size, entries, weighted, form: dice.any("coo", "csr", "csc", "bsr", "dense") },
      path,
      flags: weighted === undefined ? [] : [weighted ? "--weighted" : "--unweighted"],
      read: () => kerf.readGraph(path, { weighted }),
    };
  },
  cells(dice) {
    const kind = dice.any("triangle", "quadrilateral", "tetrahedron", "hexahedron", "mixed plane", "mixed solid");
    const cells = dice.shuffled(cellsOf(kind, 3 + dice.below(2), dice.any(1, 2)));
    const given = cells.map(({ nodes }) => nodes);
    const offsets = range(cells.length + 1).map((cell) => given.slice(0, cell).flat().length);
    return {
      call: "partition_mesh",
      given,
      path: file(
        "a.mesh",
        `${cells.length}\n${given.map((nodes) => nodes.map((node) => node + 1).join(" ")).join("\n")}\n`,
      ),
      read: readMesh,
      builds: [Mesh.fromCells({ shape: cells.map(({ shape }) => shape), nodes: given.flat(), offsets })],
    };
  },
};

/** The cut and the part of each vertex in order, or the message of an error without what it says of the file. */
function outcomeOf({ cut, parts, message }) {
  return message
    ? message.replace(/^.*?(?=the matrix)| \(it was taken for.*/g, "").trim()
    : { cut, parts: [...parts].filter((part) => part >= 0) };
}

test.runIf(canRun).each(Object.keys(WAYS))("%s mean the same in every interface", (way) => {
  const seeds = fc.sample(fc.noBias(fc.nat(1e6)), {
    ...sampling,
    numRuns: Math.ceil(sampling.numRuns / (way === "matrices" ? 2 : 6)),
  });
  const cases = seeds.map((seed) => ({ options: { k: 2 + (seed % 3), seed }, ...WAYS[way](diceOf(seed)) }));
  const found = inPython(cases.map(({ call = "partition", given, options }) => [call, given, options]));
  for (const [i, { call, options, path, flags = [], read = kerf.readGraph, builds = [] }] of cases.entries()) {
    const [expected, label, split] = [
      outcomeOf(found[i]),
      `seed ${options.seed}`,
      call ? partitionMesh : kerf.partition,
    ];
    const results = builds.map((input) => split(input, options));
    if (results.length > 0) expect([...results[0].parts], label).toEqual(found[i].parts);
    try {
      results.push(quietly(() => split(read(path), options)));
    } catch (error) {
      results.push(error);
    }
    if (i % 10 === 0) {
      const output = file("a.part");
      const words = ["-k", options.k, "--seed", options.seed, "--json", "--output", output, ...flags];
      const { status, stdout, stderr } = command("partition", path, ...words);
      const parts = status === 2 || readFileSync(output, "utf8").match(/\d+$/gm).map(Number);
      results.push(status === 2 ? { message: stderr } : { cut: JSON.parse(stdout).cut, parts });
    }
    for (const result of results) expect(outcomeOf(result), label).toEqual(expected);
  }
});

test.runIf(canRun)("so do the orderings of a matrix, and of ids with gaps", () => {
  const matrices = Object.values(MATRICES).map((make) => ({ ...make(random(1)), form: "bsr" }));
  const edges = tangledEdges(diceOf(1)).map((pair) => pair.map((v) => 2 * v + 1));
  const inputs = [
    ...matrices.map(({ size, entries }) => readMatrix(file("a.mtx", matrixMarket(size, entries)))),
    kerf.Graph.fromEdges({ edges }),
  ];
  const calls = ["reverse_cuthill_mckee", "nested_dissection"];
  expect(inPython(calls.flatMap((call) => [...matrices, { edges }].map((given) => [call, given, {}])))).toEqual(
    [kerf.reverseCuthillMcKee, kerf.nestedDissection].flatMap((order) =>
      inputs.map((input) => [...order(input).order]),
    ),
  );
});

test("Python knows the weights of edges by the names that TypeScript does", () => {
  expect(readFileSync(join(root, "python/kerf/_structures.py"), "utf8")).toContain(
    `r"${EDGE_WEIGHT.source.slice(1, -1)}"`,
  );
});
