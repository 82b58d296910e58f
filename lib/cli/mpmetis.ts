// kerf mpmetis: the command line, the output files and the main lines of the report of METIS 5's mpmetis.

import { checkChoice } from "../core/checks.js";
import { checkWritable } from "../io/files.js";
import { writePartition } from "../io/tables/partition-file.js";
import { cellsOfNodes, dualGraph, nodalGraph } from "../mesh/graphs.js";
import { shareOut } from "../mesh/owners.js";
import { warnOfGaps } from "../mesh/partition.js";
import { readMesh } from "../mesh/read.js";
import { rowsOf } from "../model/elements.js";
import { describeTimes, type FlagsOf, integer, type MetisProgram } from "./metis-flags.js";
import { PARTITION_FLAGS, partitionAsMetis } from "./metis-partition.js";
import { print, uninterrupted } from "./output.js";

const FLAGS = {
  gtype: { value: "dual|nodal", help: "partition the graph of the cells, or that of the nodes" },
  ncommon: { value: "N", help: "cells are neighbours if they share N nodes (default: 1)" },
  ...PARTITION_FLAGS,
};
type Flags = FlagsOf<typeof FLAGS>;

function run([file, count]: readonly string[], flags: Flags): void {
  const [k, commonNodes] = [integer("the number of parts", count, 1), integer("-ncommon", flags.ncommon ?? "1", 1)];
  const isDual = checkChoice("-gtype", flags.gtype ?? "dual", ["dual", "nodal"]) === "dual";
  const outputs = flags.nooutput === undefined ? [`${file}.epart.${k}`, `${file}.npart.${k}`] : [];

  const start = performance.now();
  const mesh = readMesh(file);
  for (const output of outputs) checkWritable(output);
  const read = performance.now();
  const graph = isDual ? dualGraph(mesh, { commonNodes }) : nodalGraph(mesh);
  if (isDual) warnOfGaps(graph);
  const { parts, cut, volume } = partitionAsMetis(graph, k, flags, isDual ? "cells" : "nodes").result;
  const both = isDual
    ? [parts, shareOut(rowsOf(mesh.cells), parts, k, mesh.numNodes)]
    : [shareOut(cellsOfNodes(mesh), parts, k, mesh.numCells), parts];
  const times = describeTimes((read - start) / 1000, "Partitioning", (performance.now() - read) / 1000);
  uninterrupted(() => {
    for (const [i, output] of outputs.entries()) writePartition(output, both[i]);
  });
  print(` Name: ${file}, #Elements: ${mesh.numCells}, #Nodes: ${mesh.numNodes}, #Parts: ${k}\n`);
  print(` - ${volume === undefined ? `Edgecut: ${cut}` : `Volume: ${volume}`}.\n\n${times}`);
}

export const mpmetis: MetisProgram<keyof Flags> = {
  name: "mpmetis",
  summary: "partition a mesh with the options and the output of mpmetis",
  operands: { FILE: "a mesh file", K: "a number of parts" },
  description: "Partitions the mesh FILE into K parts, and writes FILE.epart.K and FILE.npart.K.",
  flags: FLAGS,
  run,
};
