// The beginning of a file, from which its format is told.

import { firstChunkOf, sizeOf } from "../files.js";
import { decoderFor, encodingOf, type TextFile } from "./encoding.js";
import { decompress } from "./streams.js";

const HEAD_SIZE = 1 << 14;

export interface Head {
  readonly name: string;
  /** The first 16 KB, after gzip is undone. */
  readonly bytes: Uint8Array;
  /** Whether those are all. */
  readonly isWhole: boolean;
  /** The size of the file as it is stored, or undefined for a pipe. */
  readonly size: number | undefined;
  /** The bytes as text, without a byte-order mark. */
  readonly text: string;
  /** Its whole lines, or else the start of the first. */
  readonly lines: readonly string[];
  /** The words of the lines that are neither blank nor comments. */
  readonly words: readonly (readonly string[])[];
}

/** The words of a line, up to any comment. */
export function wordsOf(line: string): string[] {
  return line.replace(/[%#].*/, "").match(/\S+/g) ?? [];
}

/** A pipe loses nothing by this: its next reader begins with the same bytes. */
export function headOf(file: TextFile): Head {
  const { name } = file;
  const buffer = new Uint8Array(HEAD_SIZE);
  let length = 0;
  for (const chunk of decompress(name, firstChunkOf(name))) {
    buffer.set(chunk.subarray(0, HEAD_SIZE - length), length);
    length = Math.min(length + chunk.length, HEAD_SIZE);
    if (length === HEAD_SIZE) break;
  }
  const [bytes, isWhole] = [buffer.subarray(0, length), length < HEAD_SIZE];
  const text = decoderFor(encodingOf(file, bytes))(bytes);
  const lines = text.split(/\r\n?|\n/);
  if (lines.length > 1 && (!isWhole || lines.at(-1) === "")) lines.pop();
  let words: string[][] | undefined;
  return {
    name,
    bytes,
    isWhole,
    size: sizeOf(name),
    text,
    lines,
    get words() {
      words ??= lines.map(wordsOf).filter((line) => line.length > 0);
      return words;
    },
  };
}
