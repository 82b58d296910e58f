// The rows of the table of formats for meshes.

import { KerfError } from "../../core/errors.js";
import type { Mesh } from "../../model/mesh.js";
import type { Format, Reader } from "../format.js";
import type { Head } from "../text/head.js";
import { rootElementOf } from "../text/xml.js";
import { readAbaqus } from "./abaqus.js";
import { NODE_SET_PREFIX } from "./abaqus-elements.js";
import { writeAbaqus } from "./abaqus-writer.js";
import { readGmsh } from "./gmsh.js";
import { writeGmsh } from "./gmsh-writer.js";
import { isBinaryMedit, REFERENCE_FIELD, readMedit, writeMedit } from "./medit.js";
import { parseMetisMesh, writeMetisMesh } from "./metis-mesh.js";
import { OBJ_FIELDS, readObj, writeObj } from "./obj.js";
import type { Form } from "./original.js";
import type { MeshOutput } from "./output.js";
import { readPly, writePly } from "./ply.js";
import { ATTRIBUTE_FIELD, isBinaryStl, isTextStl, readStl, writeStl } from "./stl.js";
import { readSu2, writeSu2 } from "./su2.js";
import { readVtk } from "./vtk.js";
import { writeVtk } from "./vtk-writer.js";
import { readVtu } from "./vtu.js";
import { writeVtu } from "./vtu-writer.js";

/** What a mesh may have, and a format may have no place for. */
export type Feature = "solids" | "polygons" | "boundary" | "weights" | "groups" | "names" | "periodic" | "data";

export interface MeshFileFormat extends Format, Reader<Mesh, { readonly dimension?: number }> {
  readonly holds: "mesh";
  write(name: string, mesh: Mesh, output: MeshOutput): void;
  /** The options that the writer takes, and the versions that it can write. */
  readonly options?: readonly Exclude<keyof Form, "version">[];
  readonly versions?: readonly number[];
  /** Whether the name of a file asks for the binary form, if names tell. */
  isBinaryName?(name: string): boolean;
  readonly lacks?: readonly Feature[];
  /** If it lacks data: how the names begin of the fields that it has a place for all the same. */
  readonly fields?: readonly string[];
}

/** Whether the first line that is no comment begins so. */
function beginsWith(pattern: RegExp): (head: Head) => boolean {
  return ({ words }) => pattern.test(words[0]?.join(" ") ?? "");
}

const isPolyData = ({ text }: Head): boolean => /VTKFile[^>]*\stype\s*=\s*["']PolyData/.test(text);

export function refuseNewVtp(name: string): never {
  const reason = "kerf writes .vtp only for an unchanged mesh that came from such a file; write .vtu";
  throw new KerfError("INVALID_ARGUMENT", `cannot write ${name}: ${reason}`);
}

export const MESH_FORMATS: readonly MeshFileFormat[] = [
  {
    name: "metis-mesh",
    title: "a METIS mesh",
    holds: "mesh",
    endings: [".mesh"],
    read: (scanner, { dimension }) => parseMetisMesh(scanner, dimension),
    write: writeMetisMesh,
    lacks: ["data"],
  },
  {
    name: "gmsh",
    title: "a Gmsh mesh",
    holds: "mesh",
    endings: [".msh", ".msh1", ".msh2", ".msh22", ".msh3", ".msh4", ".msh40", ".msh41"],
    marks: ({ words }) => /^\$(MeshFormat|Comments|NOD)$/.test(words[0]?.[0] ?? ""),
    resembles: ({ words }) => words[0]?.length === 1 && words[0][0].startsWith("$"),
    read: (file, _, notes) => readGmsh(file, notes),
    write: writeGmsh,
    options: ["binary"],
    versions: [2.2, 4.1],
    lacks: ["polygons"],
  },
  {
    name: "vtu",
    title: "a VTU mesh",
    holds: "mesh",
    endings: [".vtu"],
    marks: (head) => rootElementOf(head) === "VTKFile" && !isPolyData(head),
    read: (file, _, notes) => readVtu(file, notes),
    write: writeVtu,
    options: ["binary", "compress", "appended"],
    lacks: ["periodic"],
  },
  {
    name: "vtp",
    title: "a VTP mesh",
    holds: "mesh",
    endings: [".vtp"],
    marks: (head) => rootElementOf(head) === "VTKFile" && isPolyData(head),
    read: (file, _, notes) => readVtu(file, notes),
    write: refuseNewVtp,
    options: ["binary", "compress", "appended"],
  },
  {
    name: "vtk",
    title: "a legacy VTK mesh",
    holds: "mesh",
    endings: [".vtk"],
    marks: ({ text }) => /^\s*#\s*vtk\s+DataFile/i.test(text),
    read: (file, _, notes) => readVtk(file, notes),
    write: writeVtk,
    options: ["binary"],
    versions: [4.2, 5.1],
    lacks: ["periodic"],
  },
  {
    name: "abaqus",
    title: "an Abaqus mesh",
    holds: "mesh",
    endings: [".inp"],
    marks: ({ lines }) =>
      /^\s*\*(heading|preprint|node|part|include)\s*(,|$)/i.test(
        lines.find((line) => !/^\s*(\*\*|$)/.test(line)) ?? "",
      ),
    read: (file, _, notes) => readAbaqus(file, notes),
    write: writeAbaqus,
    lacks: ["polygons", "weights", "periodic", "data"],
    fields: [NODE_SET_PREFIX],
  },
  {
    name: "su2",
    title: "an SU2 mesh",
    holds: "mesh",
    endings: [".su2"],
    marks: beginsWith(/^(NDIME|NZONE) ?=/),
    read: (file, _, notes) => readSu2(file, notes),
    write: writeSu2,
    lacks: ["polygons", "weights", "periodic", "data"],
  },
  {
    name: "medit",
    title: "a Medit mesh",
    holds: "mesh",
    endings: [".mesh", ".meshb"],
    marks: (head) => isBinaryMedit(head) || beginsWith(/^MeshVersionFormatted/i)(head),
    read: (file, _, notes) => readMedit(file, notes),
    write: writeMedit,
    isBinaryName: (name) => /\.meshb(\.gz)?$/i.test(name),
    options: ["binary", "partsAsReferences"],
    lacks: ["polygons", "weights", "names", "periodic", "data"],
    fields: [REFERENCE_FIELD],
  },
  {
    name: "obj",
    title: "an OBJ mesh",
    holds: "mesh",
    endings: [".obj"],
    resembles: ({ words }) =>
      words.some(
        ([first, ...rest]) => first === "v" && rest.length >= 3 && rest.every((word) => !Number.isNaN(Number(word))),
      ) && words.every(([first]) => /^(v[tnp]?|[flpogs]|mtllib|usemtl)$/.test(first)),
    read: (file, _, notes) => readObj(file, notes),
    write: writeObj,
    lacks: ["solids", "weights", "periodic", "data"],
    fields: OBJ_FIELDS,
  },
  {
    name: "stl",
    title: "an STL mesh",
    holds: "mesh",
    endings: [".stl"],
    marks: (head) => (isTextStl(head) ? /^\s*facet\s+normal\s/im.test(head.text) : isBinaryStl(head)),
    read: (file, _, notes) => readStl(file, notes),
    write: writeStl,
    options: ["binary"],
    lacks: ["solids", "polygons", "boundary", "weights", "periodic", "data"],
    fields: [ATTRIBUTE_FIELD],
  },
  {
    name: "ply",
    title: "a PLY mesh",
    holds: "mesh",
    endings: [".ply"],
    marks: ({ text }) => /^ply\s+(format|comment)\s/i.test(text),
    read: (file, _, notes) => readPly(file, notes),
    write: writePly,
    options: ["binary"],
    lacks: ["solids", "boundary", "periodic"],
  },
];
