// The options that say how to read the input and what a partition of it must meet.

import { type Command, InvalidArgumentError, Option } from "commander";
import { conflict } from "../core/checks.js";
import { parseNumber } from "../io/text/scanner.js";
import { MATRIX_METHODS } from "../matrix/partition.js";
import { MESH_MODELS } from "../mesh/partition.js";
import { PERIODIC_MODES } from "../mesh/periodic.js";
import { TOUCHING_MODES } from "../mesh/touching.js";
import type { Constraints } from "../partition/options.js";
import { POINT_METHODS } from "../space/cuts.js";
import { addReadingOptions, type ReadingFlags } from "./reading-options.js";

export interface SharedFlags extends ReadingFlags {
  readonly k?: number;
  readonly epsilon?: number[];
  readonly capacities?: number[];
  readonly shares?: number[];
  readonly minWeights?: number[];
  readonly maxPartWeight?: number[];
  readonly fixed?: string;
  readonly together?: string;
  readonly contiguous?: boolean;
  readonly target?: string;
  readonly hierarchy?: number[];
  readonly distances?: number[];
  readonly json?: boolean;
}

export function toNumber(text: string): number {
  const value = parseNumber(text.trim());
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

export function toNumbers(text: string, earlier: number[] = []): number[] {
  return [
    ...earlier,
    ...text
      .trim()
      .split(/\s*,\s*|\s+/)
      .map(toNumber),
  ];
}

/** The flag that sets the option `name`. */
export function spell(name: string): string {
  return name === "k" ? "-k" : `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Makes `flags` another spelling of the option `name`. */
export function addAlias(
  command: Command,
  flags: string,
  name: string,
  parse: (text: string, earlier: never) => unknown = String,
): void {
  const option = new Option(flags, `the same as ${spell(name)}`);
  command.addOption(option.helpGroup("Mt-KaHyPar's spellings:"));
  command.on(`option:${option.name()}`, (text: string) => {
    try {
      delete command.opts()[option.attributeName()];
      command.setOptionValue(name, parse(text, command.getOptionValue(name) as never));
    } catch (error) {
      command.error(`error: option '${flags}' argument '${text}' is invalid. ${(error as Error).message}`);
    }
  });
}

export function addSharedOptions(command: Command): void {
  command
    .hook("preAction", () => checkEpsilon(command.opts()))
    .optionsGroup("Constraints:")
    .option("-k <parts>", "the number of parts", toNumber)
    .option(
      "-e, --epsilon <list>",
      "the imbalance allowed, as a fraction, or one for each vertex weight (default: 0.03)",
      toNumbers,
    )
    .option("--capacities <list>", "the most that each part may weigh, such as 400,300,300", toNumbers)
    .option("--shares <list>", "the share of the weight that each part should have", toNumbers)
    .option(
      "--min-weights <list>",
      "the least that a part may weigh: one for all, or one for each; 0 lets parts starve",
      toNumbers,
    )
    .option("--max-part-weight <list>", "in place of -k: a cap on the weight of a part", toNumbers)
    .option("-f, --fixed <file>", "a file with a part or -1 for each vertex")
    .option("--together <file>", "a file with a group number or -1 for each vertex; a group stays in one part")
    .option("--contiguous", "each part must be connected")
    .option("-g, --target <file>", "a graph with a vertex for each part to map onto; its weights are distances")
    .option(
      "--hierarchy <list>",
      "in place of -k: a machine to map onto, such as 8,2,16 for nodes, sockets and cores",
      toNumbers,
    )
    .option("--distances <list>", "the distance across each of its levels (default: ...,100,10,1)", toNumbers)
    .option("--conformal", "for a matrix: x[i] and y[i] must have one owner")
    .optionsGroup("Input and output:")
    .addOption(
      new Option("--method <name>", "by default multilevel, and rcb for points and with --coordinates").choices([
        "multilevel",
        ...POINT_METHODS,
        ...MATRIX_METHODS,
      ]),
    )
    .addOption(new Option("--model <name>", "what stands for a mesh (default: dual)").choices(MESH_MODELS))
    .option(
      "--common-nodes <count>",
      "cells of a mesh are neighbours if they share so many nodes, and not a face",
      toNumber,
    )
    .addOption(
      new Option("--periodic <mode>", "what periodic partners in a mesh are (default: neighbors)").choices(
        PERIODIC_MODES,
      ),
    )
    .addOption(
      new Option("--touching <mode>", "what cells with nodes at the same places are (default: neighbors)").choices(
        TOUCHING_MODES,
      ),
    )
    .option(
      "--loose-elements",
      "all shells and beams that lie on no cell of a mesh are cells, even construction geometry",
    )
    .option("--no-loose-elements", "they are not balanced, and go to the part of the first cell")
    .option("--merge-nodes", "nodes of a mesh that lie at one place become one")
    .option("--merge-tolerance <distance>", "so do those that are this near", toNumber)
    .option("--coordinates <file>", "the place of each vertex of a graph")
    .option("--json", "print one JSON object in place of the summary");
  addReadingOptions(command);
}

/** What both `partition` and `evaluate` can write for a mesh. */
export function addMeshOutputs(command: Command): void {
  command
    .option("--nodes <file>", "where to write the part of each node of a mesh")
    .option("--mesh <file>", "where to write a mesh with its parts, in the format that the ending names")
    .option("--binary", "that mesh is binary, where its format has both forms")
    .option("--parts-as-references", "a Medit file has each cell's part plus 1 in place of its reference")
    .option("--boundary", "it has the elements of the boundary (the default)")
    .option("--no-boundary", "it has only the cells")
    .option("--split <stem>", "writes each part of a mesh to STEM.PART.jsonl")
    .option("--ghost-layers <count>", "the layers of other parts' cells in those files (default: 0)", toNumber)
    .option("--metrics <file>", "where to write all metrics of a mesh");
}

export function addSharedAliases(command: Command): void {
  addAlias(command, "--blocks <parts>", "k", toNumber);
  addAlias(command, "--part-weights <weights>", "capacities", toNumbers);
  addAlias(command, "--fixed-vertices <file>", "fixed");
  addAlias(command, "--target-graph-file <file>", "target");
  addAlias(command, "--input-file-format <format>", "format");
}

export function oneOrAll(list: number[] | undefined): number | number[] | undefined {
  return list?.length === 1 ? list[0] : list;
}

/** hMETIS and KaHIP take a percentage. As a fraction, it would leave most parts nearly empty. */
function checkEpsilon({ epsilon = [], minWeights, capacities }: SharedFlags): void {
  const most = Math.max(...epsilon);
  if (most < 1 || minWeights || capacities) return;
  const message = `--epsilon is a fraction: ${most} lets a part weigh ${1 + most} times its share, and ${most}% is ${most / 100}`;
  throw conflict(`${message}; to allow so much, add --min-weights 0 or give --capacities`);
}

/** The constraints that every kind of input takes. */
export function balanceOf({
  k,
  epsilon,
  capacities,
  shares,
}: SharedFlags): Pick<Constraints, "k" | "epsilon" | "capacities" | "shares"> {
  return { k, epsilon: oneOrAll(epsilon), capacities, shares };
}
