// What the commands print.

import { greatest } from "../core/arrays.js";
import { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import type { Evaluation } from "../partition/assessment.js";

/** An evaluation, and what else is known of how its partition came about. */
export interface Report extends Evaluation {
  readonly backend: string;
  readonly seconds: number;
  readonly movedWeight?: number;
  readonly parts?: Int32Array;
}

type Cell = string | number | undefined;

function formatCell(cell: Cell): string {
  return typeof cell === "number"
    ? cell.toLocaleString("en-US", { maximumSignificantDigits: Number.isInteger(cell) ? 21 : 6 })
    : (cell ?? "");
}

/** Rows without a value are left out. */
export function printTable(rows: Readonly<Record<string, Cell>>): void {
  const filled = Object.entries(rows).filter(([, cell]) => cell !== undefined);
  const width = greatest(filled.map(([name]) => name.length)) + 2;
  console.log(filled.map(([name, cell]) => name.padEnd(width) + formatCell(cell)).join("\n"));
}

function describe(structure: Graph | Hypergraph): string {
  const counts =
    structure instanceof Graph
      ? {
          edges: structure.numEdges,
          "loops dropped": structure.droppedLoops || undefined,
          "repeats merged": structure.mergedEdges || undefined,
        }
      : { nets: structure.numNets, pins: structure.numPins };
  const known = Object.entries({ vertices: structure.numVertices, ...counts }).filter(
    ([, count]) => count !== undefined,
  );
  return known.map(([name, count]) => `${formatCell(count)} ${name}`).join(", ");
}

function describeWeights({ partWeights, k }: Report): string {
  const dimensions = partWeights.length / k;
  const ranges = Array.from({ length: dimensions }, (_, d) => {
    const sorted = partWeights.filter((_, i) => i % dimensions === d).sort();
    return `${formatCell(sorted[0])} to ${formatCell(sorted[k - 1])}`;
  });
  return ranges.join("; ");
}

/** Prints a report, as JSON or as a table that ends with `more`, and sets the exit status. */
export function printReport(
  structure: Graph | Hypergraph,
  report: Report,
  json: boolean | undefined,
  more: Record<string, Cell> = {},
): void {
  const isGraph = structure instanceof Graph;
  if (!report.feasible) process.exitCode = 3;
  if (json) {
    const cleaned = isGraph && { droppedLoops: structure.droppedLoops, mergedEdges: structure.mergedEdges };
    console.log(JSON.stringify({ ...report, parts: undefined, partWeights: [...report.partWeights], ...cleaned }));
    if (!report.feasible) console.error(`kerf: not feasible: ${report.reason}`);
    return;
  }
  printTable({
    [isGraph ? "graph" : "hypergraph"]: describe(structure),
    parts: report.k,
    cut: report.cut,
    km1: isGraph ? undefined : report.km1,
    soed: isGraph ? undefined : report.soed,
    volume: report.volume,
    "steiner tree": report.steiner,
    "most neighbours": report.maxNeighbors,
    "moved weight": report.movedWeight,
    "part weights": describeWeights(report),
    imbalance: `${(100 * report.imbalance).toFixed(2)}%`,
    feasible: report.feasible ? "yes" : `no: ${report.reason}`,
    time: `${report.seconds.toFixed(3)} s (${report.backend})`,
    ...more,
  });
}
