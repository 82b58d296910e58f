// Typed arrays of any kind, as runs of records that each have `width` entries.

import { recordKernels } from "../backend/records.js";
import { like, type TypedArray } from "../core/arrays.js";
import { checkInteger, invalid } from "../core/checks.js";

export type { TypedArray };

/** How several values for one place become one. */
export type Reduction = "sum" | "min" | "max";

/** @internal */
export const REDUCTIONS: readonly Reduction[] = ["sum", "min", "max"];

/** @internal Code that only copies, adds and compares serves every kind, but the type checker needs to be told one. */
export const asDoubles = (array: TypedArray): Float64Array => array as Float64Array;

/** @internal Checks that this is a typed array, and if `count` is given that it has so many records. */
export function checkRecords(name: string, array: TypedArray, count?: number, width = 1): void {
  if (!ArrayBuffer.isView(array) || array instanceof DataView) throw invalid(name, "a typed array", array);
  checkInteger("width", width, 1);
  if (count !== undefined && array.length !== count * width)
    throw invalid(`the length of ${name}`, String(count * width), array.length);
}

/** @internal */
export function checkSameKind(name: string, array: TypedArray, model: TypedArray): void {
  if (array[Symbol.toStringTag] !== model[Symbol.toStringTag])
    throw invalid(`the type of ${name}`, model[Symbol.toStringTag], array[Symbol.toStringTag]);
}

/** @internal Record i of `to` becomes record `places[i]` of `from`. */
export function pack<T extends TypedArray>(from: T, places: Int32Array, to: T, width: number): T {
  const kernels = recordKernels(places.length);
  kernels?.pack(to, from, places, width * from.BYTES_PER_ELEMENT);
  for (let i = 0; !kernels && i < places.length; i++) {
    for (let j = 0; j < width; j++) asDoubles(to)[i * width + j] = asDoubles(from)[places[i] * width + j];
  }
  return to;
}

/** @internal A new array of the records at the given places. */
export function picked<T extends TypedArray>(from: T, places: Int32Array, width = 1): T {
  return pack(from, places, like(from, places.length * width), width);
}

/** @internal A NaN wins, so that the order of the two does not matter. */
export function reduce(reduction: Reduction, a: number, b: number): number {
  if (reduction === "sum") return a + b;
  if (typeof a === "number") return reduction === "min" ? Math.min(a, b) : Math.max(a, b);
  return a < b === (reduction === "min") ? a : b;
}

/** @internal Record i of `from` replaces record `places[i]` of `to`, or is reduced into it. */
export function unpack<T extends TypedArray>(from: T, to: T, places: Int32Array, width: number, how?: Reduction): T {
  const kernels = recordKernels(places.length);
  const kernel =
    how === undefined ? kernels?.unpack : how === "sum" && from instanceof Float64Array ? kernels?.add : undefined;
  kernel?.(from, to, places, width * from.BYTES_PER_ELEMENT);
  const source = asDoubles(from);
  const target = asDoubles(to);
  for (let i = 0; !kernel && i < places.length; i++) {
    for (let j = 0, at = places[i] * width; j < width; j++, at++)
      target[at] = how ? reduce(how, target[at], source[i * width + j]) : source[i * width + j];
  }
  return to;
}
