// kerf evaluate

import type { Command } from "commander";
import type { Flags } from "./flags.js";
import { evaluateFiles } from "./kinds/index.js";
import { checkOutputs } from "./output.js";
import { addMeshOutputs, addSharedAliases, addSharedOptions } from "./shared-options.js";
import { printSummary } from "./summary.js";

function run(file: string, partitionFile: string, flags: Flags): void {
  checkOutputs(flags, [file, partitionFile]);
  printSummary(evaluateFiles(file, partitionFile, flags), flags);
}

export function addEvaluate(program: Command): void {
  const command = program
    .command("evaluate")
    .description("measure a partition, and check it against constraints")
    .argument("<file>", "anything that kerf partition reads")
    .argument("<partition>", "what kerf partition wrote for it")
    .addHelpText("after", "\nExample:\n  kerf evaluate circuit.hgr circuit.part -k 8")
    .action(run);
  addSharedOptions(command);
  addMeshOutputs(command);
  addSharedAliases(command);
}
