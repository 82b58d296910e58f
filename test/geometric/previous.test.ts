import { describe, expect, test } from "vitest";
import { CutTree, partition, partitionPoints } from "../../lib/index.js";
import { isCompiled } from "../support/files.js";
import { grid, random, range } from "../support/inputs.js";
import { expectError } from "../support/judge.js";
import { CLOUDS, cloud, METHODS, pointAt } from "../support/points.js";

/** Moves each coordinate by up to `step`. */
function drift({ coordinates }, next, step = 0.001) {
  for (let i = 0; i < coordinates.length; i++) coordinates[i] += step * (2 * next() - 1);
}

const countMoved = (parts, previous) =>
  parts.reduce((sum, part, i) => sum + Number(previous[i] >= 0 && part !== previous[i]), 0);
const shareMoved = (parts, previous) => countMoved(parts, previous) / parts.length;

function expectTreeAgrees(points, { parts, tree }, stride = 1) {
  const stored = CutTree.fromJSON(JSON.stringify(tree));
  const wrong = [];
  for (let i = 0; i < parts.length; i += stride) if (stored.partOf(pointAt(points, i)) !== parts[i]) wrong.push(i);
  expect(wrong).toEqual([]);
}

/** The sum of the distances from the points of a plane to the centres of their parts. */
function spreadOf({ coordinates }, { parts, k, partWeights }) {
  const centers = new Float64Array(2 * k);
  for (const [i, x] of coordinates.entries()) centers[2 * parts[i >> 1] + (i & 1)] += x / partWeights[parts[i >> 1]];
  const away = (i, axis) => coordinates[2 * i + axis] - centers[2 * parts[i] + axis];
  return parts.reduce((sum, _, i) => sum + Math.hypot(away(i, 0), away(i, 1)), 0);
}

describe.runIf(isCompiled).each(METHODS)("%s with previous", (method) => {
  test("moves under 2% of 300,000 points that drift by 0.1%, and the tree agrees", () => {
    const [points, next] = [cloud("uniform", 300_000, 3), random(2)];
    let previous = partitionPoints(points, { k: 64, method }).parts;
    for (let step = 0; step < 4; step++) {
      drift(points, next);
      const result = partitionPoints(points, { k: 64, method, previous });
      expect(result).toMatchObject({ feasible: true, movedWeight: countMoved(result.parts, previous) });
      expect(result.movedWeight).toBeLessThan(0.02 * 300_000);
      expectTreeAgrees(points, result, 37);
      previous = result.parts;
    }
  });

  test.each(Object.keys(CLOUDS))("hardly changes the parts of a %s cloud at rest", (name) => {
    for (const dimension of method === "hilbert" ? [1, 2, 3] : [1, 2, 3, 7, name === "uniform" ? 40 : 16]) {
      for (const k of [1, 2, 7, 24]) {
        const points = cloud(name, 3000, dimension);
        const previous = partitionPoints(points, { k, method }).parts;
        const result = partitionPoints(points, { method, previous });
        // Another cut may fit nearly as well. On the lattice, hundreds of points coincide.
        const most = { uniform: 0, lattice: 0.05 }[name] ?? 0.005;
        expect(result.k).toBe(k);
        expect(result.movedWeight / 3000, `${dimension} dimensions, k = ${k}`).toBeLessThanOrEqual(most);
      }
    }
  });

  test("follows weights, shares, a sphere, new points and renumbered parts", () => {
    const count = 40_000;
    const cases = [
      { weights: range(count).map((i) => 1 + (i % 7) / 3) },
      { shares: range(12).map((part) => 1 + (part % 3)) },
      { sphere: true },
      { change: (part, i) => (i % 5 === 0 ? -1 : part) },
      { change: (part) => (5 * part + 3) % 12 },
    ];
    for (const { weights, change = (part) => part, ...more } of cases) {
      const [points, options] = [
        { ...cloud("uniform", count, 2), weights },
        { k: 12, method, ...more },
      ];
      if (more.sphere) points.coordinates = points.coordinates.map((x, i) => (i % 2 ? 360 * x : 160 * x - 80));
      const previous = partitionPoints(points, options).parts.map(change);
      drift(points, random(3), more.sphere ? 0.2 : 0.001);
      const result = partitionPoints(points, { ...options, previous });
      expect(result.feasible).toBe(true);
      expect(shareMoved(result.parts, previous)).toBeLessThan(0.02);
      expectTreeAgrees(points, result, 11);
    }
  });

  test("takes any earlier parts, and any k", () => {
    const [points, next] = [cloud("uniform", 6000, 2), random(4)];
    const fresh = partitionPoints(points, { k: 16, method });
    expect(partitionPoints(points, { k: 16, method, previous: range(6000).fill(-1) }).parts).toEqual(fresh.parts);
    for (const previous of [
      range(6000).map(() => Math.floor(16 * next())),
      range(6000).fill(2 ** 30),
      ...[3, 15, 17, 200].map((k) => partitionPoints(points, { k, method }).parts),
      ...METHODS.map((other) => partitionPoints(points, { k: 16, method: other }).parts),
    ]) {
      const result = partitionPoints(points, { k: 16, method, previous, epsilon: 0 });
      expect([...result.partWeights]).toEqual(range(16).fill(375));
      expect(spreadOf(points, result)).toBeLessThan(1.2 * spreadOf(points, fresh));
      expectTreeAgrees(points, result);
    }
    const few = cloud("lattice", 40, 2);
    expect(partitionPoints(few, { k: 40, method, previous: range(40).reverse() }).feasible).toBe(true);
  });

  test("keeps the parts compact while a cloud is sheared and stretched for 300 steps", () => {
    const points = cloud("uniform", 8000, 2);
    let [previous, moved] = [partitionPoints(points, { k: 16, method }).parts, 0];
    for (let step = 1; step <= 300; step++) {
      const { coordinates } = points;
      for (let i = 0; i < coordinates.length; i += 2)
        coordinates[i] = 1.005 * coordinates[i] + 0.003 * coordinates[i + 1];
      const result = partitionPoints(points, { method, previous });
      if (step % 20 === 0)
        expect(spreadOf(points, result)).toBeLessThan(
          1.2 * spreadOf(points, partitionPoints(points, { k: 16, method })),
        );
      [previous, moved] = [result.parts, moved + result.movedWeight];
    }
    // A curve cannot lean or stretch with the cloud.
    expect(moved / 300 / 8000).toBeLessThan(method === "hilbert" ? 0.04 : 0.02);
  });

  test("does not depend on the threads", () => {
    const points = cloud("clustered", 150_000, 3);
    const previous = partitionPoints(points, { k: 100, method }).parts;
    drift(points, random(5));
    const [one, many] = [1, 5].map((threads) => partitionPoints(points, { method, previous, threads }));
    expect(countMoved(many.parts, one.parts)).toBe(0);
    expect(many.tree.toJSON()).toEqual(one.tree.toJSON());
  });

  test("keeps most points where several weights need groups of regions", () => {
    const points = cloud("uniform", 20_000, 2);
    const weighted = {
      ...points,
      weights: [range(20_000).fill(1), range(20_000).map((i) => 1 + 9 * points.coordinates[2 * i])],
    };
    const previous = partitionPoints(weighted, { k: 8, method }).parts;
    drift(points, random(6));
    const result = partitionPoints(weighted, { method, previous });
    expect(result.feasible).toBe(true);
    expect(shareMoved(result.parts, previous)).toBeLessThan(0.3);
    expectTreeAgrees(points, result, 7);
  });
});

test.runIf(isCompiled)("previous is checked", () => {
  const cut = (previous) => () => partitionPoints(cloud("uniform", 3, 2), { k: 2, previous });
  expectError(cut([0, 1]), "INVALID_ARGUMENT", /the length of previous/);
  expectError(cut([0, 1, -2]), "INVALID_ARGUMENT", /previous\[2\]/);
  expectError(cut([0, 1, 0.5]), "INVALID_ARGUMENT", /previous\[2\]/);
  expectError(() => partition(grid(2), { k: 2, previous: [0, 0, 1, 1] }), "INVALID_ARGUMENT", /previous/);
});

test.runIf(!isCompiled)("the fallback refuses previous by name", () => {
  const cut = () => partitionPoints(cloud("uniform", 2, 2), { k: 2, previous: [0, 1] });
  expectError(cut, "BACKEND_UNAVAILABLE", /previous/);
});
