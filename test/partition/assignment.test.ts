import { expect, test } from "vitest";
import { pick } from "../../lib/core/arrays.js";
import { Assignment, Graph, partition, partitionPoints } from "../../lib/index.js";
import { SparseMatrix } from "../../lib/sparse/index.js";
import { path, random, range } from "../support/inputs.js";
import { expectError } from "../support/judge.js";

const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_, entry) => (ArrayBuffer.isView(entry) ? [...entry] : entry)));
const five = Assignment.from([2, 0, 2, 1, 0]);

test("a result lists the members of each part", () => {
  const result = partition(path(4), { k: 2, fixed: [1, -1, -1, -1] });
  expect(result).toBeInstanceOf(Assignment);
  expect(plain([result.members(1), result.size(0), result.permutation().order])).toEqual([[0, 1], 2, [2, 3, 0, 1]]);
  expectError(() => result.members(2), "INVALID_ARGUMENT", /part must be a whole number from 0 to 1/);
});

test("members and moves carry the user's ids", () => {
  const result = partitionPoints({ coordinates: [3, 2, 1, 0], dimension: 1, ids: ["a", "b", "c", "d"] }, { k: 2 });
  expect(result.memberIds(0)).toEqual(["c", "d"]);
  expect(result.movesFrom([0, 1, 0, 1]).imports(0).ids).toEqual(["d"]);
});

test("parts and ranks map onto each other, both ways and evenly", () => {
  for (const k of range(7).map((i) => i + 1)) {
    const assignment = Assignment.from(range(20 * k).map((i) => i % k));
    for (const numRanks of range(9).map((i) => i + 1)) {
      const map = assignment.onRanks(numRanks);
      const forth = range(k).flatMap((part) => [...map.ranksOf(part)].map((rank) => `${part} ${rank}`));
      const back = range(numRanks).flatMap((rank) => [...map.partsOf(rank)].map((part) => `${part} ${rank}`));
      expect(forth).toEqual(back);
      expect(forth.length).toBe(Math.max(k, numRanks));
      expect(new Set(range(20 * k).map((i) => `${i % k} ${map.ranks[i]}`))).toEqual(new Set(forth));
    }
  }
});

test("moves are listed as a whole, and by sender and receiver", () => {
  const moves = five.movesFrom([2, 3, 0, 1, 3]);
  expect(plain(moves)).toEqual({ items: [1, 2, 4], from: [3, 0, 3], to: [0, 2, 0] });
  expect(plain([moves.exports(3).items, moves.imports(2).from, moves.exports(1).items])).toEqual([[1, 4], [0], []]);
  expectError(() => five.movesFrom([0]), "INVALID_ARGUMENT", /length of earlier must be 5/);
});

test("renumbering leaves the most items, or the most weight, in place", () => {
  expect(plain(five.renumbered(Assignment.from([0, 1, 0, 2, 1])))).toEqual({
    parts: [0, 1, 0, 2, 1],
    k: 3,
    numbers: [1, 2, 0],
  });
  expect(five.renumbered([0, 1, 0, 0, 1], [1, 1, 1, 9, 1]).parts[3]).toBe(0);
});

// A search without prices on the numbers took minutes for this.
test("renumbering many parts that have little in common is quick", () => {
  const [k, next] = [16_000, random(1)];
  const [parts, earlier] = [0, 1].map(() => Int32Array.from(range(25 * k), () => next() * k));
  expect(new Set(Assignment.from(parts, k).renumbered(earlier).numbers).size).toBe(k);
}, 30_000);

test("arrays, graphs and matrices are split", () => {
  expect(five.split(["a", "b", "c", "d", "e"])).toEqual([["b", "e"], ["d"], ["a", "c"]]);
  expect(five.split(Float32Array.from(range(10)), 2)[0]).toEqual(Float32Array.of(2, 3, 8, 9));

  const graph = Graph.fromEdges({
    numVertices: 5,
    edges: [0, 2, 2, 3, 0, 1],
    edgeWeights: [7, 8, 9],
    vertexWeights: range(5),
  });
  expect(plain(five.split(graph)[2])).toMatchObject({
    graph: { neighbors: [1, 0], edgeWeights: [7, 7], vertexWeights: [0, 2] },
    vertices: [0, 2],
    ghosts: [1, 3],
  });

  const matrix = SparseMatrix.fromCsr({
    rows: 5,
    columns: 2,
    offsets: [0, 1, 3, 3, 4, 5],
    indices: [0, 0, 1, 1, 1],
    values: [1, 2, 3, 4, 5],
  });
  expect(plain(five.split(matrix)[0])).toMatchObject({ rows: 2, columns: 2, offsets: [0, 2, 3], values: [2, 3, 5] });
  expect(plain(five.split(matrix.transpose(), "columns")[0])).toMatchObject({ indices: [0, 0, 1], values: [2, 3, 5] });
  expectError(() => five.split(path(4)), "INVALID_ARGUMENT", /graph.numVertices must be the number of items, 5/);
});

test("picking more entries than an array has keeps them all", () => {
  for (const Type of [Array, Float64Array, Buffer]) expect([...pick(Type.from([5, 6]), [1, 1, 0])]).toEqual([6, 6, 5]);
});
