// Chooses the writer for a mesh file.

import { checkChoice, checkKeys, conflict, invalid } from "../core/checks.js";
import { nameOf, type Path } from "../io/files.js";
import { formatsByName } from "../io/formats.js";
import { MESH_FORMATS } from "../io/meshes/formats.js";
import { checkIsMesh, copyParts, type Mesh } from "../model/mesh.js";
import type { PartsLike } from "../partition/assignment.js";
import { hostsOf } from "./owners.js";

/** The options of `writeMesh`. */
export interface WriteMeshOptions {
  /** By default `vtu` for a name that ends in `.vtu`, `metis` for `.mesh`, and otherwise `gmsh`. */
  readonly format?: "gmsh" | "vtu" | "metis";
  /** The part of each cell. By default those that the mesh was read with, if any. */
  readonly parts?: PartsLike;
  /** For Gmsh. By default 4.1 if the mesh came with a model of that version, and otherwise 2.2. */
  readonly version?: 2.2 | 4.1;
  /** For Gmsh. The default is text. */
  readonly binary?: boolean;
}

/** Writes a mesh, whole or not at all, and gzipped if the name ends in `.gz`. */
export function writeMesh(path: Path, mesh: Mesh, options: WriteMeshOptions = {}): void {
  const name = nameOf(path);
  checkIsMesh(mesh);
  checkKeys("options", options, ["format", "parts", "version", "binary"]);
  const writers = MESH_FORMATS.filter(({ write }) => write);
  const given = options.format === "metis" ? "metis-mesh" : options.format;
  const names = writers.map((writer) => writer.name);
  const format = checkChoice("format", given ?? formatsByName(name, writers)[0]?.name ?? "gmsh", names);
  const { version, binary } = options;
  if (format !== "gmsh" && (version ?? binary) !== undefined)
    throw conflict(`version and binary are for Gmsh, but the format is ${format}`);
  if (format === "metis-mesh" && options.parts) throw conflict("a METIS mesh file cannot hold parts");
  if (format !== "metis-mesh" && mesh.numCells === 0) throw invalid("the number of cells", "at least 1", 0);
  const parts = options.parts ? copyParts(mesh, options.parts).parts : mesh.parts;
  const boundaryParts = (): Int32Array | undefined => parts && hostsOf(mesh).map((cell) => parts[cell]);
  writers[names.indexOf(format)].write?.(name, mesh, { parts, boundaryParts, version, binary });
}
