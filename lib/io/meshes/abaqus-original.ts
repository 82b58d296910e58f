// Puts the parts into an Abaqus deck that was read, as element sets. The deck has the text of the files that it included in
// place of their names, so that it can be written to any folder.

import { partSets } from "./abaqus-writer.js";
import type { Original } from "./original.js";
import { type Edit, inOrder, type Recording, type Span } from "./recording.js";

/** Elements that follow one another in the mesh, and whose sets are defined together. */
export interface Stretch {
  readonly count: number;
  /** By how much their numbers in the mesh exceed those in the deck. */
  readonly shift: number;
  /** Where the sets go. */
  readonly at: number;
  /** For sets of the assembly: the instance, as the deck spells it. */
  readonly instance?: string;
}

/** `stale` are the sets of an earlier run. */
export function abaqusOriginal(
  bytes: Recording,
  stretches: readonly Stretch[],
  stale: readonly Span[],
  needs: readonly string[],
): Original {
  const edits: Original["edits"] = ({ tags, parts }) => {
    let end = 0;
    const sets = stretches.flatMap(({ count, shift, at, instance }): Edit[] => {
      end += count;
      if (!parts || count === 0) return [];
      const numbers = tags.subarray(end - count, end).map((tag) => tag - shift);
      const more = instance === undefined ? "" : `, INSTANCE=${instance}`;
      return [
        [at, at, bytes.lineBreakAt(at) + [...partSets(numbers, parts.subarray(end - count, end), more)].join("")],
      ];
    });
    return inOrder([...sets, ...stale]);
  };
  return { format: "abaqus", bytes, needs, edits };
}
