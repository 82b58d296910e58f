// Decides which columns of a table hold the ends of the edges, and which their weights.

import { conflict } from "../../core/checks.js";
import { EDGE_WEIGHT, weightAmong } from "../../model/named.js";
import type { Notes } from "../reading.js";
import {
  type ColumnName,
  describeColumns,
  findColumn,
  overlapOf,
  type Profile,
  profilesOf,
  type TableOptions,
} from "./columns.js";
import { isCounter, type Table } from "./header.js";
import { NO_AMOUNT, namedEnds, ROW_NUMBER } from "./names.js";

/** What an edge list may leave open. */
export interface EdgeListOptions extends TableOptions {
  /** The columns of the two ends of an edge. */
  readonly ends?: readonly [ColumnName, ColumnName];
  /** The column of the weights, or in a networkx or GraphML file the name of their attribute. */
  readonly weightColumn?: ColumnName;
}

/** @internal Places from 0. */
export interface EdgeColumns {
  readonly ends: readonly [number, number];
  readonly weight?: number;
}

const allWithin = ({ numbers }: Profile, least: number, most: number): boolean =>
  numbers.length > 0 && numbers.every((value) => value >= least && value <= most);
/** From 1995 to 2040, in seconds or in milliseconds. */
const holdsUnixTimes = (column: Profile): boolean => allWithin(column, 8e8, 2.2e9) || allWithin(column, 8e11, 2.2e12);
const holdsYears = (column: Profile): boolean => !column.hasFractions && allWithin(column, 1900, 2100);
const isWeightByName = ({ name }: Profile): boolean => EDGE_WEIGHT.test(name ?? "");

/** @internal The columns that are left once those that number the rows are gone, as far as their names tell. */
export function withoutRowNumbers(columns: readonly Profile[]): readonly Profile[] {
  const [{ name, isUnique } = { name: undefined, isUnique: false }, ...rest] = columns;
  const isNamedSo = name !== undefined && (ROW_NUMBER.test(name) || (/^(edge[ _]?)?id$|^X$/i.test(name) && isUnique));
  const hasEnds = rest.length >= 2 && !isWeightByName(rest[1]);
  return isNamedSo && hasEnds ? withoutRowNumbers(rest) : columns;
}

function guessEnds(table: Table, all: readonly Profile[], notes: Notes): readonly [number, number] {
  const columns = withoutRowNumbers(all);
  const [first, second, third] = columns;
  if (!third || isWeightByName(third)) return [first?.place ?? 0, second?.place ?? 1];
  const say = (ends: readonly [number, number], doubt: string): readonly [number, number] => {
    notes.warn(`the ends of the edges are taken from ${describeColumns(table, ends)}, ${doubt}; name them with --ends`);
    return ends;
  };
  const [usual, later] = [[first.place, second.place] as const, [second.place, third.place] as const];
  const counter = describeColumns(table, [first.place]);
  if (isCounter(table.body, first.place, 3) && !third.hasFractions && second.isNumeric === third.isNumeric) {
    if (!second.isNumeric) return later;
    // A path, or the parent of each vertex of a tree, also begins with a counter.
    const isPath = second.numbers.every((value, i) => Math.abs(value - first.numbers[i]) === 1);
    if (!isPath && overlapOf(third, second) > 0.3) {
      const isSurer = columns.length > 3 || table.names !== undefined;
      return isSurer
        ? say(later, `because ${counter} numbers the rows`)
        : say(usual, `but ${counter} may number the rows`);
    }
  }
  // Such as a subject, a relation and an object.
  const partner = columns.slice(2).find((column) => !column.isNumeric && overlapOf(column, first) > 0.2);
  if (partner && overlapOf(second, first) === 0) return say([first.place, partner.place], "which have the same names");
  return usual;
}

function guessWeight(table: Table, others: readonly Profile[], after: number, notes: Notes): number | undefined {
  const settle = "name the weights with --weight-column, or give --unweighted";
  const next = others.find(({ place }) => place > after);
  if (next && next.name === undefined) {
    if (!next.isNumeric && next.fields.some((field) => !/^[\d\s.,+%'-]*$/.test(field) && !/^\W?\d/.test(field)))
      return undefined;
    const taken = `${describeColumns(table, [next.place])} is taken for the weights`;
    if (holdsUnixTimes(next) || holdsYears(next)) {
      const suspicion = `${taken}, but seems to hold ${holdsYears(next) ? "years" : "Unix times"}`;
      notes.remark(suspicion);
      notes.warn(`${suspicion}; ${settle}`);
    } else if (others.some(({ place, isNumeric }) => place > next.place && isNumeric))
      notes.warn(`${taken}, and the numbers after it are left out; ${settle}`);
    return next.place;
  }
  const amounts = others.filter(
    (column) =>
      column.isNumeric &&
      !NO_AMOUNT.test(column.name ?? "") &&
      !ROW_NUMBER.test(column.name ?? "") &&
      !isCounter(table.body, column.place, 3) &&
      !holdsYears(column) &&
      !holdsUnixTimes(column),
  );
  if (amounts.length === 0) return undefined;
  const which = describeColumns(
    table,
    amounts.map(({ place }) => place),
  );
  // A header that has the usual names for the ends would have had one for the weights.
  const [only] = amounts;
  if (
    amounts.length === 1 &&
    !namedEnds(table.names) &&
    allWithin(only, 0, Infinity) &&
    only.numbers.length === table.body.length
  ) {
    notes.warn(`${which} is taken for the weights; confirm it with --weight-column, or give --unweighted`);
    return only.place;
  }
  notes.warn(`every edge weighs 1, and the numbers in ${which} are left out; ${settle}`);
  return undefined;
}

/** @internal */
export function edgeColumnsOf(file: string, table: Table, options: EdgeListOptions, notes: Notes): EdgeColumns {
  const given = options.weightColumn === undefined ? undefined : findColumn(file, table, options.weightColumn);
  const all = profilesOf(table).filter(({ place }) => place !== given);
  const [source, target] =
    options.ends?.map((name) => findColumn(file, table, name)) ??
    namedEnds(table.names) ??
    guessEnds(table, all, notes);
  const ends = [source, target] as const;
  if (source === target || source === given || target === given)
    throw conflict(
      `the two ends of an edge and its weight need a column each, but two are ${describeColumns(table, [given ?? source])}`,
    );
  if (given !== undefined || options.weighted === false) return { ends, weight: given };
  const after = Math.max(source, target);
  const others = all.filter(({ place }) => place !== source && place !== target);
  const name = weightAmong(others.map((column) => column.name));
  const named = others.find((column) => name && column.name === name)?.place;
  if (options.weighted) return { ends, weight: named ?? after + 1 };
  const misplaced = options.ends
    ? undefined
    : all.find((column) => ends.includes(column.place) && isWeightByName(column));
  return { ends, weight: misplaced?.place ?? named ?? guessWeight(table, others, after, notes) };
}
