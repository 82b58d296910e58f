// kerf launch and kerf partition --mpi

import type { Command } from "commander";
import { conflict } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import type { Communicator } from "../distributed/communicator.js";
import { launch } from "../distributed/connect.js";
import { readGraphAndCounts } from "../distributed/files/read.js";
import {
  connect,
  type DistributedGraph,
  DistributedHypergraph,
  partition,
  partitionPoints,
  readGraph,
  readHypergraph,
  readPoints,
  writePartition,
} from "../distributed/index.js";
import { writeCutTree } from "../geometric/files.js";
import { formatOf } from "../io/formats.js";
import type { Flags } from "./flags.js";
import { POINT_FLAGS, pointOptionsOf, pointsKind, summarizePoints } from "./kinds/points.js";
import { summarizeGraph, summarizeHypergraph } from "./kinds/structure.js";
import { checkOutputs, heedSignals, uninterrupted } from "./output.js";
import { weightedBy } from "./reading-options.js";
import { balanceOf, spell, toNumber } from "./shared-options.js";
import { printSummary, type Summary } from "./summary.js";

const COMMON = ["k", "epsilon", "capacities", "shares", "method", "seed", "threads", "format", "output", "json", "mpi"];

function refuseOthers(flags: Flags, known: readonly string[], kind: string): void {
  const foreign = Object.keys(flags).find((name) => !COMMON.includes(name) && !known.includes(name));
  if (foreign) throw conflict(`${spell(foreign)} does not go with --mpi on ${kind}`);
}

/** The graph or hypergraph that the serial command would make of the file. */
function readShare(
  world: Communicator,
  file: string,
  flags: Flags,
): { structure: DistributedGraph | DistributedHypergraph; droppedLoops?: number; mergedEdges?: number } {
  const { method = "multilevel", model = "dual", commonNodes, conformal } = flags;
  const format = world.together(() => formatOf(file, flags).name);
  const allowing = (kind: string, ...known: string[]): void =>
    refuseOthers(flags, ["preset", "objective", ...known], kind);
  if (format === "mtx" && (method === "column-net" || method === "row-net")) {
    refuseOthers(flags, ["preset", "conformal"], "a matrix");
    return {
      structure: readHypergraph(world, file, { format, items: method === "row-net" ? "columns" : "rows", conformal }),
    };
  }
  if (method !== "multilevel") throw conflict(`with --mpi, the method ${method} does not go with this file`);
  if (format === "metis-mesh" && model !== "nodal") {
    allowing("a mesh", "model", ...(model === "dual" ? ["commonNodes"] : []));
    return {
      structure:
        model === "dual" ? readGraph(world, file, { format, commonNodes }) : readHypergraph(world, file, { format }),
    };
  }
  if (format === "mtx") {
    allowing("a matrix", "weighted", "unweighted");
    return { structure: readGraph(world, file, { format, weighted: weightedBy(flags) }) };
  }
  allowing(format === "hmetis" ? "a hypergraph" : format === "metis-mesh" ? "the model nodal" : "a graph");
  if (format === "hmetis") return { structure: readHypergraph(world, file, { format }) };
  if (format !== "metis")
    throw conflict(
      "--mpi takes a METIS graph or mesh, an hMETIS hypergraph, a Matrix Market file or coordinates; if the name of the file does not tell its format, give --format",
    );
  const { graph, ...dropped } = readGraphAndCounts(world, file);
  return { structure: graph, ...dropped };
}

function solve(world: Communicator, file: string, flags: Flags): Summary {
  const { seed, threads, method, sphere, preset, tree: treeFile } = flags;
  const options = { ...balanceOf(flags), seed, threads };
  if (world.together(() => pointsKind.accepts(file, flags))) {
    refuseOthers(flags, POINT_FLAGS, "points");
    const points = readPoints(world, file, pointOptionsOf(flags));
    const { tree, ids: _, ...report } = partitionPoints(world, points, { ...options, sphere, method: method as "rcb" });
    world.together(
      () => world.rank === 0 && treeFile !== undefined && uninterrupted(() => writeCutTree(treeFile, tree)),
    );
    const summary = summarizePoints({ ...points, numPoints: world.allReduce(points.numPoints) }, report);
    return { ...summary, method: { name: method ?? "rcb" } };
  }
  const { structure, ...dropped } = readShare(world, file, flags);
  const numVertices = structure.vertices.globalCount;
  const report = partition(structure, { ...options, preset, objective: flags.objective as "cut" });
  const summary =
    structure instanceof DistributedHypergraph
      ? summarizeHypergraph({ ...structure, numVertices }, report)
      : summarizeGraph({ droppedLoops: 0, mergedEdges: 0, ...dropped, ...structure, numVertices }, report);
  return { ...summary, method: { name: method ?? "multilevel" } };
}

/** The ranks leave the job together, so that rank 0 can report without being cut short, and alone sets the status. */
export async function partitionOnRanks(file: string, flags: Flags): Promise<void> {
  const world = connect();
  const { output } = flags;
  let summary: Summary;
  try {
    world.together(() => world.rank === 0 && checkOutputs(flags, [file]));
    summary = solve(world, file, flags);
    await heedSignals();
    if (output !== undefined) uninterrupted(() => writePartition(world, output, summary.report.parts));
  } catch (error) {
    const isOnAllRanks =
      error instanceof KerfError &&
      (["INVALID_ARGUMENT", "CONFLICTING_CONSTRAINTS", "INVALID_FILE", "IO_ERROR"].includes(error.code) ||
        (error.code === "LIMIT_EXCEEDED" && error.message.startsWith(`${file}, line`)));
    if (isOnAllRanks) world.close();
    if (isOnAllRanks && world.rank > 0) return;
    throw error;
  }
  world.close();
  if (world.rank > 0) return;
  const more = { ranks: `${world.size} (${world.transport})` };
  printSummary({ ...summary, data: { ...summary.data, ranks: world.size } }, flags, more);
}

/** A reader such as `head` may leave before the output ends. */
function endUnlessReaderLeft({ code, message }: NodeJS.ErrnoException): void {
  if (code === "EPIPE") return;
  console.error(`kerf: cannot write to standard output: ${code === "ENOSPC" ? "the disk is full" : message}`);
  process.exit(1);
}

export function addRankCommands(program: Command): void {
  program
    .command("launch")
    .description("run a script of kerf/distributed on worker threads, as mpirun would on processes")
    .requiredOption("-n, --ranks <count>", "the number of ranks", toNumber)
    .argument("<script>", "the program of each rank")
    .argument("[args...]", "its arguments")
    .passThroughOptions()
    .action(async (script: string, args: string[], { ranks }: { ranks: number }) => {
      // What a rank prints before it connects goes through this thread's stream.
      process.stdout.on("error", endUnlessReaderLeft);
      await launch(script, { ranks, args }).catch((error: KerfError) => {
        if (error.code !== "RANK_FAILED") throw error;
        console.error(`kerf: ${error.message}`);
        const { stack } = (error.cause ?? {}) as Partial<Error>;
        if (stack && !error.message.includes("\n    at ")) console.error(stack.slice(stack.indexOf("    at ")));
        process.exitCode = typeof error.cause === "number" ? error.cause : 1;
      });
    });
}
