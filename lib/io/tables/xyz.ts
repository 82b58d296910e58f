// The XYZ files of chemistry: the number of atoms, a title, and a line for each atom with its element and x, y and z.

import { List } from "../../core/arrays.js";
import { MAX_COUNT } from "../../core/checks.js";
import type { Notes } from "../reading.js";
import type { Head } from "../text/head.js";
import type { Scanner } from "../text/scanner.js";
import type { PointTable } from "./coordinates.js";

const ATOM = /^\s*([A-Za-z]\w*|\d{1,3})(\s+[+-]?\.?\d\S*){3}(\s|$)/;

/** Whether a count and a title stand above an atom, whose element may be a number. */
export function resemblesXyz({ lines: [count = "", title = "", atom = "", next = ""] }: Head): boolean {
  const isTitle = !ATOM.test(title) && !/^\s*\d+\s*$/.test(title);
  return (
    /^\s*[1-9]\d*\s*$/.test(count) &&
    ATOM.test(atom) &&
    (/^\s*[A-Za-z]/.test(atom) ? !ATOM.test(title) : isTitle && (atom + next).includes("."))
  );
}

export function parseXyz(scanner: Scanner, _: unknown, notes: Notes): PointTable {
  const numPoints = scanner.integer("the number of atoms", 1, MAX_COUNT);
  scanner.endLine("the number of atoms");
  scanner.skipLine();
  const coordinates = new List(Float64Array);
  for (let atom = 0; atom < numPoints; atom++) {
    if (!scanner.startLine(true))
      throw scanner.error(`the first line gives ${numPoints} atoms, but the file ends after ${atom}`);
    scanner.word();
    for (let axis = 0; axis < 3; axis++) coordinates.push(scanner.finite("a coordinate"));
    if (scanner.hasToken()) notes.remark("the columns after z are left out");
    scanner.skipLine();
  }
  if (scanner.startLine(true) && /^\d+\s*$/.test(scanner.preview(64)[0]))
    notes.remark(`only the first frame is read, and the next begins on line ${scanner.line}`);
  else scanner.endFile(`the ${numPoints} atoms that the first line gives`);
  return { numPoints, dimension: 3, coordinates: coordinates.finish(), weightsPerPoint: 1 };
}
