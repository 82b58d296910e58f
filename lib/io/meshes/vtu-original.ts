// Puts the parts and the weights into a VTK file in XML that was read. New arrays are text, which may stand beside arrays in any
// encoding. An array that goes takes its appended bytes along, because some readers go through those from one to the next.

import { concatAll } from "../../core/arrays.js";
import { isWhole } from "../../model/fields.js";
import { spellNumber } from "../text/sink.js";
import type { Labels, Original } from "./original.js";
import { bytesOf, type Edit, inOrder } from "./recording.js";
import type { ArrayNames, Cells } from "./vtk-grid.js";
import { columnsOf, OWN_MARK } from "./vtk-original.js";
import { cannotDivide, type Divided, divideStrips } from "./vtk-strips.js";
import { type DataArray, type Document, type Piece, scalarTypeOf, type Tag } from "./vtu-document.js";

type Changes = Readonly<Record<string, string | number | undefined>>;

const spell = (values: ArrayLike<number>): string => `\n${Array.from(values, spellNumber).join("\n")}\n`;

/** The tag that opens an element, with some attributes changed, or taken out if their value is undefined. */
function headOf({ bytes }: Document, { head }: Tag, changes: Changes): string {
  return bytes.quote(...head).replace(/\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g, (whole, name: string) => {
    if (!Object.hasOwn(changes, name)) return whole;
    return changes[name] === undefined ? "" : ` ${name}="${changes[name]}"`;
  });
}

function withValues(document: Document, array: DataArray, values: ArrayLike<number>, changes: Changes): Edit {
  const head = headOf(document, array, { ...changes, format: "ascii", offset: undefined }).replace(/\/>$/, ">");
  const children = array.children ? document.bytes.slice(...array.children) : [];
  return [...array.span, [bytesOf(head + spell(values)), ...children, bytesOf(`</${/[^<\s>]+/.exec(head)?.[0]}>`)]];
}

/** The values of an array of the cells, with so many copies of each row. Strings are bytes, and each ends in 0. */
function repeated(document: Document, array: DataArray, copies: Int32Array): number[] {
  const [{ Name: name = "", type: typeName, format = "ascii" }, type] = [array.attributes, scalarTypeOf(array)];
  const isString = typeName === "String";
  if (!type && !isString && !(typeName === "Bit" && format === "ascii"))
    throw cannotDivide(name, "packed bits or values of an unknown type");
  const values = document.values(array, type ?? "int8");
  if (type && isWhole(type) && !values.every(Number.isSafeInteger)) throw cannotDivide(name, "numbers beyond 2^53");
  const [components, result] = [document.count(array, "NumberOfComponents", 1) || 1, [] as number[]];
  for (let row = 0, start = 0, end = 0; row < copies.length; row++, start = end) {
    for (let i = 0; i < components; i++) end = isString ? values.indexOf(0, end) + 1 || values.length : end + 1;
    for (let left = copies[row]; left > 0; left--) for (const value of values.subarray(start, end)) result.push(value);
  }
  return result;
}

/** Gives a piece `total` cells: those of `divided`, which has a list for each section. */
function replaceCells(document: Document, piece: Piece, divided: readonly Divided[], total: number): Edit[] {
  const sections = document.sections.map(([name]) => name);
  const copies = concatAll(
    Int32Array,
    divided.map((list) => list.copies),
  );
  const arrays = piece.arrays.flatMap((array): Edit[] => {
    const [{ Name: name }, list] = [array.attributes, divided[sections.indexOf(array.section)]];
    if (array.section === "CellData" || (array.section === "Cells" && name === "types"))
      return [withValues(document, array, repeated(document, array, copies), { NumberOfTuples: total })];
    if (!list || list.ends.length === list.copies.length || (name !== "offsets" && name !== "connectivity")) return [];
    const changes = { type: "Int64", NumberOfTuples: undefined, RangeMin: undefined, RangeMax: undefined };
    return [withValues(document, array, name === "offsets" ? list.ends : list.connectivity, changes)];
  });
  const counts = Object.fromEntries(sections.map((name, i) => [`NumberOf${name}`, divided[i].ends.length]));
  return [[...piece.head, headOf(document, piece, counts)], ...arrays];
}

/** Takes out the appended bytes of the arrays that `edits` replace, and moves the others up. */
function closeGaps(document: Document, edits: readonly Edit[]): Edit[] {
  if (!document.appendix) return [];
  const [[begin, end], replaced] = [document.appendix.span, new Set(edits.map(([start, stop]) => `${start},${stop}`))];
  const appended = document.arrays.filter(({ attributes }) => attributes.format === "appended");
  const starts = [...new Set(document.starts)];
  let shift = 0;
  return starts.flatMap((start, i): Edit[] => {
    const kept = appended.filter(
      ({ attributes, span }) => Number(attributes.offset) === start && !replaced.has(`${span}`),
    );
    if (kept.length > 0)
      return shift === 0
        ? []
        : kept.map((array) => [...array.head, headOf(document, array, { offset: start - shift })]);
    if (i + 1 === starts.length) return [[begin + start, end, [bytesOf("\n")]]];
    shift += starts[i + 1] - start;
    return [[begin + start, begin + starts[i + 1]]];
  });
}

/** If the file has strips, `strips` are the cells of each section of each piece. */
export function xmlOriginal(document: Document, names: ArrayNames, strips?: readonly Cells[]): Original {
  const { root, appendix, bytes, pieces, sections } = document;
  const isStale = ({ section, attributes }: DataArray): boolean =>
    section === "CellData" && names.stale.includes(attributes.Name ?? "");
  const edits = (given: Labels): Edit[] => {
    const [divided, labels] = strips ? divideStrips(strips, given) : [[], given];
    let last = 0;
    const all = pieces.flatMap((piece, i): Edit[] => {
      if (!piece.slot) return [];
      const [begin, end, before, after] = piece.slot;
      const own = divided.slice(i * sections.length, (i + 1) * sections.length);
      const old = sections.reduce((total, [name]) => total + document.count(piece, `NumberOf${name}`, 0), 0);
      const count = own.reduce((total, { ends, copies }) => total + ends.length - copies.length, old);
      last += count;
      const added = columnsOf(labels, names).map(({ name, values }) => {
        const [type, text] = [
          values instanceof Float64Array ? "Float64" : "Int32",
          spell(values.subarray(last - count, last)),
        ];
        return `<DataArray type="${type}" Name="${name}" ${OWN_MARK}="1" format="ascii">${text}</DataArray>`;
      });
      const rest = { ...piece, arrays: piece.arrays.filter((array) => !isStale(array)) };
      return [
        ...piece.arrays.filter(isStale).map(({ span }) => span),
        ...(count > old ? replaceCells(document, rest, own, count) : []),
        ...(added.length > 0 ? [[begin, end, before + added.join("") + after] as const] : []),
      ];
    });
    return inOrder([...all, ...closeGaps(document, all)]);
  };
  const binary = pieces.some(({ arrays }) => arrays.some(({ attributes: { format = "ascii" } }) => format !== "ascii"));
  const form = { binary, compress: binary && Boolean(root.attributes.compressor), appended: appendix?.isRaw ?? false };
  return { format: document.isPolyData ? "vtp" : "vtu", form, bytes, dividesStrips: true, edits };
}
