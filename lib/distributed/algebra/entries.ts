// Entries of a distributed matrix on their way between ranks. A row or a column is named by its owner and its place there.

import { concat, range } from "../../core/arrays.js";
import type { IdMap } from "../id-map.js";
import type { Location } from "../ids.js";
import type { Migration } from "../migration.js";
import { picked } from "../records.js";

export interface Positions {
  readonly rows: Location;
  readonly columns: Location;
}

export interface Entries extends Positions {
  readonly values: Float64Array;
}

export function pickedOf({ ranks, places }: Location, chosen: Int32Array): Location {
  return { ranks: picked(ranks, chosen), places: picked(places, chosen) };
}

/** Places on this rank. */
export function here({ world }: IdMap, places: Int32Array): Location {
  return { ranks: new Int32Array(places.length).fill(world.rank), places };
}

/** The numbers that items have if they are numbered rank by rank. */
export function numbersAt({ starts }: IdMap, { ranks, places }: Location): Float64Array {
  return new Float64Array(ranks.length).map((_, i) => starts[ranks[i]] + places[i]);
}

export function select(
  { rows, columns, values }: Entries,
  width: number,
  test: (rowOwner: number, columnOwner: number) => boolean,
): Entries {
  const kept = range(rows.ranks.length).filter((i) => test(rows.ranks[i], columns.ranks[i]));
  return { rows: pickedOf(rows, kept), columns: pickedOf(columns, kept), values: picked(values, kept, width) };
}

export function join(first: Entries, second: Entries): Entries {
  const [rows, columns] = (["rows", "columns"] as const).map((side) => ({
    ranks: concat(first[side].ranks, second[side].ranks),
    places: concat(first[side].places, second[side].places),
  }));
  return { rows, columns, values: concat(first.values, second.values) };
}

export function movePositions(post: Migration, { rows, columns }: Positions): Positions {
  const move = ({ ranks, places }: Location): Location => ({ ranks: post.move(ranks), places: post.move(places) });
  return { rows: move(rows), columns: move(columns) };
}

export function moveEntries(post: Migration, entries: Entries, width: number): Entries {
  return { ...movePositions(post, entries), values: post.move(entries.values, width) };
}
