// Medit's mesh files, as libMeshb, Mmg, TetGen and FreeFEM have them: keywords, each followed by a count and so many rows. Nodes
// count from 1, and each row ends with a reference, which for an element is its group. In the binary form a keyword is a number,
// followed by the place of the next. The parts follow the keyword End.

import { concatAll, List, pick, range } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import { CELL_TYPES, typeOf } from "../../model/cell-types.js";
import type { ScalarType } from "../../model/fields.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { type Head, headOf } from "../text/head.js";
import { Sink } from "../text/sink.js";
import { readBytes, readText, writeBytes } from "../text/streams.js";
import { Cursor } from "./cursor.js";
import { groupsOf, type Home, MeshDraft, signedGroups } from "./draft.js";
import { type Layout, layoutOf, vtk } from "./layouts.js";
import { leaveOut } from "./original.js";
import { allElements, chooseLayouts, type MeshOutput } from "./output.js";
import { PartComments, partComments } from "./part-comments.js";
import { bytesOf, Recording } from "./recording.js";
import { SCALARS } from "./scalars.js";

/** The node data that holds the references of the vertices. meshio has the same name. */
export const REFERENCE_FIELD = "medit:ref";

interface Keyword {
  readonly name: string;
  readonly code: number;
}

/** Digits and signs come before this byte. */
const LETTERS = 65;
const [DIMENSION, VERTICES, END] = [3, 4, 54];
const NO_END = "expected End, but the file ends; if it has not been cut short, add that keyword";
/** A comment before the parts, if kerf has also made the reference of each cell its part plus 1. */
const PARTS_AS_REFERENCES = "# kerf: the reference of each cell is its part plus 1";
const ELEMENTS: readonly (readonly [Keyword, Layout])[] = (
  [
    ["Edges", 5, vtk(3)],
    ["EdgesP2", 25, vtk(21)],
    ["Triangles", 6, vtk(5)],
    ["TrianglesP2", 24, vtk(22)],
    ["Quadrilaterals", 7, vtk(9)],
    ["QuadrilateralsQ2", 27, vtk(28)],
    ["Tetrahedra", 8, vtk(10)],
    ["TetrahedraP2", 30, vtk(24)],
    ["Prisms", 9, vtk(13)],
    ["Pyramids", 49, vtk(14)],
    ["Hexahedra", 10, vtk(12)],
  ] as const
).map(([name, code, layout]) => [{ name, code }, layout]);
/** Elements whose writers disagree on the order of the other nodes are read by their corners. They have `size` nodes. */
const BY_CORNERS: readonly (readonly [Keyword, Layout, size: number])[] = [
  [{ name: "HexahedraQ2", code: 33 }, layoutOf(5), 27],
  [{ name: "PrismsP2", code: 86 }, layoutOf(6), 18],
  [{ name: "PyramidsP2", code: 87 }, layoutOf(7), 14],
];
const CODES = new Map([
  ...[...ELEMENTS, ...BY_CORNERS].map(([{ name, code }]) => [name.toLowerCase(), code] as const),
  ...Object.entries({ dimension: DIMENSION, vertices: VERTICES, end: END, hexaedra: 10, pentahedra: 9 }),
]);

export function isBinaryMedit({ bytes }: Head): boolean {
  return /^(1,0,0,0,[1-4],0,0,0,3,0,0,0|0,0,0,1,0,0,0,[1-4],0,0,0,3)$/.test(bytes.subarray(0, 12).join());
}

class Reader {
  private readonly draft: MeshDraft;
  private readonly homes = new Map<number, Home>();
  private width: number | undefined;
  /** The binary version decides these. */
  private types: Readonly<Record<"integer" | "real" | "offset", ScalarType>> = {
    integer: "int32",
    real: "float64",
    offset: "uint32",
  };

  constructor(
    private readonly cursor: Cursor,
    private readonly bytes: Recording,
    private readonly notes: Notes,
  ) {
    this.draft = new MeshDraft(cursor, notes);
  }

  readText(): Mesh {
    const { cursor, bytes } = this;
    if (!cursor.advance() || !cursor.accept("meshversionformatted")) throw cursor.expected("MeshVersionFormatted");
    this.integer("the version");
    let code: number | undefined;
    for (let isSkipping = false; cursor.advance(); ) {
      const word = cursor.word();
      code = CODES.get(word.toLowerCase());
      if (code === END) return this.finish();
      if (code !== undefined) this.readSection(code);
      else if (
        /^(Edges|Triangles|Quadrilaterals|Tetrahedra|Prisms|Pyramids|Hexahedra)[PQ]\d$|^Poly(gons|hedra)/i.test(word)
      )
        throw cursor.error(`kerf does not read ${show(word)}`);
      else if (/^[a-z]\w*$/i.test(word)) leaveOut(this.notes, word.slice(0, 40));
      else if (!isSkipping) throw cursor.error(`expected a keyword such as Vertices or End, but found ${show(word)}`);
      isSkipping = code === undefined;
    }
    // libigl writes no End. After any other section than one of solids, the cells themselves may be missing.
    const last = ELEMENTS.find(([keyword]) => keyword.code === code);
    if (last?.[1].type.dimension !== 3 || bytes.lineBreakAt(bytes.length)) throw cursor.error(NO_END);
    bytes.append([bytesOf("End\n")]);
    return this.finish();
  }

  readBinary(): Mesh {
    const { cursor } = this;
    cursor.binary = true;
    cursor.littleEndian = cursor.scalar("the number 1", "int32") === 1;
    const version = cursor.scalar("the version", "int32");
    this.types = {
      integer: version < 4 ? "int32" : "int64",
      real: version < 2 ? "float32" : "float64",
      offset: version < 3 ? "uint32" : "uint64",
    };
    while (cursor.has(1)) {
      const code = cursor.scalar("a keyword", "int32");
      if (code === END) return this.finish();
      const next = cursor.scalar("the place of the next keyword", this.types.offset);
      if ([...CODES.values()].includes(code)) this.readSection(code);
      else if (next < cursor.offset)
        throw cursor.error(`the next keyword must come later, but is said to be at byte ${next}`);
      else {
        leaveOut(this.notes, `keyword ${code}`);
        cursor.skipBytes("a keyword", next - cursor.offset);
      }
    }
    throw cursor.error(NO_END);
  }

  private finish(): Mesh {
    const { cursor, draft, bytes } = this;
    const comments = new PartComments("#");
    cursor.skipLine();
    const isOwn = cursor.startsWith(PARTS_AS_REFERENCES);
    while (cursor.has(1)) comments.readLine(cursor);
    if (!comments.apply(draft) || !isOwn)
      return draft.finish({
        format: "medit",
        form: { binary: cursor.binary, partsAsReferences: false },
        bytes,
        edits: comments.edits(bytes),
      });
    // kerf wrote this file, so writing it afresh loses nothing, and renews the references.
    const top = Math.max(...new Set(draft.entities.map(({ dimension }) => dimension)));
    for (const [i, entity] of draft.entities.entries())
      if (entity.dimension === top) draft.entities[i] = { ...entity, groups: [] };
    return draft.finish();
  }

  private integer(what: string, least = 0, most = MAX_COUNT, type = this.types.integer): number {
    return this.cursor.integer(what, least, most, this.cursor.value(what, type));
  }

  private reference(): number {
    return this.integer("a reference", -(2 ** 31), 2 ** 31 - 1);
  }

  /** Gmsh puts elements of a higher order under the keyword of the first, with all their nodes before the reference. */
  private lastReference({ type }: Layout, size: number): number {
    const { cursor } = this;
    let [tag, count] = [this.reference(), size];
    for (; !cursor.binary && cursor.hasWord() && cursor.peek() < LETTERS; count++) tag = this.reference();
    if (count === size) return tag;
    if (size > type.numCorners || !typeOf(type.shape, count))
      throw cursor.error(`expected ${size} vertices and a reference on the line, but found ${count + 1} numbers`);
    leaveOut(this.notes, `the higher order of each ${type.shape} of ${count} nodes`);
    return tag;
  }

  private readSection(code: number): void {
    if (code === DIMENSION) this.width = this.integer("the dimension", 2, 3, "int32");
    else if (code === VERTICES) this.readVertices();
    else {
      const [{ name }, layout, size] = [...ELEMENTS, ...BY_CORNERS].find(
        ([keyword]) => keyword.code === code,
      ) as (typeof BY_CORNERS)[0];
      if (size) leaveOut(this.notes, `the higher order of ${name}`);
      this.readElements(layout, size ?? layout.places.length);
    }
  }

  private readVertices(): void {
    const { cursor, draft, width } = this;
    if (width === undefined || draft.numNodes > 0) throw cursor.error("Vertices must come once, and after Dimension");
    const references = new List(Float64Array);
    for (let left = this.integer("the number of vertices"); left > 0; left--) {
      for (let axis = 0; axis < 3; axis++)
        draft.coordinates.push(axis < width ? cursor.coordinate(cursor.value("a coordinate", this.types.real)) : 0);
      references.push(this.reference());
    }
    const values = references.finish();
    if (values.some(Boolean)) draft.nodeData.push({ name: REFERENCE_FIELD, components: 1, type: "int32", values });
  }

  private readElements(layout: Layout, size: number): void {
    const { draft, homes } = this;
    const [{ dimension }, { numNodes }, nodes] = [layout.type, draft, new Int32Array(size)];
    for (let left = this.integer("the number of elements"); left > 0; left--) {
      for (let i = 0; i < size; i++) nodes[i] = this.integer("a vertex of an element", 1, numNodes) - 1;
      const tag = this.lastReference(layout, size);
      const key = 4 * tag + dimension;
      if (!homes.has(key))
        homes.set(key, {
          entity: draft.entity(`${key}`, { dimension, tag, ...groupsOf(tag === 0 ? [] : [tag]) }),
          part: -1,
        });
      draft.add(layout, nodes, 0, homes.get(key) as Home);
    }
  }
}

export function readMedit(file: TextFile, notes: Notes): Mesh {
  const bytes = new Recording();
  const isBinary = isBinaryMedit(headOf(file));
  return new Cursor(file, bytes.record(isBinary ? readBytes(file.name) : readText(file)), { comment: "#" }).use(
    (cursor) => {
      const reader = new Reader(cursor, bytes, notes);
      return isBinary ? reader.readBinary() : reader.readText();
    },
  );
}

/** The binary form is version 3, which has doubles, integers of 32 bits and places of 64. */
export function writeMedit(name: string, mesh: Mesh, output: MeshOutput): void {
  const coordinates = coordinatesOf(mesh, "a Medit file");
  const { binary = false } = output;
  const { elements, parts } = allElements(mesh, output);
  const { count, offsets, nodes, types, entities } = elements;
  const groups = mesh.entities.map(signedGroups);
  const isTop = (e: number): boolean => CELL_TYPES[types[e]].dimension === mesh.dimension;
  const hasGroups = entities.some((entity, e) => isTop(e) && groups[entity].length > 0);
  const asReferences = (output.partsAsReferences ?? !hasGroups) ? parts : undefined;
  const listed: Int32Array[] = [];
  if (entities.some((entity) => groups[entity].length > 1))
    output.warn("the reference of an element is only its first group");
  const sink = new Sink(binary);
  let place = 8;
  /** The body after the count has `size` bytes in the binary form. */
  const begin = ({ name: word, code }: Keyword, value: number, size: number): void => {
    place += 16 + size;
    if (binary) {
      sink.int(code);
      sink.scalar(place, SCALARS.uint64);
      sink.int(value);
    } else sink.text(`${word}\n${value}\n`);
  };
  if (binary) for (const value of [1, 3]) sink.int(value);
  else sink.text("MeshVersionFormatted 2\n");
  begin({ name: "Dimension", code: DIMENSION }, 3, 0);
  begin({ name: "Vertices", code: VERTICES }, mesh.numNodes, 28 * mesh.numNodes);
  const references = mesh.nodeData.find((field) => field.name === REFERENCE_FIELD && field.components === 1)?.values;
  for (let node = 0; node < mesh.numNodes; node++) {
    for (let axis = 0; axis < 3; axis++) sink.real(coordinates[3 * node + axis]);
    sink.int((references?.[node] ?? 0) | 0);
    sink.endRecord();
  }
  const layouts = chooseLayouts(types, ELEMENTS, output);
  for (const [keyword, { places }] of ELEMENTS) {
    if (!layouts.some((chosen) => chosen?.[0] === keyword)) continue;
    const members = range(count).filter((e) => layouts[types[e]]?.[0] === keyword);
    listed.push(members);
    begin(keyword, members.length, 4 * (places.length + 1) * members.length);
    for (const e of members) {
      for (let i = 0; i < places.length; i++) sink.int(nodes[offsets[e] + places[i]] + 1);
      sink.int(asReferences && isTop(e) ? asReferences[e] + 1 : (groups[entities[e]][0] ?? 0));
      sink.endRecord();
    }
  }
  if (binary) for (const value of [END, 0, 0]) sink.int(value);
  else sink.text("End\n");
  if (parts) {
    sink.text(`${binary ? "\n" : ""}${asReferences ? `${PARTS_AS_REFERENCES}\n` : ""}`);
    sink.text(partComments("#", pick(parts, concatAll(Int32Array, listed))));
  }
  writeBytes(name, sink.finish());
}
