import { conflict } from "../../core/checks.js";
import { textFile } from "../../io/text/encoding.js";
import { headOf } from "../../io/text/head.js";
import type { Flags } from "../flags.js";
import { spell } from "../shared-options.js";
import type { Kind } from "./kind.js";
import { matrixKind } from "./matrix.js";
import { meshKind } from "./mesh.js";
import { placedKind, pointsKind } from "./points.js";
import { structureKind } from "./structure.js";

const COMMON: readonly string[] = [
  "k",
  "epsilon",
  "capacities",
  "shares",
  "method",
  "seed",
  "threads",
  "format",
  "encoding",
  "output",
  "json",
];
const KINDS: readonly Kind[] = [placedKind, matrixKind, meshKind, pointsKind, structureKind];

/** The kind of input that a file and the flags stand for. A flag that it would ignore is an error. */
export function kindOf(file: string, flags: Flags): Kind {
  const kind = KINDS.find((candidate) => candidate.accepts(file, flags)) as Kind;
  const foreign = Object.keys(flags).find(
    (name) => !COMMON.includes(name) && !kind.flags.includes(name as keyof Flags),
  );
  if (foreign) throw conflict(`${spell(foreign)} does not go with ${kind.name}`);
  return kind;
}

/** Measures a partition file. A distribution tells by its first line that the entries are split. */
export function evaluateFiles(file: string, partitionFile: string, flags: Flags): ReturnType<Kind["evaluate"]> {
  const isDistribution =
    flags.method === undefined && headOf(textFile(partitionFile)).text.startsWith("%kerf-distribution");
  const settled: Flags = isDistribution ? { ...flags, method: "fine-grain" } : flags;
  return kindOf(file, settled).evaluate(file, partitionFile, settled);
}
