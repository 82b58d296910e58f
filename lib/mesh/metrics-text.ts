// Metrics for people to read.

import { checkKeys, invalid } from "../core/checks.js";
import type { Path } from "../io/files.js";
import { writeText } from "../io/text/streams.js";
import { communicationMatrix, ENTITY_KINDS, interfaceMatrix, type MeshMetrics, type Spread } from "./metrics.js";

/** Beyond this many parts, each part's neighbours are listed in place of the two matrices. */
const WIDEST_MATRIX = 64;

/** @internal */
export const amount = (value: number): string => String(Number(value.toPrecision(Number.isInteger(value) ? 21 : 6)));
/** @internal */
export const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

/** The first column is flush left, and the others flush right. */
function align(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, i) => rows.reduce((most, row) => Math.max(most, row[i].length), 0));
  return rows.map((row) =>
    row
      .map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i])))
      .join("  ")
      .trimEnd(),
  );
}

/** @internal */
export function formatMatrix(metrics: MeshMetrics, kind: "communication" | "interface"): string[] {
  const { parts } = metrics;
  if (parts.length > WIDEST_MATRIX) {
    return parts.map(({ neighbors, interfaces }, part) =>
      [`${part}:`, ...neighbors.map((other, i) => (kind === "interface" ? `${other} (${interfaces[i]})` : other))].join(
        " ",
      ),
    );
  }
  const cells =
    kind === "interface"
      ? interfaceMatrix(metrics).map((row) => row.map(String))
      : communicationMatrix(metrics).map((row) => row.map((is) => (is ? "X" : ".")));
  return align([["", ...parts.map((_, part) => String(part))], ...cells.map((row, part) => [String(part), ...row])]);
}

/** @internal Each table begins with its head. */
export function metricTables(metrics: MeshMetrics): Record<"summary" | "duplicates" | "parts", string[][]> {
  const { load, cells, surfaceIndex, components, neighbors, adjacency, duplicates } = metrics;
  const measures: [string, Spread, (value: number) => string, string][] = [
    ["load", load, amount, amount(load.total)],
    ["cells", cells, amount, amount(cells.total)],
    ["surface index", surfaceIndex, percent, percent(metrics.globalSurfaceIndex)],
    ...ENTITY_KINDS.map((kind): (typeof measures)[0] => [`${kind} components`, components[kind], amount, ""]),
    ["neighbours", neighbors, amount, ""],
    ["adjacency", adjacency, percent, ""],
  ];
  return {
    summary: [
      ["", "min", "max", "mean", "global"],
      ...measures.map(([name, { min, max, mean }, spell, whole]) => [name, ...[min, max, mean].map(spell), whole]),
    ],
    duplicates: [
      ["duplicated", "entities", "extra copies"],
      ...ENTITY_KINDS.map((kind) => [kind, amount(duplicates[kind].entities), amount(duplicates[kind].copies)]),
    ],
    parts: [
      ["part", ...measures.map(([name]) => name)],
      ...metrics.parts.map((_, part) => [String(part), ...measures.map(([, { local }, spell]) => spell(local[part]))]),
    ],
  };
}

/** All metrics as text: a summary, a line for each part, and the two matrices. */
export function formatMetrics(metrics: MeshMetrics): string {
  if (!Array.isArray(metrics?.parts) || !metrics.load) throw invalid("metrics", "what meshMetrics returns", metrics);
  const tables = [
    ...Object.values(metricTables(metrics)).map(align),
    ["communication matrix", ...formatMatrix(metrics, "communication")],
    ["interface matrix", ...formatMatrix(metrics, "interface")],
  ];
  return `${tables.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** Writes `formatMetrics` as a summary file, whole or not at all. Each line of `header` becomes a comment at its top. */
export function writeMetrics(path: Path, metrics: MeshMetrics, options: { readonly header?: string } = {}): void {
  checkKeys("options", options, ["header"]);
  const { header = "" } = options;
  if (typeof header !== "string") throw invalid("header", "a string", header);
  const comments = ["kerf mesh metrics, version 1", ...(header ? header.split(/\r\n?|\n/) : [])];
  writeText(path, [...comments.map((line) => `# ${line}\n`), "\n", formatMetrics(metrics)]);
}
