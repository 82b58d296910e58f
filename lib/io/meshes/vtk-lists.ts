// The lists in VTK's legacy files that more than one of their reader, their writer and their editor must know.

import type { ScalarType } from "../../model/fields.js";
import type { Sink } from "../text/sink.js";
import type { Cursor } from "./cursor.js";
import { SCALARS } from "./scalars.js";
import type { Cells } from "./vtk-grid.js";

/** In text a string is a line. In binary its first two bits say whether its length has 8, 4, 2 or 1 bytes. */
export function skipString(cursor: Cursor): void {
  if (!cursor.has(1)) throw cursor.expected("a string");
  if (!cursor.binary) {
    cursor.skipLine();
    return;
  }
  const first = cursor.scalar("a string", "uint8");
  let length = first & 63;
  for (let left = (8 >> (first >> 6)) - 1; left > 0; left--) length = 256 * length + cursor.scalar("a string", "uint8");
  cursor.skipBytes("a string", length);
}

/** In text, a line has `width` values. */
export function writeArray(sink: Sink, head: string, type: ScalarType, values: ArrayLike<number>, width: number): void {
  sink.text(`${head}\n`);
  for (let i = 0; i < values.length; i++) {
    sink.scalar(values[i], SCALARS[type], false);
    if ((i + 1) % width === 0 || i + 1 === values.length) sink.endRecord();
  }
  if (sink.binary) sink.text("\n");
}

/** What follows a keyword such as CELLS. */
export function writeCells(sink: Sink, { connectivity, ends }: Omit<Cells, "types">, version: number): void {
  if (version >= 5) {
    const offsets = new Int32Array(ends.length + 1);
    offsets.set(ends, 1);
    writeArray(sink, ` ${offsets.length} ${connectivity.length}\nOFFSETS vtktypeint64`, "int64", offsets, 12);
    writeArray(sink, "CONNECTIVITY vtktypeint64", "int64", connectivity, 12);
    return;
  }
  sink.text(` ${ends.length} ${ends.length + connectivity.length}\n`);
  for (let cell = 0, i = 0; cell < ends.length; cell++) {
    sink.scalar(ends[cell] - i, SCALARS.int32, false);
    for (; i < ends[cell]; i++) sink.scalar(connectivity[i], SCALARS.int32, false);
    sink.endRecord();
  }
  if (sink.binary) sink.text("\n");
}
