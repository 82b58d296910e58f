// The files of the DIMACS and PACE challenges. A line `p TYPE vertices edges` comes first. Then `e u v` is an edge,
// `a u v weight` an arc, `n v weight` the weight of a vertex, and `v id x y` its place. `c` begins a comment.

import { List } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import { fromArcs } from "../../model/adjacency.js";
import { Graph } from "../../model/graph.js";
import type { Notes } from "../reading.js";
import type { TableOptions } from "../tables/columns.js";
import type { PointTable } from "../tables/coordinates.js";
import type { Head } from "../text/head.js";
import type { Scanner } from "../text/scanner.js";
import { checkDeclared, NumberedEdges } from "./edges.js";

/** The words of the first line that is no comment. */
function problemOf({ words }: Head): string {
  return words.find(([first]) => first !== "c")?.join(" ") ?? "";
}

export function marksDimacs(head: Head): boolean {
  return /^p (edges?|col|sp|max|min|asn|mat|cut|clq|td|tw|ds|cep) \d+ \d+$/.test(problemOf(head));
}

/** Comments of all lengths may fill the head. */
export function resemblesDimacs({ words, isWhole }: Head): boolean {
  return !isWhole && words.every(([first]) => first === "c") && words.some(({ length }) => length !== words[0].length);
}

export function marksDimacsPlaces(head: Head): boolean {
  return /^p aux sp co \d+$/.test(problemOf(head));
}

/** Goes to the next line that is no comment, and returns its letter, or "" if it begins with a number. */
function nextLetter(scanner: Scanner): string | undefined {
  for (; scanner.startLine(true); scanner.skipLine()) {
    const letter = scanner.isAtDigit() ? "" : scanner.word();
    if (letter !== "c") return letter;
  }
  return undefined;
}

function readType(scanner: Scanner): string {
  const letter = nextLetter(scanner);
  if (letter !== "p")
    throw scanner.error(`expected a line that begins with p, but found ${letter ? show(letter) : "none"}`);
  return scanner.word();
}

export function parseDimacs(scanner: Scanner, { weighted }: TableOptions, notes: Notes): Graph {
  const type = readType(scanner);
  const { line } = scanner;
  const numVertices = scanner.integer("the number of vertices", 0, MAX_COUNT);
  const numEdges = scanner.integer("the number of edges", 0, MAX_COUNT);
  scanner.endLine("the header");
  // In flow problems, `n` gives a source or a supply.
  const isFlow = ["max", "min", "asn"].includes(type);
  const [edges, weighed, weights] = [new NumberedEdges(), new List(Int32Array), new List(Float64Array)];
  const vertex = (): number => scanner.integer("a vertex", 1, numVertices) - 1;
  for (let letter = nextLetter(scanner); letter !== undefined; letter = nextLetter(scanner)) {
    if (letter === "e" || letter === "a" || letter === "") {
      const [u, v] = [vertex(), vertex()];
      if (type === "min") scanner.number("the least flow");
      edges.add(u, v, weighted !== false && scanner.hasToken() ? scanner.amount("the weight of an edge") : undefined);
    } else if (letter === "n" && !isFlow && weighted !== false) {
      weighed.push(vertex());
      weights.push(scanner.amount("the weight of a vertex"));
    } else if (/^[ndvx]$/.test(letter)) notes.remark(`the lines that begin with ${letter} are left out`);
    else throw scanner.error(`expected a line that begins with e, a, n or c, but found ${show(letter)}`);
    scanner.skipLine();
  }
  const listed = edges.count;
  checkDeclared(scanner, numVertices, 2 * listed + weighed.length, line);
  // Writers differ on whether an edge that is listed from both ends counts twice.
  if (listed !== numEdges && listed !== 2 * numEdges && 2 * listed !== numEdges)
    throw scanner.error(`the header gives ${numEdges} edges, but the file lists ${listed}`, line);
  if (2 * listed === numEdges && listed > 0) notes.remark("the header counts each edge from both ends");
  const vertexWeights = weighed.length > 0 ? new Float64Array(numVertices).fill(1) : undefined;
  for (let i = 0; vertexWeights && i < weighed.length; i++) vertexWeights[weighed.data[i]] = weights.data[i];
  return Graph.adopt(fromArcs(numVertices, edges.ends.finish(), edges.amounts?.finish()), {
    numVertices,
    vertexWeights,
  });
}

/** The coordinates that go with a road network. The vertices must be in order. */
export function parseDimacsPlaces(scanner: Scanner): PointTable {
  const type = [readType(scanner), scanner.word(), scanner.word()].join(" ");
  if (type !== "aux sp co") throw scanner.error(`expected p aux sp co, but found p ${show(type)}`);
  const numPoints = scanner.integer("the number of vertices", 1, MAX_COUNT);
  scanner.endLine("the header");
  const coordinates = new List(Float64Array);
  for (let v = 1; v <= numPoints; v++) {
    if (nextLetter(scanner) !== "v")
      throw scanner.error(`expected a line that begins with v for vertex ${v} of ${numPoints}`);
    scanner.integer("the next vertex", v, v);
    for (let axis = 0; axis < 2; axis++) coordinates.push(scanner.finite("a coordinate"));
    scanner.endLine("two coordinates");
  }
  if (nextLetter(scanner) !== undefined)
    throw scanner.error(`expected the end of the file after the ${numPoints} vertices that the header gives`);
  return { numPoints, dimension: 2, coordinates: coordinates.finish(), weightsPerPoint: 1 };
}
