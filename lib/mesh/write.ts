// Chooses between the file that a mesh came from and the writer of a format, and says what the result has no place for.

import { checkBoolean, checkChoice, checkKeys, conflict, invalid, show } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { warn } from "../core/warnings.js";
import { exists, nameOf, type Path } from "../io/files.js";
import { formatsByName } from "../io/formats.js";
import { type Feature, MESH_FORMATS, type MeshFileFormat, refuseNewVtp } from "../io/meshes/formats.js";
import { type Form, labelledOriginal, type Original, originalOf, unreadOf } from "../io/meshes/original.js";
import type { MeshOutput } from "../io/meshes/output.js";
import { withoutPolygons } from "../io/meshes/polygons.js";
import type { MeshFormat } from "../io/meshes/read.js";
import { writeBytes } from "../io/text/streams.js";
import { POLYGON } from "../model/cell-types.js";
import { pickFields } from "../model/fields.js";
import { checkIsMesh, coordinatesOf, copyParts, Mesh } from "../model/mesh.js";
import type { PartsLike } from "../partition/assignment.js";
import { hostsOf } from "./owners.js";
import { surfaceOf } from "./surface.js";

/** The options of `writeMesh`. */
export interface WriteMeshOptions {
  /** By default the name's ending tells, and a name without one is `gmsh`. `.mesh` is `medit` with `parts` or from Medit, and else `metis`. */
  readonly format?: MeshFormat;
  /** The part of each cell. By default those that the mesh was read with, if any. */
  readonly parts?: PartsLike;
  /** For Gmsh 2.2 or 4.1: by default 2.2, unless the mesh needs the later one. For legacy VTK 4.2, the default, or 5.1. */
  readonly version?: 2.2 | 4.1 | 4.2 | 5.1;
  /** For the formats that have both forms. The default is the form that was read, or else text, except for `.vtu` and `.meshb`. */
  readonly binary?: boolean;
  /** For VTU: whether zlib compresses the arrays. */
  readonly compress?: boolean;
  /** For VTU: whether the arrays follow the XML as raw bytes, and are not within it as base64. */
  readonly appended?: boolean;
  /** For Medit: whether the reference of each cell is its part plus 1. By default only if the cells have no groups and come from another format. */
  readonly partsAsReferences?: boolean;
  /** Whether the elements of the boundary are written. By default they are. */
  readonly boundary?: boolean;
}

const FORM_KEYS = ["binary", "compress", "appended", "partsAsReferences"] as const;

/** @internal Refuses a name whose ending stands for no format that kerf writes. A name without an ending, such as a pipe's, passes. */
export function checkMeshName(name: string): void {
  const ending = /[^/\\](\.[^./\\]+)$/.exec(name.replace(/\.gz$/i, ""))?.[1];
  if (ending === undefined || formatsByName(name, MESH_FORMATS).length > 0) return;
  const endings = new Set(MESH_FORMATS.flatMap((format) => format.endings).filter((known) => !/^\.msh\d/.test(known)));
  throw new KerfError(
    "INVALID_ARGUMENT",
    `cannot write ${name}: kerf writes meshes as ${[...endings].join(", ")}, but not as ${ending}`,
  );
}

function chooseFormat(name: string, mesh: Mesh, options: WriteMeshOptions): MeshFileFormat {
  if (options.format === undefined) checkMeshName(name);
  const named = formatsByName(name, MESH_FORMATS);
  const own = named.find((format) => format.name === originalOf(mesh)?.format);
  const usual = (own ?? (options.parts && mesh.coordinates ? named.at(-1) : named[0]))?.name ?? "gmsh";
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
  const data = [...mesh.nodeData, ...mesh.cellData].filter(
    ({ name }) => !fields.some((start) => name.startsWith(start)),
  );
  const present: Partial<Record<Feature, string | false | undefined>> = {
    boundary: mesh.boundary.count > 0 && "the elements of the boundary",
    weights: mesh.cellWeights && "the weights",
    groups: mesh.entities.some(({ groups }) => groups.length > 0) && "the groups",
    names: mesh.groups.length > 0 && "the names of the groups",
    periodic: mesh.periodic.length > 0 && "the periodic links",
    data: data.length > 0 && `the data ${[...new Set(data.map(({ name }) => show(name)))].join(", ")}`,
  };
  return lacks.flatMap((feature) => present[feature] || []);
}

function outputOf(mesh: Mesh, form: Form, warnings: Set<string>): MeshOutput {
  const { parts } = mesh;
  const boundaryParts = (): Int32Array | undefined => parts && hostsOf(mesh).map((cell) => parts[cell]);
  return { ...form, parts, boundaryParts, warn: (text) => warnings.add(text) };
}

/** The file that the mesh came from, if it has this format and this form. */
function originalIn(mesh: Mesh, format: MeshFileFormat, form: Form): Original | undefined {
  const original = originalOf(mesh);
  if (original?.format !== format.name) return undefined;
  const keys = [...FORM_KEYS, "version"] as const;
  return keys.every((key) => form[key] === undefined || form[key] === original.form?.[key]) ? original : undefined;
}

/** @internal Refuses what `writeMesh` would refuse of the format and the options, for a mesh that has yet to get its parts. */
export function checkMeshOutput(name: string, mesh: Mesh, options: WriteMeshOptions): void {
  const format = chooseFormat(name, mesh, { ...options, parts: [] });
  const dropsBoundary = options.boundary === false && mesh.boundary.count > 0;
  if (format.name === "vtp" && (dropsBoundary || !originalIn(mesh, format, options))) refuseNewVtp(name);
}

/** Writes the file that the mesh came from, with the parts. Returns false unless it has this format and this form. */
function writeBack(name: string, mesh: Mesh, format: MeshFileFormat, output: MeshOutput): boolean {
  const original = originalIn(mesh, format, output);
  if (!original) return false;
  const bytes = labelledOriginal(mesh, output);
  if (mesh.cellWeights && format.lacks?.includes("weights"))
    output.warn(`${format.title} has no place for the weights`);
  for (const other of original.needs ?? []) {
    const place = /^([/\\]|[a-z]:)/i.test(other) ? other : name.replace(/[^/\\]*$/, "") + other;
    if (!exists(place)) output.warn(`it needs the file ${show(other)}, which kerf has not copied`);
  }
  writeBytes(name, bytes);
  return true;
}

function writeAfresh(name: string, mesh: Mesh, format: MeshFileFormat, form: Form, warnings: Set<string>): void {
  const [losses, unread] = [lossesOf(mesh, format), unreadOf(mesh, format.name)];
  if (losses.length > 0) warnings.add(`${format.title} has no place for ${losses.join(", nor for ")}`);
  if (unread.length > 0)
    warnings.add(`only an unchanged mesh in the format and the form that it came in keeps ${unread.join(", ")}`);
  const isHollow = mesh.dimension === 3 && format.lacks?.includes("solids");
  if (isHollow)
    warnings.add(
      `${format.title} has no solids, so the file has the surface of ${mesh.parts ? "each part" : "the cells"}`,
    );
  let shown = isHollow ? surfaceOf(mesh, mesh.parts) : mesh;
  if (
    format.lacks?.includes("polygons") &&
    [shown.cells, shown.boundary].some(({ types }) => types.includes(POLYGON))
  ) {
    warnings.add(`${format.title} has no polygons, so the file has their triangles`);
    shown = withoutPolygons(shown);
  }
  format.write(name, shown, outputOf(shown, form, warnings));
}

/**
 * Writes a mesh, whole or not at all, and gzipped if the name ends in `.gz`. An unchanged mesh that is written in the format it
 * came in keeps all that its file had. Otherwise a warning names what the file cannot hold.
 */
export function writeMesh(path: Path, mesh: Mesh, options: WriteMeshOptions = {}): void {
  const name = nameOf(path);
  checkIsMesh(mesh);
  checkKeys("options", options, ["format", "parts", "version", "boundary", ...FORM_KEYS]);
  const format = chooseFormat(name, mesh, options);
  const { version, binary = format.isBinaryName?.(name), compress, appended, partsAsReferences } = options;
  const [form, warnings] = [{ version, binary, compress, appended, partsAsReferences }, new Set<string>()];
  const dropsBoundary = !checkBoolean("boundary", options.boundary ?? true) && mesh.boundary.count > 0;
  const shown = Mesh.adopt({
    ...mesh,
    parts: options.parts ? copyParts(mesh, options.parts).parts : mesh.parts,
    ...(dropsBoundary && { boundary: undefined, boundaryData: pickFields(mesh.boundaryData, []) }),
  });
  if (!writeBack(name, shown, format, outputOf(shown, form, warnings)))
    writeAfresh(name, shown, format, form, warnings);
  for (const text of warnings) warn(`${name}: ${text}`);
}
