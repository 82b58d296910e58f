// kerf tune

import type { Command } from "commander";
import { activeBackend } from "../backend/select.js";
import { checkWritable } from "../io/files.js";
import { writeText } from "../io/text/streams.js";
import { readMatrix, type TuneOptions } from "../sparse/index.js";
import { addMatrixOptions, applyThreads, describeMatrix, type MatrixFlags, summarizePlan } from "./matrix-options.js";
import { print, uninterrupted } from "./output.js";
import { toNumber } from "./shared-options.js";
import { printTable } from "./summary.js";

function run(file: string, flags: MatrixFlags & TuneOptions): void {
  const { output, threads: _, json, ...options } = flags;
  if (output !== undefined) checkWritable(output, [file]);
  applyThreads(flags);
  const matrix = readMatrix(file);
  const result = matrix.tune(options);
  if (output !== undefined) uninterrupted(() => writeText(output, [result.plan]));
  const backend = activeBackend().name;
  if (json) print(JSON.stringify({ ...result, backend }));
  else
    printTable({
      matrix: describeMatrix(matrix),
      format: summarizePlan(result.plan),
      speedup: result.speedup.toFixed(2),
      time: `${result.seconds.toFixed(3)} s (${backend})`,
      output: output ?? "none (name a file with --output)",
    });
}

export function addTune(program: Command): void {
  const command = program
    .command("tune")
    .description("find the fastest format for the products of a sparse matrix")
    .argument("<matrix>", "a Matrix Market file")
    .option("--calls <count>", "how many products are to come", toNumber, 1000)
    .option("--transpose-calls <count>", "how many products of the transpose are to come", toNumber)
    .option("--vectors <count>", "how many vectors each product will have (default: 1)", toNumber)
    .option("--layout <name>", "column or row: how those vectors lie (default: column)")
    .option("--block <size>", "the size of its dense blocks, such as 3x3", (text) => text.split(/[x,]/i).map(toNumber))
    .option("--formats <list>", "some of blocks, sliced, diagonals and symmetric", (text) => text.split(/\s*,\s*/))
    .option("--no-reorder", "keep the order of rows and columns")
    .option("--output <file>", "where to write the plan")
    .addHelpText("after", "\nExample:\n  kerf tune beam.mtx --output beam.plan")
    .action(run);
  addMatrixOptions(command);
}
