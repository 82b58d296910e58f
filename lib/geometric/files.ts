// Cut trees in files.

import { invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { nameOf, type Path } from "../io/files.js";
import { readWholeText, writeText } from "../io/text/streams.js";
import { CutTree } from "./tree.js";

/** Writes a cut tree as JSON, whole or not at all, and gzipped if the name ends in `.gz`. */
export function writeCutTree(path: Path, tree: CutTree): void {
  if (!(tree instanceof CutTree)) throw invalid("tree", "a CutTree", tree);
  writeText(path, [JSON.stringify(tree), "\n"]);
}

/** Reads what `writeCutTree` wrote. */
export function readCutTree(path: Path): CutTree {
  const name = nameOf(path);
  const text = readWholeText(name);
  try {
    return CutTree.fromJSON(text);
  } catch (cause) {
    throw new KerfError("INVALID_FILE", `${name}: ${(cause as Error).message}`, { cause });
  }
}
