// The speed-up from a second thread, by phase.

import { basename } from "node:path";
import {
  type Graph,
  type Hypergraph,
  type PartitionOptions,
  type Preset,
  partition,
  partitionAsync,
  readGraph,
  readHypergraph,
} from "kerf";
import type { Plan } from "./peers.js";
import { geomean, median, printHead, printRow } from "./table.js";

const PRESETS: readonly Preset[] = ["fast", "default"];

const presetsOf = ({ contenders }: Plan): Preset[] => PRESETS.filter((preset) => contenders.test(`kerf ${preset}`));

/** The seconds of each phase of one run, which progress reports mark, and then those of a whole call. */
async function timePhases(structure: Graph | Hypergraph, options: PartitionOptions): Promise<number[]> {
  const marks: number[] = [];
  const search = partitionAsync(structure, { ...options, runs: 1, onProgress: () => marks.push(performance.now()) });
  const start = performance.now();
  await search;
  const end = marks[marks.length - 2];
  const phases = [marks[0] - start, marks[1] - marks[0], end - marks[1]].map((time) => time / 1000);
  return [...phases, partition(structure, options).seconds];
}

/** What the machine allows: the seconds that each call takes when two, of one thread each, run side by side. */
async function timeTwins(structure: Graph | Hypergraph, options: PartitionOptions): Promise<number> {
  const twins = await Promise.all([0, 1].map(() => partitionAsync(structure, { ...options, threads: 1 })));
  return Math.max(...twins.map(({ seconds }) => seconds)) / 2;
}

async function measureThreadsOf(preset: Preset, { files, ks, seeds }: Plan): Promise<void> {
  const phases = ["coarsening", "initial", "refinement", "whole call", "two separate calls"];
  const all: number[][] = [];
  printHead(`Speed-up of \`${preset}\` from 1 thread to 2, and the time of 16 threads over that of 2`, [
    "input",
    "k",
    ...phases,
    "16 threads",
  ]);
  for (const file of files) {
    const structure = file.endsWith(".hgr") ? readHypergraph(file) : readGraph(file);
    for (const k of ks) {
      const runs: number[][] = [];
      // The first call also pays for memory that the machine has not touched yet.
      partition(structure, { preset, k });
      for (const seed of seeds) {
        const options = { preset, k, seed };
        const one = await timePhases(structure, { ...options, threads: 1 });
        const two = await timePhases(structure, { ...options, threads: 2 });
        runs.push([
          ...one.map((time, i) => time / two[i]),
          one[3] / (await timeTwins(structure, options)),
          partition(structure, { ...options, threads: 16 }).seconds / two[3],
        ]);
      }
      all.push(runs[0].map((_, i) => median(runs.map((run) => run[i]))));
      printRow([basename(file), k, ...all[all.length - 1]]);
    }
  }
  printHead("Geometric means, and what Amdahl's law makes of them", [
    "",
    "speed-up on 2",
    "sequential share",
    "on 16 cores",
    "on 64 cores",
  ]);
  phases.forEach((phase, i) => {
    const speedUp = geomean(all.map((row) => row[i]));
    const share = Math.max(2 / speedUp - 1, 0);
    printRow([phase, speedUp, share, ...[16, 64].map((cores) => 1 / (share + (1 - share) / cores))]);
  });
}

export async function measureThreads(plan: Plan): Promise<void> {
  for (const preset of presetsOf(plan)) await measureThreadsOf(preset, plan);
}
