// PaToH hypergraphs: a header `base vertices nets pins [scheme [constraints]]`, a line for each net with its weight and its
// pins, and then the weights of the vertices. The scheme is 1 for weights of vertices, 2 for those of nets, and 3 for both.

import { List } from "../../core/arrays.js";
import { MAX_COUNT } from "../../core/checks.js";
import { Hypergraph } from "../../model/hypergraph.js";
import { MAX_WEIGHTS_PER_VERTEX } from "../../model/vertices.js";
import type { Head } from "../text/head.js";
import type { Scanner } from "../text/scanner.js";
import { checkDeclared } from "./edges.js";

/** Whether the lines agree with such a header, and are not all as long as it is, as those of a table would be. */
export function resemblesPatoh({ words: [header = [], ...rows], isWhole }: Head): boolean {
  if (!/^[01]( \d+){3}( [0-3]( \d+)?)?$/.test(header.join(" "))) return false;
  const [, , numNets, numPins, scheme = 0] = header.map(Number);
  const nets = rows.slice(0, numNets);
  const pins = nets.flat().length - (scheme >= 2 ? nets.length : 0);
  if (isWhole || nets.length === numNets) return pins === numPins && (scheme % 2 === 1 || rows.length === numNets);
  return pins < numPins && nets.some(({ length }) => length !== header.length);
}

export function parsePatoh(scanner: Scanner): Hypergraph {
  scanner.startLine(true);
  const { line } = scanner;
  const base = scanner.integer("the base", 0, 1);
  const [numVertices, numNets, numPins] = ["vertices", "nets", "pins"].map((what) =>
    scanner.integer(`the number of ${what}`, 0, MAX_COUNT),
  );
  const scheme = scanner.hasToken() ? scanner.integer("the weighting scheme", 0, 3) : 0;
  const constraints = scanner.hasToken()
    ? scanner.integer("the number of weights of a vertex", 0, MAX_WEIGHTS_PER_VERTEX)
    : 1;
  scanner.endLine("the header");
  const [hasNetWeights, weightsPerVertex] = [scheme >= 2, (scheme % 2) * Math.max(constraints, 1)];

  const [offsets, pins] = [new List(Int32Array), new List(Int32Array)];
  const [netWeights, vertexWeights] = [new List(Float64Array), new List(Float64Array)];
  offsets.push(0);
  for (let e = 0; e < numNets; e++, scanner.skipLine()) {
    if (!scanner.startLine(true)) throw scanner.error(`the header gives ${numNets} nets, but the file ends after ${e}`);
    if (hasNetWeights) netWeights.push(scanner.amount("the weight of a net"));
    while (scanner.hasToken()) pins.push(scanner.integer("a pin", base, numVertices - 1 + base) - base);
    offsets.push(pins.length);
  }
  if (pins.length !== numPins)
    throw scanner.error(`the header gives ${numPins} pins, but the file lists ${pins.length}`, line);
  for (let i = 0; i < numVertices * weightsPerVertex; i++) {
    scanner.startLine(true);
    vertexWeights.push(scanner.amount("the weight of a vertex"));
  }
  scanner.endFile(`the ${weightsPerVertex > 0 ? "weights of the vertices" : `${numNets} nets that the header gives`}`);
  checkDeclared(scanner, numVertices, numPins + vertexWeights.length, line);
  return Hypergraph.adopt(
    { offsets: offsets.finish(), entries: pins.finish() },
    hasNetWeights ? netWeights.finish() : undefined,
    {
      numVertices,
      vertexWeights: weightsPerVertex > 0 ? vertexWeights.finish() : undefined,
      weightsPerVertex: Math.max(weightsPerVertex, 1),
    },
  );
}
