import { type Rows, range } from "../../core/arrays.js";

/**
 * For each vertex, the least vertex that it is joined to within its part. The rows are nets, or with `areNeighbors` the
 * neighbours of each vertex. With all vertices in one part, this gives the connected components.
 */
export function findPieces(
  { offsets, entries }: Rows,
  areNeighbors: boolean,
  parts: Int32Array,
  k: number,
): Int32Array {
  const roots = range(parts.length);
  const find = (start: number): number => {
    let v = start;
    for (; roots[v] !== v; v = roots[v]) roots[v] = roots[roots[v]];
    return v;
  };
  const lastRow = new Int32Array(k).fill(-1);
  const lastPin = new Int32Array(k);
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      const v = entries[i];
      const partner = areNeighbors ? row : lastRow[parts[v]] === row ? lastPin[parts[v]] : v;
      lastRow[parts[v]] = row;
      lastPin[parts[v]] = v;
      if (parts[partner] !== parts[v]) continue;
      const a = find(v);
      const b = find(partner);
      roots[Math.max(a, b)] = Math.min(a, b);
    }
  }
  return roots.map((_, v) => find(v));
}

/**
 * Two vertices that share a part and a component but not a piece, if there are any: those of the lowest component, and
 * then of the lowest part.
 */
export function findSplit(pieces: Int32Array, components: Int32Array, parts: Int32Array): [number, number] | undefined {
  const compare = (u: number, v: number): number => components[u] - components[v] || parts[u] - parts[v];
  const roots = pieces.filter((root, v) => root === v).sort((u, v) => compare(u, v) || u - v);
  const second = roots.findIndex((v, i) => i > 0 && compare(roots[i - 1], v) === 0);
  return second < 0 ? undefined : [roots[second - 1], roots[second]];
}
