import { expect, test } from "vitest";
import { evaluate, improve, partition, repartition } from "../../lib/index.js";
import { circuit, grid, path, range } from "../support/inputs.js";
import { expectError, expectSound, isContiguous } from "../support/judge.js";

const isKept = (together, parts) =>
  together.every((group, v) => group < 0 || parts[v] === parts[together.indexOf(group)]);
/** The two ends of each row of a 24 x 24 grid, under numbers with wide gaps. */
const ends = range(576).map((v) => (v % 24 === 0 || v % 24 === 23 ? 1e6 * Math.floor(v / 24) : -1));

test.each(["cut", "volume"])("groups stay together at little cost in %s", (objective) => {
  const result = partition(grid(24), { k: 4, together: ends, objective });
  expectSound(grid(24), result, 4);
  expect(isKept(ends, result.parts)).toBe(true);
  // Four bands of rows cut 72 edges, each of which counts twice in the volume.
  expect(result[objective]).toBeLessThan(1.2 * (objective === "cut" ? 72 : 144));
});

test("groups of a hypergraph stay together", () => {
  const together = range(600).map((v) => (v % 5 === 0 ? v % 35 : -1));
  const result = partition(circuit(600), { k: 5, together });
  expectSound(circuit(600), result, 5);
  expect(isKept(together, result.parts)).toBe(true);
});

test("contiguous parts join the vertices of a group that do not touch", () => {
  const together = range(576).map((v) => [0, 575].includes(v) - 1);
  const { parts, feasible } = partition(grid(24), { k: 3, together, contiguous: true });
  expect([feasible, parts[0], isContiguous(grid(24), parts)]).toEqual([true, parts[575], true]);
});

test("one fixed vertex fixes its group", () => {
  const fixed = range(576).map((v) => (v === 0 ? 2 : -1));
  expect(partition(grid(24), { k: 4, together: ends, fixed }).parts[23]).toBe(2);
});

test("a split group is not feasible, and improving or repartitioning mends it", () => {
  const columns = range(576).map((v) => Math.floor((v % 24) / 6));
  expect(evaluate(grid(24), columns, { together: ends }).reason).toBe("group 0 is split between parts 0 and 3");
  for (const call of [improve, repartition]) {
    const { parts, feasible } = call(grid(24), columns, { together: ends });
    expect([feasible, isKept(ends, parts)]).toEqual([true, true]);
  }
});

test("under a cap, groups may call for more parts", () => {
  const together = range(12).map((v) => Math.floor(v / 4));
  expect(partition(path(12), { maxPartWeight: 6, together })).toMatchObject({ k: 3, feasible: true });
});

test.each([
  [{ k: 3, together: [7, 7, 7, -1, -1, -1] }, /group 7 weighs 3, and epsilon leaves no part with room/],
  [{ maxPartWeight: 2, together: [7, 7, 7, -1, -1, -1] }, /group 7 weighs 3/],
  [{ capacities: [4, 2], together: [7, 7, 7, -1, -1, -1], fixed: [1, -1, -1, -1, -1, -1] }, /group 7 .* part 1/],
  [{ k: 2, together: [5, 5, -1, -1, -1, -1], fixed: [0, 1, -1, -1, -1, -1] }, /group 5 .* parts 0 and 1/],
  [{ k: 4, epsilon: 2, together: [0, 0, 1, 1, 2, 2] }, /3 groups .* k = 4/],
])("a group that cannot be placed is named: %j", (options, message) => {
  expectError(() => partition(path(6), options), "CONFLICTING_CONSTRAINTS", message);
});

test("group numbers are checked", () => {
  for (const together of [[0, 0], range(6).fill(-2), range(6).fill(0.5)])
    expectError(() => partition(path(6), { k: 2, together }), "INVALID_ARGUMENT", /together/);
});

test("a group that is fixed to two parts stops a search, but not a measurement", () => {
  const options = { k: 2, together: [0, -1, -1, 0], fixed: [0, -1, -1, 1] };
  expectError(() => partition(path(4), options), "CONFLICTING_CONSTRAINTS", /group 0 .* fixed to parts 0 and 1/);
  expect(evaluate(path(4), [0, 0, 1, 1], options).reason).toBe("group 0 is split between parts 0 and 1");
});
