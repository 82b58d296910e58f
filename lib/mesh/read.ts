import { checkBoolean, checkKeys } from "../core/checks.js";
import type { Path } from "../io/files.js";
import { type ReadMeshOptions as FileOptions, readMesh as readFile } from "../io/meshes/read.js";
import { inheritReading } from "../io/reading.js";
import type { Mesh } from "../model/mesh.js";
import { withLooseElements } from "./loose.js";

/** The options of `readMesh`. */
export interface ReadMeshOptions extends FileOptions {
  /** Whether shells and beams that lie on no cell are cells, or in the `boundary`. By default all but construction geometry are cells. */
  readonly looseElements?: boolean;
}

/** Reads a Gmsh, METIS, VTU, legacy VTK, Abaqus, SU2, Medit, OBJ, STL or PLY mesh. The file may be gzipped. */
export function readMesh(path: Path, options: ReadMeshOptions = {}): Mesh {
  checkKeys("options", options, ["format", "dimension", "encoding", "looseElements"]);
  const { looseElements, ...rest } = options;
  if (looseElements !== undefined) checkBoolean("looseElements", looseElements);
  const mesh = readFile(path, rest);
  return inheritReading(mesh, withLooseElements(mesh, looseElements));
}
