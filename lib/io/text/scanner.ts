// The tokenizer under every reader. It works on bytes, so neither a file nor a line has to fit into a string.

import type { ParsedRows, RowLayout } from "../../backend/accelerators.js";
import { readRows } from "../../backend/text.js";
import type { List } from "../../core/arrays.js";
import { MAX_COUNT, show, wholeNumber } from "../../core/checks.js";
import { asLackOfMemory, KerfError, type KerfErrorCode } from "../../core/errors.js";
import { isShareable } from "../files.js";
import { type Decoder, decoderFor, leadByteTest, NAME_THE_ENCODING, type TextFile } from "./encoding.js";
import { plainStartOf, readText, readTextRange, textEncodingOf } from "./streams.js";
import { ByteWindow, END, NEWLINE, RETURN } from "./window.js";

const [TAB, SPACE, QUOTE, HASH, PERCENT, ZERO] = [...'\t "#%0'].map((char) => char.charCodeAt(0));
const [PLUS, MINUS, POINT, LETTER_E] = [..."+-.e"].map((char) => char.charCodeAt(0));
const LONGEST_TOKEN = 1 << 12;
/** Of a field of a table, or a line that is read as text. */
const LONGEST_TEXT = 1 << 17;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(inf|infinity|nan)$/i;
/** The powers of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

/** The number that a text spells, with an exponent after E or Fortran's D. Otherwise NaN. */
export function parseNumber(text: string): number {
  return NUMBER.test(text) ? Number(text.replace(/d/i, "e")) : Number.NaN;
}

/** The bytes of a text from `begin` up to `end`, and the number of their first line. */
export interface Excerpt {
  readonly begin: number;
  readonly end: number;
  readonly line: number;
}

/** Lines end in LF, CRLF or CR. A comment runs from a % or a # that begins a token to the end of its line. */
export class Scanner extends ByteWindow implements TextFile {
  readonly name: string;
  readonly encoding: string;
  private readonly chunks: Generator<Uint8Array, void>;
  private readonly decode: Decoder;
  private readonly glance: Decoder;
  private readonly isLeadByte: ReturnType<typeof leadByteTest>;
  private bytes = new Uint8Array(1 << 19);
  private exhausted = false;
  private fetched = 0;

  private constructor(file: TextFile, excerpt?: Excerpt) {
    super(excerpt?.line ?? 1);
    [this.name, this.encoding] = [file.name, file.encoding];
    const encoding = textEncodingOf(file);
    this.isLeadByte = leadByteTest(encoding);
    [this.decode, this.glance] = [decoderFor(encoding, (message) => this.error(message)), decoderFor(encoding)];
    this.chunks = excerpt ? readTextRange(file, excerpt.begin, excerpt.end) : readText(file);
  }

  /** Opens a file for the time of `read`. */
  static open<T>(file: TextFile, read: (scanner: Scanner) => T, excerpt?: Excerpt): T {
    const scanner = new Scanner(file, excerpt);
    try {
      return read(scanner);
    } catch (cause) {
      throw asLackOfMemory(file.name, cause);
    } finally {
      scanner.chunks.return();
    }
  }

  /** How many bytes have been read. */
  get offset(): number {
    return this.fetched - (this.end - this.position);
  }

  /**
   * The rest of a whole file, from the start of a line, if the addon can read it and finds it plainly valid. The scanner stays
   * where it is, so that it can take over.
   */
  peekRows(layout: RowLayout): ParsedRows | undefined {
    const start = isShareable(this.name) ? plainStartOf(this) : undefined;
    return start === undefined ? undefined : readRows(this.name, start + this.offset, layout);
  }

  error(message: string, line = this.line, code: KerfErrorCode = "INVALID_FILE"): KerfError {
    return new KerfError(code, `${this.name}, line ${line}: ${message}`);
  }

  /**
   * Skips comment lines, but not those that match `isData`, and with `skipBlank` also empty ones. Returns false at the end
   * of the file.
   */
  startLine(skipBlank: boolean, isData?: RegExp): boolean {
    for (; this.peek() !== END; this.skipLine()) {
      const byte = this.skipSpace();
      const isMarked = byte === PERCENT || byte === HASH;
      if (isMarked ? isData?.test(this.preview(256)[0]) : !skipBlank || this.hasToken()) return true;
    }
    return false;
  }

  /**
   * Like `startLine(true, isData)`, for a table with the given `delimiter`. A tab at the start of the line then ends an
   * empty field.
   */
  startRow(delimiter: number, isData?: Pick<RegExp, "test">): boolean {
    for (; this.peek() !== END; this.skipLine()) {
      const byte = this.skipSpace(delimiter);
      if (byte === TAB ? !/^\s*([#%]\s|$)/.test(this.preview(256)[0]) : this.hasToken()) return true;
      if ((byte === PERCENT || byte === HASH) && isData?.test(this.preview(256)[0])) return true;
    }
    return false;
  }

  /** Whether the next token of the line begins with a digit. */
  isAtDigit(): boolean {
    const byte = this.skipSpace();
    return byte >= ZERO && byte <= ZERO + 9;
  }

  /** After `skipComments`: whether the line is empty. */
  isAtLineEnd(): boolean {
    const byte = this.peek();
    return byte === NEWLINE || byte === RETURN || byte === END;
  }

  isAtEnd(): boolean {
    return this.peek() === END;
  }

  /** Like `startLine(false)`, but it takes no offence at any byte. */
  skipComments(): boolean {
    for (; this.peek() !== END; this.skipLine()) {
      let byte = this.peek();
      for (; byte >= 0 && byte <= SPACE && byte !== NEWLINE && byte !== RETURN; byte = this.peek()) this.position++;
      if (byte !== PERCENT && byte !== HASH) return true;
    }
    return false;
  }

  /** Whether the line has more to read. */
  hasToken(): boolean {
    const byte = this.skipSpace();
    return byte > SPACE && byte !== PERCENT && byte !== HASH;
  }

  /** Goes to the next line. This one must have nothing more after `what`. */
  endLine(what: string): void {
    if (this.hasToken()) throw this.error(`expected the end of the line after ${what}, but found ${show(this.word())}`);
    this.skipLine();
  }

  /** The file must have nothing more after `what`. */
  endFile(what: string): void {
    if (this.startLine(true))
      throw this.error(`expected the end of the file after ${what}, but found ${show(this.word())}`);
  }

  /** The next lines, as far as they fit into `size` bytes. They are left to be read. */
  preview(size = 4 * LONGEST_TOKEN): string[] {
    this.fill(size);
    const end = Math.min(this.end, this.position + size);
    const lines = this.glance(this.bytes.subarray(this.position, end)).split(/\r\n?|\n/);
    return lines.length > 1 && !(this.exhausted && end === this.end) ? lines.slice(0, -1) : lines;
  }

  /** The next run of bytes that are not white space. */
  word(): string {
    this.skipSpace();
    return this.takeWhile((byte) => byte > SPACE);
  }

  /** The rest of the line, comments and all. */
  restOfLine(): string {
    return this.takeWhile((byte) => byte !== NEWLINE && byte !== RETURN, LONGEST_TEXT);
  }

  /** A finite number of at least 0. */
  amount(what: string): number {
    const value = this.number(what);
    if (value >= 0 && value < Infinity) return value;
    throw this.error(`${what} must be a finite number of at least 0, but is ${value}`);
  }

  finite(what: string): number {
    const value = this.number(what);
    if (Number.isFinite(value)) return value;
    throw this.error(`${what} must be finite, but is ${value}`);
  }

  integer(what: string, least: number, most: number): number {
    const value = this.number(what);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    if (most === MAX_COUNT && value > most)
      throw this.error(`${what} is ${value}, but kerf can hold ${most}`, this.line, "LIMIT_EXCEEDED");
    const hint = value === 0 && least === 1 ? " (ids start at 1)" : "";
    throw this.error(`${what} must be ${wholeNumber(least, most)}, but is ${value}${hint}`);
  }

  /** With `mayBeSpecial`, the words inf, infinity and nan are numbers too. */
  number(what: string, mayBeSpecial = false): number {
    const plain = this.plainInteger();
    if (plain >= 0) return plain;
    if (!this.hasToken()) throw this.error(`expected ${what}, but the ${this.peek() === END ? "file" : "line"} ends`);
    const decimal = this.decimal();
    if (!Number.isNaN(decimal)) return decimal;
    const text = this.takeWhile((byte) => byte > SPACE && byte !== PERCENT && byte !== HASH);
    if (mayBeSpecial && NOT_FINITE.test(text)) return Number(text.replace(/inf.*/i, "Infinity"));
    const value = parseNumber(text);
    if (Number.isNaN(value)) throw this.error(`expected ${what}, but found ${show(text)}`);
    return value;
  }

  /** Adds the rest of the line to `list`: ids from 1 to `most`, less 1 each. */
  ids(what: string, most: number, list: List<Int32Array>): void {
    while (this.hasToken()) {
      // The hot loop takes plain ids between single spaces, and leaves all else to `integer`.
      const stop = Math.min(this.end, this.position + LONGEST_TOKEN);
      list.reserve(LONGEST_TOKEN);
      const { bytes } = this;
      const { data } = list;
      let { length } = list;
      let start = this.position;
      for (let i = start, value = 0; i < stop; i++) {
        const byte = bytes[i];
        if (byte >= 48 && byte <= 57 && value < 2e8) {
          value = value * 10 + (byte - 48);
          continue;
        }
        if (byte > 32 || value === 0 || value > most) break;
        data[length++] = value - 1;
        value = 0;
        start = i;
        if (byte !== 32) break;
      }
      list.length = length;
      if (start === this.position) list.push(this.integer(what, 1, most) - 1);
      else this.position = start;
    }
  }

  /**
   * The next field of a table, and the `delimiter` after it, where a space stands for any white space. A field may be
   * quoted as in CSV. One that spells a whole number in the plain way comes as that number. Undefined at the line's end.
   * Between white space, a % or a # begins a comment, but with `takesMarks` only if a space follows it.
   */
  field(delimiter: number, takesMarks = false): string | number | undefined {
    const first = this.skipSpace(delimiter);
    if (first === END || first === NEWLINE || first === RETURN) return undefined;
    if (delimiter === SPACE && !this.hasToken() && !(takesMarks && /^.\S/.test(this.preview(8)[0]))) return undefined;
    let value: string | number = this.digits(delimiter);
    if (value < 0) {
      const inField = (byte: number): boolean =>
        byte !== delimiter && (byte >= SPACE || (byte === TAB && delimiter !== SPACE));
      value = first === QUOTE ? this.quoted() : this.takeWhile(inField, LONGEST_TEXT).trim();
      if (/^(0|[1-9]\d{0,14})$/.test(value)) value = Number(value);
    }
    if (this.skipSpace(delimiter) === delimiter) this.position++;
    return value;
  }

  private quoted(): string {
    let text = "";
    for (const line = this.line; ; text += '"') {
      this.position++;
      text += this.takeWhile((byte) => byte !== QUOTE, LONGEST_TEXT);
      if (this.peek() === END) throw this.error("a quote is never closed", line);
      this.position++;
      if (this.peek() !== QUOTE) break;
    }
    this.line += text.split("\n").length - 1;
    return text;
  }

  /** Reads what most numbers are: up to 9 digits, after one space at most. Otherwise returns -1 and stays. */
  private plainInteger(): number {
    const { bytes, position } = this;
    if (position + 11 > this.end) return -1;
    const first = bytes[position] === 32 ? position + 1 : position;
    let value = 0;
    let i = first;
    for (; i < first + 9 && bytes[i] >= 48 && bytes[i] <= 57; i++) value = value * 10 + (bytes[i] - 48);
    if (i === first || bytes[i] > 32) return -1;
    this.position = i;
    return value;
  }

  /**
   * Reads a number whose digits and whose power of ten are both exact as doubles, so that one operation rounds it
   * correctly. Otherwise returns NaN and stays.
   */
  private decimal(): number {
    this.fill(64);
    const { bytes } = this;
    const stop = Math.min(this.end, this.position + 63);
    let i = this.position;
    const sign = bytes[i] === MINUS ? -1 : 1;
    if (sign < 0) i++;
    const first = i;
    let digits = 0;
    let point = -1;
    for (; i < stop; i++) {
      if (bytes[i] >= ZERO && bytes[i] <= ZERO + 9) digits = digits * 10 + (bytes[i] - ZERO);
      else if (bytes[i] === POINT && point < 0) point = i;
      else break;
    }
    if (i === first + (point < 0 ? 0 : 1) || digits > Number.MAX_SAFE_INTEGER) return Number.NaN;
    let power = point < 0 ? 0 : point + 1 - i;
    if (i + 2 < stop && (bytes[i] | SPACE) === LETTER_E) {
      const direction = bytes[++i] === MINUS ? -1 : 1;
      if (direction < 0 || bytes[i] === PLUS) i++;
      const start = i;
      let exponent = 0;
      for (; i < stop && bytes[i] >= ZERO && bytes[i] <= ZERO + 9; i++) exponent = exponent * 10 + (bytes[i] - ZERO);
      if (i === start) return Number.NaN;
      power += direction * exponent;
    }
    if ((i < this.end && bytes[i] > SPACE) || Math.abs(power) >= POWERS.length) return Number.NaN;
    this.position = i;
    return sign * (power < 0 ? digits / POWERS[-power] : digits * POWERS[power]);
  }

  /** Reads a token of up to 15 digits with no leading zero. Otherwise returns -1 and stays. */
  private digits(delimiter: number): number {
    this.fill(32);
    const { bytes, position } = this;
    let value = 0;
    let i = position;
    for (; i < this.end && i < position + 15 && bytes[i] >= ZERO && bytes[i] <= ZERO + 9; i++)
      value = value * 10 + bytes[i] - ZERO;
    const ended =
      i === this.end || bytes[i] === delimiter || (bytes[i] < SPACE && (bytes[i] !== TAB || delimiter === SPACE));
    if (!ended || i === position || (bytes[position] === ZERO && i > position + 1)) return -1;
    this.position = i;
    return value;
  }

  private takeWhile(test: (byte: number) => boolean, longest = LONGEST_TOKEN): string {
    this.fill(longest + 1);
    const start = this.position;
    while (this.position < this.end && test(this.bytes[this.position])) {
      const isPair = this.isLeadByte?.(this.bytes[this.position]) && this.position + 1 < this.end;
      this.position += isPair ? 2 : 1;
      if (this.position - start > longest) throw this.error(`a token is longer than ${longest} bytes`);
    }
    return this.decode(this.bytes.subarray(start, this.position));
  }

  /** Returns the first byte that is not a space or a tab, or that is `delimiter` unless that is a space. */
  private skipSpace(delimiter = SPACE): number {
    for (; ; this.position++) {
      const byte = this.peek();
      if (byte > SPACE || byte === NEWLINE || byte === RETURN || byte === END || (byte === TAB && delimiter === TAB))
        return byte;
      if (byte === 0) throw this.error(`expected text, but found a zero byte; if it is text, ${NAME_THE_ENCODING}`);
    }
  }

  protected peek(): number {
    if (this.position === this.end) this.fill(1);
    return this.position < this.end ? this.bytes[this.position] : END;
  }

  /** Has `count` bytes ready, or all that are left. */
  private fill(count: number): void {
    while (this.end - this.position < count && !this.exhausted) {
      const { value: chunk } = this.chunks.next();
      this.exhausted = !chunk;
      if (!chunk) return;
      this.fetched += chunk.length;
      const rest = this.bytes.slice(this.position, this.end);
      this.position = 0;
      this.end = rest.length + chunk.length;
      if (this.end > this.bytes.length) this.bytes = new Uint8Array(this.end);
      this.bytes.set(rest);
      this.bytes.set(chunk, rest.length);
    }
  }
}
