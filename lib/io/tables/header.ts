// Tells the rows of a table from what stands above them: titles, counts, a header and units. The shape decides: a header
// has text where the rows have numbers, and its names do not occur again.

import { show } from "../../core/checks.js";
import { EDGE_WEIGHT } from "../../model/named.js";
import { type Dialect, isNumber, isText } from "./fields.js";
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
  /** Why the decision on the header may be wrong. */
  readonly doubt?: string;
}

/** Whether a column holds 0, 1, 2 and so on, or the same from 1, in at least `least` rows. */
export function isCounter(body: readonly (readonly string[])[], column: number, least: number): boolean {
  const first = body[0]?.[column] === "0" ? 0 : 1;
  return body.length >= least && body.every((fields, i) => fields[column] === String(first + i));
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

  /** Whether some column below row i has no whole number. */
  differsFromNumbers(i: number): boolean {
    const below = this.rows.slice(i + 1);
    return this.rows[i].some((_, column) => !below.some((fields) => /^[+-]?\d+$/.test(fields[column])));
  }

  /** R leaves the column of row names out of its header, and between spaces that of pandas cannot be seen. */
  lacksCorner(i: number): boolean {
    const [row, next] = this.sample.rows.slice(i, i + 2);
    if (!next || row.fields.length !== this.width - 1 || this.width < 3) return false;
    const below = this.rows.slice(i + 1);
    if (row.start === " " && isCounter(below, 0, 3)) return !this.hasNumber(i) || this.isNumbered(i);
    if (this.hasNumber(i)) return false;
    if (row.start === '"' && next.start === '"') return !this.recurs(i);
    const isPath = below.every(([from, to]) => Math.abs(Number(to) - Number(from)) === 1);
    return next.fields[0] === "1" && isCounter(below, 0, 4) && !isPath;
  }

  /** Whether row i is a header. A text in place of true says why that is doubtful. */
  judge(i: number): boolean | string {
    const [row, below] = [this.rows[i], this.rows.slice(i + 1)];
    if (namedEnds(row)) return !this.recurs(i) || "it has the usual names, although they occur again";
    if (this.lacksCorner(i)) return true;
    if (row[0] === "") return !this.hasNumber(i) || row[1] === "0" || "its first field is empty";
    if (below.length === 0) return false;
    if (this.isNumbered(i)) return below.length > 4 && this.differsFromNumbers(i) && "it numbers the columns";
    const above = this.textAboveNumbers(i);
    if (this.hasNumber(i)) {
      const least = row[0] === "0" && row[1] === "1" ? 1 : 2;
      return above >= least && below.length > 2 && !this.recurs(i) && "it has text above numbers";
    }
    if (above > 0) return true;
    if (this.recurs(i)) return false;
    const stem = stemOf(row[0], row[1]);
    // R calls columns V1 and V2, or X1 and X2. Any other pair may be a row, if the rows have pairs too.
    const isFromR = /^[VX]1$/.test(row[0]);
    if (stem && !below.some((fields) => fields[0].startsWith(stem) || (!isFromR && stemOf(fields[0], fields[1]))))
      return "its names are a pair";
    return this.numeric.length > 0 && row.length < this.width && "it has no number";
  }

  /** Why it may be wrong to take row i for the first of the data. */
  doubtAsData(i: number): string | undefined {
    const [row, above] = [this.rows[i], this.rows[i - 1]];
    const { delimiter, comment, isCommentTagged } = this.sample;
    if (
      row &&
      this.isNumbered(i) &&
      this.rows.length > i + 2 &&
      ((row.length > 2 && (delimiter !== " " || this.sample.rows[i].hasTab)) || this.differsFromNumbers(i))
    )
      return `the row ${show(row.join(delimiter))} is taken for data, but pandas names columns so; say --header or --no-header`;
    if (this.numeric.includes(0)) return undefined;
    if (above?.length > 1 && isText(above[0], this.sample) && !namedEnds(above))
      return `${show(above.join(" "))} is left out as a title; if it is a row, quote its names or give --separator`;
    if (!above && isCommentTagged && comment?.length === this.width)
      return "the line above the first row is left out as a comment; if it is a row, put its first name in quotes";
    return undefined;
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
    if (this.hasUsualNames(i + 1) && this.judge(i + 1) === true) return true;
    if (row.length === this.width && !(this.hasNumber(i) && this.numeric.includes(0) && !this.hasNumber(i + 1)))
      return false;
    if (i + 2 < this.rows.length && this.judge(i + 1) === true) return true;
    if (this.sample.delimiter !== " ") return this.hasNumber(i) && this.numeric.includes(0);
    return (
      this.textAboveNumbers(i) > 0 || namedEnds(row) !== undefined || (row.length > this.width && !this.hasNumber(i))
    );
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
  const verdict = at < rows.length && (header ?? shape.judge(at));
  const { delimiter, hasDecimalComma, hasMarkedNames, comment } = sample;
  let [names, doubt]: [string[] | undefined, string | undefined] = [undefined, undefined];
  if (verdict) {
    names = shape.lacksCorner(at) ? ["", ...rows[at]] : rows[at];
    if (verdict !== true)
      doubt = `the row ${show(rows[at].join(delimiter))} is taken for a header, because ${verdict}; say --header or --no-header`;
    at++;
    if (mayHaveUnits && at + 1 < rows.length && !shape.hasNumber(at) && shape.textAboveNumbers(at) > 0) at++;
  } else if (header === undefined) {
    if (comment && namesColumns(comment, shape.width)) names = comment;
    else doubt = shape.doubtAsData(at);
  }
  const skip = verdict ? sample.rows[at - 1].index + 1 : (sample.rows[at]?.index ?? 0);
  const width = Math.max(names?.length ?? 0, rows[at]?.length ?? 0);
  const dialect = { delimiter, hasDecimalComma, hasMarkedNames };
  return { ...dialect, names, body: rows.slice(at), skip, width, counts, titles, doubt };
}
