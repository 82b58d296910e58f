// The options that gpmetis and mpmetis share, as constraints and knobs of kerf's.

import { inspect } from "node:util";
import { overridden, type TuningOverrides } from "../backend/tuning.js";
import { greatest } from "../core/arrays.js";
import { checkAmount, checkChoice, invalid } from "../core/checks.js";
import { readTargetWeights } from "../io/tables/target-weights.js";
import { parseNumber } from "../io/text/scanner.js";
import type { Graph } from "../model/graph.js";
import { componentsOf } from "../partition/assessment.js";
import { type Input, inputOf } from "../partition/input.js";
import type { PartitionOptions } from "../partition/options.js";
import { type PartitionResult, partitionTuned } from "../partition/partition.js";
import { PRESETS, standInSettings } from "../partition/presets.js";
import { floorOf } from "../partition/rules.js";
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
    seed: seedOf(flags),
    preset: checkChoice("KERF_PRESET", process.env.KERF_PRESET || "fast", PRESETS),
  };
}

function tuningOf(k: number, options: PartitionOptions, dimensions: number, flags: Flags): TuningOverrides {
  const { iptype = "grow", niter } = flags;
  const rounds = niter === undefined ? undefined : Math.min(integer("-niter", niter, 0), 1000);
  const { objective, scheme, contiguous, fewestNeighbors } = options;
  const isPlain = objective === "cut" && dimensions === 1 && !scheme && !contiguous && !fewestNeighbors;
  return overridden(
    process.env.KERF_PRESET ? {} : standInSettings(k, isPlain).tuning,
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
): { result: PartitionResult; shares: Float64Array } {
  const input = inputOf(graph);
  if (k > graph.numVertices)
    throw invalid("the number of parts", `at most the number of ${vertices}, ${graph.numVertices}`, k);
  const shares =
    flags.tpwgts === undefined
      ? new Float64Array(k * input.dimensions).fill(1 / k)
      : readTargetWeights(flags.tpwgts, k, input.dimensions);
  const options = optionsOf(input, k, flags, shares);
  const tuning = tuningOf(k, options, input.dimensions, flags);
  if (integer("-dbglvl", flags.dbglvl ?? "0", 0) !== 0) print(inspect({ ...options, ...tuning }));
  // METIS's parts are even however much imbalance it is allowed.
  const loads = allowedLoads(flags, k, input.dimensions);
  const fair = shares.map((share, i) => share * input.totals[i % input.dimensions]);
  const result = partitionTuned(
    graph,
    options,
    tuning,
    floorOf(input, fair, (d) => Math.max(3 - 2 * loads[d], 0.9)),
  );
  if (!result.feasible) console.error(`kerf: not feasible: ${result.reason}`);
  return { result, shares };
}
