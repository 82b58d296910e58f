// Decides which columns of a table hold the ends of the edges, and which their weights. By custom the ends come first, but a
// key or a time may stand before them, or the kind of link between them. A few facts support each layout or not: the ends
// overlap and are on one scale, a key never repeats, and an index rises. If two have as much support, the file is refused.

import { conflict } from "../../core/checks.js";
import { EDGE_WEIGHT, weightAmong } from "../../model/named.js";
import type { Scanner } from "../text/scanner.js";
import { type ColumnName, describeColumns, doubt, findColumn, type TableOptions } from "./columns.js";
import { numberIn } from "./fields.js";
import type { Table } from "./header.js";
import { mayBeAmount, namedEnds, ROW_NUMBER, STRENGTH, TIME_OR_KIND, wordsIn } from "./names.js";
import { overlapOf, type Profile, placesOf, profilesOf, rangeOf } from "./profile.js";
import { sampleLines } from "./sample.js";

/** What an edge list may leave open. */
export interface EdgeListOptions extends TableOptions {
  /** The columns of the two ends of an edge. */
  readonly ends?: readonly [ColumnName, ColumnName];
  /** The column of the weights, or in a networkx or GraphML file the name of their attribute. */
  readonly weightColumn?: ColumnName;
}

type Columns = readonly Profile[];
type Layout = readonly [ends: Columns, support: number];

const [NONE, POSSIBLE, SHOWN] = [0, 1, 2];
/** A column with no more values than this may hold kinds, or marks from 1 to 9. */
const FEW = 9;
/** So many bytes show an overlap among millions of vertices. More would slow down the reading of small lists. */
const WIDE_SAMPLE = 1 << 17;

/** Whether each number of `a` is below that of `b` in its row, as a parent is below its child. */
const isBelow = (a: Profile, b: Profile): boolean => a.isNumeric && a.numbers.every((x, row) => x < b.numbers[row]);
const isPath = (a: Profile, b: Profile): boolean => a.numbers.slice(0, -1).every((x, row) => x + 1 === b.numbers[row]);
const hasDigits = ({ fields }: Profile): boolean => fields.every((field) => /\d/.test(field));
const loopsOf = (a: Profile, b: Profile): number => a.fields.filter((id, row) => id === b.fields[row]).length;
/** Names never meet by chance, large numbers seldom, and small ones often. */
const meetClearly = ([a, b]: Columns): boolean =>
  overlapOf(a, b) > (a.isNumeric ? (rangeOf(a)[0] > 999 && isOnScale(a, b) ? 0.15 : 0.49) : 0);
/** Whether each value of `a` that repeats comes with one value of `b`, which then describes it. */
const determines = (a: Profile, b: Profile): boolean =>
  !a.isUnique && new Set(a.fields.map((id, row) => `${id} ${b.fields[row]}`)).size === a.values.size;

/** Whether the numbers of `b` are more like ids beside those of `a` than like weights: they have a 0, or the same scale. */
function isOnScale(a: Profile, b: Profile): boolean {
  const [[, most], [least, greatest]] = [rangeOf(a), rangeOf(b)];
  if (!a.isNumeric || !b.isNumeric || b.values.size < 2 || 50 * loopsOf(a, b) > a.fields.length) return false;
  const isLarge = least > most || b.values.size > FEW || (least > 99 && overlapOf(a, b) > 0);
  const areParents = a.isUnique && !b.isUnique && b.values.size > 3 && isBelow(b, a) && most < 3 * greatest;
  return least === 0 || areParents || (isLarge && greatest < 3 * most && most < 3 * greatest);
}

/** @internal The columns that are left once those that number the rows are gone, as far as their names tell. */
export function withoutRowNumbers(columns: Columns): Columns {
  const [first, ...rest] = columns;
  if (first?.name === undefined || rest.length < 2 || EDGE_WEIGHT.test(wordsIn(rest[1].name))) return columns;
  const isKey =
    /^(edge[ _]?)?id$|^X$/i.test(first.name) && first.isUnique && !/parent|manager/i.test(`${rest[0].name}`);
  const isIndex = ROW_NUMBER.test(first.name) && (first.isUnique || !/^row$/i.test(first.name));
  return isKey || isIndex ? withoutRowNumbers(rest) : columns;
}

/** The columns that may be ends. */
function candidatesIn(all: Columns): Columns {
  return withoutRowNumbers(all).filter((column, i) => {
    // Classes in the second column may be one side of a bipartite graph.
    const mayBeSide = i === 1 && !column.isNumeric && /class|category/i.test(`${column.name}`);
    const forms = [EDGE_WEIGHT, STRENGTH, ...(mayBeSide ? [] : [TIME_OR_KIND])];
    const isMeasure = (column.isNumeric && column.hasFractions) || column.holdsDates;
    return !isMeasure && !forms.some((form) => form.test(wordsIn(column.name)));
  });
}

/** The first of the pairs that overlap most. */
function closest(pairs: readonly Columns[]): Columns {
  const overlaps = pairs.map(([a, b]) => overlapOf(a, b));
  return pairs[overlaps.indexOf(Math.max(...overlaps))];
}

/** An index meets ids by chance, so its overlap shows nothing. A tree that lists each child's parent begins with one too. */
function byCustom([first, second, third]: Columns): Layout {
  const isTree = first.isUnique && isBelow(second, first) && !isBelow(second, third) && !third.values.has("0");
  const isChain = isPath(first, second) && !isOnScale(second, third);
  const isShown = overlapOf(first, second) > 0 && (!first.rises || isTree || isChain);
  return [[first, second], isShown ? SHOWN : POSSIBLE];
}

function afterKey([key, ...rest]: Columns, { width, names }: Table): Layout {
  const [second, third] = rest;
  const isCopy = loopsOf(key, third) === key.fields.length;
  if (key.isCounter && (isCopy ? names : !second.isNumeric && !third.isNumeric)) return [[second, third], SHOWN];
  const isTime = key.holdsTimes && !second.holdsTimes;
  const isKey = isTime || (key.isUnique && key.fields.length > 3);
  // The rows' numbers meet any ids, and unlike an end they make loops.
  const [shared, isIndex] = [key.isCounter ? 0 : overlapOf(key, second), key.isCounter && loopsOf(key, second) > 0];
  // Any two columns of small numbers overlap, so ends that are numbers must stand side by side.
  const pairs = rest.slice(0, 32).flatMap((a, i) => rest.slice(i + 1, a.isNumeric ? i + 2 : 32).map((b) => [a, b]));
  const pair = overlapOf(second, third) > 0 ? [second, third] : closest(pairs);
  if (meetClearly(pair) && overlapOf(pair[0], pair[1]) > 2 * shared) {
    const isNext = pair[0] === second || !second.isNumeric;
    const isCrowded = key.isCounter && pair[0] === second && width > 3 && !rest[2]?.holdsTimes;
    const mayCount = key.isCounter && (!isPath(key, second) || isBelow(third, second));
    const isApart = isIndex || !overlapOf(key, second) || (mayCount && isOnScale(second, third));
    if (isKey && isApart && (!pair[1].isNumeric || (isNext && (isTime || names)) || isCrowded)) return [pair, SHOWN];
    if (!isTime && (isKey || isOnScale(pair[0], pair[1]))) return [pair, POSSIBLE];
  }
  // The two sides of a bipartite graph do not overlap, so all that speaks for them is that the third column is like ids.
  const isNamedId = names && !mayBeAmount(`${third.name}`) && !overlapOf(key, second);
  const isVaried = third.values.size > 2 && (!third.isNumeric || isNamedId);
  const isAmongIds = key.isCounter && (isIndex || isCopy || overlapOf(key, third) === 1 || isOnScale(second, third));
  const isLikeIds = third.holdsTimes ? second.holdsTimes : isVaried || isAmongIds;
  const isSide = isKey && !shared && isLikeIds && !determines(second, third);
  return [[second, third], isTime || isSide ? POSSIBLE : NONE];
}

function aroundKind([first, kind, ...rest]: Columns): Layout {
  const ends = first.isNumeric ? [first, rest[0]] : closest(rest.map((column) => [first, column]));
  const [last, kinds] = [ends[1], kind.values.size];
  if (kind.isNumeric || first.isNumeric !== last.isNumeric || overlapOf(first, kind) > 0) return [ends, NONE];
  if (first.isNumeric ? kinds === 1 : meetClearly(ends)) return [ends, SHOWN];
  const isFew = kinds < FEW && last.values.size >= 2 * kinds;
  const isAlike = last.isNumeric ? isOnScale(first, last) : hasDigits(first) === hasDigits(last) && !last.isUnique;
  const isText = last.fields.some((field) => field.includes(" "));
  return [ends, isFew || (isAlike && !isText && !kind.isUnique && last.values.size >= kinds) ? POSSIBLE : NONE];
}

/** The ends of the layouts that have most support. */
function endsAmong(columns: Columns, table: Table): Columns[] {
  if (columns.length < 3) return [columns];
  const layouts = [byCustom(columns), afterKey(columns, table), aroundKind(columns)];
  const most = Math.max(...layouts.map(([, support]) => support));
  return layouts.filter(([, support]) => support === most).map(([ends]) => ends);
}

/** What a pair of named columns leaves open. A start that never passes its end may be that of a period. */
function endsBeside(table: Table, all: Columns, named: Columns): Columns[] {
  const [[start, end], name] = [named, wordsIn(named[0].name)];
  const others = candidatesIn(all).filter((column) => !named.includes(column));
  if (others.length < 2) return [named];
  const [shared, isBefore] = [overlapOf(others[0], others[1]), others[1].place < Math.min(start.place, end.place)];
  const isOrdered = table.body.every((row) => !(numberIn(row[start.place], table) > numberIn(row[end.place], table)));
  if (/start|from/.test(name) && !/(id|name|node|vertex)$/.test(name) && (isOrdered || start.holdsYears)) {
    const isTimed = start.holdsDates || start.holdsYears || (shared > 0 && start.holdsTimes);
    if (isTimed || (start.isNumeric && start.hasFractions)) return endsAmong(others, table);
    const isClear = meetClearly(others) || (isBefore && (start.holdsTimes || overlapOf(start, end) === 0));
    const isRival = name.includes("start") ? isBefore || isClear : isBefore && isClear;
    if (start.isNumeric && isRival) return [named, others.slice(0, 2)];
  }
  // `source_age` describes an end that stands before it.
  return isBefore && shared > 0 && name.includes(" ") && !/(id|name)$/.test(name) ? endsAmong(others, table) : [named];
}

function guessEnds(scanner: Scanner, table: Table, all: Columns): readonly number[] {
  const named = namedEnds(table.names)?.flatMap((end) => all.filter(({ place }) => place === end));
  let columns = candidatesIn(all).length < 2 ? withoutRowNumbers(all) : candidatesIn(all);
  const [first, second] = columns;
  if (!second) return [first?.place ?? 0, 1];
  // The first column may only seem to be a key, if a later one is varied enough to take its place.
  const hasRival = columns.slice(2).some(({ values }) => values.size > Math.max(20, table.body.length / 4));
  if (!named && first.isUnique && hasRival) {
    const { rows } = sampleLines(scanner.preview(WIDE_SAMPLE), { separator: table.delimiter });
    const wide = rows.length > table.body.length ? profilesOf({ ...table, body: rows.map((row) => row.fields) }) : [];
    columns = columns.map((column) => wide[column.place] ?? column);
  }
  const choices = (named?.length === 2 ? endsBeside(table, all, named) : endsAmong(columns, table)).map(placesOf);
  if (choices.length === 1) return choices[0];
  const [usual, other] = choices.map((pair) => describeColumns(table, pair));
  throw doubt(scanner.name, `the ends of the edges may be ${usual}, or ${other}`, "name them with --ends");
}

/** @internal */
export function weightsInDoubt(file: string, which: string): Error {
  return doubt(file, `${which} may hold the weights`, "name them with --weight-column, or give --unweighted");
}

function guessWeight(file: string, table: Table, others: Columns, after: number): number | undefined {
  // A column of badly spelt numbers is no text, and should be an error.
  const amounts = others.filter((column) => {
    const { name, place, fields, isNumeric } = column;
    const isSpelt = isNumeric || (fields.length > 0 && fields.every((field) => /^\W?[\d\s.,+%'-]+$/.test(field)));
    if (!isSpelt || column.holdsTimes) return false;
    const isKey = place === 0 && column.isUnique && !column.hasFractions && !STRENGTH.test(wordsIn(name));
    return name === undefined ? place > after : mayBeAmount(name) && !column.holdsYears && !isKey;
  });
  const isUnnamed = ({ name = "0" }: Profile): boolean => /^[VX]?\d$/.test(name);
  const likely = amounts.filter((c) => (isUnnamed(c) ? !c.holdsYears : STRENGTH.test(wordsIn(c.name))));
  if (likely.length === 1 || amounts.length === 0) return likely[0]?.place;
  throw weightsInDoubt(file, describeColumns(table, placesOf(amounts)));
}

/** @internal The places, from 0, of the source, the target and any weight. The scanner is at the first row. */
export function edgeColumnsOf(scanner: Scanner, table: Table, options: EdgeListOptions): [number, number, number?] {
  const find = (name: ColumnName): number => findColumn(scanner.name, table, name);
  const given = options.weightColumn === undefined ? undefined : find(options.weightColumn);
  const all = profilesOf(table).filter(({ place }) => place !== given);
  const [source, target] = options.ends?.map(find) ?? guessEnds(scanner, table, all);
  const twice = [source, target].includes(given ?? -1) ? given : source === target ? source : undefined;
  if (twice !== undefined)
    throw conflict(`the ends and the weight need a column each, but two are ${describeColumns(table, [twice])}`);
  if (given !== undefined || options.weighted === false) return [source, target, given];
  const misplaced = !options.ends && [source, target].find((end) => EDGE_WEIGHT.test(table.names?.[end] ?? ""));
  if (typeof misplaced === "number")
    throw scanner.error(`expected two columns for the ends of an edge, but column ${misplaced + 1} holds weights`, 1);
  const others = all.filter(({ place }) => place !== source && place !== target);
  const name = weightAmong(others.map((column) => wordsIn(column.name)));
  const named = others.find((column) => wordsIn(column.name) === name)?.place;
  const after = Math.max(source, target);
  return [source, target, named ?? (options.weighted ? after + 1 : guessWeight(scanner.name, table, others, after))];
}
