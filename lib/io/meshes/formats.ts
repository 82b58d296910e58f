// The rows of the table of formats for meshes.

import type { Mesh } from "../../model/mesh.js";
import type { Format, Reader } from "../format.js";
import { parseGmsh } from "./gmsh.js";
import { writeGmsh } from "./gmsh-writer.js";
import { parseMetisMesh, writeMetisMesh } from "./metis-mesh.js";
import type { MeshOutput } from "./output.js";
import { writeVtu } from "./vtu.js";

export interface MeshFileFormat extends Format, Partial<Reader<Mesh, { readonly dimension?: number }>> {
  readonly holds: "mesh";
  write?(name: string, mesh: Mesh, output: MeshOutput): void;
}

export const MESH_FORMATS: readonly MeshFileFormat[] = [
  {
    name: "metis-mesh",
    title: "a METIS mesh",
    holds: "mesh",
    endings: [".mesh"],
    read: (scanner, { dimension }) => parseMetisMesh(scanner, dimension),
    write: writeMetisMesh,
  },
  {
    name: "gmsh",
    title: "a Gmsh mesh",
    holds: "mesh",
    endings: [".msh", ".msh1", ".msh2", ".msh22", ".msh3", ".msh4", ".msh40", ".msh41"],
    marks: ({ words }) => /^\$(MeshFormat|Comments|NOD)$/.test(words[0]?.[0] ?? ""),
    resembles: ({ words }) => words[0]?.length === 1 && words[0][0].startsWith("$"),
    read: (scanner) => {
      scanner.startLine(true);
      return parseGmsh(scanner);
    },
    write: writeGmsh,
  },
  { name: "vtu", title: "a VTU mesh", holds: "mesh", endings: [".vtu"], write: writeVtu },
];
