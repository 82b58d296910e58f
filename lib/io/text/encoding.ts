// The one place where the bytes of a file become text. The package @exodus/bytes does that by the WHATWG Encoding Standard.
// Node's own decoder would not do: some of its releases take Windows-1252 for Latin-1.

import { getBOMEncoding, normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding.js";
import { invalid } from "../../core/checks.js";
import type { KerfError } from "../../core/errors.js";

/** The option of each reader that says how its file is encoded. */
export interface EncodingOption {
  /** A name from the WHATWG Encoding Standard, such as `windows-1252`. The default is `utf-8`. A byte-order mark wins. */
  readonly encoding?: string;
}

/** @internal */
export const NAME_THE_ENCODING =
  "name the file's encoding with the option encoding or --encoding, such as windows-1252 or utf-16le";

/** A file, and the encoding that it has unless a byte-order mark names another. */
export interface TextFile {
  readonly name: string;
  readonly encoding: string;
}

/** @internal `label` is the value of the option `encoding`. */
export function textFile(name: string, label: unknown = "utf-8"): TextFile {
  const encoding = typeof label === "string" ? normalizeEncoding(label) : null;
  if (!encoding || encoding === "replacement")
    throw invalid("encoding", "the name of an encoding, such as windows-1252", label);
  return { name, encoding };
}

/** @internal The encoding of a file that begins with these bytes. */
export function encodingOf({ encoding }: TextFile, first: Uint8Array): string {
  return getBOMEncoding(first) ?? encoding;
}

/**
 * @internal In some encodings the second byte of a pair may look like ASCII, and is then no separator. For those, returns a
 * test of whether a byte begins a pair.
 */
export function leadByteTest(encoding: string): ((byte: number) => boolean) | undefined {
  if (encoding === "shift_jis") return (byte) => byte > 0x80 && (byte < 0xa0 || byte >= 0xe0);
  return /^(gbk|gb18030|big5|euc-kr)$/.test(encoding) ? (byte) => byte > 0x80 : undefined;
}

/** @internal Takes the next bytes of a text. With `isLast` false, they may end within a character. */
export type Decoder = (bytes: Uint8Array, isLast?: boolean) => string;

/** @internal With `fail`, a bad byte throws its error. Without, the byte becomes U+FFFD, which does for a look at the text. */
export function decoderFor(encoding: string, fail?: (message: string) => KerfError): Decoder {
  const decoder = new TextDecoder(encoding, { fatal: fail !== undefined });
  return (bytes, isLast = true) => {
    try {
      return decoder.decode(bytes, { stream: !isLast });
    } catch (error) {
      throw fail?.(`the text is not valid ${encoding.toUpperCase()}; ${NAME_THE_ENCODING}`) ?? error;
    }
  };
}
