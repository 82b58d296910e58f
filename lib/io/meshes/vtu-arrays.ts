// The binary arrays of VTK's XML files. Each has a header with its size, or with the sizes of its compressed blocks. Nothing is
// allocated before those agree with the size that the array must have, and with what its bytes could expand to.

import { Inflate } from "pako";
import type { KerfError } from "../../core/errors.js";
import type { ScalarType } from "../../model/fields.js";
import { decodeScalars, SCALARS } from "./scalars.js";

type Fault = (message: string) => KerfError;

/** Fills `block` from `packed`, and says whether that held just so many bytes. */
type Expander = (packed: Uint8Array, block: Uint8Array) => boolean;

/** What the root element says of all arrays. */
export interface Encoding {
  readonly littleEndian: boolean;
  readonly header: ScalarType;
  readonly expand?: Expander;
}

/** Neither zlib nor LZ4 can pack more bytes into one. */
const BEST_RATIO = 1032;
const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const SEXTETS = Int8Array.from({ length: 256 }, (_, byte) => ALPHABET.indexOf(String.fromCharCode(byte)));
const [PADDING, TAG_START] = [61, 60];

/** Decodes up to any tag. There may be padding in the middle, because writers encode the header and the data apart. */
export function fromBase64(text: Uint8Array, fault: Fault): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(0.75 * text.length));
  let length = 0;
  for (let i = 0, bits = 0, count = 0; i < text.length && text[i] !== TAG_START; i++) {
    const sextet = SEXTETS[text[i]];
    if (sextet >= 0) {
      bits = (bits << 6) | sextet;
      count += 6;
      if (count < 8) continue;
      count -= 8;
      bytes[length++] = bits >> count;
    } else if (text[i] === PADDING) count = 0;
    else if (text[i] > 32) throw fault(`has the byte ${text[i]}, which is not base64`);
  }
  return bytes.subarray(0, length);
}

function inflate(packed: Uint8Array, block: Uint8Array): boolean {
  // Small pushes end the work soon after a block has outgrown its size.
  const STEP = 1 << 14;
  let length = 0;
  const inflater = Object.assign(new Inflate(), {
    onData(data: Uint8Array): void {
      if (length + data.length <= block.length) block.set(data, length);
      length += data.length;
    },
  });
  for (let at = 0; at < packed.length && length <= block.length && !inflater.err; at += STEP)
    inflater.push(packed.subarray(at, at + STEP));
  return !inflater.err && (inflater as unknown as { ended: boolean }).ended && length === block.length;
}

/** An LZ4 block is a series of literal bytes, each followed by a copy of earlier output ("LZ4 Block Format Description"). */
function expandLz4(packed: Uint8Array, block: Uint8Array): boolean {
  let [from, to] = [0, 0];
  const lengthOf = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more && from < packed.length; more = packed[from++] === 255) length += packed[from];
    return length;
  };
  while (from < packed.length) {
    const token = packed[from++];
    const literals = lengthOf(token >> 4);
    if (from + literals > packed.length || to + literals > block.length) return false;
    for (let left = literals; left > 0; left--) block[to++] = packed[from++];
    if (from === packed.length) break;
    const distance = packed[from++] | (packed[from++] << 8);
    const end = to + lengthOf(token & 15) + 4;
    if (distance === 0 || distance > to || end > block.length) return false;
    for (; to < end; to++) block[to] = block[to - distance];
  }
  return from === packed.length && to === block.length;
}

export const EXPANDERS: ReadonlyMap<string, Expander> = new Map([
  ["vtkZLibDataCompressor", inflate],
  ["vtkLZ4DataCompressor", expandLz4],
]);

/** The bytes of the array that `stored` begins with. It must have `size` of them, if that is known. */
export function unpack(stored: Uint8Array, size: number | undefined, encoding: Encoding, fault: Fault): Uint8Array {
  const { littleEndian, header, expand } = encoding;
  let at = 0;
  const take = (count: number): Uint8Array => {
    if (at + count > stored.length) throw fault("is cut short");
    at += count;
    return stored.subarray(at - count, at);
  };
  const readSizes = (count: number): Float64Array =>
    decodeScalars(take(count * SCALARS[header].size), header, littleEndian);
  const checked = (stated: number): number => {
    if (size === undefined || stated === size) return stated;
    throw fault(`must have ${size} bytes, but its header gives ${stated}`);
  };
  if (!expand) return take(checked(readSizes(1)[0]));

  const [count, full, last] = readSizes(3);
  const blocks = Array.from(readSizes(count), (packed, i) => ({
    packed: take(packed),
    length: (i === count - 1 && last) || full,
  }));
  const damaged = (i: number): KerfError =>
    fault(
      `has a compressed block that is damaged, or does not hold the ${blocks[i].length} bytes that its header gives`,
    );
  const impossible = blocks.findIndex(({ packed, length }) => length > BEST_RATIO * packed.length);
  if (impossible >= 0) throw damaged(impossible);
  const bytes = new Uint8Array(checked(blocks.reduce((total, { length }) => total + length, 0)));
  for (let i = 0, start = 0; i < count; start += blocks[i++].length) {
    if (!expand(blocks[i].packed, bytes.subarray(start, start + blocks[i].length))) throw damaged(i);
  }
  return bytes;
}
