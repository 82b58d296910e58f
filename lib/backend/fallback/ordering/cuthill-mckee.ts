// Reverse Cuthill-McKee. Unlike native/ordering/cuthill_mckee.cc, it starts only from single vertices.

import { range } from "../../../core/arrays.js";
import type { Input } from "../../request.js";

const MOST_RESTARTS = 4;

export function narrowBand({ numVertices, offsets, entries: neighbors }: Input): Int32Array {
  const [order, depths] = [new Int32Array(numVertices), new Int32Array(numVertices)];
  const byDegree = (u: number, v: number): number =>
    offsets[u + 1] - offsets[u] - (offsets[v + 1] - offsets[v]) || u - v;

  /** Writes the component of `start` to `order` from `first` on, and returns that stretch. */
  const search = (start: number, first: number): Int32Array => {
    let end = first;
    order[end++] = start;
    depths[start] = 1;
    for (let next = first; next < end; next++) {
      const [v, begin] = [order[next], end];
      for (let i = offsets[v]; i < offsets[v + 1]; i++) {
        if (depths[neighbors[i]] !== 0) continue;
        depths[neighbors[i]] = depths[v] + 1;
        order[end++] = neighbors[i];
      }
      if (end > begin + 1) order.subarray(begin, end).sort(byDegree);
    }
    return order.subarray(first, end);
  };

  for (let v = 0, done = 0; v < numVertices; v++) {
    if (depths[v] !== 0) continue;
    const found = search(v, done);
    for (let restart = 0, before = 0; restart < MOST_RESTARTS; restart++) {
      const depth = depths[found[found.length - 1]];
      if (depth <= before) break;
      before = depth;
      const [start] = found.filter((u) => depths[u] === depth).sort(byDegree);
      for (const u of found) depths[u] = 0;
      search(start, done);
    }
    done += found.length;
  }
  const bandOf = (places: Int32Array): number => {
    let band = 0;
    for (let v = 0; v < numVertices; v++)
      for (let i = offsets[v]; i < offsets[v + 1]; i++) band = Math.max(band, places[neighbors[i]] - places[v]);
    return band;
  };
  const [own, places] = [range(numVertices), new Int32Array(numVertices)];
  for (let place = 0; place < numVertices; place++) places[order[place]] = place;
  return bandOf(own) < bandOf(places) ? own : order.reverse();
}
