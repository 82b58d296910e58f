// STL files: triangles that each list their own corners, so corners at one place are made one node. In text they are in named
// solids. In binary there is a header of 80 bytes and a count, and each triangle has 12 floats and 2 spare bytes.

import { greatest, List, membersOf, pick, range } from "../../core/arrays.js";
import { invalid } from "../../core/checks.js";
import { firstEquals, numberFirsts } from "../../model/equal-points.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import { type Head, headOf } from "../text/head.js";
import { Sink, spellNumber } from "../text/sink.js";
import { readBytes, readText, writeBytes } from "../text/streams.js";
import { Cursor } from "./cursor.js";
import { type Home, MeshDraft, PART_PREFIX } from "./draft.js";
import { vtk } from "./layouts.js";
import { asWord, chooseLayouts, groupNames, type MeshOutput, namer } from "./output.js";
import { SCALARS } from "./scalars.js";

/** The cell data that holds the spare bytes, which some programs use for a colour. */
export const ATTRIBUTE_FIELD = "stl:attribute";
const [HEADER_SIZE, TRIANGLE_SIZE] = [80, 50];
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

function readSolids(cursor: Cursor, draft: MeshDraft): void {
  const expect = (word: string): void => {
    if (!cursor.advance() || !cursor.accept(word)) throw cursor.expected(word);
  };
  const goesOn = (): boolean => {
    if (cursor.advance()) return !cursor.accept("endsolid") && !cursor.accept("end");
    draft.notes.warn("endsolid is missing, so the file may have been cut short");
    return false;
  };
  // Some writers put an end-of-file mark or padding after the last solid, which `advance` passes.
  while (cursor.advance()) {
    expect("solid");
    const homeOf = draft.homeAmong([cursor.rest()].filter(Boolean));
    while (goesOn()) {
      if (cursor.accept("color")) {
        draft.notes.remark("colours left out");
        cursor.skipLine();
        continue;
      }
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
  }
}

function readTriangles(cursor: Cursor, draft: MeshDraft, hasParts: boolean): void {
  cursor.binary = true;
  cursor.skipBytes('a binary header, since the file does not begin with "solid" and text', HEADER_SIZE);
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
  if (cursor.has(TRIANGLE_SIZE))
    draft.notes.warn(`what follows the ${count} triangles that the header gives is left out`);
  const values = attributes.finish();
  if (!hasParts && values.some(Boolean))
    draft.elementData.push({ name: ATTRIBUTE_FIELD, components: 1, type: "uint16", values });
}

export function readStl(name: string, notes: Notes): Mesh {
  const head = headOf(name);
  const isText = isTextStl(head);
  return new Cursor(name, isText ? readText(name) : readBytes(name)).use((cursor) => {
    const draft = new MeshDraft(cursor, notes);
    if (isText) readSolids(cursor, draft);
    else readTriangles(cursor, draft, head.text.startsWith(PARTS_HEADER));
    const corners = draft.coordinates.data.subarray(0, draft.coordinates.length);
    const { kept, numbers } = numberFirsts(firstEquals(corners));
    draft.setCoordinates(pick(corners, kept, 3));
    draft.elements.nodes.data.set(numbers);
    return draft.finish();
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

/** A text file has a solid for each part, or without parts for each entity. */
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
  const names =
    parts || binary
      ? undefined
      : groupNames(
          mesh,
          namer(output, (given) => given.split(" ").map(asWord).join(" ")),
        );
  if (entities.some((entity) => mesh.entities[entity].groups.length > (names ? 1 : 0)))
    output.warn(names ? "a solid is named only after its first group" : "the groups are left out");
  const sink = new Sink(binary);
  if (binary) {
    if (parts && greatest(parts) >= 2 ** 16)
      throw invalid("each part in a binary STL file", "below 65536", greatest(parts));
    const huge = coordinates.find((value) => !Number.isFinite(Math.fround(value)));
    if (huge !== undefined) throw invalid("each coordinate in a binary STL file", "within the range of 32 bits", huge);
    const attributes = parts ?? mesh.cellData.find((field) => field.name === ATTRIBUTE_FIELD)?.values;
    sink.text((parts ? PARTS_HEADER : "Written by kerf.").padEnd(HEADER_SIZE));
    sink.int(range(mesh.numCells).reduce((total, cell) => total + cornersOf(cell) - 2, 0));
    for (let cell = 0; cell < mesh.numCells; cell++) {
      forEachFacet(mesh, cell, cornersOf(cell), (vectors) => {
        for (const vector of vectors) for (const value of vector) sink.scalar(value, SCALARS.float32);
        sink.scalar(attributes?.[cell] ?? 0, SCALARS.uint16);
      });
    }
  } else {
    const solids = parts ?? entities;
    const { offsets, entries } = membersOf(solids, greatest(solids) + 1);
    for (let solid = 0; solid + 1 < offsets.length; solid++) {
      if (offsets[solid] === offsets[solid + 1]) continue;
      const title = names ? (names[solid][0] ?? "") : `${PART_PREFIX}${solid}`;
      sink.text(`solid ${title}\n`);
      for (const cell of entries.subarray(offsets[solid], offsets[solid + 1])) {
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
