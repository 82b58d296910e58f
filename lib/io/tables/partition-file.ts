// Partition files: the part of each vertex on a line of its own, or a table of ids and parts.

import { List, pick, range } from "../../core/arrays.js";
import { checkInteger, checkKeys, copyIds, invalid, MAX_COUNT, type NumberArray, show } from "../../core/checks.js";
import { nameOf, type Path } from "../files.js";
import { isMostlyUnmentioned } from "../graphs/edges.js";
import { type EncodingOption, textFile } from "../text/encoding.js";
import { Scanner } from "../text/scanner.js";
import { writeBytes, writeText } from "../text/streams.js";
import { doubt } from "./columns.js";
import { type Field, isText, numberIn, quote, readRow, startRow } from "./fields.js";
import { findVertices, isRowNumbers } from "./matching.js";
import { ROW_NUMBER } from "./names.js";
import { sampleLines } from "./sample.js";

/** What is known of a partition file beforehand. A file that disagrees is an error. */
export interface PartitionFileOptions extends EncodingOption {
  /** The number of vertices. */
  readonly numVertices?: number;
  /** The number of parts. */
  readonly k?: number;
  /** A graph's `labels`. They are needed for a file whose lines hold a label and a part, in any order. */
  readonly labels?: readonly string[];
}

/** @internal `countsFromOne` says that the file of the graph numbers its vertices from 1. */
export type Known = PartitionFileOptions & { readonly countsFromOne?: boolean };

function checkLabels(labels: readonly string[] | undefined, length?: number): void {
  if (labels === undefined) return;
  if (!Array.isArray(labels) || labels.some((label) => typeof label !== "string"))
    throw invalid("labels", "an array of strings", labels);
  if (length !== undefined && labels.length !== length)
    throw invalid("the length of labels", String(length), labels.length);
}

/** A line with one number or none. */
const PLAIN = /^\s*([+-]?[\d.]+(e[+-]?\d+)?)?\s*([#%].*)?$/i;
const PART = /^(part(ition)?s?|block|cluster|group|community|membership|fixed)([ _]?id)?$/i;

/** The rows of a table, below any header. The parts are in the last column unless one is named so. */
function parseRows(scanner: Scanner, least: number, most: number, labels?: readonly string[]) {
  const lines = scanner.preview();
  const sample = sampleLines(lines, { separator: lines[0].includes("\t") ? "\t" : undefined });
  const [top, next] = [sample.rows[0]?.fields ?? [], sample.rows[1]?.fields ?? []];
  const isPart = (name: string): boolean => PART.test(name) && !labels?.includes(name);
  const hasHeader = top.some(isPart) || isText(top.at(-1), sample) || top[0] === "";
  // R has no name for the column of row names.
  const names = hasHeader ? [...(next.length > top.length ? [""] : []), ...top] : [];
  const width = names.length || top.length;
  const part = names.some(isPart) ? names.findIndex(isPart) : width - 1;
  const others = [...Array(width).keys()].filter((column) => column !== part);
  if (others.length > 1 && !hasHeader) throw scanner.error(`expected an id and a part, but found ${width} fields`);
  const id = others.find((column) => !ROW_NUMBER.test(names[column] ?? "id")) ?? others.at(-1);
  for (let i = 0; hasHeader && i <= (sample.rows[0]?.index ?? -1); i++) scanner.skipLine();
  const [ids, parts, rowLines, row] = [[] as string[], new List(Int32Array), [] as number[], [] as Field[]];
  for (; startRow(scanner, sample); scanner.skipLine()) {
    const filled = readRow(scanner, sample, row);
    if (filled === 0) continue;
    if (filled > width) throw scanner.error(`expected ${width} fields as in the first row, but found ${filled}`);
    const value = numberIn(row[part], sample);
    if (!(Number.isInteger(value) && value >= least && value <= most))
      throw scanner.error(`a part must be a whole number from ${least} to ${most}, but is ${show(row[part] ?? "")}`);
    parts.push(value);
    rowLines.push(scanner.line);
    if (id !== undefined) ids.push(String(row[id]));
  }
  return { ids, parts: parts.finish(), rowLines, mayCountRows: id !== undefined && ROW_NUMBER.test(names[id] ?? "id") };
}

function parseTable(scanner: Scanner, known: Known, least: number, most: number): Int32Array {
  const { ids, parts, rowLines, mayCountRows } = parseRows(scanner, least, most, known.labels);
  const { labels, numVertices = ids.reduce((count, id) => Math.max(count, Number(id) + 1 || 0), 0) } = known;
  if (ids.length === 0 && (known.numVertices ?? parts.length) !== parts.length && (least === 0 || parts.length > 0))
    throw scanner.error(`expected a part for each of ${numVertices} vertices, but the file has ${parts.length}`);
  if (ids.length === 0 && parts.length > 0) return parts;
  if (known.numVertices === undefined && isMostlyUnmentioned(numVertices, ids.length, 2 ** 26))
    throw scanner.error("the ids are too sparse to index an array; give the graph's labels");
  const { vertices, isBaseOpen } = findVertices(ids, numVertices, labels);
  const isByRow = vertices.includes(-1) || known.numVertices === undefined;
  if (mayCountRows && isByRow && isRowNumbers(ids) && ids.length === (known.numVertices ?? ids.length)) return parts;
  if (isBaseOpen && known.countsFromOne)
    throw doubt(scanner.name, "the ids may count from 0 or from 1", "list every vertex, with -1 for a free one");
  const [result, seen] = [new Int32Array(numVertices).fill(-1), new Uint8Array(numVertices)];
  for (const [row, v] of vertices.entries()) {
    if (v < 0 || seen[v]++)
      throw scanner.error(`${show(ids[row])} ${v < 0 ? "is not a vertex" : "is listed twice"}`, rowLines[row]);
    result[v] = parts[row];
  }
  // A vertex that a file of fixed vertices leaves out is free.
  const lacking = least === 0 && known.numVertices !== undefined ? seen.indexOf(0) : -1;
  if (lacking >= 0) throw scanner.error(`the file ends without a part for ${show(labels?.[lacking] ?? lacking)}`);
  return result;
}

function readParts(path: Path, options: Known, least: number): Int32Array {
  const { labels } = options;
  const count =
    options.numVertices === undefined ? labels?.length : checkInteger("numVertices", options.numVertices, 0);
  const most = checkInteger("k", options.k ?? MAX_COUNT, 1) - 1;
  checkLabels(labels, count);
  return Scanner.open(textFile(nameOf(path), options.encoding), (scanner) => {
    if (scanner.startRow("\t".charCodeAt(0)) && !scanner.preview(256).every((line, i) => i > 1 || PLAIN.test(line)))
      return parseTable(scanner, { ...options, numVertices: count }, least, most);
    const parts = new List(Int32Array);
    for (; parts.length !== count && scanner.startLine(true); scanner.endLine("a part"))
      parts.push(scanner.integer("a part", least, most));
    if (parts.length < (count ?? 0))
      throw scanner.error(`expected a part for each of ${count} vertices, but the file ends after ${parts.length}`);
    // A first 0 that is one line too many is pandas' name for a series that has none.
    const hasHeader = parts.length > 0 && parts.data[0] === 0 && scanner.startLine(true);
    if (hasHeader) parts.push(scanner.integer("a part", least, most));
    if (hasHeader) scanner.endLine("a part");
    scanner.endFile(`a part for each of ${count} vertices`);
    return parts.finish().subarray(Number(hasHeader));
  });
}

/** Reads the part of each vertex from a file, which may be gzipped. Without `labels`, lines of ids and parts give an array by id. */
export function readPartition(path: Path, options: PartitionFileOptions = {}): Int32Array {
  checkKeys("options", options, ["numVertices", "k", "labels", "encoding"]);
  return readParts(path, options, 0);
}

/** @internal Reads a partition file in which -1 marks a free vertex. */
export function readFixed(path: Path, options: Known): Int32Array {
  return readParts(path, options, -1);
}

function* labelledLines(ids: Int32Array, labels: readonly string[]): Generator<string> {
  for (let v = 0; v < ids.length; v++) yield `${quote(labels[v])}\t${ids[v]}\n`;
}

/** @internal Each chunk is valid until the next is asked for. There is always one, so that an empty file is valid gzip. */
export function* plainLines(ids: Int32Array): Generator<Uint8Array> {
  const LINES = 1 << 16;
  const bytes = new Uint8Array(11 * Math.min(ids.length, LINES));
  for (let first = 0; first === 0 || first < ids.length; first += LINES) {
    // Digits come lowest first, so a chunk is spelt from its end.
    let at = bytes.length;
    for (let v = Math.min(first + LINES, ids.length) - 1; v >= first; v--) {
      bytes[--at] = 10;
      for (let rest = ids[v], end = at; rest > 0 || at === end; rest = (rest / 10) | 0) bytes[--at] = 48 + (rest % 10);
    }
    yield bytes.subarray(at);
  }
}

/**
 * Writes the part of each vertex on a line, after its label and a tab if `labels` are given. The file is written whole or
 * not at all, and gzipped if the name ends in `.gz`. If `parts` has -1 for unused ids, the other ids are the labels.
 */
export function writePartition(
  path: Path,
  parts: NumberArray,
  options: Pick<PartitionFileOptions, "labels"> = {},
): void {
  const given = copyIds("parts", parts, -1, MAX_COUNT);
  checkKeys("options", options, ["labels"]);
  const used = given.includes(-1) ? range(given.length).filter((id) => given[id] >= 0) : undefined;
  const ids = used ? pick(given, used) : given;
  let labels = options.labels ?? (used && Array.from(used, String));
  if (used && labels?.length === given.length) labels = pick(labels, used);
  checkLabels(labels, ids.length);
  if (labels) writeText(path, labelledLines(ids, labels));
  else writeBytes(nameOf(path), plainLines(ids));
}
