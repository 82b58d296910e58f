// kerf solve

import type { Command } from "commander";
import { activeBackend } from "../backend/select.js";
import { KerfError } from "../core/errors.js";
import { checkWritable } from "../io/files.js";
import { Scanner } from "../io/text/scanner.js";
import { MultiVector, readMatrix, readVectors, type SolveOptions, solve, writeVectors } from "../sparse/index.js";
import { addMatrixOptions, applyThreads, describeMatrix, type MatrixFlags, summarizePlan } from "./matrix-options.js";
import { print, uninterrupted } from "./output.js";
import { toNumber } from "./shared-options.js";
import { printTable } from "./summary.js";

interface Flags extends MatrixFlags, Omit<SolveOptions, "guess"> {
  readonly guess?: string;
  readonly plan?: string;
}

function run(file: string, rightFile: string | undefined, flags: Flags): void {
  const { output, guess: guessFile, plan: planFile, threads: _, json, ...options } = flags;
  const inputs = [file, rightFile, planFile].filter((input) => input !== undefined);
  if (output !== undefined) checkWritable(output, inputs);
  applyThreads(flags);
  const matrix = readMatrix(file);
  const { rows, complex } = matrix;
  const readVector = (name: string): Float64Array => {
    const found = readVectors(name);
    if (found.rows !== rows || found.columns !== 1 || (found.complex && !complex)) {
      const [expected, kind] = [`${complex ? "" : "real "}vector of ${rows} rows`, found.complex ? "complex" : "real"];
      const message = `${name} must hold one ${expected}, but is ${kind} and ${found.rows} by ${found.columns}`;
      throw new KerfError("INVALID_FILE", message);
    }
    if (found.complex === complex) return found.data;
    return new Float64Array(2 * rows).map((_, i) => (i % 2 === 0 ? found.data[i / 2] : 0));
  };
  const b = rightFile === undefined ? MultiVector.zeros({ rows, complex }).fill(1) : readVector(rightFile);
  const guess = guessFile === undefined ? undefined : readVector(guessFile);
  const plan = planFile === undefined ? undefined : Scanner.open(planFile, (text) => text.preview().join("\n"));

  const start = performance.now();
  if (plan !== undefined) matrix.applyPlan(plan);
  const { x, ...result } = solve(matrix, b, { ...options, guess });
  const seconds = (performance.now() - start) / 1000;
  if (output !== undefined) uninterrupted(() => writeVectors(output, MultiVector.view(x, { rows, complex })));

  const backend = activeBackend().name;
  if (!result.converged) process.exitCode = 3;
  if (json) print(JSON.stringify({ ...result, backend, seconds }));
  else
    printTable({
      matrix: describeMatrix(matrix),
      format: summarizePlan(matrix.plan),
      converged: result.converged ? "yes" : `no: ${result.outcome}`,
      iterations: result.iterations,
      residual: result.residual.toExponential(2),
      time: `${seconds.toFixed(3)} s (${backend})`,
      output: output ?? "none (name a file with --output)",
    });
}

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("solve a sparse linear system A x = b")
    .argument("<matrix>", "A, as a Matrix Market file")
    .argument("[b]", "b, as a Matrix Market file of one column (default: ones)")
    .option("--method <name>", "cg, bicgstab or gmres (default: gmres)")
    .option("--preconditioner <name>", "none, jacobi, ic0, ilu0 or ilut (default: none)")
    .option("--tolerance <number>", "the most that |b - A x| / |b| may be (default: 1e-8)", toNumber)
    .option("--max-iterations <count>", "when to give up (default: 10000)", toNumber)
    .option("--restart <count>", "the iterations in a cycle of gmres (default: 30)", toNumber)
    .option("--drop-tolerance <number>", "ilut drops what is this small beside its row (default: 1e-4)", toNumber)
    .option("--fill <count>", "the entries that ilut may add to a row on each side (default: 10)", toNumber)
    .option("--petsc <options>", 'hand the system to PETSc with these options, such as "-pc_type gamg"')
    .option("--guess <file>", "where to start (default: zeros)")
    .option("--plan <file>", "a plan from kerf tune")
    .option("--output <file>", "where to write x")
    .addHelpText("after", "\nExample:\n  kerf solve beam.mtx load.mtx --method cg --preconditioner ic0 --output x.mtx")
    .action(run);
  addMatrixOptions(command);
}
