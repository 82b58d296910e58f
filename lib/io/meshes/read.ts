// Reads a mesh as its file has it. Users call lib/mesh/read.ts, which also makes cells of loose shells and beams.

import { checkInteger, checkKeys } from "../../core/checks.js";
import type { Mesh } from "../../model/mesh.js";
import { nameOf, type Path } from "../files.js";
import { readAs } from "../formats.js";
import type { EncodingOption } from "../text/encoding.js";
import { MESH_FORMATS } from "./formats.js";

/** The formats of meshes. `vtk` is the legacy format, and `metis` a METIS mesh. */
export type MeshFormat = "gmsh" | "metis" | "vtu" | "vtp" | "vtk" | "abaqus" | "su2" | "medit" | "obj" | "stl" | "ply";

/** The options of `readMesh`. */
export interface ReadMeshOptions extends EncodingOption {
  /** By default the file's first bytes and its name tell. */
  readonly format?: MeshFormat;
  /**
   * For a METIS file, which names no shapes: the dimension of its cells, whose corners must then be in Gmsh's order. By
   * default only meshes of lines, of triangles or of tetrahedra get shapes.
   */
  readonly dimension?: number;
}

/** Reads a Gmsh, METIS, VTU, VTP, legacy VTK, Abaqus, SU2, Medit, OBJ, STL or PLY mesh. The file may be gzipped. */
export function readMesh(path: Path, options: ReadMeshOptions = {}): Mesh {
  const name = nameOf(path);
  checkKeys("options", options, ["format", "dimension", "encoding"]);
  const format = options.format === "metis" ? "metis-mesh" : options.format;
  const dimension = options.dimension === undefined ? undefined : checkInteger("dimension", options.dimension, 1, 3);
  return readAs(name, MESH_FORMATS, { format, dimension, encoding: options.encoding });
}
