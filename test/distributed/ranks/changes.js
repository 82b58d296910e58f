import assert from "node:assert/strict";
import { DistributedMatrix, IdMap, solve } from "kerf/distributed";
import { MultiVector, Permutation } from "kerf/sparse";
import { diffusion, joined, LAYOUTS, mapOf, matrices, spread } from "./matrices.js";
import { close, noise, range, runOf, same, whole } from "./support.js";

const SIZE = 14;
const ALL = range(SIZE);
/** Elements that share unknowns, so that several ranks give terms of one entry. */
const ELEMENTS = ALL.map((i) => [i, (i + 1) % SIZE, (5 * i + 3) % SIZE]);
const ENTRIES = ELEMENTS.flatMap((ids) => ids.flatMap((i) => ids.map((j) => [i, j]))).map((at, k) => [
  ...at,
  noise(k) - 0.5,
  noise(-k),
]);
const NORMS = ["frobenius", "one", "infinity", "max"];

/** Runs a check on a serial matrix and its twin, in each layout. One of the three is complex. */
function inEachLayout(world, check) {
  for (const [i, layout] of LAYOUTS.entries()) {
    const complex = i === world.size % 3;
    check(...matrices(world, ENTRIES, [SIZE, SIZE], layout, complex), complex);
  }
}

/** Compares the entries, and a product in case the kernels have missed a change. */
function agree(serial, matrix) {
  const [rows, columns] = [range(serial.rows), range(serial.columns)];
  close(matrix.getClique(rows, columns), serial.getClique(rows, columns));
  const [x, y] = [columns, rows].map(({ length }) =>
    MultiVector.zeros({ rows: length, complex: serial.complex }).randomize(2),
  );
  const under = (map, vector) => spread(mapOf(map.world, vector.rows), vector).redistribute(map);
  const product = matrix.multiply(under(matrix.columns, x), under(matrix.rows, y));
  close(product.fetch(rows).data, serial.multiply(x).data);
}

export const changes = {
  "entries and cliques are set and added from any rank, and the plans stay"(world) {
    const { rank, size } = world;
    inEachLayout(world, (serial, matrix, complex) => {
      if (!complex) matrix.applyPlans(new Array(2).fill("kerf-plan 1\nproduct sliced\n"));
      const { plans, numLocalEntries } = matrix;
      for (const step of [1, 2]) {
        for (const one of [serial, matrix]) one.scale(0);
        for (const [e, ids] of ELEMENTS.entries()) {
          const values = range(complex ? 18 : 9).map((k) => noise(step * 1000 + 20 * e + k));
          serial.addClique(ids, ids, values);
          if ((e + step) % size === rank) matrix.addClique(ids, ids, values);
        }
        serial.add(0, 1, size);
        agree(serial, matrix.add(0n, 1, 1).assemble());
      }
      const last = range(complex ? 4 : 2).map((k) => k + 7);
      serial.set(4, 4, size);
      serial.setClique([13], [0, 13], last);
      if (rank === 0) matrix.setClique([13], [0, 13], last).set(0, 7, 0);
      agree(
        serial,
        matrix
          .set(4, 4, -1)
          .set(4, 4, rank + 1)
          .assemble(),
      );
      assert.deepEqual([matrix.plans, matrix.numLocalEntries], [plans, numLocalEntries]);
    });
  },

  "norms, the diagonal, scaling and zeroRows match the serial ones"(world) {
    inEachLayout(world, (serial, matrix, complex) => {
      close(
        NORMS.map((kind) => matrix.norm(kind)),
        NORMS.map((kind) => serial.norm(kind)),
      );
      close(joined(matrix.getDiagonal()), serial.getDiagonal());
      const [u, v] = [1, 2].map((seed) => MultiVector.zeros({ rows: SIZE, complex }).randomize(seed));
      const [left, right] = [u, v].map((vector) => spread(matrix.rows, vector));
      const own = (ids) => ids.filter((_, i) => i % world.size === world.rank);
      const factor = complex ? { re: 1, im: -2 } : 3;
      for (const [method, given, spreadOut = given, options] of [
        ["scale", factor],
        ["scale", { rows: u.data, columns: v.data }, { rows: left, columns: right.local.data }],
        ["zeroRows", [13, 2, 2], own([13, 2, 2]), { diagonal: factor }],
        ["zeroRows", [0, 9], own([0, 9]), { columns: true }],
        ["addDiagonal", u.data, left],
        ["setDiagonal", v.data, right],
      ]) {
        serial[method](given, options);
        matrix[method](spreadOut, options);
        agree(serial, matrix);
      }
    });
  },

  "a matrix is permuted, and moved to other maps and layouts"(world) {
    const dealt = IdMap.from(world, ALL.filter((id) => (id + 1) % world.size === world.rank).reverse());
    const [down, across] = [3, 5].map((step) => ALL.map((i) => (step * i + 1) % SIZE));
    const own = (order) => order.slice(...runOf(world, SIZE));
    inEachLayout(world, (serial, matrix) => {
      const permuted = serial.permute({ rows: Permutation.from(down), columns: Permutation.from(across) });
      agree(permuted, matrix.permute({ rows: own(down) }).permute({ columns: own(across) }));
      const moved = matrix.redistribute({ rows: dealt });
      assert.ok(moved.rows === dealt && moved.columns === dealt && moved.layout === matrix.layout);
      agree(serial, moved);
      const skewed = matrix.redistribute({ columns: dealt, layout: "rows" });
      assert.equal(world.allReduce(skewed.numLocalEntries), serial.numEntries);
      for (const one of [serial, skewed]) one.zeroRows([5], { diagonal: 2, columns: true });
      agree(serial, skewed);
    });
    const [serial, tall] = matrices(
      world,
      ENTRIES.filter(([, j]) => j < 9),
      [SIZE, 9],
      "grid",
    );
    for (const one of [serial, tall]) one.zeroRows([1, 12], { columns: true });
    agree(serial, tall.redistribute({ rows: dealt }));
    close(joined(tall.getDiagonal()), [...serial.getDiagonal(), 0, 0, 0, 0, 0]);
  },

  "ids of 63 bits name entries"(world) {
    const idOf = (rank) => 2n ** 62n + BigInt(rank % world.size);
    const [own, next] = [idOf(world.rank), idOf(world.rank + 1)];
    const matrix = DistributedMatrix.fromTriplets({
      rows: IdMap.from(world, [own]),
      rowIds: [next],
      columnIds: [next],
      values: [1],
    });
    same(whole(world, matrix.add(next, next, 2).assemble().getDiagonal().local.data), new Array(world.size).fill(3));
  },

  "a bad change is an error on all ranks, and changes nothing"(world) {
    const isLast = world.rank === world.size - 1;
    const [serial, matrix] = matrices(
      world,
      diffusion(SIZE, 0).filter(([i, j]) => i + j > 0),
      [SIZE, SIZE],
      "given",
    );
    const ones = new Float64Array(matrix.rows.count).fill(1);
    const onLast = (note) => (isLast ? note() : matrix).assemble();
    for (const [change, message] of [
      [() => onLast(() => matrix.add(1, 1, 1).add(2, 9, 1)), /the pattern has no entry at \(2, 9\)/],
      [() => onLast(() => matrix.add(1, 1, 1).add(1, 99, 1)), /no rank owns the id 99 of the columns/],
      [() => (isLast ? matrix.set(1, 1, 1) : matrix).add(2, 2, 1).assemble(), /both set and added/],
      [() => matrix.addClique([1], [1, 2], [1]), /length of values must be 2/],
      [() => matrix.zeroRows(isLast ? [0, 5] : [], { diagonal: 1 }), /no entry at \(0, 0\)/],
      [() => matrix.zeroRows(isLast ? [-1] : []), /rows\[0\] must be/],
      [() => matrix.setDiagonal(ones), /no entry at \(0, 0\)/],
      [() => matrix.scale({ rows: isLast ? new Float64Array(99) : ones }), /rows/],
      [() => matrix.norm(isLast ? "two" : "one"), /kind must be/],
      [() => matrix.permute({ rows: range(matrix.rows.count).map((i) => i + SIZE) }), /permutation|no rank owns/],
      [() => matrix.redistribute({ rows: mapOf(world, SIZE + 1) }), /number of ids in rows must be 14/],
    ])
      assert.throws(change, { name: "KerfError", message });
    if (world.size > 1) assert.throws(() => matrix.scale(world.rank), /same as on rank 0/);
    agree(serial, matrix);
    if (isLast) assert.throws(() => matrix.add(1, 1, 1).multiply(ones, ones.slice()), /wait for assemble/);
    for (const read of [
      () => matrix.norm(),
      () => matrix.getDiagonal(),
      () => matrix.scale(2),
      () => solve(matrix, ones),
    ])
      assert.throws(read, /the matrix has entries that wait for assemble/);
  },
};
