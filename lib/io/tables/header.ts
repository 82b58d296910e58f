// Tells the rows of a table from what stands above them: titles, counts, a header and units. The shape decides: a header
// has text where the rows have numbers, and its names do not occur again.

import { show } from "../../core/checks.js";
import { EDGE_WEIGHT } from "../../model/named.js";
import { type Dialect, isNumber, isText } from "./fields.js";
import { isRowNumbers } from "./matching.js";
import { AXIS, directionOf, namedEnds, namesAxes, stemOf } from "./names.js";
import type { Sample } from "./sample.js";

const MOST_TITLES = 20;

export interface Table extends Dialect {
  /** One for each column, if there is a header. A column that it does not reach has none. */
  readonly names?: readonly string[];
  /** The rows of the sample below the header. */
  readonly body: readonly (readonly string[])[];
  /** The lines that are done with. Comments may follow them. */
  readonly skip: number;
  /** The fields of the header or of the first row, whichever are more. */
  readonly width: number;
  /** The numbers on short lines above the rows, such as how many those are. */
  readonly counts: readonly number[];
  readonly titles: readonly string[];
  /** Whether a comment stands above the rows. pandas writes none. */
  readonly isCommented: boolean;
  /** Why it is not settled where the rows begin. */
  readonly doubt?: string;
}

/** What the lower half of the sample shows, and how the rows above it compare. */
class Shape {
  readonly rows: readonly string[][];
  readonly width: number;
  readonly numeric: readonly number[];

  constructor(private readonly sample: Sample) {
    this.rows = sample.rows.map(({ fields }) => fields);
    const lower = this.rows.slice(-Math.max(1, this.rows.length >> 1));
    this.width = lower.map(({ length }) => length).sort((a, b) => a - b)[lower.length >> 1] ?? 0;
    this.numeric = [...Array(this.width).keys()].filter((column) => {
      const numbers = lower.filter((fields) => isNumber(fields[column], sample)).length;
      return numbers > 0 && numbers >= lower.filter((fields) => isText(fields[column], sample)).length;
    });
  }

  hasNumber(i: number): boolean {
    return this.rows[i].some((field) => isNumber(field, this.sample));
  }

  /** In how many columns row i has text above numbers. */
  textAboveNumbers(i: number): number {
    return this.numeric.filter((column) => isText(this.rows[i][column], this.sample)).length;
  }

  /** Whether one of the first two fields of row i is a name that another row has there too. */
  recurs(i: number): boolean {
    const names = this.rows[i].slice(0, 2).filter((field) => isText(field, this.sample));
    const own = this.rows[i].join();
    return this.rows
      .slice(i + 1)
      .some((row) => names.some((name) => row[0] === name || row[1] === name) && row.join() !== own);
  }

  /** Whether row i is 0, 1, 2 and so on, as pandas names columns that have no names. */
  isNumbered(i: number): boolean {
    return this.rows[i].length > 1 && this.rows[i].every((field, column) => field === String(column));
  }

  /** R leaves the column of row names out of its header, and between spaces that of pandas cannot be seen. */
  lacksCorner(i: number): boolean {
    const [row, next] = this.sample.rows.slice(i, i + 2);
    if (!next || row.fields.length !== this.width - 1 || this.width < 3) return false;
    const below = this.rows.slice(i + 1);
    const side = below.map(([first]) => first);
    if (row.text[0] === " " && isRowNumbers(side, 3)) return !this.hasNumber(i) || this.isNumbered(i);
    if (this.hasNumber(i)) return false;
    if (row.text[0] === '"' && next.text[0] === '"') return !this.recurs(i);
    const isPath = below.every(([from, to]) => Math.abs(Number(to) - Number(from)) === 1);
    return next.fields[0] === "1" && isRowNumbers(side, 4) && !isPath;
  }

  /** Whether row i is a header, or undefined if that is not settled. */
  isHeader(i: number): boolean | undefined {
    const [row, below] = [this.rows[i], this.rows.slice(i + 1)];
    const [above, ends] = [this.textAboveNumbers(i), namedEnds(row)];
    const isVertex = (name: string): boolean =>
      below.some((fields) => fields.includes(name) && fields.join() !== row.join());
    if (ends) return above > 0 || !ends.every((column) => isVertex(row[column])) || undefined;
    if (this.lacksCorner(i) || row[0] === "") return true;
    if (below.length === 0) return !this.hasNumber(i) && namesAxes(row);
    if (this.isNumbered(i)) {
      const isWhole = (_: string, column: number): boolean => below.some((next) => /^[+-]?\d+$/.test(next[column]));
      if (!row.every(isWhole)) return below.length > 4 || !this.numeric.includes(0) || undefined;
      const isSpaced = this.sample.delimiter === " " && !this.sample.rows[i].text.includes("\t");
      return row.length > 2 && below.length > 1 && !isSpaced && !this.sample.comment ? undefined : false;
    }
    if (this.hasNumber(i))
      return above >= (row[0] === "0" && row[1] === "1" ? 1 : 2) && below.length > 2 && !this.recurs(i);
    if (above > 0) return true;
    if (this.recurs(i)) return false;
    // Dates and codes have digits, which the names above them lack.
    const isCoded = (_: string, column: number): boolean => below.every((fields) => /\d/.test(fields[column] ?? ""));
    if (!/\d/.test(row.join()) && row.some(isCoded) && !row.some(isVertex)) return true;
    const stem = stemOf(row[0], row[1]);
    // R calls columns V1 and V2, or X1 and X2. Any other pair may be a row, if the rows have pairs too.
    const isFromR = /^[VX]1$/.test(row[0]);
    if (stem && !below.some((fields) => fields[0].startsWith(stem) || (!isFromR && stemOf(fields[0], fields[1]))))
      return true;
    return this.numeric.length > 0 && row.length < this.width ? undefined : false;
  }

  /** Whether what stands above row i may be a row of names too. */
  mayFollowRow(i: number): boolean {
    const above = this.rows[i - 1];
    if (this.numeric.includes(0)) return false;
    if (above) return above.length > 1 && isText(above[0], this.sample) && !namedEnds(above);
    return this.sample.mayCommentBeRow && this.sample.comment?.length === this.width;
  }

  /** Whether row i has the usual names, and as many as a header should. */
  hasUsualNames(i: number): boolean {
    const row = this.rows[i];
    const fits = this.sample.delimiter !== " " || row.length === this.width;
    return fits && (namedEnds(row) !== undefined || namesAxes(row));
  }

  isTitle(i: number): boolean {
    const row = this.rows[i];
    if (!isText(row[0], this.sample) || this.hasUsualNames(i) || this.lacksCorner(i) || this.recurs(i)) return false;
    if (row.length === 1 && this.width > 1) return true;
    if (this.hasUsualNames(i + 1) && this.isHeader(i + 1)) return true;
    if (row.length === this.width && !(this.hasNumber(i) && this.numeric.includes(0) && !this.hasNumber(i + 1)))
      return false;
    if (i + 2 < this.rows.length && this.isHeader(i + 1)) return true;
    if (this.sample.delimiter !== " ") return this.hasNumber(i) && this.numeric.includes(0);
    const isSentence = row.length > this.width && !this.hasNumber(i);
    return this.textAboveNumbers(i) > 0 || namedEnds(row) !== undefined || isSentence;
  }

  isCounts(i: number): boolean {
    const row = this.rows[i];
    const isShort = row.length < this.width && row.length <= 2 && i + 2 < this.rows.length;
    return isShort && row.every((field) => /^[1-9]\d*$/.test(field));
  }
}

/** Whether a comment names the columns, and is not merely a sentence of as many words. */
function namesColumns(comment: readonly string[], width: number): boolean {
  if (comment.length !== width) return false;
  const ends = namedEnds(comment);
  if (ends) return ends[1] === ends[0] + 1;
  const axes = comment.filter((name) => AXIS.test(name) || directionOf(name));
  return axes.length >= 2 || (width > 2 && EDGE_WEIGHT.test(comment[width - 1]));
}

/** `header` overrides the decision on it. With `mayHaveUnits`, a row without numbers may follow it. */
export function tableOf(sample: Sample, header: boolean | undefined, mayHaveUnits = false): Table {
  const shape = new Shape(sample);
  const { rows } = shape;
  const [titles, counts]: [string[], number[]] = [[], []];
  let at = 0;
  for (; at < Math.min(rows.length - 1, MOST_TITLES); at++) {
    if (counts.length < 2 && header !== true && shape.isCounts(at)) counts.push(...rows[at].map(Number));
    else if (shape.isTitle(at) && (header !== false || rows[at].length !== shape.width))
      titles.push(rows[at].join(" "));
    else break;
  }
  const verdict = at < rows.length && (header ?? shape.isHeader(at));
  const { rows: lines, comment, mayCommentBeRow: _, ...dialect } = sample;
  let [names, doubt]: [string[] | undefined, string | undefined] = [undefined, undefined];
  if (verdict) {
    names = shape.lacksCorner(at) ? ["", ...rows[at]] : rows[at];
    at++;
    if (mayHaveUnits && at + 1 < rows.length && !shape.hasNumber(at) && shape.textAboveNumbers(at) > 0) at++;
    // CloudCompare puts the number of points below the header.
    else if (mayHaveUnits && rows[at]?.length === 1 && shape.isCounts(at)) counts.push(Number(rows[at++][0]));
  } else if (header === undefined) {
    if (comment && namesColumns(comment, shape.width)) names = comment;
    else if (verdict === undefined) doubt = `the row ${show(rows[at].join(sample.delimiter))} may be a header, or data`;
    else if (shape.mayFollowRow(at))
      doubt = `the line above ${show(rows[at].join(sample.delimiter))} may be a title, or a row whose names need quotes`;
  }
  const skip = verdict ? lines[at - 1].index + 1 : (lines[at]?.index ?? 0);
  const width = Math.max(names?.length ?? 0, rows[at]?.length ?? 0);
  return { ...dialect, names, body: rows.slice(at), skip, width, counts, titles, isCommented: !!comment, doubt };
}
