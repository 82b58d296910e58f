// What the commands on sparse matrices share.

import type { Command } from "commander";
import { setThreads } from "../sparse/index.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import { toNumber } from "./shared-options.js";

export interface MatrixFlags {
  readonly output?: string;
  readonly threads?: number;
  readonly json?: boolean;
}

export function addMatrixOptions(command: Command): void {
  command
    .option("-t, --threads <count>", "how many threads to use (default: every core)", toNumber)
    .option("--json", "print one JSON object in place of the summary");
}

export function applyThreads({ threads }: MatrixFlags): void {
  if (threads !== undefined) setThreads(threads);
}

export function describeMatrix({ rows, columns, numEntries, complex }: SparseMatrix): string {
  const [height, width, entries] = [rows, columns, numEntries].map((count) => count.toLocaleString("en-US"));
  return `${height} by ${width}, ${entries} ${complex ? "complex" : "real"} entries`;
}

/** The formats of a plan, on one line. */
export function summarizePlan(plan: string): string {
  return plan.trim().split("\n").slice(1).join(", ").replace("product ", "");
}
