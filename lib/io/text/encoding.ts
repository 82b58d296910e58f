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

let named = "utf-8";

/** @internal Names the encoding of all files that are read from now on. */
export function nameEncoding(label: unknown): void {
  const name = typeof label === "string" ? normalizeEncoding(label) : null;
  if (!name || name === "replacement")
    throw invalid("encoding", "the name of an encoding, such as windows-1252", label);
  named = name;
}

/** @internal Names it for the time of `read`. */
export function withEncoding<T>(label: string, read: () => T): T {
  const outer = named;
  nameEncoding(label);
  try {
    return read();
  } finally {
    named = outer;
  }
}

/** @internal The encoding of a file that begins with these bytes. */
export function encodingOf(first: Uint8Array): string {
  return getBOMEncoding(first) ?? named;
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
