// The promises, over random inputs and random combinations of constraints.

import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, Graph, improve, partition, repartition } from "../../lib/index.js";
import { isCompiled } from "../support/files.js";
import { fromNets, gridEdges, path, random, range } from "../support/inputs.js";
import { expectSound, isContiguous, measure } from "../support/judge.js";

const settings = {
  seed: Number(process.env.KERF_TEST_SEED ?? 1),
  numRuns: Number(process.env.KERF_TEST_RUNS ?? (process.env.KERF_BACKEND === "native" ? 300 : 150)),
};
const preset = fc.constantFrom("fast", "default", "quality", "highest_quality", "large_k");
const scheme = fc.constantFrom(undefined, "direct", "recursive", "deep");
const shape = fc.record({
  seed: fc.nat(1e6),
  count: fc.integer({ min: 1, max: 300 }),
  density: fc.nat(4),
  isGraph: fc.boolean(),
});

function structureOf({ seed, count, density, isGraph }, more = {}) {
  const next = random(seed + 1);
  const below = (bound) => Math.floor(next() * bound);
  const nets = range(density * count).map(() => range(isGraph ? 2 : below(6)).map(() => below(count)));
  const weights = seed % 2 ? nets.map(() => below(4) * 10 ** (seed % 9)) : undefined;
  return isGraph
    ? Graph.fromEdges({ numVertices: count, edges: nets.flat(), edgeWeights: weights, ...more })
    : fromNets(count, nets, { netWeights: weights, ...more });
}

test("unit weights are always balanced, and the measures are true", () => {
  const options = fc.record({
    preset,
    scheme,
    epsilon: fc.constantFrom(0, 0.03, 1),
    objective: fc.constantFrom("cut", "km1", "soed"),
    seed: fc.nat(),
  });
  const property = fc.property(shape, options, fc.double({ min: 0, max: 1, noNaN: true }), (shape, options, share) => {
    const structure = structureOf(shape);
    const k = Math.max(1, Math.round(share ** 3 * shape.count));
    expectSound(structure, partition(structure, { k, ...options }), k, options.epsilon);
  });
  fc.assert(property, settings);
});

const combination = fc.record({
  seed: fc.nat(1e6),
  k: fc.integer({ min: 2, max: 6 }),
  dimensions: fc.integer({ min: 1, max: 3 }),
  sizing: fc.constantFrom("epsilon", "capacities", "shares", "maxPartWeight"),
  objective: fc.constantFrom("cut", "km1", "soed", "volume", "steiner"),
  hasFixed: fc.boolean(),
  hasGroups: fc.boolean(),
  hasMinimum: fc.boolean(),
  contiguous: fc.boolean(),
  fewestNeighbors: fc.boolean(),
  isGraph: fc.boolean(),
  preset,
  scheme,
});

/** Constraints that vertical stripes of a grid meet with room to spare, so that they never contradict one another. */
function caseOf({ seed, k, dimensions, sizing, objective, hasFixed, hasGroups, hasMinimum, isGraph, ...rest }) {
  const next = random(seed + 1);
  const [width, height] = [4 * k, 10];
  const count = width * height;
  const vertices = {
    weightsPerVertex: dimensions,
    vertexWeights: range(count * dimensions).map(() => 1 + Math.floor(next() * 3)),
  };
  const edges = gridEdges(width, height);
  const nets = range(edges.length / 2).map((e) => [
    edges[2 * e],
    edges[2 * e + 1],
    Math.min(edges[2 * e] + width, count - 1),
  ]);
  const structure =
    isGraph || objective === "volume"
      ? Graph.fromEdges({ numVertices: count, edges, ...vertices })
      : fromNets(count, nets, vertices);
  const stripes = range(count).map((v) => Math.floor((v % width) / 4));
  const loads = measure(structure, stripes, k).partWeights;
  const totals = range(dimensions).map((d) =>
    loads.reduce((sum, load, i) => sum + (i % dimensions === d ? load : 0), 0),
  );
  const options = { ...rest, seed, objective };
  let most = () => Math.ceil(1.15 * Math.max(...loads));
  if (sizing === "maxPartWeight" && objective !== "steiner") {
    options.maxPartWeight = most();
  } else if (sizing === "capacities") {
    most = (i) => Math.ceil(1.15 * loads[i]);
    options.capacities = loads.map((_, i) => most(i));
  } else if (sizing === "shares") {
    most = (i) => 1.15 * loads[i];
    Object.assign(options, { shares: loads, epsilon: 0.15 });
  } else {
    most = (i) => 1.25 * Math.ceil(totals[i % dimensions] / k);
    Object.assign(options, { k, epsilon: 0.25 });
  }
  if (objective === "steiner") options.target = path(k);
  if (hasMinimum) options.minWeights = Math.floor(0.7 * Math.min(...loads));
  if (hasFixed) options.fixed = stripes.map((stripe) => (next() < 0.04 ? stripe : -1));
  if (hasGroups)
    options.together = stripes.map((stripe) => (next() < 0.12 ? 1000 * stripe + Math.floor(2 * next()) : -1));
  const holds = ({ parts, k }) => {
    const { partWeights, sizes } = measure(structure, parts, k);
    const balanced = partWeights.every((weight, i) => weight <= most(i) + 1e-9 && weight >= (options.minWeights ?? 0));
    return balanced && !sizes.includes(0) && (!options.contiguous || isContiguous(structure, parts));
  };
  return { structure, options, stripes, holds };
}

function expectHonoured({ structure, options, holds }, result) {
  const { cut, km1, soed } = measure(structure, result.parts, result.k);
  expect(result).toMatchObject({ cut, km1, soed, feasible: holds(result) });
  expect(result.reason).toBe(evaluate(structure, result.parts, options).reason);
  expect(options.fixed?.filter((part, v) => part >= 0 && result.parts[v] !== part) ?? []).toEqual([]);
  const { together = [] } = options;
  expect(
    together.filter((group, v) => group >= 0 && result.parts[v] !== result.parts[together.indexOf(group)]),
  ).toEqual([]);
}

test("any combination of constraints that can be met is met", () => {
  const property = fc.property(combination, (choice) => {
    const instance = caseOf(choice);
    const result = partition(instance.structure, instance.options);
    expectHonoured(instance, result);
    expect(result.reason).toBeUndefined();
    if (isCompiled)
      expect(partition(instance.structure, { ...instance.options, threads: 3 }).parts).toEqual(result.parts);
  });
  fc.assert(property, { ...settings, numRuns: settings.numRuns / 2 });
}, 240_000);

test("under any constraints, improving never harms and repartitioning stays feasible", () => {
  const property = fc.property(combination, (choice) => {
    const instance = caseOf(choice);
    const { structure, options, stripes } = instance;
    const before = evaluate(structure, stripes, options);
    const [improved, moved] = [improve, repartition].map((call) => call(structure, stripes, options));
    for (const result of [improved, moved]) expectHonoured(instance, result);
    fc.pre(before.feasible);
    expect([improved.feasible, moved.feasible]).toEqual([true, true]);
    expect(improved[options.objective]).toBeLessThanOrEqual(before[options.objective]);
  });
  fc.assert(property, { ...settings, numRuns: settings.numRuns / 5 });
}, 240_000);

test("with any weights, the result is feasible exactly when it says so", () => {
  const property = fc.property(
    shape,
    preset,
    fc.integer({ min: 1, max: 12 }),
    fc.boolean(),
    (shape, preset, parts, contiguous) => {
      const next = random(shape.seed + 2);
      const structure = structureOf(shape, {
        vertexWeights: range(shape.count).map(() => Math.floor(next() ** 6 * 1000)),
      });
      const k = Math.min(parts, shape.count);
      const result = partition(structure, { k, preset, contiguous });
      const { partWeights, sizes } = measure(structure, result.parts, k);
      const limit = 1.03 * Math.ceil(partWeights.reduce((sum, weight) => sum + weight) / k);
      expect(sizes).not.toContain(0);
      expect(result.feasible).toBe(
        Math.max(...partWeights) <= limit + 1e-9 && (!contiguous || isContiguous(structure, result.parts)),
      );
    },
  );
  fc.assert(property, { ...settings, numRuns: settings.numRuns / 3 });
}, 240_000);
