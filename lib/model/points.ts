// Sets of points, as callers give them and as the engines take them.

import {
  checkAmount,
  checkInteger,
  checkKeys,
  checkLength,
  conflict,
  copyAmounts,
  invalid,
  type NumberArray,
  toNumbers,
} from "../core/checks.js";
import type { Column } from "../space/cuts.js";
import { checkIds, type Ids } from "./ids.js";
import { MAX_WEIGHTS_PER_VERTEX } from "./vertices.js";

/** One number for each point, within a larger array: that of point i is `values[offset + i * stride]`. */
export interface StridedArray {
  readonly values: NumberArray;
  /** The default is 1. */
  readonly stride?: number;
  /** The default is 0. */
  readonly offset?: number;
}

/** Points in space, given by `coordinates` or by `axes`. A `Float64Array` or a `Float32Array` of them is read where it lies. */
export interface Points {
  /** The coordinates of each point in turn: x0, y0, z0, x1, ... */
  readonly coordinates?: NumberArray;
  /** In place of `coordinates`: a list of them for each point, such as `[[0, 0], [1, 2]]`. */
  readonly rows?: readonly NumberArray[];
  /** How many coordinates a point has. `axes` implies it. */
  readonly dimension?: number;
  /** In place of `coordinates`: an array for each axis. */
  readonly axes?: readonly (NumberArray | StridedArray)[];
  /** By default, as many as the arrays hold. With it, arrays of coordinates and strided weights may hold more. */
  readonly numPoints?: number;
  /** Finite numbers of at least 0: `weightsPerPoint` for each point in turn, or an array for each kind of weight. */
  readonly weights?: NumberArray | readonly (NumberArray | StridedArray)[] | null;
  /** How many kinds of weight must be balanced at once, from 1 to 64. The default is 1, or the number of arrays. */
  readonly weightsPerPoint?: number;
  /** Your own id for each point. They must differ. */
  readonly ids?: Ids;
  /** Which axes, from 0, hold degrees of latitude and of longitude. `readPoints` sets it if a header says so. */
  readonly geographic?: { readonly latitude: number; readonly longitude: number };
}

/** @internal A column, with what it takes to name one of its entries as the caller would. */
export interface NamedColumn extends Column {
  readonly name: string;
  readonly offset: number;
}

/** @internal Checked points, but for whether the coordinates are finite. */
export interface PointSet {
  readonly numPoints: number;
  readonly axes: readonly NamedColumn[];
  /** `weightsPerPoint` for each point in turn, or absent when all are 1. */
  readonly weights?: Float64Array;
  readonly weightsPerPoint: number;
  readonly ids?: Ids;
  readonly geographic?: Points["geographic"];
}

/** The most coordinates that a point may have. */
const MAX_DIMENSION = 2 ** 20;

/** The array itself if the engines can read it, and otherwise a copy. */
function floatsOf(name: string, array: unknown): Float64Array | Float32Array {
  return array instanceof Float32Array ? array : toNumbers(name, array);
}

function columnOf(name: string, source: NumberArray | StridedArray): NamedColumn {
  if (typeof source !== "object" || source === null || "length" in source)
    return { name, values: floatsOf(name, source), stride: 1, offset: 0 };
  checkKeys(name, source, ["values", "stride", "offset"]);
  const stride = checkInteger(`${name}.stride`, source.stride ?? 1, 1);
  const offset = checkInteger(`${name}.offset`, source.offset ?? 0, 0);
  const values = floatsOf(`${name}.values`, source.values).subarray(offset);
  return { name: `${name}.values`, values, stride, offset };
}

function lengthOf({ values, stride }: Column): number {
  return Math.ceil(values.length / stride);
}

function checkReach(column: NamedColumn, count: number, mayHoldMore: boolean): void {
  const { name, offset, stride } = column;
  const found = lengthOf(column);
  if (found === count || (found > count && mayHoldMore)) return;
  const end = found < count ? `, so that it reaches index ${offset + (count - 1) * stride}` : "";
  throw invalid(`the number of points in ${name}`, `${count}${end}`, found);
}

function interleavedAxes({ coordinates, dimension: stated, numPoints }: Points): NamedColumn[] {
  const values = floatsOf("coordinates", coordinates);
  const stride = checkInteger("dimension", stated, 1, MAX_DIMENSION);
  if (numPoints === undefined && values.length % stride !== 0)
    throw invalid("the length of coordinates", `a multiple of the dimension, ${stride}`, values.length);
  return Array.from({ length: stride }, (_, offset) => ({
    name: "coordinates",
    values: values.subarray(offset),
    stride,
    offset,
  }));
}

function rowAxes({ rows, coordinates, axes, dimension }: Points): NamedColumn[] {
  if (coordinates !== undefined || axes !== undefined)
    throw conflict("rows place the points; give no coordinates or axes with them");
  if (!Array.isArray(rows)) throw invalid("rows", "a list with an array for each point", rows);
  const stride = checkInteger("dimension", dimension ?? checkLength("rows[0]", rows[0]), 1, MAX_DIMENSION);
  for (const [i, row] of rows.entries()) checkLength(`rows[${i}]`, row, stride);
  const values = new Float64Array(rows.length * stride);
  for (const [i, row] of rows.entries()) values.set(floatsOf(`rows[${i}]`, row), i * stride);
  return interleavedAxes({ coordinates: values, dimension: stride });
}

function separateAxes({ axes, coordinates, dimension }: Points): NamedColumn[] {
  if (coordinates !== undefined) throw conflict("coordinates and axes both place the points; give one of them");
  if (!Array.isArray(axes) || axes.length === 0) throw invalid("axes", "a list with an array for each axis", axes);
  checkLength("axes", axes, dimension === undefined ? undefined : checkInteger("dimension", dimension, 1));
  return Array.from(axes, (axis, a) => columnOf(`axes[${a}]`, axis));
}

function weightsOf(points: Points, count: number): Pick<PointSet, "weights" | "weightsPerPoint"> {
  const given = points.weights;
  const lists = Array.isArray(given) && typeof given[0] === "object" && given[0] !== null ? given : undefined;
  const stated = points.weightsPerPoint ?? lists?.length ?? 1;
  const weightsPerPoint = checkInteger("weightsPerPoint", stated, 1, MAX_WEIGHTS_PER_VERTEX);
  if (given == null && weightsPerPoint === 1) return { weightsPerPoint };
  if (!lists)
    return { weightsPerPoint, weights: copyAmounts("weights", given as NumberArray, count * weightsPerPoint) };
  checkLength("weights", lists, weightsPerPoint);
  const weights = new Float64Array(count * weightsPerPoint);
  for (let d = 0; d < weightsPerPoint; d++) {
    const column = columnOf(`weights[${d}]`, lists[d]);
    checkReach(column, count, points.numPoints !== undefined);
    let total = 0;
    for (let i = 0; i < count; i++) {
      const weight = column.values[i * column.stride];
      if (!(weight >= 0 && weight < Infinity)) checkAmount(nameAt(column, i), weight);
      weights[i * weightsPerPoint + d] = weight;
      total += weight;
    }
    checkAmount(`the sum of weights[${d}]`, total);
  }
  return { weightsPerPoint, weights };
}

function nameAt({ name, offset, stride }: NamedColumn, point: number): string {
  return `${name}[${offset + point * stride}]`;
}

function geographicOf({ geographic }: Points, dimension: number): Points["geographic"] {
  if (geographic === undefined) return undefined;
  checkKeys("geographic", geographic, ["latitude", "longitude"]);
  const latitude = checkInteger("geographic.latitude", geographic.latitude, 0, dimension - 1);
  const longitude = checkInteger("geographic.longitude", geographic.longitude, 0, dimension - 1);
  if (latitude === longitude) throw invalid("geographic.longitude", "another axis than the latitude's", longitude);
  return { latitude, longitude };
}

/** @internal */
export function pointSetOf(points: Points): PointSet {
  checkKeys("points", points, [
    "coordinates",
    "rows",
    "dimension",
    "axes",
    "numPoints",
    "weights",
    "weightsPerPoint",
    "ids",
    "geographic",
  ]);
  const axes =
    points.rows !== undefined
      ? rowAxes(points)
      : points.axes === undefined
        ? interleavedAxes(points)
        : separateAxes(points);
  const numPoints = checkInteger("numPoints", points.numPoints ?? lengthOf(axes[0]), 0);
  for (const axis of axes) checkReach(axis, numPoints, points.numPoints !== undefined);
  const ids = points.ids === undefined ? undefined : checkIds(points.ids, numPoints);
  return { numPoints, axes, ...weightsOf(points, numPoints), ids, geographic: geographicOf(points, axes.length) };
}

/** @internal Throws for the first coordinate that is not finite. */
export function checkFinite({ numPoints, axes }: PointSet): void {
  for (let i = 0; i < numPoints; i++) {
    for (let a = 0; a < axes.length; a++) {
      const value = axes[a].values[i * axes[a].stride];
      if (!Number.isFinite(value))
        throw invalid(`${nameAt(axes[a], i)}, coordinate ${a} of point ${i},`, "finite", value);
    }
  }
}
