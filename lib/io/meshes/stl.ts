// STL files: triangles that each list their own corners, so corners at one place are made one node. In text they are in named
// solids. In binary there is a header of 80 bytes and a count, and each triangle has 12 floats and 2 spare bytes.

import { List, pick, range } from "../../core/arrays.js";
import { invalid } from "../../core/checks.js";
import { firstEquals, numberFirsts } from "../../model/equal-points.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { type Head, headOf } from "../text/head.js";
import { Sink, spellNumber } from "../text/sink.js";
import { readBytes, readText, writeBytes } from "../text/streams.js";
import { Cursor } from "./cursor.js";
import { type Home, MeshDraft, PART_NAME } from "./draft.js";
import { vtk } from "./layouts.js";
import { leaveOut, type Original } from "./original.js";
import { asWord, chooseLayouts, groupNames, type MeshOutput, namer } from "./output.js";
import { Recording } from "./recording.js";
import { SCALARS } from "./scalars.js";
import {
  binaryOriginal,
  checkPartsFit,
  HEADER_SIZE,
  PARTS_MARK,
  type Solid,
  solidTitle,
  TRIANGLE_SIZE,
  textOriginal,
} from "./stl-original.js";

/** The cell data that holds the spare bytes, which some programs use for a colour. */
export const ATTRIBUTE_FIELD = "stl:attribute";
/** How earlier releases marked a file with parts. */
const PARTS_HEADER = "Written by kerf. The attribute of each triangle is its part.";
const TRIANGLE = vtk(5);
const CORNERS = range(3);

/** The header of a binary file may begin with "solid" too, but bytes that text does not have follow it. */
export function isTextStl({ text }: Head): boolean {
  return /^\s*solid/i.test(text) && ![...text.slice(0, 512)].some((char) => char < "\t");
}

export function isBinaryStl({ bytes, size }: Head): boolean {
  const count =
    bytes.length > HEADER_SIZE + 4 && new DataView(bytes.buffer, bytes.byteOffset).getUint32(HEADER_SIZE, true);
  return count !== false && size === HEADER_SIZE + 4 + TRIANGLE_SIZE * count;
}

/** Adds a triangle of the last three points. */
function addTriangle(draft: MeshDraft, home: Home): void {
  const first = draft.numNodes - 3;
  draft.add(TRIANGLE, [first, first + 1, first + 2], 0, home);
}

function readSolids(cursor: Cursor, draft: MeshDraft, bytes: Recording): Original {
  const expect = (word: string): void => {
    if (!cursor.advance() || !cursor.accept(word)) throw cursor.expected(word);
  };
  const [solids, starts] = [[] as Solid[], new List(Float64Array)];
  // Where the last line of a triangle or a title ended, or its last word if the line goes on.
  let mark = 0;
  const goesOn = (): boolean => {
    if (!cursor.hasWord()) cursor.skipLine();
    mark = cursor.offset;
    if (cursor.advance()) return !cursor.accept("endsolid") && !cursor.accept("end");
    throw cursor.error("expected endsolid, but the file ends; if it has not been cut short, add that line");
  };
  // Some writers put an end-of-file mark or padding after the last solid, which `advance` passes.
  while (cursor.advance()) {
    const begin = cursor.offset;
    expect("solid");
    const [start, title] = [cursor.offset, cursor.rest()];
    const last = title.slice(title.lastIndexOf(" ") + 1);
    const hasPart = PART_NAME.test(last);
    const name = hasPart ? title.slice(0, -last.length).trim() : title;
    const homeOf = draft.homeAmong([name, hasPart ? last : ""].filter(Boolean));
    const spelt = bytes.quote(start, cursor.offset).replace(/ *kerf_part_\d{1,9}$/i, hasPart ? "" : "$&");
    let more = goesOn();
    const head = [begin, mark] as const;
    for (; more; more = goesOn()) {
      if (cursor.accept("color")) {
        leaveOut(draft.notes, "colours");
        cursor.rest();
        continue;
      }
      starts.push(mark);
      expect("facet");
      // The normal follows from the corners, and is often no number.
      if (cursor.accept("normal")) for (let axis = 0; axis < 3; axis++) cursor.skipWord();
      for (const word of ["outer", "loop"]) expect(word);
      for (let corner = 0; corner < 3; corner++) {
        expect("vertex");
        for (let axis = 0; axis < 3; axis++) draft.coordinates.push(cursor.coordinate());
      }
      for (const word of ["endloop", "endfacet"]) expect(word);
      addTriangle(draft, homeOf(2));
    }
    cursor.skipLine();
    solids.push({ name: spelt, hasPart, head, foot: [mark, cursor.offset], end: starts.length });
  }
  return textOriginal(bytes, solids, starts.finish());
}

function readTriangles(cursor: Cursor, draft: MeshDraft, bytes: Recording): Original {
  cursor.binary = true;
  let hasParts = cursor.startsWith(PARTS_HEADER);
  const header = 'a binary header, since the file does not begin with "solid" and text';
  cursor.skipBytes(header, HEADER_SIZE - PARTS_MARK.length);
  hasParts ||= cursor.startsWith(PARTS_MARK);
  cursor.skipBytes(header, PARTS_MARK.length);
  const count = cursor.scalar("the number of triangles", "uint32");
  const [home, attributes] = [draft.homeAmong([])(2), new List(Float64Array)];
  const what = `${count} triangles, as the binary header gives`;
  // A writer that streams its triangles may leave the count at 0.
  while (attributes.length < count || (count === 0 && cursor.has(TRIANGLE_SIZE))) {
    cursor.skipBytes(what, 12);
    for (let i = 0; i < 9; i++) draft.coordinates.push(cursor.coordinate(cursor.scalar(what, "float32")));
    const attribute = cursor.scalar(what, "uint16");
    attributes.push(attribute);
    addTriangle(draft, hasParts ? { ...home, part: attribute } : home);
  }
  const hasRoom = cursor.has(TRIANGLE_SIZE);
  // Padding is zeros or white space.
  if (hasRoom && cursor.advance()) throw cursor.error(`the header gives ${count} triangles, but the file has more`);
  cursor.skipRest();
  const values = attributes.finish();
  const hasData = !hasParts && values.some(Boolean);
  if (hasData) draft.elementData.push({ name: ATTRIBUTE_FIELD, components: 1, type: "uint16", values });
  return binaryOriginal(bytes, hasData ? "data" : hasParts ? "parts" : "none");
}

export function readStl(file: TextFile, notes: Notes): Mesh {
  const [isText, bytes] = [isTextStl(headOf(file)), new Recording()];
  return new Cursor(file, bytes.record(isText ? readText(file) : readBytes(file.name))).use((cursor) => {
    const draft = new MeshDraft(cursor, notes);
    const original = (isText ? readSolids : readTriangles)(cursor, draft, bytes);
    const corners = draft.coordinates.data.subarray(0, draft.coordinates.length);
    const { kept, numbers } = numberFirsts(firstEquals(corners));
    draft.setCoordinates(pick(corners, kept, 3));
    draft.elements.nodes.data.set(numbers);
    return draft.finish(original);
  });
}

/** Calls `visit` with the normal and the corners of each triangle of a cell. A quadrilateral has two. */
function forEachFacet(mesh: Mesh, cell: number, numCorners: number, visit: (vectors: number[][]) => void): void {
  const [{ offsets, nodes }, coordinates] = [mesh.cells, mesh.coordinates as Float64Array];
  for (let last = 2; last < numCorners; last++) {
    const [a, b, c] = [0, last - 1, last].map((corner) => {
      const at = 3 * nodes[offsets[cell] + corner];
      return [coordinates[at], coordinates[at + 1], coordinates[at + 2]];
    });
    const normal = Array.from(CORNERS, (axis) => {
      const [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
      return (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
    });
    const length = Math.hypot(...normal);
    visit([normal.map((value) => value / length || 0), a, b, c]);
  }
}

/** A text file has a solid for each group in each part. */
export function writeStl(name: string, mesh: Mesh, output: MeshOutput): void {
  const coordinates = coordinatesOf(mesh, "an STL file");
  const { parts, binary = false } = output;
  const { types, entities } = mesh.cells;
  if (mesh.dimension !== 2) throw invalid("the dimension of a mesh for STL", "2 or 3", mesh.dimension);
  const layouts = chooseLayouts(
    types,
    [
      [3, TRIANGLE],
      [4, vtk(9)],
    ],
    output,
  );
  if (layouts.some((chosen) => chosen?.[0] === 4)) output.warn("each quadrilateral is written as two triangles");
  const cornersOf = (cell: number): number => layouts[types[cell]]?.[0] ?? 2;
  const names = binary
    ? undefined
    : groupNames(
        mesh,
        namer(output, (given) => given.split(" ").map(asWord).join(" ")),
      );
  if (entities.some((entity) => mesh.entities[entity].groups.length > (names ? 1 : 0)))
    output.warn(names ? "a solid is named only after its first group" : "the groups are left out");
  const sink = new Sink(binary);
  if (binary) {
    if (parts) checkPartsFit(parts);
    const huge = coordinates.find((value) => !Number.isFinite(Math.fround(value)));
    if (huge !== undefined) throw invalid("each coordinate in a binary STL file", "within the range of 32 bits", huge);
    const attributes = parts ?? mesh.cellData.find((field) => field.name === ATTRIBUTE_FIELD)?.values;
    sink.text(
      "Written by kerf.".padEnd(HEADER_SIZE - PARTS_MARK.length) + (parts ? PARTS_MARK : "").padEnd(PARTS_MARK.length),
    );
    sink.int(range(mesh.numCells).reduce((total, cell) => total + cornersOf(cell) - 2, 0));
    for (let cell = 0; cell < mesh.numCells; cell++) {
      forEachFacet(mesh, cell, cornersOf(cell), (vectors) => {
        for (const vector of vectors) for (const value of vector) sink.scalar(value, SCALARS.float32);
        sink.scalar(attributes?.[cell] ?? 0, SCALARS.uint16);
      });
    }
  } else {
    const solids = new Map<string, number[]>();
    for (const cell of range(mesh.numCells).sort(
      (a, b) => (parts ? parts[a] - parts[b] : entities[a] - entities[b]) || a - b,
    )) {
      const title = solidTitle(names?.[entities[cell]][0] ?? "", parts?.[cell]);
      if (!solids.has(title)) solids.set(title, []);
      solids.get(title)?.push(cell);
    }
    for (const [title, cells] of solids) {
      sink.text(`solid ${title}\n`);
      for (const cell of cells) {
        forEachFacet(mesh, cell, cornersOf(cell), (vectors) => {
          const [normal, a, b, c] = vectors.map((vector) => vector.map(spellNumber).join(" "));
          sink.text(`facet normal ${normal}\nouter loop\nvertex ${a}\nvertex ${b}\nvertex ${c}\nendloop\nendfacet\n`);
        });
      }
      sink.text(`endsolid ${title}\n`);
    }
  }
  if (mesh.cellData.some((field) => field.name === ATTRIBUTE_FIELD) && (parts || !binary))
    output.warn(`the cell data ${ATTRIBUTE_FIELD} is left out`);
  writeBytes(name, sink.finish());
}
