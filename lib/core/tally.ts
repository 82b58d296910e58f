/** Sums values by key, for the whole numbers below a bound. Clearing costs one step for each key seen. */
export class Tally {
  /** The first `size` are the keys, in the order in which they came. */
  readonly keys: Int32Array;
  readonly sums: Float64Array;
  size = 0;
  private readonly seen: Uint8Array;

  constructor(bound: number) {
    this.keys = new Int32Array(bound);
    this.sums = new Float64Array(bound);
    this.seen = new Uint8Array(bound);
  }

  add(key: number, value: number): void {
    if (this.seen[key] === 0) {
      this.seen[key] = 1;
      this.keys[this.size++] = key;
    }
    this.sums[key] += value;
  }

  list(): number[] {
    return Array.from(this.keys.subarray(0, this.size));
  }

  clear(): void {
    while (this.size > 0) {
      const key = this.keys[--this.size];
      this.seen[key] = 0;
      this.sums[key] = 0;
    }
  }
}
