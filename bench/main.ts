// npm run bench -- [suite] [options]. docs/benchmarks.md has the figures.

import { Argument, Command } from "commander";
import { compareConstraints } from "./constraints.js";
import { DISTRIBUTED_SUITES } from "./distributed/index.js";
import { countPoissonIterations } from "./distributed/petsc.js";
import { compareDistributions } from "./distributions.js";
import { compareFiles } from "./files.js";
import { measureGrowth } from "./growth.js";
import { measureHuge } from "./huge.js";
import { inputFiles } from "./inputs.js";
import { comparePython, compareStandIn } from "./interfaces.js";
import { compareMachines } from "./machines.js";
import { measureMemory } from "./memory.js";
import { compareMeshes } from "./meshes.js";
import { compareMeshlets } from "./meshlets.js";
import { compareOrderings } from "./orderings.js";
import { compareParts } from "./parts.js";
import { comparePeers, type Plan } from "./peers.js";
import { comparePoints } from "./points.js";
import { measureSmallCalls } from "./small-calls.js";
import { soak } from "./soak.js";
import { SPARSE_SUITES } from "./sparse/index.js";
import { measureStartup } from "./startup.js";
import { measureThreads } from "./threads.js";
import { compareWasm } from "./wasm.js";

const SUITES: Record<string, (plan: Plan) => unknown> = {
  peers: comparePeers,
  constraints: compareConstraints,
  machines: compareMachines,
  parts: compareParts,
  memory: measureMemory,
  threads: measureThreads,
  growth: measureGrowth,
  files: compareFiles,
  huge: measureHuge,
  startup: measureStartup,
  small: measureSmallCalls,
  points: comparePoints,
  distributions: compareDistributions,
  orderings: compareOrderings,
  mesh: compareMeshes,
  meshlets: compareMeshlets,
  wasm: compareWasm,
  "stand-in": compareStandIn,
  python: comparePython,
  soak,
  ...SPARSE_SUITES,
  ...DISTRIBUTED_SUITES,
  "mpi-petsc": countPoissonIterations,
};

const command = new Command("npm run bench --")
  .addArgument(new Argument("[suite]").choices(Object.keys(SUITES)).default("peers"))
  .option("--data <folder>", "use its files in place of generated ones")
  .option("--scale <factor>", "makes the generated inputs larger", "1")
  .option("--only <pattern>", "use only the inputs whose names match", ".")
  .option("--contenders <pattern>", "run only the contenders whose names match", ".")
  .option("-k <list>", "the numbers of parts (default: 2,8,64, and 64 for files, growth, huge and threads)")
  .option("--seeds <count>", "runs of each case", "3")
  .option("--timeout <seconds>", "for growth: when to stop a call", "300")
  .option("--svg <file>", "where the chart goes", ".bench/chart.svg")
  .parse();
const suite: string = command.processedArgs[0];
const usualKs = ["files", "growth", "huge", "threads"].includes(suite) ? "64" : "2,8,64";
const { data, scale, only, contenders, k = usualKs, seeds, timeout, svg } = command.opts<Record<string, string>>();

let files: string[] | undefined;
await SUITES[suite]({
  get files() {
    files ??= inputFiles(data, new RegExp(only), Number(scale));
    return files;
  },
  data,
  only: new RegExp(only),
  scale: Number(scale),
  ks: k.split(",").map(Number),
  seeds: Array.from({ length: Number(seeds) }, (_, i) => i + 1),
  contenders: new RegExp(contenders),
  timeout: Number(timeout),
  svg,
});
