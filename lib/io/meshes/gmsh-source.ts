// The values of a Gmsh file. Text and binary files have the same fields in the same order, so one parser reads both.

import { show } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import type { Scanner } from "../text/scanner.js";
import { readText } from "../text/streams.js";

export interface Source {
  readonly binary: boolean;
  /** The next token of a stretch that is text in every file. Empty at the end of the file. */
  word(): string;
  /** What is left of a line of text, or else the next line. */
  phrase(): string;
  /** What the format calls int, size_t and double. */
  int(what: string): number;
  size(what: string): number;
  real(what: string): number;
  /** In a text file, the line must end here. */
  endRecord(what: string): void;
  /** Goes past `marker`. Returns false if the file ends first. */
  skipPast(marker: string): boolean;
  /** An error with the present place. */
  error(message: string): KerfError;
}

const LONGEST_PHRASE = 1 << 12;

export class TextSource implements Source {
  readonly binary = false;

  constructor(private readonly scanner: Scanner) {}

  word(): string {
    return this.scanner.startLine(true) ? this.scanner.word() : "";
  }

  phrase(): string {
    this.scanner.startLine(true);
    const [text] = this.scanner.preview(LONGEST_PHRASE);
    if (text.includes("\ufffd")) throw this.error("the text is not valid UTF-8; save the file as UTF-8");
    this.scanner.skipLine();
    return text.trim();
  }

  int(what: string): number {
    return this.advance().integer(what, -(2 ** 31), 2 ** 31 - 1);
  }

  size(what: string): number {
    return this.advance().integer(what, 0, Number.MAX_SAFE_INTEGER);
  }

  real(what: string): number {
    return this.advance().number(what);
  }

  endRecord(what: string): void {
    this.scanner.endLine(what);
  }

  skipPast(marker: string): boolean {
    for (const { scanner } = this; scanner.startLine(true); scanner.skipLine()) {
      if (scanner.preview(marker.length)[0] === marker) return scanner.word() !== "";
    }
    return false;
  }

  error(message: string): KerfError {
    return this.scanner.error(message);
  }

  private advance(): Scanner {
    if (!this.scanner.hasToken()) this.scanner.startLine(true);
    return this.scanner;
  }
}

export class BinarySource implements Source {
  readonly binary = true;
  /** The header sets these two. */
  littleEndian = true;
  sizeBytes = 8;
  private readonly chunks: Generator<Uint8Array, void>;
  private bytes = new Uint8Array(0);
  private view = new DataView(this.bytes.buffer);
  private position = 0;
  /** How much of the file lies before `bytes`. */
  private passed = 0;

  private constructor(private readonly name: string) {
    this.chunks = readText(name);
  }

  /** Opens a file for the time of `read`. */
  static open<T>(name: string, read: (source: BinarySource) => T): T {
    const source = new BinarySource(name);
    try {
      return read(source);
    } finally {
      source.chunks.return();
    }
  }

  word(): string {
    return this.takeText((byte) => byte > 32);
  }

  phrase(): string {
    return this.takeText((byte) => byte !== 10).trim();
  }

  int(what: string): number {
    const at = this.take(4, what);
    return this.view.getInt32(at, this.littleEndian);
  }

  size(what: string): number {
    const at = this.take(this.sizeBytes, what);
    const first = this.view.getUint32(at, this.littleEndian);
    if (this.sizeBytes === 4) return first;
    const second = this.view.getUint32(at + 4, this.littleEndian);
    const value = this.littleEndian ? second * 2 ** 32 + first : first * 2 ** 32 + second;
    if (value > Number.MAX_SAFE_INTEGER) throw this.error(`${what} must be below 2^53, but is ${show(value)}`);
    return value;
  }

  real(what: string): number {
    const at = this.take(8, what);
    return this.view.getFloat64(at, this.littleEndian);
  }

  endRecord(): void {}

  skipPast(marker: string): boolean {
    for (let matched = 0; this.has(1); ) {
      const byte = this.bytes[this.position++];
      // Only the first byte of a marker is a dollar sign.
      matched = byte === marker.charCodeAt(matched) ? matched + 1 : Number(byte === marker.charCodeAt(0));
      if (matched === marker.length) return true;
    }
    return false;
  }

  error(message: string): KerfError {
    return new KerfError("INVALID_FILE", `${this.name}, byte ${this.passed + this.position}: ${message}`);
  }

  /** Also takes the end of the line if that comes next, because binary data may follow it. */
  private takeText(belongs: (byte: number) => boolean): string {
    while (this.has(1) && this.bytes[this.position] <= 32) this.position++;
    this.has(LONGEST_PHRASE + 2);
    const { bytes, position: start } = this;
    const stop = Math.min(bytes.length, start + LONGEST_PHRASE);
    while (this.position < stop && belongs(bytes[this.position])) this.position++;
    const text = new TextDecoder().decode(bytes.subarray(start, this.position));
    while (bytes[this.position] === 32 || bytes[this.position] === 13) this.position++;
    if (bytes[this.position] === 10) this.position++;
    return text;
  }

  /** Passes `count` bytes, and returns where they begin. */
  private take(count: number, what: string): number {
    if (!this.has(count)) throw this.error(`expected ${what}, but the file ends`);
    this.position += count;
    return this.position - count;
  }

  private has(count: number): boolean {
    while (this.bytes.length - this.position < count) {
      const { value: chunk } = this.chunks.next();
      if (!chunk) return false;
      const rest = this.bytes.subarray(this.position);
      this.bytes = new Uint8Array(rest.length + chunk.length);
      this.bytes.set(rest);
      this.bytes.set(chunk, rest.length);
      this.view = new DataView(this.bytes.buffer);
      this.passed += this.position;
      this.position = 0;
    }
    return true;
  }
}
