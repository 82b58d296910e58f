// Matrix Market files. A rank reads the entries in its share of the bytes, and the rows and columns are dealt out evenly.

import { List, pick, range } from "../../core/arrays.js";
import { KerfError } from "../../core/errors.js";
import { readAsGraph } from "../../io/graphs/edges.js";
import { readHeader, readMirrored, readSquareHeader } from "../../io/graphs/matrix-market.js";
import type { Communicator } from "../communicator.js";
import { DistributedGraph } from "../graph.js";
import type { DistributedHypergraph } from "../hypergraph.js";
import { locateNumbers } from "../ids.js";
import { evenStarts, Migration } from "../migration.js";
import { columnNetModel } from "../pairs.js";
import { Localizer } from "../share.js";
import { checkMentions, dealItems, dealLines } from "./lines.js";

type Entries = ReturnType<typeof readMirrored<Float64Array>> & { readonly rows: number; readonly columns: number };

function readShare(world: Communicator, name: string, parseHeader: typeof readHeader): Entries {
  const [header, lines] = dealLines(world, name, parseHeader);
  const { rows, columns, stored } = header;
  const place = `${name}, line ${header.line}`;
  const run = dealItems(world, lines.filled, stored, "entries", place);
  const own = world.together(() => lines.read((scanner) => readMirrored(scanner, header, new List(Float64Array), run)));
  checkMentions(place, Math.max(rows, columns), 2 * stored);
  return { ...own, rows, columns };
}

/** Each entry goes to the owners of its row and of its column. The sum of their surveys tells what the matrix is. */
export function readMatrixGraph(world: Communicator, name: string, weighted?: boolean): DistributedGraph {
  const { rows, ends, values, complex } = readShare(world, name, readSquareHeader);
  const [starts, width] = [evenStarts(rows, world.size), complex ? 2 : 1];
  const { ranks } = locateNumbers(starts, ends);
  const places = range(ends.length).filter((place) => place % 2 === 0 || ranks[place] !== ranks[place - 1]);
  const [migration, sent] = [Migration.adopt(world, pick(ranks, places)), places.map((place) => place >> 1)];
  const localizer = new Localizer(world, starts);
  const ids = Int32Array.from(migration.move(pick(ends, sent, 2), 2), (number) => localizer.idOf(number));
  const { count, numGhosts } = localizer.finish();
  const numbers = migration.move(pick(values, sent, width), width);
  const matrix = { size: count + numGhosts, ownRows: count, ends: ids, values: numbers, complex };
  const whole = world.allReduce(world.together(() => readAsGraph(name, { ...matrix, weighted: false })).survey);
  const { offsets, entries, weights } = world.together(() => readAsGraph(name, { ...matrix, weighted, whole }));
  return DistributedGraph.adopt({ localizer, offsets, entries, weights });
}

export function readMatrixNets(
  world: Communicator,
  name: string,
  items: "rows" | "columns",
  conformal: boolean,
): DistributedHypergraph {
  const { rows: height, columns: width, ends } = readShare(world, name, readHeader);
  const [rows, columns] = [height, width].map((count, side) => ({
    starts: evenStarts(count, world.size),
    numbers: ends.filter((_, place) => place % 2 === side),
  }));
  if (conformal && height !== width)
    throw new KerfError(
      "CONFLICTING_CONSTRAINTS",
      `conformal needs a square matrix, but this one is ${height} by ${width}`,
    );
  return items === "rows"
    ? columnNetModel(world, rows, columns, conformal)
    : columnNetModel(world, columns, rows, conformal);
}
