// Makes one call in a new process, so that its memory can be measured and it can be stopped.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { PartitionOptions } from "kerf";

export interface Call {
  /** A METIS or hMETIS file, or the edges of a mesh to generate. */
  readonly input: string | number;
  /** Without them, the call is to `nestedDissection`. */
  readonly options?: PartitionOptions;
}

export interface Measurement {
  /** Edges or pins. */
  readonly size: number;
  readonly seconds: number;
  /** For an order, the entries of the factor. */
  readonly objective: number;
  readonly feasible: boolean;
  /** The most bytes that the process has held: at its start, with kerf loaded, with the input, and after the call. */
  readonly peaks: Readonly<Record<"idle" | "loaded" | "input" | "done", number>>;
}

const PROGRAM = fileURLToPath(new URL("alone-process.js", import.meta.url));

/** Returns nothing if the process is stopped after `timeout` seconds. */
export function runAlone(call: Call): Measurement;
export function runAlone(call: Call, timeout: number): Measurement | undefined;
export function runAlone(call: Call, timeout = 0): Measurement | undefined {
  const { status, signal, error, stdout } = spawnSync(process.execPath, [PROGRAM, JSON.stringify(call)], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    timeout: Math.ceil(1000 * timeout),
  });
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") return undefined;
  if (status !== 0) throw new Error(`${JSON.stringify(call)} ended with ${signal ?? status}`, { cause: error });
  return JSON.parse(stdout);
}
