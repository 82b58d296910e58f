// Times `factorize` and one solve. It reads and prints what cholmod.cc does.

import { openSync, readFileSync, readSync } from "node:fs";
import { factorize, MultiVector, SparseMatrix, setThreads } from "kerf/sparse";
import { THREADS } from "./timing.js";

const megabytes = (key: string): number =>
  (Number(new RegExp(`${key}:\\s*(\\d+)`).exec(readFileSync("/proc/self/status", "utf8"))?.[1]) * 1024) / 1e6;

const file = openSync(process.argv[2], "r");
function take<T extends Int32Array | Float64Array>(array: T): T {
  readSync(file, array);
  return array;
}

const [rows, columns] = take(new Int32Array(2));
const offsets = take(new Int32Array(rows + 1));
const indices = take(new Int32Array(offsets[rows]));
const values = take(new Float64Array(indices.length));
const b = take(new Float64Array(rows));
// All of the input stays in use, so that no memory of it can be freed and hide what the solver takes.
export const input = { rows, columns, offsets, indices, values, share: true };
const matrix = SparseMatrix.fromCsr(input);
setThreads(THREADS);

const [before, start] = [megabytes("VmRSS"), performance.now()];
const x = factorize(matrix).solve(b);
console.log((performance.now() - start) / 1000, megabytes("VmHWM") - before, MultiVector.view(x).norm()[0]);
