// The elements and the arrays of a VTK file in XML. The XML is read first, because the arrays may lie in raw bytes after it.

import { concatAll, List, lastAtMost } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { type Field, SCALAR_TYPES, type ScalarType } from "../../model/fields.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { readText } from "../text/streams.js";
import { type Attributes, XmlReader } from "../text/xml.js";
import { Cursor } from "./cursor.js";
import { leaveOut } from "./original.js";
import { bytesOf, Recording, type Span } from "./recording.js";
import { decodeScalars, SCALARS } from "./scalars.js";
import { CONVERSION, POLY_LINE, POLY_VERTEX, POLYGON, STRIP } from "./vtk-grid.js";
import { type Encoding, EXPANDERS, fromBase64, unpack } from "./vtu-arrays.js";

const [TAG_START, TAG_END, UNDERSCORE] = [60, 62, 95];
/** The elements that hold the cells of PolyData, in the order of their data. */
const POLY_SECTIONS = Object.entries({ Verts: POLY_VERTEX, Lines: POLY_LINE, Polys: POLYGON, Strips: STRIP });

const isArray = (name?: string): boolean => name === "DataArray" || name === "Array";

export const scalarTypeOf = ({ attributes: { type = "" } }: DataArray): ScalarType | undefined =>
  SCALAR_TYPES.find((known) => known === type.toLowerCase().replace("idtype", "int64"));

export interface Tag {
  readonly attributes: Attributes;
  readonly line: number;
  /** The tag that opens the element. */
  readonly head: Span;
}

export interface DataArray extends Tag {
  /** The name of the element that it is in. */
  readonly section: string;
  readonly text: Uint8Array[];
  readonly span: [begin: number, end: number];
  /** The elements within it, such as keys of information. */
  children?: [begin: number, end: number];
}

export interface Piece extends Tag {
  readonly arrays: DataArray[];
  /** Where new arrays of the cells go, and the text before and after them. */
  slot?: readonly [...Span, before: string, after: string];
}

export class Document {
  readonly bytes = new Recording();
  root: Tag = { attributes: {}, line: 1, head: [0, 0] };
  readonly pieces: Piece[] = [];
  readonly fieldData: DataArray[] = [];
  appendix: { readonly isRaw: boolean; bytes: Uint8Array; span: Span } | undefined;
  /** Where the appended arrays begin, in rising order. */
  starts: number[] = [];

  constructor(
    private readonly file: TextFile,
    private readonly notes: Notes,
  ) {
    this.parse();
  }

  get isPolyData(): boolean {
    return this.root.attributes.type === "PolyData";
  }

  /** The elements of a piece that hold cells, each with the type of those if they all have one. */
  get sections(): readonly (readonly [name: string, type?: number])[] {
    return this.isPolyData ? POLY_SECTIONS : [["Cells"]];
  }

  get arrays(): DataArray[] {
    return [...this.fieldData, ...this.pieces.flatMap(({ arrays }) => arrays)];
  }

  /** Frees the values of the arrays. Their places stay known. */
  release(): void {
    for (const { text } of this.arrays) text.length = 0;
    if (this.appendix) this.appendix.bytes = new Uint8Array(0);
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
    const type = scalarTypeOf(array);
    if (!type) {
      leaveOut(this.notes, `the array ${show(name)} of the type ${show(typeName)}`);
      return undefined;
    }
    const components = this.count(array, "NumberOfComponents", 1) || 1;
    return { name, components, type, values: this.values(array, type, tuples && tuples * components) };
  }

  values(array: DataArray, type: ScalarType, length?: number): Float64Array {
    const { Name: name = "" } = array.attributes;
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
    return values;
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
        const [tag, section = ""] = [
          { attributes, line: xml.line, head: [tagStart, tagEnd] as const },
          xml.path.at(-2),
        ];
        openEnd = tagEnd;
        if (xml.path.length === 1) this.setRoot(name, tag);
        else if (name === "Piece") this.pieces.push({ ...tag, arrays: [] });
        else if (name === "AppendedData")
          this.appendix = { isRaw: attributes.encoding !== "base64", bytes: new Uint8Array(0), span: tag.head };
        else if (isArray(name)) {
          open = { ...tag, section, text: [], span: [tagStart, tagEnd] };
          (section === "FieldData" ? this.fieldData : this.pieces.at(-1)?.arrays)?.push(open);
          if (attributes.format === "appended") this.starts.push(Number(attributes.offset));
        } else if (open && isArray(section)) open.children ??= [tagStart, tagEnd];
      },
      close: (name) => {
        const [piece, isEmpty] = [this.pieces.at(-1), openEnd === tagEnd];
        if (open && isArray(name)) open.span[1] = tagEnd;
        else if (open?.children && isArray(xml.path.at(-2))) open.children[1] = tagEnd;
        else if (piece && name === "CellData")
          piece.slot = isEmpty ? [tagEnd - 2, tagEnd, ">", "</CellData>"] : [tagStart, tagStart, "", ""];
        else if (piece && name === "Piece" && !isEmpty)
          piece.slot ??= [tagStart, tagStart, "<CellData>", "</CellData>"];
      },
      text: (text) => isArray(xml.path.at(-1)) && open?.text.push(encoder.encode(text)),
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
      const first = bytes.indexOf(UNDERSCORE) + 1;
      const foot = bytesOf("</AppendedData");
      let last = bytes.length - foot.length;
      while (last >= 0 && foot.some((byte, i) => bytes[last + i] !== byte)) last--;
      this.appendix.bytes = bytes.subarray(first);
      this.appendix.span = [tagEnd + first, tagEnd + (last < 0 ? bytes.length : last)];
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
