// Places on a sphere. They are cut as the points of the unit sphere in space, where neither the date line nor a pole is an
// edge. A part's region is then what its leaves hold of the surface.

import { checkBoolean, invalid, type NumberArray } from "../core/checks.js";
import { readingOf } from "../io/reading.js";
import { checkFinite, type PointSet, type Points, pointSetOf } from "../model/points.js";
import type { Box } from "../space/cuts.js";
import { hull } from "./regions.js";
import { checkPoint } from "./tree-format.js";

const RADIANS = Math.PI / 180;
/** Covers the rounding of sines and their inverses. */
const SLACK = 1e-12;
/** A query follows the boundary of a region down to this many halvings of its box. */
const FINEST = 10;

/** From -180 up to, but without, 180, so that one meridian has one place however it is spelt. */
function wrap(longitude: number): number {
  return longitude >= -180 && longitude < 180 ? longitude : (((longitude % 360) + 540) % 360) - 180;
}

/** The cosine and the sine by their series, bit for bit as in native/request/points.cc. Those of libraries differ. */
function directionOf(degrees: number): number[] {
  const quarters = Math.floor(degrees / 90 + 0.5);
  const x = (degrees - 90 * quarters) * RADIANS;
  let [cos, sin] = [1, 1];
  for (let n = 16; n > 0; n -= 2) {
    cos = 1 - cos * ((x * x) / (n * (n - 1)));
    sin = 1 - sin * ((x * x) / (n * (n + 1)));
  }
  const sign = quarters & 2 ? -1 : 1;
  return quarters & 1 ? [-sign * sin * x, sign * cos] : [sign * cos, sign * sin * x];
}

const byLibrary = (degrees: number): number[] => [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];

function vectorOf(latitude: number, longitude: number, direct = directionOf): number[] {
  const [[across, up], [east, north]] = [direct(latitude), direct(wrap(longitude))];
  const radius = Math.abs(latitude) === 90 ? 0 : across;
  // Adding 0 turns -0 into 0, which JSON would do to a stored tree.
  return [radius * east + 0, radius * north + 0, up + 0];
}

function checkLatitude(name: string, latitude: number): void {
  if (Math.abs(latitude) > 90)
    throw invalid(name, "from -90 to 90 (the latitude comes before the longitude)", latitude);
}

/** The point in space for a latitude and a longitude that a user gave, as a tree of that `version` has it. */
export function checkPlace(name: string, place: NumberArray, version: number): number[] {
  const [latitude, longitude] = checkPoint(name, place, 2);
  checkLatitude(`${name}[0]`, latitude);
  return vectorOf(latitude, longitude, version === 2 ? byLibrary : directionOf);
}

/** With `sphere`, points that were read as x and y have the longitude first. */
export function located<P extends Points>(points: P, sphere: boolean | undefined): P {
  return sphere && readingOf(points)?.longitudeFirst
    ? { ...points, geographic: { latitude: 1, longitude: 0 } }
    : points;
}

/** The points to cut: on a sphere those in space, and otherwise the points as they are. */
export function spaceOf(points: Points, sphere: boolean | undefined): PointSet & { readonly isSphere: boolean } {
  const set = pointSetOf(located(points, sphere));
  if (!checkBoolean("sphere", sphere ?? set.geographic !== undefined)) return { ...set, isSphere: false };
  if (!set.geographic && set.axes.length !== 2)
    throw invalid("the dimension", "2 on a sphere, for latitude and longitude", set.axes.length);
  checkFinite(set);
  const [north, east] = [set.axes[set.geographic?.latitude ?? 0], set.axes[set.geographic?.longitude ?? 1]];
  const values = new Float64Array(3 * set.numPoints);
  for (let i = 0; i < set.numPoints; i++) {
    const latitude = north.values[i * north.stride];
    if (Math.abs(latitude) > 90) checkLatitude(`the latitude of point ${i}`, latitude);
    values.set(vectorOf(latitude, east.values[i * east.stride]), 3 * i);
  }
  const axes = [0, 1, 2].map((offset) => ({ name: "coordinates", values: values.subarray(offset), stride: 3, offset }));
  return { ...set, axes, geographic: undefined, isSphere: true };
}

/** The least and the greatest distance from the origin to a box, along its first `count` axes. */
function reachOf({ min, max }: Box, count: number): [number, number] {
  const [lows, highs] = [min.slice(0, count), max.slice(0, count)];
  return [
    Math.hypot(...lows.map((low, a) => Math.max(low, -highs[a], 0))),
    Math.hypot(...lows.map((low, a) => Math.max(-low, highs[a]))),
  ];
}

/** Whether two boxes in space share a point of the surface. */
export function meetOnSurface(a: Box, b: Box): boolean {
  const min = a.min.map((low, axis) => Math.max(low, b.min[axis]) - SLACK);
  const max = a.max.map((high, axis) => Math.min(high, b.max[axis]) + SLACK);
  const [nearest, farthest] = reachOf({ min, max }, 3);
  return min.every((low, axis) => low <= max[axis]) && nearest <= 1 && farthest >= 1;
}

/** The latitudes and longitudes of what a box in space holds of the surface. East of 180, the longitudes count on. */
export function chartOf(box: Box): Box {
  const [inner, outer] = reachOf(box, 2);
  const [lowest, highest] = [outer + SLACK, inner - SLACK].map((radius) => Math.sqrt(Math.max(1 - radius * radius, 0)));
  const [low, high] = [Math.max(box.min[2] - SLACK, -highest), Math.min(box.max[2] + SLACK, highest)];
  const heights = [low > -lowest ? Math.max(low, lowest) : low, high < lowest ? Math.min(high, -lowest) : high];
  const [south, north] = heights.map((z) => Math.asin(Math.min(Math.max(z, -1), 1)) / RADIANS).sort((a, b) => a - b);
  if (inner === 0) return { min: [south, -180], max: [north, 180] };
  const angleOf = (x: number, y: number): number => Math.atan2(y, x) / RADIANS;
  const middle = angleOf(box.min[0] + box.max[0], box.min[1] + box.max[1]);
  const turns = [box.min[0], box.max[0]].flatMap((x) =>
    [box.min[1], box.max[1]].map((y) => wrap(angleOf(x, y) - middle)),
  );
  const west = wrap(middle + Math.min(...turns) - 1e-9);
  return { min: [south, west], max: [north, west + Math.max(...turns) - Math.min(...turns) + 2e-9] };
}

/** The least box in space around a box of latitudes and longitudes. Its extremes lie at corners, or due north or east. */
function enclose({ min: [south, west], max: [north, east] }: Box): Box {
  const quarters = Array.from({ length: 12 }, (_, i) => 90 * i - 180).filter((at) => at > west && at < east);
  const latitudes = [south, north, ...(south < 0 && north > 0 ? [0] : [])];
  const vectors = latitudes.flatMap((latitude) => [west, east, ...quarters].map((at) => vectorOf(latitude, at)));
  return hull(vectors.map((vector) => ({ min: vector.map((x) => x - SLACK), max: vector.map((x) => x + SLACK) })));
}

/**
 * The parts that meet a box of latitudes and longitudes, which runs east from `min` to `max`. `partsMeeting` answers for a
 * box in space, and `partAt` for a place.
 */
export function partsOnChart(
  box: { readonly min: NumberArray; readonly max: NumberArray },
  partsMeeting: (box: Box) => Set<number>,
  partAt: (point: number[]) => number,
): Set<number> {
  const [[south, from], [north, to]] = [checkPoint("box.min", box.min, 2), checkPoint("box.max", box.max, 2)];
  checkLatitude("box.min[0]", south);
  checkLatitude("box.max[0]", north);
  if (south > north) throw invalid("box.max[0]", `at least box.min[0], ${south}`, north);
  const span = to >= from ? Math.min(to - from, 360) : wrap(to - from - 180) + 180;
  const found = new Set<number>();
  // Coarse patches come first, so that most parts are known before any boundary is followed.
  let patches: Box[] = [{ min: [south, wrap(from)], max: [north, wrap(from) + span] }];
  for (let depth = 0; patches.length > 0; depth++) {
    const middleOf = ({ min, max }: Box): number[] => min.map((low, a) => (low + max[a]) / 2);
    for (const place of patches.map(middleOf)) found.add(partAt(place));
    patches = patches.flatMap((patch) => {
      const open = [...partsMeeting(enclose(patch))].filter((part) => !found.has(part));
      if (depth === FINEST) for (const part of open) found.add(part);
      if (depth === FINEST || open.length === 0) return [];
      const middle = middleOf(patch);
      const [rows, columns] = middle.map((at, a) =>
        at > patch.min[a]
          ? [
              [patch.min[a], at],
              [at, patch.max[a]],
            ]
          : [[at, at]],
      );
      return rows.flatMap(([s, n]) => columns.map(([w, e]) => ({ min: [s, w], max: [n, e] })));
    });
  }
  return found;
}
