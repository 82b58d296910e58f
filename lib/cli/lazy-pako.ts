// Stands for pako in the bundle, and loads it on first use, because most commands compress nothing.

import { createRequire } from "node:module";
import type * as Pako from "pako";

const pako = (): typeof Pako => createRequire(import.meta.url)("pako");

export const deflate: typeof Pako.deflate = (data, options) => pako().deflate(data, options);
export const gzip: typeof Pako.gzip = (data, options) => pako().gzip(data, options);

/** Called with `new`, which takes the object that a function returns. */
export function Inflate(options?: Pako.InflateOptions): Pako.Inflate {
  return new (pako().Inflate)(options);
}
