// Import and export lists.

import { greatest, membersOf, pick, range, rowOf } from "../core/arrays.js";
import { checkInteger } from "../core/checks.js";
import type { Ids } from "../model/ids.js";

/** Some items that change parts, in rising order. */
export interface MoveList {
  /** Their numbers. */
  readonly items: Int32Array;
  /** Your own ids for them, if the input had those. */
  readonly ids?: Ids;
  /** The part that each leaves. */
  readonly from: Int32Array;
  /** The part that each joins. */
  readonly to: Int32Array;
}

/** All items that change parts. */
export interface Moves extends MoveList {
  /** Those that leave a part. */
  exports(part: number): MoveList;
  /** Those that join a part. */
  imports(part: number): MoveList;
}

/** @internal */
export function movesBetween(old: Int32Array, parts: Int32Array, k: number, ids: Ids | undefined): Moves {
  const listOf = (items: Int32Array): MoveList => ({
    items,
    ...(ids && { ids: pick(ids, items) }),
    from: pick(old, items),
    to: pick(parts, items),
  });
  const all = listOf(
    range(parts.length).filter((item) => old[item] !== parts[item] && Math.min(old[item], parts[item]) >= 0),
  );
  const count = Math.max(k, greatest(old) + 1);
  const [exports, imports] = [all.from, all.to].map((ends) => {
    const byPart = membersOf(ends, count);
    return (part: number): MoveList => listOf(pick(all.items, rowOf(byPart, checkInteger("part", part, 0, count - 1))));
  });
  return { ...all, exports, imports };
}
