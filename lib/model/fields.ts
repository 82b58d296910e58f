// The data that a mesh carries for its nodes and its elements.

import { pick } from "../core/arrays.js";

/** How a file stores a number. */
export type ScalarType = `${"int" | "uint"}${8 | 16 | 32 | 64}` | "float32" | "float64";

/** Numbers for each node or each element of a mesh. */
export interface Field {
  readonly name: string;
  /** How many numbers each has, such as 3 for a vector. */
  readonly components: number;
  /** The type that its file had, with which it is written again. */
  readonly type: ScalarType;
  /** The components of each in turn. NaN where the file gave none. */
  readonly values: Float64Array;
  /** The time and the number of its step, if it is a step of a Gmsh view. */
  readonly time?: number;
  readonly step?: number;
}

/** @internal */
export const SCALAR_TYPES: readonly ScalarType[] = [
  ...(["int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"] as const),
  ...(["float32", "float64"] as const),
];

/** @internal Where a mesh has fields. */
export const FIELD_KINDS = ["nodeData", "cellData", "boundaryData"] as const;

/** @internal */
export function isWhole(type: ScalarType): boolean {
  return !type.startsWith("float");
}

/** @internal The fields of the nodes or the elements at the given places. */
export function pickFields(fields: readonly Field[], places: ArrayLike<number>): Field[] {
  return fields.map((field) => ({ ...field, values: pick(field.values, places, field.components) }));
}
