// Puts the parts and the weights into a Gmsh file that was read.

import { range } from "../../core/arrays.js";
import { CELL_TYPES } from "../../model/cell-types.js";
import { textFile } from "../text/encoding.js";
import { Sink } from "../text/sink.js";
import { Cursor } from "./cursor.js";
import { PART_VIEW, WEIGHT_VIEW } from "./gmsh-views.js";
import { checkTagsFit, writeView } from "./gmsh-writer.js";
import type { Original } from "./original.js";
import { type Edit, inOrder, type Recording, type Span } from "./recording.js";
import { SCALARS } from "./scalars.js";

class BigEndianSink extends Sink {
  override int(value: number): void {
    this.scalar(value, SCALARS.int32, false);
  }

  override real(value: number): void {
    this.scalar(value, SCALARS.float64, false);
  }
}

const sinkFor = (binary: boolean, littleEndian: boolean): Sink => new (littleEndian ? Sink : BigEndianSink)(binary);

/** The elements of a file of version 2 whose parts belong in partition tags. */
export interface Tagged {
  /** The bodies of the sections $Elements. */
  readonly sections: readonly Span[];
  /** For each row that lists an element again, that element. */
  readonly repeats: ReadonlyMap<number, number>;
}

/** Writes the rows again. Each keeps its group and its entity, and gets its part in place of any further tags. */
function retag(
  bytes: Recording,
  { sections, repeats }: Tagged,
  binary: boolean,
  littleEndian: boolean,
  parts?: Int32Array,
): Edit[] {
  let [row, element] = [0, 0];
  return sections.map(([begin, end]) => {
    const [cursor, sink] = [
      new Cursor(textFile(""), bytes.slice(begin, end), { comment: "#" }),
      sinkFor(binary, littleEndian),
    ];
    cursor.advance();
    let left = cursor.integer("a count");
    cursor.skipLine();
    [cursor.binary, cursor.littleEndian] = [binary, littleEndian];
    sink.text(`${binary ? "" : "\n"}${left}\n`);
    const next = (): number => cursor.value("a number", "int32");
    const copy = (): number => {
      const value = next();
      sink.int(value);
      return value;
    };
    while (left > 0) {
      if (!binary) copy();
      const [{ numNodes }, count, numLabels] = [CELL_TYPES[copy()], binary ? copy() : 1, next()];
      sink.int(parts ? 4 : 2);
      for (let i = 0; i < count; i++, left--) {
        if (binary) copy();
        const [group = 0, entity = 0] = Array.from({ length: numLabels }, next);
        const place = repeats.get(row++) ?? element++;
        for (const label of parts ? [group, entity, 1, parts[place] + 1] : [group, entity]) sink.int(label);
        for (let j = 0; j < numNodes; j++) copy();
        sink.endRecord();
      }
    }
    return [begin, end, sink.finish()];
  });
}

/** `views` are kerf's own, from an earlier run. */
export function gmshOriginal(
  bytes: Recording,
  form: { readonly version: number; readonly binary: boolean },
  littleEndian: boolean,
  views: readonly Span[],
  tagged?: Tagged,
): Original {
  const edits: Original["edits"] = ({ tags, parts, weights }) => {
    const sink = sinkFor(form.binary, littleEndian);
    for (const [name, given] of [[PART_VIEW, tagged ? undefined : parts] as const, [WEIGHT_VIEW, weights] as const]) {
      if (!given) continue;
      if (form.binary) checkTagsFit([tags]);
      writeView(
        sink,
        "ElementData",
        { name, components: 1, values: Float64Array.from(given) },
        tags,
        range(tags.length),
      );
    }
    const { length } = bytes;
    return [
      ...inOrder([...views, ...(tagged ? retag(bytes, tagged, form.binary, littleEndian, parts) : [])]),
      [length, length, bytes.lineBreakAt(length)],
      [length, length, sink.finish()],
    ];
  };
  return { format: "gmsh", form, bytes, edits };
}
