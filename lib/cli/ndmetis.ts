// kerf ndmetis: the command line, the output file and the main lines of the report of METIS 5's ndmetis.

import { inspect } from "node:util";
import { range } from "../core/arrays.js";
import { checkChoice } from "../core/checks.js";
import { checkWritable } from "../io/files.js";
import { readGraph } from "../io/read.js";
import { writePartition } from "../io/tables/partition-file.js";
import type { Graph } from "../model/graph.js";
import { evaluateOrdering } from "../ordering/evaluate.js";
import { DISSECTION, dissectTuned } from "../ordering/orderings.js";
import { Assignment } from "../partition/assignment.js";
import { Permutation } from "../sparse/permutation.js";
import {
  coarseningOf,
  describeTimes,
  type FlagsOf,
  integer,
  type MetisProgram,
  SHARED_FLAGS,
  seedOf,
} from "./metis-flags.js";
import { print, uninterrupted } from "./output.js";

const FLAGS = {
  ...SHARED_FLAGS,
  iptype: { value: "node|edge", help: "accepted; the first separator always comes from an edge cut" },
  rtype: { value: "1sided|2sided", help: "accepted; refinement always moves to one side at a time" },
  ufactor: {
    value: "N",
    help: `let the sides differ by N/1000 of the whole (default: ${1000 * DISSECTION.imbalance})`,
  },
  pfactor: { value: "N", help: "order last the vertices with over N/10 times the mean degree" },
  nocompress: { help: "do not merge vertices that have the same neighbours" },
  ccorder: { help: "accepted; components are always told apart" },
  nseps: { value: "N", help: "separators for each subgraph, of which the best is kept" },
};
type Flags = FlagsOf<typeof FLAGS>;

function order(graph: Graph, flags: Flags): Permutation {
  checkChoice("-iptype", flags.iptype ?? "node", ["node", "edge"]);
  checkChoice("-rtype", flags.rtype ?? "1sided", ["1sided", "2sided"]);
  const dissection = {
    ...DISSECTION,
    separators: integer("-nseps", flags.nseps ?? "1", 1, 10_000),
    compress: flags.nocompress === undefined,
    ...(flags.niter !== undefined && { passes: Math.min(integer("-niter", flags.niter, 0), 1000) }),
    ...(flags.ufactor !== undefined && { imbalance: Math.min(integer("-ufactor", flags.ufactor, 0) / 1000, 0.9) }),
  };
  if (integer("-dbglvl", flags.dbglvl ?? "0", 0) !== 0) print(inspect(dissection));
  const dissect = (part: Graph): Permutation =>
    dissectTuned(part, { seed: seedOf(flags) }, dissection, coarseningOf(flags));
  const factor = integer("-pfactor", flags.pfactor ?? "0", 0) / 10;
  if (factor === 0) return dissect(graph);
  const { numVertices, offsets, neighbors } = graph;
  const isDense = range(numVertices).map((v) =>
    Number(offsets[v + 1] - offsets[v] > (factor * neighbors.length) / numVertices),
  );
  const [sparse, dense] = Assignment.from(isDense, 2).split(graph);
  return Permutation.from([...dissect(sparse.graph).apply(sparse.vertices), ...dense.vertices]);
}

function run([file]: readonly string[], flags: Flags): void {
  const start = performance.now();
  const graph = readGraph(file, { format: "metis" });
  const output = flags.nooutput === undefined ? `${file}.iperm` : undefined;
  if (output) checkWritable(output);
  const read = performance.now();
  const permutation = order(graph, flags);
  const times = describeTimes((read - start) / 1000, "Ordering", (performance.now() - read) / 1000);
  if (output) uninterrupted(() => writePartition(output, permutation.places));
  const { factorEntries, factorOperations } = evaluateOrdering(graph, permutation);
  const [entries, operations] = [factorEntries, factorOperations].map((count) =>
    count.toExponential(3).replace(/\+(\d)$/, "+0$1"),
  );
  print(` Name: ${file}, #Vertices: ${graph.numVertices}, #Edges: ${graph.numEdges}\n`);
  print(`  Nonzeros: ${entries} \tOperation Count: ${operations}\n\n${times}`);
}

export const ndmetis: MetisProgram<keyof Flags> = {
  name: "ndmetis",
  summary: "order a graph for little fill, with the options and the output of ndmetis",
  operands: { FILE: "a graph file" },
  description:
    "Orders the METIS graph FILE by nested dissection, and writes the new place of each vertex to FILE.iperm.",
  flags: FLAGS,
  run,
};
