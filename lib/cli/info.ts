// kerf info

import { createRequire } from "node:module";
import type { Command } from "commander";
import { activeBackend } from "../backend/select.js";
import { print } from "./output.js";
import { printTable } from "./summary.js";

export const version: string = createRequire(import.meta.url)("../../package.json").version;

export function addInfo(program: Command): void {
  program
    .command("info")
    .description("show the backend, the instruction set and the threads that kerf would use")
    .option("--json", "print one JSON object")
    .action(({ json }: { json?: boolean }) => {
      const { name: backend, instructionSet, threads } = activeBackend();
      if (json) return print(JSON.stringify({ version, backend, instructionSet, threads }));
      printTable({ version, backend, "instruction set": instructionSet, threads });
    });
}
