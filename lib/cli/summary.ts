// What the commands print.

import type { Evaluation } from "../backend/request.js";
import { activeBackend } from "../backend/select.js";
import { greatest } from "../core/arrays.js";
import type { Flags } from "./flags.js";
import { describeReadings, describeWritten, journal } from "./journal.js";
import { print } from "./output.js";

/** An evaluation, and what else is known of how its partition came about. */
export interface Report extends Evaluation {
  readonly backend: string;
  readonly seconds: number;
  readonly movedWeight?: number;
  readonly parts: Int32Array;
}

/** A report, with what its kind of input adds. */
export interface Summary {
  readonly report: Report;
  /** Rows of the table that describe the input, and that measure the partition. */
  readonly heading: Cells;
  readonly measures: Cells;
  /** More fields for the JSON object. */
  readonly data?: object;
  /** What made the partition, if this command did. */
  readonly method?: { readonly name: string; readonly isRefined?: boolean };
}

type Cell = string | number | undefined;
export type Cells = Readonly<Record<string, Cell>>;

export function formatCell(cell: Cell): string {
  if (typeof cell !== "number") return cell ?? "";
  // The first use of a locale takes longer than reading and partitioning a small graph.
  if (Number.isSafeInteger(cell)) return String(cell).replace(/\B(?=(\d{3})+$)/g, ",");
  return cell.toLocaleString("en-US", { maximumSignificantDigits: Number.isInteger(cell) ? 21 : 6 });
}

/** Rows without a value are left out. */
export function printTable(rows: Cells): void {
  const filled = Object.entries(rows).filter(([, cell]) => cell !== undefined);
  const width = greatest(filled.map(([name]) => name.length)) + 2;
  print(filled.map(([name, cell]) => name.padEnd(width) + formatCell(cell)).join("\n"));
}

/** Such as "3 rows, 4 columns". Counts without a value are left out. */
export function listCounts(counts: Cells): string {
  const known = Object.entries(counts).filter(([, count]) => count !== undefined);
  return known.map(([name, count]) => `${formatCell(count)} ${name}`).join(", ");
}

/** What `work` returns, with its time. */
export function timed<T>(work: () => T): T & Pick<Report, "backend" | "seconds"> {
  const start = performance.now();
  return { ...work(), backend: activeBackend().name, seconds: (performance.now() - start) / 1000 };
}

function describeWeights({ partWeights, k }: Report): string {
  const dimensions = partWeights.length / k;
  const ranges = Array.from({ length: dimensions }, (_, d) => {
    const sorted = partWeights.filter((_, i) => i % dimensions === d).sort();
    return `${formatCell(sorted[0])} to ${formatCell(sorted[k - 1])}`;
  });
  return ranges.join("; ");
}

export function rowsOf({ report, heading, measures }: Summary): Cells {
  return {
    ...heading,
    parts: report.k,
    ...measures,
    volume: report.volume,
    "steiner tree": report.steiner,
    "most neighbours": report.maxNeighbors,
    "connected pieces": report.pieces,
    "moved weight": report.movedWeight,
    "part weights": describeWeights(report),
    "lightest part": `${(100 * report.lightest).toFixed(1)}% of its share`,
    imbalance: `${(100 * report.imbalance).toFixed(2)}%`,
    feasible: report.feasible ? "yes" : `no: ${report.reason}`,
  };
}

/** Prints a summary, as JSON or as a table with `more` rows, and sets the exit status. */
export function printSummary(summary: Summary, flags: Pick<Flags, "json" | "coordinates">, more: Cells = {}): void {
  const { report, data, method } = summary;
  if (!report.feasible) process.exitCode = 3;
  if (!flags.json) {
    printTable({
      ...rowsOf(summary),
      ...describeReadings(flags.coordinates),
      method: method && `${method.name}${method.isRefined ? ", refined by multilevel" : ""}`,
      time: `${report.seconds.toFixed(3)} s (${report.backend})`,
      output: describeWritten() ?? (method && "none (name a file with --output)"),
      ...more,
    });
    return;
  }
  const { readings, written, warnings } = journal;
  const inputs = { input: readings[0], coordinates: readings.slice(1).find(({ file }) => file === flags.coordinates) };
  const story = { method: method?.name, refined: method?.isRefined, ...inputs, written, warnings };
  print(JSON.stringify({ ...report, parts: undefined, partWeights: [...report.partWeights], ...data, ...story }));
  if (!report.feasible) console.error(`kerf: not feasible: ${report.reason}`);
}
