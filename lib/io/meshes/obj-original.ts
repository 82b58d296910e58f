// Puts the parts into an OBJ file that was read. Wherever the part or the groups change, a statement `g` names both.

import { textFile } from "../text/encoding.js";
import { Cursor } from "./cursor.js";
import { PART_NAME, PART_PREFIX } from "./draft.js";
import type { Labels, Original } from "./original.js";
import type { Edit, Recording, Span } from "./recording.js";

const BACKSLASH = 92;

/** A statement `g` or `o`. */
export interface Naming {
  readonly span: Span;
  /** The groups from here on, but for a part. */
  readonly names: readonly string[];
  readonly hasPart: boolean;
}

/** The statement at `span` has the given groups, which here get the file's own spelling. */
export function namingOf(bytes: Recording, span: Span, groups: readonly string[]): Naming {
  const words =
    groups.length > 0
      ? bytes
          .quote(...span)
          .split(/[\t-\r ]+/)
          .slice(1)
      : [];
  const names = words.filter((word) => word !== "\\" && word !== "default").slice(0, groups.length);
  return {
    span,
    names: names.filter((name) => !PART_NAME.test(name)),
    hasPart: groups.some((name) => PART_NAME.test(name)),
  };
}

/** Says whether the statement has another word. A backslash continues it on the next line. */
export function goesOn(cursor: Cursor): boolean {
  while (cursor.hasWord() && cursor.peek() === BACKSLASH) cursor.skipLine();
  return cursor.hasWord();
}

/** Replaces the chain of lines or of points at `start` by a statement for each piece, with `heading(piece)` before it. */
function divided(bytes: Recording, start: number, heading: (piece: number) => string): Edit {
  const cursor = new Cursor(textFile(""), bytes.slice(start, bytes.length), {
    comment: "#",
    delimiters: "\\",
  });
  const [keyword, corners] = [cursor.word(), [] as string[]];
  while (goesOn(cursor)) corners.push(cursor.word());
  const width = /l/i.test(keyword) ? 2 : 1;
  const pieces = corners
    .slice(width - 1)
    .map((_, i) => `${heading(i)}${keyword} ${corners.slice(i, i + width).join(" ")}`);
  return [start, start + cursor.offset, `${pieces.join("\n")} `];
}

/** `starts` has the place of the statement of each element. */
export function objOriginal(bytes: Recording, starts: Float64Array, namings: readonly Naming[]): Original {
  function* edits({ parts }: Labels): Generator<Edit> {
    let names: readonly string[] = [];
    const statement = (e: number): string =>
      `g ${[...names, ...(parts ? [PART_PREFIX + parts[e]] : [])].join(" ") || "default"}\n`;
    const changes = (e: number): boolean => parts?.[e] !== parts?.[e - 1];
    for (let e = 0, next = 0; e < starts.length; e++) {
      const first = e;
      let [isDue, isDivided] = [changes(e), false];
      for (; namings[next]?.span[0] < starts[e]; next++) {
        const { span, hasPart } = namings[next];
        if (hasPart) yield span;
        // A statement that only changed the part leaves no trace.
        isDue ||= hasPart ? `${names}` !== `${namings[next].names}` : parts !== undefined;
        names = namings[next].names;
      }
      if (isDue) yield [starts[e], starts[e], statement(e)];
      for (; starts[e + 1] === starts[first]; e++) isDivided ||= changes(e + 1);
      if (isDivided)
        yield divided(bytes, starts[e], (piece) =>
          piece > 0 && changes(first + piece) ? statement(first + piece) : "",
        );
    }
  }
  return { format: "obj", bytes, dividesStrips: true, edits };
}
