// Puts the parts and the weights into a PLY file that was read, as the last properties of its cells. For a row of strips they
// are lists, with a value for each triangle.

import type { Cursor } from "./cursor.js";
import type { Labels, Original } from "./original.js";
import type { Edit, Recording, Span } from "./recording.js";
import { SCALARS } from "./scalars.js";

export const [PART, WEIGHT] = ["kerf_part", "kerf_weight"];

interface Places {
  /** The header's lines for the parts and the weights of an earlier run, and the end of its last property of the cells. */
  readonly stale: readonly Span[];
  readonly end: number;
  /** For each row, where each stale property begins and ends, and then where the row ends. */
  readonly marks: Float64Array;
  /** For strips, the number of triangles in each row. */
  readonly sizes?: Int32Array;
}

export function plyOriginal(
  bytes: Recording,
  { binary, littleEndian }: Pick<Cursor, "binary" | "littleEndian">,
  { stale, end, marks, sizes }: Places,
): Original {
  const scratch = new DataView(new ArrayBuffer(8));
  const packed = [4, 8].map((size) => [new Uint8Array(scratch.buffer, 0, size)]);
  /** Each edit is used up before the next is made, so all share their bytes. */
  const insert = (at: number, value: number, isWhole: boolean): Edit => {
    SCALARS[isWhole ? "int32" : "float64"].set(scratch, 0, value, littleEndian);
    return [at, at, binary ? packed[isWhole ? 0 : 1] : ` ${value}`];
  };
  function* edits({ parts, weights }: Labels): Generator<Edit> {
    const [head, columns] = [
      `\nproperty ${sizes ? "list int " : ""}`,
      [parts, weights].flatMap((values) => (values ? [values] : [])),
    ];
    yield* stale;
    yield [end, end, `${parts ? `${head}int ${PART}` : ""}${weights ? `${head}double ${WEIGHT}` : ""}`];
    for (let row = 0, first = 0, i = 0; i < marks.length; row++, i++) {
      for (const _ of stale) yield [marks[i++], marks[i++]];
      const size = sizes?.[row] ?? 1;
      for (const values of columns) {
        if (sizes) yield insert(marks[i], size, true);
        for (let e = first; e < first + size; e++) yield insert(marks[i], values[e], values === parts);
      }
      first += size;
    }
  }
  return { format: "ply", form: { binary }, bytes, dividesStrips: true, edits };
}
