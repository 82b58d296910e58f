// kerf evaluate

import type { Command } from "commander";
import { activeBackend } from "../backend/select.js";
import { readPartition } from "../io/partition-file.js";
import { evaluate } from "../partition/partition.js";
import { printReport } from "./report.js";
import {
  addSharedAliases,
  addSharedOptions,
  constraintsOf,
  fileOptionsOf,
  readInput,
  type SharedFlags,
} from "./shared-options.js";

function run(file: string, partitionFile: string, flags: SharedFlags): void {
  const structure = readInput(file, flags);
  const parts = readPartition(partitionFile, { ...fileOptionsOf(structure), k: flags.k });
  const constraints = constraintsOf(structure, flags);
  const start = performance.now();
  const evaluation = evaluate(structure, parts, constraints);
  const seconds = (performance.now() - start) / 1000;
  printReport(structure, { ...evaluation, backend: activeBackend().name, seconds }, flags.json);
}

export function addEvaluate(program: Command): void {
  const command = program
    .command("evaluate")
    .description("measure a partition, and check it against constraints")
    .argument("<file>", "a graph or a hypergraph")
    .argument("<partition>", "a file with the part of each vertex")
    .addHelpText("after", "\nExample:\n  kerf evaluate circuit.hgr circuit.part -k 8")
    .action(run);
  addSharedOptions(command);
  addSharedAliases(command);
}
