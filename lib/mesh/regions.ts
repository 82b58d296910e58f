// Where a mesh is refined, coarsened or weighted.

import { checkAmount, checkInteger, checkKeys, invalid, type NumberArray } from "../core/checks.js";
import { checkBox, checkPoint } from "../geometric/tree-format.js";
import type { Mesh } from "../model/mesh.js";
import { centroids } from "./geometry.js";

/** A sphere, a box, or a share of all places that is drawn at random. Points have x, y and z, and boundaries are inside. */
export type Region =
  | { readonly center: NumberArray; readonly radius: number }
  | { readonly min: NumberArray; readonly max: NumberArray }
  | { readonly fraction: number; readonly seed?: number };

function draw(count: number, fraction: number, seed: number): Uint8Array {
  const marks = new Uint8Array(count);
  // Selection sampling, with a Weyl sequence through a 32-bit mixer for its random numbers.
  for (let i = 0, wanted = Math.round(fraction * count); i < count; i++) {
    let bits = Math.imul(i + 1, 0x9e3779b9) ^ Math.imul(seed, 0x632be5ab);
    bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
    bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
    marks[i] = Number(((bits >>> 0) / 2 ** 32) * (count - i) < wanted);
    wanted -= marks[i];
  }
  return marks;
}

/** @internal 1 for each of the points that is in the region. Without one, all are. */
export function mark(coordinates: Float64Array, region: Region | undefined): Uint8Array {
  const marks = new Uint8Array(coordinates.length / 3);
  if (region === undefined) return marks.fill(1);
  checkKeys("region", region, ["center", "radius", "min", "max", "fraction", "seed"]);
  if ("fraction" in region) {
    checkKeys("region", region, ["fraction", "seed"]);
    if (checkAmount("fraction", region.fraction) > 1) throw invalid("fraction", "from 0 to 1", region.fraction);
    return draw(marks.length, region.fraction, checkInteger("seed", region.seed ?? 0, 0, 2 ** 32 - 1));
  }
  if ("center" in region) {
    checkKeys("region", region, ["center", "radius"]);
    const [[x, y, z], radius] = [checkPoint("center", region.center, 3), checkAmount("radius", region.radius)];
    return marks.map((_, i) =>
      Number(Math.hypot(coordinates[3 * i] - x, coordinates[3 * i + 1] - y, coordinates[3 * i + 2] - z) <= radius),
    );
  }
  checkKeys("region", region, ["min", "max"]);
  const { min, max } = checkBox("region", region, 3);
  return marks.map((_, i) =>
    Number(min.every((least, a) => coordinates[3 * i + a] >= least && coordinates[3 * i + a] <= max[a])),
  );
}

/** The mesh in which the cells whose centroids are in a region have the given weight. */
export function weighRegion(mesh: Mesh, region: Region, weight: number): Mesh {
  const marks = mark(centroids(mesh), region);
  checkAmount("weight", weight);
  return mesh.withWeights(Float64Array.from(marks, (isIn, cell) => (isIn ? weight : (mesh.cellWeights?.[cell] ?? 1))));
}
