// The layout `grid`. An entry goes to the rank in the grid row of its row's owner and the grid column of its column's owner
// (Boman, Devine and Rajamanickam, SC 2013). Where that would load the ranks unevenly, the matrix is cut into stripes of
// rows and each stripe into runs of columns, all with equally many entries.

import { greatest, range, sum } from "../../core/arrays.js";
import type { IdMap } from "../id-map.js";
import { bisectAll, type Search } from "../partition/selection.js";
import { numbersAt, type Positions } from "./entries.js";

/** The most that a rank may get by the owners' grid, over the mean. That grid needs fewer messages, so it has some slack. */
const MOST_LOAD = 1.2;

/** The entries for `numRanks` ranks, which are to form `stripes` stripes. */
interface Cell extends Pick<Search, "begin" | "end" | "size"> {
  readonly firstRank: number;
  readonly numRanks: number;
  readonly stripes: number;
}

/** The grid is as near to a square as the number of ranks allows. */
function byOwners({ rows, columns }: Positions, size: number): Int32Array {
  let height = Math.floor(Math.sqrt(size));
  while (size % height !== 0) height--;
  return rows.ranks.map((rank, i) => (rank % height) + height * Math.floor(columns.ranks[i] / height));
}

/** Stripes may differ in their number of ranks, so this suits a prime number of them too. */
function byCounts(rows: IdMap, columns: IdMap, positions: Positions): Int32Array {
  const { world } = rows;
  const count = positions.rows.ranks.length;
  const starts = world.startsOf(count);
  const [down, across, numbers] = [
    numbersAt(rows, positions.rows),
    numbersAt(columns, positions.columns),
    new Float64Array(count).map((_, i) => starts[world.rank] + i),
  ].map((values) => ({ values, stride: 1 }));
  const lowRanksOf = ({ numRanks, stripes }: Cell): number =>
    stripes > 1 ? Math.floor((numRanks * (stripes >> 1)) / stripes) : numRanks >> 1;
  const searchOf = (cell: Cell): Search => ({
    ...cell,
    quota: { fraction: lowRanksOf(cell) / cell.numRanks, fewest: 0, most: cell.size },
    columns: cell.stripes > 1 ? [down, across, numbers] : [across, down, numbers],
  });
  const [ids, ranks] = [range(count), new Int32Array(count)];
  const stripes = Math.round(Math.sqrt(world.size));
  let cells: Cell[] = [{ begin: 0, end: count, size: starts[world.size], firstRank: 0, numRanks: world.size, stripes }];
  while (cells.length > 0) {
    for (const { begin, end, firstRank } of cells) for (let i = begin; i < end; i++) ranks[ids[i]] = firstRank;
    const open = cells.filter(({ numRanks, size }) => numRanks > 1 && size > 0);
    cells = bisectAll(world, open.map(searchOf), ids).flatMap(({ middle, lowSize }, c) => {
      const cell = open[c];
      const [lowRanks, lowStripes] = [lowRanksOf(cell), cell.stripes >> 1];
      const low = { ...cell, end: middle, size: lowSize, numRanks: lowRanks, stripes: lowStripes };
      const high = { firstRank: cell.firstRank + lowRanks, numRanks: cell.numRanks - lowRanks };
      return [
        low,
        { ...high, begin: middle, end: cell.end, size: cell.size - lowSize, stripes: cell.stripes - lowStripes },
      ];
    });
  }
  return ranks;
}

/** The rank that is to keep each entry. */
export function gridRanks(rows: IdMap, columns: IdMap, positions: Positions): Int32Array {
  const { world } = rows;
  const [ranks, loads] = [byOwners(positions, world.size), new Float64Array(world.size)];
  for (let i = 0; i < ranks.length; i++) loads[ranks[i]]++;
  world.allReduce(loads);
  return greatest(loads) * world.size <= MOST_LOAD * sum(loads) ? ranks : byCounts(rows, columns, positions);
}
