// A module as text. A server's compression does little for the Base64 of plain bytes, so they are compressed first.
// Deflate looks back only 32 kB, and the copies of a C++ template lie farther apart. So a first pass takes out long
// repeats at any distance: it leaves the other bytes, and a table of where to copy from.

import { deflateRaw, inflateRaw } from "pako";
import { toBase64 } from "../../core/markup.js";

const LEAST_REPEAT = 16;
const HASH_BITS = 20;
/** How many earlier places with the same hash are tried. */
const MOST_TRIES = 32;
/** A row of the table: the bytes to take as they are, and then the length and the distance of a repeat. */
const FIELDS = 3;

function findRepeats(bytes: Uint8Array): number[] {
  const [latest, earlier] = [new Int32Array(1 << HASH_BITS).fill(-1), new Int32Array(bytes.length)];
  const table: number[] = [];
  let done = 0;
  for (let at = 0; at + LEAST_REPEAT <= bytes.length; at++) {
    let hash = 0;
    for (let i = 0; i < LEAST_REPEAT; i++) hash = Math.imul(hash + bytes[at + i], 0x9e3779b1);
    hash >>>= 32 - HASH_BITS;
    earlier[at] = latest[hash];
    latest[hash] = at;
    let [best, distance] = [0, 0];
    for (let from = earlier[at], tries = 0; at >= done && from >= 0 && tries < MOST_TRIES; from = earlier[from]) {
      let length = 0;
      while (bytes[from + length] === bytes[at + length]) length++;
      if (length > best) [best, distance] = [length, at - from];
      tries++;
    }
    if (best < LEAST_REPEAT) continue;
    table.push(at - done, best, distance);
    done = at + best;
  }
  return [...table, bytes.length - done, 0, 0];
}

/** Where a byte of entry i goes. Those of one field and one rank stand together, because they are alike. */
const placeOf = (i: number, rank: number, rows: number): number =>
  (4 * (i % FIELDS) + rank) * rows + Math.floor(i / FIELDS);
const encode = (bytes: Uint8Array): string => [...toBase64(deflateRaw(bytes, { level: 9 }))].join("");

function decode(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return inflateRaw(bytes);
}

export function pack(bytes: Uint8Array): string {
  const table = findRepeats(bytes);
  const [planes, plain] = [new Uint8Array(4 * table.length), new Uint8Array(bytes.length)];
  for (const [i, entry] of table.entries()) {
    for (let rank = 0; rank < 4; rank++) planes[placeOf(i, rank, table.length / FIELDS)] = entry >>> (8 * rank);
  }
  let kept = 0;
  for (let i = 0, at = 0; i < table.length; at += table[i] + table[i + 1], i += FIELDS) {
    plain.set(bytes.subarray(at, at + table[i]), kept);
    kept += table[i];
  }
  return [bytes.length, encode(planes), encode(plain.subarray(0, kept))].join(" ");
}

export function unpack(text: string): Uint8Array {
  if (!text) throw new Error("this copy of kerf was built without Emscripten");
  const [size, ...streams] = text.split(" ");
  const [[planes, plain], bytes] = [streams.map(decode), new Uint8Array(Number(size))];
  const rows = planes.length / 4 / FIELDS;
  const entry = (i: number): number => {
    let value = 0;
    for (let rank = 0; rank < 4; rank++) value |= planes[placeOf(i, rank, rows)] << (8 * rank);
    return value;
  };
  for (let i = 0, at = 0, next = 0; i < FIELDS * rows; i += FIELDS) {
    for (const end = at + entry(i); at < end; at++) bytes[at] = plain[next++];
    const distance = entry(i + 2);
    for (const end = at + entry(i + 1); at < end; at++) bytes[at] = bytes[at - distance];
  }
  return bytes;
}
