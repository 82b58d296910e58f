// What the sample of a table shows of each column.

import { isText, numberIn } from "./fields.js";
import { isCounter, type Table } from "./header.js";

export type Profile = ReturnType<typeof profileOf>;

function profileOf(table: Table, place: number) {
  const fields = table.body.map((row) => row[place]).filter(Boolean);
  const numbers = fields.map((field) => numberIn(field, table)).filter((value) => !Number.isNaN(value));
  const values = new Set(fields.map((field) => field.replace(/(?<=^\d+)\.0+$/, "")));
  const isNumeric = numbers.length > 0 && numbers.length >= fields.filter((field) => isText(field, table)).length;
  const [hasFractions, isUnique] = [!numbers.every(Number.isInteger), values.size === fields.length];
  const facts = { isNumeric, hasFractions, isUnique, isCounter: isCounter(table.body, place, 3) };
  return { place, name: table.names?.[place], fields, numbers, values, ...facts };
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
