// Means, and Markdown tables.

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
export const geomean = (values: readonly number[]): number => Math.exp(mean(values.map(Math.log)));
export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export function printRow(cells: readonly (string | number)[]): void {
  const text = cells.map((cell) =>
    typeof cell === "string" || Number.isInteger(cell) ? cell : cell >= 1000 ? Math.round(cell) : cell.toPrecision(3),
  );
  console.log(`| ${text.join(" | ")} |`);
}

export function printHead(title: string, names: readonly string[]): void {
  console.log(`\n${title}\n`);
  printRow(names);
  printRow(names.map(() => "---"));
}
