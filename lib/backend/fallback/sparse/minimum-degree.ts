// Minimum degree on a quotient graph (George and Liu, 1989), for the pattern of A + Aᵀ. An eliminated vertex stands for
// the clique of its neighbours. The queue holds lower bounds, and only a vertex that comes to the top is counted.

import { range, transpose } from "../../../core/arrays.js";
import { Heap } from "../../../core/heap.js";
import type { Csr } from "../../sparse.js";

export interface Elimination {
  /** Absent if the search was given up. The figures are then those so far. */
  readonly order?: Int32Array;
  /** Those of both LU factors, if no rows are exchanged. */
  readonly entries: number;
  readonly operations: number;
}

/** Orders the first rows, of which row j is `matched[j]`. The search goes on for as long as `isWanted` says so. */
export function orderByDegree(
  csr: Pick<Csr, "rows" | "offsets" | "indices">,
  matched: Int32Array,
  isWanted: (sofar: Elimination) => boolean,
): Elimination {
  const { rows: size, offsets, indices } = csr;
  const columns = transpose({ offsets, entries: indices }, size);
  const [order, places, bounds, seen] = [matched.slice(), range(size), new Int32Array(size), new Int32Array(size)];
  for (const [place, row] of matched.entries()) places[row] = place;
  const isGone = new Uint8Array(size);
  const elements = Array.from({ length: size }, (): number[][] => []);
  const queue = new Heap(size);
  for (let v = 0; v < matched.length; v++) queue.set(v, 0);
  const cost = { entries: 0, operations: 0 };
  for (let done = 0, search = 1; done < matched.length; search++) {
    const v = queue.pop();
    const clique: number[] = [];
    const note = (u: number): void => {
      if (u !== v && !isGone[u] && seen[u] !== search) clique.push(u);
      seen[u] = search;
    };
    elements[v] = elements[v].filter((element) => element.length > 0);
    for (const element of elements[v]) for (const u of element) note(u);
    for (let k = offsets[matched[v]]; k < offsets[matched[v] + 1]; k++) note(indices[k]);
    for (let k = columns.offsets[v]; k < columns.offsets[v + 1]; k++) note(places[columns.entries[k]]);
    bounds[v] = clique.length;
    if (-clique.length < queue.topKey) {
      queue.set(v, -clique.length);
      continue;
    }
    order[done++] = v;
    isGone[v] = 1;
    for (const element of elements[v].splice(0)) element.length = 0;
    for (const u of clique) {
      if (clique.length > 1) elements[u].push(clique);
      bounds[u] = Math.max(bounds[u], clique.length) - 1;
      if (u < matched.length) queue.set(u, -bounds[u]);
    }
    cost.entries += 2 * clique.length + 1;
    cost.operations += 2 * clique.length ** 2;
    if (!isWanted(cost)) return cost;
  }
  return { order, ...cost };
}
