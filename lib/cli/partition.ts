// kerf partition

import { type Command, Option } from "commander";
import { warn } from "../core/warnings.js";
import { findLauncher } from "../distributed/transport/launchers.js";
import { OBJECTIVES, SCHEMES } from "../partition/options.js";
import { PRESETS } from "../partition/presets.js";
import type { Flags } from "./flags.js";
import { kindOf } from "./kinds/index.js";
import { addMtKahyparOptions, type MtKahyparFlags, resolveMtKahyparFlags } from "./mtkahypar-words.js";
import { checkOutputs, heedSignals, uninterrupted, updatesStart } from "./output.js";
import { partitionOnRanks } from "./ranks.js";
import { describeFormats } from "./reading-options.js";
import { addAlias, addMeshOutputs, addSharedAliases, addSharedOptions, toNumber, toNumbers } from "./shared-options.js";
import { printSummary } from "./summary.js";

function warnOfCopies(): void {
  const launcher = findLauncher();
  if (launcher?.isMpi && launcher.size !== 1 && process.env.KERF_TRANSPORT !== "single")
    warn(`each rank of this MPI job (${launcher.sign}) partitions by itself; add --mpi, or set KERF_TRANSPORT=single`);
}

async function run(file: string, given: Flags & MtKahyparFlags, command: Command): Promise<void> {
  const flags = resolveMtKahyparFlags(file, given);
  if (flags.mpi) return partitionOnRanks(file, flags);
  warnOfCopies();
  const { k, capacities, shares, maxPartWeight, target, hierarchy, grid, improve, repartition, output } = flags;
  const sources = [k, capacities, shares, maxPartWeight, target, hierarchy, grid, improve, repartition];
  if (sources.every((flag) => flag === undefined)) {
    command.error("error: give the number of parts with -k");
  }
  if (flags.migrationCost !== undefined && repartition === undefined)
    command.error("error: --migration-cost needs --repartition");
  checkOutputs(flags, [file]);
  const kind = kindOf(file, flags);
  const solution = await kind.partition(file, flags);
  await heedSignals();
  if (output !== undefined) uninterrupted(() => solution.save(output), updatesStart(flags));
  await heedSignals();
  const method = { name: flags.method ?? kind.usualMethod ?? "multilevel", isRefined: flags.refine };
  printSummary({ ...solution, method }, flags);
}

const EXAMPLES = `
Examples:
  kerf partition mesh.graph -k 64 --output mesh.part
  kerf partition circuit.hgr -k 8 --preset quality --objective cut --json
  kerf partition friends.csv.gz --max-part-weight 1000 --contiguous
  kerf partition flights.csv -k 4 --ends origin,dest --weight-column seats --output -
  kerf partition wing.msh -k 64 --mesh wing.vtu --split wing --ghost-layers 1
  kerf partition particles.csv -k 256 --method hilbert --tree cuts.json
  kerf partition A.mtx -k 16 --method medium-grain --output A.dist
  mpirun -n 16 kerf partition huge.graph -k 1024 --mpi --output huge.part`;

export function addPartition(program: Command): void {
  const command = program
    .command("partition")
    .description("split a graph, a hypergraph, a mesh, points or a matrix into balanced parts")
    .argument("<file>", "a file in one of the formats below, perhaps gzipped, or - for standard input")
    .addHelpText("after", () => describeFormats() + EXAMPLES)
    .action(run);
  addSharedOptions(command);
  addMeshOutputs(command);
  command
    .option("--output <file>", "where to write the part of each item, or - for standard output")
    .option("--tree <file>", "where to write the cuts of a geometric method")
    .option("--distribution <file>", "where to write the part of each entry of a matrix, and of x and y")
    .optionsGroup("Search:")
    .option(
      "-o, --objective <name>",
      `${OBJECTIVES.join(", ")} (default: cut for graphs, km1 for hypergraphs)`,
      (name) => name.replace(/^steiner_tree$/, "steiner"),
    )
    .option("--fewest-neighbors", "also keep low the number of parts that any one part borders")
    .addOption(new Option("--preset <name>", "the trade between time and quality").choices(PRESETS))
    .option("--refine", "improve a geometric partition of a graph or a mesh with the multilevel engine")
    .option("--grid <list>", "for the method cartesian: the parts down and across, such as 4,8", toNumbers)
    .addOption(new Option("--scheme <name>", "how the k parts come about").choices(SCHEMES))
    .option("--runs <count>", "independent runs, of which the best is kept", toNumber)
    .option("--v-cycles <count>", "cycles that improve the partition afterwards", toNumber)
    .option("--time-limit <seconds>", "keep improving for this long", toNumber)
    .option("--seed <number>", "the same seed gives the same partition (default: 0)", toNumber)
    .option("-t, --threads <count>", "does not change the result (default: every core)", toNumber)
    .option("--mpi", "under mpirun: each rank reads a share of a METIS graph or of coordinates")
    .optionsGroup("From an existing partition:")
    .addOption(new Option("--improve <file>", "improve this partition").conflicts("repartition"))
    .option("--repartition <file>", "restore the balance of this partition, moving little")
    .option("--migration-cost <cost>", "what moving a unit of weight costs, in units of the objective", toNumber);
  addSharedAliases(command);
  addMtKahyparOptions(command);
  addAlias(command, "--preset-type <name>", "preset");
  addAlias(command, "-m, --mode <name>", "scheme", (name) => (name === "rb" ? "recursive" : name));
  addAlias(command, "--num-vcycles <count>", "vCycles", toNumber);
}
