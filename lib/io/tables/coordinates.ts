// Tables of points: a row for each, between white space or as CSV. Other columns may hold ids, weights and anything else.

import { greatest, List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { checkIds, type Ids } from "../../model/ids.js";
import { checkFinite, type PointSet, type Points, pointSetOf } from "../../model/points.js";
import type { Path } from "../files.js";
import type { Column, Notes } from "../reading.js";
import type { Scanner } from "../text/scanner.js";
import { writeText } from "../text/streams.js";
import { beginTable, noteTable } from "./columns.js";
import { CommentWatch, type Field, isNumber, isText, numberIn, quote, readRow, startRow } from "./fields.js";
import type { Table } from "./header.js";
import { directionOf } from "./names.js";
import { type PointColumns, type PointTableOptions, pointColumnsOf } from "./point-columns.js";

/** Points as a file gives them. */
export interface PointTable extends Points {
  readonly numPoints: number;
  readonly dimension: number;
  readonly coordinates: Float64Array;
  readonly weights?: Float64Array;
  readonly weightsPerPoint: number;
}

/** @internal */
export interface Layout extends PointColumns {
  readonly table: Table;
}

function idsOf(file: string, fields: (string | number)[], isGuessed: boolean): Ids | undefined {
  const isWhole = (id: string | number): boolean => typeof id === "number" || /^(0|[1-9]\d{0,14})\.0+$/.test(id);
  const ids = fields.every(isWhole) ? Float64Array.from(fields, Number) : fields.map(String);
  try {
    return checkIds(ids, ids.length);
  } catch (cause) {
    if (isGuessed) return undefined;
    throw new KerfError("INVALID_FILE", `${file}: ${(cause as Error).message}`, { cause });
  }
}

/** @internal Reads up to the first point. */
export function parseLayout(scanner: Scanner, options: PointTableOptions, notes: Notes): Layout {
  const named = [options.axes, options.weightColumn, options.idColumn].flat();
  const table = beginTable(scanner, options, named, true);
  if (table.width === 0) throw scanner.error("expected a row for each point, but found none");
  if (table.body.length === 0 || (table.body.length === 1 && !table.body[0].some((field) => /\d/.test(field))))
    throw scanner.error("expected a row for each point, but found only a header");
  const columns = pointColumnsOf(scanner.name, table, options, notes);
  if (columns.axes.length === 0) throw scanner.error("expected a column of coordinates, but none holds numbers");
  return { table, ...columns };
}

/** @internal Keeps the facts on the table from which `points` were read. */
export function noteLayout(notes: Notes, { table, axes, weights, id }: Layout, points: PointTable): void {
  const roles = new Map<number, Column["role"]>(points.ids && id !== undefined ? [[id, "id"]] : []);
  for (const column of axes) roles.set(column, "axis");
  for (const column of weights) roles.set(column, "weight");
  noteTable(notes, table, roles);
}

/** @internal */
export function parsePointRows(
  scanner: Scanner,
  { table, axes, weights, id, isIdGuessed }: Layout,
  notes: Notes,
): PointTable {
  const { width, delimiter, names } = table;
  const [coordinates, amounts] = [new List(Float64Array), new List(Float64Array)];
  const [row, ids]: [Field[], (string | number)[]] = [[], []];
  const numberAt = (column: number, least: number, expected: string): number => {
    const value = numberIn(row[column], table);
    if (value >= least && Number.isFinite(value)) return value;
    throw scanner.error(
      `column ${column + 1} must be ${expected}, but is ${row[column] ? show(row[column]) : "empty"}`,
    );
  };
  const needed = Math.max(greatest(axes), greatest(weights)) + 1;
  let last: Field;
  // A name in the first column may begin with a mark, as "#1 Main Street" and Excel's #N/A do.
  const mayBeRow = (text: string): boolean => {
    const fields = text.split(delimiter);
    return /^[#%]\S/.test(text) && axes.every((column) => isNumber(fields[column]?.trim(), table));
  };
  const hasNames = delimiter !== " " && table.body.some(([name]) => isText(name, table));
  const watch = hasNames ? new CommentWatch(scanner, mayBeRow) : undefined;
  for (; startRow(scanner, table, watch); scanner.skipLine()) {
    const filled = readRow(scanner, table, row);
    if (filled === 0 || (typeof row[axes[0]] === "string" && names?.every((name, c) => name === (row[c] ?? ""))))
      continue;
    if (filled > width || filled < (delimiter === " " ? width : needed))
      throw scanner.error(
        `expected ${width} ${width === 1 ? "field" : "fields"} as in the first row, but found ${filled}`,
      );
    for (const column of axes) coordinates.push(numberAt(column, -Infinity, "a finite coordinate"));
    for (const column of weights) amounts.push(numberAt(column, 0, "a finite weight of at least 0"));
    if (id !== undefined) ids.push(row[id] ?? "");
    last = row[0];
  }
  if (watch?.line) notes.warn(`line ${watch.line} is left out as a comment; if it is a point, put its name in quotes`);
  if (/^(grand )?(totals?|sum):?$/i.test(String(last)))
    throw new KerfError("INVALID_FILE", `${scanner.name}: the last row is a total, and not a point; remove it`);
  const own = id === undefined ? undefined : idsOf(scanner.name, ids, isIdGuessed);
  const [latitude, longitude] = ["latitude", "longitude"].map((direction) =>
    axes.findIndex((column) => directionOf(names?.[column] ?? "") === direction),
  );
  return {
    numPoints: coordinates.length / axes.length,
    dimension: axes.length,
    coordinates: coordinates.finish(),
    ...(weights.length > 0 && { weights: amounts.finish() }),
    weightsPerPoint: Math.max(weights.length, 1),
    ...(own && { ids: own }),
    ...(latitude >= 0 && longitude >= 0 && { geographic: { latitude, longitude } }),
  };
}

/** @internal */
export function parsePoints(
  scanner: Scanner,
  options: PointTableOptions & { readonly format?: string },
  notes: Notes,
): PointTable {
  const layout = parseLayout(scanner, options, notes);
  const points = parsePointRows(scanner, layout, notes);
  const { counts } = layout.table;
  if (counts.length > 0 && !counts.includes(points.numPoints))
    throw scanner.error(
      `${show(counts.join(" "))} is too short for a point, and does not count the ${points.numPoints} points`,
      1,
    );
  // R gives these names to the columns of any matrix, and only these endings say that it holds no edges.
  const names = layout.axes.map((column) => layout.table.names?.[column]).join();
  if (
    (options.format ?? options.axes) === undefined &&
    !/\.(xyz?|coord(s|inates)?|pts)(\.gz)?$/i.test(scanner.name) &&
    /^X1,X2(,X3)?$/.test(names) &&
    points.coordinates.every((x, i) => i % points.dimension > 1 || Number.isInteger(x))
  )
    notes.warn(`the columns ${names} are taken for coordinates; say --format points or --format edgelist`);
  noteLayout(notes, layout, points);
  return points;
}

/** @internal */
export function coordinatesOf({ axes }: PointSet, point: number): number[] {
  return axes.map(({ values, stride }) => values[point * stride]);
}

/** Writes points with their ids and weights as CSV, whole or not at all, and gzipped if the name ends in `.gz`. */
export function writePoints(path: Path, points: Points): void {
  const set = pointSetOf(points);
  checkFinite(set);
  const { numPoints, axes, weights, weightsPerPoint, ids } = set;
  const axisNames = axes.map((_, a) => (axes.length <= 3 ? "xyz"[a] : `x${a}`));
  for (const [name, axis] of Object.entries(set.geographic ?? {})) axisNames[axis] = name;
  const weightNames = Array.from({ length: weights ? weightsPerPoint : 0 }, (_, d) =>
    weightsPerPoint > 1 ? `weight${d}` : "weight",
  );
  function* lines(): Generator<string> {
    yield `${[...(ids ? ["id"] : []), ...axisNames, ...weightNames].join()}\n`;
    for (let i = 0; i < numPoints; i++) {
      const own = weights?.subarray(i * weightsPerPoint, (i + 1) * weightsPerPoint) ?? [];
      yield `${[...(ids ? [quote(String(ids[i]), ",;|")] : []), ...coordinatesOf(set, i), ...own].join()}\n`;
    }
  }
  writeText(path, lines());
}
