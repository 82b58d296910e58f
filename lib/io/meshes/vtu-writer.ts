// Writes a VTK unstructured grid in XML. Its arrays are text, base64, or raw bytes after the XML, and may be compressed.

import { deflate } from "pako";
import { concat, concatAll } from "../../core/arrays.js";
import { conflict } from "../../core/checks.js";
import { escapeMarkup, toBase64 } from "../../core/markup.js";
import type { Field, ScalarType } from "../../model/fields.js";
import type { Mesh } from "../../model/mesh.js";
import { Sink } from "../text/sink.js";
import { writeBytes } from "../text/streams.js";
import type { MeshOutput } from "./output.js";
import { encodeScalars } from "./scalars.js";
import { gridOfMesh } from "./vtk-grid.js";

const BLOCK = 1 << 18;
const VALUES_PER_LINE = 12;

/** The runs of bytes that stand for an array, each of which is put into base64 by itself. */
function pack(bytes: Uint8Array, compress: boolean): Uint8Array[] {
  if (!compress) return [concat(encodeScalars([bytes.length], "uint64"), bytes)];
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK) }, (_, i) =>
    deflate(bytes.subarray(i * BLOCK, (i + 1) * BLOCK), { level: 3 }),
  );
  const sizes = [blocks.length, BLOCK, bytes.length % BLOCK || BLOCK, ...blocks.map(({ length }) => length)];
  return [encodeScalars(sizes, "uint64"), concatAll(Uint8Array, blocks)];
}

export function writeVtu(name: string, mesh: Mesh, output: MeshOutput): void {
  const { binary = true, compress = false, appended = false } = output;
  if (!binary && (compress || appended))
    throw conflict("compress and appended are for binary data, but binary is false");
  const grid = gridOfMesh(mesh, output);
  const [sink, appendix] = [new Sink(false), [] as Uint8Array[]];
  let offset = 0;
  const array = (title: string, type: ScalarType, values: ArrayLike<number>, more = ""): void => {
    const typeName = type.replace(/^u?[if]/, (letters) => letters.toUpperCase());
    const format = appended ? `appended" offset="${offset}` : binary ? "binary" : "ascii";
    sink.text(`<DataArray type="${typeName}" Name="${escapeMarkup(title)}"${more} format="${format}">`);
    for (const run of binary ? pack(encodeScalars(values, type), compress) : []) {
      if (appended) appendix.push(run);
      else for (const piece of toBase64(run)) sink.text(piece);
      offset += run.length;
    }
    for (let i = 0; !binary && i < values.length; i++) {
      sink.real(values[i]);
      if ((i + 1) % VALUES_PER_LINE === 0) sink.endRecord();
    }
    sink.text("</DataArray>\n");
  };
  const fields = (all: readonly Field[], isCounted = false): void => {
    for (const { name: title, type, values, components } of all) {
      const count = isCounted ? ` NumberOfTuples="${values.length / components}"` : "";
      array(title, type, values, count + (components > 1 ? ` NumberOfComponents="${components}"` : ""));
    }
  };

  const compressor = compress ? ' compressor="vtkZLibDataCompressor"' : "";
  sink.text('<?xml version="1.0" encoding="UTF-8"?>\n');
  sink.text(
    `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64"${compressor}>\n`,
  );
  sink.text("<UnstructuredGrid>\n<FieldData>\n");
  fields(grid.fieldData, true);
  sink.text(`</FieldData>\n<Piece NumberOfPoints="${mesh.numNodes}" NumberOfCells="${grid.types.length}">\n<Points>\n`);
  array("Points", "float64", grid.points, ' NumberOfComponents="3"');
  sink.text("</Points>\n<Cells>\n");
  array("connectivity", "int32", grid.connectivity);
  array("offsets", "int32", grid.ends);
  array("types", "uint8", grid.types);
  sink.text("</Cells>\n<PointData>\n");
  fields(grid.pointData);
  sink.text(`</PointData>\n<CellData${output.parts ? ' Scalars="part"' : ""}>\n`);
  fields(grid.cellData);
  sink.text(`</CellData>\n</Piece>\n</UnstructuredGrid>\n${appended ? '<AppendedData encoding="raw">\n_' : ""}`);
  const tail = new TextEncoder().encode(`${appended ? "\n</AppendedData>\n" : ""}</VTKFile>\n`);
  writeBytes(name, [...sink.finish(), ...appendix, tail]);
}
