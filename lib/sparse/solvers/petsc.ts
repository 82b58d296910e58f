// `solve` with the option `petsc`: its checks, and what it makes of PETSc's answer.

import { openPetsc } from "../../backend/native/petsc.js";
import type { PetscFailure, PetscResult, PetscTask } from "../../backend/petsc.js";
import { checkAmount, checkInteger, checkKeys, conflict, invalid, type NumberArray } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { warn } from "../../core/warnings.js";
import { rowIndicesOf } from "../csr.js";
import type { SparseMatrix } from "../matrix.js";
import { type MultiVector, viewOf } from "../multivector.js";
import { checkFinite, copyOfVectors } from "./checks.js";
import type { SolveResult } from "./result.js";

type Vector = NumberArray | MultiVector;
type Triplets = Pick<PetscTask, "rows" | "columns" | "values">;

/** @internal The options of `solve` that go with `petsc`. */
export interface PetscOptions {
  readonly petsc?: string;
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly guess?: Vector;
}

/** @internal The entries that one rank keeps. Its `count` unknowns follow the first `first` of all `size`. */
export interface PetscShare extends Triplets {
  readonly complex: boolean;
  readonly first: number;
  readonly count: number;
  readonly size: number;
}

const isName = (word: string | undefined): boolean => /^--?[a-z]/i.test(word ?? "");

/** Splits at white space outside quotes. PETSc would pass over a value that follows no name in silence. */
function wordsOf(text: unknown): string[] {
  if (typeof text !== "string" || text.includes("\0")) throw invalid("petsc", "a string of PETSc's options", text);
  const words = Array.from(
    text.matchAll(/"([^"]*)"|'([^']*)'|\S+/g),
    ([all, double, single]) => double ?? single ?? all,
  );
  const stray = words.find((word, i) => !isName(word) && !isName(words[i - 1]));
  if (stray !== undefined) throw invalid("each word of petsc", "a name such as -pc_type, or the value of one", stray);
  return words;
}

/** PETSc's factorizations and smoothers need every diagonal entry in the pattern, if only as a zero. */
function withDiagonal(share: PetscShare): Triplets {
  const { first, count, values } = share;
  const [rows, columns, padded] = [share.rows, share.columns, values].map((entries) => {
    const longer = new Float64Array(entries.length + count);
    longer.set(entries);
    return longer;
  });
  for (let i = 0; i < count; i++) rows[values.length + i] = columns[values.length + i] = first + i;
  return { rows, columns, values: padded };
}

/** @internal */
export function checkPetscTask(share: PetscShare, b: Vector, options: PetscOptions): PetscTask {
  checkKeys("options that include petsc", options, ["petsc", "tolerance", "maxIterations", "guess"]);
  const { petsc, tolerance, maxIterations, guess } = options;
  const words = wordsOf(petsc);
  const gives = (name: string): boolean => words.some((word) => word.toLowerCase() === name);
  if (tolerance !== undefined && gives("-ksp_rtol")) throw conflict("give either tolerance or -ksp_rtol");
  if (maxIterations !== undefined && gives("-ksp_max_it")) throw conflict("give either maxIterations or -ksp_max_it");
  if (share.complex) throw conflict("the option petsc is for real matrices, and this one is complex");
  const { count, size } = share;
  const copyOf = (name: string, vector: Vector): Float64Array =>
    copyOfVectors(name, viewOf(name, vector, false, count, 1), false).data;
  checkFinite("matrix.values", share.values);
  return {
    words,
    size,
    tolerance: checkAmount("tolerance", tolerance ?? 1e-8),
    maxIterations: checkInteger("maxIterations", maxIterations ?? 10_000, 0),
    b: copyOf("b", b),
    x: guess === undefined ? new Float64Array(count) : copyOf("guess", guess),
    ...withDiagonal(share),
  };
}

/** @internal Throws if PETSc has failed. */
export function checkAnswer(answer: PetscResult | PetscFailure): PetscResult {
  if ("code" in answer) throw new KerfError(answer.code, `PETSc: ${answer.message}`);
  return answer;
}

/** @internal */
export function resultOf({ x }: PetscTask, { unused, outcome, iterations, residual }: PetscResult): SolveResult {
  if (unused.length > 0) warn(`PETSc did not use ${unused.map((name) => `-${name}`).join(", ")}`);
  return { x, converged: outcome === "converged", outcome, iterations, residual };
}

/** @internal The matrix is square. */
export function solveWithPetsc(matrix: SparseMatrix, b: Vector, options: PetscOptions): SolveResult {
  const { rows: size, offsets, indices, values, complex } = matrix;
  const [rows, columns] = [new Float64Array(rowIndicesOf(offsets)), new Float64Array(indices)];
  const task = checkPetscTask({ rows, columns, values, complex, first: 0, count: size, size }, b, options);
  return resultOf(task, checkAnswer(openPetsc(1).solve(task, 1)));
}
