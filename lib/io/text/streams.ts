// Files as streams of bytes in which an ASCII character is itself, whatever their compression and their encoding. Readers find
// numbers and separators in those, and decode only the words.

import { gzip, Inflate } from "pako";
import { KerfError } from "../../core/errors.js";
import { firstChunkOf, nameOf, type Path, readChunks, sizeOf, writeFiles } from "../files.js";
import { type Decoder, decoderFor, encodingOf, type TextFile, textFile } from "./encoding.js";
import { refuseBinary } from "./foreign.js";

type Chunks = Generator<Uint8Array, void>;

const [GZIP_MARK, UTF8_MARK] = ["\x1f\x8b", "\xef\xbb\xbf"];

function startsWith(bytes: Uint8Array, mark: string): boolean {
  return [...mark].every((char, i) => bytes[i] === char.charCodeAt(0));
}

/** These are turned into UTF-8 as they are read. */
const isUnlikeAscii = (encoding: string): boolean => /^(utf-16|iso-2022)/.test(encoding);

const failIn = (name: string) => (message: string) => new KerfError("INVALID_FILE", `${name}: ${message}`);

/** Lets `choose` see the first chunk, and say what to do with the whole stream. */
function* sniff(chunks: Chunks, choose: (first: Uint8Array, all: Chunks) => Chunks): Chunks {
  try {
    const { value: first } = chunks.next();
    if (!first) return;
    const all = (function* (): Chunks {
      yield first;
      yield* chunks;
    })();
    yield* choose(first, all);
  } finally {
    chunks.return();
  }
}

function* gunzip(name: string, chunks: Chunks): Chunks {
  // Small pushes keep the output of one push small, however well the file was compressed.
  const STEP = 1 << 14;
  const output: Uint8Array[] = [];
  let inflater: Inflate | undefined;
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.length; ) {
      // Zeros may pad a member, and another may follow.
      if (!inflater && chunk[start] === 0) {
        start++;
        continue;
      }
      inflater ??= Object.assign(new Inflate(), { onData: (data: Uint8Array): void => void output.push(data) });
      const piece = chunk.subarray(start, start + STEP);
      inflater.push(piece);
      if (inflater.err) throw new KerfError("INVALID_FILE", `${name}: the gzip data is damaged`);
      const { ended, strm } = inflater as unknown as { ended: boolean; strm: { avail_in: number } };
      start += piece.length - (ended ? strm.avail_in : 0);
      if (ended) inflater = undefined;
      yield* output.splice(0);
    }
  }
  if (inflater) throw new KerfError("INVALID_FILE", `${name}: the gzip data is cut short`);
}

function* decoded(decode: Decoder, chunks: Chunks): Generator<string, void> {
  for (const chunk of chunks) yield decode(chunk, false);
  yield decode(new Uint8Array());
}

function* dropMark(first: Uint8Array, all: Chunks): Chunks {
  all.next();
  yield first.subarray(3);
  yield* all;
}

/** The bytes of `chunks`, with gzip undone. */
export function decompress(name: string, chunks: Chunks): Chunks {
  return sniff(chunks, (first, all) => (startsWith(first, GZIP_MARK) ? gunzip(name, all) : all));
}

/** The bytes of a file, which may be gzipped. */
export function readBytes(name: string): Chunks {
  return decompress(name, readChunks(name));
}

/** The text of a file, which may be gzipped, without a byte-order mark. */
export function readText(file: TextFile): Chunks {
  return sniff(readBytes(file.name), (first, all) => {
    refuseBinary(file.name, first);
    const encoding = encodingOf(file, first);
    if (isUnlikeAscii(encoding)) return encode(decoded(decoderFor(encoding, failIn(file.name)), all));
    return startsWith(first, UTF8_MARK) ? dropMark(first, all) : all;
  });
}

/** The encoding of what `readText` gives. Ask before the file is read, for the sake of pipes. */
export function textEncodingOf(file: TextFile): string {
  // A mark can only turn another encoding into UTF-8, so the usual file is not opened once more.
  if (file.encoding === "utf-8") return file.encoding;
  const [first = new Uint8Array()] = decompress(file.name, firstChunkOf(file.name));
  const encoding = encodingOf(file, first);
  return isUnlikeAscii(encoding) ? "utf-8" : encoding;
}

/** Where the text begins if the file holds it as it is, and otherwise undefined. */
export function plainStartOf(file: TextFile): number | undefined {
  for (const first of readChunks(file.name)) {
    if (startsWith(first, GZIP_MARK) || isUnlikeAscii(encodingOf(file, first))) return undefined;
    return startsWith(first, UTF8_MARK) ? UTF8_MARK.length : 0;
  }
  return 0;
}

/** The bytes that `readText` would give. */
export function textSizeOf(file: TextFile): number {
  const start = plainStartOf(file);
  if (start !== undefined) return (sizeOf(file.name) ?? 0) - start;
  let size = 0;
  for (const chunk of readText(file)) size += chunk.length;
  return size;
}

/** Some of those bytes. In a gzipped file, or one in UTF-16, the ones before them have to be decoded too. */
export function* readTextRange(file: TextFile, begin: number, end: number): Chunks {
  const start = plainStartOf(file);
  let at = start === undefined ? 0 : begin;
  for (const chunk of start === undefined ? readText(file) : readChunks(file.name, start + begin)) {
    if (at + chunk.length > begin) yield chunk.subarray(Math.max(begin - at, 0), end - at);
    at += chunk.length;
    if (at >= end) return;
  }
}

/** A file of kerf's own, or a script, as pieces of text. No option names its encoding. */
function readPieces(name: string): Generator<string, void> {
  return decoded(
    decoderFor("utf-8", () => failIn(name)("the text is not valid UTF-8; save the file as UTF-8")),
    readText(textFile(name)),
  );
}

/** The whole text of a small file. */
export function readWholeText(name: string): string {
  return [...readPieces(name)].join("");
}

/** The number and the text of each line. */
export function* readLines(name: string): Generator<[number, string]> {
  let [number, rest] = [0, ""];
  for (const piece of readPieces(name)) {
    const lines = piece.split(/\r\n?|\n/);
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) yield [++number, line];
  }
  yield [number + 1, rest];
}

function* encode(pieces: Iterable<string>): Chunks {
  const encoder = new TextEncoder();
  let text = "";
  for (const piece of pieces) {
    if (text.length > 1 << 18) {
      yield encoder.encode(text);
      text = "";
    }
    text += piece;
  }
  yield encoder.encode(text);
}

export const isGzipName = (name: string): boolean => /\.gz$/i.test(name);

function* packed(name: string, chunks: Iterable<Uint8Array>): Chunks {
  for (const chunk of chunks) yield isGzipName(name) ? gzip(chunk) : chunk;
}

/** Writes one file, whole or not at all. A name that ends in .gz gets gzip. */
export function writeBytes(name: string, chunks: Iterable<Uint8Array>): void {
  writeFiles([[name, packed(name, chunks)]]);
}

/** Likewise for the pieces of a text. */
export function writeText(path: Path, pieces: Iterable<string>): void {
  writeBytes(nameOf(path), encode(pieces));
}

/** Likewise for several texts, of which all are written or none. */
export function writeTexts(files: readonly (readonly [name: string, pieces: Iterable<string>])[]): void {
  writeFiles(files.map(([name, pieces]) => [name, packed(name, encode(pieces))]));
}
