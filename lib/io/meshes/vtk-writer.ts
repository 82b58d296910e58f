// Writes VTK's legacy files, in text or big-endian binary, with the cells of version 4.2 or 5.1.

import { type Field, isWhole, type ScalarType } from "../../model/fields.js";
import type { Mesh } from "../../model/mesh.js";
import { Sink } from "../text/sink.js";
import { writeBytes } from "../text/streams.js";
import type { MeshOutput } from "./output.js";
import { TYPE_NAMES } from "./vtk.js";
import { gridOfMesh } from "./vtk-grid.js";
import { writeArray, writeCells } from "./vtk-lists.js";

/** VTK and meshio agree on no name for a whole number of 64 bits in version 4.2, and on none for a narrower one in 5.1. */
function storedType({ type, values }: Field, version: number): ScalarType {
  if (version > 5) return isWhole(type) && type !== "uint64" ? "int64" : type;
  return type.endsWith("int64") && values.every((value) => value === (value | 0)) ? "int32" : type;
}

export function writeVtk(name: string, mesh: Mesh, output: MeshOutput): void {
  const { binary = false, version = 4.2 } = output;
  const { points, connectivity, ends, types, pointData, cellData, fieldData } = gridOfMesh(mesh, output);
  const sink = new Sink(binary);
  const fields = (all: readonly Field[]): void => {
    if (all.length > 0) sink.text(`FIELD FieldData ${all.length}\n`);
    for (const field of all) {
      const [{ name: title, components, values }, type] = [field, storedType(field, version)];
      const word = title.replace(/[^!#$&-~]|^(?=metadata$|null_array$)./giu, (char) =>
        Array.from(
          new TextEncoder().encode(char),
          (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`,
        ).join(""),
      );
      writeArray(
        sink,
        `${word} ${components} ${values.length / components} ${TYPE_NAMES[type][0]}`,
        type,
        values,
        components,
      );
    }
  };

  sink.text(
    `# vtk DataFile Version ${version}\nWritten by kerf\n${binary ? "BINARY" : "ASCII"}\nDATASET UNSTRUCTURED_GRID\n`,
  );
  writeArray(sink, `POINTS ${mesh.numNodes} double`, "float64", points, 3);
  sink.text("CELLS");
  writeCells(sink, { connectivity, ends }, version);
  writeArray(sink, `CELL_TYPES ${types.length}`, "int32", types, 1);
  fields(fieldData);
  sink.text(`POINT_DATA ${mesh.numNodes}\n`);
  fields(pointData);
  sink.text(`CELL_DATA ${types.length}\n`);
  fields(cellData);
  writeBytes(name, sink.finish());
}
