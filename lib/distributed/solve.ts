// The solvers of kerf/sparse on a distributed matrix.

import { checkKeys, invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { MultiVector } from "../sparse/multivector.js";
import { checkMatrix } from "../sparse/solvers/checks.js";
import { iterate } from "../sparse/solvers/iterate.js";
import { operatorOf } from "../sparse/solvers/operator.js";
import { makePreconditioner } from "../sparse/solvers/preconditioners.js";
import type { SolveResult } from "../sparse/solvers/result.js";
import { checkSolve, runToEnd, SOLVE_KEYS, type SolveOptions } from "../sparse/solvers/solve.js";
import { solveWithPetsc } from "./algebra/petsc.js";
import { DistributedMatrix, type Operand } from "./matrix.js";
import { assembledRows, DistributedVector } from "./vector.js";

/** The options of `solve`. Each rank preconditions with the block of the matrix whose rows and columns it owns. */
export interface DistributedSolveOptions extends Omit<SolveOptions, "guess"> {
  /** Where to start. The default is zeros. */
  readonly guess?: Operand;
}

/** What a solver found. All ranks get the same, but for their rows of `x`. */
export interface DistributedSolveResult<IsComplex extends boolean = boolean> extends Omit<SolveResult, "x"> {
  /** The solution, or the best approximation. */
  readonly x: DistributedVector<IsComplex>;
}

/** Solves `A x = b` by a Krylov method, or by PETSc. The rows and the columns of the matrix must have equal maps. */
export function solve<C extends boolean>(
  matrix: DistributedMatrix<C>,
  b: Operand,
  options: DistributedSolveOptions = {},
): DistributedSolveResult<C> {
  if (!(matrix instanceof DistributedMatrix)) throw invalid("matrix", "a DistributedMatrix", matrix);
  checkKeys("options", options, [...SOLVE_KEYS, "petsc"]);
  const { rows, complex, blocks } = matrix;
  const { world } = rows;
  if (!rows.equals(matrix.columns))
    throw new KerfError("INVALID_ARGUMENT", "the rows and the columns of the matrix must have equal maps");
  world.checkSame("options", { ...options, guess: undefined });
  const localOf = (name: string, vector: Operand): MultiVector | Float64Array =>
    vector instanceof DistributedVector ? assembledRows(rows, name, vector) : vector;
  const given = (): [MultiVector | Float64Array, SolveOptions] => {
    matrix.checkAssembled();
    return [localOf("b", b), { ...options, guess: options.guess && localOf("guess", options.guess) }];
  };
  const spread = (result: SolveResult): DistributedSolveResult<C> => ({
    ...result,
    x: DistributedVector.adopt(rows, MultiVector.view(result.x, { rows: rows.count, complex })),
  });
  if (options.petsc !== undefined) return spread(solveWithPetsc(blocks, given));
  const block = blocks.diagonalBlock();
  const { right, x, settings, preconditioner } = world.together(() => {
    const task = checkSolve(checkMatrix(block), ...given(), 1);
    const preconditioner = runToEnd(makePreconditioner(task.preconditioner, block.copies.entries.csr, task.threshold));
    return { ...task, preconditioner };
  });
  const local = operatorOf(blocks.interior);
  try {
    const multiply = (from: Float64Array, to: Float64Array): void =>
      blocks.apply(from, to, undefined, () => local.multiply(from, to));
    const sum = (sums: Float64Array): unknown => world.allReduce(sums);
    const operator = { size: rows.count, complex, multiply, rowSizes: blocks.rowSizes(), sum };
    // A diagonal saves conjugate gradients a sum, so either all ranks use theirs or none does.
    const isDiagonal = world.allReduce(Number(preconditioner?.diagonal !== undefined), "min") === 1;
    const agreed = isDiagonal ? preconditioner : preconditioner && { apply: preconditioner.apply };
    return spread(runToEnd(iterate(operator, agreed, right, x, settings)));
  } finally {
    preconditioner?.release?.();
    local.release();
  }
}
