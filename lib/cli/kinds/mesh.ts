// Meshes, by any graph or geometric method.

import { conflict, invalid } from "../../core/checks.js";
import { formatOf } from "../../io/formats.js";
import { type ReadMeshOptions, readMesh } from "../../io/meshes/read.js";
import { inheritReading } from "../../io/reading.js";
import { writePartition } from "../../io/tables/partition-file.js";
import { centroids } from "../../mesh/geometry.js";
import { withLooseElements } from "../../mesh/loose.js";
import { mergeNodes } from "../../mesh/merge.js";
import { meshMetrics } from "../../mesh/metrics.js";
import { writeMetrics } from "../../mesh/metrics-text.js";
import { nodePartsOf } from "../../mesh/owners.js";
import { writeMeshParts } from "../../mesh/part-files.js";
import { modelOf, partitionModel } from "../../mesh/partition.js";
import { withPartners } from "../../mesh/periodic.js";
import { splitMesh } from "../../mesh/split.js";
import { checkMeshName, checkMeshOutput, writeMesh } from "../../mesh/write.js";
import type { Graph } from "../../model/graph.js";
import type { Hypergraph } from "../../model/hypergraph.js";
import type { Mesh } from "../../model/mesh.js";
import type { Flags } from "../flags.js";
import { checkOutputs, uninterrupted } from "../output.js";
import { spell } from "../shared-options.js";
import { listCounts, type Report, type Summary } from "../summary.js";
import type { Kind } from "./kind.js";
import { isGeometric, solvePlaced } from "./points.js";
import {
  cellTags,
  constraintsOf,
  ENGINE_FLAGS,
  evaluateFile,
  optionsOf,
  solveStructure,
  withPieces,
} from "./structure.js";

function read(file: string, flags: Flags): Mesh {
  if (flags.ghostLayers !== undefined && flags.split === undefined) throw conflict("--ghost-layers needs --split");
  const idle = (["binary", "boundary", "partsAsReferences"] as const).find((name) => flags[name] !== undefined);
  if (idle && flags.mesh === undefined) throw conflict(`${spell(idle)} needs --mesh`);
  if (flags.mesh !== undefined) checkMeshName(flags.mesh);
  const found = readMesh(file, {
    format: flags.format === "mesh" ? undefined : (flags.format as ReadMeshOptions["format"]),
    encoding: flags.encoding,
  });
  // Only now are the files known that it includes.
  checkOutputs(flags);
  const { mergeTolerance: tolerance } = flags;
  const merged = flags.mergeNodes || tolerance !== undefined ? mergeNodes(found, { tolerance }) : found;
  const mesh = withLooseElements(inheritReading(found, merged), flags.looseElements);
  if (flags.k !== undefined && flags.k > mesh.numCells)
    throw invalid("k", `at most the number of cells, ${mesh.numCells}`, flags.k);
  const { binary, boundary, partsAsReferences } = flags;
  if (flags.mesh !== undefined) checkMeshOutput(flags.mesh, mesh, { binary, boundary, partsAsReferences });
  return mesh;
}

function tagged<T extends Graph | Hypergraph>(mesh: Mesh, structure: T): T {
  cellTags.set(structure, mesh.cells.tags);
  return structure;
}

async function solve(mesh: Mesh, flags: Flags): Promise<Report> {
  const { method = "multilevel", model, commonNodes, periodic, touching, refine } = flags;
  const isPlaced = isGeometric(method);
  const isStaged = model === "nodal" || (isPlaced && periodic === "together");
  const foreign = [
    ...(isPlaced ? [] : (["refine", "tree"] as const)),
    ...(isPlaced || isStaged ? (["improve"] as const) : []),
    ...(isStaged ? (["repartition"] as const) : []),
  ].find((name) => flags[name] !== undefined);
  if (foreign)
    throw conflict(
      `${spell(foreign)} does not go with ${model === "nodal" ? "the model nodal" : `the method ${method}`}`,
    );
  if (isStaged && flags.tree !== undefined)
    throw conflict("--tree does not go with --periodic together or the model nodal");
  const built = modelOf(mesh, flags);
  const structure = tagged(mesh, built.structure);
  if (isStaged) {
    const options = { method: isPlaced ? method : undefined, model, commonNodes, periodic, touching, refine };
    const {
      ids: _,
      nodeParts: __,
      ...report
    } = partitionModel(mesh, { ...optionsOf(structure, flags), ...options }, built);
    return withPieces(structure, report, flags);
  }
  return isPlaced
    ? solvePlaced(structure, { coordinates: centroids(mesh), dimension: 3 }, flags)
    : solveStructure(structure, flags, undefined, withPartners(mesh, optionsOf(structure, flags), periodic));
}

/** Also writes the files that the flags name. */
function conclude(mesh: Mesh, report: Report, flags: Flags): Summary {
  const { nodes, split, ghostLayers, metrics, periodic, binary, boundary, partsAsReferences } = flags;
  uninterrupted(() => {
    if (flags.mesh !== undefined) writeMesh(flags.mesh, mesh, { parts: report, binary, boundary, partsAsReferences });
    if (metrics !== undefined) writeMetrics(metrics, meshMetrics(mesh, report));
    if (split !== undefined) writeMeshParts(split, splitMesh(mesh, report, { ghostLayers }));
    if (nodes !== undefined) writePartition(nodes, nodePartsOf(mesh, report, { periodic }));
  });
  const counts = listCounts({
    cells: mesh.numCells,
    nodes: mesh.numNodes,
    "boundary elements": mesh.boundary.count || undefined,
  });
  const measures =
    flags.model === "hypergraph" ? { "shared nodes": report.cut, "extra copies": report.km1 } : { cut: report.cut };
  return { report, heading: { mesh: counts }, measures };
}

export const meshKind: Kind = {
  name: "a mesh",
  flags: [
    ...ENGINE_FLAGS,
    "model",
    "commonNodes",
    "periodic",
    "touching",
    "looseElements",
    "mergeNodes",
    "mergeTolerance",
    "refine",
    "tree",
    "nodes",
    "mesh",
    "binary",
    "boundary",
    "partsAsReferences",
    "split",
    "ghostLayers",
    "metrics",
  ],
  accepts: (file, flags) => formatOf(file, flags).holds === "mesh",
  async partition(file, flags) {
    const mesh = read(file, flags);
    const start = performance.now();
    const report = { ...(await solve(mesh, flags)), seconds: (performance.now() - start) / 1000 };
    return { ...conclude(mesh, report, flags), save: (output) => writePartition(output, report.parts) };
  },
  evaluate(file, partitionFile, flags) {
    const mesh = read(file, flags);
    const structure = tagged(mesh, modelOf(mesh, flags).structure);
    const constraints = withPartners(mesh, constraintsOf(structure, flags), flags.periodic);
    return {
      ...conclude(mesh, evaluateFile(structure, partitionFile, flags, constraints), flags),
      subject: { mesh, structure },
    };
  },
};
