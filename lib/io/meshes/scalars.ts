// Binary numbers of every type.

import type { Field, ScalarType } from "../../model/fields.js";

interface Scalar {
  readonly size: number;
  get(view: DataView, at: number, littleEndian: boolean): number;
  set(view: DataView, at: number, value: number, littleEndian: boolean): void;
}

function long(isSigned: boolean): Scalar {
  return {
    size: 8,
    get(view, at, little) {
      const [low, high] = little ? [at, at + 4] : [at + 4, at];
      return (
        (isSigned ? view.getInt32(high, little) : view.getUint32(high, little)) * 2 ** 32 + view.getUint32(low, little)
      );
    },
    set(view, at, value, little) {
      view.setUint32(little ? at : at + 4, value, little);
      // The greatest values of the type round up to a double that is beyond it.
      view.setUint32(
        little ? at + 4 : at,
        Math.min(Math.floor(value / 2 ** 32), 2 ** (isSigned ? 31 : 32) - 1),
        little,
      );
    },
  };
}

export const SCALARS: Readonly<Record<ScalarType, Scalar>> = {
  int8: { size: 1, get: (view, at) => view.getInt8(at), set: (view, at, value) => view.setInt8(at, value) },
  uint8: { size: 1, get: (view, at) => view.getUint8(at), set: (view, at, value) => view.setUint8(at, value) },
  int16: {
    size: 2,
    get: (view, at, little) => view.getInt16(at, little),
    set: (view, at, value, little) => view.setInt16(at, value, little),
  },
  uint16: {
    size: 2,
    get: (view, at, little) => view.getUint16(at, little),
    set: (view, at, value, little) => view.setUint16(at, value, little),
  },
  int32: {
    size: 4,
    get: (view, at, little) => view.getInt32(at, little),
    set: (view, at, value, little) => view.setInt32(at, value, little),
  },
  uint32: {
    size: 4,
    get: (view, at, little) => view.getUint32(at, little),
    set: (view, at, value, little) => view.setUint32(at, value, little),
  },
  int64: long(true),
  uint64: long(false),
  float32: {
    size: 4,
    get: (view, at, little) => view.getFloat32(at, little),
    set: (view, at, value, little) => view.setFloat32(at, value, little),
  },
  float64: {
    size: 8,
    get: (view, at, little) => view.getFloat64(at, little),
    set: (view, at, value, little) => view.setFloat64(at, value, little),
  },
};

export function decodeScalars(bytes: Uint8Array, type: ScalarType, littleEndian: boolean): Float64Array {
  const { size, get } = SCALARS[type];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(Math.floor(bytes.length / size));
  for (let i = 0; i < values.length; i++) values[i] = get(view, i * size, littleEndian);
  return values;
}

/** In little-endian order. */
export function encodeScalars(values: ArrayLike<number>, type: ScalarType): Uint8Array {
  const { size, set } = SCALARS[type];
  const view = new DataView(new ArrayBuffer(values.length * size));
  for (let i = 0; i < values.length; i++) set(view, i * size, values[i], true);
  return new Uint8Array(view.buffer);
}

/** The field's own type, unless a text file gave it values that this cannot hold. */
export function fittingType({ type, values }: Field): ScalarType {
  if (type.startsWith("float")) return type;
  const span = 2 ** (8 * SCALARS[type].size);
  const least = type.startsWith("u") ? 0 : -span / 2;
  return values.every((value) => Number.isInteger(value) && value >= least && value <= least + span - 1)
    ? type
    : "float64";
}
