// What the sample of a table shows of each column.

import { isText, numberIn } from "./fields.js";
import type { Table } from "./header.js";
import { isRowNumbers } from "./matching.js";

export type Profile = ReturnType<typeof profileOf>;

function profileOf(table: Table, place: number) {
  const fields = table.body.map((row) => row[place]).filter(Boolean);
  const numbers = fields.map((field) => numberIn(field, table)).filter((value) => !Number.isNaN(value));
  const values = new Set(fields.map((field) => field.replace(/(?<=^\d+)\.0+$/, "")));
  const isNumeric = numbers.length > 0 && numbers.length >= fields.filter((field) => isText(field, table)).length;
  const [hasFractions, isUnique] = [!numbers.every(Number.isInteger), values.size === fields.length];
  const allMatch = (form: RegExp): boolean => fields.length > 0 && fields.every((field) => form.test(field));
  const allWithin = (least: number, most: number): boolean =>
    numbers.length > 0 && numbers.every((value) => value >= least && value <= most);
  const rises = values.size > 3 && isNumeric && numbers.every((value, row) => !(value < numbers[row - 1]));
  const facts = { isNumeric, hasFractions, isUnique, isCounter: isRowNumbers(fields, 3), rises };
  const holdsDates = allMatch(/^(\d{1,4}([-/.])\d\d?\2\d{2,4}(T|\s|$)|\d\d?:\d\d\b)/);
  // Also dates such as 20240111, and Unix times from 1989 to 2040 in seconds or in their thousandths and so on.
  const isStamp = [1, 1e3, 1e6, 1e9].some((unit) => allWithin(6e8 * unit, 2.2e9 * unit));
  const holdsTimes = holdsDates || isStamp || allMatch(/^(19|20)\d\d(0\d|1[012])[0-3]\d$/);
  const times = { holdsDates, holdsTimes, holdsYears: !hasFractions && allWithin(1900, 2100) };
  return { place, name: table.names?.[place], fields, numbers, values, ...facts, ...times };
}

/** Of each column: the `fields` that are not empty, the `numbers` among them, and the distinct `values`, where 1.0 is 1. */
export function profilesOf(table: Table): Profile[] {
  return Array.from({ length: table.width }, (_, place) => profileOf(table, place));
}

export const placesOf = (columns: readonly Profile[]): number[] => columns.map(({ place }) => place);
export const rangeOf = ({ numbers }: Profile): number[] => [Math.min(...numbers), Math.max(...numbers)];

/** The share of the values of two columns that both have. A sample of a large graph has few twice, so ranges count too. */
export function overlapOf(a: Profile, b: Profile): number {
  const shared = [...a.values].filter((value) => b.values.has(value) && !/^(NA|NULL|nan)$/.test(value)).length;
  // A copy of a column would make loops only.
  if (a.fields.every((field, row) => field === b.fields[row])) return 0;
  const share = shared && shared / (a.values.size + b.values.size - shared);
  if (shared === 0 || [a, b].some(({ isNumeric, values }) => !isNumeric || values.size < 500)) return share;
  const [least, low, high, most] = [...rangeOf(a), ...rangeOf(b)].sort((x, y) => x - y);
  return Math.max(share, (high - low) / (most - least));
}
