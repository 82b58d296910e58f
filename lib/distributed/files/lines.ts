// Deals out the lines of a file. Each rank takes those that begin in its share of the bytes, and reads no others.

import { KerfError } from "../../core/errors.js";
import { sizeOf } from "../../io/files.js";
import { checkDeclared } from "../../io/graphs/edges.js";
import { type TextFile, textFile } from "../../io/text/encoding.js";
import { Scanner } from "../../io/text/scanner.js";
import { readTextRange, textSizeOf } from "../../io/text/streams.js";
import type { Communicator } from "../communicator.js";
import { evenStarts } from "../migration.js";

const [NEWLINE, RETURN] = [10, 13];

/** One rank's lines. */
export interface Lines {
  /** How many of them are not comments. */
  readonly count: number;
  /** How many of those are not empty. */
  readonly filled: number;
  readonly bytes: number;
  /** Local. */
  read<T>(parse: (scanner: Scanner) => T): T;
}

/** The first place from `place` on at which a line begins. */
function lineStart(file: TextFile, place: number, size: number): number {
  let [at, previous] = [place - 1, -1];
  for (const chunk of readTextRange(file, at, size)) {
    for (const byte of chunk) {
      if (previous === NEWLINE || (previous === RETURN && byte !== NEWLINE)) return at;
      previous = byte;
      at++;
    }
  }
  return size;
}

/** Every rank parses the head of the file. The lines after it are dealt out. */
export function dealLines<H>(world: Communicator, name: string, parseHead: (scanner: Scanner) => H): [H, Lines] {
  const file = textFile(name);
  const { head, line, begin, size } = world.together(() => {
    if (sizeOf(name) === undefined)
      throw new KerfError("IO_ERROR", `cannot read ${name}: several ranks need a file, and not a pipe`);
    const { offset, ...opening } = Scanner.open(file, (scanner) => ({
      head: parseHead(scanner),
      line: scanner.line,
      offset: scanner.offset,
    }));
    const size = textSizeOf(file);
    const share = evenStarts(size - offset, world.size)[world.rank];
    return { ...opening, size, begin: share > 0 ? lineStart(file, offset + share, size) : offset };
  });
  const end = world.eachRanks(begin)[world.rank + 1] ?? size;
  // Counting comes first, so that an error can give its line.
  let [count, filled, lines] = [0, 0, 0];
  const countLines = (scanner: Scanner): void => {
    for (; scanner.skipComments(); scanner.skipLine(), count++) filled += Number(!scanner.isAtLineEnd());
    lines = scanner.line - 1;
  };
  world.together(() => Scanner.open(file, countLines, { begin, end, line: 1 }));
  const range = { begin, end, line: line + world.startsOf(lines)[world.rank] };
  return [head, { count, filled, bytes: end - begin, read: (parse) => Scanner.open(file, parse, range) }];
}

/** This rank's run of the `total` items that a header at `place` gives, if it has `own` lines that could each be one. */
export function dealItems(
  world: Communicator,
  own: number,
  total: number,
  items: string,
  place: string,
): { first: number; count: number } {
  const starts = world.startsOf(own).map((start) => Math.min(start, total));
  if (starts[world.size] < total)
    throw new KerfError(
      "INVALID_FILE",
      `${place}: the header gives ${total} ${items}, but the file ends after ${starts[world.size]}`,
    );
  return { first: starts[world.rank], count: starts[world.rank + 1] - starts[world.rank] };
}

/** Refuses a header at `place` that gives far more vertices than the file mentions. */
export function checkMentions(place: string, count: number, mentions: number): void {
  checkDeclared({ error: (message) => new KerfError("LIMIT_EXCEEDED", `${place}: ${message}`) }, count, mentions, 0);
}
