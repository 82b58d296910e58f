import { describe, expect, test } from "vitest";
import { Graph } from "../../lib/index.js";
import { MultiVector, Permutation, SparseMatrix } from "../../lib/sparse/index.js";
import { fromRows, refuses, toRows } from "./inputs.js";

const TABLE = [
  [1, 0, 2],
  [0, 3, 0],
];
const SHAPE = { rows: 2, columns: 3 };

describe("making a matrix", () => {
  test("a symmetric one may be given with both triangles, which must agree", () => {
    const values = Float64Array.of(1, 2, 2, 3);
    const whole = {
      rows: 2,
      columns: 2,
      offsets: [0, 2, 4],
      indices: [0, 1, 0, 1],
      symmetry: "symmetric",
      triangle: "both",
    };
    const A = SparseMatrix.fromCsr({ ...whole, values, share: true });
    A.set(0, 1, 7);
    expect([A.symmetry, ...values]).toEqual(["symmetric", 1, 7, 7, 3]);
    values[1] = 0;
    A.refresh();
    expect([A.symmetry, ...A.values]).toEqual(["general", 1, 0, 7, 3]);
    refuses(() => SparseMatrix.fromCsr({ ...whole, values }), /must be symmetric, but the entry at \(0, 1\)/);
    refuses(
      () => SparseMatrix.fromCsr({ ...whole, offsets: [0, 2, 3], indices: [0, 1, 1], values: [1, 0, 3] }),
      /no mirror/,
    );
  });

  test("rows, columns and triplets, from 0 or 1, unsorted or repeated, give the same", () => {
    const all = [
      SparseMatrix.fromCsr({ ...SHAPE, offsets: [0, 2, 3], indices: [0, 2, 1], values: [1, 2, 3] }),
      SparseMatrix.fromCsr({ ...SHAPE, base: 1, offsets: [1, 4, 5], indices: [3, 1, 3, 2], values: [0.5, 1, 1.5, 3] }),
      SparseMatrix.fromCsc({ ...SHAPE, offsets: [0, 1, 2, 3], indices: [0, 1, 0], values: Int8Array.of(1, 3, 2) }),
      SparseMatrix.fromTriplets({
        ...SHAPE,
        base: 1,
        rowIndices: [2, 1, 1, 2],
        columnIndices: [2, 3, 1, 2],
        values: [4, 2, 1, -1],
      }),
    ];
    for (const A of all) expect([toRows(A), [...A.offsets], [...A.indices]]).toEqual([TABLE, [0, 2, 3], [0, 2, 1]]);
  });

  test("one triangle stands for both, and a unit diagonal is implied", () => {
    expect(
      toRows(
        fromRows(
          [
            [1, 0],
            [2, 3],
          ],
          { symmetry: "symmetric" },
        ),
      ),
    ).toEqual([
      [1, 2],
      [2, 3],
    ]);
    expect(
      toRows(
        fromRows(
          [
            [0, 2],
            [0, 0],
          ],
          { symmetry: "skew-symmetric" },
        ),
      ),
    ).toEqual([
      [0, 2],
      [-2, 0],
    ]);
    expect(
      toRows(
        fromRows(
          [
            [1, [2, 5]],
            [0, 0],
          ],
          { symmetry: "hermitian" },
        ),
      ),
    ).toEqual([
      [
        [1, 0],
        [2, 5],
      ],
      [
        [2, -5],
        [0, 0],
      ],
    ]);
    expect(
      toRows(
        fromRows(
          [
            [0, 0],
            [7, 0],
          ],
          { triangle: "lower", unitDiagonal: true },
        ),
      ),
    ).toEqual([
      [1, 0],
      [7, 1],
    ]);
  });

  test("faults are named", () => {
    const good = { ...SHAPE, offsets: [0, 2, 3], indices: [0, 2, 1], values: [1, 2, 3] };
    refuses(() => SparseMatrix.fromCsr({ ...good, offsets: [0, 2] }), /length of offsets must be 3/);
    refuses(() => SparseMatrix.fromCsr({ ...good, offsets: [0, 4, 3] }), /offsets\[2\]/);
    refuses(() => SparseMatrix.fromCsr({ ...good, indices: [0, 3, 1] }), /indices\[1\]/);
    refuses(() => SparseMatrix.fromCsr({ ...good, complex: true }), /length of values must be 6/);
    refuses(() => SparseMatrix.fromCsr({ ...good, share: true }), /Float64Array/);
    refuses(
      () =>
        fromRows(
          [
            [1, 2],
            [2, 1],
          ],
          { symmetry: "symmetric" },
        ),
      /entry 2, at \(1, 0\), lies outside the upper/,
    );
    refuses(() => fromRows([[[1, 1]]], { symmetry: "hermitian" }), /diagonal of a hermitian/);
    refuses(() => fromRows([[1]], { unitDiagonal: true }), /unitDiagonal/);
  });

  test.each([[[0, 1]], [[1, 0]]])("values in the order %j are shared both ways, or else copied", (indices) => {
    const values = Float64Array.of(1, 2);
    const [copied, shared] = [false, true].map((share) =>
      SparseMatrix.fromCsr({ rows: 1, columns: 2, offsets: [0, 2], indices, values, share }),
    );
    shared.set(0, indices[1], 20);
    expect([...values]).toEqual([1, 20]);
    values[0] = 10;
    shared.refresh();
    expect([copied, shared].map((A) => A.multiply([1, 1])[0])).toEqual([3, 30]);
  });
});

describe("changing a matrix", () => {
  test("entries, cliques and diagonals are read, set and added to", () => {
    const A = fromRows(TABLE);
    A.set(0, 2, 5);
    A.add(1, 1, 1);
    A.addDiagonal([10, 10]);
    expect([...A.getClique([1, 0], [1, 2])]).toEqual([14, 0, 0, 5]);
    A.setClique([0], [2, 1, 0], [7, 0, 8]);
    expect([0, 2, -1].map((offset) => [...A.getDiagonal(offset)])).toEqual([[8, 14], [7], [0]]);
  });

  test("a change outside the pattern is refused whole", () => {
    const A = fromRows(TABLE);
    refuses(() => A.addClique([0], [0, 1], [5, 5]), /no entry at \(0, 1\)/);
    refuses(() => A.set(2, 0, 1), /row must be/);
    refuses(() => A.set(0, 0, { re: 1, im: 1 }), /real number/);
    expect(toRows(A)).toEqual(TABLE);
  });

  test("elements are assembled into a fixed pattern, and boundary rows are zeroed", () => {
    const A = SparseMatrix.fromCliques({ size: 3, offsets: [0, 2, 4], indices: [0, 1, 2, 1] });
    for (const element of [
      [0, 1],
      [2, 1],
    ])
      A.addClique(element, element, [1, -1, -1, 1]);
    expect([A.numEntries, toRows(A)]).toEqual([
      7,
      [
        [1, -1, 0],
        [-1, 2, -1],
        [0, -1, 1],
      ],
    ]);
    A.zeroRows([0], { diagonal: 5, columns: true });
    A.zeroRows([2]);
    expect(toRows(A)).toEqual([
      [5, 0, 0],
      [0, 2, -1],
      [0, 0, 0],
    ]);
  });

  test("a symmetry holds under writes, and is given up when scaling breaks it", () => {
    const A = fromRows(
      [
        [1, 0],
        [2, 3],
      ],
      { symmetry: "symmetric" },
    );
    A.add(0, 1, 1);
    A.addClique([0, 1], [0, 1], [1, 1, 1, 1]);
    expect([A.symmetry, toRows(A)]).toEqual([
      "symmetric",
      [
        [2, 4],
        [4, 4],
      ],
    ]);
    A.scale({ rows: [1, 2], columns: [10, 1] });
    expect([A.symmetry, toRows(A)]).toEqual([
      "general",
      [
        [20, 4],
        [80, 8],
      ],
    ]);
  });
});

test("norms and transposes", () => {
  const A = fromRows([
    [1, -2],
    [0, 2],
    [4, 0],
  ]);
  expect(["frobenius", "one", "infinity", "max"].map((kind) => A.norm(kind))).toEqual([5, 5, 4, 4]);
  expect(toRows(A.transpose())).toEqual([
    [1, 0, 4],
    [-2, 2, 0],
  ]);
  const C = fromRows([[0, [3, 4]]]);
  expect([C.norm("max"), toRows(C.transpose({ conjugate: true }))]).toEqual([5, [[[0, 0]], [[3, -4]]]]);
});

describe("permutations", () => {
  const turn = Permutation.from([2, 0, 1]);

  test("move arrays and vectors, and have an inverse and a composition", () => {
    const swap = Permutation.from([1, 0, 2]);
    expect(turn.apply(["a", "b", "c"])).toEqual(["c", "a", "b"]);
    expect(turn.apply(Int16Array.of(1, 2, 3, 4, 5, 6), 2)).toEqual(Int16Array.of(5, 6, 1, 2, 3, 4));
    expect([...turn.apply(MultiVector.from([1, 2, 3, 4, 5, 6], { rows: 3, columns: 2, layout: "row" })).data]).toEqual([
      5, 1, 3, 6, 2, 4,
    ]);
    expect(turn.followedBy(swap).apply([7, 8, 9])).toEqual(swap.apply(turn.apply([7, 8, 9])));
    expect(turn.followedBy(turn.inverse())).toEqual(Permutation.identity(3));
  });

  test("move the rows and columns of a matrix, and the vertices of a graph", () => {
    expect(toRows(fromRows(TABLE).permute({ columns: turn }))).toEqual([
      [2, 1, 0],
      [0, 0, 3],
    ]);
    expect(toRows(fromRows(TABLE).permute({ rows: Permutation.from([1, 0]) }))).toEqual([TABLE[1], TABLE[0]]);
    const graph = turn.apply(
      Graph.fromEdges({ numVertices: 3, edges: [0, 1, 1, 2], edgeWeights: [5, 6], vertexWeights: [1, 2, 3] }),
    );
    expect([graph.neighbors, graph.edgeWeights, graph.vertexWeights].map((array) => [...array])).toEqual([
      [2, 2, 0, 1],
      [6, 5, 6, 5],
      [3, 1, 2],
    ]);
  });

  test("must list each place once, and fit what they move", () => {
    refuses(() => Permutation.from([0, 0]), /order\[1\] must be unlike order\[0\]/);
    refuses(() => turn.apply([1, 2]), /length of array/);
    refuses(() => fromRows(TABLE).permute({ rows: turn }), /rows.size must be 2/);
  });
});
