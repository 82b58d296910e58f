// One file for each part of a mesh, in JSON Lines. The first line describes the part, and each other one continues a named
// array, so no line grows with the mesh. docs/formats.md lists the fields.

import { List } from "../core/arrays.js";
import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkKeys,
  checkLength,
  copyAmounts,
  copyIds,
  copyOffsets,
  invalid,
  MAX_COUNT,
} from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { checkPoint } from "../geometric/tree-format.js";
import { exists, nameOf, type Path } from "../io/files.js";
import { spellNumber } from "../io/text/sink.js";
import { readLines, writeTexts } from "../io/text/streams.js";
import { CELL_TYPES, SHAPELESS, typeOf } from "../model/cell-types.js";
import type { Elements } from "../model/elements.js";
import { FIELD_KINDS, type Field, SCALAR_TYPES } from "../model/fields.js";
import { type Entity, Mesh, type PeriodicLink, type PhysicalGroup } from "../model/mesh.js";
import { checkComplete } from "./join.js";
import type { MeshPart } from "./split.js";

const FORMAT = { format: "kerf-mesh-part", version: 1 };
const VALUES_PER_LINE = 1 << 14;
const ELEMENT_FIELDS = ["offsets", "nodes", "types", "tags", "entities"] as const;

/** JSON has no such numbers, so data holds them as strings. */
const NOT_FINITE: readonly unknown[] = ["NaN", "Infinity", "-Infinity"];

type FieldHead = Omit<Field, "values">;

interface Head {
  readonly format: string;
  readonly version: number;
  readonly part: number;
  readonly k: number;
  readonly stamp: number;
  readonly dimension: number;
  readonly numOwnCells: number;
  readonly entities: readonly Entity[];
  readonly groups: readonly PhysicalGroup[];
  readonly periodic: readonly Omit<PeriodicLink, "nodes">[];
  /** What is known of each field but its values. Files of meshes without data have neither. */
  readonly nodeData?: readonly FieldHead[];
  readonly cellData?: readonly FieldHead[];
  /** The other part of each link. */
  readonly links: readonly number[];
  /** The length of each array, which shows a file that was cut short. */
  readonly lengths: Readonly<Record<string, number>>;
}

function headsOf(fields: readonly Field[]): FieldHead[] | undefined {
  return fields.length > 0 ? fields.map(({ values: _, ...head }) => head) : undefined;
}

function spellValue(value: number): string {
  return Number.isFinite(value) ? spellNumber(value) : `"${value}"`;
}

function* formatPart(piece: MeshPart): Generator<string> {
  const { part, k, stamp, numOwnCells, mesh, cellIds, nodeIds, boundaryIds, nodeOwners, links, whole } = piece;
  const { dimension, entities, groups, coordinates, nodeTags, nodeEntities, cellWeights, parts: cellOwners } = mesh;
  const arrays = [
    ...Object.entries({
      coordinates,
      nodeTags,
      nodeEntities,
      nodeIds,
      nodeOwners,
      cellIds,
      cellOwners,
      cellWeights,
      boundaryIds,
      history: whole.history,
    }),
    ...(["cells", "boundary"] as const).flatMap((kind) =>
      ELEMENT_FIELDS.map((field) => [`${kind}.${field}`, mesh[kind][field]] as const),
    ),
    ...links.flatMap((link) =>
      (["nodes", "remoteNodes"] as const).map((field) => [`links.${link.part}.${field}`, link[field]] as const),
    ),
    ...FIELD_KINDS.flatMap((kind) => mesh[kind].map(({ values }, i) => [`${kind}.${i}`, values] as const)),
    ...whole.periodic.map(({ nodes }, i) => [`periodic.${i}.nodes`, nodes] as const),
  ].flatMap(([name, values]) => (values ? [{ name, values }] : []));
  const periodic = whole.periodic.map(({ nodes: _, ...link }) => link);
  const lengths = Object.fromEntries(arrays.map(({ name, values }) => [name, values.length]));
  const head: Head = {
    ...FORMAT,
    part,
    k,
    stamp,
    dimension,
    numOwnCells,
    entities,
    groups,
    periodic,
    nodeData: headsOf(mesh.nodeData),
    cellData: headsOf(mesh.cellData),
    links: links.map((link) => link.part),
    lengths,
  };
  yield `${JSON.stringify(head)}\n`;
  for (const { name, values } of arrays) {
    for (let start = 0; start < values.length; start += VALUES_PER_LINE)
      yield `{"${name}":[${Array.from(values.subarray(start, start + VALUES_PER_LINE), spellValue).join()}]}\n`;
  }
}

/** The arrays of a file, which are checked as they are taken. */
class Arrays {
  private readonly lists = new Map<string, List<Float64Array>>();

  constructor(private readonly lengths: Head["lengths"]) {}

  add(line: object): void {
    for (const [name, values] of Object.entries(line)) {
      const list = this.lists.get(name) ?? new List(Float64Array);
      this.lists.set(name, list);
      const length = checkLength(name, values);
      const isData = FIELD_KINDS.some((kind) => name.startsWith(kind));
      const isSpelt = (value: unknown): boolean => isData && NOT_FINITE.includes(value);
      checkPoint(name, isData ? values.map((value: unknown) => (isSpelt(value) ? 0 : value)) : values, length);
      for (const value of values) list.push(Number(value));
    }
  }

  has(name: string): boolean {
    return Object.hasOwn(this.lengths, name);
  }

  reals(name: string, length?: number): Float64Array {
    const values = this.lists.get(name)?.finish() ?? new Float64Array(0);
    checkLength(name, values, checkInteger(`lengths.${name}`, this.lengths[name], 0));
    checkLength(name, values, length);
    return values;
  }

  ids(name: string, least: number, bound: number, length?: number): Int32Array {
    return copyIds(name, this.reals(name, length), least, bound - 1);
  }

  fields(kind: (typeof FIELD_KINDS)[number], heads: readonly FieldHead[] | undefined, count: number): Field[] {
    return (heads ?? []).map((head, i) => ({ ...head, values: this.reals(`${kind}.${i}`, count * head.components) }));
  }

  elements(kind: "cells" | "boundary", numNodes: number, { entities, dimension }: Head): Elements {
    const types = Uint8Array.from(this.ids(`${kind}.types`, 0, CELL_TYPES.length));
    const count = types.length;
    const nodes = this.ids(`${kind}.nodes`, 0, numNodes);
    const offsets = copyOffsets(this.reals(`${kind}.offsets`, count + 1), `${kind}.nodes`, nodes.length);
    const odd = types.findIndex((code, e) => {
      if (code === SHAPELESS)
        return dimension > 0 || kind === "boundary" || this.has("coordinates") || types[0] !== code;
      const type = CELL_TYPES[code];
      return (
        !type ||
        typeOf(type.shape, offsets[e + 1] - offsets[e]) !== type ||
        (kind === "cells"
          ? type.dimension > dimension || type.dimension < Math.min(dimension, 1)
          : type.dimension >= dimension)
      );
    });
    if (odd >= 0) throw invalid(`${kind}.types[${odd}]`, "a type that fits its nodes and the dimension", types[odd]);
    const tags = copyAmounts(`${kind}.tags`, this.reals(`${kind}.tags`, count));
    return { count, offsets, nodes, types, tags, entities: this.ids(`${kind}.entities`, 0, entities.length, count) };
  }
}

function checkHead(head: Head): Head {
  if (head?.format !== FORMAT.format) throw invalid("format", `"${FORMAT.format}"`, head?.format);
  if (head.version !== FORMAT.version)
    throw invalid("version", `${FORMAT.version}, the latest that this release of kerf reads`, head.version);
  checkInteger("part", head.part, 0, checkInteger("k", head.k, 1) - 1);
  checkInteger("dimension", head.dimension, 0, 3);
  const numbers = (name: string, values: readonly number[]): unknown =>
    checkPoint(name, values, checkLength(name, values));
  for (const field of ["entities", "groups", "periodic"] as const) {
    checkLength(field, head[field]);
    for (const [i, entry] of head[field].entries()) checkInteger(`${field}[${i}].dimension`, entry?.dimension, 0, 3);
  }
  for (const { tag, groups, reversed = [], box = [], bounds = [] } of head.entities)
    for (const values of [[tag], groups, reversed, box, bounds]) numbers("an entity", values);
  for (const { entity, original, transform } of head.periodic)
    for (const values of [[entity, original], transform]) numbers("a periodic link", values);
  for (const { tag, name } of head.groups)
    if (typeof name !== "string" || !Number.isFinite(tag)) throw invalid("a group", "a tag and a name", name);
  for (const kind of ["nodeData", "cellData"] as const) {
    checkLength(kind, head[kind] ?? []);
    for (const [i, field] of (head[kind] ?? []).entries()) {
      if (typeof field?.name !== "string") throw invalid(`${kind}[${i}].name`, "a string", field?.name);
      checkInteger(`${kind}[${i}].components`, field.components, 1);
      checkChoice(`${kind}[${i}].type`, field.type, SCALAR_TYPES);
      numbers(`the time and the step of ${kind}[${i}]`, [field.time ?? 0, field.step ?? 0]);
    }
  }
  copyIds("links", head.links, 0, head.k - 1);
  if (typeof head.lengths !== "object" || head.lengths === null) throw invalid("lengths", "an object", head.lengths);
  return head;
}

function assemble(head: Head, arrays: Arrays): MeshPart {
  const { part, k, stamp, dimension, entities, groups } = head;
  const nodeTags = copyAmounts("nodeTags", arrays.reals("nodeTags"));
  const numNodes = nodeTags.length;
  const [cells, boundary] = [arrays.elements("cells", numNodes, head), arrays.elements("boundary", numNodes, head)];
  const mesh = Mesh.adopt({
    ...{ dimension, entities, groups, nodeTags, cells, boundary },
    coordinates: arrays.has("coordinates") ? arrays.reals("coordinates", 3 * numNodes) : undefined,
    cellWeights: arrays.has("cellWeights")
      ? copyAmounts("cellWeights", arrays.reals("cellWeights", cells.count))
      : undefined,
    nodeEntities: arrays.ids("nodeEntities", -1, entities.length, numNodes),
    nodeData: arrays.fields("nodeData", head.nodeData, numNodes),
    cellData: arrays.fields("cellData", head.cellData, cells.count),
    boundaryData: arrays.fields("boundaryData", head.cellData, boundary.count),
    parts: arrays.ids("cellOwners", 0, k, cells.count),
  });
  const ids = (name: string, length?: number): Int32Array => arrays.ids(name, 0, MAX_COUNT, length);
  const inGroups = (name: string, size: number): Int32Array => ids(name, size * Math.floor(head.lengths[name] / size));
  return {
    ...{ part, k, stamp, mesh },
    numOwnCells: checkInteger("numOwnCells", head.numOwnCells, 0, cells.count),
    cellIds: ids("cellIds", cells.count),
    nodeIds: ids("nodeIds", numNodes),
    boundaryIds: ids("boundaryIds", boundary.count),
    nodeOwners: arrays.ids("nodeOwners", 0, k, numNodes),
    links: head.links.map((other) => {
      const nodes = arrays.ids(`links.${other}.nodes`, 0, numNodes);
      return { part: other, nodes, remoteNodes: ids(`links.${other}.remoteNodes`, nodes.length) };
    }),
    whole: {
      history: inGroups("history", 3),
      periodic: head.periodic.map((link, i) => ({ ...link, nodes: inGroups(`periodic.${i}.nodes`, 2) })),
    },
  };
}

/** @internal The file of a part. If there is a plain and a gzipped one, that is an error. */
export function partFileOf(stem: string, part: number): string {
  const found = ["", ".gz"].map((ending) => `${stem}.${part}.jsonl${ending}`).filter(exists);
  if (found.length > 1)
    throw new KerfError("INVALID_FILE", `there are both ${found.join(" and ")}; remove the one that is out of date`);
  return found[0] ?? `${stem}.${part}.jsonl`;
}

/** Reads one part from `stem.PART.jsonl`, or from the same with `.gz`. */
export function readMeshPart(stem: Path, part: number): MeshPart {
  const name = partFileOf(nameOf(stem), checkInteger("part", part, 0));
  let [head, arrays, number]: [Head?, Arrays?, number?] = [];
  try {
    for (const [line, text] of readLines(name)) {
      number = line;
      if (text.trim() === "") continue;
      if (arrays) arrays.add(Object(JSON.parse(text)));
      head ??= checkHead(JSON.parse(text));
      arrays ??= new Arrays(head.lengths);
    }
    number = undefined;
    if (head?.part !== part || !arrays) throw invalid("part", String(part), head?.part);
    return assemble(head, arrays);
  } catch (cause) {
    if (cause instanceof KerfError ? cause.code !== "INVALID_ARGUMENT" : !(cause instanceof SyntaxError)) throw cause;
    throw new KerfError("INVALID_FILE", `${name}${number ? `, line ${number}` : ""}: ${(cause as Error).message}`, {
      cause,
    });
  }
}

/** Reads all the parts that `writeMeshParts` wrote. */
export function readMeshParts(stem: Path): MeshPart[] {
  const pieces = [readMeshPart(stem, 0)];
  while (pieces.length < pieces[0].k) pieces.push(readMeshPart(stem, pieces.length));
  return checkComplete(pieces);
}

/** Writes each part to `stem.PART.jsonl`, or with `gzip` to the same with `.gz`. All files are written, or none. */
export function writeMeshParts(
  stem: Path,
  parts: readonly MeshPart[],
  options: { readonly gzip?: boolean } = {},
): void {
  const name = nameOf(stem);
  checkKeys("options", options, ["gzip"]);
  const ending = checkBoolean("gzip", options.gzip ?? false) ? ".gz" : "";
  writeTexts(checkComplete(parts).map((piece) => [`${name}.${piece.part}.jsonl${ending}`, formatPart(piece)]));
}
