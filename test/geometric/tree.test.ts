import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CutTree, partitionPoints, readCutTree, writeCutTree } from "../../lib/index.js";
import { file } from "../support/files.js";
import { random, range } from "../support/inputs.js";
import { expectError, netsOf } from "../support/judge.js";
import { CLOUDS, cloud, METHODS, pointAt } from "../support/points.js";

const holds = ({ min, max }, point, slack = 0) => point.every((x, a) => x >= min[a] - slack && x <= max[a] + slack);
const sorted = (parts) => [...new Set(parts)].sort((a, b) => a - b);
const pairsOf = (graph) =>
  netsOf(graph)
    .map(({ pins }) => pins.join())
    .sort();

/** The part at each node of a fine lattice over a flat box. */
function raster(tree, { min, max }, side) {
  const at = (i, axis) => min[axis] + ((max[axis] - min[axis]) * i) / (side - 1);
  return range(side * side).map((v) => {
    const point = [at(v % side, 0), at(Math.floor(v / side), 1)];
    return { point, part: tree.partOf(point) };
  });
}

describe.each(METHODS)("the tree of %s", (method) => {
  test.each(Object.keys(CLOUDS))("places the points of a %s cloud, and boxes among them", (name) => {
    for (const dimension of [1, 2, 3]) {
      const points = cloud(name, 400, dimension);
      const all = range(400).map((i) => pointAt(points, i));
      const { parts, tree } = partitionPoints(points, { k: 11, method });
      const partsWithin = (box) => sorted(parts.filter((_, i) => holds(box, all[i])));
      const boxes = range(11).map((part) => tree.boxOf(part));
      for (const [i, point] of all.entries()) {
        expect(partsWithin({ min: point, max: point })).toContain(tree.partOf(point));
        expect(holds(boxes[parts[i]], point)).toBe(true);
        const other = all[(7 * i) % 400];
        const box = {
          min: point.map((x, a) => Math.min(x, other[a])),
          max: point.map((x, a) => Math.max(x, other[a])),
        };
        if (i % 8 === 0) expect([...tree.partsIn(box)]).toEqual(expect.arrayContaining(partsWithin(box)));
      }
    }
  });

  const { tree } = partitionPoints(cloud("slanted", 600, 2), { k: 9, method });

  test("finds the parts that a raster of a box finds, also beyond the bounds", () => {
    const next = random(2);
    let missed = 0;
    for (let trial = 0; trial < 30; trial++) {
      const min = [14 * next() - 8, 26 * next() - 14];
      const box = { min, max: min.map((x) => x + 4 * next()) };
      const [found, seen] = [[...tree.partsIn(box)], sorted(raster(tree, box, 60).map(({ part }) => part))];
      expect(found).toEqual(expect.arrayContaining(seen));
      missed += found.length - seen.length;
    }
    // A raster can miss a sliver.
    expect(missed).toBeLessThanOrEqual(2);
  });

  test("gives the boxes and the neighbours that a raster gives", () => {
    const side = 300;
    const nodes = raster(tree, tree.bounds, side);
    for (const part of range(9)) {
      const own = nodes.filter((node) => node.part === part).map(({ point }) => point);
      const box = tree.boxOf(part);
      expect(own.every((point) => holds(box, point, 1e-9))).toBe(true);
      for (const corner of [box.min, box.max]) {
        for (const axis of [0, 1]) expect(own.some((point) => Math.abs(point[axis] - corner[axis]) < 0.25)).toBe(true);
      }
    }
    const pairsWithin = (reach) => {
      const pairs = new Set();
      for (const [v, { part }] of nodes.entries()) {
        for (const [dx, dy] of [
          [reach, 0],
          [0, reach],
          [reach, reach],
          [reach, -reach],
        ]) {
          const other = (v % side) + dx < side ? nodes[v + dx + dy * side]?.part : undefined;
          if (other !== undefined && other !== part) pairs.add(sorted([part, other]).join());
        }
      }
      return [...pairs];
    };
    const pairs = pairsOf(tree.neighbors());
    expect(pairs).toEqual(expect.arrayContaining(pairsWithin(1)));
    expect([1, 2].flatMap(pairsWithin)).toEqual(expect.arrayContaining(pairs));
  });

  test("is the same after it was saved", () => {
    const path = file("cuts.json.gz");
    writeCutTree(path, tree);
    const loaded = readCutTree(path);
    expect(loaded.toJSON()).toEqual(tree.toJSON());
    expect(raster(loaded, tree.bounds, 20)).toEqual(raster(tree, tree.bounds, 20));
  });
});

const STORED = {
  format: "kerf-cut-tree",
  version: 1,
  bounds: { min: [0, 0], max: [4, 2] },
  cuts: [
    { lowLeaves: 1, axis: 0, position: 1 },
    { lowLeaves: 1, normal: [1, 1], position: 4, pivot: [3, 1] },
  ],
  leaves: [2, 0, 1],
};

test("a tree of version 1 opens, and answers as worked out on paper", () => {
  const tree = CutTree.fromJSON(JSON.stringify(STORED));
  expect(
    [
      [0.5, 9],
      [1, 0],
      [2, 2],
      [3, 1],
      [4, 1],
    ].map((point) => tree.partOf(point)),
  ).toEqual([2, 0, 0, 1, 1]);
  expect(tree.boxOf(1).min.map((x) => Math.round(x * 1e9) / 1e9)).toEqual([2, 0]);
  expect(pairsOf(tree.neighbors())).toEqual(["0,1", "0,2"]);
  expect(tree.renumbered([1, 2, 0]).partOf([0, 0])).toBe(0);
});

test.each([
  [{ version: 2 }, /version must be 1/],
  [{ version: 4 }, /the latest that this release of kerf reads, but is 4/],
  [{ format: "other" }, /format must be "kerf-cut-tree"/],
  [
    { cuts: [{ lowLeaves: 3, axis: 0, position: 1 }, STORED.cuts[1]] },
    /cuts\[0\].lowLeaves must be a whole number from 1 to 2/,
  ],
  [{ cuts: [STORED.cuts[0], { lowLeaves: 1, position: 1 }] }, /cuts\[1\] must have an axis or a normal/],
  [{ cuts: [STORED.cuts[0], null] }, /cuts\[1\].lowLeaves/],
  [{ leaves: [0, 2, 2] }, /leaves\[1\] must be below the number of parts, 2/],
  [{ bounds: { min: [0, 3], max: [4, 2] } }, /bounds.max\[1\] must be at least/],
])("a stored tree with %j is refused", (change, message) => {
  expectError(() => readCutTree(file("a.json", JSON.stringify({ ...STORED, ...change }))), "INVALID_FILE", message);
});

test.each([
  ["rcb", [1, 1, 1, 0, 2, 3, 2, 0, 3, 3, 2, 0]],
  ["rib", [2, 3, 2, 2, 1, 1, 0, 0, 3, 3, 1, 0]],
  ["hilbert", [1, 2, 1, 1, 3, 3, 0, 0, 2, 2, 3, 0]],
])("the %s tree that release 0.1.0 wrote places its points, and is written again as it was", (method, parts) => {
  const stored = new URL(`version-1/${method}.tree`, import.meta.url);
  const tree = readCutTree(stored);
  expect(range(12).map((p) => tree.partOf([2 * p, 2 * p + 1].map((i) => (7 * i * i + i) % 23)))).toEqual(parts);
  expect(tree.toJSON()).toEqual(JSON.parse(readFileSync(stored, "utf8")));
});
