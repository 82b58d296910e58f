// The bytes of a file as they were read, and the same bytes with some stretches replaced.

import { lastAtMost } from "../../core/arrays.js";

/** The bytes from `begin` up to `end`. */
export type Span = readonly [begin: number, end: number];

/** A span, and what takes its place. Each character of a text is one byte, so names must come from `quote`. */
export type Edit = readonly [begin: number, end: number, content?: string | readonly Uint8Array[]];

const CHUNK = 1 << 18;

export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Turns each lone LF into CRLF. */
function withReturns(bytes: Uint8Array): Uint8Array {
  const longer = new Uint8Array(2 * bytes.length);
  let length = 0;
  for (const byte of bytes) {
    if (byte === 10 && longer[length - 1] !== 13) longer[length++] = 13;
    longer[length++] = byte;
  }
  return longer.subarray(0, length);
}

export class Recording {
  length = 0;
  private readonly chunks: Uint8Array[] = [];
  private readonly starts: number[] = [];

  /** Passes the chunks on, and keeps a copy of each. */
  *record(chunks: Iterable<Uint8Array>): Generator<Uint8Array, void> {
    for (const chunk of chunks) {
      this.append([new Uint8Array(chunk)]);
      yield chunk;
    }
  }

  /** Takes bytes without copying them. */
  append(chunks: Iterable<Uint8Array>): void {
    for (const chunk of chunks) {
      if (chunk.length === 0) continue;
      this.chunks.push(chunk);
      this.starts.push(this.length);
      this.length += chunk.length;
    }
  }

  *slice(begin: number, end: number): Generator<Uint8Array, void> {
    const { chunks, starts } = this;
    for (let i = Math.max(lastAtMost(starts, begin), 0); begin < end && starts[i] < end; i++)
      yield chunks[i].subarray(Math.max(begin - starts[i], 0), end - starts[i]);
  }

  /** Some bytes, a character for each, without the white space around them. They can be written back in any encoding. */
  quote(begin: number, end: number): string {
    let text = "";
    for (const chunk of this.slice(begin, end)) for (const byte of chunk) text += String.fromCharCode(byte);
    return text.slice(text.search(/[!-\xff]|$/), text.search(/(?<![\t-\r ])[\t-\r ]*$/));
  }

  /**
   * All bytes, after edits that come in the order of their places. New text ends its lines as the first line ends. Unless the
   * file is `binary`, new bytes are text too.
   */
  *edited(edits: Iterable<Edit>, binary = false): Generator<Uint8Array, void> {
    let [buffer, size] = [new Uint8Array(CHUNK), 0];
    for (const piece of this.pieces(edits, binary)) {
      if (size + piece.length > buffer.length) {
        yield buffer.subarray(0, size);
        [buffer, size] = [new Uint8Array(Math.max(CHUNK, piece.length)), 0];
      }
      buffer.set(piece, size);
      size += piece.length;
    }
    yield buffer.subarray(0, size);
  }

  /** What has to come before a line that is put in at `at`. */
  lineBreakAt(at: number): string {
    const [last] = this.slice(at - 1, at);
    return last?.[0] === 10 || last?.[0] === 13 ? "" : "\n";
  }

  private *pieces(edits: Iterable<Edit>, binary: boolean): Generator<Uint8Array, void> {
    const [first = new Uint8Array(0)] = this.chunks;
    const hasReturns = first[first.indexOf(10) - 1] === 13;
    let at = 0;
    for (const [begin, end, content = []] of edits) {
      yield* this.slice(at, begin);
      for (const piece of typeof content === "string" ? [bytesOf(content)] : content)
        yield hasReturns && (typeof content === "string" || !binary) ? withReturns(piece) : piece;
      at = Math.max(at, end);
    }
    yield* this.slice(at, this.length);
  }
}

export function inOrder(edits: readonly Edit[]): Edit[] {
  return [...edits].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}
