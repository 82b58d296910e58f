// Hands each rank's entries of a distributed matrix to PETSc, which takes them to the owners of their rows.

import { openPetsc } from "../../backend/native/petsc.js";
import type { MultiVector } from "../../sparse/multivector.js";
import { checkAnswer, checkPetscTask, type PetscOptions, resultOf } from "../../sparse/solvers/petsc.js";
import type { SolveResult } from "../../sparse/solvers/result.js";
import type { Blocks } from "./blocks.js";
import { numbersAt } from "./entries.js";

/** `given` checks the vectors, and returns this rank's rows of them. The rows and the columns have equal maps. */
export function solveWithPetsc(
  blocks: Blocks,
  given: () => [b: MultiVector | Float64Array, options: PetscOptions],
): SolveResult {
  const { rows: map, complex } = blocks;
  const { world } = map;
  const { task, petsc } = world.together(() => {
    const { rows, columns, values } = blocks.entries();
    const entries = { rows: numbersAt(map, rows), columns: numbersAt(map, columns), values, complex };
    const share = { ...entries, first: map.starts[world.rank], count: map.count, size: map.globalCount };
    return { task: checkPetscTask(share, ...given()), petsc: openPetsc(world.size) };
  });
  const answer = petsc.solve(task, world.size);
  if ("code" in answer && answer.code === "COMMUNICATION_FAILED") {
    // The other ranks wait inside PETSc, and only the end of this process can release them.
    world.wire.state = "broken";
    checkAnswer({ ...answer, message: `on rank ${world.rank}, while other ranks wait: ${answer.message}` });
  }
  const result = world.together(() => checkAnswer(answer));
  return resultOf(task, world.rank === 0 ? result : { ...result, unused: [] });
}
