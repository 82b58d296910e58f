// Graphs and hypergraphs, by the multilevel engine.

import { countPieces } from "../../backend/measures.js";
import { withThreads } from "../../backend/select.js";
import { greatest } from "../../core/arrays.js";
import { conflict } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { warn } from "../../core/warnings.js";
import { formatOf } from "../../io/formats.js";
import { isMostlyUnmentioned } from "../../io/graphs/edges.js";
import { type GraphFormat, type ReadHypergraphOptions, readGraph, readHypergraph } from "../../io/read.js";
import { readingOf } from "../../io/reading.js";
import { type PartitionFileOptions, readFixed, readPartition, writePartition } from "../../io/tables/partition-file.js";
import { NAME_THE_ENCODING } from "../../io/text/encoding.js";
import { Graph } from "../../model/graph.js";
import type { Hypergraph } from "../../model/hypergraph.js";
import { inputOf } from "../../partition/input.js";
import type { Constraints, PartitionOptions } from "../../partition/options.js";
import {
  evaluate,
  improveAsync,
  type PartitionResult,
  partition,
  partitionAsync,
  repartitionAsync,
} from "../../partition/partition.js";
import type { Flags } from "../flags.js";
import { withProgress } from "../progress.js";
import { TABLE_FLAGS, weightedBy } from "../reading-options.js";
import { balanceOf, oneOrAll, spell } from "../shared-options.js";
import { listCounts, type Report, type Summary, timed } from "../summary.js";
import { type Kind, MOST_ISOLATED, type Solution } from "./kind.js";

type Structure = Graph | Hypergraph;

export const ENGINE_FLAGS = [
  ...(["minWeights", "maxPartWeight", "fixed", "together", "contiguous"] as const),
  ...(["target", "hierarchy", "distances"] as const),
  ...(["objective", "fewestNeighbors"] as const),
  ...(["preset", "scheme", "runs", "vCycles", "timeLimit", "improve", "repartition", "migrationCost"] as const),
];

export const EDGE_FLAGS = [...TABLE_FLAGS, "ends"] as const;

function readAsFlagged(file: string, flags: Flags): Structure {
  const { format, encoding, header, separator, decimal, ends, threads } = flags;
  const { holds, title } = formatOf(file, flags);
  if (holds !== "hypergraph") {
    if (flags.weightColumn?.[1] !== undefined)
      throw conflict("an edge has one weight, so --weight-column takes one column");
    const table = {
      header,
      separator,
      decimal,
      ends,
      weightColumn: flags.weightColumn?.[0],
      weighted: weightedBy(flags),
    };
    return withThreads(threads, () => readGraph(file, { format: format as GraphFormat, encoding, ...table }));
  }
  const idle = EDGE_FLAGS.find((name) => flags[name] !== undefined);
  if (idle) warn(`${spell(idle)} has no effect on ${title}`);
  return withThreads(threads, () =>
    readHypergraph(file, { format: format as ReadHypergraphOptions["format"], encoding }),
  );
}

/** The formats in which a vertex needs no line of its own. */
const DECLARING = ["mtx", "dimacs", "pajek", "hmetis", "patoh"];

export function readStructure(file: string, flags: Flags): Structure {
  const structure = readAsFlagged(file, flags);
  const { numVertices } = structure;
  const mentions = structure instanceof Graph ? 2 * structure.numEdges : structure.numPins;
  const isDeclared = DECLARING.includes(readingOf(structure)?.format ?? "") && !structure.vertexWeights;
  if (!isDeclared || !isMostlyUnmentioned(numVertices, mentions, MOST_ISOLATED)) return structure;
  throw new KerfError(
    "LIMIT_EXCEEDED",
    `${file} has ${numVertices} vertices, but joins at most ${mentions} of them; leave out the isolated ones`,
  );
}

/** For the graph or the hypergraph of a mesh: the tags of its cells, which are their ids in files. */
export const cellTags = new WeakMap<Structure, Float64Array>();

/** What a partition file for this input must agree with. */
export function fileOptionsOf(structure: Structure): { numVertices: number; labels?: readonly string[] } {
  const tags = cellTags.get(structure);
  const labels = tags ? Array.from(tags, String) : structure instanceof Graph ? structure.labels : undefined;
  return { numVertices: structure.numVertices, labels };
}

/** The formats that number their vertices from 1. */
const FROM_ONE = [...DECLARING, "metis", "chaco"];

/** --encoding does not hold for partitions, which kerf writes in UTF-8, so their errors must not advise it. */
function readOwnPartition(file: string, known: PartitionFileOptions, read: typeof readFixed): Int32Array {
  try {
    return read(file, known);
  } catch (error) {
    if (!(error instanceof KerfError) || !error.message.includes(NAME_THE_ENCODING)) throw error;
    throw new KerfError(error.code, error.message.replace(NAME_THE_ENCODING, "save the partition as UTF-8"));
  }
}

/** Where nothing gives the number of parts, parts that start at 1 would gain an empty part 0. */
export function readParts(
  file: string,
  known: PartitionFileOptions,
  { k, capacities, shares, hierarchy }: Flags,
  read: typeof readFixed = readPartition,
): Int32Array {
  const parts = readOwnPartition(file, known, read);
  const most = greatest(parts);
  const stated = k ?? hierarchy?.reduce((product, size) => product * size) ?? (capacities ?? shares)?.length ?? 0;
  if (most < 0 || parts.length === 0 || parts.includes(0) || stated > most) return parts;
  throw new KerfError(
    "INVALID_FILE",
    `${file}: the parts start at 1, but kerf counts them from 0; subtract 1 from each, or give -k ${most + 1} if part 0 is empty`,
  );
}

export function constraintsOf(structure: Structure, flags: Flags): Constraints {
  const { k, contiguous, fixed, together, target, hierarchy, distances, encoding } = flags;
  const countsFromOne = FROM_ONE.includes(readingOf(structure)?.format ?? "");
  const known = (fixed ?? together) === undefined ? {} : { ...fileOptionsOf(structure), countsFromOne, encoding };
  return {
    ...balanceOf(flags),
    contiguous,
    minWeights: oneOrAll(flags.minWeights),
    maxPartWeight: oneOrAll(flags.maxPartWeight),
    fixed: fixed === undefined ? undefined : readFixed(fixed, { ...known, k }),
    together: together === undefined ? undefined : readFixed(together, known),
    target: target === undefined ? undefined : readGraph(target, { mirrorWeights: true, encoding }),
    hierarchy,
    distances,
  };
}

export function optionsOf(structure: Structure, flags: Flags): PartitionOptions {
  const { objective, fewestNeighbors, preset, scheme, runs, vCycles, timeLimit, seed, threads } = flags;
  const search = { objective, fewestNeighbors, preset, scheme, runs, vCycles, timeLimit, seed, threads };
  return { ...constraintsOf(structure, flags), ...search };
}

/** Partitions as the flags say, or else improves `start`. */
export async function solveStructure(
  structure: Structure,
  flags: Flags,
  start?: Int32Array,
  options = optionsOf(structure, flags),
): Promise<PartitionResult> {
  const { migrationCost } = flags;
  const old = flags.improve ?? flags.repartition;
  const parts = old === undefined ? start : readParts(old, fileOptionsOf(structure), flags);
  const result = await withProgress(async (onProgress) => {
    // The synchronous call needs no copy of the input.
    if (!parts)
      return onProgress ? partitionAsync(structure, { ...options, onProgress }) : partition(structure, options);
    if (flags.repartition === undefined) return improveAsync(structure, parts, { ...options, onProgress });
    return repartitionAsync(structure, parts, { ...options, migrationCost, onProgress });
  });
  return withPieces(structure, result, flags);
}

/** Adds the number of connected pieces, which a summary shows. */
export function withPieces<T extends Report>(structure: Structure, report: T, { threads }: Flags): T {
  return { ...report, pieces: withThreads(threads, () => countPieces(inputOf(structure), report.parts, report.k)) };
}

export function summarize(structure: Structure, report: Report): Summary {
  return structure instanceof Graph ? summarizeGraph(structure, report) : summarizeHypergraph(structure, report);
}

export function summarizeHypergraph(
  counts: Pick<Hypergraph, "numVertices" | "numNets" | "numPins">,
  report: Report,
): Summary {
  const { cut, km1, soed } = report;
  const hypergraph = listCounts({ vertices: counts.numVertices, nets: counts.numNets, pins: counts.numPins });
  return { report, heading: { hypergraph }, measures: { cut, km1, soed } };
}

export function summarizeGraph(
  counts: Pick<Graph, "numVertices" | "numEdges" | "droppedLoops" | "mergedEdges">,
  report: Report,
): Summary {
  const { numVertices: vertices, numEdges: edges, droppedLoops, mergedEdges } = counts;
  const graph = listCounts({
    vertices,
    edges,
    "loops dropped": droppedLoops || undefined,
    "repeats merged": mergedEdges || undefined,
  });
  return { report, heading: { graph }, measures: { cut: report.cut }, data: { droppedLoops, mergedEdges } };
}

export function solutionOf(structure: Structure, report: Report): Solution {
  const { labels } = fileOptionsOf(structure);
  return { ...summarize(structure, report), save: (file) => writePartition(file, report.parts, { labels }) };
}

export function evaluateFile(
  structure: Structure,
  partitionFile: string,
  flags: Flags,
  constraints = constraintsOf(structure, flags),
  known = fileOptionsOf(structure),
): Report {
  const parts = readParts(partitionFile, { ...known, k: flags.k }, flags);
  return timed(() => ({ parts, ...evaluate(structure, parts, constraints) }));
}

export const structureKind: Kind = {
  name: "a graph or a hypergraph",
  flags: [...ENGINE_FLAGS, ...EDGE_FLAGS],
  accepts: () => true,
  async partition(file, flags) {
    const structure = readStructure(file, flags);
    return solutionOf(structure, await solveStructure(structure, flags));
  },
  evaluate(file, partitionFile, flags) {
    const structure = readStructure(file, flags);
    return { ...summarize(structure, evaluateFile(structure, partitionFile, flags)), subject: { structure } };
  },
};
