// Edge lists: a row for each edge with its two ends and perhaps its weight, as SNAP, pandas and spreadsheets write them.
// Some doubts can only be settled by the whole list, such as whether its first row holds its counts.

import { show } from "../../core/checks.js";
import type { Graph } from "../../model/graph.js";
import { NamedEdges } from "../graphs/edges.js";
import type { Notes } from "../reading.js";
import type { Scanner } from "../text/scanner.js";
import { beginTable, describeColumns, noteTable } from "./columns.js";
import { type EdgeColumns, type EdgeListOptions, edgeColumnsOf } from "./edge-columns.js";
import { CommentWatch, type Field, isNumber, numberIn, readRow, startRow } from "./fields.js";
import type { Table } from "./header.js";
import { namesAxes } from "./names.js";

type Options = EdgeListOptions & { readonly format?: string };

/** A list with more names than this comes from a program. */
const MOST_TYPED = 2 ** 16;

/** A line such as `#js #ts`. A remark has a space after its mark, and a struck-out edge a digit. */
function taggedRowOf({ delimiter, width, hasMarkedNames }: Table): RegExp {
  const rest = delimiter !== " " ? `.*[\\${delimiter}]` : hasMarkedNames ? "" : `\\S*(\\s+\\S+){${width - 1}}\\s*$`;
  return new RegExp(`^[#%][^\\s\\d#%]${rest}`);
}

function readEdges(scanner: Scanner, table: Table, { ends, weight }: EdgeColumns, notes: Notes): NamedEdges {
  const { names, width, delimiter } = table;
  const [edges, row, [source, target]] = [new NamedEdges(scanner), [] as Field[], ends];
  const weightIn = (column: number): number => {
    const amount = numberIn(row[column], table);
    if (amount >= 0 && amount < Infinity) return amount;
    const found = row[column] === undefined || row[column] === "" ? "missing" : show(row[column]);
    throw scanner.error(
      `the weight of an edge must be a finite number of at least 0, but is ${found}; if column ${column + 1} holds no weights, read the file as unweighted (--unweighted)`,
    );
  };
  const isSpaced = delimiter === " ";
  const hasNames = table.body.some((fields) => !isNumber(fields[source], table));
  // Among names, #12 may be one too.
  const mayBeRow = (text: string): boolean =>
    hasNames && /^[#%]\d/.test(text) && text.trim().split(isSpaced ? /\s+/ : delimiter).length === width;
  const watch = !isSpaced || hasNames ? new CommentWatch(scanner, mayBeRow, taggedRowOf(table)) : undefined;
  let [tagged, short] = [0, 0];
  for (; startRow(scanner, table, watch); scanner.skipLine()) {
    const filled = readRow(scanner, table, row);
    if (filled === 0) {
      if (isSpaced) tagged ||= scanner.line;
      continue;
    }
    if (filled > width && !names)
      throw scanner.error(`expected ${width} fields as in the first row, but found ${filled}`);
    if (filled < width && isSpaced) short ||= scanner.line;
    // Files that were joined repeat their header.
    if (
      names &&
      row[source] === names[source] &&
      row[target] === names[target] &&
      !names.some((name, c) => name !== (row[c] ?? ""))
    )
      continue;
    edges.add(edges.idOf(row[source]), edges.idOf(row[target]), weight === undefined ? undefined : weightIn(weight));
  }
  tagged ||= watch?.line ?? 0;
  if (tagged) notes.warn(`line ${tagged} is left out as a comment; if it is an edge, put its first name in quotes`);
  if (short) notes.warn(`line ${short} has fewer fields than the first row; if one is empty, give --separator`);
  return edges;
}

/** The least and the greatest id from an edge on. A name makes the least negative. */
function rangeOf({ ends }: NamedEdges, firstEdge: number): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 2 * firstEdge; i < ends.length; i++) {
    least = Math.min(least, ends.data[i]);
    most = Math.max(most, ends.data[i]);
  }
  return [least, most];
}

/** The number of vertices that `counts` give, or 0 if they only count the edges. Undefined if they do not fit the list. */
function verticesBy(counts: readonly number[], edges: NamedEdges, firstEdge: number): number | undefined {
  const listed = edges.count - firstEdge;
  const edgesAt = counts.findLastIndex((count) => count === listed || 2 * count === listed);
  if (edgesAt < 0 && counts.length > 1) return undefined;
  const vertices = counts.find((_, i) => i !== edgesAt);
  if (vertices === undefined) return 0;
  const [least, most] = rangeOf(edges, firstEdge);
  if (least < 0) return firstEdge === 0 && edgesAt >= 0 ? 0 : undefined;
  return most < vertices + Math.min(least, 1) && vertices <= 2 * most + 2 ? vertices : undefined;
}

/** Heeds a first line such as `6 7`, for 6 vertices and 7 edges. Returns how many of the rows it took for that. */
function takeCounts(scanner: Scanner, table: Table, edges: NamedEdges, options: Options, notes: Notes): number {
  const first = table.body[0] ?? [];
  const isRow = table.counts.length === 0;
  // With three numbers, it is the size of a square matrix and its entries.
  const fitsRow = first.length === 2 || (first.length === 3 && first[0] === first[1]);
  if (isRow && !(options.header === undefined && !table.names && fitsRow && edges.count > 3)) return 0;
  // A tree or a path that is listed from its last vertex down also begins with what look like its counts.
  const countsDown = table.body.every(([id], i) => id === String(Number(first[0]) - i));
  if (isRow && countsDown) return 0;
  const counts = isRow ? first.slice(-2).map(Number) : table.counts;
  const firstEdge = Number(isRow);
  const vertices = verticesBy(counts, edges, firstEdge);
  const shown = show((isRow ? first : counts).join(" "));
  if (vertices === undefined) {
    if (isRow) return 0;
    throw scanner.error(
      `${shown} is too short for an edge, and does not count the vertices or the ${edges.count} edges`,
      1,
    );
  }
  const base = Math.min(rangeOf(edges, firstEdge)[0], 1);
  for (let v = 0; v < vertices && vertices <= 16 * edges.count; v++) edges.addVertex(base + v);
  const advice = isRow
    ? "if it is an edge, give --no-header"
    : "confirm it with --format edgelist, or name another format";
  const fact = `${shown} at the top is taken for the size of the graph`;
  if (isRow || options.format === undefined) notes.warn(`${fact}; ${advice}`);
  else notes.remark(fact);
  return firstEdge;
}

/**
 * pandas calls columns without names 0, 1 and 2, which reads as an edge. Returns what speaks against that, if anything does:
 * the other ids begin at 1, or the edge comes again with a weight of its own in a list that has no other repeats.
 */
function hintOfNumberedHeader(graph: Graph, { ends }: NamedEdges): string | undefined {
  const { offsets, numVertices, numEdges, mergedEdges, edgeWeights } = graph;
  const ids = ends.data.subarray(2, ends.length);
  if (ids.includes(0)) {
    const isAgain = (id: number, i: number): boolean => id === 0 && ids[i ^ 1] === 1;
    return mergedEdges === 1 && edgeWeights && ids.some(isAgain) ? "it alone is listed twice" : undefined;
  }
  // The end of a path is no hint.
  const isPath = numEdges < numVertices && offsets.every((end, v) => v === 0 || end - offsets[v - 1] <= 2);
  return isPath ? undefined : "0 occurs nowhere else";
}

/** Warns of what the finished graph shows: a first edge or most edges that touch no other, and stray words among numbers. */
function noteOddities(graph: Graph, edges: NamedEdges, first: readonly string[] | undefined, notes: Notes): void {
  const { numVertices, numEdges, offsets, labels } = graph;
  const isLeaf = (name: string): boolean => {
    const v = labels ? labels.indexOf(name) : Number(name);
    return offsets[v + 1] - offsets[v] === 1;
  };
  const words = [...edges.names.keys()].filter((name) => !/^\d+\.?\d*(e\+?\d+)?$/i.test(name));
  if (
    first &&
    numEdges > 1 &&
    (first.join() === "0,1" || first.every((name) => edges.names.has(name))) &&
    first.every(isLeaf)
  )
    notes.warn(
      `${first.map(show).join(" and ")} in the first row occur nowhere else, but are taken for an edge; say --header or --no-header`,
    );
  else if (numEdges > 3 && numVertices >= 1.9 * numEdges)
    notes.warn(
      "hardly any two edges share a vertex; name the columns with --ends, or give --format points if these are points",
    );
  else if (words.length > 0 && words.length <= 3 && numVertices > 3 * words.length)
    notes.warn(
      `${show(words[0])} is taken for the name of a vertex, although the other ids are numbers; remove its rows if it is none`,
    );
}

/** Warns of a name that is another but for its case, its form in Unicode or a last full stop. Typed lists have those. */
function noteLookalikes({ names }: NamedEdges, notes: Notes): void {
  if (names.size > MOST_TYPED) return;
  const seen = new Map<string, string>();
  for (const name of names.keys()) {
    const plain = name.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    const other = seen.get(plain);
    // Single letters in both cases are meant to differ.
    if (other !== undefined && plain.length > 2) {
      notes.warn(`${show(other)} and ${show(name)} are taken for two vertices; spell them alike if they are one`);
      return;
    }
    seen.set(plain, name);
  }
}

export function parseEdgeList(scanner: Scanner, options: Options, notes: Notes): Graph {
  const table = beginTable(scanner, options, [...(options.ends ?? []), options.weightColumn]);
  if (table.width === 0) throw scanner.error("expected a list of edges, but found none");
  const columns = edgeColumnsOf(scanner.name, table, options, notes);
  const { ends, weight } = columns;
  if (weight !== undefined && ends.includes(weight))
    throw scanner.error(
      `expected two columns for the ends of an edge, but column ${weight + 1} holds weights`,
      scanner.line - 1,
    );
  const roles = new Map<number, "source" | "target" | "weight">([
    [ends[0], "source"],
    [ends[1], "target"],
  ]);
  noteTable(notes, table, weight === undefined ? roles : roles.set(weight, "weight"));

  const edges = readEdges(scanner, table, columns, notes);
  const isOpen = options.header === undefined && !table.names;
  const firstEdge = takeCounts(scanner, table, edges, options, notes);
  const graph = edges.finish(firstEdge);
  const first = isOpen && firstEdge === 0 ? ends.map((column) => table.body[0][column]) : undefined;
  const isNumbered = first?.join() === "0,1" && table.body[0].every((field, column) => field === String(column));
  const hint = isNumbered && !table.doubt && edges.count > 2 && hintOfNumberedHeader(graph, edges);
  if (hint)
    notes.warn(
      `the row ${show(table.body[0].join(table.delimiter))} is taken for an edge, but pandas names columns so, and ${hint}; say --header or --no-header`,
    );
  else if (!options.ends || first) noteOddities(graph, edges, first, notes);
  const endNames = ends.map((column) => table.names?.[column] ?? "");
  if (!options.ends && options.format === undefined && namesAxes(endNames) && !table.doubt)
    notes.warn(
      `${describeColumns(table, ends)} are taken for the ends of edges, but are named as axes; say --format edgelist or --format points`,
    );
  noteLookalikes(edges, notes);
  return graph;
}
