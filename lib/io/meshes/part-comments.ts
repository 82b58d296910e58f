// Formats with no place for the parts get them as comments at the end of the file, where they disturb no other program.

import { List } from "../../core/arrays.js";
import type { Cursor } from "./cursor.js";
import type { MeshDraft } from "./draft.js";
import type { Original } from "./original.js";
import type { Recording, Span } from "./recording.js";

const KEYWORD = "kerf_parts";
const PER_LINE = 20;

/** The part of each element, in the order of the file. */
export function partComments(mark: string, parts: Int32Array): string {
  const lines = Array.from({ length: Math.ceil(parts.length / PER_LINE) }, (_, i) =>
    parts.subarray(i * PER_LINE, (i + 1) * PER_LINE).join(" "),
  );
  return lines.map((line) => `${mark} ${KEYWORD} ${line}\n`).join("");
}

export class PartComments {
  private readonly parts = new List(Int32Array);
  private readonly spans: Span[] = [];

  constructor(private readonly mark: string) {}

  /** Reads a line, and goes to the next. */
  readLine(cursor: Cursor): void {
    const begin = cursor.offset;
    const isOwn = cursor.skip(this.mark) && cursor.accept(KEYWORD);
    while (isOwn && cursor.hasWord()) this.parts.push(cursor.integer("a part"));
    cursor.skipLine();
    if (isOwn) this.spans.push([begin, cursor.offset]);
  }

  /** Gives the elements their parts, unless the mesh has been edited since those were written. */
  apply(draft: MeshDraft): boolean {
    const fits = this.parts.length === draft.elements.count;
    if (fits) draft.parts.data.set(this.parts.finish());
    return fits;
  }

  edits(bytes: Recording): Original["edits"] {
    const [{ mark, spans }, { length }] = [this, bytes];
    return ({ parts }) => [
      ...spans,
      [length, length, parts ? bytes.lineBreakAt(length) + partComments(mark, parts) : ""],
    ];
  }
}
