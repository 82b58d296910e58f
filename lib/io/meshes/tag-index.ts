/** Finds the place of a tag. Tags may have any order and any gaps, but most files number from 1, and get an array. */
export class TagIndex {
  private dense = new Int32Array(0);
  private readonly sparse = new Map<number, number>();

  /** -1 if the tag is not known. */
  get(tag: number): number {
    const place = tag < this.dense.length ? this.dense[tag] - 1 : -1;
    return place >= 0 ? place : (this.sparse.get(tag) ?? -1);
  }

  set(tag: number, place: number): void {
    if (tag >= this.dense.length && tag < 8 * place + (1 << 16)) {
      const larger = new Int32Array(2 * tag + 2);
      larger.set(this.dense);
      this.dense = larger;
    }
    if (tag >= 0 && tag < this.dense.length) this.dense[tag] = place + 1;
    else this.sparse.set(tag, place);
  }
}

/** Whether these can be tags: whole numbers from 1 to `most`, each only once. */
export function areTags(tags: Float64Array, most = Number.MAX_SAFE_INTEGER): boolean {
  const index = new TagIndex();
  return tags.every((tag, place) => {
    if (!Number.isInteger(tag) || tag < 1 || tag > most || index.get(tag) >= 0) return false;
    index.set(tag, place);
    return true;
  });
}
