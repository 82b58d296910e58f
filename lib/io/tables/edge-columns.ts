// Decides which columns of a table hold the ends of the edges, and which their weights, from a few facts: the values of
// the two ends overlap, a key never repeats, and a time is no weight. Where those do not settle it, the file is refused.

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

type Pair = readonly Profile[];

/** An overlap that small weights hardly reach by chance. */
const CLEAR = 0.5;
/** So many bytes show an overlap among millions of vertices. More would slow down the reading of small lists. */
const WIDE_SAMPLE = 1 << 17;

const allWithin = ({ numbers }: Profile, least: number, most: number): boolean =>
  numbers.length > 0 && numbers.every((value) => value >= least && value <= most);
const holdsDates = ({ fields }: Profile): boolean =>
  fields.length > 0 && fields.every((field) => /^(\d{1,4}([-/.])\d\d?\2\d{2,4}(T|\s|$)|\d\d?:\d\d\b)/.test(field));
/** Dates, also as 20240111, or Unix times from 1989 to 2040 in seconds or in their thousandths and so on. */
const holdsTimes = (column: Profile): boolean =>
  holdsDates(column) ||
  [1, 1e3, 1e6, 1e9].some((unit) => allWithin(column, 6e8 * unit, 2.2e9 * unit)) ||
  (column.isNumeric && column.fields.every((field) => /^(19|20)\d\d(0\d|1[012])[0-3]\d$/.test(field)));
const holdsYears = (column: Profile): boolean => !column.hasFractions && allWithin(column, 1900, 2100);
/** Whether each number of `a` is below that of `b` in its row, as a parent is below its child. */
const isBelow = (a: Profile, b: Profile): boolean => a.isNumeric && a.numbers.every((x, row) => x < b.numbers[row]);
const hasDigits = ({ fields }: Profile): boolean => fields.every((field) => /\d/.test(field));
const isWeightByName = ({ name }: Profile): boolean => EDGE_WEIGHT.test(wordsIn(name));

/** @internal The columns that are left once those that number the rows are gone, as far as their names tell. */
export function withoutRowNumbers(columns: readonly Profile[]): readonly Profile[] {
  const [first, ...rest] = columns;
  if (first?.name === undefined || rest.length < 2 || isWeightByName(rest[1])) return columns;
  const isKey =
    /^(edge[ _]?)?id$|^X$/i.test(first.name) && first.isUnique && !/parent|manager/i.test(`${rest[0].name}`);
  const isIndex = ROW_NUMBER.test(first.name) && (first.isUnique || !/^row$/i.test(first.name));
  return isKey || isIndex ? withoutRowNumbers(rest) : columns;
}

/** The columns that may be ends. */
function candidatesIn(all: readonly Profile[]): readonly Profile[] {
  return withoutRowNumbers(all).filter((column, i) => {
    // Classes in the second column may be one side of a bipartite graph.
    const mayBeSide = i === 1 && !column.isNumeric && /class|category/i.test(`${column.name}`);
    const forms = [EDGE_WEIGHT, STRENGTH, ...(mayBeSide ? [] : [TIME_OR_KIND])];
    const isNamedOtherwise = forms.some((form) => form.test(wordsIn(column.name)));
    return !isNamedOtherwise && !(column.isNumeric && column.hasFractions) && !holdsDates(column);
  });
}

/** The first of the pairs that overlap most, and by how much. */
function closestPair(columns: readonly Profile[]): { pair: Pair; overlap: number } {
  const pairs = columns.slice(0, 32).flatMap((a, i, some) => some.slice(i + 1).map((b) => [a, b]));
  return pairs.map((pair) => ({ pair, overlap: overlapOf(pair[0], pair[1]) })).sort((a, b) => b.overlap - a.overlap)[0];
}

/** Whether the values of `b` are more like ids beside those of `a` than like weights: they have a 0, or the same scale. */
function mayPairWith(a: Profile, b: Profile): boolean {
  const [[, most], [least, greatest]] = [rangeOf(a), rangeOf(b)];
  const loops = a.fields.filter((id, row) => id === b.fields[row]).length;
  if (!a.isNumeric || !b.isNumeric || b.values.size < 2 || 50 * loops > a.fields.length) return false;
  const isLarge = least > most || b.values.size > 9 || (least > 99 && overlapOf(a, b) > 0);
  return least === 0 || (isLarge && greatest < 3 * most && most < 3 * greatest);
}

/** The one pair of ends that the values allow, or else the two that they leave open. By custom it is the first two columns. */
function endsAmong(table: Table, columns: readonly Profile[]): Pair[] {
  const [first, second, third] = columns;
  const [usual, later, hasHeader] = [[first, second], [second, third], table.names !== undefined];
  if (!third) return [usual];
  const isCopy = hasHeader && `${first.fields}` === `${third.fields}`;
  if (first.isCounter && (isCopy || (!second.isNumeric && !third.isNumeric))) return endsAmong(table, columns.slice(1));
  const [shared, next] = [overlapOf(first, second), overlapOf(second, third)];
  const [kinds, ids] = [second.values.size, third.values.size];
  const { pair, overlap } = closestPair(second.isNumeric ? columns.slice(1) : columns);
  // Small weights may overlap with an end more than the other end does.
  const afterKey = pair[1] === third || (hasHeader && next === 0 && pair[0] !== second) ? [pair] : [later, pair];
  if (shared > 0 && !first.isCounter) {
    // Times and the index of a filtered table rise, and meet some ids by chance.
    const rises = first.values.size > 5 && first.numbers.every((id, row) => !(id < first.numbers[row - 1]));
    return rises && next >= Math.max(CLEAR, 2 * shared) && mayPairWith(second, third) ? [usual, later] : [usual];
  }
  if (shared > 0) {
    // Paths and trees begin with a counter too, but that never makes a loop.
    const steps = first.numbers.map((id, row) => Math.abs(id - second.numbers[row]));
    const isPath = steps.slice(0, -1).every((step) => step === 1);
    const isTree = (isPath || isBelow(second, first)) && !isBelow(second, third) && !third.values.has("0");
    const hasParents = new Set(steps).size === 1 && (!isPath || (isBelow(third, second) && ids > 3 && !third.isUnique));
    if (isPath || (!steps.includes(0) && (shared > overlap || overlap < CLEAR)))
      return (!isTree && mayPairWith(second, third)) || hasParents ? [usual, later] : [usual];
    return overlap >= CLEAR && steps.includes(0) && (hasHeader || table.width > 3) ? afterKey : [usual, pair];
  }
  const isTime = holdsTimes(first) && !holdsTimes(second);
  const isKey = isTime || (first.isUnique && first.fields.length > 3);
  // Words that repeat between two columns of one sort may be the kinds of link.
  const isCoded = hasDigits(first) && hasDigits(third) && !hasDigits(second);
  const isWord = ids > kinds && !third.isUnique && !third.fields.some((field) => field.includes(" "));
  const isLikeFirst = third.isNumeric ? mayPairWith(first, third) : isWord || isCoded;
  const isVaried = (kinds <= 8 && ids >= 2 * kinds) || (isLikeFirst && ids >= kinds && !second.isUnique);
  const isLink = !second.isNumeric && first.isNumeric === third.isNumeric && isVaried;
  if (isLink && kinds === 1 && (first.isNumeric || overlap > 0)) return [[first, third]];
  if (!pair[0].isNumeric && overlap > 0)
    return isKey || (overlap > 0.1 && usual.includes(pair[0])) ? [pair] : [usual, pair];
  if (isLink) return [usual, [first, third]];
  if (overlap >= CLEAR && (isTime || (isKey && hasHeader))) return afterKey;
  // The two sides of a bipartite graph do not overlap either, so it takes another sign to raise a doubt.
  const isRich = pair.every(({ values }) => values.size > 5) && first.values.size > 1;
  if (overlap >= CLEAR && (isKey || isRich)) return [usual, pair];
  const isAfterCounter = !hasHeader && first.isCounter && third.numbers[0] >= second.numbers[0];
  const isLike = holdsTimes(third) ? holdsTimes(second) : isAfterCounter;
  const isId = !third.isNumeric || isLike || (hasHeader && !mayBeAmount(`${third.name}`) && !holdsTimes(third));
  // A column that follows from the one before it describes that one.
  const follows = !second.isUnique && new Set(second.fields.map((id, i) => `${id} ${third.fields[i]}`)).size === kinds;
  const isRival = (!second.isUnique && ids > 2) || (hasHeader && overlap > 0);
  return isTime || (isKey && isId && isRival && !follows) ? [usual, later] : [usual];
}

/** What a pair of named columns leaves open. A start that never passes its end may be that of a period. */
function endsBeside(table: Table, all: readonly Profile[], named: Pair): Pair[] {
  const [[start, end], name] = [named, wordsIn(named[0].name)];
  const others = candidatesIn(all).filter((column) => !named.includes(column));
  if (others.length < 2) return [named];
  const [shared, isBefore] = [overlapOf(others[0], others[1]), others[1].place < Math.min(start.place, end.place)];
  const isOrdered = table.body.every((row) => !(numberIn(row[start.place], table) > numberIn(row[end.place], table)));
  if (/start|from/.test(name) && !/(id|name|node|vertex)$/.test(name) && (isOrdered || holdsYears(start))) {
    const isTimed = holdsDates(start) || holdsYears(start) || (shared > 0 && holdsTimes(start));
    if (isTimed || (start.isNumeric && start.hasFractions)) return endsAmong(table, others);
    const isClear = shared >= CLEAR || (isBefore && (holdsTimes(start) || overlapOf(start, end) === 0));
    const isRival = name.includes("start") ? isBefore || isClear : isBefore && isClear;
    if (start.isNumeric && isRival) return [named, others.slice(0, 2)];
  }
  // `source_age` describes an end that stands before it.
  return isBefore && shared > 0 && name.includes(" ") && !/(id|name)$/.test(name) ? endsAmong(table, others) : [named];
}

function guessEnds(scanner: Scanner, table: Table, all: readonly Profile[]): readonly number[] {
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
  const choices = (named?.length === 2 ? endsBeside(table, all, named) : endsAmong(table, columns)).map(placesOf);
  if (choices.length === 1) return choices[0];
  const [usual, other] = choices.map((pair) => describeColumns(table, pair));
  throw doubt(scanner.name, `the ends of the edges may be ${usual}, or ${other}`, "name them with --ends");
}

/** @internal */
export function weightsInDoubt(file: string, which: string): Error {
  return doubt(file, `${which} may hold the weights`, "name them with --weight-column, or give --unweighted");
}

function guessWeight(file: string, table: Table, others: readonly Profile[], after: number): number | undefined {
  // A column of badly spelt numbers is no text, and should be an error.
  const amounts = others.filter((column) => {
    const { name, place, fields, isNumeric } = column;
    const isSpelt = isNumeric || (fields.length > 0 && fields.every((field) => /^\W?[\d\s.,+%'-]+$/.test(field)));
    if (!isSpelt || holdsTimes(column)) return false;
    const isKey = place === 0 && column.isUnique && !column.hasFractions && !STRENGTH.test(wordsIn(name));
    return name === undefined ? place > after : mayBeAmount(name) && !holdsYears(column) && !isKey;
  });
  const isUnnamed = ({ name = "0" }: Profile): boolean => /^[VX]?\d$/.test(name);
  const likely = amounts.filter((c) => (isUnnamed(c) ? !holdsYears(c) : STRENGTH.test(wordsIn(c.name))));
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
