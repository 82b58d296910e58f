// The commands that print what is so.

import type { Fault } from "../mesh/check.js";
import { checkMesh } from "../mesh/check.js";
import { checkLinks } from "../mesh/join.js";
import { ENTITY_KINDS, type MeshMetrics, type Spread } from "../mesh/metrics.js";
import { amount, formatMatrix, formatMetrics, percent, writeMetrics } from "../mesh/metrics-text.js";
import { splitMesh } from "../mesh/split.js";
import type { Action, Commands, Workspace } from "./workspace.js";

const SCOPES = ["max", "avg", "local", "global"] as const;
type Scope = (typeof SCOPES)[number];
type Column = readonly [name: string, spread: Spread, spell: (value: number) => string];

const MOST_FAULTS = 20;

/** Prints a line for each scope, and with `local` for each part. Without scopes, it prints `max` and `avg`. */
function printSpreads(scopes: readonly Scope[], columnsOf: (metrics: MeshMetrics) => readonly Column[]): Action {
  return ({ metrics, host }) => {
    const line = (label: string, pick: (spread: Spread) => number): void =>
      host.print(
        `${label}: ${columnsOf(metrics)
          .map(([name, spread, spell]) => `${name} ${spell(pick(spread))}`)
          .join(", ")}`,
      );
    for (const scope of scopes.length > 0 ? scopes : (["max", "avg"] as const)) {
      if (scope === "local") for (const part of metrics.parts.keys()) line(`part ${part}`, ({ local }) => local[part]);
      else line(scope, ({ max, mean, total }) => ({ max, avg: mean, global: total })[scope]);
    }
  };
}

function printFaults(space: Workspace, what: string, faults: readonly Fault[]): void {
  space.isSound &&= faults.length === 0;
  space.host.print(`${what}: ${faults.length || "no"} ${faults.length === 1 ? "fault" : "faults"}`);
  for (const { message } of faults.slice(0, MOST_FAULTS)) space.host.print(`  ${message}`);
}

const printMatrix =
  (kind: "communication" | "interface") =>
  (): Action =>
  ({ metrics, host }) =>
    host.print([`${kind} matrix`, ...formatMatrix(metrics, kind)].join("\n"));

export const MEASURES: Commands = {
  metrics(words) {
    const [prefix, infix] = [0, 1].map(() => (words.left > 0 ? words.text("a prefix and an infix") : ""));
    return (space) => {
      space.host.print(formatMetrics(space.metrics));
      if (prefix !== "")
        return space.host.write(() =>
          writeMetrics(space.path("output", `${prefix}${infix}.met_summary`), space.metrics),
        );
    };
  },
  loads: (words) =>
    printSpreads(words.some(SCOPES), ({ load, cells }) => [
      ["load", load, amount],
      ["cells", cells, amount],
    ]),
  si: (words) =>
    printSpreads(words.some(SCOPES), ({ surfaceIndex, globalSurfaceIndex: total }) => [
      ["surface index", { ...surfaceIndex, total }, percent],
    ]),
  disconn(words) {
    const [scopes, kind] = [words.some(SCOPES.slice(0, 3)), words.choice(ENTITY_KINDS)];
    return printSpreads(scopes, ({ components }) => [[`${kind} components`, components[kind], amount]]);
  },
  adjacency: (words) =>
    printSpreads(words.some(SCOPES.slice(0, 3)), ({ neighbors, adjacency }) => [
      ["neighbours", neighbors, amount],
      ["adjacency", adjacency, percent],
    ]),
  duplicates(words) {
    const kind = words.choice(ENTITY_KINDS);
    return ({ metrics: { duplicates }, host }) =>
      host.print(
        `duplicated by ${kind}: entities ${duplicates[kind].entities}, extra copies ${duplicates[kind].copies}`,
      );
  },
  comm_matrix: printMatrix("communication"),
  int_matrix: printMatrix("interface"),
  checklinks: () => (space) => printFaults(space, "links", checkLinks(space.pieces ?? splitMesh(space.mesh, space))),
  checkmesh: () => (space) => printFaults(space, "mesh", checkMesh(space.mesh)),
};
