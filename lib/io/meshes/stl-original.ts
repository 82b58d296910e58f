// Puts the parts into an STL file that was read. Its triangles keep their order.

import { greatest } from "../../core/arrays.js";
import { conflict, invalid } from "../../core/checks.js";
import { PART_PREFIX } from "./draft.js";
import type { Labels, Original } from "./original.js";
import type { Edit, Recording, Span } from "./recording.js";
import { encodeScalars } from "./scalars.js";

export const [HEADER_SIZE, TRIANGLE_SIZE] = [80, 50];
/** The end of a header that another program wrote, once the attributes are the parts. */
export const PARTS_MARK = "kerf_parts";

export interface Solid {
  /** As the file spells it, without a part. */
  readonly name: string;
  readonly hasPart: boolean;
  /** From `solid`, and from `endsolid`, to the start of the next line. */
  readonly head: Span;
  readonly foot: Span;
  /** The number of triangles up to its end. */
  readonly end: number;
}

export function solidTitle(name: string, part?: number): string {
  return part === undefined ? name : `${name}${name && " "}${PART_PREFIX}${part}`;
}

export function checkPartsFit(parts: Int32Array): void {
  if (greatest(parts) >= 2 ** 16) throw invalid("each part in a binary STL file", "below 65536", greatest(parts));
}

/** A solid is divided wherever the part changes, and the divisions of an earlier run are undone. */
export function textOriginal(bytes: Recording, solids: readonly Solid[], starts: Float64Array): Original {
  const continues = (i: number): boolean =>
    solids[i]?.hasPart && solids[i - 1]?.hasPart && solids[i].name === solids[i - 1].name;
  function* edits({ parts }: Labels): Generator<Edit> {
    for (let i = 0, e = 0; i < solids.length; i++) {
      const [{ name, head, foot, end }, first] = [solids[i], e];
      const title = (triangle: number): string => solidTitle(name, end > first ? parts?.[triangle] : undefined);
      yield [...head, continues(i) ? "" : `solid ${title(e)}\n`];
      for (; e < end; e++) {
        if ((e > first || continues(i)) && parts?.[e] !== parts?.[e - 1])
          yield [starts[e], starts[e], `${bytes.lineBreakAt(starts[e])}endsolid ${title(e - 1)}\nsolid ${title(e)}\n`];
      }
      yield [...foot, continues(i + 1) ? "" : `endsolid ${title(e - 1)}\n`];
    }
  }
  return { format: "stl", form: { binary: false }, bytes, edits };
}

/** The attributes of the triangles are `data` that must be kept, `parts`, or all 0. */
export function binaryOriginal(bytes: Recording, attributes: "data" | "parts" | "none"): Original {
  function* marked({ tags, parts }: Labels): Generator<Edit> {
    if (parts || attributes === "parts")
      yield [HEADER_SIZE - PARTS_MARK.length, HEADER_SIZE, parts ? PARTS_MARK : " ".repeat(PARTS_MARK.length)];
    for (let e = 0; e < tags.length; e++) {
      const end = HEADER_SIZE + 4 + (e + 1) * TRIANGLE_SIZE;
      yield [end - 2, end, [encodeScalars([parts?.[e] ?? 0], "uint16")]];
    }
  }
  const edits = (labels: Labels): Iterable<Edit> => {
    if (labels.parts) checkPartsFit(labels.parts);
    if (attributes !== "data") return marked(labels);
    if (!labels.parts) return [];
    throw conflict(
      "the attributes of this STL file are in use, perhaps for colours, and it has no other place for the parts; write .ply or .vtu, which hold both",
    );
  };
  return { format: "stl", form: { binary: true }, bytes, edits };
}
