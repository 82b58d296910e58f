// Reads VTK's XML files of unstructured grids and of polygons ("VTK file formats").

import type { Field } from "../../model/fields.js";
import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import type { ArrayNames } from "./vtk-grid.js";
import { type Cells, type Grid, joinCells, joinGrids, meshOfGrid } from "./vtk-grid.js";
import { OWN_MARK } from "./vtk-original.js";
import { hasStrips } from "./vtk-strips.js";
import { type DataArray, Document, type Piece } from "./vtu-document.js";
import { xmlOriginal } from "./vtu-original.js";

/** `lists` has the cells of each section. */
function gridOf(document: Document, piece: Piece): Grid & { readonly lists: Cells[] } {
  const within = (section: string): DataArray[] => piece.arrays.filter((array) => array.section === section);
  const needed = (section: string, name: string, tuples: number, components = 1): Float64Array => {
    if (tuples === 0) return new Float64Array(0);
    const array = within(section).find(({ attributes }) => section === "Points" || attributes.Name === name);
    const field = array && document.field(array, tuples);
    if (field?.components === components) return field.values;
    throw document.error(array ?? piece, `expected ${name} in ${section}, as numbers with ${components} in a tuple`);
  };
  const cellsIn = (section: string, count: number, type?: number): Cells => {
    const ends = needed(section, "offsets", count);
    const total = ends.at(-1) ?? 0;
    if (!Number.isInteger(total) || total < 0)
      throw document.error(piece, `the last offset must be a count, but is ${total}`);
    const types = type ? new Uint8Array(count).fill(type) : needed(section, "types", count);
    return { connectivity: needed(section, "connectivity", total), ends, types };
  };
  const numPoints = document.count(piece, "NumberOfPoints");
  const points = needed("Points", "coordinates", numPoints, 3);
  const odd = points.find((value) => !Number.isFinite(value));
  if (odd !== undefined) throw document.error(within("Points")[0], `a coordinate must be finite, but is ${odd}`);
  const lists = document.sections.map(([name, type]) =>
    cellsIn(name, document.count(piece, `NumberOf${name}`, type && 0), type),
  );
  const cells = lists.length === 1 ? lists[0] : joinCells(lists);
  const data = (section: string, tuples: number): Field[] =>
    within(section).flatMap((array) => document.field(array, tuples) ?? []);
  return {
    points,
    lists,
    ...cells,
    pointData: data("PointData", numPoints),
    cellData: data("CellData", cells.types.length),
    fieldData: [],
  };
}

export function readVtu(input: TextFile, notes: Notes): Mesh {
  const document = new Document(input, notes);
  const all = document.pieces.map((piece) => gridOf(document, piece));
  const grids = all.filter(({ points }) => points.length > 0);
  const source = { error: (message: string) => document.error(document.pieces[0] ?? document.root, message) };
  const fieldData = document.fieldData.flatMap(
    (array) =>
      document.field(array, array.attributes.NumberOfTuples ? document.count(array, "NumberOfTuples") : undefined) ??
      [],
  );
  const own = document.pieces.flatMap(({ arrays }) => arrays).filter(({ attributes }) => attributes[OWN_MARK]);
  const marked = new Set(own.map(({ attributes }) => attributes.Name ?? ""));
  const lists = all.flatMap((grid) => grid.lists);
  const strips = hasStrips(lists) ? lists : undefined;
  if (!strips) document.release();
  const file = { source, marked, original: (names: ArrayNames) => xmlOriginal(document, names, strips) };
  return meshOfGrid({ ...joinGrids(grids, source), fieldData }, file, notes);
}
