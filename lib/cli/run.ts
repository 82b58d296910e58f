// kerf run

import type { Command } from "commander";
import { checkInteger } from "../core/checks.js";
import { runScript } from "../script/run.js";
import { heedSignals, print, uninterrupted } from "./output.js";
import { encodingOption } from "./reading-options.js";
import { toNumber } from "./shared-options.js";

async function run(file: string, { parts, encoding }: { parts: number; encoding?: string }): Promise<void> {
  const host = {
    print,
    warn: (text: string) => console.error("kerf: %s", text),
    write(action: () => void, isUpdate?: boolean) {
      uninterrupted(action, isUpdate);
      return heedSignals();
    },
  };
  if (!(await runScript(file, checkInteger("--parts", parts, 1), host, encoding))) process.exitCode = 3;
}

export function addRun(program: Command): void {
  program
    .command("run")
    .description("run a script of PMDBtool's commands on a mesh")
    .argument("<script>", "a file with a command on each line")
    .requiredOption("--parts <count>", "the number of parts, which stand for processors", toNumber)
    .addOption(encodingOption())
    .addHelpText("after", "\nExample:\n  kerf run adapt.script --parts 8")
    .action(run);
}
