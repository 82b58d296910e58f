import { expect, test } from "vitest";
import { evaluate, partition, repartition } from "../../lib/index.js";
import { circuit, grid, path, range, tree } from "../support/inputs.js";
import { expectError, expectSound, isContiguous, mostNeighbors } from "../support/judge.js";

test("fixed vertices stay, and draw their surroundings with them", () => {
  const fixed = range(900).map((v) => (v < 30 ? 1 : v >= 870 ? 0 : -1));
  const result = partition(grid(30), { k: 2, fixed });
  expect(result.parts.filter((part, v) => fixed[v] >= 0 && part !== fixed[v])).toHaveLength(0);
  expect(result.cut).toBeLessThan(36);
});

test("capacities, shares and least weights size the parts", () => {
  expect([...partition(grid(30), { capacities: [500, 300, 100] }).partWeights]).toEqual([500, 300, 100]);
  expect([...partition(grid(30), { shares: [0.1, 0.2, 0.7], epsilon: 0 }).partWeights]).toEqual([90, 180, 630]);
  expect(Math.min(...partition(circuit(900), { k: 9, epsilon: 1, minWeights: 97 }).partWeights)).toBeGreaterThanOrEqual(
    97,
  );
});

test("each of several weights keeps its own tolerance", () => {
  const vertexWeights = range(1600).flatMap((v) => [1, v % 40 < 10 ? 5 : 0, v < 400 ? 1 : 3]);
  const graph = grid(40, 40, { vertexWeights, weightsPerVertex: 3 });
  const epsilon = [0.01, 0.1, 0.03];
  expectSound(graph, partition(graph, { k: 8, epsilon }), 8, epsilon);
});

test.each([
  ["a mesh", grid(50), 23],
  ["a tree", tree(3000), 6],
  ["a circuit", circuit(1500), 12],
])("the parts of %s are contiguous", (_, structure, k) => {
  const result = partition(structure, { k, contiguous: true });
  expectSound(structure, result, k);
  expect(isContiguous(structure, result.parts)).toBe(true);
});

test("a contiguous part reaches all its fixed vertices", () => {
  const fixed = range(900).map((v) => (v === 0 || v === 899 ? 0 : -1));
  const result = partition(grid(30), { k: 4, fixed, contiguous: true });
  expectSound(grid(30), result, 4);
  expect([result.parts[0], result.parts[899], isContiguous(grid(30), result.parts)]).toEqual([0, 0, true]);
});

test("fixed vertices that no contiguous part can join are reported", () => {
  const result = partition(path(6), { k: 2, fixed: [0, -1, 1, -1, -1, 0], contiguous: true });
  expect(result).toMatchObject({ feasible: false, reason: expect.stringMatching(/part \d/) });
});

test("fewestNeighbors lowers the greatest number of neighbours of a part", () => {
  const graph = grid(48);
  const total = (fewestNeighbors) =>
    range(4).reduce((sum, seed) => {
      const result = partition(graph, { k: 40, seed, fewestNeighbors });
      expectSound(graph, result, 40);
      if (fewestNeighbors) expect(result.maxNeighbors).toBe(mostNeighbors(graph, result.parts, 40));
      return sum + mostNeighbors(graph, result.parts, 40);
    }, 0);
  expect(total(true)).toBeLessThan(total(false));
});

test("maxPartWeight takes as few parts as it can", () => {
  const result = partition(grid(40), { maxPartWeight: 64 });
  expect(result).toMatchObject({ k: 25, feasible: true, partWeights: new Float64Array(25).fill(64) });
  expect(partition(grid(40), { maxPartWeight: 64, epsilon: 0.1 }).k).toBe(28);
  expect(partition(path(100, { vertexWeights: Array(100).fill(4) }), { maxPartWeight: 11, preset: "fast" }).k).toBe(50);
  expect(partition(path(12), { maxPartWeight: 4, minWeights: 4, epsilon: 0.1 }).k).toBe(3);
  expect(evaluate(path(4), [0, 0, 1, 1], { maxPartWeight: 2, epsilon: 0.5 })).toMatchObject({ k: 2, feasible: true });
  expect(partition(path(10, { vertexWeights: Array(10).fill(6) }), { maxPartWeight: 10 })).toMatchObject({
    k: 10,
    feasible: true,
  });
  expect(partition(path(3, { vertexWeights: [1, 20, 1] }), { maxPartWeight: 10 }).reason).toMatch(/vertex 1 weighs 20/);
});

test.each([
  [{ k: 2, maxPartWeight: 8 }, /maxPartWeight and k/],
  [{ capacities: [8, 8], shares: [1, 1] }, /capacities and shares/],
  [{ capacities: [8, 7] }, /capacities sum to 15, but the vertices weigh 16/],
  [{ capacities: [8.5, 7.5] }, /capacities sum to 15/],
  [{ shares: [1, 0] }, /shares allows part 1 0, but the lightest vertex weighs 1/],
  [{ k: 2, minWeights: 9 }, /minWeights sum to 18/],
  [{ capacities: [12, 4], minWeights: [1, 5] }, /minWeights asks 5 of part 1, but capacities allows it 4/],
  [{ k: 2, fixed: range(16).map((v) => (v < 9 ? 0 : -1)) }, /fixed puts 9 into part 0, but epsilon/],
  [{ k: 3, epsilon: 9, fixed: range(16).map((v) => (v < 15 ? 0 : -1)) }, /fixed leaves 1 vertices free/],
  [{ k: 3, target: path(4) }, /k is 3, but target has 4/],
  [{ k: 2, objective: "steiner" }, /needs a target/],
  [{ objective: "cut", target: path(4) }, /target.*objective is cut/],
])("contradictions are named: %#", (options, message) => {
  expectError(() => partition(grid(4), options), "CONFLICTING_CONSTRAINTS", message);
});

test("repartitioning balances weights whose rounded limit means nothing", () => {
  const graph = path(100, { vertexWeights: new Array(100).fill(1e-3) });
  expect(
    repartition(
      graph,
      range(100).map((v) => Number(v >= 95)),
    ).imbalance,
  ).toBeLessThan(0.031);
});
