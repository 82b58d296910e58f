// What networkx writes: edge lists in which each line ends in a Python dictionary of attributes, and adjacency lists.

import { show } from "../../core/checks.js";
import type { Graph } from "../../model/graph.js";
import type { Notes } from "../reading.js";
import type { EdgeListOptions } from "../tables/edge-columns.js";
import type { Head } from "../text/head.js";
import { parseNumber, type Scanner } from "../text/scanner.js";
import { WeightAttribute } from "./attributes.js";
import { NamedEdges } from "./edges.js";

const DICTIONARY = /[\s,;|]\{\s*(\}\s*$|['"])/;
const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[{}()[\],:]|[^'"{}()[\],:]+/g;
const SPACE = " ".charCodeAt(0);

export function marksNetworkx({ lines }: Head): boolean {
  const first = lines.find((line) => !/^\s*([#%]|$)/.test(line)) ?? "";
  return /^\s*[^{["\s]/.test(first) && DICTIONARY.test(first) && first.trimEnd().endsWith("}");
}

/** The keys of a dictionary with the text of their values, or undefined if it is not closed. */
function entriesOf(dictionary: string): [string, string][] | undefined {
  const entries: [string, string][] = [];
  let [depth, key, text] = [0, "", ""];
  for (const token of dictionary.trimEnd().match(TOKEN) ?? []) {
    if (")]}".includes(token)) depth--;
    if (depth === 1 && token === ":") [key, text] = [text.trim().replace(/^['"]|['"]$/g, ""), ""];
    else if ((depth === 1 && token === ",") || (depth === 0 && token === "}")) {
      if (text.trim() !== "") entries.push([key, text.trim()]);
      text = "";
    } else if (depth > 0) text += token;
    if ("([{".includes(token)) depth++;
  }
  return depth === 0 && dictionary.trimEnd().endsWith("}") ? entries : undefined;
}

/** Splits at `delimiter`, but not within the tuples that name the vertices of a grid. */
function namesIn(text: string, delimiter: string): string[] {
  const names = [""];
  let depth = 0;
  for (const char of text.trim()) {
    depth += Number(char === "(") - Number(char === ")");
    if (char === delimiter && depth <= 0) names.push("");
    else names[names.length - 1] += char;
  }
  return names.map((name) => name.trim()).filter(Boolean);
}

export function parseNetworkx(scanner: Scanner, options: EdgeListOptions, notes: Notes): Graph {
  const [edges, attribute] = [new NamedEdges(scanner), new WeightAttribute(options)];
  edges.multigraph = { isDirected: true };
  // A line that begins with # and ends in a dictionary is an edge.
  for (; scanner.startLine(true, /^[#%][^\s\d].*\{.*\}\s*$/); scanner.skipLine()) {
    const line = scanner.restOfLine();
    const at = line.search(DICTIONARY);
    const entries = at < 0 ? undefined : entriesOf(line.slice(at + 1));
    if (!entries) throw scanner.error(`expected two vertices and a dictionary of attributes, but found ${show(line)}`);
    const delimiter = options.separator ?? /[,;|](?= *$)/.exec(line.slice(0, at + 1))?.[0] ?? line[at];
    const ends = namesIn(line.slice(0, at), delimiter);
    if (ends.length !== 2)
      throw scanner.error(
        `expected two vertices, but found ${ends.length}; write names that have spaces with another delimiter`,
      );
    // NumPy 2 spells its numbers as np.float64(2.5).
    const values = entries.map(([key, text]) => [key, text.replace(/^(?:np|numpy)\.\w+\((.*)\)$/, "$1")]);
    const numeric = values.filter(([, value]) => !Number.isNaN(parseNumber(value))).map(([key]) => key);
    if (attribute.choose(numeric)) edges.amounts = undefined;
    for (const key of numeric) if (!attribute.is(key)) attribute.passOver(key);
    const [, text] = values.find(([key]) => attribute.is(key)) ?? [];
    const weight = text === undefined ? undefined : attribute.parse(text.replace(/^'(.*)'$/, "$1"), scanner);
    edges.add(edges.idOf(ends[0]), edges.idOf(ends[1]), weight);
  }
  attribute.conclude(scanner.name, notes);
  return edges.finish();
}

/** `write_adjlist` begins with the command that ran, and the time. */
export function marksAdjacencyList({ lines }: Head): boolean {
  return lines[0].startsWith("#") && /^# GMT \w{3} \w{3} /.test(lines[1] ?? "");
}

/** Each line has a vertex, and then its neighbours. */
export function parseAdjacencyList(scanner: Scanner): Graph {
  const edges = new NamedEdges(scanner);
  edges.multigraph = { isDirected: true };
  for (; scanner.startLine(true); scanner.skipLine()) {
    const next = (): number | undefined => {
      const field = scanner.field(SPACE);
      if (typeof field === "string" && /^[{(]/.test(field))
        throw scanner.error(
          `expected the name of a vertex, but found ${show(field)}; save the graph with write_edgelist or write_graphml`,
        );
      return field === undefined ? undefined : edges.idOf(field);
    };
    const vertex = next() ?? 0;
    edges.addVertex(vertex);
    for (let neighbor = next(); neighbor !== undefined; neighbor = next()) edges.add(vertex, neighbor);
  }
  return edges.finish();
}
