// kerf gpmetis: the command line, the output file and the main lines of the report of METIS 5's gpmetis.

import { measureParts, totalsOf } from "../backend/measures.js";
import type { Input } from "../backend/request.js";
import { greatest } from "../core/arrays.js";
import { checkWritable } from "../io/files.js";
import { readGraph } from "../io/read.js";
import { writePartition } from "../io/tables/partition-file.js";
import type { Graph } from "../model/graph.js";
import { inputOf } from "../partition/input.js";
import type { PartitionResult } from "../partition/partition.js";
import { describeTimes, type FlagsOf, integer, type MetisProgram } from "./metis-flags.js";
import { PARTITION_FLAGS, partitionAsMetis } from "./metis-partition.js";
import { print, uninterrupted } from "./output.js";

type Flags = FlagsOf<typeof PARTITION_FLAGS>;

/** The lines that scripts look for. */
function describe(input: Input, result: PartitionResult, shares?: ArrayLike<number>): string[] {
  const { k, parts, partWeights } = result;
  const { dimensions, totals } = totalsOf(input);
  const balances = Array.from(totals, (total, d) => {
    const balance = greatest(
      partWeights.map((weight, i) =>
        i % dimensions === d && weight > 0 ? weight / ((shares?.[i] ?? 1 / k) * total) : 0,
      ),
    );
    return `     constraint #${d}:  ${balance.toFixed(3)}`;
  });
  const neighbors = measureParts("neighborCounts", input, parts, k).sort();
  const mean = neighbors.reduce((sum, count) => sum + count, 0) / k;
  return [
    ` - Edgecut: ${result.cut}, communication volume: ${measureParts("volume", input, parts, k)}.\n`,
    " - Balance:",
    ...balances,
    `\n - Subdomain connectivity: max: ${neighbors[k - 1]}, min: ${neighbors[0]}, avg: ${mean.toFixed(2)}\n`,
  ];
}

function describeGraph(file: string, graph: Graph, k: number): string {
  return ` Name: ${file}, #Vertices: ${graph.numVertices}, #Edges: ${graph.numEdges}, #Parts: ${k}\n`;
}

function run(operands: readonly string[], flags: Flags): void {
  const [file, k] = [operands[0], integer("the number of parts", operands[1], 1)];
  const output = flags.nooutput === undefined ? `${file}.part.${k}` : undefined;

  const start = performance.now();
  const graph = readGraph(file, { format: "metis" });
  const reading = (performance.now() - start) / 1000;
  if (output) checkWritable(output);
  const { result, shares } = partitionAsMetis(graph, k, flags);
  if (output) uninterrupted(() => writePartition(output, result.parts));

  const times = describeTimes(reading, "Partitioning", result.seconds);
  print([describeGraph(file, graph, k), ...describe(inputOf(graph), result, shares), times].join("\n"));
}

export const gpmetis: MetisProgram<keyof Flags> = {
  name: "gpmetis",
  summary: "partition a graph with the options and the output of gpmetis",
  operands: { FILE: "a graph file", K: "a number of parts" },
  description: "Partitions the METIS graph FILE into K parts, and writes FILE.part.K.",
  flags: PARTITION_FLAGS,
  run,
};
