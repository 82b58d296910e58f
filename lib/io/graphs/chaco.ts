// Chaco's pair of files. Its graph file is a METIS file without vertex sizes or several weights.

import { checkKeys, invalid } from "../../core/checks.js";
import { Graph } from "../../model/graph.js";
import { checkFinite, type PointSet, type Points, pointSetOf } from "../../model/points.js";
import { nameOf, type Path } from "../files.js";
import { coordinatesOf } from "../tables/coordinates.js";
import { writeTexts } from "../text/streams.js";
import { formatMetis } from "./metis.js";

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
