// The stored form of a cut tree, and its checks.

import { checkInteger, checkLength, copyIds, invalid, type NumberArray } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import type { Box, Cut, Cutting } from "../space/cuts.js";
import { childOf, rootOf } from "./regions.js";

/** @internal */
export const FORMAT = "kerf-cut-tree";
/** @internal Version 1 has no sphere. Version 2 has only that, and its places were made with JavaScript's own sines. */
export const VERSION = 3;

/** A `CutTree` as plain data. */
export interface CutTreeJson {
  readonly format: "kerf-cut-tree";
  readonly version: number;
  /** Whether the bounds and the cuts are those of the unit sphere in space. */
  readonly sphere?: boolean;
  readonly bounds: Box;
  readonly cuts: readonly Cut[];
  readonly leaves: readonly number[];
}

function checkFinite(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw invalid(name, "a finite number", value);
}

/** @internal */
export function checkPoint(name: string, point: NumberArray, dimension: number): number[] {
  checkLength(name, point, dimension);
  return Array.from(point as ArrayLike<number>, (x, axis) => checkFinite(`${name}[${axis}]`, x));
}

/** @internal */
export function checkBox(
  name: string,
  box: { readonly min: NumberArray; readonly max: NumberArray },
  dimension: number,
): Box {
  const [min, max] = [checkPoint(`${name}.min`, box.min, dimension), checkPoint(`${name}.max`, box.max, dimension)];
  const axis = min.findIndex((least, a) => least > max[a]);
  if (axis >= 0) throw invalid(`${name}.max[${axis}]`, `at least ${name}.min[${axis}], ${min[axis]}`, max[axis]);
  return { min, max };
}

function checkCuts(given: readonly Cut[], dimension: number): Cut[] {
  if (!Array.isArray(given)) throw invalid("cuts", "an array", given);
  const cuts: Cut[] = [];
  const isOnCurve = (cut: Cut | undefined): boolean => cut?.axis === undefined && cut?.normal === undefined;
  for (const pending = [rootOf(given)]; cuts.length < given.length; ) {
    const node = pending.pop();
    if (!node || node.count === 1) continue;
    const name = `cuts[${node.cut}]`;
    const { lowLeaves, axis, normal, position, pivot } = given[node.cut] ?? {};
    cuts.push({
      lowLeaves: checkInteger(`${name}.lowLeaves`, lowLeaves, 1, node.count - 1),
      ...(axis !== undefined && { axis: checkInteger(`${name}.axis`, axis, 0, dimension - 1) }),
      ...(normal !== undefined && { normal: checkPoint(`${name}.normal`, normal, dimension) }),
      position: checkFinite(`${name}.position`, position),
      ...(pivot !== undefined && { pivot: checkPoint(`${name}.pivot`, pivot, dimension) }),
    });
    if (isOnCurve(cuts.at(-1)) !== (isOnCurve(cuts[0]) && (dimension === 2 || dimension === 3)))
      throw new KerfError(
        "INVALID_ARGUMENT",
        `${name} must have an axis or a normal, unless all cuts lie on a curve in 2 or 3 dimensions`,
      );
    pending.push(childOf(cuts, node, true), childOf(cuts, node, false));
  }
  return cuts;
}

function parseText(text: string): CutTreeJson {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new KerfError("INVALID_ARGUMENT", `a cut tree must be JSON: ${(cause as Error).message}`, { cause });
  }
}

/** @internal */
export function parseTree(
  source: CutTreeJson | string,
): Cutting & { leaves: Int32Array; sphere: boolean; version: number } {
  const json = typeof source === "string" ? parseText(source) : source;
  if (json?.format !== FORMAT) throw invalid("format", `"${FORMAT}"`, json?.format);
  const sphere = json.sphere === true;
  const { version } = json;
  if (version !== VERSION && version !== (sphere ? 2 : 1))
    throw invalid("version", "1, 2 on a sphere, or 3, which is the latest that this release of kerf reads", version);
  const dimension = checkInteger("the length of bounds.min", checkLength("bounds.min", json.bounds?.min), 1);
  if (sphere && dimension !== 3) throw invalid("the length of bounds.min", "3 on a sphere", dimension);
  const cuts = checkCuts(json.cuts, dimension);
  const leaves = copyIds("leaves", json.leaves, 0, cuts.length, cuts.length + 1);
  const used = new Set(leaves);
  const beyond = leaves.findIndex((part) => part >= used.size);
  if (beyond >= 0) throw invalid(`leaves[${beyond}]`, `below the number of parts, ${used.size}`, leaves[beyond]);
  return { bounds: checkBox("bounds", json.bounds, dimension), cuts, leaves, sphere, version };
}
