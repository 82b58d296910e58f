// Scotch source graphs: the version 0, `vertices arcs`, `base flags`, and for each vertex its label, its weight, its
// degree, and the weight and the other end of each arc. The three digits of the flags say whether labels, edge weights
// and vertex weights are there. Line ends mean nothing.

import { List } from "../../core/arrays.js";
import { MAX_COUNT } from "../../core/checks.js";
import { describeAsymmetry, fromRows } from "../../model/adjacency.js";
import { Graph } from "../../model/graph.js";
import type { Head } from "../text/head.js";
import type { Scanner } from "../text/scanner.js";
import { labelsOf } from "./edges.js";
import { readFormat } from "./metis.js";

export function marksScotch({ words }: Head): boolean {
  return /^0\n\d+ \d+\n[01] [01]{3}$/.test(
    words
      .slice(0, 3)
      .map((line) => line.join(" "))
      .join("\n"),
  );
}

export function parseScotch(scanner: Scanner): Graph {
  const next = (): Scanner => {
    scanner.startLine(true);
    return scanner;
  };
  next().integer("the version of a source graph", 0, 0);
  const numVertices = next().integer("the number of vertices", 0, MAX_COUNT);
  const numArcs = next().integer("the number of arcs", 0, MAX_COUNT);
  const header = scanner.line;
  const base = next().integer("the base", 0, 1);
  const [hasLabels, hasEdgeWeights, hasWeights] = readFormat(next(), 3);
  const [least, most] = hasLabels ? [0, MAX_COUNT] : [base, numVertices - 1 + base];

  const [offsets, ends, lines] = [new List(Int32Array), new List(Int32Array), new List(Int32Array)];
  const [vertexWeights, edgeWeights] = [new List(Float64Array), new List(Float64Array)];
  const numbers = new Map<number, number>();
  offsets.push(0);
  for (let v = 0; v < numVertices; v++) {
    lines.push(next().line);
    if (hasLabels && numbers.set(next().integer("a label", 0, MAX_COUNT), v).size <= v)
      throw scanner.error("two vertices have the same label");
    if (hasWeights) vertexWeights.push(next().amount("the weight of a vertex"));
    for (let left = next().integer("the degree of a vertex", 0, numArcs); left > 0; left--) {
      if (hasEdgeWeights) edgeWeights.push(next().amount("the weight of an edge"));
      ends.push(next().integer("a neighbour", least, most) - least);
    }
    offsets.push(ends.length);
  }
  scanner.endFile(`the ${numVertices} vertices that the header gives`);
  if (ends.length !== numArcs)
    throw scanner.error(`the header gives ${numArcs} arcs, but the file lists ${ends.length}`, header);

  const rows = {
    offsets: offsets.finish(),
    entries: ends.finish(),
    weights: hasEdgeWeights ? edgeWeights.finish() : undefined,
  };
  for (let v = 0, i = 0; hasLabels && v < numVertices; v++) {
    for (; i < rows.offsets[v + 1]; i++) {
      const u = numbers.get(rows.entries[i]);
      if (u === undefined) throw scanner.error(`no vertex has the label ${rows.entries[i]}`, lines.data[v]);
      rows.entries[i] = u;
    }
  }
  const adjacency = fromRows(rows, (asymmetry) =>
    scanner.error(describeAsymmetry(asymmetry, base), lines.data[asymmetry.from]),
  );
  return Graph.adopt(adjacency, {
    numVertices,
    vertexWeights: hasWeights ? vertexWeights.finish() : undefined,
    labels: hasLabels ? labelsOf(Array.from(numbers.keys(), String)) : undefined,
  });
}
