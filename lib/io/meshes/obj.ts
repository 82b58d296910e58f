// Wavefront's OBJ files: a statement on each line. Vertices count from 1, or back from the latest. Objects, groups and
// materials become groups. Normals and texture coordinates belong to the corners of faces, so they are kept only if each
// vertex has its own.

import { List } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { Sink } from "../text/sink.js";
import { readText, writeBytes } from "../text/streams.js";
import { Cursor } from "./cursor.js";
import { type Home, MeshDraft, PART_PREFIX } from "./draft.js";
import { POLYGON_LAYOUT, vtk } from "./layouts.js";
import { goesOn, type Naming, namingOf, objOriginal } from "./obj-original.js";
import { leaveOut } from "./original.js";
import { allElements, asWord, chooseLayouts, groupNames, type MeshOutput, namer, placesOf } from "./output.js";
import { Recording } from "./recording.js";

/** The node data for colours, texture coordinates and normals. meshio has the same names for the last two. */
export const OBJ_FIELDS = ["obj:color", "obj:vt", "obj:vn"] as const;
const LAYOUTS = [
  ["p", vtk(1)],
  ["l", vtk(3)],
  ["f", vtk(5)],
  ["f", vtk(9)],
  ["f", POLYGON_LAYOUT],
] as const;
const SLASH = 47;

/** What is left of the statement, without a comment. */
function namesIn(cursor: Cursor): string {
  const lines = [cursor.rest()];
  while (/^[^#]*(^|\s)\\$/.test(lines[lines.length - 1])) {
    cursor.skipLine();
    lines.push((lines.pop() as string).slice(0, -1).trim(), cursor.rest());
  }
  return lines
    .join(" ")
    .replace(/(^|\s)#(\s.*|$)/, "")
    .trim();
}

/** Rows of numbers that are node data if there is one for each vertex. */
class Attribute {
  readonly values = new List(Float64Array);
  components = 0;
  count = 0;
  /** Whether the rows have one length, and faces name them by the numbers of their vertices. */
  isAligned = true;

  read(cursor: Cursor): void {
    const start = this.values.length;
    while (goesOn(cursor)) this.values.push(cursor.number("a number"));
    if (this.values.length === start) return;
    this.components ||= this.values.length;
    this.isAligned &&= this.values.length - start === this.components;
    this.count++;
  }
}

class Reader {
  private readonly draft: MeshDraft;
  private readonly attributes = OBJ_FIELDS.map(() => new Attribute());
  private readonly nodes = new List(Int32Array);
  private object: string[] = [];
  private groups: string[] = [];
  private material: string[] = [];
  private readonly starts = new List(Float64Array);
  private readonly namings: Naming[] = [];
  private homeOf: (dimension: number) => Home;
  /** The greatest vertex that is named before it is defined, and where. */
  private ahead = { node: -1, place: "" };

  constructor(
    private readonly cursor: Cursor,
    private readonly notes: Notes,
  ) {
    this.draft = new MeshDraft(cursor, notes);
    this.homeOf = this.draft.homeAmong([]);
  }

  read(bytes: Recording): Mesh {
    const { cursor, draft, ahead } = this;
    while (cursor.advance()) {
      const start = cursor.offset;
      const groups = this.readStatement();
      cursor.skipLine();
      while (this.starts.length < draft.elements.count) this.starts.push(start);
      if (!groups) continue;
      this.namings.push(namingOf(bytes, [start, cursor.offset], groups));
      this.groups = groups;
      this.rehome();
    }
    if (ahead.node >= draft.numNodes)
      throw cursor.error(`an element has the vertex ${ahead.node + 1}, but there are ${draft.numNodes}`, ahead.place);
    for (const [i, { values, components, count, isAligned }] of this.attributes.entries()) {
      if (count === draft.numNodes && count > 0 && isAligned && (i > 0 || components >= 3))
        draft.nodeData.push({ name: OBJ_FIELDS[i], components, type: "float64", values: values.finish() });
      else if (count > 0) leaveOut(this.notes, ["numbers after coordinates", "texture coordinates", "normals"][i]);
    }
    return draft.finish(objOriginal(bytes, this.starts.finish(), this.namings));
  }

  private rehome(): void {
    this.homeOf = this.draft.homeAmong([...this.object, ...this.groups, ...this.material]);
  }

  /** No partition needs a material, so a name in another encoding costs only its group. */
  private readMaterial(): void {
    try {
      this.material = [namesIn(this.cursor)].filter((name) => name !== "" && name !== "(null)");
    } catch (error) {
      if (!(error instanceof KerfError)) throw error;
      leaveOut(this.notes, "materials whose names need --encoding");
      this.material = [];
    }
    this.rehome();
  }

  /** Returns the groups from here on, if the statement changes them. */
  private readStatement(): string[] | undefined {
    const { cursor, draft, nodes } = this;
    if (cursor.accept("v")) {
      for (let axis = 0; axis < 3; axis++) draft.coordinates.push(goesOn(cursor) || axis < 2 ? cursor.coordinate() : 0);
      this.attributes[0].read(cursor);
    } else if (cursor.accept("f")) draft.addFace(this.readNodes(3), 0, nodes.length, this.homeOf);
    else if (cursor.accept("vt")) this.attributes[1].read(cursor);
    else if (cursor.accept("vn")) this.attributes[2].read(cursor);
    else if (cursor.accept("l")) draft.addStrip(this.readNodes(2), 0, nodes.length, 2, this.homeOf);
    else if (cursor.accept("p")) draft.addStrip(this.readNodes(1), 0, nodes.length, 1, this.homeOf);
    else if (cursor.accept("usemtl")) this.readMaterial();
    else if (cursor.accept("o")) {
      this.object = [namesIn(cursor)].filter(Boolean);
      return [];
    } else if (cursor.accept("g")) {
      return namesIn(cursor)
        .split(/\s+/)
        .filter((name) => name !== "" && name !== "default");
    } else {
      const word = cursor.word();
      if (!/^[a-z]\w{0,15}$/i.test(word))
        throw cursor.error(`expected a statement such as v or f, but found ${show(word)}`);
      if (/^(surf|call)$/.test(word))
        throw cursor.error(
          `kerf does not read what the statement ${word} defines; export the model as one file of polygons`,
        );
      if (word !== "s") leaveOut(this.notes, word);
    }
    return undefined;
  }

  /** Each corner is `vertex`, `vertex/texture`, `vertex//normal` or all three. */
  private readNodes(least: number): Int32Array {
    const { cursor, nodes, ahead } = this;
    const { numNodes } = this.draft;
    for (nodes.length = 0; goesOn(cursor); ) {
      const number = cursor.integer("a vertex", -numNodes, MAX_COUNT);
      if (number === 0) throw cursor.error("a vertex must not be 0, because they count from 1");
      const node = number < 0 ? numNodes + number : number - 1;
      if (node >= numNodes && node > ahead.node) Object.assign(ahead, { node, place: cursor.place });
      nodes.push(node);
      for (let i = 1; i < 3 && cursor.skip("/"); i++) {
        if (cursor.peek() <= 32 || cursor.peek() === SLASH) continue;
        const [attribute, row] = [this.attributes[i], cursor.number("the number of a normal or a texture coordinate")];
        attribute.isAligned &&= node === (row < 0 ? attribute.count + row : row - 1);
      }
    }
    if (nodes.length < least) throw cursor.expected(`${least} vertices or more`);
    return nodes.data;
  }
}

export function readObj(file: TextFile, notes: Notes): Mesh {
  const bytes = new Recording();
  return new Cursor(file, bytes.record(readText(file)), { comment: "#", delimiters: "/\\" }).use((cursor) =>
    new Reader(cursor, notes).read(bytes),
  );
}

export function writeObj(name: string, mesh: Mesh, output: MeshOutput): void {
  const coordinates = coordinatesOf(mesh, "an OBJ file");
  const [colors, textures, normals] = OBJ_FIELDS.map((wanted) => mesh.nodeData.find((field) => field.name === wanted));
  const sink = new Sink(false);
  const rows = (word: string, ...fields: ({ values: Float64Array; components: number } | undefined)[]): void => {
    for (let node = 0; fields[0] && node < mesh.numNodes; node++) {
      sink.text(word);
      for (const field of fields)
        for (let i = 0; field && i < field.components; i++) sink.real(field.values[node * field.components + i]);
      sink.endRecord();
    }
  };
  rows("v ", { values: coordinates, components: 3 }, colors);
  rows("vt ", textures);
  rows("vn ", normals);

  const { elements, parts } = allElements(mesh, output);
  const { offsets, nodes, types, entities } = elements;
  const layouts = chooseLayouts<string>(types, LAYOUTS, output);
  const names = groupNames(mesh, namer(output, asWord, ["default"]));
  for (let e = 0, current = ""; e < elements.count; e++) {
    if (entities[e] !== entities[e - 1] || parts?.[e] !== parts?.[e - 1]) {
      const groups = [...names[entities[e]], ...(parts ? [`${PART_PREFIX}${parts[e]}`] : [])].join(" ");
      if (groups !== current) sink.text(`g ${groups || "default"}\n`);
      current = groups;
    }
    const [word, layout] = layouts[types[e]] as (typeof LAYOUTS)[number];
    const places = placesOf(layout, elements, e);
    let line: string = word;
    for (let i = 0; i < places.length; i++) {
      const node = nodes[offsets[e] + i] + 1;
      line +=
        word !== "f"
          ? ` ${node}`
          : normals
            ? ` ${node}/${textures ? node : ""}/${node}`
            : textures
              ? ` ${node}/${node}`
              : ` ${node}`;
    }
    sink.text(`${line}\n`);
  }
  writeBytes(name, sink.finish());
}
