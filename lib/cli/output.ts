// The files that commands write, and where they print.

import { resolve } from "node:path";
import type { Command } from "commander";
import { activeBackend } from "../backend/select.js";
import { conflict } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import {
  checkWritable,
  isSameFile,
  observingWrites,
  printBytes,
  STANDARD_INPUT,
  STANDARD_OUTPUT,
} from "../io/files.js";
import type { Flags } from "./flags.js";
import { journal } from "./journal.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const OUTPUT_FLAGS = ["output", "tree", "distribution", "nodes", "mesh", "metrics"] as const;

let isListening = false;
let isStdoutTaken = false;

/** Prints to standard output, unless a file goes there. Setting up `process.stdout` takes longer than a small partition. */
export function print(text: string): void {
  if (isStdoutTaken) console.error("%s", text);
  // Only the stream knows how to show Unicode on a console of Windows.
  else if (process.platform === "win32" && process.stdout.isTTY) console.log("%s", text);
  else printBytes(Buffer.from(`${text}\n`));
}

function endBy(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal).kill(process.pid, signal);
}

/** Without the addon, signals wait for the event loop from the first write on. Removing a listener could lose one. */
function listen(): void {
  if (isListening) return;
  isListening = true;
  for (const signal of SIGNALS) process.on(signal, endBy);
  process.once("beforeExit", heedSignals);
}

/**
 * Runs what writes files. A signal that comes while one is unfinished takes effect afterwards, so that no partial file is
 * left. Await `heedSignals` before any long work that follows. With `isUpdate`, it is the job to replace what was read.
 */
export function uninterrupted(write: () => void, isUpdate = false): void {
  const signals = activeBackend().accelerators?.signals;
  try {
    observingWrites(
      { isUpdate, onStart: signals?.hold ?? listen, onDone: (name) => void journal.written.push(name) },
      write,
    );
  } finally {
    signals?.release();
  }
}

/** Ends the process if a signal waits. The event loop takes up to two turns to look for one. */
export async function heedSignals(): Promise<void> {
  for (let turn = 0; isListening && turn < 2; turn++) await new Promise((wake) => setImmediate(wake));
}

/** Lets `-` stand for standard input among the operands and the files to read, and for standard output among the others. */
export function resolveDashes(command: Command): void {
  const files = command.options
    .filter(({ flags }) => /<(file|stem)>/.test(flags))
    .map((option) => option.attributeName());
  const dashed = files.filter((name) => command.getOptionValue(name) === "-");
  if (dashed.includes("split")) throw conflict("--split writes several files, so it cannot write to standard output");
  const outputs = dashed.filter((name) => OUTPUT_FLAGS.some((flag) => flag === name));
  if (dashed.length - outputs.length + command.processedArgs.filter((word) => word === "-").length > 1)
    throw conflict("only one file can come from standard input");
  for (const name of dashed) command.setOptionValue(name, outputs.includes(name) ? STANDARD_OUTPUT : STANDARD_INPUT);
  command.processedArgs = command.processedArgs.map((word) => (word === "-" ? STANDARD_INPUT : word));
  isStdoutTaken = outputs.length > 0;
}

/** Whether `--output` names the partition that the command starts from, and so is to update it. */
export function updatesStart({ output, improve, repartition }: Flags): boolean {
  return output !== undefined && isSameFile(output, improve ?? repartition);
}

/** Fails before any work if an output cannot be written, or would replace an input or another output. */
export function checkOutputs(flags: Flags, operands: readonly string[] = []): void {
  const { fixed, together, target, coordinates, improve, repartition, output, split } = flags;
  const inputs = [...operands, fixed, together, target, coordinates];
  const outputs = [...OUTPUT_FLAGS.map((flag) => flags[flag]), split && `${split}.0.jsonl`].filter(
    (name) => name !== undefined,
  );
  if (new Set(outputs.map((name) => resolve(name))).size < outputs.length)
    throw new KerfError("INVALID_ARGUMENT", "two outputs have the same name");
  for (const name of outputs) checkWritable(name, name === output ? inputs : [...inputs, improve, repartition]);
}
