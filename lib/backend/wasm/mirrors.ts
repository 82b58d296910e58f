// WebAssembly cannot address a JavaScript array, so C++ gets a mirror: a copy in the heap that lasts for one call. The
// arrays that a call gets as arguments or makes itself are copied back when it ends. Those within objects are only read.

import type { Heap } from "./heap.js";

interface Stretch {
  readonly buffer: ArrayBufferLike;
  begin: number;
  end: number;
}

interface Mirror extends Stretch {
  readonly block: number;
  /** Where byte `begin` is. */
  readonly address: number;
  readonly isWritable: boolean;
}

const ALIGNMENT = 8;

const bytesOf = ({ buffer, begin, end }: Stretch): Uint8Array => new Uint8Array(buffer, begin, end - begin);
const stretchOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Stretch => ({
  buffer,
  begin: byteOffset,
  end: byteOffset + byteLength,
});

/** The mirrors of one call. */
export class Mirrors {
  private readonly mirrors: Mirror[] = [];
  private readonly writable: ArrayBufferView[];

  constructor(
    private readonly heap: Heap,
    values: readonly unknown[],
  ) {
    this.writable = values.filter(ArrayBuffer.isView);
  }

  /** For a value that the call has made. */
  adopt<T>(value: T): T {
    if (ArrayBuffer.isView(value)) this.writable.push(value);
    return value;
  }

  addressOf(view: ArrayBufferView): number {
    if (view.byteLength === 0) return 0;
    const { buffer, begin, end } = stretchOf(view);
    const isWritable = this.writable.includes(view);
    const holds = (mirror: Mirror): boolean =>
      mirror.buffer === buffer && mirror.begin <= begin && end <= mirror.end && mirror.isWritable >= isWritable;
    const mirror = this.mirrors.find(holds) ?? this.add(isWritable ? this.joined(view) : stretchOf(view), isWritable);
    return mirror.address + begin - mirror.begin;
  }

  copyBack(): void {
    for (const mirror of this.mirrors) {
      if (mirror.isWritable) bytesOf(mirror).set(this.heap.span(mirror.address, mirror.end - mirror.begin));
    }
  }

  release(): void {
    for (const { block } of this.mirrors) this.heap.release(block);
  }

  /** Views that overlap, such as two columns of one table, share a mirror. Else one would undo what the other wrote. */
  private joined(view: ArrayBufferView): Stretch {
    const whole = stretchOf(view);
    const others = this.writable.filter(({ buffer }) => buffer === whole.buffer).map(stretchOf);
    for (let size = 0; size < whole.end - whole.begin; ) {
      size = whole.end - whole.begin;
      for (const { begin, end } of others) {
        if (begin >= whole.end || end <= whole.begin) continue;
        whole.begin = Math.min(whole.begin, begin);
        whole.end = Math.max(whole.end, end);
      }
    }
    return whole;
  }

  private add(stretch: Stretch, isWritable: boolean): Mirror {
    const { buffer, begin, end } = stretch;
    const block = this.heap.allocate(end - begin + (begin % ALIGNMENT));
    const mirror = { buffer, begin, end, block, address: block + (begin % ALIGNMENT), isWritable };
    this.mirrors.push(mirror);
    this.heap.bytes.set(bytesOf(stretch), mirror.address);
    return mirror;
  }
}

/** Copies that outlast a call, for arrays that many calls read and none writes. */
export class Residents {
  private readonly addresses = new WeakMap<ArrayBufferView, number>();
  private readonly collected = new FinalizationRegistry((address: number) => this.heap.release(address));

  constructor(private readonly heap: Heap) {}

  addressOf(view: ArrayBufferView): number | undefined {
    return this.addresses.get(view);
  }

  /** From now on, calls that get this very view see what it holds at this moment. */
  store(view: ArrayBufferView): void {
    this.release(view);
    if (view.byteLength === 0) return;
    const address = this.heap.allocate(view.byteLength);
    this.addresses.set(view, address);
    this.collected.register(view, address, view);
    this.heap.bytes.set(bytesOf(stretchOf(view)), address);
  }

  release(view: ArrayBufferView): void {
    if (this.collected.unregister(view)) this.heap.release(this.addresses.get(view) ?? 0);
    this.addresses.delete(view);
  }
}
