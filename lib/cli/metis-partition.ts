// The options that gpmetis and mpmetis share. native/request/metis.cc gives the limits their meaning.

import { inspect } from "node:util";
import { componentsOf } from "../backend/measures.js";
import { overridden, type TuningOverrides } from "../backend/tuning.js";
import { greatest } from "../core/arrays.js";
import { checkAmount, checkChoice, invalid, MAX_COUNT } from "../core/checks.js";
import { readTargetWeights } from "../io/tables/target-weights.js";
import { parseNumber } from "../io/text/scanner.js";
import type { Graph } from "../model/graph.js";
import { inputOf } from "../partition/input.js";
import type { PartitionOptions } from "../partition/options.js";
import { type PartitionResult, run } from "../partition/partition.js";
import { PRESETS } from "../partition/presets.js";
import { coarseningOf, type FlagsOf, integer, SHARED_FLAGS, seedOf } from "./metis-flags.js";
import { print } from "./output.js";

export const PARTITION_FLAGS = {
  ...SHARED_FLAGS,
  ptype: { value: "kway|rb", help: "direct k-way partitioning, or recursive bisection" },
  iptype: { value: "grow|random", help: "grow the first bisections, or start them at random" },
  objtype: { value: "cut|vol", help: "minimise the edge cut, or the communication volume" },
  contig: { help: "make each part connected, if the graph is" },
  minconn: { help: "keep low the number of parts that any one part borders" },
  tpwgts: { value: "FILE", help: "the share of the weight that each part should have" },
  ufactor: { value: "N", help: "allow an imbalance of N/1000 (default: 30; with rb, 1 for each bisection)" },
  ubvec: { value: '"A B ..."', help: "the load allowed in each weight, such as 1.03" },
  ncuts: { value: "N", help: "independent runs, of which the best is kept" },
};

type Flags = FlagsOf<typeof PARTITION_FLAGS>;

function loadsOf(ubvec: string, dimensions: number): Float64Array {
  const loads = ubvec.trim().split(/\s+/).map(parseNumber);
  if (loads.length < dimensions || !loads.every((load) => load >= 1))
    throw invalid("-ubvec", `${dimensions} numbers of at least 1`, ubvec);
  return Float64Array.from(loads.slice(0, dimensions), (load) => checkAmount("-ubvec", load));
}

function optionsOf(graph: Graph, k: number, flags: Flags): PartitionOptions {
  const contiguous = flags.contig !== undefined && greatest(componentsOf(inputOf(graph))) === 0;
  if (flags.contig !== undefined && !contiguous)
    console.error("kerf: the graph is not connected, so -contig is ignored");
  const preset = process.env.KERF_PRESET;
  return {
    k,
    shares: flags.tpwgts === undefined ? undefined : readTargetWeights(flags.tpwgts, k, graph.weightsPerVertex),
    contiguous,
    fewestNeighbors: flags.minconn !== undefined,
    scheme: checkChoice("-ptype", flags.ptype ?? "kway", ["kway", "rb"]) === "rb" ? "recursive" : undefined,
    objective: checkChoice("-objtype", flags.objtype ?? "cut", ["cut", "vol"]) === "vol" ? "volume" : "cut",
    runs: flags.ncuts === undefined ? undefined : integer("-ncuts", flags.ncuts, 1, 10_000),
    seed: seedOf(flags),
    preset: preset ? checkChoice("KERF_PRESET", preset, PRESETS) : undefined,
  };
}

function tuningOf(flags: Flags): TuningOverrides {
  const { iptype = "grow", niter } = flags;
  const rounds = niter === undefined ? undefined : Math.min(integer("-niter", niter, 0), 1000);
  return overridden(
    coarseningOf(flags),
    { initial: { randomStarts: Number(checkChoice("-iptype", iptype, ["grow", "random"]) === "random") } },
    rounds === undefined ? {} : { fm: { rounds }, jet: { patience: rounds }, initial: { fmPasses: rounds } },
  );
}

/** As with METIS, the exit status stays 0 when the balance is missed. A warning then says so. */
export function partitionAsMetis(
  graph: Graph,
  k: number,
  flags: Flags,
  vertices = "vertices",
): { result: PartitionResult; shares?: ArrayLike<number> } {
  if (k > graph.numVertices)
    throw invalid("the number of parts", `at most the number of ${vertices}, ${graph.numVertices}`, k);
  const { ubvec, ufactor = "-1" } = flags;
  const options = optionsOf(graph, k, flags);
  const own = {
    ubvec: ubvec === undefined ? undefined : loadsOf(ubvec, graph.weightsPerVertex),
    ufactor: ufactor === "-1" ? undefined : integer("-ufactor", ufactor, 0, MAX_COUNT),
    tuning: tuningOf(flags),
  };
  if (integer("-dbglvl", flags.dbglvl ?? "0", 0) !== 0) print(inspect({ ...options, ...own }));
  const result = run({ call: "partitionAsMetis", structure: graph, options, own });
  if (!result.feasible) console.error(`kerf: not feasible: ${result.reason}`);
  return { result, shares: options.shares as Float64Array | undefined };
}
