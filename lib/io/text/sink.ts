// The bytes of a file that is being written. Numbers go in as text or in binary, so that one writer serves both forms.

const CHUNK = 1 << 18;
const ENCODER = new TextEncoder();
const [SPACE, NEWLINE] = [32, 10];

export class Sink {
  private readonly chunks: Uint8Array[] = [];
  private bytes = new Uint8Array(CHUNK);
  private view = new DataView(this.bytes.buffer);
  private length = 0;

  constructor(readonly binary: boolean) {}

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += ENCODER.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** 32 bits. */
  int(value: number): void {
    if (!this.binary) {
      this.spell(value);
      return;
    }
    this.reserve(4);
    this.view.setInt32(this.length, value, true);
    this.length += 4;
  }

  /** 64 bits, without a sign. */
  size(value: number): void {
    this.int(value);
    if (this.binary) this.int(Math.floor(value / 2 ** 32));
  }

  real(value: number): void {
    if (!this.binary) {
      this.spell(value);
      return;
    }
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  /** A number of any type, which `set` stores in `size` bytes. */
  scalar(
    value: number,
    { size, set }: { size: number; set(view: DataView, at: number, value: number, littleEndian: boolean): void },
    littleEndian = true,
  ): void {
    if (!this.binary) {
      this.spell(value);
      return;
    }
    this.reserve(size);
    set(this.view, this.length, value, littleEndian);
    this.length += size;
  }

  /** In text, ends a line of at least one number. */
  endRecord(): void {
    if (!this.binary) this.bytes[this.length - 1] = NEWLINE;
  }

  finish(): Uint8Array[] {
    return [...this.chunks, this.bytes.subarray(0, this.length)];
  }

  private spell(value: number): void {
    const text = spellNumber(value);
    this.reserve(text.length + 1);
    for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
    this.bytes[this.length++] = SPACE;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    this.chunks.push(this.bytes.subarray(0, this.length));
    this.bytes = new Uint8Array(Math.max(CHUNK, count));
    this.view = new DataView(this.bytes.buffer);
    this.length = 0;
  }
}

/** The shortest text that reads back as the same finite number. */
export function spellNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}
