// What Mt-KaHyPar's command lines have that is more than another name for a flag.

import { basename, dirname, join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { conflict } from "../core/checks.js";
import { warn } from "../core/warnings.js";
import { parseNumber } from "../io/text/scanner.js";
import type { Flags } from "./flags.js";

export interface MtKahyparFlags {
  readonly writePartitionFile?: boolean;
  readonly partitionOutputFolder?: string;
  readonly showDetailedTimings?: boolean;
  readonly instanceType?: string;
  readonly verbose?: boolean;
  readonly enableProgressBar?: boolean;
}

/**
 * Makes the command line one that commander can parse. `-h FILE` becomes the operand, if there is no other, and the words
 * after `--part-weights` become one, so that a file name may follow.
 */
export function joinMtKahyparWords(words: readonly string[]): string[] {
  const joined: string[] = [];
  for (const [i, word] of words.entries()) {
    const namesInput = i > 2 && words[2] === "partition" && /^[^-]/.test(words[i + 1] ?? "-");
    if (namesInput && (word === "-h" || word === "--hypergraph")) continue;
    const continues = /^--part-weights(=|$)/.test(joined.at(-1) ?? "") && !Number.isNaN(parseNumber(word));
    if (continues) joined.push(`${joined.pop()},${word}`.replace(/^--part-weights,/, "--part-weights="));
    else joined.push(words[2] === "partition" ? word.replace(/^--hypergraph=/, "") : word);
  }
  return joined;
}

function toTruth(text: string): boolean {
  if (/^(true|1|yes|on)$/i.test(text)) return true;
  if (/^(false|0|no|off)$/i.test(text)) return false;
  throw new InvalidArgumentError("It must be true or false.");
}

export function addMtKahyparOptions(command: Command): void {
  const options = [
    new Option("--write-partition-file <truth>", "writes FILE.partK.epsilonE.seedS.KaHyPar").argParser(toTruth),
    new Option("--partition-output-folder <folder>", "where that file goes (default: beside the input)"),
    new Option("--instance-type <type>", "accepted; the file decides").choices(["graph", "hypergraph"]),
    new Option("--verbose <truth>", "accepted; the summary is always printed").argParser(toTruth),
    new Option("--enable-progress-bar <truth>", "accepted; a terminal always gets one").argParser(toTruth),
    new Option("--show-detailed-timings <truth>", "accepted; the summary has the whole time").argParser(toTruth),
  ];
  for (const option of options) command.addOption(option.helpGroup("Mt-KaHyPar's spellings:"));
}

/** The flags without Mt-KaHyPar's. `output` is then the file that Mt-KaHyPar would write, if one is asked for. */
export function resolveMtKahyparFlags(file: string, given: Flags & MtKahyparFlags): Flags {
  const { writePartitionFile, partitionOutputFolder, showDetailedTimings, ...others } = given;
  const { instanceType: _, verbose: __, enableProgressBar: ___, ...flags } = others;
  if (showDetailedTimings) warn("--show-detailed-timings has no effect: kerf gives the time of the whole call");
  if (!writePartitionFile && partitionOutputFolder !== undefined)
    warn("--partition-output-folder has no effect without --write-partition-file=true");
  if (!writePartitionFile) return flags;
  const { output, k, epsilon = [0.03], seed = 0 } = flags;
  if (output !== undefined) throw conflict("--write-partition-file and --output both name the file; give one of them");
  if (k === undefined) throw conflict("--write-partition-file needs -k, which is part of the file's name");
  const name = `${basename(file)}.part${k}.epsilon${epsilon[0].toFixed(6).replace(/0+$/, "")}.seed${seed}.KaHyPar`;
  return { ...flags, output: join(partitionOutputFolder ?? dirname(file), name) };
}
