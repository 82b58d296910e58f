// Reads VTK's legacy files ("VTK file formats"): keywords in text, each followed by numbers in text or in big-endian binary. Up to
// version 4.2 each cell begins with its number of points. From 5.1 there is an array of offsets instead.

import { List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import type { Field, ScalarType } from "../../model/fields.js";
import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { readText } from "../text/streams.js";
import { Cursor } from "./cursor.js";
import { leaveOut } from "./original.js";
import { Recording, type Span } from "./recording.js";
import { type Cells, CONVERSION, joinCells, meshOfGrid, POLY_LINE, POLY_VERTEX, POLYGON, STRIP } from "./vtk-grid.js";
import { skipString } from "./vtk-lists.js";
import { type LegacyArray, type LegacyCells, legacyOriginal, OWN_MARK, type Rows } from "./vtk-original.js";
import { hasStrips } from "./vtk-strips.js";

/** The first name of a type is the one that is written. */
export const TYPE_NAMES: Readonly<Record<ScalarType, readonly string[]>> = {
  int8: ["char", "signed_char", "vtktypeint8"],
  uint8: ["unsigned_char", "vtktypeuint8"],
  int16: ["short", "vtktypeint16"],
  uint16: ["unsigned_short", "vtktypeuint16"],
  int32: ["int", "vtkidtype", "vtktypeint32"],
  uint32: ["unsigned_int", "vtktypeuint32"],
  int64: ["vtktypeint64", "long"],
  uint64: ["vtktypeuint64", "unsigned_long"],
  float32: ["float", "vtktypefloat32"],
  float64: ["double", "vtktypefloat64"],
};
const TYPES = new Map(
  Object.entries(TYPE_NAMES).flatMap(([type, names]) => names.map((name) => [name, type as ScalarType])),
);
/** The keywords for the cells of POLYDATA, in the order of their data. */
const POLY_SECTIONS = new Map([
  ["VERTICES", POLY_VERTEX],
  ["LINES", POLY_LINE],
  ["POLYGONS", POLYGON],
  ["TRIANGLE_STRIPS", STRIP],
]);
/** The components of the attributes whose line has only a name and a type. */
const WIDTHS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);

function decodeName(word: string): string {
  try {
    return decodeURIComponent(word);
  } catch {
    return word;
  }
}

class Reader {
  private points: Float64Array = new Float64Array(0);
  private readonly sections = new Map<string, Omit<LegacyCells, "types">>();
  private types: Float64Array | undefined;
  /** Of the last array. */
  private components = 3;
  private cellPlace: string | undefined;
  private readonly data = { pointData: [] as Field[], cellData: [] as Field[], fieldData: [] as Field[] };
  /** Where arrays go, and how many tuples they must have. */
  private target: { readonly fields: Field[]; readonly tuples?: number } = { fields: this.data.fieldData };
  private version = 4.2;
  /** The end of what has been read, the arrays of the cells, and the place before them. */
  private mark = 0;
  private readonly cellArrays: LegacyArray[] = [];
  private cellDataStart: number | undefined;
  /** All that has a row for each cell, and the places that give the number of cells. */
  private readonly rows: Rows[] = [];
  private readonly counts: Span[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly notes: Notes,
  ) {}

  read(bytes: Recording): Mesh {
    const { cursor, cellArrays, rows, counts } = this;
    this.readHeader();
    for (this.mark = cursor.offset; cursor.advance(); this.mark = cursor.offset)
      this.readSection(cursor.word().toUpperCase());
    const form = { binary: cursor.binary, version: this.version };
    const lists = this.lists();
    const strips = hasStrips(lists) ? { lists, rows, counts } : undefined;
    return meshOfGrid(
      { points: this.points, ...(lists.length === 1 ? lists[0] : joinCells(lists)), ...this.data },
      {
        source: { error: (message) => cursor.error(message, this.cellPlace) },
        marked: new Set(cellArrays.filter(({ field }) => field?.name === OWN_MARK).map(({ name }) => name)),
        original: (names) => legacyOriginal(bytes, form, names, cellArrays, this.cellDataStart, strips),
      },
      this.notes,
    );
  }

  private readHeader(): void {
    const { cursor } = this;
    cursor.advance();
    const first = cursor.rest();
    if (!/^#\s*vtk/i.test(first)) throw cursor.error('expected "# vtk DataFile Version"');
    this.version = Number(/\d+\.\d+/.exec(first)?.[0]);
    cursor.skipLine();
    // The second line is a title.
    cursor.skipLine();
    cursor.advance();
    cursor.binary = cursor.accept("binary");
    cursor.littleEndian = false;
    if (!cursor.binary && !cursor.accept("ascii")) throw cursor.expected("ASCII or BINARY");
    if (!cursor.advance() || !cursor.accept("dataset")) throw cursor.expected("DATASET");
    const kind = cursor.word();
    if (!/^(UNSTRUCTURED_GRID|POLYDATA)$/i.test(kind))
      throw cursor.error(`the data set is ${show(kind)}, but kerf reads UNSTRUCTURED_GRID and POLYDATA; ${CONVERSION}`);
  }

  private lists(): LegacyCells[] {
    const listed = this.sections.get("CELLS");
    if (!listed) {
      return [...POLY_SECTIONS].flatMap(([keyword, type]) => {
        const section = this.sections.get(keyword);
        return section ? [{ ...section, types: new Uint8Array(section.ends.length).fill(type) }] : [];
      });
    }
    if (this.types?.length === listed.ends.length) return [{ ...listed, types: this.types }];
    throw this.cursor.error(
      `expected CELL_TYPES for ${listed.ends.length} cells, but found ${this.types?.length ?? "none"}`,
    );
  }

  private readSection(keyword: string): void {
    const { cursor } = this;
    const isGeometry = keyword === "POINTS" || keyword === "CELLS" || POLY_SECTIONS.has(keyword);
    if (isGeometry && this.target.tuples !== undefined) throw cursor.error(`${keyword} must come before the data`);
    if (keyword === "POINTS") {
      const count = cursor.integer("the number of points");
      this.points = this.array("a coordinate", this.type(), 3 * count);
      for (const value of this.points) cursor.coordinate(value);
    } else if (isGeometry) {
      this.cellPlace ??= cursor.place;
      const begin = cursor.offset;
      this.sections.set(keyword, { ...this.readCells(), span: [begin, cursor.offset] });
    } else if (keyword === "CELL_TYPES") {
      const [begin, count] = [cursor.offset, cursor.integer("the number of cells")];
      this.counts.push([begin, cursor.offset]);
      this.types = this.array("the type of a cell", "int32", count, { name: keyword, components: 1 });
    } else if (keyword === "POINT_DATA" || keyword === "CELL_DATA") {
      const isOfCells = keyword === "CELL_DATA";
      const tuples = isOfCells
        ? this.lists().reduce((total, { ends }) => total + ends.length, 0)
        : this.points.length / 3;
      const begin = cursor.offset;
      cursor.integer(`the count after ${keyword}`, tuples, tuples);
      if (isOfCells) this.counts.push([begin, cursor.offset]);
      if (isOfCells) this.cellDataStart ??= cursor.offset;
      this.target = { fields: isOfCells ? this.data.cellData : this.data.pointData, tuples };
    } else if (keyword === "FIELD") {
      const [name, count] = [cursor.word(), cursor.integer("the number of arrays")];
      const field = { name, count, head: [this.mark, cursor.offset] as const };
      for (let left = count; left > 0; left--) this.readFieldArray(field);
    } else if (keyword === "METADATA") this.skipMetadata();
    else this.readAttribute(keyword);
  }

  private readCells(): Omit<Cells, "types"> {
    const { cursor } = this;
    const [count, size] = [cursor.integer("the number of cells"), cursor.integer("the size of the list of cells")];
    cursor.skipLine();
    if (this.goesOnWith("offsets")) {
      const offsets = this.array("an offset", this.type(), count);
      if ((offsets[0] ?? 0) !== 0 || (offsets.at(-1) ?? 0) !== size)
        throw cursor.error(`the offsets must run from 0 to ${size}`);
      if (!cursor.advance() || !cursor.accept("connectivity")) throw cursor.expected("CONNECTIVITY");
      return { ends: offsets.subarray(1), connectivity: this.array("a point of a cell", this.type(), size) };
    }
    const [connectivity, ends] = [new List(Int32Array), new List(Int32Array)];
    const next = (what: string, most: number): number => cursor.integer(what, 0, most, cursor.value(what, "int32"));
    while (ends.length < count) {
      for (let left = next("the number of points of a cell", size); left > 0; left--)
        connectivity.push(next("a point of a cell", this.points.length / 3 - 1));
      ends.push(connectivity.length);
    }
    if (count + connectivity.length !== size)
      throw cursor.error(`the list of cells must have ${size} numbers, but has ${count + connectivity.length}`);
    return { connectivity: connectivity.finish(), ends: ends.finish() };
  }

  /** Passes a keyword that may come where binary data may also begin, so no white space is passed in search of it. */
  private goesOnWith(keyword: string): boolean {
    const { cursor } = this;
    if (!cursor.binary) cursor.advance();
    return cursor.peek() > 32 && cursor.accept(keyword);
  }

  private readAttribute(keyword: string): void {
    const { cursor } = this;
    const { tuples, fields } = this.target;
    const isKnown = WIDTHS.has(keyword) || /^((COLOR_)?SCALARS|TEXTURE_COORDINATES|LOOKUP_TABLE)$/.test(keyword);
    if (!isKnown || tuples === undefined)
      throw cursor.error(
        `expected a keyword such as ${isKnown ? "POINT_DATA or CELL_DATA" : "POINTS or CELLS"}, but found ${show(keyword)}`,
      );
    const name = decodeName(cursor.word());
    const width = (): number => cursor.integer("the number of components", 1);
    if (keyword === "LOOKUP_TABLE") {
      this.array("a colour", "uint8", 4 * cursor.integer("the number of colours"));
      leaveOut(this.notes, "lookup tables");
    } else if (keyword === "COLOR_SCALARS") {
      const components = width();
      this.components = components;
      const values = this.array(
        "a colour",
        "uint8",
        tuples * components,
        fields === this.data.cellData ? { name, components } : undefined,
      );
      fields.push({
        name,
        components,
        type: "uint8",
        values: cursor.binary ? values : values.map((value) => Math.round(255 * value)),
      });
    } else if (keyword === "SCALARS") {
      const [typeName, components] = [cursor.word(), cursor.hasWord() ? width() : 1];
      cursor.skipLine();
      if (this.goesOnWith("lookup_table")) cursor.skipLine();
      this.readField(name, components, tuples, typeName);
    } else {
      const [components, typeName] = [WIDTHS.get(keyword) ?? width(), cursor.word()];
      cursor.skipLine();
      this.readField(name, components, tuples, typeName);
    }
  }

  private readFieldArray(field: LegacyArray["field"]): void {
    const { cursor } = this;
    for (this.mark = cursor.offset; cursor.advance() && cursor.accept("metadata"); this.mark = cursor.offset)
      this.skipMetadata();
    const name = decodeName(cursor.word());
    if (name === "NULL_ARRAY") return;
    const components = cursor.integer("the number of components", 1);
    const [begin, tuples, end, typeName] = [
      cursor.offset,
      cursor.integer("the number of tuples"),
      cursor.offset,
      cursor.word(),
    ];
    if (this.isOfCells(tuples)) this.counts.push([begin, end]);
    cursor.skipLine();
    this.readField(name, components, tuples, typeName, field);
  }

  private isOfCells(tuples: number): boolean {
    return this.target.fields === this.data.cellData && tuples === this.target.tuples;
  }

  /** An array of another length than its section has is about the whole. */
  private readField(
    name: string,
    components: number,
    tuples: number,
    typeName: string,
    field?: LegacyArray["field"],
  ): void {
    const { cursor, target } = this;
    const count = components * tuples;
    this.components = components;
    const type = /^bit$/i.test(typeName) ? "bit" : /^(utf8_)?string$/i.test(typeName) ? "string" : this.type(typeName);
    if (this.isOfCells(tuples)) this.rows.push({ name, components, type, begin: cursor.offset });
    if (type !== "bit" && type !== "string") {
      const values = cursor.values(`a value of ${show(name)}`, type, count);
      (tuples === target.tuples ? target.fields : this.data.fieldData).push({ name, components, type, values });
      if (target.fields === this.data.cellData) this.cellArrays.push({ name, field, span: [this.mark, cursor.offset] });
      return;
    }
    leaveOut(this.notes, `the array ${show(name)} of the type ${show(typeName)}`);
    if (type === "bit") cursor.values("a bit", "uint8", cursor.binary ? Math.ceil(count / 8) : count);
    else for (let left = count; left > 0; left--) skipString(cursor);
  }

  /** It ends with an empty line, but the name of a component may be empty too. */
  private skipMetadata(): void {
    const { cursor } = this;
    for (cursor.skipLine(); cursor.hasWord(); cursor.skipLine()) {
      if (cursor.accept("component_names"))
        for (let left = this.components; left > 0 && cursor.has(1); left--) cursor.skipLine();
    }
    // It belongs to the array before it.
    const span = this.cellArrays.at(-1)?.span;
    if (span?.[1] === this.mark) span[1] = cursor.offset;
  }

  private type(name = this.cursor.word()): ScalarType {
    const type = TYPES.get(name.toLowerCase());
    if (type) return type;
    throw this.cursor.error(`expected a type such as int, float or double, but found ${show(name)}`);
  }

  /** The values after a keyword's line. In text they may begin on that line. With `rows`, they are of the cells. */
  private array(what: string, type: ScalarType, count: number, rows?: Pick<Rows, "name" | "components">): Float64Array {
    if (this.cursor.binary) this.cursor.skipLine();
    if (rows) this.rows.push({ ...rows, type, begin: this.cursor.offset });
    return this.cursor.values(what, type, count);
  }
}

export function readVtk(file: TextFile, notes: Notes): Mesh {
  const bytes = new Recording();
  return new Cursor(file, bytes.record(readText(file))).use((cursor) => new Reader(cursor, notes).read(bytes));
}
