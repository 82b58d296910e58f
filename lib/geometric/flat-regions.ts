// The regions between planes. Cuts across an axis shrink a box, and slanted ones are kept beside it as half-spaces.

import type { Box, Cut, Cutting } from "../space/cuts.js";
import { dot } from "../space/directions.js";
import { type HalfSpace, lowestCorner } from "./polytope.js";
import { childOf, descend, type Node, type Regions, rootOf, type Visit } from "./regions.js";

interface Cell extends Box {
  readonly sides: readonly HalfSpace[];
}

function narrow(cell: Cell, { axis, normal, position }: Cut, high: boolean): Cell {
  if (normal) {
    const side = high ? { normal: normal.map((entry) => -entry), limit: -position } : { normal, limit: position };
    return { ...cell, sides: [...cell.sides, side] };
  }
  const a = axis as number;
  return high
    ? { ...cell, min: cell.min.with(a, Math.max(cell.min[a], position)) }
    : { ...cell, max: cell.max.with(a, Math.min(cell.max[a], position)) };
}

function isEmpty(cell: Cell): boolean {
  if (cell.min.some((least, axis) => least > cell.max[axis])) return true;
  return cell.sides.length > 0 && !lowestCorner(cell, cell.sides, 0, 1);
}

export function flatRegions({ bounds, cuts }: Cutting): Regions {
  const cellOf = (leaf: number): Cell => {
    let cell: Cell = { ...bounds, sides: [] };
    descend(cuts, (cut, firstHigh) => {
      cell = narrow(cell, cut, leaf >= firstHigh);
      return leaf >= firstHigh;
    });
    return cell;
  };

  const search = (start: Cell, visit: Visit): void => {
    const pending: [Node, Cell][] = [[rootOf(cuts), start]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, cell] = next;
      if (isEmpty(cell)) continue;
      if (node.count === 1) visit(node.first);
      else
        for (const high of [true, false]) pending.push([childOf(cuts, node, high), narrow(cell, cuts[node.cut], high)]);
    }
  };

  return {
    keyOf: ({ axis, normal }, point) => (normal ? dot(normal, point) : point[axis as number]),
    boxOf(leaf: number): Box {
      const cell = cellOf(leaf);
      const extreme = (sign: 1 | -1) => (own: number, axis: number) =>
        cell.sides.length > 0 ? (lowestCorner(cell, cell.sides, axis, sign)?.[axis] ?? own) : own;
      return { min: cell.min.map(extreme(1)), max: cell.max.map(extreme(-1)) };
    },
    meeting: (box, visit) => search({ ...box, sides: [] }, visit),
    touching: (leaf, visit) => search(cellOf(leaf), visit),
  };
}
