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
 * then of the lowest part. The components are asked for only if a part has several pieces.
 */
export function findSplit(
  pieces: Int32Array,
  findComponents: () => Int32Array,
  parts: Int32Array,
  k: number,
): [number, number] | undefined {
  const roots = Array.from({ length: k }, (): number[] => []);
  for (let v = 0; v < pieces.length; v++) if (pieces[v] === v) roots[parts[v]].push(v);
  if (roots.every((own) => own.length < 2)) return undefined;
  const components = findComponents();
  const lastRoot = new Int32Array(pieces.length).fill(-1);
  let split: [number, number] | undefined;
  for (const own of roots) {
    for (const v of own) {
      const other = lastRoot[components[v]];
      lastRoot[components[v]] = v;
      if (other >= 0 && parts[other] === parts[v] && (!split || components[v] < components[split[0]]))
        split = [other, v];
    }
  }
  return split;
}
