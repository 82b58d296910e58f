// Tables of points: a row for each, between white space or as CSV. Other columns may hold ids, weights and anything else.

import { greatest, List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { checkIds, type Ids } from "../../model/ids.js";
import { checkFinite, type PointSet, type Points, pointSetOf } from "../../model/points.js";
import type { Path } from "../files.js";
import type { Notes } from "../reading.js";
import type { Scanner } from "../text/scanner.js";
import { writeText } from "../text/streams.js";
import { beginTable, checkThousands, noteTable } from "./columns.js";
import { type Field, isNumber, isText, markedRows, numberIn, quote, readRow, refuseTotal, startRow } from "./fields.js";
import type { Table } from "./header.js";
import { directionOf, WKT_POINT } from "./names.js";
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
  /** Whether the axes are x and y, and the user has not put them in an order. */
  readonly isLongitudeFirst: boolean;
  readonly geographic: Points["geographic"];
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
export function parseLayout(scanner: Scanner, options: PointTableOptions): Layout {
  const named = [options.axes, options.weightColumn, options.idColumn].flat();
  const table = beginTable(scanner, options, named, true);
  if (table.width === 0) throw scanner.error("expected a row for each point, but found none");
  if (table.body.length === 0 || (table.body.length === 1 && !table.body[0].some((field) => /\d/.test(field))))
    throw scanner.error("expected a row for each point, but found only a header");
  const columns = pointColumnsOf(scanner.name, table, options);
  const { axes, weights } = columns;
  if (axes.length === 0) throw scanner.error("expected a column of coordinates, but none holds numbers");
  for (const column of [...axes, ...weights]) checkThousands(scanner.name, table, column);
  const directions = axes.map((column) => directionOf(table.names?.[column]));
  const [latitude, longitude] = [directions.indexOf("latitude"), directions.indexOf("longitude")];
  const isDegrees = (axis: number): boolean => Math.abs(numberIn(table.body[0][axes[axis]], table)) <= 360;
  const geographic = isDegrees(latitude) && isDegrees(longitude) ? { latitude, longitude } : undefined;
  const isLongitudeFirst = !options.axes && (axes[0] === axes[1] || /^x,y/.test(directions.join()));
  return { table, ...columns, geographic, isLongitudeFirst };
}

/** @internal Keeps the facts on the table from which `points` were read. */
export function noteLayout(notes: Notes, layout: Layout, { ids }: PointTable): void {
  const { table, axes, weights, id, isLongitudeFirst } = layout;
  noteTable(notes, table, { id: [ids && id], axis: axes, weight: weights });
  if (isLongitudeFirst) notes.table = { ...notes.table, longitudeFirst: true };
}

/** @internal */
export function parsePointRows(scanner: Scanner, layout: Layout): PointTable {
  const { table, axes, weights, id, isIdGuessed, geographic } = layout;
  const { width, delimiter, names } = table;
  const [coordinates, amounts] = [new List(Float64Array), new List(Float64Array)];
  const [row, ids]: [Field[], (string | number)[]] = [[], []];
  const numberAt = (column: number, least: number, expected: string, field = row[column]): number => {
    const value = numberIn(field, table);
    if (value >= least && Number.isFinite(value)) return value;
    refuseTotal(scanner, row.find(Boolean));
    throw scanner.error(`column ${column + 1} must be ${expected}, but is ${field ? show(field) : "empty"}`);
  };
  const needed = Math.max(greatest(axes), greatest(weights)) + 1;
  let [last, lastLine]: [Field, number] = [undefined, 0];
  // A name in the first column may begin with a mark, as "#1 Main Street" and Excel's #N/A do.
  const isRow = (text: string): false | undefined =>
    /^[#%]\S/.test(text) && axes.every((c) => isNumber(text.split(delimiter)[c]?.trim(), table)) ? undefined : false;
  const hasNames = delimiter !== " " && table.body.some(([name]) => isText(name, table));
  const marked = hasNames ? markedRows(scanner, isRow) : undefined;
  for (; startRow(scanner, table, marked); scanner.skipLine()) {
    const filled = readRow(scanner, table, row);
    if (filled === 0 || (typeof row[axes[0]] === "string" && names?.every((name, c) => name === (row[c] ?? ""))))
      continue;
    if (filled > width || filled < (delimiter === " " ? width : needed)) {
      refuseTotal(scanner, row.find(Boolean));
      throw scanner.error(`expected ${width} field${width === 1 ? "" : "s"} as in the first row, but found ${filled}`);
    }
    const point = axes[0] === axes[1] ? WKT_POINT.exec(String(row[axes[0]])) : undefined;
    for (let a = 0; a < axes.length; a++)
      coordinates.push(numberAt(axes[a], -Infinity, "a finite coordinate", point?.[a + 1]));
    for (const column of weights) amounts.push(numberAt(column, 0, "a finite weight of at least 0"));
    if (id !== undefined) ids.push(row[id] ?? "");
    last = row[0];
    lastLine = scanner.line;
  }
  refuseTotal(scanner, last, lastLine);
  const own = id === undefined ? undefined : idsOf(scanner.name, ids, isIdGuessed);
  return {
    numPoints: coordinates.length / axes.length,
    dimension: axes.length,
    coordinates: coordinates.finish(),
    ...(weights.length > 0 && { weights: amounts.finish() }),
    weightsPerPoint: Math.max(weights.length, 1),
    ...(own && { ids: own }),
    ...(geographic && { geographic }),
  };
}

/** @internal */
export function parsePoints(scanner: Scanner, options: PointTableOptions, notes: Notes): PointTable {
  const layout = parseLayout(scanner, options);
  const points = parsePointRows(scanner, layout);
  const [{ counts }, { numPoints }] = [layout.table, points];
  if (counts.length > 0 && !counts.includes(numPoints))
    throw scanner.error(`"${counts.join(" ")}" is neither a point nor the count of the ${numPoints} points`, 1);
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
  const length = weights ? weightsPerPoint : 0;
  const weightNames = Array.from({ length }, (_, d) => `weight${length > 1 ? d : ""}`);
  function* lines(): Generator<string> {
    yield `${[...(ids ? ["id"] : []), ...axisNames, ...weightNames].join()}\n`;
    for (let i = 0; i < numPoints; i++) {
      const own = weights?.subarray(i * weightsPerPoint, (i + 1) * weightsPerPoint) ?? [];
      yield `${[...(ids ? [quote(String(ids[i]), ",;|")] : []), ...coordinatesOf(set, i), ...own].join()}\n`;
    }
  }
  writeText(path, lines());
}
