// A strip, a polyline or a set of points is one cell of a VTK file, and has one value in each array. If its pieces are in
// different parts, it is divided into shorter cells of its type, and each of those gets a copy of its data.

import { List, pick } from "../../core/arrays.js";
import { conflict, show } from "../../core/checks.js";
import type { KerfError } from "../../core/errors.js";
import type { Labels } from "./original.js";
import { type Cells, STRIP_WIDTHS } from "./vtk-grid.js";

export interface Divided extends Omit<Cells, "types"> {
  /** For each cell of the file, how many it has become. */
  readonly copies: Int32Array;
}

export const hasStrips = (lists: readonly Cells[]): boolean =>
  lists.some(({ ends, types }) =>
    Array.prototype.some.call(types, (type, i) => ends[i] - (ends[i - 1] ?? 0) > (STRIP_WIDTHS.get(type) ?? Infinity)),
  );

export const cannotDivide = (name: string, content: string): KerfError =>
  conflict(
    `a strip or a polyline lies in several parts, and kerf cannot divide the array ${show(name)} with it, because that has ${content}; remove the array, or write another format`,
  );

/** Takes a label for each piece of the cells in `lists`, and returns one for each of the new cells. */
export function divideStrips(lists: readonly Cells[], { tags, parts, weights }: Labels): [Divided[], Labels] {
  const firsts = new List(Int32Array);
  let base = 0;
  const isAlike = (e: number): boolean => parts?.[e] === parts?.[e - 1] && weights?.[e] === weights?.[e - 1];
  const divided = lists.map((cells): Divided => {
    const [nodes, ends, copies] = [new List(Int32Array), new List(Int32Array), new Int32Array(cells.types.length)];
    for (let cell = 0, start = 0; cell < copies.length; start = cells.ends[cell++]) {
      const size = cells.ends[cell] - start;
      const width = STRIP_WIDTHS.get(cells.types[cell]);
      const count = width ? size - width + 1 : 1;
      for (let first = 0, end = 1; first < count; first = end++, copies[cell]++) {
        // Every other triangle is listed the other way round. A strip cannot begin with one, so it stands alone.
        const isTurned = width === 3 && first % 2 === 1;
        while (!isTurned && end < count && isAlike(base + end)) end++;
        for (let i = 0; i < end - first + size - count; i++)
          nodes.push(cells.connectivity[start + first + (isTurned && i < 2 ? 1 - i : i)]);
        ends.push(nodes.length);
        firsts.push(base + first);
      }
      base += count;
    }
    return { connectivity: nodes.finish(), ends: ends.finish(), copies };
  });
  const places = firsts.finish();
  return [
    divided,
    { tags: pick(tags, places), parts: parts && pick(parts, places), weights: weights && pick(weights, places) },
  ];
}
