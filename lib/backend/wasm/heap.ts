// The memory of a WebAssembly instance. Addresses arrive as signed 32-bit numbers, so each use makes them unsigned.

/// <reference lib="dom" />

/** What native/wasm and the linker export. */
export interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly __indirect_function_table: WebAssembly.Table;
  _initialize(): void;
  napi_register_wasm_v1(env: number, exports: number): number;
  allocate(bytes: number): number;
  release(address: number): void;
}

const PAGE = 1 << 16;
const MOST_SPARE_PAGES = 1 << 10;
export const MOST_BYTES = 2 ** 32 - PAGE;

export class Heap {
  private exports!: Exports;
  private views = { bytes: new Uint8Array(0), numbers: new DataView(new ArrayBuffer(0)) };

  /** An instance needs its imports first, and those need the heap. */
  attach(exports: Exports): void {
    this.exports = exports;
  }

  /** Growing the memory empties all views of it, so a caller must not keep one. */
  get bytes(): Uint8Array {
    return this.current().bytes;
  }

  get numbers(): DataView {
    return this.current().numbers;
  }

  word(address: number): number {
    return this.numbers.getUint32(address >>> 0, true);
  }

  /** Does nothing for a null address, by which a caller says that it does not want the value. */
  setWord(address: number, value: number): void {
    if (address) this.numbers.setUint32(address >>> 0, value, true);
  }

  span(address: number, length: number): Uint8Array {
    return this.bytes.subarray(address >>> 0, (address >>> 0) + length);
  }

  /** UTF-8 of the given length, or with -1 up to a zero. */
  text(address: number, length = -1): string {
    const size = length < 0 ? this.bytes.indexOf(0, address >>> 0) - (address >>> 0) : length;
    return new TextDecoder().decode(this.span(address, size));
  }

  callable(pointer: number): (...words: number[]) => number {
    return this.exports.__indirect_function_table.get(pointer);
  }

  allocate(bytes: number): number {
    const address = bytes > MOST_BYTES ? 0 : this.exports.allocate(bytes) >>> 0;
    if (address === 0) throw new RangeError("there is not enough memory: WebAssembly can use at most 4 GiB");
    return address;
  }

  release(address: number): void {
    this.exports.release(address);
  }

  /** The allocator grows the memory by just what it lacks, and each step is slow. Pages cost nothing until they are used. */
  growAhead(): void {
    try {
      this.exports.memory.grow(Math.min(Math.ceil(this.bytes.length / PAGE / 2), MOST_SPARE_PAGES));
    } catch {
      // Near the limit the allocator goes on in its own small steps.
    }
  }

  private current(): Heap["views"] {
    if (this.views.bytes.length === 0) {
      const { buffer } = this.exports.memory;
      this.views = { bytes: new Uint8Array(buffer), numbers: new DataView(buffer) };
    }
    return this.views;
  }
}
