// Matrix Market files. A rank reads the entries in its share of the bytes, and the rows and columns are dealt out evenly.

import { List } from "../../core/arrays.js";
import { KerfError } from "../../core/errors.js";
import { readEntries, readHeader } from "../../io/graphs/matrix-market.js";
import { simplify } from "../../model/adjacency.js";
import type { Communicator } from "../communicator.js";
import { DistributedGraph } from "../graph.js";
import type { DistributedHypergraph } from "../hypergraph.js";
import { evenStarts } from "../migration.js";
import { columnNetModel, localRows, type Side } from "../pairs.js";
import { checkMentions, dealItems, dealLines } from "./lines.js";

/** The row and the column of each entry. With `asGraph`, each also stands for the one across the diagonal. */
function readPattern(world: Communicator, name: string, asGraph: boolean): [rows: Side, columns: Side] {
  const [header, lines] = dealLines(world, name, readHeader);
  const { rows, columns, stored, symmetry } = header;
  const place = `${name}, line ${header.line}`;
  if (asGraph && rows !== columns)
    throw new KerfError(
      "INVALID_FILE",
      `${place}: a graph needs a square matrix, but this one is ${rows} by ${columns}`,
    );
  const run = dealItems(world, lines.filled, stored, "entries", place);
  const ends = [new List(Float64Array), new List(Float64Array)];
  const take = (row: number, column: number): void => {
    ends[0].push(row);
    ends[1].push(column);
  };
  world.together(() =>
    lines.read((scanner) =>
      readEntries(
        scanner,
        header,
        (row, column) => {
          take(row, column);
          if (row !== column && (asGraph || symmetry !== "general")) take(column, row);
        },
        run,
      ),
    ),
  );
  checkMentions(place, Math.max(rows, columns), 2 * stored);
  const sideOf = (count: number, list: List<Float64Array>): Side => ({
    starts: evenStarts(count, world.size),
    numbers: list.finish(),
  });
  return [sideOf(rows, ends[0]), sideOf(columns, ends[1])];
}

/** An edge of weight 1 joins i and j if either (i, j) or (j, i) is stored. */
export function readMatrixGraph(world: Communicator, name: string): DistributedGraph {
  const { localizer, ...rows } = localRows(world, ...readPattern(world, name, true));
  const { count, numGhosts } = localizer.finish();
  return DistributedGraph.adopt({ localizer, ...simplify(rows, count + numGhosts) });
}

export function readMatrixNets(
  world: Communicator,
  name: string,
  items: "rows" | "columns",
  conformal: boolean,
): DistributedHypergraph {
  const [rows, columns] = readPattern(world, name, false);
  const [height, width] = [rows, columns].map(({ starts }) => starts[world.size]);
  if (conformal && height !== width)
    throw new KerfError(
      "CONFLICTING_CONSTRAINTS",
      `conformal needs a square matrix, but this one is ${height} by ${width}`,
    );
  return items === "rows"
    ? columnNetModel(world, rows, columns, conformal)
    : columnNetModel(world, columns, rows, conformal);
}
