// The files that commands write, and where they print.

import { resolve } from "node:path";
import type { Command } from "commander";
import { conflict } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { checkWritable, observingWrites, printBytes, STANDARD_INPUT, STANDARD_OUTPUT } from "../io/files.js";
import type { Flags } from "./flags.js";
import { journal } from "./journal.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const OUTPUT_FLAGS = ["output", "tree", "distribution", "nodes", "mesh", "metrics"] as const;

let release: Promise<void> | undefined;
let isStdoutTaken = false;

/** Prints to standard output, unless a file goes there. Setting up `process.stdout` takes longer than a small partition. */
export function print(text: string): void {
  if (isStdoutTaken) console.error("%s", text);
  // Only the stream knows how to show Unicode on a console of Windows.
  else if (process.platform === "win32" && process.stdout.isTTY) console.log("%s", text);
  else printBytes(Buffer.from(`${text}\n`));
}

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, endBy);
  release = undefined;
}

function endBy(signal: NodeJS.Signals): void {
  stopListening();
  process.kill(process.pid, signal);
}

const nextTurn = (): Promise<void> => new Promise((wake) => setImmediate(wake));

/** While there is a listener, a signal waits for the event loop. That takes up to two turns to look for signals. */
function holdSignals(): void {
  if (!release) for (const signal of SIGNALS) process.on(signal, endBy);
  const own: Promise<void> = nextTurn()
    .then(nextTurn)
    .then(() => (release === own ? stopListening() : release));
  release = own;
}

/**
 * Runs what writes files. A signal that comes while one is unfinished takes effect afterwards, so that no partial file is
 * left. Await `signalsReleased` before any long work that follows.
 */
export function uninterrupted(write: () => void): void {
  observingWrites({ onStart: holdSignals, onDone: (name) => void journal.written.push(name) }, write);
}

/** Ends the process if a signal came during a write. From then on, a signal ends it at once again. */
export async function signalsReleased(): Promise<void> {
  await release;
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

/** Fails before any work if an output cannot be written, or would replace an input or another output. */
export function checkOutputs(flags: Flags, operands: readonly string[]): void {
  const inputs = [...operands, flags.fixed, flags.together, flags.target, flags.coordinates].filter(
    (name) => name !== undefined,
  );
  const outputs = [...OUTPUT_FLAGS.map((flag) => flags[flag]), flags.split && `${flags.split}.0.jsonl`].filter(
    (name) => name !== undefined,
  );
  if (new Set(outputs.map((name) => resolve(name))).size < outputs.length)
    throw new KerfError("INVALID_ARGUMENT", "two outputs have the same name");
  for (const name of outputs) checkWritable(name, inputs);
}
