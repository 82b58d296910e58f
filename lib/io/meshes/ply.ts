// PLY files (Turk, "The PLY polygon file format"): a header that lists the properties of each kind of element, and then their
// rows in text or binary. The properties of vertices and of faces beyond the mesh itself become data.

import { List } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import { type Field, SCALAR_TYPES, type ScalarType } from "../../model/fields.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { Sink } from "../text/sink.js";
import { readText, writeBytes } from "../text/streams.js";
import { Cursor } from "./cursor.js";
import { MeshDraft } from "./draft.js";
import { type Layout, POLYGON_LAYOUT, vtk } from "./layouts.js";
import { leaveOut } from "./original.js";
import { asWord, chooseLayouts, groupNames, type MeshOutput, namer, placesOf } from "./output.js";
import { PART, plyOriginal, WEIGHT } from "./ply-original.js";
import { Recording, type Span } from "./recording.js";
import { fittingType, SCALARS } from "./scalars.js";

const OLD_NAMES: Readonly<Partial<Record<ScalarType, string>>> = {
  ...{ int8: "char", uint8: "uchar", int16: "short", uint16: "ushort" },
  ...{ int32: "int", uint32: "uint", float32: "float", float64: "double" },
};
/** A property of the cells. For each of its values, a comment that begins with this word names the groups. */
const GROUP = "kerf_group";
const AXES = ["x", "y", "z"];

interface Property {
  readonly name: string;
  readonly type: ScalarType;
  /** For a list: the type of its length, and where each ends among the values. */
  readonly list?: { readonly type: ScalarType; readonly ends: List<Int32Array> };
  readonly values: List<Float64Array>;
  /** Its line in the header. */
  readonly span: Span;
}

interface Element {
  readonly name: string;
  readonly count: number;
  readonly properties: Property[];
}

function readType(cursor: Cursor): ScalarType {
  const word = cursor.word();
  const type = SCALAR_TYPES.find((known) => known === word || OLD_NAMES[known] === word);
  if (type) return type;
  throw cursor.error(`expected a type such as int, float or list, but found ${show(word)}`);
}

function readHeader(cursor: Cursor, groups: Map<number, string[]>): Element[] {
  if (!cursor.advance() || !cursor.accept("ply")) throw cursor.expected("ply");
  const elements: Element[] = [];
  let format: string | undefined;
  cursor.rest();
  // A line is taken to begin with the end of the one before.
  for (let begin = cursor.offset; cursor.advance() && !cursor.accept("end_header"); begin = cursor.offset) {
    const last = elements.at(-1);
    if (cursor.accept("format")) format = cursor.word();
    else if (cursor.accept("element"))
      elements.push({ name: cursor.word(), count: cursor.integer("a count"), properties: [] });
    else if (last && cursor.accept("property")) {
      const list = cursor.accept("list") ? { type: readType(cursor), ends: new List(Int32Array) } : undefined;
      last.properties.push({
        list,
        type: readType(cursor),
        name: cursor.rest(),
        values: new List(Float64Array),
        span: [begin, cursor.offset],
      });
    } else if (cursor.accept("comment")) {
      if (cursor.accept(GROUP)) groups.set(cursor.integer("the number of a group"), cursor.rest().match(/\S+/g) ?? []);
    } else if (!cursor.accept("obj_info")) throw cursor.expected("element, property or end_header");
    while (cursor.hasWord()) cursor.skipWord();
  }
  if (!/^(ascii|binary_(little|big)_endian)$/.test(format ?? ""))
    throw cursor.error(`the format must be ascii, binary_little_endian or binary_big_endian, but is ${show(format)}`);
  cursor.skipLine();
  cursor.binary = format !== "ascii";
  cursor.littleEndian = format !== "binary_big_endian";
  return elements;
}

const isIndices = ({ name, list }: Property): boolean => list !== undefined && /^vertex_ind(ex|ices)$/.test(name);

const isLabel = ({ name }: Property): boolean => name === PART || name === WEIGHT;

/**
 * Numbers of vertices and coordinates are checked here, where their place is known. For each row, `marks` gets where each part
 * and weight begins and ends, and then where the row ends.
 */
function readRows(
  cursor: Cursor,
  { name, count, properties }: Element,
  numVertices: number,
  marks?: List<Float64Array>,
): void {
  const least = name === "tristrips" ? -1 : 0;
  const readers = properties.map((property): (() => void) => {
    const { type, list, values } = property;
    const what = `the property ${show(property.name)} of a ${name}`;
    const isVertex = isIndices(property) || (name === "edge" && /^vertex[12]$/.test(property.name));
    const isAxis = name === "vertex" && AXES.includes(property.name);
    const isOwn = marks !== undefined && isLabel(property);
    const readOne = (): void => {
      const value = cursor.value(what, type);
      if (isVertex) cursor.integer("a vertex", least, numVertices - 1, value);
      else if (isAxis) cursor.coordinate(value);
      else if (isOwn && property.name === PART) cursor.integer("a part", 0, MAX_COUNT, value);
      else if (isOwn && !(value >= 0 && value < Infinity))
        throw cursor.error(`a weight must be finite and at least 0, but is ${value}`);
      values.push(value);
    };
    const shortest = Number(isVertex && name === "face");
    const read = list
      ? (): void => {
          const length = cursor.integer("the length of a list", shortest, MAX_COUNT, cursor.value(what, list.type));
          for (let left = length; left > 0; left--) readOne();
          list.ends.push(values.length);
        }
      : readOne;
    if (!isOwn) return read;
    return () => {
      marks.push(cursor.offset);
      read();
      marks.push(cursor.offset);
    };
  });
  for (let row = 0; readers.length > 0 && row < count; row++) {
    for (const read of readers) read();
    marks?.push(cursor.offset);
    if (!cursor.binary) cursor.endLine(`the properties of a ${name}`);
  }
}

function fieldsOf(properties: readonly Property[], notes: Notes): Field[] {
  for (const { name, list } of properties) if (list) leaveOut(notes, `the list ${show(name)}`);
  return properties.flatMap(({ name, type, list, values }) =>
    list ? [] : [{ name, components: 1, type, values: values.finish() }],
  );
}

function addVertices(draft: MeshDraft, { count, properties }: Element): void {
  const axes = AXES.map((axis) => properties.find(({ name, list }) => name === axis && !list));
  if (!axes[0] || !axes[1]) throw draft.source.error("the vertices must have the properties x and y");
  for (let node = 0; node < count; node++)
    for (const axis of axes) draft.coordinates.push(axis?.values.data[node] ?? 0);
  for (const field of fieldsOf(
    properties.filter((property) => !axes.includes(property)),
    draft.notes,
  ))
    draft.nodeData.push(field);
}

function addFaces(draft: MeshDraft, { count, properties }: Element, groups: ReadonlyMap<number, string[]>): void {
  const indices = properties.find(isIndices);
  if (!indices?.list) throw draft.source.error("the faces must have the list vertex_indices");
  const keys = properties.find(({ name, list }) => name === GROUP && !list && groups.size > 0);
  const homes = new Map([...groups].map(([key, names]) => [key, draft.homeAmong(names)]));
  const [plain, ends] = [draft.homeAmong([]), indices.list.ends.data];
  for (let face = 0, start = 0; face < count; start = ends[face++])
    draft.addFace(indices.values.data, start, ends[face] - start, (keys && homes.get(keys.values.data[face])) ?? plain);
  addData(
    draft,
    properties.filter((property) => property !== indices && property !== keys),
  );
}

function addData(draft: MeshDraft, properties: readonly Property[]): void {
  for (const field of fieldsOf(properties, draft.notes)) {
    if (field.name === PART) draft.setParts(field.values);
    else if (field.name === WEIGHT) draft.weights = field.values;
    else draft.elementData.push(field);
  }
}

/** A row may hold many strips, of which -1 ends each. Returns the number of triangles in each row. */
function addStrips(draft: MeshDraft, { properties }: Element): Int32Array {
  const [indices, homeOf] = [properties.find(isIndices), draft.homeAmong([])];
  if (!indices?.list) throw draft.source.error("the strips must have the list vertex_indices");
  if (properties.some((property) => property !== indices && !isLabel(property)))
    leaveOut(draft.notes, "the other properties of the strips");
  const nodes = indices.values.data;
  return indices.list.ends.finish().map((end, row, ends) => {
    const before = draft.elements.count;
    for (let start = ends[row - 1] ?? 0, i = start; i <= end; i++) {
      if (i < end && nodes[i] !== -1) continue;
      draft.addStrip(nodes, start, i - start, 3, homeOf);
      start = i + 1;
    }
    return draft.elements.count - before;
  });
}

/** The parts or the weights of the triangles of the strips. */
function labelsOfStrips(draft: MeshDraft, { properties }: Element, name: string): Float64Array | undefined {
  const values = properties.find((property) => property.name === name)?.values.finish();
  if (!values || values.length === draft.elements.count) return values;
  throw draft.source.error(
    `${name} must have a value for each of the ${draft.elements.count} triangles, but has ${values.length}`,
  );
}

function addEdges(draft: MeshDraft, { count, properties }: Element): void {
  const [from, to] = ["vertex1", "vertex2"].map(
    (wanted) => properties.find(({ name, list }) => name === wanted && !list)?.values.data,
  );
  if (!from || !to) throw draft.source.error("the edges must have the properties vertex1 and vertex2");
  const homeOf = draft.homeAmong([]);
  for (let edge = 0; edge < count; edge++) draft.addFace([from[edge], to[edge]], 0, 2, homeOf);
  addData(
    draft,
    properties.filter(({ name }) => !/^vertex[12]$/.test(name)),
  );
}

/** Of these kinds of element, the first that the file has gives the cells. */
const CELL_KINDS = ["face", "tristrips", "edge"];

export function readPly(file: TextFile, notes: Notes): Mesh {
  const bytes = new Recording();
  return new Cursor(file, bytes.record(readText(file))).use((cursor) => {
    const groups = new Map<number, string[]>();
    const elements = readHeader(cursor, groups).filter(({ count }) => count > 0);
    const find = (wanted: string): Element | undefined => elements.find((element) => element.name === wanted);
    const [vertices, kind] = [find("vertex"), CELL_KINDS.find(find)];
    if (!vertices || !kind)
      throw cursor.error(
        `the header has no ${vertices ? "faces; to partition its points, save their x, y and z as a table" : "vertices"}`,
      );
    const [draft, cells, marks] = [new MeshDraft(cursor, notes), find(kind) as Element, new List(Float64Array)];
    for (const element of elements) {
      readRows(cursor, element, vertices.count, element === cells ? marks : undefined);
      if (element !== vertices && element !== cells) leaveOut(notes, `the element ${show(element.name)}`);
    }
    if (cursor.advance()) throw cursor.error("the file has more than the elements that its header gives");
    addVertices(draft, vertices);
    const sizes = kind === "tristrips" ? addStrips(draft, cells) : undefined;
    if (!sizes) (kind === "face" ? addFaces : addEdges)(draft, cells, groups);
    const [stale, end] = [
      cells.properties.filter(isLabel).map(({ span }) => span),
      cells.properties[cells.properties.length - 1].span[1],
    ];
    const original = plyOriginal(bytes, cursor, { stale, end, marks: marks.finish(), sizes });
    if (!sizes) return draft.finish(original);
    draft.parts.data.set(labelsOfStrips(draft, cells, PART) ?? []);
    return draft.finish(original).withWeights(labelsOfStrips(draft, cells, WEIGHT));
  });
}

/** A property has one number, so each component of a field becomes one. */
interface Column {
  readonly name: string;
  readonly type: ScalarType;
  valueAt(row: number): number;
}

function columnsOf(fields: readonly Field[], nameOf: (name: string) => string): Column[] {
  return fields.flatMap((field) => {
    const { name, components, values } = field;
    const fitting = fittingType(field);
    const narrow = fittingType({ ...field, type: "int32" });
    return Array.from({ length: components }, (_, i) => ({
      name: nameOf(components > 1 ? `${name}_${i}` : name),
      type: OLD_NAMES[fitting] ? fitting : narrow,
      valueAt: (row: number) => values[row * components + i],
    }));
  });
}

/** meshio cannot read the vertices if the name of a property has punctuation. */
const asIdentifier = (name: string): string => asWord(name).replace(/[^\w\P{ASCII}]/gu, "_");

/** Points and lines are written as faces of one and two vertices. */
export function writePly(name: string, mesh: Mesh, output: MeshOutput): void {
  const [coordinates, { cells, cellWeights }] = [coordinatesOf(mesh, "a PLY file"), mesh];
  const { parts, binary = false } = output;
  const vertexColumns: Column[] = [
    ...AXES.map((axis, i): Column => ({ name: axis, type: "float64", valueAt: (node) => coordinates[3 * node + i] })),
    ...columnsOf(mesh.nodeData, namer(output, asIdentifier, AXES)),
  ];
  const faceColumns = columnsOf(mesh.cellData, namer(output, asWord, ["vertex_indices", GROUP, PART, WEIGHT]));
  const [names, keys] = [groupNames(mesh, namer(output, asWord)), new Map<string, number>()];
  const keyOf = new Int32Array(names.length);
  for (const entity of new Set(cells.entities)) {
    const words = names[entity].join(" ");
    if (words && !keys.has(words)) keys.set(words, keys.size + 1);
    keyOf[entity] = keys.get(words) ?? 0;
  }
  if (keys.size > 0) faceColumns.push({ name: GROUP, type: "int32", valueAt: (cell) => keyOf[cells.entities[cell]] });
  if (parts) faceColumns.push({ name: PART, type: "int32", valueAt: (cell) => parts[cell] });
  if (cellWeights) faceColumns.push({ name: WEIGHT, type: "float64", valueAt: (cell) => cellWeights[cell] });
  const declare = (columns: readonly Column[]): string =>
    columns.map(({ name: own, type }) => `property ${OLD_NAMES[type]} ${own}\n`).join("");
  const sizeType = cells.offsets.some((end, cell) => end - cells.offsets[cell - 1] > 255) ? "int32" : "uint8";
  const sink = new Sink(binary);
  const endRow = (columns: readonly Column[], row: number): void => {
    for (const column of columns) sink.scalar(column.valueAt(row), SCALARS[column.type]);
    sink.endRecord();
  };
  sink.text(`ply\nformat ${binary ? "binary_little_endian" : "ascii"} 1.0\ncomment Written by kerf\n`);
  for (const [words, key] of keys) sink.text(`comment ${GROUP} ${key} ${words}\n`);
  sink.text(`element vertex ${mesh.numNodes}\n${declare(vertexColumns)}`);
  sink.text(
    `element face ${cells.count}\nproperty list ${OLD_NAMES[sizeType]} int vertex_indices\n${declare(faceColumns)}end_header\n`,
  );
  for (let node = 0; node < mesh.numNodes; node++) endRow(vertexColumns, node);
  const layouts = chooseLayouts(cells.types, [...[1, 3, 5, 9].map(vtk), POLYGON_LAYOUT].entries(), output);
  for (let cell = 0; cell < cells.count; cell++) {
    const size = placesOf(layouts[cells.types[cell]]?.[1] as Layout, cells, cell).length;
    sink.scalar(size, SCALARS[sizeType]);
    for (let i = 0; i < size; i++) sink.int(cells.nodes[cells.offsets[cell] + i]);
    endRow(faceColumns, cell);
  }
  writeBytes(name, sink.finish());
}
