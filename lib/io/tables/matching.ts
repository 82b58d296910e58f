// Matches the ids in a file of parts or of coordinates with the vertices of a graph.

/** Whether ids are 0, 1, 2 and so on, or the same from 1, in at least `least` rows. */
export function isRowNumbers(ids: readonly string[], least = 0): boolean {
  return ids.length >= least && ids.every((id, row) => id === String(row + Number(ids[0] !== "0")));
}

/**
 * The vertex of each id, or -1. Without labels the ids count from 0, or from 1 if they lack 0 and reach `count`.
 * `isBaseOpen` says that they have neither.
 */
export function findVertices(ids: readonly string[], count: number, labels?: readonly string[]) {
  const plain = ids.map((id) => (/\.|e[+-]/i.test(id) && Number.isSafeInteger(Number(id)) ? `${Number(id)}` : id));
  const [hasZero, hasCount] = [plain.includes("0"), plain.includes(String(count))];
  const known = labels && new Map(labels.map((label, v) => [label, v]));
  const vertices = Int32Array.from(plain, (id, row) => {
    if (known) return known.get(ids[row]) ?? known.get(id) ?? -1;
    const v = /^\d+$/.test(id) ? Number(id) - Number(!hasZero && hasCount) : -1;
    return v < count ? v : -1;
  });
  return { vertices, isBaseOpen: !labels && !hasZero && !hasCount && ids.length > 0 };
}
