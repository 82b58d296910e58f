import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { DistributedVector, IdMap, solve } from "kerf/distributed";
import { MultiVector, solve as solveSerially } from "kerf/sparse";
import { diffusion, joined, LAYOUTS, mapOf, matrices, spread } from "./matrices.js";
import { close, noise, range, same, whole } from "./support.js";

export const algebra = {
  "reductions of vectors match the serial ones"(world) {
    const map = mapOf(world, 50);
    for (const complex of [false, true]) {
      const [x, y] = [1, 2].map((seed) => MultiVector.zeros({ rows: 50, columns: 2, complex }).randomize(seed));
      const [u, v] = [spread(map, x), spread(map, y)];
      const flat = (entries) => entries.flatMap((entry) => (complex ? [entry.re, entry.im] : [entry]));
      close(flat(u.dot(v)), flat(x.dot(y)));
      close(flat(u.mean()), flat(x.mean()));
      for (const p of [1, 2, 3.5, Infinity]) close(u.norm(p), x.norm(p));
      close(u.weightedNorm(v), x.weightedNorm(y));
      close(
        u.innerProducts(v).data,
        MultiVector.zeros({ rows: 2, columns: 2, complex }).setProduct(x, y, { transpose: "left", conjugate: true })
          .data,
      );
      if (!complex) same([...u.min(), ...u.max()], [...x.min(), ...x.max()]);
      u.local.scale(1e200);
      close(u.norm(), x.scale(1e200).norm());
    }
    same(DistributedVector.zeros(map).norm(), [0]);
  },

  "entries that other ranks own are assembled, fetched and redistributed"(world) {
    const { rank, size } = world;
    const x = DistributedVector.zeros(mapOf(world, 6), { columns: 2 });
    x.submit([0, 5, 5], [1, 2, 3]).submit([3n], [rank], 1).assemble();
    same(joined(x), [size, 0, 0, 0, 0, 0, 0, (size * (size - 1)) / 2, 0, 0, 5 * size, 0]);
    same(
      x
        .submit([5], [rank + 10])
        .assemble("overwrite")
        .fetch([5, 0, 5]).data,
      [size + 9, size, size + 9, 0, 0, 0],
    );
    const backwards = IdMap.from(world, rank === size - 1 ? range(6).reverse() : []);
    same(joined(x.redistribute(backwards)).slice(0, 2), [size + 9, 0]);
    assert.throws(() => x.submit(rank === 0 ? [6] : [], rank === 0 ? [1] : []).assemble(), /no rank owns the id 6/);
    same(x.assemble().fetch([0]).data, [size, 0]);
    const reversed = DistributedVector.zeros(IdMap.from(world, x.map.ids().reverse()), { columns: 2 });
    if (x.map.count > 1) assert.throws(() => x.dot(reversed), /y has another map/);
  },

  "a vector is not read between submit and assemble"(world) {
    const [, matrix] = matrices(world, diffusion(6, 0), [6, 6], "rows");
    const [x, y] = [0, 1].map(() => DistributedVector.zeros(matrix.rows));
    if (world.rank === world.size - 1) x.submit([0], [3]);
    const reads = [
      ...["norm", "min", "max", "mean"].map((name) => () => x[name]()),
      ...["dot", "innerProducts", "weightedNorm"].flatMap((name) => [() => x[name](y), () => y[name](x)]),
      ...[() => x.fetch([0]), () => x.redistribute(y.map), () => solve(matrix, x), () => matrix.setDiagonal(x)],
      ...(world.rank === world.size - 1 ? [() => matrix.multiply(x, y), () => matrix.multiply(y, x)] : []),
    ];
    for (const read of reads) assert.throws(read, { code: "INVALID_ARGUMENT", message: /wait for assemble/ });
    same(x.assemble().norm(), [3]);
  },

  "the grid layout is even, wherever the entries lie"(world) {
    const lopsided = range(1200).map((i) => [i % 60, i % 25 === 0 ? 20 + i / 25 : Math.floor(i / 60), 1]);
    const shapes = [lopsided, lopsided.map(([i, j]) => [j, i, 1]), range(70).map((j) => [3, j, 1]), [[0, 0, 1]], []];
    for (const entries of shapes) {
      const [serial, matrix] = matrices(world, entries, [70, 70], "grid");
      assert.ok(matrix.numLocalEntries <= Math.ceil((1.2 * entries.length) / world.size), `${matrix.numLocalEntries}`);
      const x = MultiVector.zeros({ rows: 70 }).randomize(1);
      close(joined(matrix.multiply(spread(matrix.columns, x), spread(matrix.rows, x))), serial.multiply(x).data);
    }
  },

  "a product has the same bits on every transport, untuned or under given plans"(world) {
    const entries = range(3000).map((i) => [i % 90, Math.floor(90 * noise(i)), noise(-i) - 0.5]);
    const [[, matrix], [, twin]] = [0, 1].map(() => matrices(world, entries, [90, 90], "grid"));
    const x = spread(matrix.columns, MultiVector.zeros({ rows: 90 }).randomize(1));
    const bitsOf = (one) =>
      createHash("md5")
        .update(joined(one.multiply(x, x.copy())))
        .digest("hex");
    const untuned = bitsOf(matrix);
    twin.tune({ calls: 1e4 });
    matrix.applyPlans(twin.plans);
    assert.equal(bitsOf(matrix), bitsOf(twin));
    matrix.applyPlans(["sliced", "csr"].map((format) => `kerf-plan 1\nproduct ${format}\n`));
    return [untuned, bitsOf(matrix)];
  },

  "a product reads its options only to check them, as a serial one does"(world) {
    const entries = range(6).map((i) => [i, 5 - i, 1, 0]);
    const [serial, matrix] = matrices(world, entries, [6, 6], "grid");
    let reads = 0;
    const options = {
      get transpose() {
        reads++;
        return false;
      },
    };
    const y = matrix.multiply(
      new Float64Array(matrix.columns.count).fill(1),
      new Float64Array(matrix.rows.count),
      options,
    );
    same(whole(world, y), [1, 1, 1, 1, 1, 1]);
    const distributedReads = reads;
    serial.multiply(new Float64Array(6), new Float64Array(6), options);
    assert.equal(distributedReads, reads - distributedReads);
  },

  "products in every layout match the serial ones"(world) {
    const entries = range(400).map((i) => [
      Math.floor(37 * noise(i)),
      Math.floor(23 * noise(i + 500)),
      noise(-i),
      noise(3 * i),
    ]);
    for (const [layout, complex, transpose] of LAYOUTS.flatMap((name) =>
      range(4).map((i) => [name, i > 1, i % 2 > 0]),
    )) {
      const [serial, matrix] = matrices(world, entries, [37, 23], layout, complex);
      const maps = transpose ? [matrix.rows, matrix.columns] : [matrix.columns, matrix.rows];
      const [x, y] = maps.map(({ globalCount: rows }) =>
        MultiVector.zeros({ rows, columns: 2, complex }).randomize(rows),
      );
      const options = { alpha: 2, beta: -0.5, transpose, conjugate: transpose };
      matrix.tune({ calls: 100 });
      close(
        joined(matrix.multiply(spread(maps[0], x), spread(maps[1], y), options)),
        serial.multiply(x, y, options).copy("row").data,
      );
    }
    const [serial, matrix] = matrices(world, entries, [37, 23], "grid");
    const y = matrix.multiply(
      new Float64Array(matrix.columns.count).fill(1),
      new Float64Array(matrix.rows.count).fill(Number.NaN),
    );
    close(whole(world, y), serial.multiply(new Float64Array(23).fill(1)));
  },

  "CG and GMRES find the serial solution"(world) {
    const b = MultiVector.zeros({ rows: 40 }).randomize(3);
    const cases = [
      ["cg", 0, "none"],
      ["cg", 0, "jacobi"],
      ["cg", 0, "ic0"],
      ["gmres", 0.3, "ilu0"],
      ["bicgstab", 0.3, "jacobi"],
    ];
    for (const [layout, [method, drift, preconditioner]] of LAYOUTS.flatMap((name) =>
      cases.map((one) => [name, one]),
    )) {
      const [serial, matrix] = matrices(world, diffusion(40, drift), [40, 40], layout);
      const options = { method, preconditioner, tolerance: 1e-11 };
      const [found, expected] = [solve(matrix, spread(matrix.rows, b), options), solveSerially(serial, b, options)];
      assert.ok(found.converged);
      close(joined(found.x), expected.x, 1e-8);
      if (method === "cg" && preconditioner !== "ic0") assert.ok(Math.abs(found.iterations - expected.iterations) <= 1);
    }
    const [, singular] = matrices(world, diffusion(39, 0), [40, 40], "rows");
    assert.throws(
      () => solve(singular, spread(singular.rows, b), { preconditioner: "jacobi" }),
      /invertible for jacobi/,
    );
  },
};
