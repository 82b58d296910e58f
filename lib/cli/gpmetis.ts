// kerf gpmetis: the command line, the output file and the main lines of the report of METIS 5's gpmetis.

import type { Command } from "commander";
import { greatest } from "../core/arrays.js";
import { checkAmount, checkChoice, checkInteger, invalid } from "../core/checks.js";
import { checkWritable } from "../io/files.js";
import { readGraph } from "../io/read.js";
import { parseNumber } from "../io/scanner.js";
import { readTargetWeights } from "../io/target-weights.js";
import type { Graph } from "../model/graph.js";
import { componentsOf } from "../partition/assessment.js";
import { type Input, inputOf } from "../partition/input.js";
import { neighborCounts, volumeOf } from "../partition/metrics.js";
import type { PartitionOptions } from "../partition/options.js";
import { type PartitionResult, partitionTuned } from "../partition/partition.js";
import type { Tuning } from "../partition/presets.js";
import { describeMetisFlags, type MetisFlag, parseMetisFlags, usageError } from "./metis-flags.js";
import { savePartition } from "./output.js";

const FLAGS = {
  ptype: { value: "kway|rb", help: "direct k-way partitioning, or recursive bisection" },
  ctype: { value: "shem|rm", help: "coarsen along heavy edges, or at random" },
  iptype: { value: "grow|random", help: "grow the first bisections, or start them at random" },
  objtype: { value: "cut|vol", help: "minimise the edge cut, or the communication volume" },
  no2hop: { help: "never merge vertices that are two hops apart" },
  contig: { help: "make each part connected, if the graph is" },
  minconn: { help: "keep low the number of parts that any one part borders" },
  tpwgts: { value: "FILE", help: "the share of the weight that each part should have" },
  ufactor: { value: "N", help: "allow an imbalance of N/1000 (default: 30; with rb, 1 for each bisection)" },
  ubvec: { value: '"A B ..."', help: "the load allowed in each weight, such as 1.03" },
  niter: { value: "N", help: "the most rounds of refinement on each level" },
  ncuts: { value: "N", help: "independent runs, of which the best is kept" },
  nooutput: { help: "write no partition file" },
  seed: { value: "N", help: "the seed of the random numbers" },
  dbglvl: { value: "N", help: "if not 0, also print the settings" },
  help: { help: "print this text" },
} satisfies Record<string, MetisFlag>;

type Flags = Partial<Record<keyof typeof FLAGS, string>>;

const HELP = `Usage: kerf gpmetis [options] FILE K

Partitions the METIS graph FILE into K parts, and writes FILE.part.K.

${describeMetisFlags(FLAGS)}`;

function integer(name: string, text: string, least: number, most = 2 ** 31 - 1): number {
  return checkInteger(name, Number.isNaN(parseNumber(text)) ? text : parseNumber(text), least, most);
}

/** The load that each weight may reach, over its share. */
function allowedLoads({ ubvec, ufactor, ptype }: Flags, k: number, dimensions: number): number[] {
  if (ubvec !== undefined) {
    const loads = ubvec.trim().split(/\s+/).map(parseNumber);
    if (loads.length < dimensions || !loads.every((load) => load >= 1))
      throw invalid("-ubvec", `${dimensions} numbers of at least 1`, ubvec);
    return loads.map((load) => checkAmount("-ubvec", load));
  }
  const usual = ptype !== "rb" ? 30 : dimensions > 1 ? 10 : 1;
  const step = 1 + (ufactor === undefined || ufactor === "-1" ? usual : integer("-ufactor", ufactor, 0)) / 1000;
  return new Array<number>(dimensions).fill(ptype === "rb" ? step ** Math.floor(Math.log2(k)) : step);
}

function optionsOf(input: Input, k: number, flags: Flags, shares: Float64Array): PartitionOptions {
  const { dimensions, totals, whole } = input;
  const loads = allowedLoads(flags, k, dimensions);
  // METIS does not round a share up before it adds the imbalance.
  const capacities = shares.map((share, i) => {
    const fair = share * totals[i % dimensions];
    return Math.max(fair * loads[i % dimensions], whole[i % dimensions] ? Math.ceil(fair) : fair);
  });
  // A bisection that may give one side `step` times its half leaves the other at least 2 - step.
  const depth = Math.max(Math.floor(Math.log2(k)), 1);
  const leastOf = (share: number, i: number): number => {
    const step = loads[i % dimensions] ** (1 / depth);
    return Math.floor(share * totals[i % dimensions] * Math.max(2 - step, 0) ** Math.ceil(Math.log2(k)));
  };
  const contiguous = flags.contig !== undefined && greatest(componentsOf(input)) === 0;
  if (flags.contig !== undefined && !contiguous)
    console.error("kerf: the graph is not connected, so -contig is ignored");
  return {
    k,
    capacities,
    minWeights: flags.ptype === "rb" ? shares.map(leastOf) : undefined,
    contiguous,
    fewestNeighbors: flags.minconn !== undefined,
    scheme: checkChoice("-ptype", flags.ptype ?? "kway", ["kway", "rb"]) === "rb" ? "recursive" : undefined,
    objective: checkChoice("-objtype", flags.objtype ?? "cut", ["cut", "vol"]) === "vol" ? "volume" : "cut",
    runs: flags.ncuts === undefined ? undefined : integer("-ncuts", flags.ncuts, 1, 10_000),
    seed: integer("-seed", flags.seed ?? "0", -(2 ** 31)) >>> 0,
  };
}

function tuningOf({ ctype = "shem", iptype = "grow", no2hop, niter }: Flags): Partial<Tuning> {
  const rounds = niter === undefined ? undefined : Math.min(integer("-niter", niter, 0), 1000);
  return {
    randomTies: Number(checkChoice("-ctype", ctype, ["shem", "rm"]) === "rm"),
    randomStarts: Number(checkChoice("-iptype", iptype, ["grow", "random"]) === "random"),
    ...(no2hop !== undefined && { leastShrink: 1 }),
    ...(rounds !== undefined && { fmRounds: rounds, jetPatience: rounds, bisectionPasses: rounds }),
  };
}

/** The lines that scripts look for. */
function describe(input: Input, result: PartitionResult, shares: Float64Array): string[] {
  const { k, parts, partWeights } = result;
  const { dimensions, totals } = input;
  const balances = totals.map((total, d) => {
    const balance = greatest(
      partWeights.map((weight, i) => (i % dimensions === d && weight > 0 ? weight / (shares[i] * total) : 0)),
    );
    return `     constraint #${d}:  ${balance.toFixed(3)}`;
  });
  const neighbors = neighborCounts(input, parts, k).sort();
  const mean = neighbors.reduce((sum, count) => sum + count, 0) / k;
  return [
    ` - Edgecut: ${result.cut}, communication volume: ${volumeOf(input, parts, k)}.\n`,
    " - Balance:",
    ...balances,
    `\n - Subdomain connectivity: max: ${neighbors[k - 1]}, min: ${neighbors[0]}, avg: ${mean.toFixed(2)}\n`,
  ];
}

function describeGraph(file: string, graph: Graph, k: number): string {
  return ` Name: ${file}, #Vertices: ${graph.numVertices}, #Edges: ${graph.numEdges}, #Parts: ${k}\n`;
}

/** As with gpmetis, the exit status is 0 even when the balance is missed. A warning then says so. */
export function runGpmetis(words: readonly string[]): void {
  const { flags, operands } = parseMetisFlags<keyof Flags>(words, FLAGS);
  if (flags.help !== undefined) {
    console.log(HELP);
    return;
  }
  if (operands.length !== 2) throw usageError("gpmetis takes a graph file and a number of parts");
  const [file, k, tuning] = [operands[0], integer("the number of parts", operands[1], 1), tuningOf(flags)];
  const output = flags.nooutput === undefined ? `${file}.part.${k}` : undefined;

  const start = performance.now();
  const graph = readGraph(file, { format: "metis" });
  const reading = (performance.now() - start) / 1000;
  if (output) checkWritable(output, []);
  const input = inputOf(graph);
  if (k > graph.numVertices)
    throw invalid("the number of parts", `at most the number of vertices, ${graph.numVertices}`, k);
  const shares =
    flags.tpwgts === undefined
      ? new Float64Array(k * input.dimensions).fill(1 / k)
      : readTargetWeights(flags.tpwgts, k, input.dimensions);
  const options = optionsOf(input, k, flags, shares);
  if (integer("-dbglvl", flags.dbglvl ?? "0", 0) !== 0) console.log({ ...options, ...tuning });
  const result = partitionTuned(graph, options, tuning);
  if (output) savePartition(output, result.parts);

  const times = [
    `  I/O:          \t\t ${reading.toFixed(3).padStart(7)} sec`,
    `  Partitioning: \t\t ${result.seconds.toFixed(3).padStart(7)} sec   (kerf time)`,
  ];
  console.log([describeGraph(file, graph, k), ...describe(input, result, shares), ...times].join("\n"));
  if (!result.feasible) console.error(`kerf: not feasible: ${result.reason}`);
}

/** Only lists the command. main.ts runs it. */
export function addGpmetis(program: Command): void {
  program
    .command("gpmetis")
    .description("partition a graph with the options and the output of gpmetis")
    .configureHelp({ formatHelp: () => `${HELP}\n` });
}
