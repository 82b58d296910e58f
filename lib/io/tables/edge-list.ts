// Edge lists: a row for each edge with its two ends and perhaps its weight, as SNAP, KONECT and spreadsheets write them.

import { greatest, List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import { fromPairs } from "../../model/adjacency.js";
import { Graph } from "../../model/graph.js";
import { parseNumber, type Scanner } from "../text/scanner.js";
import { type Field, numberIn, readRow, sampleTable } from "./table.js";

/** What an edge list may leave open. */
export interface EdgeListOptions {
  /** Whether the first row names the columns. By default it does if it has the usual names, or text above numbers. */
  readonly header?: boolean;
  /** Whether there is a column of weights. By default the third is one, unless a header gives it another name. */
  readonly weighted?: boolean;
}

interface Layout {
  readonly delimiter: string;
  /** The lines above the first edge. */
  readonly skip: number;
  readonly width: number;
  /** The columns of the two ends, and of the weight or -1. */
  readonly columns: readonly [number, number, number];
}

const SOURCE = /^(source|src|from|start|head|(node|vertex|id)[ _]?(1|a))([ _]?(node|vertex))?([ _]?(id|name))?$/i;
const TARGET =
  /^(target|dst|dest|destination|to|end|tail|(node|vertex|id)[ _]?(2|b))([ _]?(node|vertex))?([ _]?(id|name))?$/i;
const INDEX = /^(id|index|row|edge[ _]?id|unnamed.*)?$/i;
const WEIGHT = /^(edge[ _]?)?(w|weights?|value|cost|count|strength|capacity)$/i;

function findLayout(scanner: Scanner, options: EdgeListOptions): Layout {
  const { delimiter, rows } = sampleTable(scanner);
  if (rows.length === 0) throw scanner.error("expected a list of edges, but found none");

  const body = rows[rows.length - 1].fields;
  const isText = (field: string | undefined): boolean => Number.isNaN(parseNumber(field?.replace("_", ".") ?? ""));
  const named = (fields: string[], name: RegExp): number => fields.findIndex((field) => name.test(field));
  const hasUsualNames = (fields: string[]): boolean => named(fields, SOURCE) >= 0 && named(fields, TARGET) >= 0;
  const isNumeric = (column: number): boolean =>
    rows.slice(Math.min(2, rows.length - 1)).every(({ fields }) => !isText(fields[column]));
  const isHeader = (fields: string[]): boolean =>
    fields[0] === "" || hasUsualNames(fields) || (fields.every(isText) && body.some((_, column) => isNumeric(column)));
  // A title has only text, and stands above a header or has too few fields for an edge.
  const hasTitle =
    rows.length > 1 && rows[0].fields.every(isText) && (rows[0].fields.length < 2 || hasUsualNames(rows[1].fields));
  const [first, second] = hasTitle ? rows.slice(1) : rows;
  const header = (options.header ?? isHeader(first.fields)) ? first.fields : undefined;
  const width = (header && second ? second : first).fields.length;

  // Words above a list with white space between its fields need not name its columns.
  const names =
    header && (header.length === width || (header.length > width && delimiter !== " ")) ? header : undefined;
  const weight = names ? named(names, WEIGHT) : width > 2 ? 2 : -1;
  const hasIndex = header && header.length > 2 && INDEX.test(header[0]) && weight !== 2;
  const [source, target] =
    header && hasUsualNames(header) ? [named(header, SOURCE), named(header, TARGET)] : hasIndex ? [1, 2] : [0, 1];
  if (options.weighted !== false && (weight === source || weight === target))
    throw scanner.error(`expected two columns for the ends of an edge, but column ${weight + 1} holds weights`);
  const unnamed = options.weighted && weight < 0 ? Math.max(source, target) + 1 : weight;
  const columns = [source, target, options.weighted === false ? -1 : unnamed] as const;
  return { delimiter, skip: first.index + (header ? 1 : 0), width: names ? Infinity : width, columns };
}

/** If every name is a whole number that is spelt as a real one, such as 1.0 or 2e+00, puts the numbers in their place. */
function resolveNames(ids: Float64Array, names: string[]): string[] {
  const values = names.map((name) => (/[.e]/i.test(name) ? parseNumber(name) : Number.NaN));
  if (names.length === 0 || !values.every((value) => Number.isSafeInteger(value) && value >= 0)) return names;
  for (let i = 0; i < ids.length; i++) ids[i] = ids[i] < 0 ? values[-1 - ids[i]] : ids[i];
  return [];
}

/** Numbers the ids from 0: in rising order if all are whole numbers, and otherwise as they first appear. */
function numberVertices(
  ids: Float64Array,
  names: readonly string[],
): { ends: Int32Array; numVertices: number; labels?: string[] } {
  const ends = new Int32Array(ids.length);
  let distinct: ArrayLike<number>;
  const most = greatest(ids);
  if (names.length === 0 && most <= 4 * ids.length) {
    const numbers = new Int32Array(most + 1);
    for (let i = 0; i < ids.length; i++) numbers[ids[i]] = 1;
    const present = new List(Float64Array);
    for (let id = 0; id <= most; id++) {
      if (numbers[id] === 0) continue;
      numbers[id] = present.length;
      present.push(id);
    }
    for (let i = 0; i < ids.length; i++) ends[i] = numbers[ids[i]];
    distinct = present.finish();
  } else {
    const order = names.length === 0 ? Float64Array.from(new Set(ids)).sort() : [...new Set(ids)];
    const numbers = new Map(Array.from(order, (id, number) => [id, number]));
    for (let i = 0; i < ids.length; i++) ends[i] = numbers.get(ids[i]) ?? 0;
    distinct = order;
  }
  const plain = names.length === 0 && distinct.length === most + 1;
  return {
    ends,
    numVertices: distinct.length,
    labels: plain ? undefined : Array.from(distinct, (id) => (id < 0 ? names[-1 - id] : String(id))),
  };
}

export function parseEdgeList(scanner: Scanner, options: EdgeListOptions): Graph {
  scanner.startLine(true);
  const { delimiter, skip, width, columns } = findLayout(scanner, options);
  for (let i = 0; i < skip; i++) scanner.skipLine();

  // A name has a negative id.
  const [ids, weights] = [new List(Float64Array), new List(Float64Array)];
  const names = new Map<string, number>();
  const idOf = (field: Field): number => {
    if (typeof field === "number") return field;
    if (!field) throw scanner.error("expected the two ends of an edge, but one is missing");
    if (!names.has(field)) names.set(field, -1 - names.size);
    return names.get(field) ?? 0;
  };
  const weightOf = (field: Field): number => {
    const weight = numberIn(field, delimiter);
    if (weight >= 0 && weight < Infinity) return weight;
    const found = field === undefined ? "missing" : show(field);
    throw scanner.error(
      `the weight of an edge must be a finite number of at least 0, but is ${found}; if column ${columns[2] + 1} holds no weights, read the file as unweighted`,
    );
  };

  const row: Field[] = [];
  // Among delimited rows, #tag,other is an edge. A remark has a space after its mark, and a struck-out edge a digit.
  const taggedRow = delimiter === " " ? undefined : new RegExp(`^[#%][^\\s\\d#%].*[${delimiter}]`);
  for (; scanner.startLine(true, taggedRow); scanner.skipLine()) {
    const filled = readRow(scanner, delimiter, row);
    if (filled === 0) continue;
    if (filled > width) throw scanner.error(`expected ${width} fields as in the first row, but found ${filled}`);
    ids.push(idOf(row[columns[0]]));
    ids.push(idOf(row[columns[1]]));
    if (columns[2] >= 0) weights.push(weightOf(row[columns[2]]));
  }
  const allIds = ids.finish();
  const { ends, numVertices, labels } = numberVertices(allIds, resolveNames(allIds, [...names.keys()]));
  return Graph.adopt(fromPairs(numVertices, ends, columns[2] >= 0 ? weights.finish() : undefined), {
    numVertices,
    labels,
  });
}
