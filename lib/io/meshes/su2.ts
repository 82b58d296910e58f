// SU2's mesh files ("Mesh File" in its manual): lines of `KEYWORD= value`, each followed by so many rows. Elements have VTK's
// numbers for their types, and nodes count from 0. Each marker is a group of boundary elements, and each zone a mesh of its own.

import { concat, List, membersOf, pick, range, rowOf } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import { CELL_TYPES } from "../../model/cell-types.js";
import type { Elements } from "../../model/elements.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { Sink } from "../text/sink.js";
import { readText, writeBytes } from "../text/streams.js";
import { Cursor } from "./cursor.js";
import { type Home, MeshDraft } from "./draft.js";
import { type Layout, layoutOf, MIRRORED_PRISM, VTK_LAYOUTS, vtk } from "./layouts.js";
import { leaveOut } from "./original.js";
import { asWord, type Chosen, chooseLayouts, groupNames, type MeshOutput, namer } from "./output.js";
import { PartComments, partComments } from "./part-comments.js";
import { Recording } from "./recording.js";

const LAYOUTS = new Map<number, Layout>([
  ...[1, 3, 5, 9, 10, 12, 14].map((code) => [code, vtk(code)] as const),
  [13, layoutOf(6, MIRRORED_PRISM)],
]);

class Reader {
  private readonly draft: MeshDraft;
  private width: number | undefined;
  private zone: string[] = [];
  private marker = "";
  /** Nothing until the zone has said how many markers it has. */
  private markersLeft: number | undefined;
  private zonesLeft = 0;
  private firstNode = 0;
  /** The greatest node that the zone's elements name, and where. The points may come after them. */
  private last = { node: -1, place: "" };

  constructor(
    private readonly cursor: Cursor,
    private readonly notes: Notes,
  ) {
    this.draft = new MeshDraft(cursor, notes);
  }

  read(bytes: Recording): Mesh {
    const { cursor, draft } = this;
    const comments = new PartComments("%");
    for (let isSkipping = false; cursor.has(1); comments.readLine(cursor)) {
      if (!cursor.hasWord()) continue;
      const keyword = cursor.word().toUpperCase();
      if (cursor.hasWord() && cursor.skip("=")) isSkipping = !this.readSection(keyword);
      else if (!isSkipping)
        throw cursor.error(`expected a keyword such as NELEM= or NPOIN=, but found ${show(keyword)}`);
    }
    this.endZone();
    if (this.zonesLeft > 0 && this.zone.length > 0)
      throw cursor.error(`expected ${this.zonesLeft} more of the zones that NZONE= gives`);
    // Gmsh writes no NMARK= without physical groups, so this is no sign of damage.
    if (this.markersLeft === undefined) this.notes.remark("no markers");
    draft.orientPrisms();
    comments.apply(draft);
    return draft.finish({ format: "su2", bytes, edits: comments.edits(bytes) });
  }

  /** Returns false at a keyword that is not about the mesh. The cursor stays on the last line of the section. */
  private readSection(keyword: string): boolean {
    const { cursor, draft } = this;
    if (keyword === "NDIME") this.width = cursor.integer("NDIME", 2, 3);
    else if (keyword === "NPOIN") this.readPoints(cursor.integer("the number of points"));
    else if (keyword === "NELEM") this.readElements(draft.homeAmong(this.zone));
    else if (keyword === "NMARK") this.markersLeft = cursor.integer("the number of markers");
    else if (keyword === "MARKER_TAG") this.marker = cursor.word();
    else if (keyword === "MARKER_ELEMS") {
      this.readElements(draft.homeAmong([this.marker]));
      this.markersLeft = (this.markersLeft ?? 0) - 1;
    } else if (keyword === "IZONE") {
      this.endZone();
      this.zone = [`zone_${cursor.integer("the number of a zone")}`];
      this.markersLeft = undefined;
      this.zonesLeft--;
    } else if (keyword === "NZONE") this.zonesLeft = cursor.integer("the number of zones");
    else {
      leaveOut(this.notes, keyword.replace(/_.*/, "").slice(0, 20));
      return false;
    }
    return true;
  }

  /** A row may end with numbers for the point itself. */
  private readPoints(count: number): void {
    const { cursor, width, draft } = this;
    if (width === undefined) throw cursor.error("NDIME= must come before NPOIN=");
    for (let left = count; left > 0; left--) {
      cursor.skipLine();
      cursor.advance();
      for (let axis = 0; axis < 3; axis++) draft.coordinates.push(axis < width ? cursor.coordinate() : 0);
    }
  }

  /** Likewise. */
  private readElements(homeOf: (dimension: number) => Home): void {
    const { cursor, draft, last } = this;
    const nodes = new List(Int32Array);
    for (let left = cursor.integer("the number of elements"); left > 0; left--) {
      cursor.skipLine();
      cursor.advance();
      const code = cursor.integer("the type of an element");
      // Gmsh also writes elements of second order.
      const layout = LAYOUTS.get(code) ?? VTK_LAYOUTS.get(code);
      if (!layout) throw cursor.error(`the type of an element must be 1, 3, 5, 9, 10, 12, 13 or 14, but is ${code}`);
      for (nodes.length = 0; nodes.length < layout.places.length; ) {
        const node = cursor.integer("a point of an element");
        if (node > last.node) Object.assign(last, { node, place: cursor.place });
        nodes.push(this.firstNode + node);
      }
      draft.add(layout, nodes.data, 0, homeOf(layout.type.dimension));
    }
  }

  private endZone(): void {
    const { cursor, draft, last } = this;
    const count = draft.numNodes - this.firstNode;
    if (last.node >= count)
      throw cursor.error(`an element has the point ${last.node}, but there are ${count}, counted from 0`, last.place);
    if ((this.markersLeft ?? 0) > 0)
      throw cursor.error(`expected ${this.markersLeft} more of the markers that NMARK= gives`);
    [this.firstNode, this.last] = [draft.numNodes, { node: -1, place: "" }];
  }
}

export function readSu2(file: TextFile, notes: Notes): Mesh {
  const bytes = new Recording();
  return new Cursor(file, bytes.record(readText(file)), { comment: "%", delimiters: "=" }).use((cursor) =>
    new Reader(cursor, notes).read(bytes),
  );
}

/** The faces of the boundary for each marker. A face is in that of its first group. */
function markersOf(mesh: Mesh, output: MeshOutput): Map<string, number[]> {
  const { boundary, entities, dimension } = mesh;
  const nameOf = namer(output, asWord);
  const [names, members] = [groupNames(mesh, nameOf), membersOf(boundary.entities, entities.length)];
  const markers = new Map<string, number[]>();
  let ungrouped: string | undefined;
  for (const [entity, own] of names.entries()) {
    const all = rowOf(members, entity);
    const faces = all.filter((e) => CELL_TYPES[boundary.types[e]].dimension === dimension - 1);
    if (faces.length < all.length) output.warn("the elements of the boundary that are not faces are left out");
    if (faces.length === 0) continue;
    if (own.length > 1) output.warn("a face is only in the marker of its first group");
    if (own.length === 0) ungrouped ??= nameOf("boundary");
    const name = own[0] ?? ungrouped;
    const marker = markers.get(name) ?? [];
    for (const e of faces) marker.push(e);
    markers.set(name, marker);
  }
  return markers;
}

export function writeSu2(name: string, mesh: Mesh, output: MeshOutput): void {
  const coordinates = coordinatesOf(mesh, "an SU2 file");
  const width = mesh.dimension < 3 && coordinates.every((value, i) => i % 3 < 2 || value === 0) ? 2 : 3;
  if (width !== mesh.dimension) output.warn("SU2 itself takes only solids, and surfaces in the plane z = 0");
  if (mesh.cells.entities.some((entity) => mesh.entities[entity].groups.length > 0))
    output.warn("the groups of the cells are left out, because SU2 has markers only on the boundary");
  const sink = new Sink(false);
  const writeElements = (
    { offsets, nodes, types }: Elements,
    places: ArrayLike<number>,
    layouts: Chosen<number>,
  ): void => {
    for (let i = 0; i < places.length; i++) {
      const e = places[i];
      const [code, layout] = layouts[types[e]] as [number, Layout];
      sink.int(code);
      for (let j = 0; j < layout.places.length; j++) sink.int(nodes[offsets[e] + layout.places[j]]);
      sink.endRecord();
    }
  };
  sink.text(`NDIME= ${width}\nNELEM= ${mesh.numCells}\n`);
  writeElements(mesh.cells, range(mesh.numCells), chooseLayouts(mesh.cells.types, LAYOUTS, output));
  sink.text(`NPOIN= ${mesh.numNodes}\n`);
  for (let node = 0; node < mesh.numNodes; node++) {
    for (let axis = 0; axis < width; axis++) sink.real(coordinates[3 * node + axis]);
    sink.endRecord();
  }
  const [markers, layouts] = [markersOf(mesh, output), chooseLayouts(mesh.boundary.types, LAYOUTS, output)];
  sink.text(`NMARK= ${markers.size}\n`);
  for (const [marker, faces] of markers) {
    sink.text(`MARKER_TAG= ${marker}\nMARKER_ELEMS= ${faces.length}\n`);
    writeElements(mesh.boundary, faces, layouts);
  }
  if (output.parts) {
    const faces = pick(output.boundaryParts() as Int32Array, [...markers.values()].flat());
    const parts = concat(output.parts, faces);
    sink.text(partComments("%", parts));
  }
  writeBytes(name, sink.finish());
}
