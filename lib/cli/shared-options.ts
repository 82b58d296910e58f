// The options that say how to read the input and what a partition of it must meet.

import { type Command, InvalidArgumentError, Option } from "commander";
import { readFixed } from "../io/partition-file.js";
import { formatByName, GRAPH_FORMATS, type GraphFormat, readGraph, readHypergraph } from "../io/read.js";
import { parseNumber } from "../io/scanner.js";
import { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import type { Constraints } from "../partition/options.js";

export interface SharedFlags {
  readonly k?: number;
  readonly epsilon?: number[];
  readonly capacities?: number[];
  readonly shares?: number[];
  readonly minWeights?: number[];
  readonly maxPartWeight?: number[];
  readonly fixed?: string;
  readonly contiguous?: boolean;
  readonly target?: string;
  readonly format?: GraphFormat | "hmetis";
  readonly header?: boolean;
  readonly unweighted?: boolean;
  readonly json?: boolean;
}

export function toNumber(text: string): number {
  const value = parseNumber(text.trim());
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

function toNumbers(text: string, earlier: number[] = []): number[] {
  return [
    ...earlier,
    ...text
      .trim()
      .split(/\s*,\s*|\s+/)
      .map(toNumber),
  ];
}

/** Makes `flags` another spelling of the option `name`. */
export function addAlias(
  command: Command,
  flags: string,
  name: string,
  parse: (text: string, earlier: never) => unknown = String,
): void {
  const option = new Option(
    flags,
    `the same as --${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`.replace("--k", "-k"),
  );
  command.addOption(option.helpGroup("Mt-KaHyPar's spellings:"));
  command.on(`option:${option.name()}`, (text: string) => {
    try {
      command.setOptionValue(name, parse(text, command.getOptionValue(name) as never));
    } catch (error) {
      command.error(`error: option '${flags}' argument '${text}' is invalid. ${(error as Error).message}`);
    }
  });
}

export function addSharedOptions(command: Command): void {
  command
    .optionsGroup("Constraints:")
    .option("-k <parts>", "the number of parts", toNumber)
    .option("-e, --epsilon <list>", "the imbalance allowed, or one for each vertex weight (default: 0.03)", toNumbers)
    .option("--capacities <list>", "the most that each part may weigh, such as 400,300,300", toNumbers)
    .option("--shares <list>", "the share of the weight that each part should have", toNumbers)
    .option("--min-weights <list>", "the least that a part may weigh: one for all, or one for each", toNumbers)
    .option("--max-part-weight <list>", "in place of -k: a cap on the weight of a part", toNumbers)
    .option("-f, --fixed <file>", "a file with a part or -1 for each vertex")
    .option("--contiguous", "each part must be connected")
    .option("-g, --target <file>", "a graph with a vertex for each part to map onto; its weights are distances")
    .optionsGroup("Input and output:")
    .addOption(
      new Option("--format <format>", "by default the file's name tells").choices(["hmetis", ...GRAPH_FORMATS]),
    )
    .option("--header", "the first row of an edge list names the columns")
    .option("--no-header", "it does not")
    .option("--unweighted", "an edge list has no column of weights")
    .option("--json", "print one JSON object in place of the summary");
}

export function addSharedAliases(command: Command): void {
  addAlias(command, "--blocks <parts>", "k", toNumber);
  addAlias(command, "--part-weights <weights>", "capacities", toNumbers);
  addAlias(command, "--fixed-vertices <file>", "fixed");
  addAlias(command, "--target-graph-file <file>", "target");
  addAlias(command, "--input-file-format <format>", "format");
}

/** Mt-KaHyPar gives each part weight a word of its own. This makes one word of them, so that a file name may follow. */
export function joinPartWeights(words: readonly string[]): string[] {
  const joined: string[] = [];
  for (const word of words) {
    const continues = /^--part-weights(=|$)/.test(joined.at(-1) ?? "") && !Number.isNaN(parseNumber(word));
    joined.push(continues ? `${joined.pop()},${word}`.replace(/^--part-weights,/, "--part-weights=") : word);
  }
  return joined;
}

export function readInput(
  file: string,
  { format = formatByName(file), header, unweighted }: SharedFlags,
): Graph | Hypergraph {
  return format === "hmetis"
    ? readHypergraph(file)
    : readGraph(file, { format, header, weighted: unweighted ? false : undefined });
}

/** What a partition file for this input must agree with. */
export function fileOptionsOf(structure: Graph | Hypergraph): { numVertices: number; labels?: readonly string[] } {
  return { numVertices: structure.numVertices, labels: structure instanceof Graph ? structure.labels : undefined };
}

export function constraintsOf(structure: Graph | Hypergraph, flags: SharedFlags): Constraints {
  const { k, capacities, shares, contiguous, fixed, target } = flags;
  const oneOrAll = (list: number[] | undefined): number | number[] | undefined => (list?.length === 1 ? list[0] : list);
  return {
    k,
    capacities,
    shares,
    contiguous,
    epsilon: oneOrAll(flags.epsilon),
    minWeights: oneOrAll(flags.minWeights),
    maxPartWeight: oneOrAll(flags.maxPartWeight),
    fixed: fixed === undefined ? undefined : readFixed(fixed, { ...fileOptionsOf(structure), k }),
    target: target === undefined ? undefined : readGraph(target, { mirrorWeights: true }),
  };
}
