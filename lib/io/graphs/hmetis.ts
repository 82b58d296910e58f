// hMETIS hypergraph files: a header `nets vertices [fmt]`, a line for each net with its weight and its pins (from 1), and
// a line for each vertex with its weights. The two digits of fmt say whether vertices and nets have weights.

import type { ParsedRows } from "../../backend/accelerators.js";
import { List } from "../../core/arrays.js";
import { invalid, MAX_COUNT } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { Hypergraph } from "../../model/hypergraph.js";
import { MAX_WEIGHTS_PER_VERTEX } from "../../model/vertices.js";
import { type Path, sizeOf } from "../files.js";
import type { TextFile } from "../text/encoding.js";
import type { Head } from "../text/head.js";
import { Scanner } from "../text/scanner.js";
import { writeText } from "../text/streams.js";
import { checkDeclared } from "./edges.js";
import { parseMetis, readFormat } from "./metis.js";

function isMetisGraph(file: TextFile): boolean {
  try {
    return sizeOf(file.name) !== undefined && Scanner.open(file, parseMetis).numEdges > 0;
  } catch (error) {
    if (error instanceof KerfError) return false;
    throw error;
  }
}

export interface HmetisHeader {
  readonly line: number;
  readonly numNets: number;
  readonly numVertices: number;
  readonly hasNetWeights: boolean;
  readonly hasVertexWeights: boolean;
}

/** The rows are the nets, and the weights of the vertices trail them. */
type Body = Pick<ParsedRows, "offsets" | "entries" | "rowWeights" | "trailing">;

function peekBody(scanner: Scanner, header: HmetisHeader): Body | undefined {
  const rows = scanner.peekRows({
    rows: header.numNets,
    bound: header.numVertices,
    hasSizes: false,
    weightsPerRow: Number(header.hasNetWeights),
    hasEntryWeights: false,
    trailingLines: header.hasVertexWeights ? header.numVertices : 0,
  });
  return rows?.lacksLastLine ? undefined : rows;
}

/** Reads `count` of the nets. */
export function scanNets(scanner: Scanner, header: HmetisHeader, count: number): Omit<Body, "trailing"> {
  const [offsets, pins, weights] = [new List(Int32Array), new List(Int32Array), new List(Float64Array)];
  offsets.push(0);
  for (let e = 0; e < count; e++) {
    if (!scanner.startLine(header.hasNetWeights))
      throw scanner.error(`the header gives ${header.numNets} nets, but the file ends after ${e}`);
    if (header.hasNetWeights) weights.push(scanner.amount("the weight of a net"));
    scanner.ids("a pin", header.numVertices, pins);
    offsets.push(pins.length);
    scanner.skipLine();
  }
  return { offsets: offsets.finish(), entries: pins.finish(), rowWeights: weights.finish() };
}

/** Reads up to `most` lines. The first tells how many weights a vertex has. */
export function scanVertexWeights(scanner: Scanner, most: number): { trailing: Float64Array; weightLines: number } {
  const weights = new List(Float64Array);
  let [v, width] = [0, 1];
  for (; v < most && scanner.startLine(true); v++) {
    const more = (): boolean =>
      v === 0 ? scanner.hasToken() && weights.length < MAX_WEIGHTS_PER_VERTEX : weights.length < (v + 1) * width;
    while (more()) weights.push(scanner.amount("the weight of a vertex"));
    if (v === 0) width = weights.length;
    scanner.endLine(width > 1 ? `the ${width} weights of a vertex` : "the weight of a vertex");
  }
  return { trailing: weights.finish(), weightLines: v };
}

function scanBody(scanner: Scanner, header: HmetisHeader): Body {
  const { numNets, numVertices, hasVertexWeights } = header;
  const nets = scanNets(scanner, header, numNets);
  const { trailing, weightLines } = scanVertexWeights(scanner, hasVertexWeights ? numVertices : 0);
  if (hasVertexWeights && weightLines < numVertices)
    throw scanner.error(`the header gives ${numVertices} vertex weights, but the file ends after ${weightLines}`);
  scanner.endFile(
    `the ${numNets} nets${hasVertexWeights ? ` and ${numVertices} vertex weights` : ""} that the header gives`,
  );
  return { ...nets, trailing };
}

/** Whether the lines agree with such a header, and are not all as long, as those of a table would be. */
export function resemblesHmetis({ words: [header = [], ...rows], isWhole }: Head): boolean {
  if (!/^\d+ \d+( 0| 1| 10| 11)?$/.test(header.join(" "))) return false;
  const [numNets, numVertices, code = 0] = header.map(Number);
  const lines = numNets + (code >= 10 ? numVertices : 0);
  const pins = rows.slice(0, numNets).flatMap((row) => row.slice(code % 10).map(Number));
  const fits =
    (isWhole ? rows.length === lines : rows.length <= lines) && pins.every((pin) => pin >= 1 && pin <= numVertices);
  return fits && rows.some(({ length }) => length !== rows[0].length);
}

export function parseHmetisHeader(scanner: Scanner): HmetisHeader {
  scanner.startLine(true);
  const line = scanner.line;
  const numNets = scanner.integer("the number of nets", 0, MAX_COUNT);
  const numVertices = scanner.integer("the number of vertices", 0, MAX_COUNT);
  const [hasVertexWeights, hasNetWeights] = readFormat(scanner, 2);
  scanner.endLine("the header");
  return { line, numNets, numVertices, hasNetWeights, hasVertexWeights };
}

export function parseHmetis(scanner: Scanner): Hypergraph {
  const header = parseHmetisHeader(scanner);
  const { line: headerLine, numVertices, hasNetWeights, hasVertexWeights } = header;
  const { offsets, entries, rowWeights, trailing } = peekBody(scanner, header) ?? scanBody(scanner, header);

  // A METIS graph also parses as a hypergraph, of nonsense. Its count of numbers gives it away.
  if (entries.length + rowWeights.length === (hasNetWeights ? 4 : 2) * numVertices && isMetisGraph(scanner)) {
    throw scanner.error("expected an hMETIS hypergraph, but this is a METIS graph", headerLine);
  }
  checkDeclared(scanner, numVertices, entries.length + trailing.length, headerLine);
  return Hypergraph.adopt({ offsets, entries }, hasNetWeights ? rowWeights : undefined, {
    numVertices,
    vertexWeights: hasVertexWeights ? trailing : undefined,
    weightsPerVertex: trailing.length / numVertices || 1,
  });
}

function* formatHmetis({
  numNets,
  numVertices,
  offsets,
  pins,
  netWeights,
  vertexWeights,
}: Hypergraph): Generator<string> {
  const code = (vertexWeights ? 10 : 0) + (netWeights ? 1 : 0);
  yield `${numNets} ${numVertices}${code ? ` ${code}` : ""}\n`;
  for (let e = 0; e < numNets; e++) {
    if (netWeights) yield String(netWeights[e]);
    for (let i = offsets[e]; i < offsets[e + 1]; i++) yield `${netWeights || i > offsets[e] ? " " : ""}${pins[i] + 1}`;
    yield "\n";
  }
  for (const weight of vertexWeights ?? []) yield `${weight}\n`;
}

/** Writes a hypergraph as an hMETIS file, whole or not at all, and gzipped if the name ends in `.gz`. */
export function writeHypergraph(path: Path, hypergraph: Hypergraph): void {
  if (!(hypergraph instanceof Hypergraph)) throw invalid("hypergraph", "a Hypergraph", hypergraph);
  if (hypergraph.weightsPerVertex > 1)
    throw invalid("weightsPerVertex", "1 in an hMETIS file", hypergraph.weightsPerVertex);
  writeText(path, formatHmetis(hypergraph));
}
