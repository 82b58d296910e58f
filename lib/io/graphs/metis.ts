// METIS graph files: a header `vertices edges [fmt [ncon]]`, then a line for each vertex with its size, its weights, and
// each neighbour (from 1) with the weight of that edge. The three digits of fmt say which of those are there.

import { endsOf, List } from "../../core/arrays.js";
import { invalid, MAX_COUNT } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import {
  type Adjacency,
  describeAsymmetry,
  findAsymmetry,
  fromArcs,
  fromRows,
  mirrorWeights,
  simplify,
} from "../../model/adjacency.js";
import { Graph, type GraphVertices } from "../../model/graph.js";
import { MAX_WEIGHTS_PER_VERTEX } from "../../model/vertices.js";
import { type Path, sizeOf } from "../files.js";
import { textFile } from "../text/encoding.js";
import { type Head, wordsOf } from "../text/head.js";
import { Scanner } from "../text/scanner.js";
import { writeText } from "../text/streams.js";

/** Reads a header's optional fmt, which may have `digits` digits, and returns whether each is 1. */
export function readFormat(scanner: Scanner, digits: number): boolean[] {
  const code = scanner.hasToken() ? String(scanner.integer("the format code", 0, 999)) : "0";
  if (code.length > digits || /[^01]/.test(code)) {
    throw scanner.error(`the format code must have up to ${digits} digits that are 0 or 1, but is ${code}`);
  }
  return [...code.padStart(digits, "0")].map((digit) => digit === "1");
}

/** What a METIS file may leave open. */
export interface MetisOptions {
  /**
   * Whether an edge takes its weight from its lower-numbered end, as in Mt-KaHyPar. By default it is an error if the two
   * ends disagree.
   */
  readonly mirrorWeights?: boolean;
}

/** @internal */
export interface MetisHeader {
  readonly line: number;
  readonly numVertices: number;
  readonly numEdges: number;
  readonly hasSizes: boolean;
  readonly hasEdgeWeights: boolean;
  /** 0 if the file gives none. */
  readonly weightsPerVertex: number;
}

/** @internal */
export function parseMetisHeader(scanner: Scanner, most = MAX_COUNT): MetisHeader {
  scanner.startLine(true);
  const { line } = scanner;
  const numVertices = scanner.integer("the number of vertices", 0, most);
  const numEdges = scanner.integer("the number of edges", 0, most);
  const [hasSizes, hasWeights, hasEdgeWeights] = readFormat(scanner, 3);
  const ncon = scanner.hasToken() ? scanner.integer("the number of weights of a vertex", 0, MAX_WEIGHTS_PER_VERTEX) : 0;
  if (ncon > 1 && !hasWeights)
    throw scanner.error(`the header gives ${ncon} weights a vertex, but its format code has none`);
  scanner.endLine("the header");
  return {
    line,
    numVertices,
    numEdges,
    hasSizes,
    hasEdgeWeights,
    weightsPerVertex: hasWeights ? Math.max(ncon, 1) : 0,
  };
}

/** @internal */
export type MetisArrays = Adjacency & Omit<GraphVertices, "numVertices">;

/** @internal Gathers the lines of vertices. */
export class MetisRows {
  readonly entries: List<Int32Array>;
  private readonly offsets = new List(Int32Array);
  private readonly sizes = new List(Float64Array);
  private readonly vertexWeights = new List(Float64Array);
  private readonly edgeWeights = new List(Float64Array);

  constructor(
    private readonly header: MetisHeader,
    expectedEntries: number,
  ) {
    this.entries = new List(Int32Array, Math.floor(expectedEntries) + 8192);
    this.offsets.push(0);
  }

  /** Reads a line. `rename` turns the number of a neighbour, from 0, into its entry. */
  parse(scanner: Scanner, rename?: (vertex: number) => number): void {
    const { numVertices, hasSizes, hasEdgeWeights, weightsPerVertex } = this.header;
    const { entries } = this;
    if (hasSizes) this.sizes.push(scanner.amount("the size of a vertex"));
    for (let i = 0; i < weightsPerVertex; i++) this.vertexWeights.push(scanner.amount("the weight of a vertex"));
    const begin = entries.length;
    if (!hasEdgeWeights && numVertices <= MAX_COUNT) scanner.ids("a neighbour", numVertices, entries);
    for (let i = begin; rename && i < entries.length; i++) entries.data[i] = rename(entries.data[i]);
    while (scanner.hasToken()) {
      const neighbor = scanner.integer("a neighbour", 1, numVertices) - 1;
      entries.push(rename ? rename(neighbor) : neighbor);
      if (hasEdgeWeights) this.edgeWeights.push(scanner.amount("the weight of an edge"));
    }
    this.offsets.push(entries.length);
    scanner.skipLine();
  }

  finish(): MetisArrays {
    const { hasSizes, hasEdgeWeights, weightsPerVertex } = this.header;
    return {
      offsets: this.offsets.finish(),
      entries: this.entries.finish(),
      weights: hasEdgeWeights ? this.edgeWeights.finish() : undefined,
      vertexWeights: weightsPerVertex > 0 ? this.vertexWeights.finish() : undefined,
      weightsPerVertex: Math.max(weightsPerVertex, 1),
      vertexSizes: hasSizes ? this.sizes.finish() : undefined,
    };
  }
}

/** @internal Writers differ on whether loops and repeats count, and on whether a loop is listed once or twice. */
export function checkEdgeCount(name: string, header: MetisHeader, listed: number, loops: number, kept: number): void {
  if ([listed, listed + loops, kept].includes(2 * header.numEdges)) return;
  const message = `${name}, line ${header.line}: the header gives ${header.numEdges} edges, but the file lists ${listed / 2}`;
  throw new KerfError("INVALID_FILE", message);
}

function peekVertices(scanner: Scanner, header: MetisHeader): MetisArrays | undefined {
  const { numVertices, numEdges, hasSizes, hasEdgeWeights, weightsPerVertex } = header;
  const rows = scanner.peekRows({
    rows: numVertices,
    bound: numVertices,
    hasSizes,
    weightsPerRow: weightsPerVertex,
    hasEntryWeights: hasEdgeWeights,
    trailingLines: 0,
  });
  if (!rows || (rows.lacksLastLine && rows.entries.length !== 2 * numEdges)) return undefined;
  return {
    offsets: rows.offsets,
    entries: rows.entries,
    weights: hasEdgeWeights ? rows.entryWeights : undefined,
    vertexWeights: weightsPerVertex > 0 ? rows.rowWeights : undefined,
    weightsPerVertex: Math.max(weightsPerVertex, 1),
    vertexSizes: hasSizes ? rows.sizes : undefined,
  };
}

/** Also returns the line of each vertex. */
function scanVertices(scanner: Scanner, header: MetisHeader): { rows: MetisArrays; lines: Int32Array } {
  const { numVertices, numEdges } = header;
  // A header may lie, so it reserves no more than the file has room for.
  const draft = new MetisRows(header, Math.min(2 * numEdges, (sizeOf(scanner.name) ?? 0) >>> 1));
  const lines = new List(Int32Array);
  for (let v = 1; v <= numVertices; v++) {
    // An isolated last vertex has no line left once the final newline is gone.
    const mayBeMissing =
      v === numVertices && draft.entries.length === 2 * numEdges && scanner.line > (lines.data[v - 2] ?? header.line);
    if (!scanner.startLine(false) && !mayBeMissing) {
      throw scanner.error(`the header gives ${numVertices} vertices, but the file ends after ${v - 1}`);
    }
    lines.push(scanner.line);
    draft.parse(scanner);
  }
  scanner.endFile(`the ${numVertices} vertices that the header gives`);
  return { rows: draft.finish(), lines: lines.data };
}

/**
 * Whether a file of numbers is a METIS graph and not a table. The rows of a table are all as long. If these are too, they
 * must agree with the counts in the header, or list edges from both ends.
 */
export function resemblesMetis({ lines, words }: Head): boolean {
  const header = words[0]?.join(" ") ?? "";
  if (!/^\d+ \d+( [01]{1,3}( \d+)?)?$/.test(header) || words.some((row) => row.some((word) => !/^[\d.+-]/.test(word))))
    return false;
  const [numVertices, numEdges, code = 0, ncon = 1] = words[0].map(Number);
  const [own, step] = [Math.floor(code / 100) + (code % 100 >= 10 ? Math.max(ncon, 1) : 0), 1 + (code % 10)];
  const all = lines.filter((line) => !/^\s*[%#]/.test(line)).map(wordsOf);
  const rows = all.slice(all.findIndex((row) => row.length > 0) + 1).slice(0, numVertices);
  if (words.length - 1 > numVertices) return false;
  const neighbors = rows.map((row) => row.filter((_, i) => i >= own && (i - own) % step === 0).map(Number));
  if (neighbors.some((row) => row.some((u) => !(u >= 1 && u <= numVertices)))) return false;
  const mirrored = neighbors.flatMap((row, v) =>
    row.filter((u) => u <= rows.length && u !== v + 1).map((u) => neighbors[u - 1].includes(v + 1)),
  );
  const faults = mirrored.filter((isMirrored) => !isMirrored).length;
  if (rows.some((row) => row.length !== rows[0].length)) return 3 * faults <= mirrored.length;
  const agrees = numVertices * (neighbors[0]?.length ?? 0) === 2 * numEdges;
  return agrees ? 3 * faults <= mirrored.length : mirrored.length > 0 && faults === 0;
}

/** @internal Reads what follows the header. */
export function parseMetisBody(scanner: Scanner, header: MetisHeader, options: MetisOptions = {}): Graph {
  const peeked = peekVertices(scanner, header);
  const { rows, lines } = peeked ? { rows: peeked, lines: undefined } : scanVertices(scanner, header);
  const listed = rows.entries.length;
  if (options.mirrorWeights) mirrorWeights(rows);
  const adjacency = fromRows(rows, (asymmetry) => {
    const line = (lines ?? scanVertices(scanner, header).lines)[asymmetry.from];
    return scanner.error(describeAsymmetry(asymmetry, 1), line);
  });
  checkEdgeCount(scanner.name, header, listed, adjacency.droppedLoops, adjacency.entries.length);
  return Graph.adopt(adjacency, { ...rows, numVertices: header.numVertices });
}

/** @internal */
export function parseMetis(scanner: Scanner, options: MetisOptions & { readonly format?: string } = {}): Graph {
  const graph = parseMetisBody(scanner, parseMetisHeader(scanner), options);
  if (options.format === undefined && graph.numVertices > 1 && graph.vertexSizes?.every((size, v) => size === v + 1))
    throw scanner.error(
      "each line begins with the number of its vertex, as in Chaco's format 100, or with its size; say --format chaco or --format metis",
      1,
    );
  return graph;
}

/**
 * @internal Reads a file whose numbers are in place, and tells of each kind of fault in its graph. Loops are dropped and repeats
 * merged. An edge that only one end lists is kept, and one with two weights gets the greater.
 */
export function readMetisLeniently(name: string, report: (fault: string) => void): Graph {
  return Scanner.open(textFile(name), (scanner) => {
    const header = parseMetisHeader(scanner);
    const { rows, lines } = scanVertices(scanner, header);
    const { numVertices } = header;
    if (rows.entries.length !== 2 * header.numEdges)
      report(`the header gives ${header.numEdges} edges, but the file lists ${rows.entries.length / 2}`);
    const simple = simplify(rows);
    if (simple.droppedLoops > 0) report(`vertices list themselves ${simple.droppedLoops} times`);
    const repeats = rows.entries.length - simple.entries.length - simple.droppedLoops;
    if (repeats > 0) report(`vertices list a neighbour again ${repeats} times`);
    const asymmetry = findAsymmetry(simple);
    if (asymmetry) report(`line ${lines[asymmetry.from]}: ${describeAsymmetry(asymmetry, 1)}`);
    return Graph.adopt(asymmetry ? fromArcs(numVertices, endsOf(simple), simple.weights) : simple, {
      ...rows,
      numVertices,
    });
  });
}

/** @internal */
export function* formatMetis(graph: Graph): Generator<string> {
  const { offsets, neighbors, vertexSizes, vertexWeights, edgeWeights, weightsPerVertex } = graph;
  const code = [vertexSizes, vertexWeights, edgeWeights].map((values) => (values ? 1 : 0)).join("");
  yield `${graph.numVertices} ${graph.numEdges}${code === "000" ? "" : ` ${code}`}${weightsPerVertex > 1 ? ` ${weightsPerVertex}` : ""}\n`;
  for (let v = 0; v < graph.numVertices; v++) {
    const own = [
      ...(vertexSizes?.subarray(v, v + 1) ?? []),
      ...(vertexWeights?.subarray(v * weightsPerVertex, (v + 1) * weightsPerVertex) ?? []),
    ];
    yield own.join(" ");
    for (let i = offsets[v]; i < offsets[v + 1]; i++) {
      yield `${own.length > 0 || i > offsets[v] ? " " : ""}${neighbors[i] + 1}${edgeWeights ? ` ${edgeWeights[i]}` : ""}`;
    }
    yield "\n";
  }
}

/** Writes a graph as a METIS file, whole or not at all, and gzipped if the name ends in `.gz`. Labels are not kept. */
export function writeGraph(path: Path, graph: Graph): void {
  if (!(graph instanceof Graph)) throw invalid("graph", "a Graph", graph);
  writeText(path, formatMetis(graph));
}
