// Points, and graphs whose vertices have coordinates, by the geometric methods.

import { pick } from "../../core/arrays.js";
import { conflict, show } from "../../core/checks.js";
import { warn } from "../../core/warnings.js";
import { writeCutTree } from "../../geometric/files.js";
import { type PointResult, partitionPoints } from "../../geometric/partition.js";
import { located } from "../../geometric/sphere.js";
import { formatOf } from "../../io/formats.js";
import { type ReadPointsOptions, readPoints } from "../../io/read.js";
import { readingOf } from "../../io/reading.js";
import { doubt } from "../../io/tables/columns.js";
import type { PointTable } from "../../io/tables/coordinates.js";
import { findVertices, isRowNumbers } from "../../io/tables/matching.js";
import { type PartitionFileOptions, readFixed, writePartition } from "../../io/tables/partition-file.js";
import { Graph } from "../../model/graph.js";
import { Hypergraph } from "../../model/hypergraph.js";
import type { Points } from "../../model/points.js";
import { evaluate } from "../../partition/partition.js";
import { POINT_METHODS, type PointMethod } from "../../space/cuts.js";
import type { Flags } from "../flags.js";
import { heedSignals, uninterrupted } from "../output.js";
import { TABLE_FLAGS, weightedBy } from "../reading-options.js";
import { balanceOf, spell } from "../shared-options.js";
import { listCounts, type Report, type Summary } from "../summary.js";
import type { Kind } from "./kind.js";
import {
  constraintsOf,
  EDGE_FLAGS,
  ENGINE_FLAGS,
  evaluateFile,
  fileOptionsOf,
  readParts,
  readStructure,
  solutionOf,
  solveStructure,
  summarize,
} from "./structure.js";

export function isGeometric(method: Flags["method"]): method is PointMethod {
  return POINT_METHODS.includes(method as PointMethod);
}

function knownOf({ numPoints, ids }: PointTable): ReturnType<typeof fileOptionsOf> {
  return { numVertices: numPoints, labels: ids && Array.from(ids, String) };
}

function cut(points: Points, flags: Flags, known: () => PartitionFileOptions): PointResult {
  const { method, seed, threads, tree, sphere, repartition } = flags;
  const previous = repartition === undefined ? undefined : readParts(repartition, known(), flags, readFixed);
  const result = partitionPoints(points, {
    ...balanceOf(flags),
    method: method as PointMethod,
    seed,
    threads,
    sphere,
    previous,
  });
  if (tree !== undefined) uninterrupted(() => writeCutTree(tree, result.tree));
  return result;
}

/** Cuts the places of the vertices, and with --refine hands the result to the engine. */
export async function solvePlaced(structure: Graph | Hypergraph, places: Points, flags: Flags): Promise<Report> {
  if (flags.refine && flags.repartition !== undefined) throw conflict("--repartition does not go with --refine");
  const idle = flags.refine
    ? undefined
    : ENGINE_FLAGS.find((name) => name !== "repartition" && flags[name] !== undefined);
  if (idle)
    throw conflict(`${spell(idle)} steers the multilevel engine, which a geometric method only runs with --refine`);
  if (flags.refine && flags.tree !== undefined)
    throw conflict("--refine moves vertices across the cuts, so there is no --tree");
  const { parts, backend, seconds, movedWeight } = cut(
    { ...places, weights: structure.vertexWeights, weightsPerPoint: structure.weightsPerVertex },
    flags,
    () => fileOptionsOf(structure),
  );
  await heedSignals();
  if (!flags.refine)
    return { parts, backend, seconds, movedWeight, ...evaluate(structure, parts, constraintsOf(structure, flags)) };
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

const PLACE_FLAGS = ["axes", "idColumn", "sphere"] as const;
export const POINT_FLAGS = [...TABLE_FLAGS, ...PLACE_FLAGS, "tree"] as const;

export function pointOptionsOf(flags: Flags): ReadPointsOptions {
  const { header, separator, decimal, axes, weightColumn, idColumn } = flags;
  return { header, separator, decimal, axes, weightColumn, idColumn, weighted: weightedBy(flags) };
}

function readTable(file: string, flags: Flags): PointTable {
  const { format, method, axes, sphere } = flags;
  // These flags settle that a table holds points.
  const isSettled = (method ?? sphere) !== undefined && formatOf(file, flags).name === "points";
  const points = readPoints(file, {
    ...pointOptionsOf(flags),
    encoding: flags.encoding,
    format: isSettled ? "points" : (format as ReadPointsOptions["format"]),
  });
  // R gives these names to the columns of any matrix, and only these endings say that it holds no edges.
  const names = readingOf(points)?.columns?.flatMap(({ name, role }) => (role === "axis" ? [name] : []));
  const isOpen = (format ?? axes ?? method ?? sphere) === undefined && !/\.(xyz?|coord\w*|pts)(\.gz)?$/i.test(file);
  const isWhole = (x: number, i: number): boolean => i % points.dimension > 1 || Number.isInteger(x);
  if (isOpen && /^X1,X2(,X3)?$/.test(`${names}`) && points.coordinates.every(isWhole))
    throw doubt(file, `the columns ${names} may hold points or edges`, "say --format points or --format edgelist");
  return points;
}

export const pointsKind: Kind = {
  name: "points",
  flags: [...POINT_FLAGS, "repartition"],
  usualMethod: "rcb",
  accepts(file, flags) {
    const { format, method, ends, axes, sphere } = flags;
    if (ends && format === undefined && !isGeometric(method)) return false;
    const { name, holds } = formatOf(file, flags);
    const isTable = format === undefined && ["edgelist", "adjacency", "edge-index"].includes(name);
    if (holds === "points" || (isTable && (isGeometric(method) || axes || sphere))) return true;
    if (isGeometric(method))
      throw conflict(`the method ${method} needs points; name a file of them with --coordinates`);
    return false;
  },
  partition(file, flags) {
    const points = readTable(file, flags);
    const { tree: _, ids: __, ...report } = cut(points, flags, () => knownOf(points));
    return { ...summarizePoints(points, report), save: (output) => writePartition(output, report.parts) };
  },
  evaluate(file, partitionFile, flags) {
    const points = readTable(file, flags);
    const { numPoints: numVertices, weights: vertexWeights, weightsPerPoint: weightsPerVertex } = points;
    const loose = Hypergraph.fromCsr({ numVertices, offsets: [0], pins: [], vertexWeights, weightsPerVertex });
    return {
      ...summarizePoints(points, evaluateFile(loose, partitionFile, flags, undefined, knownOf(points))),
      subject: { points },
    };
  },
};

/** The place of each vertex: by its id, or by its row if the ids of the places are none of the graph's. */
function placesOf(structure: Graph | Hypergraph, places: PointTable, [file, placeFile]: readonly string[]): PointTable {
  const { numVertices } = structure;
  const labels = structure instanceof Graph ? structure.labels : undefined;
  const ids = Array.from(places.ids ?? [], String);
  const rows = new Int32Array(numVertices).fill(-1);
  const { vertices } = findVertices(ids, numVertices, labels);
  for (const [row, v] of vertices.entries()) if (v >= 0) rows[v] = row;
  const lacking = rows.indexOf(-1);
  if (lacking < 0) {
    const coordinates = pick(places.coordinates, rows, places.dimension);
    return { ...places, numPoints: numVertices, ids: labels, weights: undefined, weightsPerPoint: 1, coordinates };
  }
  if (places.numPoints !== numVertices && (!labels || ids.length === 0))
    throw conflict(`${placeFile} has ${places.numPoints} points, but ${file} has ${numVertices} vertices`);
  // Vertices that go by names have no order that rows could follow.
  const isOrdered = !labels || labels.every((label) => /^\d+$/.test(label));
  const isUnrelated = isRowNumbers(ids) || (vertices.every((v) => v < 0) && !(labels && /^\d+$/.test(ids[0])));
  if (isOrdered && isUnrelated && places.numPoints === numVertices) return places;
  const advice = "name the column of its ids with --id-column";
  throw doubt(placeFile, `there is no point for the vertex ${show(labels?.[lacking] ?? lacking)} of ${file}`, advice);
}

function readPlaced(file: string, flags: Flags): [Graph | Hypergraph, PointTable] {
  const { coordinates = "", encoding, axes, idColumn, sphere } = flags;
  const [structure, places] = [readStructure(file, flags), readPoints(coordinates, { encoding, axes, idColumn })];
  if (places.weights) warn(`the weights in ${coordinates} are left out, because the vertices have those of ${file}`);
  return [structure, placesOf(structure, located(places, sphere), [file, coordinates])];
}

export const placedKind: Kind = {
  name: "--coordinates",
  flags: [
    ...ENGINE_FLAGS.filter((name) => name !== "improve"),
    ...EDGE_FLAGS,
    ...PLACE_FLAGS,
    "coordinates",
    "refine",
    "tree",
  ],
  usualMethod: "rcb",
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
