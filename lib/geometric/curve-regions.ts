// The regions of stretches of a Hilbert curve. Each is a union of tiles, and a query splits only those that several
// leaves share.

import type { Box, Cutting } from "../space/cuts.js";
import { HilbertCurve, type Tile } from "../space/hilbert.js";
import { descend, hull, type Regions, type Visit } from "./regions.js";

/** A tile, as a box of cells, and the run of leaves that it meets. */
interface Patch extends Box {
  readonly tile: Tile;
  readonly first: number;
  readonly last: number;
  children?: Patch[];
}

const overlaps = (a: Box, b: Box): boolean => a.min.every((least, i) => least <= b.max[i] && a.max[i] >= b.min[i]);
const isWithin = (a: Box, b: Box): boolean => a.min.every((least, i) => least >= b.min[i] && a.max[i] <= b.max[i]);

export function curveRegions({ bounds, cuts }: Cutting): Regions {
  const curve = new HilbertCurve(bounds);
  const cellsOf = ({ min, max }: Box): Box => ({
    min: min.map((x, axis) => curve.cellOf(x, axis)),
    max: max.map((x, axis) => curve.cellOf(x, axis)),
  });
  const patchOf = (tile: Tile): Patch => ({
    tile,
    min: tile.corner,
    max: tile.corner.map((cell) => cell + tile.side - 1),
    first: descend(cuts, ({ position, pivot }) => (pivot ? tile.first > position : tile.first >= position)),
    last: descend(cuts, ({ position }) => tile.last >= position),
  });
  const childrenOf = (patch: Patch): Patch[] => {
    patch.children ??= curve.split(patch.tile).map(patchOf);
    return patch.children;
  };
  const [root, inBounds] = [patchOf(curve.root), cellsOf(bounds)];

  const search = (patch: Patch, cells: Box, visit: Visit): void => {
    if (!overlaps(patch, cells)) return;
    if (patch.first < patch.last && !isWithin(patch, cells))
      for (const child of childrenOf(patch)) search(child, cells, visit);
    else for (let leaf = patch.first; leaf <= patch.last; leaf++) visit(leaf);
  };
  const patchesOf = (leaf: number, patch: Patch): Patch[] => {
    if (leaf < patch.first || leaf > patch.last || !overlaps(patch, inBounds)) return [];
    if (patch.first === patch.last || patch.tile.side === 1) return [patch];
    return childrenOf(patch).flatMap((child) => patchesOf(leaf, child));
  };

  return {
    keyOf: (_, point) => curve.keyOf(point),
    boxOf(leaf: number): Box {
      const patches = patchesOf(leaf, root);
      const { min, max } = patches.length > 0 ? hull(patches) : inBounds;
      // Half a cell more on each side covers the rounding of `cellOf`.
      return {
        min: min.map((cell, axis) => curve.startOf(Math.max(cell - 0.5, 0), axis)),
        max: max.map((cell, axis) => Math.min(curve.startOf(cell + 1.5, axis), bounds.max[axis])),
      };
    },
    meeting: (box, visit) => search(root, cellsOf(box), visit),
    touching(leaf: number, visit: Visit): void {
      for (const { min, max } of patchesOf(leaf, root)) {
        const grown = {
          min: min.map((cell) => cell - 1),
          max: max.map((cell, a) => Math.min(cell + 1, inBounds.max[a])),
        };
        search(root, grown, visit);
      }
    },
  };
}
