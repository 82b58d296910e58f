// Decides which columns of a table hold the ends of the edges, and which their weights, from a few facts: the values of
// the two ends overlap, a key never repeats, and a time is no weight. Where those do not settle it, the file is refused.

import { conflict } from "../../core/checks.js";
import { EDGE_WEIGHT, weightAmong } from "../../model/named.js";
import type { Scanner } from "../text/scanner.js";
import { type ColumnName, describeColumns, doubt, findColumn, type TableOptions } from "./columns.js";
import type { Table } from "./header.js";
import { mayBeAmount, namedEnds, ROW_NUMBER, STRENGTH, TIME_OR_KIND, wordsIn } from "./names.js";
import { overlapOf, type Profile, placesOf, profilesOf } from "./profile.js";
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

/** The columns that may be ends, or all of them if fewer than two may. */
function candidatesIn(all: readonly Profile[]): readonly Profile[] {
  const columns = withoutRowNumbers(all);
  const ids = columns.filter((column, i) => {
    // Classes in the second column may be one side of a bipartite graph.
    const mayBeSide = i === 1 && !column.isNumeric && /class|category/i.test(`${column.name}`);
    const forms = [EDGE_WEIGHT, STRENGTH, ...(mayBeSide ? [] : [TIME_OR_KIND])];
    const isNamedOtherwise = forms.some((form) => form.test(wordsIn(column.name)));
    return !isNamedOtherwise && !(column.isNumeric && column.hasFractions) && !holdsDates(column);
  });
  return ids.length >= 2 ? ids : columns;
}

/** The first of the pairs that overlap most, and by how much. */
function closestPair(columns: readonly Profile[]): { pair: Pair; overlap: number } {
  const pairs = columns.slice(0, 32).flatMap((a, i, some) => some.slice(i + 1).map((b) => [a, b]));
  return pairs.map((pair) => ({ pair, overlap: overlapOf(pair[0], pair[1]) })).sort((a, b) => b.overlap - a.overlap)[0];
}

/** The one pair of ends that the values allow, or else the two that they leave open. By custom it is the first two columns. */
function endsAmong(table: Table, columns: readonly Profile[]): Pair[] {
  const [first, second, third] = columns;
  const usual = [first, second];
  if (!third) return [usual];
  if (first.isCounter && !second.isNumeric && !third.isNumeric) return endsAmong(table, columns.slice(1));
  const [shared, hasHeader] = [overlapOf(first, second), table.names !== undefined];
  if (shared > 0 && !first.isCounter) return [usual];
  const { pair, overlap } = closestPair(second.isNumeric ? columns.slice(1) : columns);
  if (shared > 0) {
    // Paths and trees begin with a counter too, but that never makes a loop.
    const steps = first.numbers.map((id, row) => Math.abs(id - second.numbers[row]));
    const isPath = steps.slice(0, -1).every((step) => step === 1);
    if (isPath || (!steps.includes(0) && (shared > overlap || overlap < CLEAR))) return [usual];
    return overlap >= CLEAR && steps.includes(0) && (hasHeader || table.width > 3) ? [pair] : [usual, pair];
  }
  const isTime = holdsTimes(first) && !holdsTimes(second);
  const isKey = isTime || (first.isUnique && first.fields.length > 3);
  const [kinds, ids] = [second.values.size, third.values.size];
  // A few words between two columns of one sort may be the kinds of link.
  const isLink = !second.isNumeric && first.isNumeric === third.isNumeric && kinds <= 8 && ids > 2 * kinds - 1;
  if (isLink && kinds === 1 && (first.isNumeric || overlap > 0)) return [[first, third]];
  if (!pair[0].isNumeric && overlap > 0)
    return isKey || (overlap > 0.1 && usual.includes(pair[0])) ? [pair] : [usual, pair];
  if (isLink) return [usual, [first, third]];
  if (overlap >= CLEAR && (isTime || (isKey && hasHeader))) return [pair];
  // The two sides of a bipartite graph do not overlap either, so it takes another sign to raise a doubt.
  const isRich = pair.every(({ values }) => values.size > 5) && first.values.size > 1;
  if (overlap >= CLEAR && (isKey || isRich)) return [usual, pair];
  const isAfterCounter = !hasHeader && first.isCounter && third.numbers[0] >= second.numbers[0];
  const isLike = holdsTimes(third) ? holdsTimes(second) : isAfterCounter;
  const isId = !third.isNumeric || isLike || (hasHeader && !mayBeAmount(`${third.name}`) && !holdsTimes(third));
  const isRival = isKey && isId && !second.isUnique && ids > 2;
  return isTime || isRival || (isKey && hasHeader && overlap > 0 && isId) ? [usual, [second, third]] : [usual];
}

function guessEnds(scanner: Scanner, table: Table, all: readonly Profile[]): readonly number[] {
  const named = namedEnds(table.names);
  // A start and an end may be those of a period, and `source_age` describes an end that stands before it.
  const others = all.filter((column) => !holdsTimes(column) && !holdsYears(column));
  const isPeriod = others.length > 1 && !others.some(({ place }) => named?.includes(place));
  let columns = candidatesIn(named && isPeriod ? others : all);
  const [first, second] = columns;
  if (named) {
    const name = wordsIn(table.names?.[named[0]]);
    const isLater = second?.place < Math.min(...named) && name.includes(" ") && !/(id|name)$/.test(name);
    if (!(isPeriod && /start|from/.test(name)) && !(isLater && overlapOf(first, second) > 0)) return named;
  }
  if (!second) return [first?.place ?? 0, 1];
  // The first column may only seem to be a key, if a later one is varied enough to take its place.
  const hasRival = columns.slice(2).some(({ values }) => values.size > Math.max(20, table.body.length / 4));
  if (first.isUnique && hasRival) {
    const body = sampleLines(scanner.preview(WIDE_SAMPLE), { separator: table.delimiter }).rows.map(
      ({ fields }) => fields,
    );
    const wide = body.length > table.body.length ? profilesOf({ ...table, body }) : [];
    columns = columns.map((column) => wide[column.place] ?? column);
  }
  const choices = endsAmong(table, columns).map(placesOf);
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
