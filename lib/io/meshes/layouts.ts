// The order in which formats list the nodes of an element. Most follow VTK ("VTK file formats", and vtkCellType.h).

import { range } from "../../core/arrays.js";
import { CELL_TYPES, type CellType, POLYGON } from "../../model/cell-types.js";

/** Node i in the file is node `places[i]` of the type, in Gmsh's order. */
export interface Layout {
  readonly type: CellType;
  readonly places: ArrayLike<number>;
}

/** By default in Gmsh's order. */
export function layoutOf(code: number, places: ArrayLike<number> = range(CELL_TYPES[code].numNodes)): Layout {
  return { type: CELL_TYPES[code], places };
}

export const HEXAHEDRON_20 = [...range(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15];
const PRISM_15 = [...range(6), 6, 9, 7, 12, 14, 13, 8, 10, 11];
/** The prism of VTK before 9.7, and of SU2, is the mirror image of Gmsh's. */
export const MIRRORED_PRISM = [0, 2, 1, 3, 5, 4];

/** By VTK's number for the type. */
export const VTK_LAYOUTS: ReadonlyMap<number, Layout> = new Map([
  [1, layoutOf(15)],
  [3, layoutOf(1)],
  [5, layoutOf(2)],
  [9, layoutOf(3)],
  [10, layoutOf(4)],
  [12, layoutOf(5)],
  [13, layoutOf(6)],
  [14, layoutOf(7)],
  [21, layoutOf(8)],
  [22, layoutOf(9)],
  [23, layoutOf(16)],
  [24, layoutOf(11, [...range(8), 9, 8])],
  [25, layoutOf(17, HEXAHEDRON_20)],
  [26, layoutOf(18, PRISM_15)],
  [27, layoutOf(19, [...range(5), 5, 8, 10, 6, 7, 9, 11, 12])],
  [28, layoutOf(10)],
  [29, layoutOf(12, [...HEXAHEDRON_20, 22, 23, 21, 24, 20, 25, 26])],
  [32, layoutOf(13, [...PRISM_15, 15, 17, 16])],
  [35, layoutOf(26)],
]);

/** It has no places, because each polygon has its own number of nodes. They go round it in every format. */
export const POLYGON_LAYOUT = layoutOf(POLYGON);

/** The layout of one of those types. */
export function vtk(code: number): Layout {
  return VTK_LAYOUTS.get(code) as Layout;
}
