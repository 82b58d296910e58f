/** A binary max-heap of the whole numbers below a bound, whose keys can change. Of equal keys, the newest tends to win. */
export class Heap {
  size = 0;
  private readonly ids: Int32Array;
  private readonly keys: Float64Array;
  /** One more than the place of each id, or 0. */
  private readonly places: Int32Array;

  constructor(bound: number) {
    this.ids = new Int32Array(bound);
    this.keys = new Float64Array(bound);
    this.places = new Int32Array(bound);
  }

  get top(): number {
    return this.ids[0];
  }

  get topKey(): number {
    return this.size > 0 ? this.keys[0] : -Infinity;
  }

  has(id: number): boolean {
    return this.places[id] > 0;
  }

  /** Inserts `id`, or changes its key. */
  set(id: number, key: number): void {
    let place = this.has(id) ? this.places[id] - 1 : this.size++;
    for (let parent = (place - 1) >> 1; place > 0 && this.keys[parent] <= key; parent = (place - 1) >> 1) {
      this.put(place, this.ids[parent], this.keys[parent]);
      place = parent;
    }
    this.sink(place, id, key);
  }

  pop(): number {
    const id = this.ids[0];
    this.size--;
    this.sink(0, this.ids[this.size], this.keys[this.size]);
    this.places[id] = 0;
    return id;
  }

  clear(): void {
    while (this.size > 0) this.places[this.ids[--this.size]] = 0;
  }

  private sink(start: number, id: number, key: number): void {
    let place = start;
    for (let child = 2 * place + 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && this.keys[child + 1] > this.keys[child]) child++;
      if (this.keys[child] <= key) break;
      this.put(place, this.ids[child], this.keys[child]);
      place = child;
    }
    this.put(place, id, key);
  }

  private put(place: number, id: number, key: number): void {
    this.ids[place] = id;
    this.keys[place] = key;
    this.places[id] = place + 1;
  }
}
