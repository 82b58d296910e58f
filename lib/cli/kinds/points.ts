// Points, and graphs whose vertices have coordinates, by the geometric methods.

import type { PointMethod } from "../../backend/geometric.js";
import { conflict } from "../../core/checks.js";
import { writeCutTree } from "../../geometric/files.js";
import { POINT_METHODS, type PointResult, partitionPoints } from "../../geometric/partition.js";
import { formatOf } from "../../io/formats.js";
import { readPoints } from "../../io/read.js";
import type { PointTable } from "../../io/tables/coordinates.js";
import { writePartition } from "../../io/tables/partition-file.js";
import type { Graph } from "../../model/graph.js";
import { Hypergraph } from "../../model/hypergraph.js";
import type { Points } from "../../model/points.js";
import { evaluate } from "../../partition/partition.js";
import { uninterrupted } from "../output.js";
import { balanceOf, spell } from "../shared-options.js";
import { listCounts, type Report, type Summary } from "../summary.js";
import type { Flags, Kind } from "./kind.js";
import {
  constraintsOf,
  ENGINE_FLAGS,
  evaluateFile,
  readStructure,
  solutionOf,
  solveStructure,
  summarize,
} from "./structure.js";

export function isGeometric(method: Flags["method"]): method is PointMethod {
  return POINT_METHODS.includes(method as PointMethod);
}

function cut(points: Points, flags: Flags): PointResult {
  const { method, seed, threads, tree } = flags;
  const result = partitionPoints(points, { ...balanceOf(flags), method: method as PointMethod, seed, threads });
  if (tree !== undefined) uninterrupted(() => writeCutTree(tree, result.tree));
  return result;
}

/** Cuts the places of the vertices, and with --refine hands the result to the engine. */
export async function solvePlaced(structure: Graph | Hypergraph, places: Points, flags: Flags): Promise<Report> {
  const idle = flags.refine ? undefined : ENGINE_FLAGS.find((name) => flags[name] !== undefined);
  if (idle)
    throw conflict(`${spell(idle)} steers the multilevel engine, which a geometric method only runs with --refine`);
  if (flags.refine && flags.tree !== undefined)
    throw conflict("--refine moves vertices across the cuts, so there is no --tree");
  const { parts, backend, seconds } = cut(
    { ...places, weights: structure.vertexWeights, weightsPerPoint: structure.weightsPerVertex },
    flags,
  );
  if (!flags.refine) return { parts, backend, seconds, ...evaluate(structure, parts, constraintsOf(structure, flags)) };
  const refined = await solveStructure(structure, flags, parts);
  return { ...refined, seconds: seconds + refined.seconds };
}

export function summarizePoints({ numPoints, dimension }: PointTable, report: Report): Summary {
  return {
    report,
    heading: { points: listCounts({ points: numPoints, [dimension > 1 ? "dimensions" : "dimension"]: dimension }) },
    measures: {},
  };
}

export const pointsKind: Kind = {
  name: "points",
  flags: ["header", "tree"],
  accepts(file, { format, method }) {
    const { name, holds } = formatOf(file, format);
    if (holds === "points") return true;
    if (isGeometric(method) && format === undefined && name === "edgelist") return true;
    if (isGeometric(method))
      throw conflict(`the method ${method} needs points; name a file of them with --coordinates`);
    return false;
  },
  partition(file, flags) {
    const points = readPoints(file, { header: flags.header });
    const { tree: _, ids: __, ...report } = cut(points, flags);
    return { ...summarizePoints(points, report), save: (output) => writePartition(output, report.parts) };
  },
  evaluate(file, partitionFile, flags) {
    const points = readPoints(file, { header: flags.header });
    const { numPoints: numVertices, weights: vertexWeights, weightsPerPoint: weightsPerVertex } = points;
    const loose = Hypergraph.fromCsr({ numVertices, offsets: [0], pins: [], vertexWeights, weightsPerVertex });
    return { ...summarizePoints(points, evaluateFile(loose, partitionFile, flags)), subject: { points } };
  },
};

function readPlaced(file: string, flags: Flags): [Graph | Hypergraph, PointTable] {
  const [structure, places] = [readStructure(file, flags), readPoints(flags.coordinates as string)];
  if (places.numPoints === structure.numVertices) return [structure, places];
  throw conflict(
    `${flags.coordinates} has ${places.numPoints} points, but ${file} has ${structure.numVertices} vertices`,
  );
}

export const placedKind: Kind = {
  name: "--coordinates",
  flags: [
    ...ENGINE_FLAGS.filter((name) => name !== "improve" && name !== "repartition"),
    "header",
    "unweighted",
    "coordinates",
    "refine",
    "tree",
  ],
  accepts: (_, { coordinates }) => coordinates !== undefined,
  async partition(file, flags) {
    const [structure, places] = readPlaced(file, flags);
    return solutionOf(structure, await solvePlaced(structure, places, flags));
  },
  evaluate(file, partitionFile, flags) {
    const [structure, points] = readPlaced(file, flags);
    return { ...summarize(structure, evaluateFile(structure, partitionFile, flags)), subject: { structure, points } };
  },
};
