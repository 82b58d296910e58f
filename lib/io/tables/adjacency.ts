// Adjacency matrices: a square table whose entry in row i and column j is the weight of that edge, or 0 or nothing where
// there is none. The names of the vertices may stand across the top, down the side, or both.

import { show } from "../../core/checks.js";
import { Graph } from "../../model/graph.js";
import { labelsOf, NumberedEdges } from "../graphs/edges.js";
import type { Notes } from "../reading.js";
import type { Head } from "../text/head.js";
import type { Scanner } from "../text/scanner.js";
import { doubt, type TableOptions } from "./columns.js";
import { type Dialect, type Field, isText, numberIn, readRow, startRow } from "./fields.js";
import { isRowNumbers } from "./matching.js";
import { namedEnds, namesAxes } from "./names.js";
import { openTable, type Sample, sampleHead } from "./sample.js";

/** A matrix that does not fit into the sample has far more columns than this. */
const WIDE = 16;

function entryIn(field: Field, dialect: Dialect): number {
  if (typeof field === "number") return field;
  if (!field || /^(false|na|nan)$/i.test(field)) return 0;
  return /^true$/i.test(field) ? 1 : numberIn(field, dialect);
}

/** The sample from the first row on that is more than a title. */
function belowTitles(sample: Sample): Sample {
  const first = sample.rows.findIndex(({ fields }) => fields.length > 1 || !isText(fields[0], sample));
  return { ...sample, rows: sample.rows.slice(Math.max(first, 0)) };
}

/** Whether a row of numbers names the vertices: they differ, and only without them is the matrix that of a graph. */
function hasNumbersForNames(rows: readonly (readonly string[])[], dialect: Dialect): boolean {
  const [top, ...rest] = rows;
  if (top.length < 4 || rest.length < 2 || rest.length > top.length || new Set(top).size < top.length) return false;
  const isOfGraph = (some: typeof rows): boolean =>
    some.every((row, i) =>
      some.every((other, j) => entryIn(row[j], dialect) === (i === j ? 0 : entryIn(other[i], dialect))),
    );
  return top.every((field) => /^\d+$/.test(field)) && isOfGraph(rest) && !isOfGraph(rows);
}

/** Whether there are names across the top and down the side. */
function framesOf({ rows, ...dialect }: Sample): { across: boolean; down: boolean; isNamedAlike: boolean } {
  const [top, ...rest] = rows.map(({ fields }) => fields);
  const side = rest.map((fields) => fields[0]);
  const isNamedAlike = rest.length > 1 && [0, 1].some((corner) => side.every((name, i) => name === top[i + corner]));
  const isName = (field: string): boolean => Number.isNaN(entryIn(field, dialect));
  // pandas numbers the rows and the columns of a matrix that has no names.
  const isNumbered =
    (top.length > 2 && top.every((field, i) => field === String(i))) || hasNumbersForNames([top, ...rest], dialect);
  const hasCorner =
    top[0] === "" && top.slice(1).every((field) => field !== "") && new Set(top).size === top.length && top.length > 2;
  const across = top.slice(1).some(isName) || isNumbered || hasCorner;
  const isWider = rest[0]?.length === top.length + 1;
  const down =
    side.some(isName) ||
    (across && (hasCorner || isWider || (isNamedAlike && !isNumbered))) ||
    (!across && (isName(top[0]) || (isRowNumbers([top[0], ...side], 4) && top.length !== rows.length)));
  return { across, down, isNamedAlike: isNamedAlike && across && down };
}

/** Whether a table is square, and either has the same names on both sides or the entries of a graph. */
export function resemblesAdjacency(head: Head): boolean {
  const { isWhole } = head;
  const sample = belowTitles(sampleHead(head));
  const rows = sample.rows.map(({ fields }) => fields);
  if (rows.length === 0 || namedEnds(rows[0])) return false;
  // The sample may end within the first line, and then within a field.
  const isCut = !isWhole && rows.length === 1;
  if (isCut && rows[0].length > 1) rows[0].pop();
  const { across, down, isNamedAlike } = framesOf(sample);
  if (isCut && across)
    return rows[0].length >= WIDE && !namesAxes(rows[0]) && rows[0].every((field, i) => i > 0 === (field !== ""));
  const matrix = rows
    .slice(Number(across))
    .map((fields) => fields.slice(Number(down)).map((field) => entryIn(field, sample)));
  const size = Math.max(across ? rows[0].length - Number(down) : 0, ...matrix.map(({ length }) => length));
  if (isWhole ? size !== matrix.length : size < WIDE) return false;
  if (matrix.some((row) => row.some((entry) => Number.isNaN(entry)))) return false;
  // pandas numbers both sides of any table, and the top of one does not show whether it is square.
  if (isNamedAlike && (isWhole || !isRowNumbers(rows.slice(1).map(([first]) => first)))) return true;
  const entries = matrix.flat();
  const isSparse = 2 * entries.filter((entry) => entry === 0).length > entries.length;
  if (isCut) return isSparse || (entries[0] === 0 && entries.some((entry) => !Number.isInteger(entry)));
  const isSymmetric = matrix.every((row, i) => matrix.every((other, j) => (row[j] ?? 0) === (other[i] ?? 0)));
  const isHollow = matrix.every((row, i) => !row[i]);
  if (size < 4) return size === 3 && isSymmetric && isHollow && !namesAxes(rows[0]);
  if (matrix.length === 1) return isHollow || isSparse || entries[0] === 1;
  return isSymmetric || isHollow || ((isWhole || isNamedAlike) && isSparse);
}

export function parseAdjacency(scanner: Scanner, options: TableOptions, notes: Notes): Graph {
  const sample = belowTitles(openTable(scanner, options));
  if (sample.rows.length === 0) throw scanner.error("expected a matrix, but found none");
  const frames = framesOf(sample);
  const [across, first] = [options.header ?? frames.across, Number(frames.down)];
  for (let i = 0; i < sample.rows[0].index; i++) scanner.skipLine();
  const row: Field[] = [];
  const named = across ? readRow(scanner, sample, row) : 0;
  const top = across ? row.slice(0, named).map(String) : undefined;
  if (across) scanner.skipLine();

  const [arcs, side] = [new NumberedEdges(), [] as string[]];
  let [size, widest] = [0, 0];
  for (; startRow(scanner, sample); scanner.skipLine()) {
    const filled = readRow(scanner, sample, row);
    if (filled === 0 && first > 0) continue;
    if (first > 0) side.push(String(row[0] ?? ""));
    widest = Math.max(widest, filled - first);
    for (let column = first; column < filled; column++) {
      const entry = entryIn(row[column], sample);
      if (Number.isNaN(entry))
        throw scanner.error(`column ${column + 1} must be a number, but is ${show(row[column])}`);
      if (entry !== 0) arcs.add(size, column - first, entry);
    }
    size++;
  }
  const names = top?.slice(top.length > size ? 1 : 0);
  const width = names?.length ?? widest;
  if (widest > size || (width !== size && (names || sample.delimiter === " ")))
    throw scanner.error(`an adjacency matrix must be square, but this one is ${size} by ${Math.max(width, widest)}`);
  const labels = first > 0 ? side : names;
  const known = new Set(labels);
  const twice = known.size < size ? labels?.toSorted().find((name, i, all) => name === all[i + 1]) : undefined;
  if (twice !== undefined) throw scanner.error(`two vertices are named ${show(twice)}`, 1);
  const moved = names?.findIndex((name, v) => known.has(name) && name !== labels?.[v]) ?? -1;
  if (moved >= 0 && names?.every((name) => known.has(name)))
    throw scanner.error(
      `the rows and the columns must be in the same order, but ${show(side[moved])} meets ${show(names[moved])} on the diagonal`,
      1,
    );

  notes.table = { header: across, separator: sample.delimiter };
  const listed = arcs.count;
  const adjacency = arcs.finishMatrix(scanner.name, size, options.weighted, notes);
  const isSymmetric = listed === adjacency.entries.length + adjacency.droppedLoops;
  if (!across && options.format === undefined && size < 5 && !isSymmetric)
    throw doubt(scanner.name, "the table may be an adjacency matrix", "say --format adjacency, edgelist or points");
  return Graph.adopt(adjacency, { numVertices: size, labels: labels && labelsOf(labels) });
}
