// kerf report

import { basename } from "node:path";
import type { Command } from "commander";
import { itemsOf } from "../backend/request.js";
import { conflict } from "../core/checks.js";
import { STANDARD_INPUT } from "../io/files.js";
import { limitsOf } from "../partition/request.js";
import { writeReport } from "../report/page.js";
import type { Flags } from "./flags.js";
import { describeWritten } from "./journal.js";
import { evaluateFiles } from "./kinds/index.js";
import { checkOutputs, uninterrupted } from "./output.js";
import { addSharedAliases, addSharedOptions, balanceOf, oneOrAll } from "./shared-options.js";
import { formatCell, printSummary, type Report, rowsOf } from "./summary.js";

/** The limits follow from the totals, so the parts can stand for their items. */
function partLimits({ k, partWeights }: Report, flags: Flags): Float64Array {
  const dimensions = partWeights.length / k;
  const cap = oneOrAll(flags.maxPartWeight);
  if (cap !== undefined) return partWeights.map((_, i) => (typeof cap === "number" ? cap : cap[i % dimensions]));
  return limitsOf(itemsOf(k, partWeights, dimensions), { ...balanceOf(flags), k }).max;
}

function run(file: string, partitionFile: string, flags: Flags): void {
  if (partitionFile === STANDARD_INPUT && flags.output === undefined) throw conflict("name the page with --output");
  const { output = `${partitionFile}.html` } = flags;
  checkOutputs({ ...flags, output }, [file, partitionFile]);
  const summary = evaluateFiles(file, partitionFile, flags);
  const { report, subject } = summary;
  const facts = Object.entries(rowsOf(summary)).flatMap(([name, cell]) =>
    cell === undefined ? [] : [[name, formatCell(cell)]],
  );
  uninterrupted(() =>
    writeReport(output, { ...report, title: basename(file), subject, facts, limits: partLimits(report, flags) }),
  );
  printSummary(summary, flags, { output: undefined, report: describeWritten() });
}

export function addReport(program: Command): void {
  const command = program
    .command("report")
    .description("draw a partition, its loads and its traffic on one self-contained HTML page")
    .argument("<file>", "anything that kerf partition reads")
    .argument("<partition>", "what kerf partition wrote for it")
    .addHelpText("after", "\nExample:\n  kerf report wing.msh wing.part --output wing.html")
    .action(run);
  addSharedOptions(command);
  command.option("--output <file>", "where to write the page (default: PARTITION.html)");
  addSharedAliases(command);
}
