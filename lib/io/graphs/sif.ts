// Cytoscape's Simple Interaction Format: a line has a vertex, and then perhaps a kind of link and the vertices at its other
// ends. Tabs separate the fields if the file has any, and otherwise spaces.

import type { Graph } from "../../model/graph.js";
import type { Scanner } from "../text/scanner.js";
import { NamedEdges } from "./edges.js";

export function parseSif(scanner: Scanner): Graph {
  const delimiter = (scanner.preview().some((line) => line.includes("\t")) ? "\t" : " ").charCodeAt(0);
  const edges = new NamedEdges(scanner);
  for (; scanner.startLine(true); scanner.skipLine()) {
    const source = edges.idOf(scanner.field(delimiter));
    const [kind, before] = [scanner.field(delimiter), edges.count];
    for (let field = scanner.field(delimiter); field !== undefined; field = scanner.field(delimiter))
      if (field !== "") edges.add(source, edges.idOf(field));
    if (edges.count > before) continue;
    if (kind !== undefined && kind !== "")
      throw scanner.error("expected a vertex after the kind of link; give --format edgelist if the lines are pairs");
    edges.addVertex(source);
  }
  return edges.finish();
}
