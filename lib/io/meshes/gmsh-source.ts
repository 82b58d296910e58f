// The values of a Gmsh file. Text and binary files have the same fields in the same order, so one parser reads both.

import { show } from "../../core/checks.js";
import type { KerfError } from "../../core/errors.js";
import type { Scanner } from "../text/scanner.js";
import type { Cursor } from "./cursor.js";

export interface Source {
  readonly binary: boolean;
  /** How many bytes have been read. */
  readonly offset: number;
  /** The next token of a stretch that is text in every file. Empty at the end of the file. */
  word(): string;
  /** What is left of a line of text, or else the next line. */
  phrase(): string;
  /** What the format calls int, size_t and double. */
  int(what: string): number;
  size(what: string): number;
  real(what: string, mayBeSpecial?: boolean): number;
  /** In a text file, the line must end here. */
  endRecord(what: string): void;
  /** Goes past `marker`. Returns false if the file ends first. */
  skipPast(marker: string): boolean;
  /** An error with the present place. */
  error(message: string): KerfError;
}

export class TextSource implements Source {
  readonly binary = false;

  constructor(private readonly scanner: Scanner) {}

  get offset(): number {
    return this.scanner.offset;
  }

  word(): string {
    return this.scanner.startLine(true) ? this.scanner.word() : "";
  }

  phrase(): string {
    this.scanner.startLine(true);
    const text = this.scanner.restOfLine();
    this.scanner.skipLine();
    return text.trim();
  }

  int(what: string): number {
    return this.advance().integer(what, -(2 ** 31), 2 ** 31 - 1);
  }

  size(what: string): number {
    return this.advance().integer(what, 0, Number.MAX_SAFE_INTEGER);
  }

  real(what: string, mayBeSpecial = false): number {
    return this.advance().number(what, mayBeSpecial);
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
  /** The header sets this, and the cursor's byte order. */
  sizeBytes = 8;

  constructor(readonly cursor: Cursor) {
    cursor.binary = true;
  }

  get offset(): number {
    return this.cursor.offset;
  }

  word(): string {
    this.cursor.advance();
    return this.endText(this.cursor.word());
  }

  phrase(): string {
    this.cursor.advance();
    return this.endText(this.cursor.rest());
  }

  int(what: string): number {
    return this.cursor.scalar(what, "int32");
  }

  size(what: string): number {
    const value = this.cursor.scalar(what, this.sizeBytes === 4 ? "uint32" : "uint64");
    if (value > Number.MAX_SAFE_INTEGER) throw this.error(`${what} must be below 2^53, but is ${show(value)}`);
    return value;
  }

  real(what: string): number {
    return this.cursor.scalar(what, "float64");
  }

  endRecord(): void {}

  skipPast(marker: string): boolean {
    for (let matched = 0; this.cursor.has(1); ) {
      const byte = this.cursor.scalar(marker, "uint8");
      // Only the first byte of a marker is a dollar sign.
      matched = byte === marker.charCodeAt(matched) ? matched + 1 : Number(byte === marker.charCodeAt(0));
      if (matched === marker.length) return true;
    }
    return false;
  }

  error(message: string): KerfError {
    return this.cursor.error(message);
  }

  /** Also takes the end of the line if that comes next, because binary data may follow it. */
  private endText(text: string): string {
    if (!this.cursor.hasWord()) this.cursor.skipLine();
    return text;
  }
}

export function unquote(text: string): string {
  return /^"(.*)"$/s.exec(text)?.[1] ?? text;
}
