// Stands for saxes in the bundle, and loads it on first use, because most commands read no XML.

import { createRequire } from "node:module";
import type * as Saxes from "saxes";

/** Called with `new`, which takes the object that a function returns. */
export function SaxesParser(): Saxes.SaxesParser {
  const saxes: typeof Saxes = createRequire(import.meta.url)("saxes");
  return new saxes.SaxesParser();
}
