// Geometric partitioning in TypeScript. Every method is a recursive bisection by keys, and differs only in those.

import { range, sum } from "../../../core/arrays.js";
import { KerfError } from "../../../core/errors.js";
import type { Cut, Cutting } from "../../../space/cuts.js";
import { boundingBox, dot, fetchPoint, longestAxis, principalAxis, survey } from "../../../space/directions.js";
import { HilbertCurve } from "../../../space/hilbert.js";
import { layOutSlabs } from "../../../space/slabs.js";
import { bisect, type PointProblem, placeCut, Run } from "./bisection.js";

export function cutPoints(problem: PointProblem, parts: Int32Array): Cutting {
  const { numPoints, axes, method, k, shares } = problem;
  const all = range(numPoints);
  const bounds = boundingBox(axes, all);
  if (![...bounds.min, ...bounds.max].every(Number.isFinite))
    throw new KerfError("INVALID_ARGUMENT", "coordinates must be finite");
  const point = new Float64Array(axes.length);
  const curve = method === "hilbert" && axes.length > 1 ? new HilbertCurve(bounds) : undefined;
  const slabs = method === "multijagged" ? layOutSlabs(bounds, k) : undefined;
  const cuts: Cut[] = [];

  /** Settles what the keys of the next cut are, and writes them. Places on the curve stay as they are. */
  const orient = (ids: Int32Array, keys: Float64Array): Pick<Cut, "axis" | "normal"> => {
    if (curve) return {};
    if (method === "rib") {
      const normal = principalAxis(axes, survey(ids));
      for (let i = 0; i < ids.length; i++) keys[i] = dot(normal, fetchPoint(axes, ids[i], point));
      return { normal };
    }
    const axis = slabs?.[cuts.length].axis ?? longestAxis(boundingBox(axes, survey(ids)));
    const { values, stride } = axes[axis];
    for (let i = 0; i < ids.length; i++) keys[i] = values[ids[i] * stride];
    return { axis };
  };

  const descend = (ids: Int32Array, keys: Float64Array, firstPart: number, count: number): void => {
    if (count === 1) {
      for (const id of ids) parts[id] = firstPart;
      return;
    }
    const lowLeaves = slabs?.[cuts.length].lowLeaves ?? count >> 1;
    const share = (of: number): number => (shares ? sum(shares.subarray(firstPart, firstPart + of)) : 0);
    const fraction = share(count) > 0 ? share(lowLeaves) / share(count) : lowLeaves / count;
    const direction = orient(ids, keys);
    const run = new Run(ids, keys, axes);
    const low = bisect(problem, run, { fraction, fewest: lowLeaves, most: ids.length - (count - lowLeaves) });
    cuts.push({ lowLeaves, ...direction, ...placeCut(problem, run, low) });
    descend(ids.subarray(0, low), keys.subarray(0, low), firstPart, lowLeaves);
    descend(ids.subarray(low), keys.subarray(low), firstPart + lowLeaves, count - lowLeaves);
  };

  const keys = new Float64Array(numPoints);
  for (let id = 0; curve && id < numPoints; id++) keys[id] = curve.keyOf(fetchPoint(axes, id, point));
  descend(all, keys, 0, k);
  return { bounds, cuts };
}
