// Coordinate files: a row for each point, between white space or as CSV. A header may name ids and weights.

import { greatest, List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { checkIds, type Ids } from "../../model/ids.js";
import { checkFinite, type PointSet, type Points, pointSetOf } from "../../model/points.js";
import type { Path } from "../files.js";
import type { Head } from "../text/head.js";
import { Scanner } from "../text/scanner.js";
import { writeText } from "../text/streams.js";
import { type Field, numberIn, quote, readRow, type SampleRow, sampleTable } from "./table.js";

/** The options of `readPoints`. */
export interface ReadPointsOptions {
  /** Whether the first row names the columns. By default it does if it holds no number. */
  readonly header?: boolean;
}

/** Points as a file gives them. */
export interface PointTable extends Points {
  readonly numPoints: number;
  readonly dimension: number;
  readonly coordinates: Float64Array;
  readonly weights?: Float64Array;
  readonly weightsPerPoint: number;
}

/** @internal */
export interface Layout {
  readonly delimiter: string;
  /** The lines above the first point. */
  readonly skip: number;
  readonly width: number;
  readonly axes: readonly number[];
  readonly weights: readonly number[];
  /** The column of the ids, or -1. */
  readonly id: number;
}

const ID = /^((point|node|vertex|cell)[ _]?)?(id|index|name|label|tag)$|^(unnamed.*|row|point|node|vertex)?$/i;
const WEIGHT = /^(w|weights?|mass|load|cost)[ _]?\d*$/i;
const AXIS =
  /^((coord(inate)?|pos(ition)?)s?[ _.:]?)?([xyz]|x_?\d+|lat(itude)?|lon(g|gitude)?|lng)([ _]?(coord(inate)?|[([].*[)\]]))?$|^points:\d$/i;
const NOT_FINITE = /^[+-]?(inf|infinity|nan)$/i;

function findLayout(scanner: Scanner, { header }: ReadPointsOptions): Layout {
  const { delimiter, rows } = sampleTable(scanner);
  if (rows.length === 0) throw scanner.error("expected a row for each point, but found none");
  const isNumber = (field: string): boolean =>
    !Number.isNaN(numberIn(field.replace("_", "."), delimiter)) || NOT_FINITE.test(field);
  const hasNumber = ({ fields }: SampleRow): boolean => fields.some(isNumber);
  // A title has text, and stands above a header or has another number of fields than the points.
  const [top, next] = rows;
  const namesAxes = delimiter !== " " && top.fields.filter((field) => AXIS.test(field)).length > 1;
  const isTitle =
    next &&
    !namesAxes &&
    !isNumber(top.fields[0]) &&
    top.fields[0] !== "" &&
    (!hasNumber(next) || top.fields.length !== next.fields.length);
  const [first, second, third] = isTitle ? rows.slice(1) : rows;
  const names = (header ?? (!hasNumber(first) || first.fields[0] === "")) ? first.fields : undefined;
  // A row of units may stand below a header.
  const body = !names ? first : third && !hasNumber(second) ? third : second;
  if (!body) throw scanner.error("expected a row for each point, but found only a header");

  const all = [...(names ?? body.fields).keys()];
  const named = (name: RegExp): number[] => all.filter((column) => names && name.test(names[column]));
  const hasLabels = !names && all.length > 1 && rows.every(({ fields }) => !isNumber(fields[0]));
  const [id, weights] = [hasLabels ? 0 : (named(ID)[0] ?? -1), named(WEIGHT)];
  const rest = all.filter((column) => column !== id && !weights.includes(column) && !named(ID).includes(column));
  const axes = named(AXIS).length > 0 ? named(AXIS) : rest;
  const placeOf = (column: number): number =>
    "xyz".indexOf(/^[xyz]\b/i.exec(names?.[column] ?? "")?.[0].toLowerCase() ?? "?");
  if (axes.every((column) => placeOf(column) >= 0)) axes.sort((a, b) => placeOf(a) - placeOf(b));
  if (axes.length === 0) throw scanner.error("expected a column of coordinates, but the header names none");
  return { delimiter, skip: body.index, width: all.length, axes, weights, id };
}

function idsOf(scanner: Scanner, fields: (string | number)[]): Ids {
  if (/^(grand )?(totals?|sum):?$/i.test(String(fields.at(-1))))
    throw new KerfError("INVALID_FILE", `${scanner.name}: the last row is a total, and not a point; remove it`);
  const isWhole = (id: string | number): boolean => typeof id === "number" || /^(0|[1-9]\d{0,14})\.0+$/.test(id);
  const ids = fields.every(isWhole) ? Float64Array.from(fields, Number) : fields.map(String);
  try {
    return checkIds(ids, ids.length);
  } catch (cause) {
    throw new KerfError("INVALID_FILE", `${scanner.name}: ${(cause as Error).message}`, { cause });
  }
}

/** @internal Reads up to the first point. */
export function parseLayout(scanner: Scanner, options: ReadPointsOptions): Layout {
  scanner.startLine(true);
  const layout = findLayout(scanner, options);
  for (let i = 0; i < layout.skip; i++) scanner.skipLine();
  return layout;
}

/** @internal */
export function parsePointRows(scanner: Scanner, { delimiter, width, axes, weights, id }: Layout): PointTable {
  const [coordinates, amounts] = [new List(Float64Array), new List(Float64Array)];
  const [row, ids]: [Field[], (string | number)[]] = [[], []];
  const numberAt = (column: number, least: number, expected: string): number => {
    const value = numberIn(row[column], delimiter);
    if (value >= least && Number.isFinite(value)) return value;
    throw scanner.error(
      `column ${column + 1} must be ${expected}, but is ${row[column] === "" ? "empty" : show(row[column])}`,
    );
  };
  const needed = Math.max(id, greatest(axes), ...weights) + 1;
  for (; scanner.startLine(true); scanner.skipLine()) {
    const filled = readRow(scanner, delimiter, row);
    if (filled === 0) continue;
    if (filled > width || filled < (delimiter === " " ? width : needed))
      throw scanner.error(
        `expected ${width} ${width === 1 ? "field" : "fields"} as in the first row, but found ${filled}`,
      );
    for (const column of axes) coordinates.push(numberAt(column, -Infinity, "a finite coordinate"));
    for (const column of weights) amounts.push(numberAt(column, 0, "a finite weight of at least 0"));
    if (id >= 0) ids.push(row[id] ?? "");
  }
  return {
    numPoints: coordinates.length / axes.length,
    dimension: axes.length,
    coordinates: coordinates.finish(),
    ...(weights.length > 0 && { weights: amounts.finish() }),
    weightsPerPoint: Math.max(weights.length, 1),
    ...(id >= 0 && { ids: idsOf(scanner, ids) }),
  };
}

/** @internal */
export function parsePoints(scanner: Scanner, options: ReadPointsOptions): PointTable {
  return parsePointRows(scanner, parseLayout(scanner, options));
}

/** @internal Whether a table is plainly one of points and not of edges: it names axes, or has fractions for ends. */
export function holdsPoints({ name, size }: Head): boolean {
  if (size === undefined) return false;
  const { delimiter, rows } = Scanner.open(name, sampleTable);
  const namesAxes = rows
    .slice(0, 2)
    .some(
      ({ fields }) =>
        fields.filter((field) => AXIS.test(field)).length >= 2 &&
        !fields.some((field) => /^(source|target|from|to)$/i.test(field)),
    );
  const hasFraction = ({ fields }: SampleRow): boolean =>
    fields.slice(0, 2).some((field) => Math.abs(numberIn(field, delimiter) % 1) > 0);
  return namesAxes || 2 * rows.filter(hasFraction).length > rows.length;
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
