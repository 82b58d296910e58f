// y = A x beside Eigen, librsb and MKL, and beside the speed of the memory.

import { MultiVector, type SparseMatrix } from "kerf/sparse";
import type { Copies } from "../../dist/sparse/copies.js";
import { geomean, median, printHead, printRow } from "../table.js";
import { patterns, randomVector } from "./matrices.js";
import { giveToPeers, mkl, runPeer } from "./peers.js";
import { THREADS, time } from "./timing.js";

/** A product that moves more than this is taken to run from memory. */
const CACHE_BYTES = 2 ** 26;
const ROUNDS = 5;
const [TURNS, TURN_TRIALS] = [5, 4];
/** The products that the tuner is told to expect. */
const CALLS = 10_000;

interface Measurement {
  readonly name: string;
  readonly overPeer: number;
  readonly untunedOverEigen: number;
  readonly cost: number;
  readonly bytes: number;
  /** The bytes a second of the product, and of plain reading. */
  readonly rates?: readonly number[];
}

function measure(name: string, matrix: SparseMatrix, hasPeers: boolean): Measurement {
  const [x, y] = [randomVector(matrix.columns), new Float64Array(matrix.rows)];
  const [norm] = MultiVector.view(matrix.multiply(x)).norm();
  const agree = (who: string, found: number): void => {
    if (!(Math.abs(found - norm) <= 1e-10 * norm))
      throw new Error(`${name}: ${who} gives the norm ${found}, not ${norm}`);
  };
  if (hasPeers) giveToPeers(matrix, x);
  const timePeer = (job: "librsb" | "eigen" | "mkl"): number => {
    if (!hasPeers || (job === "mkl" && !mkl)) return Number.NaN;
    const { seconds, check } = runPeer(job, TURN_TRIALS);
    agree(job, check);
    return seconds;
  };
  const plain = matrix.copy();
  const { plan, seconds: tuning } = matrix.tune({ calls: CALLS });
  // The speed of a shared machine drifts, so all take turns, and the best time of each counts.
  const turns = Array.from({ length: TURNS }, (_, turn) => [
    turn === 0 ? timePeer("librsb") : Infinity,
    timePeer("eigen"),
    timePeer("mkl"),
    ...[plain, matrix].map((own) => time(() => own.multiply(x, y), TURN_TRIALS)),
  ]);
  const [librsb, eigen, intel, untuned, seconds] = turns[0].map((_, i) => Math.min(...turns.map((turn) => turn[i])));
  plain.release();
  agree("the tuned product", MultiVector.view(y).norm()[0]);
  const bytes = (matrix as SparseMatrix & { copies: Copies }).copies.direct.bytes() + x.byteLength + y.byteLength;
  // The speed of the memory drifts, so the two take turns.
  const rounds = Array.from({ length: hasPeers && bytes > CACHE_BYTES ? ROUNDS : 0 }, () => {
    const reading = runPeer("bandwidth", 3);
    return [bytes / time(() => matrix.multiply(x, y), 3), reading.check / reading.seconds];
  });
  const rates = rounds.length > 0 ? [0, 1].map((i) => median(rounds.map((round) => round[i]))) : undefined;
  matrix.release();

  const [overPeer, untunedOverEigen, cost] = [
    Math.min(eigen, librsb, intel || Infinity) / seconds,
    eigen / untuned,
    tuning / untuned,
  ];
  const flops = [eigen, librsb, intel, untuned, seconds].map((taken) => (2 * matrix.numEntries) / taken / 1e9);
  const format = plan.split("\n")[1].replace("product ", "");
  printRow([name, matrix.numEntries, ...flops, format, untunedOverEigen, overPeer, Math.round(cost)]);
  return { name, overPeer, untunedOverEigen, cost, bytes, rates };
}

export function compareProducts(data: string | undefined, only: RegExp, hasPeers: boolean): void {
  printHead(`y = A x on ${THREADS} threads, in GFlop/s`, [
    ...["Matrix", "Entries", "Eigen", "librsb", "MKL", "Untuned", "Tuned", "Format"],
    ...["Untuned / Eigen", "Tuned / fastest peer", "Tuning, in products"],
  ]);
  const all = patterns(data)
    .filter(([name]) => only.test(name))
    .map(([name, make]) => measure(name, make(), hasPeers));

  printHead("Over all matrices", ["Figure", "Geometric mean", "Least", "Most"]);
  const figures = {
    overPeer: "Tuned / fastest peer",
    untunedOverEigen: "Untuned / Eigen",
    cost: "Tuning, in products",
  };
  for (const [key, label] of Object.entries(figures)) {
    const values = all.map((measurement) => measurement[key as keyof typeof figures]);
    printRow([label, geomean(values), Math.min(...values), Math.max(...values)]);
  }

  printHead("Beyond the cache", ["Matrix", "MB a product", "GB/s", "Plain reading, GB/s", "Share"]);
  for (const { name, bytes, rates } of all) {
    if (rates) printRow([name, bytes / 1e6, rates[0] / 1e9, rates[1] / 1e9, rates[0] / rates[1]]);
  }
}
