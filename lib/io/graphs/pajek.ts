// Pajek networks: `*Vertices n` with a line for each vertex that has a label, and then sections of `*Edges` or `*Arcs`,
// `*Edgeslist` or `*Arcslist`, or a `*Matrix`. Ids start at 1.

import { MAX_COUNT, show } from "../../core/checks.js";
import { Graph } from "../../model/graph.js";
import type { Notes } from "../reading.js";
import type { TableOptions } from "../tables/columns.js";
import type { Head } from "../text/head.js";
import type { Scanner } from "../text/scanner.js";
import { checkDeclared, labelsOf, NumberedEdges } from "./edges.js";

const SPACE = " ".charCodeAt(0);

/** Title lines may come first. */
export function marksPajek({ words }: Head): boolean {
  const first = words.slice(0, 20).find(([word]) => word.startsWith("*"));
  return /^\*(network|vertices)$/i.test(first?.[0] ?? "");
}

/** Whether the section has another line. */
function hasRow(scanner: Scanner): boolean {
  return scanner.startLine(true) && (scanner.isAtDigit() || !scanner.preview(8)[0].startsWith("*"));
}

/** Undefined unless every vertex has a label of its own. */
function readLabels(scanner: Scanner, numVertices: number, notes: Notes): { labels?: string[]; lines: number } {
  const found = new Map<number, string>();
  for (; hasRow(scanner); scanner.skipLine()) {
    const v = scanner.integer("a vertex", 1, numVertices) - 1;
    found.set(v, String(scanner.field(SPACE, true) ?? v + 1));
  }
  if (new Set(found.values()).size === numVertices)
    return { labels: Array.from({ length: numVertices }, (_, v) => found.get(v) ?? ""), lines: found.size };
  if (found.size > 0) notes.remark("the labels are left out, because not every vertex has one of its own");
  return { lines: found.size };
}

export function parsePajek(scanner: Scanner, { weighted }: TableOptions, notes: Notes): Graph {
  const nextSection = (): string | undefined => (scanner.startLine(true) ? scanner.word().toLowerCase() : undefined);
  while (hasRow(scanner)) scanner.skipLine();
  let section = nextSection();
  if (section === "*network") {
    scanner.skipLine();
    section = nextSection();
  }
  if (section !== "*vertices")
    throw scanner.error(`expected *Vertices, but found ${section ? show(section) : "nothing"}`);
  const { line } = scanner;
  const numVertices = scanner.integer("the number of vertices", 0, MAX_COUNT);
  // A network of two modes has so many vertices of the first, and its matrix has them for rows.
  const firstMode = scanner.hasToken() ? scanner.integer("the vertices of the first mode", 0, numVertices) : 0;
  scanner.skipLine();
  const { labels, lines } = readLabels(scanner, numVertices, notes);

  const edges = new NumberedEdges();
  const vertex = (): number => scanner.integer("a vertex", 1, numVertices) - 1;
  const amount = (): number =>
    weighted === false ? Math.abs(scanner.finite("a weight")) : scanner.amount("the weight of an edge");
  const kinds = new Set<string>();
  for (section = nextSection(); section !== undefined; section = nextSection()) {
    if (!/^\*((edges|arcs)(list)?|matrix)$/.test(section)) {
      if (!/^\*(network|partition|vector|permutation|cluster|hierarchy)$/.test(section))
        throw scanner.error(`expected *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix, but found ${show(section)}`);
      // What follows the network in a project describes its vertices, unless it is another network.
      for (; section !== undefined; section = nextSection()) {
        if (section === "*network")
          throw scanner.error("the file holds more than one network; save each in a file of its own");
        scanner.skipLine();
      }
      break;
    }
    kinds.add(section);
    scanner.skipLine();
    if (section === "*matrix") {
      for (let u = 0; u < (firstMode || numVertices); u++) {
        for (let v = firstMode; v < numVertices; v++) {
          scanner.startLine(true);
          const weight = amount();
          if (weight !== 0) edges.add(u, v, weighted === false || weight === 1 ? undefined : weight);
        }
      }
      scanner.endLine("the matrix");
    }
    for (; section !== "*matrix" && hasRow(scanner); scanner.skipLine()) {
      const u = vertex();
      if (section.endsWith("list")) while (scanner.hasToken()) edges.add(u, vertex());
      else {
        const v = vertex();
        // What follows may also be a colour or a label.
        const hasWeight =
          weighted !== false && scanner.hasToken() && (scanner.isAtDigit() || /^[.+-]/.test(scanner.preview(8)[0]));
        edges.add(u, v, hasWeight ? amount() : undefined);
      }
    }
  }
  if (kinds.size === 0) throw scanner.error("expected *Edges, *Arcs or *Matrix, but the file ends");
  checkDeclared(scanner, numVertices, 2 * edges.count + lines, line);
  const isMatrix = kinds.size === 1 && kinds.has("*matrix");
  const isNumbered = labels?.every((label, v) => label === String(v + 1));
  const vertices = { numVertices, labels: labels && !isNumbered ? labelsOf(labels) : undefined };
  return Graph.adopt(
    isMatrix ? edges.finishMatrix(scanner.name, numVertices, weighted, notes) : edges.finish(numVertices),
    vertices,
  );
}
