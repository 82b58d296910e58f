// What the name of an Abaqus element says of its shape and its nodes (Abaqus Elements Guide, "Element libraries").

import { type CellShape, type CellType, typeOf } from "../../model/cell-types.js";
import type { Mesh } from "../../model/mesh.js";
import { HEXAHEDRON_20, type Layout, layoutOf, vtk } from "./layouts.js";

type Family = readonly [pattern: RegExp, shapes: readonly CellShape[], nodesOf: (digits: number) => number];

/** Where several shapes can have a number of nodes, the first is meant. */
const SOLIDS: readonly CellShape[] = ["hexahedron", "prism", "pyramid", "tetrahedron"];
const asGiven = (digits: number): number => digits;

/** The first group of a pattern has the digits that tell the number of nodes. Letters after them tell the formulation. */
const FAMILIES: readonly Family[] = [
  [/^F3D(3)/, ["triangle"], asGiven],
  [/^(?:(?:D|DC|A|E|EM|F|Q)?C3D|[FQ]3D|COH3D|GK3D|CIN3D(?=8)|SC|CSS)(\d+)/, SOLIDS, asGiven],
  [
    /^(?:CPEG?|CPS|CIN(?:P[ES]|AX)(?=4)|GK(?:P[ES]|AX)(?=[46])|CG?AX|(?:DCC?|AC|EMC|COH)(?:2D|AX)|WARP2D|(?:M|R|SFM)3D|DS|STRI|S)(\d)/,
    ["quadrilateral", "triangle"],
    asGiven,
  ],
  [/^(?:T[23]D|(?:DCC?|AC)1D|R2D|F2D|FAX|RB[23]D|RAX|CONN[23]D)(\d)/, ["line"], asGiven],
  [/^(?:(?:B|PIPE|ELBOW)[23]|D?SAX|MG?AX)(\d)/, ["line"], (order) => (order === 2 ? 3 : 2)],
  [/^D$/, ["line"], () => 3],
  [/^(?:FRAME[23]D|(?:SPRING|DASHPOT)[A2]|GAP|JOINTC)/, ["line"], () => 2],
  [/^(?:MASS|ROTARYI|HEATCAP|(?:SPRING|DASHPOT)1|DCOUP[23]D)/, ["point"], () => 1],
];

export function typeNamed(name: string): CellType | undefined {
  for (const [pattern, shapes, nodesOf] of FAMILIES) {
    const match = pattern.exec(name.toUpperCase());
    if (match) return shapes.map((shape) => typeOf(shape, nodesOf(Number(match[1])))).find(Boolean);
  }
  return undefined;
}

/** A node set is the node data of this name and its own, which is 1 for its nodes and 0 for the others. */
export const NODE_SET_PREFIX = "nset:";

/** Connectors, and the elements of CalculiX's networks, may have the ground in place of a node: a blank or 0. */
export const mayBeGrounded = (name: string): boolean => /^(CONN[23]D2|D)$/i.test(name);

/**
 * The names that a deck gave to its types, at 256 times the entity plus the code of the type. They are kept by the entities,
 * which a refined, merged or split mesh shares with the one that was read.
 */
export const typeNames = new WeakMap<Mesh["entities"], ReadonlyMap<number, string>>();

/** The names that kerf writes for solids, shells and trusses. */
export const ABAQUS_LAYOUTS: ReadonlyMap<string, Layout> = new Map(
  Object.entries({
    ...{ MASS: vtk(1), T3D2: vtk(3), T3D3: layoutOf(8, [0, 2, 1]) },
    ...{ S3: vtk(5), S4: vtk(9), STRI65: vtk(22), S8R: vtk(23), S9R5: vtk(28) },
    ...{ C3D4: vtk(10), C3D5: vtk(14), C3D6: vtk(13), C3D8: vtk(12), C3D10: vtk(24), C3D15: vtk(26), C3D20: vtk(25) },
    C3D27: layoutOf(12, [...HEXAHEDRON_20, 26, 20, 25, 21, 23, 24, 22]),
  }),
);

/** Abaqus has no prism of 18 nodes and no pyramid of second order. Gmsh writes those in its own order. */
export function layoutFor(type: CellType): Layout {
  return [...ABAQUS_LAYOUTS.values()].find((layout) => layout.type === type) ?? layoutOf(type.code);
}
