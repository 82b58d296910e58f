// Partition files: the part of each vertex on a line of its own, or after the vertex's label and a tab.

import { List, pick, range } from "../../core/arrays.js";
import {
  checkInteger,
  checkKeys,
  copyIds,
  invalid,
  MAX_COUNT,
  type NumberArray,
  show,
  wholeNumber,
} from "../../core/checks.js";
import { byId } from "../../model/ids-as-indices.js";
import { nameOf, type Path } from "../files.js";
import { isMostlyUnmentioned } from "../graphs/edges.js";
import { parseNumber, Scanner } from "../text/scanner.js";
import { writeBytes, writeText } from "../text/streams.js";
import { quote } from "./fields.js";
import { sampleTable } from "./sample.js";

/** What is known of a partition file beforehand. A file that disagrees is an error. */
export interface PartitionFileOptions {
  /** The number of vertices. */
  readonly numVertices?: number;
  /** The number of parts. */
  readonly k?: number;
  /** A graph's `labels`. They are needed for a file whose lines hold a label and a part, in any order. */
  readonly labels?: readonly string[];
}

function checkLabels(labels: readonly string[] | undefined, length?: number): void {
  if (labels === undefined) return;
  if (!Array.isArray(labels) || labels.some((label) => typeof label !== "string"))
    throw invalid("labels", "an array of strings", labels);
  if (length !== undefined && labels.length !== length)
    throw invalid("the length of labels", String(length), labels.length);
}

/** Spreadsheets may put it in quotes. */
function readPart(scanner: Scanner, least: number, most: number): number {
  if (scanner.isAtDigit() || !scanner.preview(8)[0].startsWith('"')) return scanner.integer("a part", least, most);
  const field = scanner.field(" ".charCodeAt(0));
  const part = parseNumber(String(field));
  if (Number.isInteger(part) && part >= least && part <= most) return part;
  throw scanner.error(`a part must be ${wholeNumber(least, most)}, but is ${show(field)}`);
}

function parseLabelled(scanner: Scanner, labels: readonly string[], least: number, most: number): Int32Array {
  const vertices = new Map(labels.map((label, v) => [label, v]));
  const parts = new Int32Array(labels.length).fill(-1);
  const delimiter = (scanner.preview()[0].includes("\t") ? "\t" : sampleTable(scanner).delimiter).charCodeAt(0);
  for (; scanner.startLine(true); scanner.endLine("a label and a part")) {
    const label = String(scanner.field(delimiter));
    const v = vertices.get(label);
    if (v === undefined)
      throw scanner.error(`${show(label)} ${labels.includes(label) ? "is listed twice" : "is not a vertex"}`);
    vertices.delete(label);
    parts[v] = readPart(scanner, least, most);
  }
  // A vertex that a file of fixed vertices leaves out is free.
  if (least === 0 && vertices.size > 0)
    throw scanner.error(`the file ends without a part for ${show(labels[parts.indexOf(-1)])}`);
  return parts;
}

/** Lines with rising ids and their parts, as an array by id. */
function parseById(scanner: Scanner, most: number): Int32Array {
  const [ids, parts] = [new List(Int32Array), new List(Int32Array)];
  for (; scanner.startLine(true); scanner.endLine("an id and a part")) {
    ids.push(scanner.integer("an id", (ids.data[ids.length - 1] ?? -1) + 1, MAX_COUNT));
    parts.push(readPart(scanner, 0, most));
  }
  if (isMostlyUnmentioned(ids.data[ids.length - 1], ids.length, 2 ** 26))
    throw scanner.error("the ids are too sparse to index an array; give the graph's labels");
  return byId({ indices: ids.finish() }, parts.finish());
}

function readParts(path: Path, options: PartitionFileOptions, least: number): Int32Array {
  checkKeys("options", options, ["numVertices", "k", "labels"]);
  const { labels } = options;
  const count =
    options.numVertices === undefined ? labels?.length : checkInteger("numVertices", options.numVertices, 0);
  const most = checkInteger("k", options.k ?? MAX_COUNT, 1) - 1;
  checkLabels(labels, count);
  return Scanner.open(nameOf(path), (scanner) => {
    scanner.startLine(true);
    if (labels && !/^(-?\d+|"-?\d+")\s*([#%].*)?$/.test(scanner.preview()[0]))
      return parseLabelled(scanner, labels, least, most);
    if (count === undefined && /^\d+\t\d+$/.test(scanner.preview()[0])) return parseById(scanner, most);
    const parts = new List(Int32Array);
    for (; parts.length !== count && scanner.startLine(true); scanner.endLine("a part"))
      parts.push(readPart(scanner, least, most));
    if (parts.length < (count ?? 0))
      throw scanner.error(`expected a part for each of ${count} vertices, but the file ends after ${parts.length}`);
    scanner.endFile(`a part for each of ${count} vertices`);
    return parts.finish();
  });
}

/** Reads the part of each vertex from a file, which may be gzipped. Without `labels`, lines of ids and parts give an array by id. */
export function readPartition(path: Path, options: PartitionFileOptions = {}): Int32Array {
  return readParts(path, options, 0);
}

/** @internal Reads a partition file in which -1 marks a free vertex. */
export function readFixed(path: Path, options: PartitionFileOptions): Int32Array {
  return readParts(path, options, -1);
}

function* labelledLines(ids: Int32Array, labels: readonly string[]): Generator<string> {
  for (let v = 0; v < ids.length; v++) yield `${quote(labels[v])}\t${ids[v]}\n`;
}

/** Spells each id on a line, from the end of `bytes` backwards, because digits come lowest first. */
function spellIds(ids: Int32Array, bytes: Uint8Array): Uint8Array {
  let at = bytes.length;
  for (let v = ids.length - 1; v >= 0; v--) {
    bytes[--at] = 10;
    let rest = ids[v];
    do {
      bytes[--at] = 48 + (rest % 10);
      rest = (rest / 10) | 0;
    } while (rest > 0);
  }
  return bytes.subarray(at);
}

/** Each chunk is valid until the next is asked for. There is always one, so that an empty file is still valid gzip. */
/** @internal Each chunk is valid until the next is asked for. */
export function* plainLines(ids: Int32Array): Generator<Uint8Array> {
  const LINES = 1 << 16;
  const bytes = new Uint8Array(11 * Math.min(ids.length, LINES));
  for (let v = 0; v === 0 || v < ids.length; v += LINES) yield spellIds(ids.subarray(v, v + LINES), bytes);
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
