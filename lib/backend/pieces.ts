import { type Rows, range } from "../core/arrays.js";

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

/** Two vertices that share a part and a component but not a piece, if there are any. */
export function findSplit(pieces: Int32Array, components: Int32Array, parts: Int32Array): [number, number] | undefined {
  const roots = pieces.filter((root, v) => root === v);
  roots.sort((a, b) => components[a] - components[b] || parts[a] - parts[b] || a - b);
  const i = roots.findIndex(
    (v, i) => i > 0 && components[v] === components[roots[i - 1]] && parts[v] === parts[roots[i - 1]],
  );
  return i < 0 ? undefined : [roots[i - 1], roots[i]];
}
