// Chooses the writer for a mesh file, and says what its format has no place for.

import { checkBoolean, checkChoice, checkKeys, conflict, invalid, show } from "../core/checks.js";
import { warn } from "../core/warnings.js";
import { nameOf, type Path } from "../io/files.js";
import { formatsByName } from "../io/formats.js";
import { type Feature, MESH_FORMATS, type MeshFileFormat } from "../io/meshes/formats.js";
import type { MeshFormat } from "../io/meshes/read.js";
import { pickFields } from "../model/fields.js";
import { checkIsMesh, coordinatesOf, copyParts, Mesh } from "../model/mesh.js";
import type { PartsLike } from "../partition/assignment.js";
import { hostsOf } from "./owners.js";
import { surfaceOf } from "./surface.js";

/** The options of `writeMesh`. */
export interface WriteMeshOptions {
  /** By default the name's ending tells, and otherwise it is `gmsh`. `.mesh` is `metis`, or `medit` if `parts` are given. */
  readonly format?: MeshFormat;
  /** The part of each cell. By default those that the mesh was read with, if any. */
  readonly parts?: PartsLike;
  /** For Gmsh 2.2 or 4.1: by default 2.2, unless the mesh needs the later one. For legacy VTK 4.2, the default, or 5.1. */
  readonly version?: 2.2 | 4.1 | 4.2 | 5.1;
  /** For the formats that have both forms. The default is text, except for `.vtu` and `.meshb`. */
  readonly binary?: boolean;
  /** For VTU: whether zlib compresses the arrays. */
  readonly compress?: boolean;
  /** For VTU: whether the arrays follow the XML as raw bytes, and are not within it as base64. */
  readonly appended?: boolean;
  /** Whether the elements of the boundary are written. By default they are, but to VTU only if they have data. */
  readonly boundary?: boolean;
}

const FORM_KEYS = ["binary", "compress", "appended"] as const;

function chooseFormat(name: string, mesh: Mesh, options: WriteMeshOptions): MeshFileFormat {
  const named = formatsByName(name, MESH_FORMATS);
  const usual = (options.parts && mesh.coordinates ? named.at(-1) : named[0])?.name ?? "gmsh";
  const names = MESH_FORMATS.map((format) => format.name);
  const given = options.format === "metis" ? "metis-mesh" : options.format;
  const format = MESH_FORMATS[names.indexOf(checkChoice("format", given ?? usual, names))];
  for (const key of FORM_KEYS) {
    if (options[key] === undefined) continue;
    checkBoolean(key, options[key]);
    if (!format.options?.includes(key)) throw conflict(`the format ${format.name} does not take the option ${key}`);
  }
  const { version } = options;
  if (version !== undefined && !format.versions)
    throw conflict(`the format ${format.name} does not take the option version`);
  if (version !== undefined && !format.versions?.includes(version))
    throw invalid("version", format.versions?.join(" or ") ?? "", version);
  if (format.name === "metis-mesh" && options.parts) throw conflict("a METIS mesh file cannot hold parts");
  if (format.name !== "metis-mesh" && mesh.numCells === 0) throw invalid("the number of cells", "at least 1", 0);
  if (format.name !== "metis-mesh") coordinatesOf(mesh, `the format ${format.name}`);
  return format;
}

/** What the mesh has of the features that the format lacks. */
function lossesOf(mesh: Mesh, { lacks = [], fields = [] }: MeshFileFormat): string[] {
  const data = [...mesh.nodeData, ...mesh.cellData].filter(({ name }) => !fields.includes(name));
  const present: Partial<Record<Feature, string | false | undefined>> = {
    boundary: mesh.boundary.count > 0 && "the elements of the boundary",
    parts: mesh.parts && "the parts",
    weights: mesh.cellWeights && "the weights",
    groups: mesh.entities.some(({ groups }) => groups.length > 0) && "the groups",
    names: mesh.groups.length > 0 && "the names of the groups",
    periodic: mesh.periodic.length > 0 && "the periodic links",
    data: data.length > 0 && `the data ${[...new Set(data.map(({ name }) => show(name)))].join(", ")}`,
  };
  return lacks.flatMap((feature) => present[feature] || []);
}

/** Writes a mesh, whole or not at all, and gzipped if the name ends in `.gz`. A warning names what the file cannot hold. */
export function writeMesh(path: Path, mesh: Mesh, options: WriteMeshOptions = {}): void {
  const name = nameOf(path);
  checkIsMesh(mesh);
  checkKeys("options", options, ["format", "parts", "version", "boundary", ...FORM_KEYS]);
  const format = chooseFormat(name, mesh, options);
  const warnings = new Set<string>();
  let shown = Mesh.adopt({ ...mesh, parts: options.parts ? copyParts(mesh, options.parts).parts : mesh.parts });
  const hasBoundaryData = mesh.boundaryData.some(({ values }) => !values.every(Number.isNaN));
  if (!checkBoolean("boundary", options.boundary ?? (format.name !== "vtu" || hasBoundaryData))) {
    if (options.boundary === undefined && mesh.boundary.count > 0)
      warnings.add("only the cells are written; the option boundary, or --boundary, adds the elements of the boundary");
    shown = Mesh.adopt({ ...shown, boundary: undefined, boundaryData: pickFields(mesh.boundaryData, []) });
  }
  const losses = lossesOf(shown, format);
  if (losses.length > 0) warnings.add(`${format.title} has no place for ${losses.join(", nor for ")}`);
  if (mesh.dimension === 3 && format.lacks?.includes("solids")) {
    warnings.add(
      `${format.title} has no solids, so the file has the surface of ${shown.parts ? "each part" : "the cells"}`,
    );
    shown = surfaceOf(shown, shown.parts);
  }
  const { parts } = shown;
  const { version, binary, compress, appended } = options;
  const boundaryParts = (): Int32Array | undefined => parts && hostsOf(shown).map((cell) => parts[cell]);
  format.write(name, shown, {
    parts,
    boundaryParts,
    version,
    binary,
    compress,
    appended,
    warn: (text) => warnings.add(text),
  });
  for (const text of warnings) warn(`${name}: ${text}`);
}
