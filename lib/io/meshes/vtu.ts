// Reads VTK's XML files of unstructured grids and of polygons ("VTK file formats"). The XML is read first, because the arrays
// may lie in raw bytes after it.

import { concatAll, List, lastAtMost } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { type Field, SCALAR_TYPES } from "../../model/fields.js";
import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { readText } from "../text/streams.js";
import { type Attributes, XmlReader } from "../text/xml.js";
import { Cursor } from "./cursor.js";
import { leaveOut, type Original } from "./original.js";
import { Recording } from "./recording.js";
import { decodeScalars, SCALARS } from "./scalars.js";
import {
  type Cells,
  CONVERSION,
  type Grid,
  joinCells,
  joinGrids,
  meshOfGrid,
  POLY_LINE,
  POLY_VERTEX,
  POLYGON,
  STRIP,
} from "./vtk-grid.js";
import { type ArrayNames, OWN_MARK, type XmlPiece, xmlOriginal } from "./vtk-original.js";
import { type Encoding, EXPANDERS, fromBase64, unpack } from "./vtu-arrays.js";

const [TAG_START, TAG_END, UNDERSCORE] = [60, 62, 95];
/** The elements that hold the cells of PolyData, in the order of their data. */
const POLY_SECTIONS = [
  ["Verts", POLY_VERTEX],
  ["Lines", POLY_LINE],
  ["Polys", POLYGON],
  ["Strips", STRIP],
] as const;

interface Tag {
  readonly attributes: Attributes;
  readonly line: number;
}

interface DataArray extends Tag {
  /** The name of the element that it is in. */
  readonly section: string;
  readonly text: Uint8Array[];
  readonly span: [begin: number, end: number];
}

interface Piece extends Tag {
  readonly arrays: DataArray[];
  slot?: XmlPiece["slot"];
}

class Document {
  readonly bytes = new Recording();
  root: Tag = { attributes: {}, line: 1 };
  readonly pieces: Piece[] = [];
  readonly fieldData: DataArray[] = [];
  appendix: { readonly isRaw: boolean; bytes: Uint8Array } | undefined;
  /** Where the appended arrays begin, in rising order. */
  private starts: number[] = [];

  constructor(
    private readonly file: TextFile,
    private readonly notes: Notes,
  ) {
    this.parse();
  }

  error({ line }: Tag, message: string): KerfError {
    return new KerfError("INVALID_FILE", `${this.file.name}, line ${line}: ${message}`);
  }

  count(tag: Tag, attribute: string, usual?: number, most = MAX_COUNT): number {
    const text = tag.attributes[attribute]?.trim() || usual?.toString();
    if (text !== undefined && /^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw this.error(
      tag,
      `${attribute} must be a whole number from 0 to ${most}, but is ${text === undefined ? "missing" : show(text)}`,
    );
  }

  /** An array with so many tuples, if their number is known. Nothing if its values are not numbers. */
  field(array: DataArray, tuples?: number): Field | undefined {
    const { Name: name = "", type: typeName = "" } = array.attributes;
    const type = SCALAR_TYPES.find((known) => known === typeName.toLowerCase().replace("idtype", "int64"));
    if (!type) {
      leaveOut(this.notes, `the array ${show(name)} of the type ${show(typeName)}`);
      return undefined;
    }
    const components = this.count(array, "NumberOfComponents", 1) || 1;
    const length = tuples === undefined ? undefined : tuples * components;
    const fault = (message: string): KerfError => this.error(array, `the array ${show(name)} ${message}`);
    const stored = length === 0 ? undefined : this.bytesOf(array, fault);
    const encoding = this.encoding();
    const values = stored
      ? decodeScalars(
          unpack(stored, length && length * SCALARS[type].size, encoding, fault),
          type,
          encoding.littleEndian,
        )
      : this.numbersOf(array, length === 0);
    if (length !== undefined && values.length !== length)
      throw fault(`must have ${length} values, but has ${values.length}`);
    return { name, components, type, values };
  }

  private encoding(): Encoding {
    const { byte_order: order, header_type: header, compressor } = this.root.attributes;
    const expand = compressor ? EXPANDERS.get(compressor) : undefined;
    return { littleEndian: order !== "BigEndian", header: /64/.test(header ?? "") ? "uint64" : "uint32", expand };
  }

  private numbersOf({ text, line }: DataArray, isEmpty: boolean): Float64Array {
    const [cursor, list] = [new Cursor(this.file, text.values(), { line }), new List(Float64Array)];
    while (!isEmpty && cursor.advance()) list.push(cursor.number("a number"));
    return list.finish();
  }

  /** Nothing for an array in text. */
  private bytesOf(array: DataArray, fault: (message: string) => KerfError): Uint8Array | undefined {
    const { format = "ascii" } = array.attributes;
    if (format === "ascii") return undefined;
    const { compressor } = this.root.attributes;
    if (compressor && !EXPANDERS.has(compressor))
      throw fault(
        `is compressed by ${show(compressor)}, but kerf reads zlib and LZ4; \`meshio decompress FILE\` converts it`,
      );
    if (format === "binary") return fromBase64(concatAll(Uint8Array, array.text), fault);
    if (format !== "appended") throw fault(`must have the format ascii, binary or appended, but has ${show(format)}`);
    if (!this.appendix) throw fault("is appended, but the file has no AppendedData");
    const start = this.count(array, "offset", undefined, Number.MAX_SAFE_INTEGER);
    const bytes = this.appendix.bytes.subarray(start, this.starts[lastAtMost(this.starts, start) + 1]);
    return this.appendix.isRaw ? bytes : fromBase64(bytes, fault);
  }

  private parse(): void {
    const encoder = new TextEncoder();
    let open: DataArray | undefined;
    // Where the last tag begins and ends, and where the last one that opened an element ends.
    let [tagStart, tagEnd, openEnd] = [0, 0, 0];
    const xml: XmlReader = new XmlReader(this.file, {
      open: (name, attributes) => {
        const [tag, section = ""] = [{ attributes, line: xml.line }, xml.path.at(-2)];
        openEnd = tagEnd;
        if (xml.path.length === 1) this.setRoot(name, tag);
        else if (name === "Piece") this.pieces.push({ ...tag, arrays: [] });
        else if (name === "AppendedData")
          this.appendix = { isRaw: attributes.encoding !== "base64", bytes: new Uint8Array(0) };
        else if (name === "DataArray" || name === "Array") {
          open = { ...tag, section, text: [], span: [tagStart, tagEnd] };
          (section === "FieldData" ? this.fieldData : this.pieces.at(-1)?.arrays)?.push(open);
          if (attributes.format === "appended") this.starts.push(Number(attributes.offset));
        }
      },
      close: (name) => {
        const [piece, isEmpty] = [this.pieces.at(-1), openEnd === tagEnd];
        if (open && (name === "DataArray" || name === "Array")) open.span[1] = tagEnd;
        else if (piece && name === "CellData")
          piece.slot = isEmpty ? [tagEnd - 2, tagEnd, ">", "</CellData>"] : [tagStart, tagStart, "", ""];
        else if (piece && name === "Piece" && !isEmpty)
          piece.slot ??= [tagStart, tagStart, "<CellData>", "</CellData>"];
      },
      text: (text) => xml.path.at(-1) === "DataArray" && open?.text.push(encoder.encode(text)),
    });
    for (const chunk of this.bytes.record(readText(this.file))) {
      const base = this.bytes.length - chunk.length;
      // The parser gets one tag at a time, so that it sees nothing of the appended bytes.
      let start = 0;
      while (start < chunk.length && !this.appendix) {
        const end = chunk.indexOf(TAG_END, start) + 1 || chunk.length;
        const piece = chunk.subarray(start, end);
        const last = piece.lastIndexOf(TAG_START);
        if (last >= 0) tagStart = base + start + last;
        tagEnd = base + end;
        xml.write(piece);
        start = end;
      }
    }
    if (!this.appendix) xml.readAll([]);
    else {
      const bytes = concatAll(Uint8Array, [...this.bytes.slice(tagEnd, this.bytes.length)]);
      this.appendix.bytes = bytes.subarray(bytes.indexOf(UNDERSCORE) + 1);
      this.starts = this.starts.filter((start) => start >= 0).sort((a, b) => a - b);
    }
  }

  private setRoot(name: string, tag: Tag): void {
    this.root = tag;
    const { type = "" } = tag.attributes;
    if (name !== "VTKFile") throw this.error(tag, `expected the element VTKFile, but found ${show(name)}`);
    if (type !== "UnstructuredGrid" && type !== "PolyData")
      throw this.error(tag, `the type is ${show(type)}, but kerf reads UnstructuredGrid and PolyData; ${CONVERSION}`);
  }
}

function gridOf(document: Document, piece: Piece): Grid {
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
  const cells =
    document.root.attributes.type === "PolyData"
      ? joinCells(POLY_SECTIONS.map(([name, type]) => cellsIn(name, document.count(piece, `NumberOf${name}`, 0), type)))
      : cellsIn("Cells", document.count(piece, "NumberOfCells"));
  const data = (section: string, tuples: number): Field[] =>
    within(section).flatMap((array) => document.field(array, tuples) ?? []);
  return {
    points,
    ...cells,
    pointData: data("PointData", numPoints),
    cellData: data("CellData", cells.types.length),
    fieldData: [],
  };
}

/** Polygonal data cannot go into a .vtu file as it is, and appended parts cannot be taken out without moving the other arrays. */
function originalOf(document: Document, names: ArrayNames): Original | undefined {
  const { root, appendix, bytes } = document;
  const all = document.pieces.flatMap(({ arrays }) => arrays);
  const isStale = ({ section, attributes }: DataArray): boolean =>
    section === "CellData" && names.stale.includes(attributes.Name ?? "");
  if (
    root.attributes.type === "PolyData" ||
    all.some((array) => isStale(array) && array.attributes.format === "appended")
  )
    return undefined;
  const binary = all.some(({ attributes: { format = "ascii" } }) => format !== "ascii");
  const form = { binary, compress: binary && Boolean(root.attributes.compressor), appended: appendix?.isRaw ?? false };
  const pieces = document.pieces.flatMap((piece): XmlPiece[] => {
    const stale = piece.arrays.filter(isStale).map(({ span }) => span);
    return piece.slot ? [{ count: document.count(piece, "NumberOfCells"), stale, slot: piece.slot }] : [];
  });
  return xmlOriginal(bytes, form, names, pieces);
}

export function readVtu(input: TextFile, notes: Notes): Mesh {
  const document = new Document(input, notes);
  const grids = document.pieces.map((piece) => gridOf(document, piece)).filter(({ points }) => points.length > 0);
  const source = { error: (message: string) => document.error(document.pieces[0] ?? document.root, message) };
  const fieldData = document.fieldData.flatMap(
    (array) =>
      document.field(array, array.attributes.NumberOfTuples ? document.count(array, "NumberOfTuples") : undefined) ??
      [],
  );
  const own = document.pieces.flatMap(({ arrays }) => arrays).filter(({ attributes }) => attributes[OWN_MARK]);
  const marked = new Set(own.map(({ attributes }) => attributes.Name ?? ""));
  const file = { source, marked, original: (names: ArrayNames) => originalOf(document, names) };
  return meshOfGrid({ ...joinGrids(grids, source), fieldData }, file, notes);
}
