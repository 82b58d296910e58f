// A place in the bytes of a mesh file. Most mesh formats mix lines of text with binary arrays, or part their numbers in ways of
// their own, so one cursor reads words, lines and binary numbers. It holds only a window of the file.

import { List } from "../../core/arrays.js";
import { MAX_COUNT, show, wholeNumber } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import type { ScalarType } from "../../model/fields.js";
import { type Decoder, decoderFor, type TextFile } from "../text/encoding.js";
import { parseNumber } from "../text/scanner.js";
import { textEncodingOf } from "../text/streams.js";
import { ByteWindow, END, NEWLINE, RETURN } from "../text/window.js";
import { SCALARS } from "./scalars.js";

const [SPACE, MINUS, POINT, ZERO, LETTER_E] = [..." -.0e"].map((char) => char.charCodeAt(0));
const LONGEST_WORD = 1 << 12;
const LONGEST_LINE = 1 << 16;
/** So many digits, and ten to that power, are exact as doubles. */
const EXACT_DIGITS = 15;
/** Gives a character for each byte. */
const spell = decoderFor("windows-1252");

const isInLine = (byte: number): boolean => byte !== NEWLINE && byte !== RETURN;

/** What a format's text has beside words and white space. */
export interface Syntax {
  /** A character that starts a comment, if it starts a word. */
  readonly comment?: string;
  /** Characters that end a word. */
  readonly delimiters?: string;
  /** The number of the first line. */
  readonly line?: number;
}

export class Cursor extends ByteWindow {
  /** Once this is set, errors give the byte in place of the line. */
  binary = false;
  littleEndian = true;
  private bytes = new Uint8Array(0);
  private view = new DataView(this.bytes.buffer);
  /** Those bytes as text, once a long number has needed it. */
  private text: string | undefined;
  /** How much of the file lies before `bytes`. */
  private passed = 0;
  private readonly comment: number;
  readonly decode: Decoder;
  private readonly endsWord = new Uint8Array(256).fill(1, 0, SPACE + 1);

  constructor(
    readonly file: TextFile,
    private readonly chunks: Iterator<Uint8Array, void>,
    { comment, delimiters = "", line = 1 }: Syntax = {},
  ) {
    super(line);
    this.decode = decoderFor(textEncodingOf(file), (message) => this.error(message));
    this.comment = comment?.charCodeAt(0) ?? END;
    for (const char of delimiters) this.endsWord[char.charCodeAt(0)] = 1;
  }

  /** Returns `read(this)`, and closes the file. */
  use<T>(read: (cursor: Cursor) => T): T {
    try {
      return read(this);
    } finally {
      this.chunks.return?.();
    }
  }

  get offset(): number {
    return this.passed + this.position;
  }

  /** The file, and the line or the byte. */
  get place(): string {
    return `${this.file.name}, ${this.binary ? `byte ${this.offset}` : `line ${this.line}`}`;
  }

  error(message: string, place = this.place): KerfError {
    return new KerfError("INVALID_FILE", `${place}: ${message}`);
  }

  /** The error that `what` is not next. */
  expected(what: string): KerfError {
    const found = this.hasWord()
      ? `found ${show(this.word() || String.fromCharCode(this.peek()))}`
      : `the ${this.peek() === END ? "file" : "line"} ends`;
    return this.error(`expected ${what}, but ${found}`);
  }

  /** The next byte, or -1. */
  peek(): number {
    return this.position < this.end || this.has(1) ? this.bytes[this.position] : END;
  }

  /** Passes spaces, and says whether the line has more to read. */
  hasWord(): boolean {
    for (; ; this.position++) {
      const byte = this.peek();
      if (byte > SPACE) return byte !== this.comment;
      if (byte === NEWLINE || byte === RETURN || byte === END) return false;
    }
  }

  /** Passes white space and comments over any number of lines, and says whether the file has more to read. */
  advance(): boolean {
    while (!this.hasWord()) {
      if (this.peek() === END) return false;
      this.skipLine();
    }
    return true;
  }

  /** Goes to the next line. This one must have nothing more after `what`. */
  endLine(what: string): void {
    if (this.hasWord()) throw this.expected(`the end of the line after ${what}`);
    this.skipLine();
  }

  /** What is left of the line, without the white space around it. The cursor stays on that line. */
  rest(): string {
    return this.decode(this.take(LONGEST_LINE, isInLine)).trim();
  }

  /** Passes what `rest` would give, in any encoding. */
  passRest(): void {
    this.take(LONGEST_LINE, isInLine);
  }

  /** The next word of the line, or "". */
  word(): string {
    return this.hasWord() ? this.decode(this.take(LONGEST_WORD, (byte) => !this.endsWord[byte])) : "";
  }

  skipWord(): void {
    if (this.hasWord()) while (this.peek() > SPACE) this.position++;
  }

  /** Passes `word`, which is in lower case, if the line goes on with it in either case. */
  accept(word: string): boolean {
    if (!this.hasWord()) return false;
    this.has(word.length + 1);
    const { bytes, position } = this;
    const after = position + word.length;
    if (after > this.end || (after < this.end && !this.endsWord[bytes[after]])) return false;
    for (let i = 0; i < word.length; i++) {
      const byte = bytes[position + i];
      if ((byte >= 65 && byte <= 90 ? byte + 32 : byte) !== word.charCodeAt(i)) return false;
    }
    this.position = after;
    return true;
  }

  /** Whether the very next bytes spell `text`, which is ASCII. */
  startsWith(text: string): boolean {
    return this.has(text.length) && [...text].every((char, i) => this.bytes[this.position + i] === char.charCodeAt(0));
  }

  /** Passes `char` if it is the very next byte. */
  skip(char: string): boolean {
    if (this.peek() !== char.charCodeAt(0)) return false;
    this.position++;
    return true;
  }

  /** The next word of the line as a number, which may be inf or nan. */
  number(what: string): number {
    if (!this.hasWord()) throw this.expected(what);
    if (this.end - this.position < LONGEST_WORD) this.has(LONGEST_WORD);
    const { bytes, position: start, endsWord } = this;
    const stop = Math.min(this.end, start + LONGEST_WORD);
    const first = bytes[start] === MINUS ? start + 1 : start;
    let i = first;
    let digits = 0;
    let scale = 0;
    for (; i < stop; i++) {
      const digit = bytes[i] - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
        scale *= 10;
      } else if (bytes[i] === POINT && scale === 0 && i > first) scale = 1;
      else break;
    }
    if (i > first && i - first <= EXACT_DIGITS && (i === stop || endsWord[bytes[i]])) {
      this.position = i;
      return (first > start ? -digits : digits) / (scale || 1);
    }
    // Number is quick, but would also take 0x10 and refuse 1D3.
    const isPlain = i > first && (i === stop || endsWord[bytes[i]] || (bytes[i] | SPACE) === LETTER_E);
    while (i < stop && !endsWord[bytes[i]]) i++;
    this.text ??= spell(bytes.subarray(0, this.end));
    const text = this.text.slice(start, i);
    const value = isPlain ? Number(text) : parseNumber(text);
    if (Number.isNaN(value) && !/^[+-]?(nan|inf|infinity)$/i.test(text)) throw this.expected(what);
    this.position = i;
    return Number.isNaN(value) ? Number(text.replace(/inf.*/i, "Infinity")) : value;
  }

  /** The next number: of `type` in a binary file, and otherwise a word on this line or a later one. */
  value(what: string, type: ScalarType): number {
    if (this.binary) return this.scalar(what, type);
    this.advance();
    return this.number(what);
  }

  /** So many values. The array grows as they come, so a false count claims no memory. */
  values(what: string, type: ScalarType, count: number): Float64Array {
    const list = new List(Float64Array, Math.min(count, 1 << 20));
    while (list.length < count) list.push(this.value(what, type));
    return list.finish();
  }

  /** Checks `value`, which by default is the next word of the line. */
  integer(what: string, least = 0, most = MAX_COUNT, value = this.number(what)): number {
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const bound = value > most && most >= MAX_COUNT ? `at most ${most}` : wholeNumber(least, most);
    throw this.error(`${what} must be ${bound}, but is ${value}`);
  }

  /** Likewise. */
  coordinate(value = this.number("a coordinate")): number {
    if (Number.isFinite(value)) return value;
    throw this.error(`a coordinate must be finite, but is ${value}`);
  }

  /** A binary number. */
  scalar(what: string, type: ScalarType): number {
    // The commonest types go past the table, through which calls cannot be inlined.
    if (this.end - this.position >= 8 && (type === "int32" || type === "float64")) {
      const at = this.position;
      this.position += type === "int32" ? 4 : 8;
      return type === "int32" ? this.view.getInt32(at, this.littleEndian) : this.view.getFloat64(at, this.littleEndian);
    }
    const { size, get } = SCALARS[type];
    if (!this.has(size)) throw this.error(`expected ${what}, but the file ends`);
    this.position += size;
    return get(this.view, this.position - size, this.littleEndian);
  }

  skipBytes(what: string, count: number): void {
    for (let left = count; left > 0; ) {
      if (!this.has(1)) throw this.error(`expected ${what}, but the file ends`);
      const step = Math.min(left, this.end - this.position);
      this.position += step;
      left -= step;
    }
  }

  skipRest(): void {
    while (this.has(1)) this.position = this.end;
  }

  /** Has `count` bytes ready, and says whether the file has so many left. */
  has(count: number): boolean {
    while (this.end - this.position < count) {
      const { value: chunk } = this.chunks.next();
      if (!chunk) return false;
      const kept = this.bytes.subarray(this.position, this.end);
      if (kept.length + chunk.length > this.bytes.length) {
        this.bytes = new Uint8Array(kept.length + chunk.length + LONGEST_WORD);
        this.view = new DataView(this.bytes.buffer);
      }
      this.bytes.set(kept);
      this.bytes.set(chunk, kept.length);
      this.text = undefined;
      this.passed += this.position;
      [this.position, this.end] = [0, kept.length + chunk.length];
    }
    return true;
  }

  private take(most: number, belongs: (byte: number) => boolean): Uint8Array {
    this.has(most + 1);
    const start = this.position;
    while (this.position < this.end && belongs(this.bytes[this.position])) {
      if (++this.position - start > most) throw this.error(`a word or a line is longer than ${most} bytes`);
    }
    return this.bytes.subarray(start, this.position);
  }
}
