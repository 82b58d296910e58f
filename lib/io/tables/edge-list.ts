// Edge lists: a row for each edge with its two ends and perhaps its weight, as SNAP, pandas and spreadsheets write them.
// Some doubts can only be settled by the whole list, such as whether its first row holds its counts.

import { greatest } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import type { Graph } from "../../model/graph.js";
import { NamedEdges } from "../graphs/edges.js";
import type { Notes } from "../reading.js";
import type { Scanner } from "../text/scanner.js";
import { beginTable, checkThousands, doubt, noteTable, SAY_HEADER } from "./columns.js";
import { edgeColumnsOf, type EdgeListOptions as Options } from "./edge-columns.js";
import { type Field, isNumber, isText, markedRows, numberIn, readRow, refuseTotal, startRow } from "./fields.js";
import type { Table } from "./header.js";

/** In a longer list, no first edge equals the counts by chance. */
const MOST_BY_CHANCE = 100;
/** A list with more names than this comes from a program. */
const MOST_TYPED = 2 ** 12;

/** Whether a line that begins with a mark is a row, such as `#js,#ts`. A remark has a space after its mark. */
function isMarkedRow(text: string, { delimiter, width, hasMarkedNames }: Table): boolean | undefined {
  const { length } = text.trim().split(delimiter === " " ? /\s+/ : delimiter);
  if (/^[#%][^\s\d#%]/.test(text) && (delimiter === " " ? hasMarkedNames : length > 1)) return true;
  return /^[#%][^\s#%]/.test(text) && length === width ? undefined : false;
}

function readEdges(scanner: Scanner, table: Table, options: Options, columns: [number, number, number?]): NamedEdges {
  const { names, width, delimiter, body } = table;
  const [edges, row, [source, target, weight]] = [new NamedEdges(scanner), [] as Field[], columns];
  const weightIn = (column: number): number => {
    const amount = numberIn(row[column], table);
    if (amount >= 0 && amount < Infinity) return amount;
    const found = row[column] === undefined || row[column] === "" ? "missing" : show(row[column]);
    throw scanner.error(
      `the weight of an edge must be a finite number of at least 0, but is ${found}; if column ${column + 1} holds no weights, give --unweighted, and for a decimal comma --decimal ,`,
    );
  };
  const hasNames = body.some((fields) => !isNumber(fields[source], table) || !isNumber(fields[target], table));
  const marked = hasNames ? markedRows(scanner, (text) => isMarkedRow(text, table)) : undefined;
  // Between white space, an empty field moves the later ones. Only a last word may be missing without harm.
  const needsAll = delimiter === " " && options.weighted !== false && !isText(body[0][width - 1], table) && width > 2;
  let [last, lastLine]: [Field, number] = [undefined, 0];
  for (; startRow(scanner, table, marked); scanner.skipLine()) {
    const filled = readRow(scanner, table, row);
    if (filled === 0) continue;
    const from = row[source];
    const to = row[target];
    // Two numbers are no total and no header.
    const isPlain = typeof from === "number" && typeof to === "number";
    if (!isPlain && (from === "" || to === "" || to === undefined)) refuseTotal(scanner, row.find(Boolean));
    if (filled < width ? needsAll : filled > width && !names)
      throw scanner.error(`expected ${width} fields as in the first row, but found ${filled}; see --separator`);
    // Files that were joined repeat their header.
    if (!isPlain && names && from === names[source] && names.every((name, c) => name === (row[c] ?? ""))) continue;
    const known = isPlain ? 0 : edges.names.size;
    edges.add(edges.idOf(from), edges.idOf(to), weight === undefined ? undefined : weightIn(weight));
    // A name that has occurred before is that of a vertex.
    last = !isPlain && edges.names.size - known === (typeof to === "number" ? 1 : 2) ? from : undefined;
    lastLine = scanner.line;
  }
  refuseTotal(scanner, last, lastLine);
  return edges;
}

/** Heeds a first line such as `6 7`, for 6 vertices and 7 edges. Returns how many of the rows it took for that. */
function takeCounts(scanner: Scanner, table: Table, edges: NamedEdges, options: Options, notes: Notes): number {
  const [first] = table.body;
  const isRow = table.counts.length === 0;
  // With three numbers, it is the size of a square matrix and its entries.
  const fitsRow = first.length === 2 || (first.length === 3 && first[0] === first[1]);
  // A tree or a path that is listed from its last vertex down also begins with what look like its counts.
  const countsDown = table.body.every(([id], i) => id === String(Number(first[0]) - i));
  if (isRow && (options.header !== undefined || table.names || !fitsRow || edges.count < 4 || countsDown)) return 0;
  const counts = isRow ? first.slice(-2).map(Number) : table.counts;
  const [listed, shown] = [edges.count - Number(isRow), show((isRow ? first : counts).join(" "))];
  const edgesAt = counts.findLastIndex((count) => count === listed || 2 * count === listed);
  if (isRow && edgesAt < 0) return 0;
  const ids = edges.ends.data.subarray(2 * Number(isRow), edges.ends.length);
  // A name makes the least id negative.
  const [least, most] = [ids.reduce((a, b) => Math.min(a, b), Infinity), greatest(ids)];
  const vertices = counts.find((_, i) => i !== edgesAt);
  const fitsIds = vertices === undefined || (most < vertices + Math.min(least, 1) && vertices <= 2 * most + 2);
  if (least < 0 ? isRow || edgesAt < 0 : !fitsIds || (edgesAt < 0 && counts.length > 1)) {
    if (isRow) return 0;
    throw scanner.error(`${shown} is too short for an edge, and does not count the vertices or the ${listed} edges`, 1);
  }
  if (isRow && listed <= MOST_BY_CHANCE && Math.max(...counts) <= most + 1)
    throw doubt(scanner.name, `${shown} at the top may be the size of the graph, or an edge`, SAY_HEADER);
  if (vertices !== undefined && least >= 0 && vertices <= 16 * edges.count)
    for (let v = 0; v < vertices; v++) edges.addVertex(Math.min(least, 1) + v);
  notes.remark(`${shown} at the top is the size of the graph`);
  return Number(isRow);
}

/**
 * Whether `0,1` or `0,1,2` may be pandas' names for columns that have none: the rest of the list does not go on from it,
 * it alone joins two sources, it alone comes again with a weight of its own, or the other ids begin at 1 and are no path.
 */
function mayNumberColumns(graph: Graph, { ends }: NamedEdges, { delimiter, body }: Table): boolean {
  const { offsets, numVertices, numEdges, mergedEdges, edgeWeights } = graph;
  const ids = ends.data.subarray(2, ends.length);
  const sources = new Set(body.slice(1).map(([source]) => source));
  const joinsSources = body.length > 8 && sources.has("1") && !body.slice(1).some(([, id]) => sources.has(id));
  const isRepeated = ids.includes(0) && ids.some((id, i) => id === 0 && ids[i ^ 1] === 1);
  // Without weights, an edge that comes again makes no difference.
  if (isRepeated && !edgeWeights) return false;
  if (delimiter !== " " && (Math.min(ids[0], ids[1]) > 2 || joinsSources)) return true;
  if (ids.includes(0)) return mergedEdges === 1 && isRepeated;
  const isPath = numEdges < numVertices && offsets.every((end, v) => v === 0 || end - offsets[v - 1] <= 2);
  return !isPath && delimiter !== " ";
}

/** Refuses what only the finished graph shows to be doubtful. `first` has the ends of a row that may be a header. */
function checkWhole(graph: Graph, edges: NamedEdges, table: Table, options: Options, first?: string[]): void {
  const file = edges.scanner.name;
  const { numVertices, numEdges, offsets, labels } = graph;
  const isLeaf = (name: string): boolean => {
    const v = labels ? labels.indexOf(name) : Number(name);
    return offsets[v + 1] - offsets[v] === 1;
  };
  const isNumbered = !table.isCommented && table.body[0].every((field, column) => field === String(column));
  if (first && isNumbered && edges.count > 2 && mayNumberColumns(graph, edges, table))
    throw doubt(file, `the row ${show(table.body[0].join(table.delimiter))} may be pandas' header`, SAY_HEADER);
  // A header has no number above the weights.
  const mayBeHeader = isNumbered || !table.body[0].some((field) => isNumber(field, table));
  if (numEdges > 1 && mayBeHeader && first?.every(isLeaf))
    throw doubt(file, `${first.map(show).join(" and ")} in the first row occur nowhere else`, SAY_HEADER);
  if (options.ends || options.format) return;
  if (edges.count > 3 && numVertices >= 1.9 * numEdges && (numEdges > 3 || numEdges === 0))
    throw doubt(file, "hardly any two edges share a vertex", "name the ends with --ends, or give --format points");
  const words = [...edges.names.keys()].filter((name) => !isNumber(name, table));
  const stray = words.length <= 3 && words.find((word) => !isText(word, table) || isLeaf(word));
  if (stray && numVertices > 3 * words.length)
    throw doubt(file, `${show(stray)} stands among ids that are numbers`, "remove its rows, or confirm it with --ends");
  // A list that was typed may spell a name in another case or form of Unicode, or with a last full stop.
  const seen = new Map<string, string>();
  for (const name of words.length <= MOST_TYPED ? words : []) {
    const plain = name.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    const what = (): string => `${show(seen.get(plain))} and ${show(name)} may be one vertex`;
    if (seen.has(plain) && plain.length > 2) throw doubt(file, what(), "spell them alike, or confirm them with --ends");
    seen.set(plain, name);
  }
}

export function parseEdgeList(scanner: Scanner, options: Options, notes: Notes): Graph {
  const table = beginTable(scanner, options, [...(options.ends ?? []), options.weightColumn]);
  if (table.body.length === 0)
    throw scanner.error(`expected a list of edges, but found ${table.names ? "only a header" : "none"}`);
  const columns = edgeColumnsOf(scanner, table, options);
  const [source, target, weight] = columns;
  if (weight !== undefined) checkThousands(scanner.name, table, weight);
  noteTable(notes, table, { source: [source], target: [target], weight: [weight] });
  const edges = readEdges(scanner, table, options, columns);
  const firstEdge = takeCounts(scanner, table, edges, options, notes);
  const graph = edges.finish(firstEdge);
  const isOpen = options.header === undefined && !table.names && firstEdge === 0;
  checkWhole(graph, edges, table, options, isOpen ? [table.body[0][source], table.body[0][target]] : undefined);
  return graph;
}
