// kerf partition

import { type Command, Option } from "commander";
import { checkWritable } from "../io/files.js";
import { readPartition } from "../io/partition-file.js";
import type { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import { OBJECTIVES, type PartitionOptions, type RepartitionOptions, SCHEMES } from "../partition/options.js";
import {
  improveAsync,
  type PartitionResult,
  partition,
  partitionAsync,
  repartitionAsync,
} from "../partition/partition.js";
import { PRESETS } from "../partition/presets.js";
import { savePartition } from "./output.js";
import { printReport } from "./report.js";
import {
  addAlias,
  addSharedAliases,
  addSharedOptions,
  constraintsOf,
  fileOptionsOf,
  readInput,
  type SharedFlags,
  toNumber,
} from "./shared-options.js";

interface Flags extends SharedFlags, Omit<RepartitionOptions, keyof SharedFlags> {
  readonly output?: string;
  readonly improve?: string;
  readonly repartition?: string;
}

/** Shows a progress bar on a terminal for the time of `work`. */
async function withProgress<T>(work: (onProgress?: (fraction: number) => void) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work();
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: "partitioning [{bar}] {percentage}%",
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  });
  bar.start(1, 0);
  try {
    return await work((fraction) => bar.update(fraction));
  } finally {
    bar.stop();
  }
}

async function solve(structure: Graph | Hypergraph, flags: Flags): Promise<PartitionResult> {
  const { objective, fewestNeighbors, preset, scheme, runs, vCycles, timeLimit, seed, threads, migrationCost } = flags;
  const options: PartitionOptions = {
    ...constraintsOf(structure, flags),
    objective,
    fewestNeighbors,
    preset,
    scheme,
    runs,
    vCycles,
    timeLimit,
    seed,
    threads,
  };
  const old = flags.improve ?? flags.repartition;
  if (old === undefined) {
    // The synchronous call needs no copy of the input.
    return withProgress(async (onProgress) =>
      onProgress ? partitionAsync(structure, { ...options, onProgress }) : partition(structure, options),
    );
  }
  const parts = readPartition(old, fileOptionsOf(structure));
  return withProgress((onProgress) =>
    flags.improve === undefined
      ? repartitionAsync(structure, parts, { ...options, migrationCost, onProgress })
      : improveAsync(structure, parts, { ...options, onProgress }),
  );
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  const { k, capacities, shares, maxPartWeight, target, improve, repartition, output } = flags;
  if ([k, capacities, shares, maxPartWeight, target, improve, repartition].every((flag) => flag === undefined)) {
    command.error("error: give the number of parts with -k");
  }
  if (flags.migrationCost !== undefined && repartition === undefined)
    command.error("error: --migration-cost needs --repartition");
  if (output !== undefined)
    checkWritable(
      output,
      [file, flags.fixed, target].filter((input) => input !== undefined),
    );
  const structure = readInput(file, flags);
  const result = await solve(structure, flags);
  if (output !== undefined) savePartition(output, result.parts, fileOptionsOf(structure).labels);
  printReport(structure, result, flags.json, { output: output ?? "none (name a file with --output)" });
}

const EXAMPLES = `
Examples:
  kerf partition mesh.graph -k 64 --output mesh.part
  kerf partition circuit.hgr -k 8 --preset quality --objective cut --json
  kerf partition friends.csv.gz --max-part-weight 1000 --contiguous`;

export function addPartition(program: Command): void {
  const command = program
    .command("partition")
    .description("split a graph or a hypergraph into balanced parts")
    .argument("<file>", "a METIS graph, an hMETIS hypergraph, an edge list or a Matrix Market matrix, perhaps gzipped")
    .addHelpText("after", EXAMPLES)
    .action(run);
  addSharedOptions(command);
  command
    .option("--output <file>", "where to write the part of each vertex")
    .optionsGroup("Search:")
    .option(
      "-o, --objective <name>",
      `${OBJECTIVES.join(", ")} (default: cut for graphs, km1 for hypergraphs)`,
      (name) => name.replace(/^steiner_tree$/, "steiner"),
    )
    .option("--fewest-neighbors", "also keep low the number of parts that any one part borders")
    .addOption(new Option("--preset <name>", "the trade between time and quality").choices(PRESETS))
    .addOption(new Option("--method <name>", "the family of algorithms").choices(["multilevel"]))
    .addOption(new Option("--scheme <name>", "how the k parts come about").choices(SCHEMES))
    .option("--runs <count>", "independent runs, of which the best is kept", toNumber)
    .option("--v-cycles <count>", "cycles that improve the partition afterwards", toNumber)
    .option("--time-limit <seconds>", "keep improving for this long", toNumber)
    .option("--seed <number>", "the same seed gives the same partition (default: 0)", toNumber)
    .option("-t, --threads <count>", "does not change the result (default: every core)", toNumber)
    .optionsGroup("From an existing partition:")
    .addOption(new Option("--improve <file>", "improve this partition").conflicts("repartition"))
    .option("--repartition <file>", "restore the balance of this partition, moving little")
    .option("--migration-cost <cost>", "what moving a unit of weight costs, in units of the objective", toNumber);
  addSharedAliases(command);
  addAlias(command, "--preset-type <name>", "preset");
  addAlias(command, "-m, --mode <name>", "scheme", (name) => (name === "rb" ? "recursive" : name));
  addAlias(command, "--num-vcycles <count>", "vCycles", toNumber);
}
