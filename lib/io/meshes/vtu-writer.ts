// Writes the cells of a mesh as a VTK unstructured grid, in XML with base64 arrays.

import { List, range } from "../../core/arrays.js";
import { escapeMarkup, toBase64 } from "../../core/markup.js";
import { type CellShape, type CellType, typesAmong } from "../../model/cell-types.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import { writeText } from "../text/streams.js";
import type { MeshOutput } from "./output.js";

type Numbers = Float64Array | Int32Array | Uint8Array;

/** VTK's number for a type, and the places of its nodes in Gmsh's order. */
type Conversion = readonly [code: number, places: ArrayLike<number>];

const LINEAR: Readonly<Record<CellShape, Conversion>> = {
  point: [1, range(1)],
  line: [3, range(2)],
  triangle: [5, range(3)],
  quadrilateral: [9, range(4)],
  tetrahedron: [10, range(4)],
  hexahedron: [12, range(8)],
  prism: [13, [0, 2, 1, 3, 5, 4]],
  pyramid: [14, range(5)],
};

const HEXAHEDRON = [...range(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15];
const PRISM = [...range(6), 6, 9, 7, 12, 14, 13, 8, 10, 11];
/** By Gmsh's number. Types of a higher order are written by their corners. */
const QUADRATIC: Readonly<Record<number, Conversion>> = {
  8: [21, range(3)],
  9: [22, range(6)],
  16: [23, range(8)],
  10: [28, range(9)],
  11: [24, [...range(8), 9, 8]],
  17: [25, HEXAHEDRON],
  12: [29, [...HEXAHEDRON, 22, 23, 21, 24, 20, 25, 26]],
  13: [32, [...PRISM, 15, 17, 16]],
};

function conversionOf({ code, shape }: CellType): Conversion {
  return QUADRATIC[code] ?? LINEAR[shape];
}

function* dataArray(name: string, values: Numbers, attributes = ""): Generator<string> {
  const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
  const bytes = new Uint8Array(8 + values.byteLength);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(values.byteLength), true);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 8);
  yield `<DataArray type="${type}" Name="${escapeMarkup(name)}"${attributes} format="binary">`;
  yield* toBase64(bytes);
  yield "</DataArray>\n";
}

function* formatVtu(mesh: Mesh, coordinates: Float64Array, parts?: Int32Array): Generator<string> {
  const { cells, entities, cellWeights } = mesh;
  const conversions = new Map(typesAmong(cells.types).map((type) => [type.code, conversionOf(type)]));
  const [nodes, ends, codes] = [
    new List(Int32Array, cells.nodes.length),
    new Int32Array(cells.count),
    new Uint8Array(cells.count),
  ];
  for (let cell = 0; cell < cells.count; cell++) {
    const [code, places] = conversions.get(cells.types[cell]) as Conversion;
    for (let i = 0; i < places.length; i++) nodes.push(cells.nodes[cells.offsets[cell] + places[i]]);
    [codes[cell], ends[cell]] = [code, nodes.length];
  }

  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n<UnstructuredGrid>\n<FieldData>\n';
  for (const { name, tag, dimension } of mesh.groups)
    yield* dataArray(name || `group ${tag}`, Int32Array.of(tag, dimension), ' NumberOfTuples="2"');
  yield `</FieldData>\n<Piece NumberOfPoints="${mesh.numNodes}" NumberOfCells="${cells.count}">\n<Points>\n`;
  yield* dataArray("Points", coordinates, ' NumberOfComponents="3"');
  yield "</Points>\n<Cells>\n";
  yield* dataArray("connectivity", nodes.finish());
  yield* dataArray("offsets", ends);
  yield* dataArray("types", codes);
  yield "</Cells>\n<PointData>\n";
  yield* dataArray("tag", mesh.nodeTags);
  yield `</PointData>\n<CellData${parts ? ' Scalars="part"' : ""}>\n`;
  if (parts) yield* dataArray("part", parts);
  if (cellWeights) yield* dataArray("weight", cellWeights);
  yield* dataArray("tag", cells.tags);
  yield* dataArray(
    "entity",
    cells.entities.map((entity) => entities[entity].tag),
  );
  yield* dataArray(
    "group",
    cells.entities.map((entity) => entities[entity].groups[0] ?? 0),
  );
  yield "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

export function writeVtu(name: string, mesh: Mesh, { parts }: MeshOutput): void {
  writeText(name, formatVtu(mesh, coordinatesOf(mesh, "the format vtu"), parts));
}
