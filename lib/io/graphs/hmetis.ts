// hMETIS hypergraph files: a header `nets vertices [fmt]`, a line for each net with its weight and its pins (from 1), and
// a line for each vertex with its weights. The two digits of fmt say whether vertices and nets have weights.

import type { ParsedRows } from "../../backend/shortcuts.js";
import { List } from "../../core/arrays.js";
import { invalid, MAX_COUNT } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { Hypergraph } from "../../model/hypergraph.js";
import { MAX_WEIGHTS_PER_VERTEX } from "../../model/vertices.js";
import { type Path, sizeOf } from "../files.js";
import type { Head } from "../text/head.js";
import { Scanner } from "../text/scanner.js";
import { writeText } from "../text/streams.js";
import { checkDeclared } from "./edges.js";
import { parseMetis, readFormat } from "./metis.js";

function isMetisGraph(name: string): boolean {
  try {
    return sizeOf(name) !== undefined && Scanner.open(name, parseMetis).numEdges > 0;
  } catch (error) {
    if (error instanceof KerfError) return false;
    throw error;
  }
}

interface HmetisHeader {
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

function scanBody(scanner: Scanner, { numNets, numVertices, hasNetWeights, hasVertexWeights }: HmetisHeader): Body {
  const [offsets, pins] = [new List(Int32Array), new List(Int32Array)];
  const [netWeights, vertexWeights] = [new List(Float64Array), new List(Float64Array)];
  offsets.push(0);
  for (let e = 0; e < numNets; e++) {
    if (!scanner.startLine(hasNetWeights))
      throw scanner.error(`the header gives ${numNets} nets, but the file ends after ${e}`);
    if (hasNetWeights) netWeights.push(scanner.amount("the weight of a net"));
    scanner.ids("a pin", numVertices, pins);
    offsets.push(pins.length);
    scanner.skipLine();
  }
  let weightsPerVertex = 1;
  for (let v = 0; hasVertexWeights && v < numVertices; v++) {
    if (!scanner.startLine(true))
      throw scanner.error(`the header gives ${numVertices} vertex weights, but the file ends after ${v}`);
    // The first line tells how many weights a vertex has.
    const more = (): boolean =>
      v === 0
        ? scanner.hasToken() && vertexWeights.length < MAX_WEIGHTS_PER_VERTEX
        : vertexWeights.length < (v + 1) * weightsPerVertex;
    while (more()) vertexWeights.push(scanner.amount("the weight of a vertex"));
    if (v === 0) weightsPerVertex = vertexWeights.length;
    scanner.endLine(weightsPerVertex > 1 ? `the ${weightsPerVertex} weights of a vertex` : "the weight of a vertex");
  }
  scanner.endFile(
    `the ${numNets} nets${hasVertexWeights ? ` and ${numVertices} vertex weights` : ""} that the header gives`,
  );
  return {
    offsets: offsets.finish(),
    entries: pins.finish(),
    rowWeights: netWeights.finish(),
    trailing: vertexWeights.finish(),
  };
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

export function parseHmetis(scanner: Scanner): Hypergraph {
  scanner.startLine(true);
  const headerLine = scanner.line;
  const numNets = scanner.integer("the number of nets", 0, MAX_COUNT);
  const numVertices = scanner.integer("the number of vertices", 0, MAX_COUNT);
  const [hasVertexWeights, hasNetWeights] = readFormat(scanner, 2);
  scanner.endLine("the header");
  const header = { numNets, numVertices, hasNetWeights, hasVertexWeights };
  const { offsets, entries, rowWeights, trailing } = peekBody(scanner, header) ?? scanBody(scanner, header);

  // A METIS graph also parses as a hypergraph, of nonsense. Its count of numbers gives it away.
  if (entries.length + rowWeights.length === (hasNetWeights ? 4 : 2) * numVertices && isMetisGraph(scanner.name)) {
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
