// kerf/distributed on MPI, beside the serial engine, threads and C.

import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { partition, readGraph } from "kerf";
import { outputOf } from "../contenders.js";
import { save, solidMesh } from "../inputs.js";
import { buildWithMpi, mpirun, onRanks } from "../mpi.js";
import type { Plan } from "../peers.js";
import { geomean, mean, median, printHead, printRow } from "../table.js";
import { comparePartitioners } from "./peers.js";

const RANK = fileURLToPath(new URL("rank.js", import.meta.url));

function compareCuts({ files, ks, seeds }: Plan): void {
  printHead("Cut and time on 4 ranks over those of the serial `fast`", ["input", ...ks.map((k) => `k = ${k}`), "time"]);
  const ratios = files
    .filter((file) => file.endsWith(".graph"))
    .flatMap((file) => {
      const graph = readGraph(file);
      const serial = ks.flatMap((k) => seeds.map((seed) => partition(graph, { k, seed, preset: "fast" })));
      const spread = onRanks<{ cut: number; seconds: number }[]>(4, "cuts", file, ks.join(), seeds.join());
      if (spread.some(({ cut }) => cut < 0)) throw new Error(`a partition of ${file} is not feasible`);
      const cutAt = (runs: typeof spread, i: number): number =>
        mean(runs.slice(i * seeds.length, (i + 1) * seeds.length).map(({ cut }) => cut || 1));
      const row = ks.map((_, i) => cutAt(spread, i) / cutAt(serial, i));
      printRow([basename(file), ...row, geomean(spread.map(({ seconds }, i) => seconds / serial[i].seconds))]);
      return row;
    });
  printRow(["geometric mean", geomean(ratios)]);
}

function measureMemory(): void {
  const file = save("mesh.graph", solidMesh(20e6));
  printHead("A mesh graph of 20 million edges, k = 64", [
    "ranks",
    "peak MB of a rank, above idle",
    "of one rank's",
    "cut",
    "seconds",
  ]);
  const runs = [1, 4].map((ranks) => ({
    ranks,
    ...onRanks<Record<"memory" | "cut" | "seconds", number>>(ranks, "memory", file),
  }));
  for (const { ranks, memory, cut, seconds } of runs) printRow([ranks, memory, memory / runs[0].memory, cut, seconds]);
}

/** The medians of two measures that take turns, and of their ratio. */
function alternate(rounds: number, first: () => number, second: () => number): number[] {
  const pairs = Array.from({ length: rounds }, () => [first(), second()]);
  return [...[0, 1].map((side) => 1e6 * median(pairs.map((pair) => pair[side]))), median(pairs.map(([a, b]) => a / b))];
}

function compareHalos(): void {
  const program = buildWithMpi("distributed/halo", ["-O3"], "Debian: libopenmpi-dev");
  if (!program) return;
  printHead("Microseconds of an exchange between 2 ranks", ["each way", "kerf", "C", "kerf / C"]);
  for (const [name, count, stride] of [
    ["64 KiB, every fourth entry", 8192, 4],
    ["64 KiB in a run", 8192, 1],
    ["8 bytes", 1, 1],
  ]) {
    const words = [count, stride, 9, 1000];
    printRow([
      name,
      ...alternate(
        5,
        () => onRanks(2, "halo", ...words),
        () => Number(mpirun(2, [program, ...words])),
      ),
    ]);
  }
}

function compareProducts(): void {
  printHead("Microseconds of a tuned product", ["stencil", "2 threads", "2 ranks", "speed of the ranks"]);
  for (const [side, points] of [
    [50, 7],
    [100, 7],
    [60, 27],
  ]) {
    const onThreads = (): number => Number(outputOf(process.execPath, [RANK, "product", side, points]));
    printRow([`${points} points on ${side}³`, ...alternate(3, onThreads, () => onRanks(2, "product", side, points))]);
  }
}

function measureTraffic(): void {
  const file = save("mesh.graph", solidMesh(2e6));
  printHead("What the busiest rank sends, for 2 million edges and as many points as vertices", [
    "ranks",
    "task",
    "rounds",
    "messages",
    "bytes",
  ]);
  for (const ranks of [2, 4, 8, 16]) {
    for (const [task, traffic] of Object.entries(onRanks<Record<string, number[]>>(ranks, "traffic", file)))
      printRow([ranks, task, ...traffic]);
  }
}

export const DISTRIBUTED_SUITES: Record<string, (plan: Plan) => void> = {
  "mpi-peers": comparePartitioners,
  "mpi-cut": compareCuts,
  "mpi-memory": measureMemory,
  "mpi-halo": compareHalos,
  "mpi-spmv": compareProducts,
  "mpi-traffic": measureTraffic,
};
