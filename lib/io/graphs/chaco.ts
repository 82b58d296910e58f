// Chaco's pair of files. Its graph file is a METIS file without vertex sizes or several weights. In their place, the
// format code 100 says that each line begins with the number of its vertex, which may then take several lines.

import { List } from "../../core/arrays.js";
import { checkKeys, invalid } from "../../core/checks.js";
import { describeAsymmetry, fromRows } from "../../model/adjacency.js";
import { Graph } from "../../model/graph.js";
import { checkFinite, type PointSet, type Points, pointSetOf } from "../../model/points.js";
import { nameOf, type Path } from "../files.js";
import { coordinatesOf } from "../tables/coordinates.js";
import type { Scanner } from "../text/scanner.js";
import { writeTexts } from "../text/streams.js";
import { checkEdgeCount, formatMetis, parseMetisBody, parseMetisHeader } from "./metis.js";

/** @internal */
export function parseChaco(scanner: Scanner): Graph {
  const header = parseMetisHeader(scanner);
  const { numVertices, hasSizes: isNumbered, hasEdgeWeights, weightsPerVertex } = header;
  if (!isNumbered) return parseMetisBody(scanner, header);
  const [offsets, entries, lines] = [new List(Int32Array), new List(Int32Array), new List(Int32Array)];
  const [vertexWeights, edgeWeights] = [new List(Float64Array), new List(Float64Array)];
  for (; scanner.startLine(true); scanner.skipLine()) {
    const begun = offsets.length;
    if (scanner.integer("the number of the vertex", Math.max(begun, 1), Math.min(begun + 1, numVertices)) > begun) {
      offsets.push(entries.length);
      lines.push(scanner.line);
      for (let i = 0; i < weightsPerVertex; i++) vertexWeights.push(scanner.amount("the weight of a vertex"));
    }
    while (scanner.hasToken()) {
      entries.push(scanner.integer("a neighbour", 1, numVertices) - 1);
      if (hasEdgeWeights) edgeWeights.push(scanner.amount("the weight of an edge"));
    }
  }
  if (offsets.length < numVertices)
    throw scanner.error(`the header gives ${numVertices} vertices, but the file ends after ${offsets.length}`);
  const listed = entries.length;
  offsets.push(listed);
  const rows = {
    offsets: offsets.finish(),
    entries: entries.finish(),
    weights: hasEdgeWeights ? edgeWeights.finish() : undefined,
  };
  const adjacency = fromRows(rows, (asymmetry) =>
    scanner.error(describeAsymmetry(asymmetry, 1), lines.data[asymmetry.from]),
  );
  checkEdgeCount(scanner.name, header, listed, adjacency.droppedLoops, adjacency.entries.length);
  return Graph.adopt(adjacency, {
    numVertices,
    ...(weightsPerVertex > 0 && { vertexWeights: vertexWeights.finish(), weightsPerVertex }),
  });
}

function* formatCoordinates(set: PointSet): Generator<string> {
  for (let i = 0; i < set.numPoints; i++) yield `${coordinatesOf(set, i).join(" ")}\n`;
}

function checkGraph(graph: Graph): void {
  if (!(graph instanceof Graph)) throw invalid("graph", "a Graph", graph);
  if (graph.weightsPerVertex > 1)
    throw invalid("the number of weights of a vertex", "1 for Chaco", graph.weightsPerVertex);
  if (graph.vertexSizes) throw invalid("vertexSizes", "absent for Chaco", graph.vertexSizes);
  const fraction = graph.vertexWeights?.find((weight) => !Number.isInteger(weight));
  if (fraction !== undefined) throw invalid("each vertex weight", "a whole number for Chaco", fraction);
}

/**
 * Writes `stem.graph`, and with points `stem.coords`, as Chaco and Zoltan's drivers read them. Points alone give a graph
 * that has their weights and no edges.
 */
export function writeChaco(stem: Path, input: { readonly graph?: Graph; readonly points?: Points }): void {
  const name = nameOf(stem);
  checkKeys("input", input, ["graph", "points"]);
  const set = input.points && pointSetOf(input.points);
  const weights = { vertexWeights: set?.weights, weightsPerVertex: set?.weightsPerPoint };
  const graph = input.graph ?? (set && Graph.fromEdges({ numVertices: set.numPoints, edges: [], ...weights }));
  checkGraph(graph as Graph);
  if (set) {
    checkFinite(set);
    if (set.axes.length > 3) throw invalid("the dimension", "at most 3 for Chaco", set.axes.length);
    if (set.numPoints !== graph?.numVertices)
      throw invalid("the number of points", `that of the vertices, ${graph?.numVertices}`, set.numPoints);
  }
  writeTexts([
    [`${name}.graph`, formatMetis(graph as Graph)],
    ...(set ? [[`${name}.coords`, formatCoordinates(set)] as const] : []),
  ]);
}
