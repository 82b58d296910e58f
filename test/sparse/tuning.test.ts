import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MultiVector } from "../../lib/sparse/index.js";
import { isCompiled } from "../support/files.js";
import { expectWithin, fromRows, generate, KINDS, laplacian, noise, refuses } from "./inputs.js";

const planFor = (...lines) => `kerf-plan 1\n${lines.map((line) => `${line}\n`).join("")}`;
const UNTUNED = planFor("product csr");

test.each(Object.keys(KINDS))(
  "whatever tune picks for a %s matrix gives the same products, and can be applied again",
  (kind) => {
    const A = KINDS[kind]();
    const [fresh, x, w] = [A.copy(), noise(A.columns), noise(A.rows)];
    const { format, plan, speedup, seconds } = A.tune({ calls: 1000, transposeCalls: 1000 });
    expect(plan).toBe(A.plan);
    expect(plan).toContain(`kerf-plan 1\nproduct ${format}`);
    expect(seconds).toBeGreaterThan(0);
    expect(Math.sign(speedup - 1)).toBe(plan.includes("product csr\n") ? 0 : 1);
    expectWithin(A.multiply(x), fresh.multiply(x), 1e-12);
    expectWithin(
      A.multiply(w, undefined, { transpose: true }),
      fresh.multiply(w, undefined, { transpose: true }),
      1e-12,
    );
    fresh.applyPlan(plan);
    expect(fresh.plan).toBe(plan);
    expectWithin(fresh.multiply(x), A.multiply(x), 0);
  },
);

test("too few calls, be they promised or seen, buy no tuning", () => {
  const A = KINDS.banded();
  A.multiply(noise(A.columns));
  for (const options of [{ calls: 10 }, {}, { calls: 1e6, formats: [], reorder: false }])
    expect(A.tune(options)).toMatchObject({ format: "csr", plan: UNTUNED, speedup: 1 });
});

test("without hints, the calls so far are what the tuner is told to expect", () => {
  const A = laplacian(3);
  const told = [];
  A.copies.direct.tune = ({ calls }) => told.push(calls);
  for (let i = 0; i < 70; i++) A.multiply(noise(9));
  A.tune();
  A.tune({ calls: 5 });
  expect(told).toEqual([70, 5]);
});

test("hints narrow the choice", () => {
  const { plan } = KINDS.blocked().tune({ calls: Infinity, formats: ["blocks"], block: [3, 2], reorder: false });
  expect([planFor("product blocks 3x2"), UNTUNED]).toContain(plan);
});

test("bad hints and plans are refused", () => {
  const A = laplacian(3);
  refuses(() => A.tune({ calls: -1 }), /calls/);
  refuses(() => A.tune({ block: [9, 1] }), /block\[0\]/);
  refuses(() => A.tune({ vectors: 0 }), /vectors/);
  refuses(() => A.tune({ formats: ["ellpack"] }), /formats\[0\]/);
  refuses(() => A.applyPlan("kerf-plan 2\nproduct csr"), /line 1 of the plan must be "kerf-plan 1"/);
  refuses(() => A.applyPlan(planFor("product blocks 9x9")), /line 2/);
  refuses(() => A.applyPlan(planFor("product csr", "product sliced")), /line 3/);
});

test.each([
  "sliced 16-bit",
  "blocks 2x2",
  "diagonals",
  "symmetric",
  "sliced reordered",
  "sliced column-blocked",
  "csr together",
])("%s follows each change, and pads no infinity into other rows", (format) => {
  const [A, plain] = [laplacian(12), laplacian(12)];
  A.applyPlan(planFor(`product ${format}`, "transpose sliced"));
  const x = noise(144);
  x[70] = Infinity;
  const changes = [
    (B) => B.addClique([3, 4], [3, 4], [1, 2, 2, 1]),
    (B) => B.setDiagonal(noise(144)),
    (B) => B.scale(3),
    (B) => B.set(50, 51, 9),
    (B) => B.zeroRows([20], { diagonal: 1 }),
    (B) => {
      B.values[100] = 7;
      B.refresh();
    },
  ];
  for (const change of changes) {
    for (const B of [A, plain]) change(B);
    for (const transpose of [false, true])
      expectWithin(A.multiply(x, undefined, { transpose }), plain.multiply(x, undefined, { transpose }), 1e-13);
  }
  const kept = planFor(`product ${format === "symmetric" ? "csr" : format}`, "transpose sliced");
  if (isCompiled) expect(A.plan).toBe(kept);
});

test.each(["csr", "diagonals", "sliced", "symmetric"])("the %s plan that an earlier release wrote applies", (name) => {
  const [A, plan] = [laplacian(7), readFileSync(new URL(`version-1/${name}.plan`, import.meta.url), "utf8")];
  A.applyPlan(plan);
  expectWithin(A.multiply(noise(49)), laplacian(7).multiply(noise(49)), 1e-14);
  if (isCompiled) expect(A.plan).toBe(plan);
});

describe.skipIf(!isCompiled)("the addon's formats", () => {
  test("complex matrices are tuned, and so are products with several vectors", () => {
    const C = KINDS.banded({ complex: true });
    const tried = C.copies.direct.tune({
      calls: 1000,
      formats: ["sliced"],
      block: [0, 0],
      reorder: false,
      untimed: true,
    });
    expect([tried, C.plan]).toEqual([1, planFor("product sliced 16-bit")]);
    for (const layout of ["column", "row"]) {
      const [A, X] = [KINDS.random(), MultiVector.zeros({ rows: 2503, columns: 9, layout }).randomize()];
      const expected = A.multiply(X).data;
      expect(A.tune({ calls: 1000, vectors: 9, layout }).plan).toMatch(/ (singly|together)\n$/);
      expectWithin(A.multiply(X).data, expected, 1e-13);
    }
  });

  test("the partitioner's order keeps the entries of a shuffled grid within parts, and hubs' columns come first", () => {
    const [size, side] = [40_000, 200];
    const steps = [1, side, size - 1, size - side].map((step) => step * 7919);
    const grid = generate(size, size, (row) => steps.map((step) => (row + step) % size));
    const hubs = generate(size, size, (row, pick) => [row, pick(size), 77 * pick(9), 77 * pick(500)]);
    for (const [A, order] of [
      [grid, "partitioned"],
      [hubs, "column-blocked"],
    ]) {
      const expected = A.multiply(noise(size));
      A.applyPlan(planFor(`product sliced 16-bit ${order}`));
      expectWithin(A.multiply(noise(size)), expected, 1e-14);
    }
    const { offsets, indices } = grid.permute(grid.reordering);
    expect(indices.subarray(0, offsets[5000]).every((column) => column < 15_000)).toBe(true);
    expect([...hubs.reordering.columns.order.subarray(0, 9)].every((column) => column % 77 === 0)).toBe(true);
  });

  test("a plan that does not suit the matrix changes nothing", () => {
    const A = laplacian(4, 0.5);
    A.applyPlan(planFor("product diagonals"));
    refuses(
      () => A.applyPlan(planFor("product sliced", "transpose symmetric")),
      /suits the matrix, but is "symmetric"/,
    );
    expect(A.plan).toBe(planFor("product diagonals"));
    refuses(() => fromRows([[[1, 1]]]).applyPlan(planFor("product diagonals")), /suits the matrix/);
    A.release();
    expect(A.plan).toBe(UNTUNED);
  });

  test("a reordering can be viewed, and brings a scrambled ring close to the diagonal", () => {
    const ring = generate(101, 101, (row) => [(row + 37) % 101, (row + 64) % 101]);
    expect(ring.reordering).toBeUndefined();
    ring.applyPlan(planFor("product sliced reordered"));
    const { offsets, indices } = ring.permute(ring.reordering);
    expect(
      Math.max(...indices.map((column, k) => Math.abs(column - offsets.findLastIndex((start) => start <= k)))),
    ).toBe(2);
  });

  test("each format reads fewer bytes of the matrix that it is made for", () => {
    const share = (A, format) => {
      const before = A.copies.direct.bytes();
      A.applyPlan(planFor(`product ${format}`));
      return A.copies.direct.bytes() / before;
    };
    expect(share(KINDS.banded(), "diagonals")).toBeLessThan(0.67);
    expect(share(KINDS.blocked(), "blocks 3x3")).toBeLessThan(0.68);
    expect(share(KINDS.symmetric(), "symmetric")).toBeLessThan(0.56);
    expect(share(KINDS.random(), "sliced 16-bit")).toBeLessThan(0.87);
  });

  test("writing into the matrix's own index arrays does not reach the kernels", () => {
    const A = laplacian(5);
    const expected = A.multiply(noise(25));
    A.indices.fill(2 ** 30);
    expectWithin(A.multiply(noise(25)), expected, 0);
    A.release();
    refuses(() => A.multiply(noise(25)), /indices\[0\]/);
  });
});
