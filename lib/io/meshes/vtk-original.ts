// Puts the parts and the weights into a legacy VTK file that was read, as arrays of the cells.

import { concatAll } from "../../core/arrays.js";
import type { Field, ScalarType } from "../../model/fields.js";
import { textFile } from "../text/encoding.js";
import { Sink } from "../text/sink.js";
import { Cursor } from "./cursor.js";
import type { Labels, Original } from "./original.js";
import { bytesOf, type Edit, inOrder, type Recording, type Span } from "./recording.js";
import { SCALARS } from "./scalars.js";
import type { ArrayNames, Cells } from "./vtk-grid.js";
import { skipString, writeCells } from "./vtk-lists.js";
import { cannotDivide, type Divided, divideStrips } from "./vtk-strips.js";

/** What marks an array as kerf's: the name of its FIELD in a legacy file, and an attribute in XML. */
export const OWN_MARK = "kerf";

/** An array of the cells in a legacy file. If it is in a FIELD, that has a head, which counts its arrays. */
export interface LegacyArray {
  readonly name: string;
  readonly span: [begin: number, end: number];
  readonly field?: { readonly head: Span; readonly name: string; readonly count: number };
}

/** The cells after one keyword. */
export interface LegacyCells extends Cells {
  readonly span: Span;
}

/** Values for each cell, from `begin` on. */
export interface Rows extends Pick<Field, "name" | "components"> {
  readonly type: ScalarType | "bit" | "string";
  readonly begin: number;
}

/** What changes if a strip is divided. `counts` are the places of the number of cells. */
interface Strips {
  readonly lists: readonly LegacyCells[];
  readonly rows: readonly Rows[];
  readonly counts: readonly Span[];
}

interface LegacyForm {
  readonly binary: boolean;
  readonly version: number;
}

type Column = Pick<Field, "name"> & { readonly values: Int32Array | Float64Array };

export function columnsOf({ parts, weights }: Labels, { data }: ArrayNames): Column[] {
  return Object.entries({ part: parts, weight: weights }).flatMap(([name, values]) =>
    values ? [{ name: data.includes(name) ? `kerf_${name}` : name, values }] : [],
  );
}

/** Puts copies of each row after it, until there are so many. */
function repeatRows(bytes: Recording, binary: boolean, rows: Rows, copies: Int32Array): Edit[] {
  const { name, components, type, begin } = rows;
  if (binary && type === "bit") throw cannotDivide(name, "packed bits");
  const cursor = new Cursor(textFile(""), bytes.slice(begin, bytes.length));
  cursor.binary = binary;
  const edits: Edit[] = [];
  for (const count of copies) {
    const start = begin + cursor.offset;
    for (let i = 0; i < components; i++) {
      if (type === "string") skipString(cursor);
      else cursor.value(name, type === "bit" ? "uint8" : type);
    }
    if (count === 1) continue;
    const end = begin + cursor.offset;
    const row = [bytesOf(binary ? "" : type === "string" ? bytes.lineBreakAt(end) : " "), ...bytes.slice(start, end)];
    edits.push([end, end, Array.from({ length: count - 1 }, () => row).flat()]);
  }
  return edits;
}

function replaceCells(bytes: Recording, form: LegacyForm, strips: Strips, divided: readonly Divided[]): Edit[] {
  const copies = concatAll(
    Int32Array,
    divided.map((list) => list.copies),
  );
  const total = copies.reduce((sum, count) => sum + count, 0);
  if (total === copies.length) return [];
  const lists = divided.flatMap((list, i): Edit[] => {
    if (list.ends.length === list.copies.length) return [];
    const sink = new Sink(form.binary);
    writeCells(sink, list, form.version);
    return [[...strips.lists[i].span, sink.finish()]];
  });
  return [
    ...lists,
    ...strips.counts.map((span): Edit => [...span, ` ${total}`]),
    ...strips.rows.flatMap((rows) => repeatRows(bytes, form.binary, rows, copies)),
  ];
}

/** `at` is the place after the count of CELL_DATA, if the file has that keyword. */
export function legacyOriginal(
  bytes: Recording,
  form: LegacyForm,
  names: ArrayNames,
  arrays: readonly LegacyArray[],
  at?: number,
  strips?: Strips,
): Original {
  const stale = arrays.filter(({ name }) => names.stale.includes(name));
  const cuts: Edit[] = stale.map(({ span }) => span);
  for (const field of new Set(stale.flatMap((array) => array.field ?? []))) {
    const left = field.count - stale.filter((array) => array.field === field).length;
    cuts.push([...field.head, left > 0 ? `\nFIELD ${field.name} ${left}` : ""]);
  }
  const isKept = ([begin]: Edit): boolean => !stale.some(({ span }) => begin > span[0] && begin <= span[1]);
  const edits = (given: Labels): Edit[] => {
    const [divided, labels] = strips ? divideStrips(strips.lists, given) : [[], given];
    const changes = [...(strips ? replaceCells(bytes, form, strips, divided).filter(isKept) : []), ...cuts];
    const [columns, sink, count] = [columnsOf(labels, names), new Sink(form.binary), labels.tags.length];
    if (columns.length === 0) return inOrder(changes);
    if (at === undefined) sink.text(`${bytes.lineBreakAt(bytes.length)}CELL_DATA ${count}`);
    sink.text(`\nFIELD ${OWN_MARK} ${columns.length}`);
    for (const { name, values } of columns) {
      // In version 5.1, VTK and meshio agree on no name for a narrower whole number.
      const [type, word] =
        values instanceof Float64Array
          ? (["float64", "double"] as const)
          : form.version > 5
            ? (["int64", "vtktypeint64"] as const)
            : (["int32", "int"] as const);
      sink.text(`\n${name} 1 ${count} ${word}\n`);
      if (form.binary) for (const value of values) sink.scalar(value, SCALARS[type], false);
      else sink.text(values.join("\n"));
    }
    if (at === undefined) sink.text("\n");
    return inOrder([...changes, [at ?? bytes.length, at ?? bytes.length, sink.finish()]]);
  };
  return { format: "vtk", form, bytes, dividesStrips: true, edits };
}
