import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CutTree, partitionPoints, readCutTree } from "../../lib/index.js";
import { range } from "../support/inputs.js";
import { edgesOf, expectError } from "../support/judge.js";
import { METHODS } from "../support/points.js";

/** From 175 E to 175 W, in 12 columns of 2. */
const sites = range(24).map((i) => [(i % 2) / 4, ((175 + (i >> 1) * 0.9 + 180) % 360) - 180]);
/** Evenly over the globe. */
const globe = range(300).map((i) => [(Math.asin((2 * i + 1) / 300 - 1) * 180) / Math.PI, ((i * 137.5) % 360) - 180]);
const holds = ({ min, max }, [lat, lon]) =>
  lat >= min[0] && lat <= max[0] && [lon, lon + 360].some((at) => at >= min[1] && at <= max[1]);

describe.each(METHODS)("%s on a sphere", (method) => {
  test("makes adjacent territories across the date line", () => {
    const { parts, tree } = partitionPoints({ rows: sites }, { k: 3, method, sphere: true });
    // Each has a third of the 12 columns. The Hilbert curve may wind through one more on each side.
    const columnsOf = (part) => range(24).flatMap((i) => (parts[i] === part ? [i >> 1] : []));
    const spans = range(3).map((part) => columnsOf(part).at(-1) - columnsOf(part)[0] + 1);
    expect(Math.max(...spans)).toBeLessThanOrEqual(method === "hilbert" ? 6 : 4);
    expect([180, -180, 184.9].map((longitude) => tree.partOf([0, longitude]))).toEqual([
      parts[10],
      parts[10],
      parts[22],
    ]);
    expect([...tree.partsIn({ min: [0, 179.9], max: [0.2, -179.9] })]).toEqual([parts[10]]);
  });

  test("has a tree that answers for places, also once it is stored", () => {
    const result = partitionPoints({ rows: globe }, { k: 5, method, sphere: true });
    const tree = CutTree.fromJSON(JSON.stringify(result.tree));
    expect(tree.toJSON()).toMatchObject({ version: 3, sphere: true });
    expect(globe.map((place) => tree.partOf(place))).toEqual([...result.parts]);
    const boxes = range(5).map((part) => tree.boxOf(part));
    expect(globe.filter((place, i) => !holds(boxes[result.parts[i]], place))).toEqual([]);
    const box = { min: [-20, 150], max: [50, 230] };
    const inside = new Set(result.parts.filter((_, i) => holds(box, globe[i])));
    expect([...tree.partsIn(box)]).toEqual(expect.arrayContaining([...inside]));
    expect([...tree.partsIn({ min: globe[77], max: globe[77] })]).toEqual([result.parts[77]]);
  });
});

/** Many of these lie exactly on a cut. */
const graticule = range(17 * 36).map((i) => [10 * Math.floor(i / 36) - 80, 10 * (i % 36) - 180]);

test.each(["rcb", "hilbert"])(
  "a stored %s tree of version 2 places each point as it did, also when stored again",
  (method) => {
    const stored = (ending) => new URL(`version-2/${method}.${ending}`, import.meta.url);
    const tree = CutTree.fromJSON(JSON.stringify(readCutTree(stored("tree"))));
    expect(`${graticule.map((place) => tree.partOf(place)).join(" ")}\n`).toBe(readFileSync(stored("parts"), "utf8"));
  },
);

test("places become the points of the unit sphere, to within rounding", () => {
  for (const [latitude, longitude] of [...globe, [90, 7], [-45, 135], [0, -180]]) {
    const { min } = partitionPoints({ rows: [[latitude, longitude]] }, { k: 1, sphere: true }).tree.bounds;
    const [north, east] = [latitude, longitude].map((degrees) => (degrees * Math.PI) / 180);
    const exact = [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
    expect(Math.hypot(...min.map((x, axis) => x - exact[axis]))).toBeLessThan(1e-15);
  }
});

test("the box of a part that crosses the date line counts on from 180", () => {
  const { parts, tree } = partitionPoints({ rows: sites }, { k: 3, sphere: true });
  const { min, max } = tree.boxOf(parts[8]);
  expect([min[1], max[1]].map(Math.round)).toEqual([178, 182]);
});

test("parts that touch only within the globe are not neighbours", () => {
  const split = (axis, lowLeaves) => ({ axis, lowLeaves, position: 0 });
  const half = [split(1, 2), split(2, 1), split(2, 1)];
  const octants = {
    format: "kerf-cut-tree",
    version: 2,
    sphere: true,
    bounds: { min: [-1, -1, -1], max: [1, 1, 1] },
    cuts: [split(0, 4), ...half, ...half],
    leaves: range(8),
  };
  const edges = edgesOf(CutTree.fromJSON(octants).neighbors());
  expect([edges.length, edges.includes("0-7:1")]).toEqual([24, false]);
});

test("axes that are known for latitude and longitude are taken in either order, and are on a sphere by default", () => {
  const points = { rows: sites.map((site) => site.toReversed()), geographic: { latitude: 1, longitude: 0 } };
  const [unsaid, flat] = [undefined, false].map((sphere) => partitionPoints(points, { k: 3, sphere }).parts);
  expect(unsaid).toEqual(partitionPoints({ rows: sites }, { k: 3, sphere: true }).parts);
  expect(flat).toEqual(partitionPoints({ rows: points.rows }, { k: 3 }).parts);
});

test.each([
  [
    [
      [0, 0],
      [120, 10],
    ],
    /the latitude of point 1 must be from -90 to 90/,
  ],
  [
    [
      [0, 0, 0],
      [1, 1, 1],
    ],
    /the dimension must be 2 on a sphere/,
  ],
  [
    [
      [0, 0],
      [1, Number.NaN],
    ],
    /coordinate 1 of point 1, must be finite/,
  ],
])("%j is refused on a sphere", (rows, message) => {
  expectError(() => partitionPoints({ rows }, { k: 2, sphere: true }), "INVALID_ARGUMENT", message);
});
