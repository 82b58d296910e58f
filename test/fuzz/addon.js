// Records the calls that the library makes to the addon, and repeats them with arguments that TypeScript would never let
// through. KERF_ADDON may name a build with sanitizers.

import assert from "node:assert/strict";
import { join } from "node:path";
import * as kerf from "kerf";
import { connect, Migration } from "kerf/distributed";
import { dualGraph, Mesh, nodalGraph, nodePartsOf } from "kerf/mesh";
import { factorize, MultiVector, SparseMatrix, setThreads, solve } from "kerf/sparse";
import { measureParts, totalsOf } from "../../dist/backend/measures.js";
import { loadAddon } from "../../dist/backend/native/addon.js";
import { toKerfError } from "../../dist/backend/native/errors.js";
import { recordKernels } from "../../dist/backend/records.js";
import { sparseBackend } from "../../dist/backend/sparse-threads.js";
import { KNOBS } from "../../dist/backend/tuning.js";
import { inputOf } from "../../dist/partition/input.js";
import { run } from "../../dist/partition/partition.js";
import { grid, noise, range } from "../distributed/ranks/support.js";
import { prepareLevels } from "./levels.js";

const NUMBERS = [0, 1, 2, 3, 7, 64, 65, -1, 0.5, 1e-300, 2 ** 31 - 1, 2 ** 31, 2 ** 53, 1e300, Infinity, Number.NaN];
/** Large values of these are sound, and only take long. */
const EFFORTS = /^(runs|vCycles|timeLimit|separators|passes|threads)$/;

/** The calls that only the command line and the ranks make. */
function exerciseInternals(addon, graph, parts) {
  const input = inputOf(graph);
  const own = { ubvec: Float64Array.of(1.1, 1.2), ufactor: 9, tuning: { fm: { rounds: 1 } } };
  run({ call: "partitionAsMetis", structure: graph, options: { k: 3, shares: range(6).fill(1 / 3) }, own });
  for (const name of ["cuts", "volume", "neighborCounts", "pieces"]) measureParts(name, input, parts, 3);
  const totals = totalsOf(input);
  const { max, floor } = addon.core.limitsOf(totals, { epsilon: 0.1 }, 3);
  addon.core.judgeLoads(totals, { k: 3 }, { loads: floor, sizes: Float64Array.of(1, 0, 1) });
  addon.ranks.scaleWeights({ ...totals, whole: Int32Array.of(0, 1) }, input.weights, max, floor);
  const costs = input.costs.map((cost) => 1e4 ** (cost % 4));
  addon.ranks.scaleCosts(addon.ranks.narrowGaps(costs, 2, true, addon.ranks.countOctaves(costs, 2)), 2, 4);
  addon.core.faceSize({ ...input, kind: "hypergraph", costs: undefined }, 2, 36);
}

function exercise(folder, addon) {
  const graph = grid(6, { edgeWeights: range(60), vertexWeights: range(72).map((i) => i % 3), weightsPerVertex: 2 });
  const nets = kerf.Hypergraph.fromCsr({ numVertices: 36, offsets: graph.offsets, pins: graph.neighbors });
  const { parts } = kerf.partition(graph, { k: 3, preset: "fast", minWeights: 2, contiguous: true });
  kerf.partition(nets, { target: grid(2), fixed: range(36).map((v) => (v < 4 ? v : -1)) });
  kerf.partition(grid(5), { k: 4, objective: "volume", fewestNeighbors: true, preset: "large_k" });
  kerf.partition(grid(3, { edgeWeights: range(12).map((e) => 1e3 ** (e % 6) / 3) }), { k: 2 });
  kerf.repartition(nets, parts, { k: 4, preset: "quality" });
  kerf.partitionAsync(graph, { k: 2, signal: AbortSignal.timeout(0) }).catch(() => {});
  kerf.Assignment.from(parts).renumbered(parts.toReversed(), range(36));
  exerciseInternals(addon, graph, parts);
  const mesh = Mesh.fromCells({ shape: "triangle", nodes: range(60).map((i) => Math.floor(i / 3) + (i % 3)) });
  for (const options of [{}, { commonNodes: 1 }]) dualGraph(mesh, options);
  nodalGraph(mesh);
  nodePartsOf(mesh, parts.subarray(0, 20));
  kerf.nestedDissection(grid(14));
  kerf.reverseCuthillMcKee(graph);
  const entries = { size: 36, ends: graph.neighbors, values: graph.edgeWeights, complex: true, weighted: true };
  addon.core.matrixGraph({ ...entries, ownRows: 9, whole: addon.core.matrixGraph(entries, 2).survey }, 1);
  kerf.writeGraph(join(folder, "a.graph"), graph);
  kerf.readGraph(join(folder, "a.graph"));
  kerf.writeHypergraph(join(folder, "a.hgr"), nets);
  kerf.evaluate(kerf.readHypergraph(join(folder, "a.hgr")), parts, { contiguous: true });
  const points = { dimension: 3, coordinates: Float32Array.from(range(90), noise), weights: range(30) };
  for (const method of ["rcb", "rib", "hilbert", "multijagged"])
    kerf.partitionPoints(points, { shares: [1, 2, 3], epsilon: 1, method });

  setThreads(2);
  for (const complex of [false, true]) {
    const values = range(120 * (complex ? 2 : 1)).fill(-0.1);
    const matrix = SparseMatrix.fromCsr({
      rows: 36,
      columns: 36,
      offsets: graph.offsets,
      indices: graph.neighbors,
      values,
      complex,
      unitDiagonal: true,
    });
    const x = MultiVector.zeros({ rows: 36, columns: 5, complex, layout: "row" }).randomize();
    matrix.tune({ calls: 1000 });
    matrix.applyPlan("kerf-plan 1\nproduct sliced reordered");
    assert.ok(matrix.reordering);
    matrix.multiply(x);
    matrix.scale(2);
    matrix.multiplyNormal(matrix.multiply(x, undefined, { transpose: true }));
    solve(matrix, x.viewColumns(0), { method: "cg", preconditioner: "ic0", maxIterations: 1 });
    solve(matrix, x.viewColumns(0));
    matrix.set(0, 0, 0);
    solve(matrix, x.viewColumns(0), { preconditioner: "ilut", maxIterations: 1 });
    matrix.solveTriangular(x, undefined, { triangle: "lower", unitDiagonal: true });
    const factor = factorize(matrix);
    assert.ok(factor.solve(x).rows < factor.numEntries);
  }
  const migration = Migration.to(connect(), new Int32Array(70));
  migration.moveBack(migration.move(new Uint8Array(210), 3), 3);
  recordKernels(70).add(new Float64Array(70), new Float64Array(70), new Int32Array(70), 8);
}

function spoil(dice, value, others, key = "") {
  if (key === "tuning") {
    const phase = dice.any(Object.keys(KNOBS));
    const knobs = { ...value?.[phase], [dice.any(Object.keys(KNOBS[phase]))]: dice.any([0, 1, 2, 9, -1, 0.5, null]) };
    return { ...value, [phase]: dice.below(20) === 0 ? dice.any([null, 1]) : knobs };
  }
  if (EFFORTS.test(key)) return dice.any([0, -1, 2, "1"]) * (key === "timeLimit" ? 1e-3 : 1);
  if (dice.below(8) === 0)
    return dice.any([
      undefined,
      null,
      "cut",
      {},
      [],
      1n,
      () => {},
      new DataView(new ArrayBuffer(8)),
      new Uint8Array(9),
      dice.any(others),
    ]);
  if (typeof value === "number") return dice.any([dice.any(NUMBERS), value + 1, value - 1, 2 * value]);
  if (ArrayBuffer.isView(value) && value.length > 0) {
    const copy = value.slice(0, dice.any([value.length, value.length, value.length - 1, dice.below(value.length)]));
    copy[dice.below(copy.length)] = dice.any(NUMBERS);
    if (dice.below(20) === 0) structuredClone(copy.buffer, { transfer: [copy.buffer] });
    return copy;
  }
  const keys = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (keys.length === 0) return dice.any([!value, "", dice.any(others)]);
  const chosen = dice.any(keys);
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [chosen]: spoil(dice, value[chosen], others, chosen),
  });
}

export function prepare(folder) {
  const addon = loadAddon();
  const calls = new Map();
  const recording = (holder) =>
    Object.fromEntries(
      Object.getOwnPropertyNames(holder).map((name) => {
        const member = holder[name];
        // These take no arguments, and a fuzzer that held signals could not be stopped.
        if (name === "signals") return [name, member];
        if (typeof member !== "function") return [name, typeof member === "object" ? recording(member) : member];
        calls.set(name, { call: (words) => holder[name](...words), samples: [] });
        const record = (...words) => {
          calls.get(name).samples.push(words);
          // The samples need their handles, so none is released yet.
          return name === "release" ? undefined : holder[name](...words);
        };
        return [name, record];
      }),
    );
  const recorder = recording(addon);
  kerf.useAddon(recorder);
  sparseBackend();
  exercise(folder, recorder);
  const tryLevels = prepareLevels(recorder);
  recorder.stop(1);
  recorder.sparse.time(() => {}, 1, 0);
  const entries = [...calls];
  for (const [name, { samples }] of entries) assert.ok(samples.length > 0, `no call of ${name} was recorded`);
  const others = entries.flatMap(([, { samples }]) => samples.flat()).filter((word) => typeof word === "object");
  return (dice) => {
    const [name, { call, samples }] = dice.any([
      ...entries,
      ...entries.filter(([one]) => /run|partitionPoints|multiply|sweep|openLevels/.test(one)),
    ]);
    const known = name === "release" ? [7] : others;
    const spoilSome = (given) => {
      let words = given;
      for (let round = dice.any([1, 1, 2, 3]); round > 0; round--) {
        const i = dice.below(words.length);
        words = words.with(i, spoil(dice, words[i], known, name === "time" && i > 0 ? "timeLimit" : ""));
      }
      return words;
    };
    const words = spoilSome(
      name === "release" ? [addon.sparse.matrix(...calls.get("matrix").samples[0])] : dice.any(samples),
    );
    try {
      if (name === "openLevels") tryLevels(dice, spoilSome);
      else call(name === "start" ? words.with(1, () => {}).slice(0, 2) : words);
    } catch (error) {
      throw toKerfError(error);
    }
  };
}
