// What a command has read, written and warned of, for its summary.

import { routeWarnings } from "../core/warnings.js";
import { STANDARD_OUTPUT } from "../io/files.js";
import { type Column, observeReadings, type Reading } from "../io/reading.js";

const MOST_LISTED = 8;
const SEPARATORS: Readonly<Record<string, string>> = {
  " ": "white space",
  "\t": "tabs",
  ",": "commas",
  ";": "semicolons",
};

export const journal = {
  /** The input comes first. */
  readings: [] as (Reading & { readonly file: string })[],
  written: [] as string[],
  warnings: [] as string[],
};

export function keepJournal(): void {
  observeReadings((file, reading) => journal.readings.push({ file, ...reading }));
  routeWarnings((message) => {
    journal.warnings.push(message);
    console.error("kerf: warning: %s", message);
  });
}

/** Of a long list, the first and the last. */
function abridge(items: readonly string[]): string {
  if (items.length <= MOST_LISTED) return items.join(", ");
  return `${items.slice(0, MOST_LISTED - 1).join(", ")}, ..., ${items.at(-1)} (${items.length} in all)`;
}

function describeReading({
  format,
  header,
  separator,
  columns = [],
  remarks,
}: Reading): Record<string, string | undefined> {
  const spell = ({ number, name, role }: Column): string =>
    [number, name && JSON.stringify(name), role && `as ${role}`].filter(Boolean).join(" ");
  const [used, unused] = [true, false].map((isUsed) =>
    abridge(columns.filter(({ role }) => (role !== undefined) === isUsed).map(spell)),
  );
  const table =
    separator === undefined
      ? ""
      : `, ${header ? "with a" : "no"} header, separated by ${SEPARATORS[separator] ?? separator}`;
  return {
    format: format + table,
    columns: used || undefined,
    "left out": unused || undefined,
    note: remarks.join("; ") || undefined,
  };
}

/** The rows of a summary on how the input was read, and the coordinates that go with it. */
export function describeReadings(coordinates: string | undefined): Record<string, string | undefined> {
  const [input, ...others] = journal.readings;
  const places = others.find(({ file }) => file === coordinates);
  const more = Object.entries(places ? describeReading(places) : {}).map(([name, cell]) => [
    `coordinates: ${name}`,
    cell,
  ]);
  return { ...(input && describeReading(input)), ...Object.fromEntries(more) };
}

export function describeWritten(): string | undefined {
  return abridge(journal.written.map((name) => (name === STANDARD_OUTPUT ? "standard output" : name))) || undefined;
}
