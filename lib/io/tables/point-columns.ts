// Decides which columns of a table hold the coordinates of points, their weights and their ids, and whether a table holds
// points at all.

import { conflict } from "../../core/checks.js";
import { EDGE_WEIGHT } from "../../model/named.js";
import type { Head } from "../text/head.js";
import { type ColumnName, describeColumns, doubt, findColumn, type TableOptions } from "./columns.js";
import { withoutRowNumbers } from "./edge-columns.js";
import { type Table, tableOf } from "./header.js";
import { isRowNumbers } from "./matching.js";
import { AXIS, directionOf, namedEnds, POINT_ID, POINT_WEIGHT, ROW_NUMBER, WKT_POINT } from "./names.js";
import { overlapOf, type Profile, placesOf, profilesOf, rangeOf } from "./profile.js";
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
  /** A column of `POINT (x y)` is listed once for each of its axes. */
  readonly axes: readonly number[];
  readonly weights: readonly number[];
  readonly id?: number;
  /** Whether the ids are only a guess, to be given up if some repeat. */
  readonly isIdGuessed: boolean;
}

const isNamed = (form: RegExp) => (column: Profile) => column.name !== undefined && form.test(column.name);
const directionAt = ({ name }: Profile): string => directionOf(name);
const holdsShapes = ({ fields }: Profile): boolean => /^(SRID=\d+;)?(MULTI)?(POINT|POLYGON)[ ZM]*\(/i.test(fields[0]);

/** Columns with a direction in their name, such as `stop_lat`, if there are at least two directions. */
function directedColumns(columns: readonly Profile[]): Profile[] {
  const directed = columns.filter((column) => (column.isNumeric || !column.fields[0]) && directionAt(column));
  return new Set(directed.map(directionAt)).size >= 2 ? directed : [];
}

function axesInDoubt(file: string, table: Table, columns: readonly Profile[]): Error {
  const what = `the coordinates may be all or some of ${describeColumns(table, placesOf(columns))}`;
  return doubt(file, what, "name them with --axes");
}

function namedAxes(file: string, table: Table, columns: readonly Profile[]): Profile[] {
  let axes = columns.filter(isNamed(AXIS));
  // R calls a column of row numbers X.
  if (axes[0]?.name === "X" && isRowNumbers(axes[0].fields) && axes.length > 2)
    axes = axes.slice(Number(axes.some(isNamed(/^(x|lat)/))));
  // Beside y1, the names x1 and x2 are those of two places and not of two axes.
  const isPartial = axes.length < 2 || [/^x_?\d$/i, /^y_?\d$/i].every((form) => columns.some(isNamed(form)));
  if (isPartial && directedColumns(columns).length > 0) axes = directedColumns(columns);
  if (axes.every(isNamed(/^(x_?|points[:_])\d+$/i))) return axes;
  if (axes.length > 3 || new Set(axes.map(directionAt)).size < axes.length) throw axesInDoubt(file, table, axes);
  const isCartesian = axes.every((column) => directionAt(column).length === 1);
  return isCartesian ? axes.sort((a, b) => directionAt(a).localeCompare(directionAt(b))) : axes;
}

/** Whether the columns after x, y and z are intensities, colours or normals, as scanners write them. */
function isCloud(columns: readonly Profile[]): boolean {
  const [u, v, w] = columns.slice(3);
  if (!u || columns.length > 10 || !columns.slice(0, 3).some(({ hasFractions }) => hasFractions)) return false;
  const hasNormals = w && u.numbers.every((x, i) => Math.abs(Math.hypot(x, v.numbers[i], w.numbers[i]) - 1) < 0.01);
  const areWhole = (at: number): boolean => columns.slice(at, at + 3).every(({ hasFractions }) => !hasFractions);
  return hasNormals || areWhole(3) || areWhole(Math.max(3, columns.length - 3));
}

/** Where no name tells, the axes are the columns of numbers, if those are of one kind. */
function guessAxes(file: string, table: Table, columns: readonly Profile[]): Profile[] {
  const shapes = columns.find(holdsShapes);
  const point = shapes && WKT_POINT.exec(shapes.fields[0]);
  if (shapes && point) return Array(point[3] ? 3 : 2).fill(shapes);
  if (shapes) throw doubt(file, `${describeColumns(table, [shapes.place])} holds shapes`, "save their centres");
  const free = columns.filter((column) => !isNamed(POINT_ID)(column) && !isNamed(POINT_WEIGHT)(column));
  // A column of badly spelt numbers is no text, and should be an error.
  const isSpelt = (field: string): boolean => /^[+-]?[\d.,' ]+$/.test(field) && !/\d\.\d+\.\d{4}/.test(field);
  const numeric = free.filter(({ isNumeric, fields }) => isNumeric || (fields.length > 0 && fields.every(isSpelt)));
  const [first, ...rest] = numeric;
  const isKey = rest.length > 1 && first.isUnique && first.fields.length > 3 && !/\D/.test(first.fields.join(""));
  const real = rest.filter(({ fields }) => fields.some((field) => /[.,]/.test(field))).length;
  // Scotch puts the dimension and the count above numbered points.
  const isSized = table.counts.length === 2 && table.counts[0] === rest.length;
  const all = isSized || (isKey && real >= (first.isCounter ? 1 : 2)) ? rest : numeric;
  if (/\.(pts|xyz)(\.gz)?$/i.test(file) || (!table.names && isCloud(all))) return all.slice(0, 3);
  const isMixed = new Set(all.map(({ hasFractions }) => hasFractions)).size > 1;
  const spreads = all.map((column) => rangeOf(column).reduce((least, most) => most - least)).sort((a, b) => a - b);
  const isUneven = all.length > 3 && all.length <= 10 && (isMixed || spreads[all.length - 1] > 5 * spreads[0]);
  if ((table.names ? isMixed && all.length > 2 : isUneven) || (isKey && first.isCounter && all === numeric))
    throw axesInDoubt(file, table, all);
  return all;
}

/** @internal */
export function pointColumnsOf(file: string, table: Table, options: PointTableOptions): PointColumns {
  const find = (names: ColumnName | readonly ColumnName[] | undefined): number[] | undefined =>
    names === undefined ? undefined : [names].flat().map((name) => findColumn(file, table, name));
  const given = { axes: find(options.axes), weights: find(options.weightColumn), id: find(options.idColumn) };
  const taken = Object.values(given).flatMap((places) => places ?? []);
  const twice = taken.find((place, i) => taken.indexOf(place) < i);
  if (twice !== undefined) throw conflict(`${describeColumns(table, [twice])} is named twice`);

  const columns = profilesOf(table).filter(({ place }) => !taken.includes(place));
  const named = given.axes ? [] : namedAxes(file, table, columns);
  const axes = given.axes ?? placesOf(named.length > 0 ? named : guessAxes(file, table, columns));
  const used = new Set(axes);
  const rest = columns.filter(({ place }) => !used.has(place));
  const weights = given.weights ?? (options.weighted === false ? [] : placesOf(rest.filter(isNamed(POINT_WEIGHT))));
  if (options.weighted && weights.length === 0) throw conflict(`${file} names no column of weights; give weightColumn`);
  if (given.id) return { axes, weights, id: given.id[0], isIdGuessed: false };
  const stated = rest.find(isNamed(/^((point|node|vertex|cell)[ _]?)?id$/i));
  const keys = rest.filter((c) => c.values.size === table.body.length && !c.hasFractions && !weights.includes(c.place));
  // The numbers of the rows are ids only if no other column holds any.
  const own = keys.find((c) => (isNamed(POINT_ID)(c) || isNamed(/_id$/i)(c)) && !isNamed(ROW_NUMBER)(c));
  const id = stated ?? own ?? keys.find(({ place }) => place === 0);
  return { axes, weights, id: id?.place, isIdGuessed: !stated };
}

/** @internal Whether a table is one of points and not of edges: it names axes, or its first columns cannot be ends. */
export function holdsPoints(head: Head): boolean {
  const table = tableOf(sampleHead(head), undefined, true);
  const ends = table.names?.filter((name) => /^(source|target|from|to)$/i.test(name)).length ?? 0;
  if (ends > 1) return false;
  const all = profilesOf(table);
  if (all.filter((column) => isNamed(AXIS)(column) && (column.isNumeric || !column.fields[0])).length > 1) return true;
  if (ends > 0 || namedEnds(table.names) || table.names?.includes("interaction")) return false;
  if (all.some(holdsShapes)) return true;
  const [first, second] = withoutRowNumbers(all);
  const isReal = (column: Profile | undefined): boolean =>
    !(all.length > 2 && EDGE_WEIGHT.test(column?.name ?? "")) &&
    4 * (column?.numbers.filter((value) => !Number.isInteger(value)).length ?? 0) > table.body.length;
  if (isReal(first) || isReal(second)) return true;
  if (!second) return false;
  const directed = directedColumns(all);
  if (directed.includes(first) || directed.includes(second)) return true;
  // The ends of edges repeat one another, where an id and a name do not.
  if (overlapOf(second, first) > 0 || !all.slice(0, second.place + 1).some(({ isUnique }) => isUnique)) return false;
  return directed.length > 0 || (table.body.length > 2 && all.filter(isReal).length >= 2);
}
