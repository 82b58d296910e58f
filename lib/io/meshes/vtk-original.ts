// Puts the parts and the weights into a VTK file that was read, as arrays of the cells.

import type { Field } from "../../model/fields.js";
import { Sink, spellNumber } from "../text/sink.js";
import type { Form, Labels, Original } from "./original.js";
import { type Edit, inOrder, type Recording, type Span } from "./recording.js";
import { SCALARS } from "./scalars.js";

/** What marks an array as kerf's: the name of its FIELD in a legacy file, and an attribute in XML. */
export const OWN_MARK = "kerf";

/** The names of the arrays of the cells: those that hold an earlier run's parts and weights, and those that are data. */
export interface ArrayNames {
  readonly stale: readonly string[];
  readonly data: readonly string[];
}

/** An array of the cells in a legacy file. If it is in a FIELD, that has a head, which counts its arrays. */
export interface LegacyArray {
  readonly name: string;
  readonly span: [begin: number, end: number];
  readonly field?: { readonly head: Span; readonly name: string; readonly count: number };
}

export interface XmlPiece {
  readonly count: number;
  readonly stale: readonly Span[];
  /** Where new arrays go, and the text before and after them. */
  readonly slot: readonly [...Span, before: string, after: string];
}

type Column = Pick<Field, "name"> & { readonly values: Int32Array | Float64Array };

function columnsOf({ parts, weights }: Labels, { data }: ArrayNames): Column[] {
  return Object.entries({ part: parts, weight: weights }).flatMap(([name, values]) =>
    values ? [{ name: data.includes(name) ? `kerf_${name}` : name, values }] : [],
  );
}

/** `at` is the place after the count of CELL_DATA, if the file has that keyword. */
export function legacyOriginal(
  bytes: Recording,
  form: { readonly binary: boolean; readonly version: number },
  names: ArrayNames,
  arrays: readonly LegacyArray[],
  at?: number,
): Original {
  const stale = arrays.filter(({ name }) => names.stale.includes(name));
  const cuts: Edit[] = stale.map(({ span }) => span);
  for (const field of new Set(stale.flatMap((array) => array.field ?? []))) {
    const left = field.count - stale.filter((array) => array.field === field).length;
    cuts.push([...field.head, left > 0 ? `\nFIELD ${field.name} ${left}` : ""]);
  }
  const edits = (labels: Labels): Edit[] => {
    const [columns, sink, count] = [columnsOf(labels, names), new Sink(form.binary), labels.tags.length];
    if (columns.length === 0) return inOrder(cuts);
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
    return inOrder([...cuts, [at ?? bytes.length, at ?? bytes.length, sink.finish()]]);
  };
  return { format: "vtk", form, bytes, edits };
}

/** The new arrays are text, which may stand beside arrays in any encoding. */
export function xmlOriginal(bytes: Recording, form: Form, names: ArrayNames, pieces: readonly XmlPiece[]): Original {
  const edits = (labels: Labels): Edit[] => {
    let last = 0;
    const all = pieces.flatMap(({ count, stale, slot: [begin, end, before, after] }): Edit[] => {
      last += count;
      const added = columnsOf(labels, names).map(({ name, values }) => {
        const type = values instanceof Float64Array ? "Float64" : "Int32";
        const text = Array.from(values.subarray(last - count, last), spellNumber).join("\n");
        return `<DataArray type="${type}" Name="${name}" ${OWN_MARK}="1" format="ascii">\n${text}\n</DataArray>`;
      });
      return added.length > 0 ? [...stale, [begin, end, before + added.join("") + after]] : [...stale];
    });
    return inOrder(all);
  };
  return { format: "vtu", form, bytes, edits };
}
