// The values of a Gmsh file. Text and binary files have the same fields in the same order, so one parser reads both.

import { show } from "../../core/checks.js";
import type { KerfError } from "../../core/errors.js";
import type { Cursor } from "./cursor.js";

const PERCENT = 37;

export class Source {
  /** The header of a binary file sets this, and the cursor's byte order. */
  sizeBytes = 8;

  constructor(readonly cursor: Cursor) {}

  get binary(): boolean {
    return this.cursor.binary;
  }

  /** How many bytes have been read. */
  get offset(): number {
    return this.cursor.offset;
  }

  /** The next token of a stretch that is text in every file. Empty at the end of the file. */
  word(): string {
    return this.endText(this.advance().word());
  }

  /** What is left of a line of text, or else the next line. */
  phrase(): string {
    return this.endText(this.advance().rest());
  }

  /** What the format calls int, size_t and double. */
  int(what: string): number {
    return this.binary ? this.cursor.scalar(what, "int32") : this.advance().integer(what, -(2 ** 31), 2 ** 31 - 1);
  }

  size(what: string): number {
    if (!this.binary) return this.advance().integer(what, 0, Number.MAX_SAFE_INTEGER);
    const value = this.cursor.scalar(what, this.sizeBytes === 4 ? "uint32" : "uint64");
    if (value > Number.MAX_SAFE_INTEGER) throw this.error(`${what} must be below 2^53, but is ${show(value)}`);
    return value;
  }

  real(what: string, mayBeSpecial = false): number {
    if (this.binary) return this.cursor.scalar(what, "float64");
    const value = this.advance().number(what);
    if (mayBeSpecial || Number.isFinite(value)) return value;
    throw this.error(`${what} must be finite, but is ${value}`);
  }

  /** In a text file, the line must end here. */
  endRecord(what: string): void {
    if (this.binary) return;
    if (this.hasWord()) this.cursor.endLine(what);
    else this.cursor.skipLine();
  }

  /** Goes past `marker`. Returns false if the file ends first. */
  skipPast(marker: string): boolean {
    const { cursor } = this;
    for (; !this.binary && cursor.advance(); cursor.skipLine())
      if (cursor.startsWith(marker) && cursor.accept(marker.toLowerCase())) return true;
    for (let matched = 0; cursor.has(1); ) {
      const byte = cursor.scalar(marker, "uint8");
      // Only the first byte of a marker is a dollar sign.
      matched = byte === marker.charCodeAt(matched) ? matched + 1 : Number(byte === marker.charCodeAt(0));
      if (matched === marker.length) return true;
    }
    return false;
  }

  /** An error with the present place. */
  error(message: string): KerfError {
    return this.cursor.error(message);
  }

  /** A comment may begin with a percent sign, as well as with the cursor's mark. */
  private hasWord(): boolean {
    return this.cursor.hasWord() && this.cursor.peek() !== PERCENT;
  }

  private advance(): Cursor {
    while (!this.hasWord() && this.cursor.has(1)) this.cursor.skipLine();
    return this.cursor;
  }

  /** Also takes the end of the line if that comes next, because binary data may follow it. */
  private endText(text: string): string {
    if (this.binary && !this.cursor.hasWord()) this.cursor.skipLine();
    return text;
  }
}

export function unquote(text: string): string {
  return /^"(.*)"$/s.exec(text)?.[1] ?? text;
}
