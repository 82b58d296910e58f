import { describe, expect, test } from "vitest";
import { evaluate, improve, partitionPoints } from "../../lib/index.js";
import { isCompiled } from "../support/files.js";
import { grid, random, range } from "../support/inputs.js";
import { expectError } from "../support/judge.js";
import { CLOUDS, cloud, METHODS, pointAt } from "../support/points.js";

function loadsOf({ parts, k }, weigh = () => 1) {
  const loads = new Array(k).fill(0);
  for (const [i, part] of parts.entries()) loads[part] += weigh(i);
  return loads;
}

describe.each(METHODS)("%s", (method) => {
  test.each(Object.keys(CLOUDS))("splits a %s cloud evenly, for any k and dimension", (name) => {
    for (const dimension of method === "hilbert" ? [1, 2, 3] : [1, 2, 3, 7]) {
      for (const k of [1, 2, 7, 24, 500]) {
        const result = partitionPoints(cloud(name, 500, dimension), { k, method, epsilon: 0 });
        const loads = loadsOf(result);
        expect([Math.min(...loads), Math.max(...loads)]).toEqual([Math.floor(500 / k), Math.ceil(500 / k)]);
        expect(result).toMatchObject({ k, feasible: true, cut: 0, partWeights: Float64Array.from(loads) });
      }
    }
  });

  test("a million points at one spot are balanced", () => {
    const result = partitionPoints({ coordinates: new Float32Array(2e6).fill(3), dimension: 2 }, { k: 8, method });
    expect([...result.partWeights]).toEqual(new Array(8).fill(125_000));
  });

  test("cuts a square lattice into its quarters", () => {
    const coordinates = range(256).flatMap((v) => [v % 16, v >> 4]);
    expect(evaluate(grid(16), partitionPoints({ coordinates, dimension: 2 }, { k: 4, method }).parts).cut).toBe(32);
  });

  test.runIf(isCompiled)("gives the same cuts on any number of threads", () => {
    const next = random(5);
    const points = { ...cloud("clustered", 150_000, 3), weights: new Float64Array(150_000).map(next) };
    const [one, ...others] = [1, 2, 5].map((threads) => partitionPoints(points, { k: 13, method, threads }));
    for (const other of others) {
      expect(Buffer.compare(Buffer.from(other.parts.buffer), Buffer.from(one.parts.buffer))).toBe(0);
      expect(other.tree.toJSON()).toEqual(one.tree.toJSON());
    }
  });

  test.runIf(isCompiled)("cells that are worked on as copies keep their weights, ties and places", () => {
    const points = { ...cloud("clustered", 100_000, 3), weights: new Float64Array(100_000).map((_, i) => i % 3) };
    const result = partitionPoints(points, { k: 100, method });
    expect(result.imbalance).toBeLessThan(0.005);
    expect(range(5000).filter((i) => result.tree.partOf(pointAt(points, 20 * i)) !== result.parts[20 * i])).toEqual([]);
  });

  test.runIf(isCompiled).each(Object.keys(CLOUDS))(
    "copies of copies of a %s cloud give the same on any threads",
    (name) => {
      const points = cloud(name, 280_000, 2);
      const [one, other] = [1, 6].map((threads) => partitionPoints(points, { k: 700, method, threads }));
      expect(new Set(one.partWeights)).toEqual(new Set([400]));
      expect(Buffer.compare(Buffer.from(other.parts.buffer), Buffer.from(one.parts.buffer))).toBe(0);
    },
  );

  test("a cut in a wide gap lies halfway across it", () => {
    const coordinates = new Float64Array(5000).map((_, i) => (i % 2) * 9000 + i);
    expect(partitionPoints({ coordinates, dimension: 1 }, { k: 2, method }).tree.cuts[0].position).toBe(
      (4998 + 9001) / 2,
    );
  });

  test("meets target sizes for a weight", () => {
    const weights = range(3000).map((i) => 1 + (i % 7));
    const total = weights.reduce((a, b) => a + b);
    const result = partitionPoints({ ...cloud("uniform", 3000, 2), weights }, { shares: [1, 2, 5], method });
    for (const [part, load] of loadsOf(result, (i) => weights[i]).entries())
      expect(Math.abs(load - ([1, 2, 5][part] * total) / 8)).toBeLessThan(8);
  });

  test("balances two weights that lie in different places, each to its own targets", () => {
    const points = cloud("uniform", 4000, 2);
    const weights = [range(4000).map((i) => Number(pointAt(points, i)[0] < 0.3)), new Array(4000).fill(1)];
    const shares = [1, 1, 1, 1, 1, 3, 2, 1];
    const result = partitionPoints({ ...points, weights }, { shares, method });
    for (const d of [0, 1]) {
      const total = weights[d].reduce((a, b) => a + b);
      for (const [part, load] of loadsOf(result, (i) => weights[d][i]).entries())
        expect(load).toBeLessThanOrEqual(1.03 * Math.ceil((total * shares[2 * part + d]) / [5, 6][d]));
    }
    expect(result.feasible).toBe(true);
    expect(range(4000).map((i) => result.tree.partOf(pointAt(points, i)))).toEqual([...result.parts]);
  });

  test("leaves no part empty when nearly all weights are 0", () => {
    const weights = range(50).map((i) => Number(i === 7));
    expect(loadsOf(partitionPoints({ ...cloud("uniform", 50, 2), weights }, { k: 9, method }))).not.toContain(0);
  });

  test("orders keys whose difference overflows", () => {
    const points = { coordinates: range(1000).map((i) => (i % 2 ? 1e308 : -1e308)), dimension: 1 };
    const { parts, tree } = partitionPoints(points, { k: 2, method });
    expect([...parts]).toEqual(range(1000).map((i) => i % 2));
    expect([tree.partOf([-1e308]), tree.partOf([1e308])]).toEqual([0, 1]);
  });

  test("takes coordinates of any size", () => {
    for (const scale of [1e308, 5e-324]) {
      const coordinates = range(40).map((i) => scale * ((i % 3) - 1));
      const { partWeights, tree } = partitionPoints({ coordinates, dimension: 2 }, { k: 4, method });
      expect([...partWeights]).toEqual([5, 5, 5, 5]);
      expect(JSON.stringify(tree)).not.toContain("null");
    }
  });
});

test("rib cuts across a slanted rod, where rcb cuts along an axis", () => {
  const coordinates = range(400).flatMap((i) => [(i >> 2) + (i % 4) * 3, (i >> 2) - (i % 4) * 3]);
  const { normal } = partitionPoints({ coordinates, dimension: 2 }, { k: 2, method: "rib" }).tree.cuts[0];
  expect(normal[0]).toBeCloseTo(normal[1], 6);
});

test("consecutive cells of the Hilbert curve are neighbours", () => {
  const points = {
    coordinates: Float64Array.from(range(512).flatMap((v) => [v % 8, (v >> 3) % 8, v >> 6])),
    dimension: 3,
  };
  const { order } = partitionPoints(points, { k: 512, method: "hilbert" }).permutation();
  const step = (i) => Math.hypot(...pointAt(points, order[i]).map((x, a) => x - pointAt(points, order[i + 1])[a]));
  expect(new Set(range(511).map(step))).toEqual(new Set([1]));
});

test("strided axes give what interleaved coordinates do, and are left unchanged", () => {
  const points = cloud("uniform", 300, 2);
  const records = Float64Array.from(range(300).flatMap((i) => [-1, ...pointAt(points, i).reverse(), 7]));
  const before = records.slice();
  const axes = [2, 1].map((offset) => ({ values: records, stride: 4, offset }));
  expect(partitionPoints({ axes }, { k: 6 }).parts).toEqual(partitionPoints(points, { k: 6 }).parts);
  expect(records).toEqual(before);
});

test("lumpy weights are balanced where no straight cut can do it", () => {
  const result = partitionPoints(
    { coordinates: [0, 1, 2, 3], dimension: 1, weights: [5, 5, 1, 1] },
    { k: 2, epsilon: 0 },
  );
  expect([...result.partWeights]).toEqual([6, 6]);
});

test("a point that outweighs a part is named", () => {
  const result = partitionPoints({ coordinates: [0, 1, 2, 3], dimension: 1, weights: [1, 1, 9, 1] }, { k: 2 });
  expect(result).toMatchObject({ feasible: false, reason: expect.stringMatching(/^point 2 weighs 9/) });
});

test("a geometric result seeds the refinement of a graph", () => {
  const next = random(3);
  const coordinates = range(900).flatMap((v) => [(v % 30) + 4 * next(), Math.floor(v / 30) + 4 * next()]);
  const { parts } = partitionPoints({ coordinates, dimension: 2 }, { k: 4 });
  expect(improve(grid(30), parts).cut).toBeLessThan(0.7 * evaluate(grid(30), parts).cut);
});

const line = { coordinates: [0, 1, 2, 3], dimension: 1 };
test.each([
  [
    { coordinates: [0, 1, 2, Number.NaN], dimension: 2 },
    { k: 2 },
    /coordinates\[3\], coordinate 1 of point 1, must be finite/,
  ],
  [{ axes: [[0, 1], Float32Array.of(-Infinity, 0)] }, { k: 1, method: "hilbert" }, /axes\[1\]\[0\].* must be finite/],
  [{ coordinates: [0, 1, 2], dimension: 2 }, { k: 1 }, /length of coordinates must be a multiple of the dimension, 2/],
  [
    { axes: [[0, 1, 2], { values: [0, 1, 2, 3], stride: 2 }] },
    { k: 2 },
    /axes\[1\].values must be 3, so that it reaches index 4/,
  ],
  [line, { k: 2, shares: [1, 2, 3] }, /length of shares must be 2, but is 3/],
  [line, { k: 5 }, /at most the number of points, 4/],
  [{ ...line, ids: ["a", "b", "c", "b"] }, { k: 2 }, /ids\[1\] and ids\[3\] are both "b"/],
  [{ ...line, dimension: 4 }, { k: 1, method: "hilbert" }, /at most 3 for the method hilbert/],
])("bad input %# is refused with its position", (points, options, message) => {
  expectError(() => partitionPoints(points, options), "INVALID_ARGUMENT", message);
});

test("capacities that cannot hold the points are refused", () => {
  expectError(
    () => partitionPoints(line, { capacities: [1, 2] }),
    "CONFLICTING_CONSTRAINTS",
    /sum to 3, but the points weigh 4/,
  );
});

test.each([
  ["rib", (cut) => cut.normal !== undefined],
  ["hilbert", (cut) => cut.normal === undefined && cut.axis === undefined],
])("points with several weights are regrouped from the cuts of %s, and not of another method", (method, isOwn) => {
  const rows = range(400).map((i) => [(i % 20) + i / 50, Math.floor(i / 20)]);
  const weights = rows.flatMap((_, i) => [1, i < 100 ? 5 : 0]);
  const { parts, tree, feasible } = partitionPoints({ rows, weights, weightsPerPoint: 2 }, { k: 3, method });
  expect([feasible, tree.leaves.length > 3, tree.cuts.every(isOwn)]).toEqual([true, true, true]);
  expect(rows.map((row) => tree.partOf(row))).toEqual([...parts]);
});
