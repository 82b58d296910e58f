// The `kerf` command. Exit status: 0 done, 2 bad input or usage, 3 written but not feasible, 1 anything else.

import { Command, CommanderError } from "commander";
import { asLackOfMemory, KerfError } from "../core/errors.js";
import { guardInputs } from "../io/files.js";
import { addBuildCommands } from "./build-addons.js";
import { addEvaluate } from "./evaluate.js";
import { gpmetis } from "./gpmetis.js";
import { addInfo, version } from "./info.js";
import { keepJournal } from "./journal.js";
import { listMetisProgram, type MetisProgram, runMetisProgram } from "./metis-flags.js";
import { graphchk, m2gmetis } from "./metis-tools.js";
import { mpmetis } from "./mpmetis.js";
import { joinMtKahyparWords } from "./mtkahypar-words.js";
import { ndmetis } from "./ndmetis.js";
import { print, resolveDashes } from "./output.js";
import { addPartition } from "./partition.js";
import { addRankCommands } from "./ranks.js";
import { addReport } from "./report.js";
import { addRun } from "./run.js";
import { addSolve } from "./solve.js";
import { addTune } from "./tune.js";

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(error instanceof KerfError ? `kerf: ${error.message}` : error);
  const notTheUsersFault = [
    "OUT_OF_RESOURCES",
    "BACKEND_UNAVAILABLE",
    "COMMUNICATION_FAILED",
    "RANK_FAILED",
    "INTERNAL",
  ];
  if (!(error instanceof KerfError) || notTheUsersFault.includes(error.code)) return 1;
  return ["ENOSPC", "EIO", "EDQUOT", "EFBIG"].includes((error.cause as NodeJS.ErrnoException)?.code ?? "") ? 1 : 2;
}

keepJournal();
guardInputs();

const program = new Command("kerf")
  .description("Splits graphs, hypergraphs, meshes, points and matrices into balanced parts with little between them.")
  .version(version)
  .enablePositionalOptions()
  .hook("preAction", (_, command) => resolveDashes(command))
  .configureOutput({ writeOut: (text) => print(text.replace(/\n$/, "")) })
  .exitOverride()
  .showHelpAfterError("(add --help to see the options)")
  .addHelpText("afterAll", "\nExit status: 0 done, 2 bad input or usage, 3 done but not feasible, 1 anything else.");
// The commonest command need not wait for the options of the others.
const others =
  process.argv[2] === "partition"
    ? []
    : [addEvaluate, addReport, addRun, addSolve, addTune, addRankCommands, addBuildCommands, addInfo];
for (const add of [addPartition, ...others]) add(program);
const metisPrograms: readonly MetisProgram[] = [gpmetis, mpmetis, ndmetis, m2gmetis, graphchk];
for (const metisProgram of metisPrograms) listMetisProgram(program, metisProgram);

async function run(): Promise<void> {
  const metisProgram = metisPrograms.find(({ name }) => name === process.argv[2]);
  if (metisProgram) runMetisProgram(metisProgram, process.argv.slice(3));
  else await program.parseAsync(joinMtKahyparWords(process.argv));
}

run().catch((error: unknown) => {
  process.exitCode = statusOf(asLackOfMemory("the input", error));
});
