// kerf solve

import type { Command } from "commander";
import { activeBackend } from "../backend/select.js";
import { KerfError } from "../core/errors.js";
import { checkWritable, isSameFile } from "../io/files.js";
import { textFile } from "../io/text/encoding.js";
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
  if (output !== undefined) checkWritable(output, [file, rightFile, planFile]);
  applyThreads(flags);
  const matrix = readMatrix(file);
  const { rows, complex } = matrix;
  const readColumns = (name: string): MultiVector => {
    const found = readVectors(name);
    if (found.rows !== rows || (found.complex && !complex)) {
      const [expected, kind] = [`${complex ? "" : "real "}vectors of ${rows} rows`, found.complex ? "complex" : "real"];
      const message = `${name} must hold ${expected}, but is ${kind} and ${found.rows} by ${found.columns}`;
      throw new KerfError("INVALID_FILE", message);
    }
    if (found.complex === complex) return found;
    const pairs = new Float64Array(2 * found.data.length).map((_, i) => (i % 2 === 0 ? found.data[i / 2] : 0));
    return MultiVector.view(pairs, { rows, columns: found.columns, complex });
  };
  const b = rightFile === undefined ? MultiVector.zeros({ rows, complex }).fill(1) : readColumns(rightFile);
  const guess = guessFile === undefined ? undefined : readColumns(guessFile);
  const plan =
    planFile === undefined ? undefined : Scanner.open(textFile(planFile), (text) => text.preview().join("\n"));

  const start = performance.now();
  if (plan !== undefined) matrix.applyPlan(plan);
  const { x, each, ...result } = solve(matrix, b, { ...options, guess });
  const seconds = (performance.now() - start) / 1000;
  const shape = { rows, columns: b.columns, complex };
  if (output !== undefined)
    uninterrupted(() => writeVectors(output, MultiVector.view(x, shape)), isSameFile(output, guessFile));

  const backend = activeBackend().name;
  if (!result.converged) process.exitCode = 3;
  if (json) print(JSON.stringify({ ...result, each: each?.map(({ x: _, ...own }) => own), backend, seconds }));
  else
    printTable({
      matrix: describeMatrix(matrix),
      format: summarizePlan(matrix.plan),
      ...(result.method && { method: [result.method, result.preconditioner].filter(Boolean).join(" with ") }),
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
    .argument("[b]", "b, as a Matrix Market file with a column for each right-hand side (default: ones)")
    .option("--method <name>", "direct, cg, bicgstab or gmres (default: chosen, or gmres beside its options)")
    .option("--preconditioner <name>", "none, jacobi, ic0, ilu0 or ilut (default: none)")
    .option("--tolerance <number>", "the most that |b - A x| / |b| may be (default: 1e-8)", toNumber)
    .option("--max-iterations <count>", "when to give up (default: 10000)", toNumber)
    .option("--restart <count>", "the iterations in a cycle of gmres (default: 30)", toNumber)
    .option("--drop-tolerance <number>", "ilut drops what is this small beside its row (default: 1e-4)", toNumber)
    .option("--fill <count>", "the entries that ilut may add to a row on each side (default: 10 or 50)", toNumber)
    .option("--petsc <options>", 'hand the system to PETSc with these options, such as "-pc_type gamg"')
    .option("--guess <file>", "where to start (default: zeros)")
    .option("--plan <file>", "a plan from kerf tune")
    .option("--output <file>", "where to write x")
    .addHelpText("after", "\nExample:\n  kerf solve beam.mtx load.mtx --output x.mtx")
    .action(run);
  addMatrixOptions(command);
}
