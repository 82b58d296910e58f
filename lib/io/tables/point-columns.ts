// Decides which columns of a table hold the coordinates of points, their weights and their ids, and whether a table holds
// points at all.

import { conflict } from "../../core/checks.js";
import type { Notes } from "../reading.js";
import type { Head } from "../text/head.js";
import {
  type ColumnName,
  describeColumns,
  findColumn,
  overlapOf,
  type Profile,
  profilesOf,
  type TableOptions,
} from "./columns.js";
import { withoutRowNumbers } from "./edge-columns.js";
import { isCounter, type Table, tableOf } from "./header.js";
import { AXIS, directionOf, namedEnds, POINT_ID, POINT_WEIGHT } from "./names.js";
import { sampleHead } from "./sample.js";

/** What a table of points may leave open. */
export interface PointTableOptions extends TableOptions {
  /** The columns of the coordinates, in order. */
  readonly axes?: readonly ColumnName[];
  /** The column of the weights, or one for each kind of weight. */
  readonly weightColumn?: ColumnName | readonly ColumnName[];
  /** The column of the ids. */
  readonly idColumn?: ColumnName;
}

/** @internal Places from 0. */
export interface PointColumns {
  readonly axes: readonly number[];
  readonly weights: readonly number[];
  readonly id?: number;
  /** Whether the ids are only a guess, to be given up if some repeat. */
  readonly isIdGuessed: boolean;
}

const placesOf = (columns: readonly Profile[]): number[] => columns.map(({ place }) => place);
const isNamed = (form: RegExp) => (column: Profile) => column.name !== undefined && form.test(column.name);

/** Columns with a direction in their name, such as `stop_lat`, if there are at least two directions. */
function directedColumns(columns: readonly Profile[]): Profile[] {
  const directed = columns.filter(({ name, isNumeric }) => isNumeric && directionOf(name ?? ""));
  return new Set(directed.map(({ name }) => directionOf(name ?? ""))).size >= 2 ? directed : [];
}

function namedAxes(table: Table, columns: readonly Profile[], notes: Notes): Profile[] {
  let axes = columns.filter(isNamed(AXIS));
  // R calls a column of row numbers X.
  if (
    axes[0]?.name === "X" &&
    isCounter(table.body, axes[0].place, 2) &&
    axes.length > 2 &&
    axes.some(({ name }) => /^(x|lat)/.test(name ?? ""))
  )
    axes = axes.slice(1);
  const directed = axes.length < 2 ? directedColumns(columns) : [];
  const directionAt = (column: Profile): string => directionOf(column.name ?? "") ?? "";
  if (directed.length > 0)
    axes = directed.filter(
      (column, i) => directed.findIndex((other) => directionAt(other) === directionAt(column)) === i,
    );
  if (directed.length > axes.length || (axes.length > 3 && !axes.every(isNamed(/\d$/))))
    notes.warn(`the coordinates are taken from ${describeColumns(table, placesOf(axes))}; name them with --axes`);
  const isCartesian = axes.every(
    (column) => /^[xyz]$/.test(directionAt(column)) && (directed.length > 0 || isNamed(/^[xyz]\b/i)(column)),
  );
  return isCartesian ? axes.sort((a, b) => directionAt(a).localeCompare(directionAt(b))) : axes;
}

/** Whether the columns after x, y and z are colours or normals, as scanners write them. */
function isCloud(columns: readonly Profile[]): boolean {
  const isByte = ({ numbers, hasFractions }: Profile): boolean =>
    !hasFractions && numbers.every((value) => value >= 0 && value <= 255);
  const [u, v, w] = columns.slice(3);
  if (!w || columns.length > 10 || !columns.slice(0, 3).some(({ hasFractions }) => hasFractions)) return false;
  const hasNormals = u.numbers.every((x, i) => Math.abs(Math.hypot(x, v.numbers[i], w.numbers[i]) - 1) < 0.01);
  return hasNormals || columns.slice(-3).every(isByte);
}

/** Where no name tells, the columns of numbers are the axes. */
function guessAxes(table: Table, columns: readonly Profile[], notes: Notes): Profile[] {
  const free = columns.filter((column) => !isNamed(POINT_ID)(column) && !isNamed(POINT_WEIGHT)(column));
  // A column of badly spelt numbers is no text, and should be an error.
  const numeric = free.filter(
    ({ isNumeric, fields }) =>
      isNumeric ||
      (fields.every((field) => /^[+-]?[\d.,' ]+$/.test(field) && !/\d\.\d+\.\d{4}/.test(field)) && fields.length > 0),
  );
  const [first, ...rest] = numeric;
  const isCounted = rest.length > 1 && isCounter(table.body, first.place, 4);
  // Scotch puts the dimension and the count above numbered points.
  const isSized = table.counts.length === 2 && table.counts[0] === rest.length;
  const isNumbered = isSized || (isCounted && rest.some(({ hasFractions }) => hasFractions));
  const all = isNumbered ? rest : numeric;
  const axes = isCloud(all) ? all.slice(0, 3) : all;
  const isMixed =
    table.names !== undefined && all.length > 2 && new Set(all.map(({ hasFractions }) => hasFractions)).size > 1;
  if ((isCounted && !isSized) || all.length > 3 || isMixed)
    notes.warn(
      `the coordinates are taken from ${describeColumns(table, placesOf(axes))} of ${table.width}; name them with --axes`,
    );
  return axes;
}

/** @internal */
export function pointColumnsOf(file: string, table: Table, options: PointTableOptions, notes: Notes): PointColumns {
  const find = (names: ColumnName | readonly ColumnName[] | undefined): number[] | undefined =>
    names === undefined ? undefined : [names].flat().map((name) => findColumn(file, table, name));
  const given = { axes: find(options.axes), weights: find(options.weightColumn), id: find(options.idColumn) };
  const taken = Object.values(given).flatMap((places) => places ?? []);
  const twice = taken.find((place, i) => taken.indexOf(place) < i);
  if (twice !== undefined) throw conflict(`${describeColumns(table, [twice])} is named twice`);

  const columns = profilesOf(table).filter(({ place }) => !taken.includes(place));
  const named = given.axes ? [] : namedAxes(table, columns, notes);
  const axes = given.axes ?? placesOf(named.length > 0 ? named : guessAxes(table, columns, notes));
  const used = new Set(axes);
  const rest = columns.filter(({ place }) => !used.has(place));
  const weights = given.weights ?? (options.weighted === false ? [] : placesOf(rest.filter(isNamed(POINT_WEIGHT))));
  if (options.weighted && weights.length === 0) throw conflict(`${file} names no column of weights; give weightColumn`);
  if (given.id) return { axes, weights, id: given.id[0], isIdGuessed: false };
  const isFull = ({ fields, isUnique }: Profile): boolean => isUnique && fields.length === table.body.length;
  const id =
    rest.find(
      (column) =>
        isNamed(/^((point|node|vertex|cell)[ _]?)?id$/i)(column) || (isNamed(POINT_ID)(column) && isFull(column)),
    ) ?? rest.find((column) => column.place === 0 && !weights.includes(0) && isFull(column) && !column.hasFractions);
  return { axes, weights, id: id?.place, isIdGuessed: !id || !isNamed(/^((point|node|vertex|cell)[ _]?)?id$/i)(id) };
}

/** @internal Whether a table is one of points and not of edges: it names axes, or its first columns cannot be ends. */
export function holdsPoints(head: Head): boolean {
  const table = tableOf(sampleHead(head), undefined, true);
  if (namedEnds(table.names) || table.names?.some((name) => /^(source|target|from|to)$/i.test(name))) return false;
  const all = profilesOf(table);
  if (all.filter((column) => isNamed(AXIS)(column) && (column.isNumeric || column.fields.length === 0)).length >= 2)
    return true;
  const [first, second] = withoutRowNumbers(all);
  if (!first) return false;
  const isReal = (column: Profile | undefined): boolean =>
    column !== undefined && 4 * column.numbers.filter((value) => !Number.isInteger(value)).length > table.body.length;
  if (isReal(first) || isReal(second)) return true;
  if (!second) return false;
  const directed = directedColumns(all);
  if (directed.includes(first) || directed.includes(second)) return true;
  // The ends of edges repeat one another, where an id and a name do not.
  if (overlapOf(second, first) > 0 || !all.slice(0, second.place + 1).some(({ isUnique }) => isUnique)) return false;
  return directed.length > 0 || (table.body.length > 2 && all.filter(isReal).length >= 2);
}
