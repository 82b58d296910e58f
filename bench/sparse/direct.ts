// Analysis, factor and solve beside CHOLMOD and SciPy's splu, each in a new process.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Graph } from "kerf";
import { readMatrix, type SparseMatrix } from "kerf/sparse";
import { outputOf } from "../contenders.js";
import { lattice, scratch } from "../inputs.js";
import type { Plan } from "../peers.js";
import { SHUFFLED } from "../shuffled.js";
import { median, printHead, printRow } from "../table.js";
import { ofGraph, randomVector } from "./matrices.js";
import { giveToPeers, input, inRoot } from "./peers.js";
import { THREADS } from "./timing.js";

type Problems = Record<string, () => SparseMatrix>;
type Command = readonly [string, ...string[]];

/** CHOLMOD's own loops would start four threads beside those of OpenBLAS, which slows it down. */
const ENVIRONMENT = { OPENBLAS_NUM_THREADS: String(THREADS), OMP_THREAD_LIMIT: "1" };
const AXES = [
  [1, 0, 0, 1],
  [0, 1, 0, 1],
  [0, 0, 1, 1],
];

/** The graph's Laplacian with a slightly larger diagonal. `drift` goes from the upper triangle to the lower. */
function laplacianOf(graph: Graph, drift = 0): SparseMatrix {
  const matrix = ofGraph(graph);
  const { rows, offsets, indices, values } = matrix;
  for (let row = 0; row < rows; row++) {
    const [begin, end] = [offsets[row], offsets[row + 1]];
    for (let k = begin; k < end; k++)
      values[k] = indices[k] === row ? end - begin - 0.999 : Math.sign(indices[k] - row) * drift - 1;
  }
  matrix.refresh();
  return matrix;
}

const grid = (sides: readonly number[], drift = 0): SparseMatrix => laplacianOf(lattice(sides, AXES), drift);
const shuffledMesh = (edges: number): Graph => SHUFFLED["mesh.graph"](edges) as Graph;

const DEFINITE: Problems = {
  "2D, 320²": () => grid([320, 320, 1]),
  "2D, 1000²": () => grid([1000, 1000, 1]),
  "3D, 47³": () => grid([47, 47, 47]),
  "3D, shuffled mesh": () => laplacianOf(shuffledMesh(5.2e5)),
  "3D, 70³": () => grid([70, 70, 70]),
  "3D, 250² × 16": () => grid([250, 250, 16]),
};

function unsymmetric(data: string | undefined): Problems {
  const names = data === undefined ? [] : ["add32", "bayer10", "sherman5"];
  return {
    "2D flow, 320²": () => grid([320, 320, 1], 0.5),
    "2D flow, 1000²": () => grid([1000, 1000, 1], 0.5),
    "3D flow, 30³": () => grid([30, 30, 30], 0.5),
    ...Object.fromEntries(names.map((name) => [name, () => readMatrix(join(data ?? "", "matrices", `${name}.mtx`))])),
  };
}

function compare(peer: string, command: Command, problems: Problems, { only, seeds }: Plan): void {
  const kerf: Command = [process.execPath, fileURLToPath(new URL("direct-process.js", import.meta.url))];
  printHead(`Beside ${peer}, on ${THREADS} threads`, [
    ...["Problem", "Unknowns", "kerf, s", `${peer}, s`, "Ratio", "kerf, MB", `${peer}, MB`, "Ratio"],
  ]);
  for (const [name, make] of Object.entries(problems).filter(([name]) => only.test(name))) {
    const matrix = make();
    giveToPeers(matrix, randomVector(matrix.rows));
    const rounds = seeds.map(() =>
      [kerf, command].map(([program, ...words]) =>
        outputOf(program, [...words, input], ENVIRONMENT)
          .split(/\s+/)
          .map(Number),
      ),
    );
    const [seconds, megabytes, norms] = [0, 1, 2].map((figure) =>
      [0, 1].map((who) => median(rounds.map((round) => round[who][figure]))),
    );
    if (!(Math.abs(norms[0] / norms[1] - 1) < 1e-6)) throw new Error(`${name}: the solutions have the norms ${norms}`);
    printRow([name, matrix.rows, ...[seconds, megabytes].flatMap(([own, other]) => [own, other, own / other])]);
  }
}

function isThere(peer: string, debian: string, [program, ...words]: Command): boolean {
  try {
    outputOf(program, words);
    return true;
  } catch {
    console.log(`${peer} is left out (Debian: ${debian}).`);
    return false;
  }
}

export function compareDirectSolvers(plan: Plan): void {
  const [program, source] = [join(scratch, "cholmod"), inRoot("bench/sparse/cholmod.cc")];
  const build: Command = ["c++", "-std=c++20", "-O2", `-I${inRoot("native")}`, source, "-lcholmod", "-o", program];
  if (isThere("CHOLMOD", "libsuitesparse-dev, libopenblas-dev", build)) compare("CHOLMOD", [program], DEFINITE, plan);
  if (isThere("SciPy", "python3-scipy", ["python3", "-c", "import scipy"]))
    compare("splu", ["python3", inRoot("bench/sparse/splu.py")], unsymmetric(plan.data), plan);
}
