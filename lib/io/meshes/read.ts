// The reader of meshes that users call.

import { checkInteger, checkKeys } from "../../core/checks.js";
import type { Mesh } from "../../model/mesh.js";
import { nameOf, type Path } from "../files.js";
import { readAs } from "../formats.js";
import { MESH_FORMATS } from "./formats.js";

/** The options of `readMesh`. */
export interface ReadMeshOptions {
  /** By default the content tells. */
  readonly format?: "gmsh" | "metis";
  /**
   * For a METIS file, which names no shapes: the dimension of its cells, whose corners must then be in Gmsh's order. By
   * default only meshes of lines, of triangles or of tetrahedra get shapes.
   */
  readonly dimension?: number;
}

/** Reads a Gmsh file of version 2.2 or 4.1, in text or binary, or a METIS mesh. The file may be gzipped. */
export function readMesh(path: Path, options: ReadMeshOptions = {}): Mesh {
  const name = nameOf(path);
  checkKeys("options", options, ["format", "dimension"]);
  const format = options.format === "metis" ? "metis-mesh" : options.format;
  const dimension = options.dimension === undefined ? undefined : checkInteger("dimension", options.dimension, 1, 3);
  return readAs(name, MESH_FORMATS, { format, dimension });
}
