// Every preset and the fallback, beside METIS and Scotch.

import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { evaluate, type Graph, type Hypergraph, readGraph, readHypergraph } from "kerf";
import { drawChart, type Point } from "./chart.js";
import { isInstalled, type Run, runGpmetis, runKerf, runScotch } from "./contenders.js";
import { geomean, mean, printHead, printRow } from "./table.js";

export interface Plan {
  readonly files: readonly string[];
  /** The folder that they came from, and the pattern that chose them. */
  readonly data?: string;
  readonly only: RegExp;
  /** Multiplies the size of generated inputs. */
  readonly scale: number;
  readonly ks: readonly number[];
  readonly seeds: readonly number[];
  /** Picks contenders by name. */
  readonly contenders: RegExp;
  /** The seconds after which a call is stopped. */
  readonly timeout: number;
  readonly svg: string;
}

type Contender = (file: string, k: number, seed: number) => Run;

function kerfContenders(): Record<string, Contender> {
  const presets = ["default", "fast", "quality", "highest_quality", "large_k"];
  return {
    ...Object.fromEntries(
      presets.map((preset): [string, Contender] => [
        `kerf ${preset}`,
        (file, k, seed) => runKerf(file, k, ["--preset", preset, "--seed", seed]),
      ]),
    ),
    "kerf fallback": (file, k, seed) => runKerf(file, k, ["--seed", seed], "fallback"),
  };
}

/** Prints a row for each input and k, and returns the geometric means over the first contender. */
function race(
  plan: Plan,
  files: readonly string[],
  all: Record<string, Contender>,
  read: (file: string) => Graph | Hypergraph,
): Point[] {
  const names = Object.keys(all).filter((name) => plan.contenders.test(name));
  if (files.length === 0 || names.length === 0) return [];
  printHead("Cut (km1 for hypergraphs) and seconds. A star marks a run that broke the limit of 3%.", [
    "input",
    "k",
    ...names,
  ]);
  const rows = files.flatMap((file) => {
    const structure = read(file);
    return plan.ks
      .filter((k) => k <= structure.numVertices)
      .map((k) => {
        const row = names.map((name) => {
          const runs = plan.seeds.map((seed) => all[name](file, k, seed));
          const judged = runs.map(({ parts }) => evaluate(structure, parts, { k }));
          return {
            cost: mean(judged.map(({ km1 }) => km1)),
            time: mean(runs.map(({ seconds }) => seconds)),
            feasible: judged.every(({ feasible }) => feasible),
          };
        });
        printRow([
          basename(file),
          k,
          ...row.map(({ cost, time, feasible }) => `${Math.round(cost)}${feasible ? "" : "*"} in ${time.toFixed(3)}`),
        ]);
        return row;
      });
  });

  // The floors keep a cut of 0, or a time below the clock's step, from deciding a mean.
  const ratio = (i: number, key: "cost" | "time", floor: number): number =>
    geomean(rows.map((row) => Math.max(row[i][key], floor) / Math.max(row[0][key], floor)));
  const points = names.map((name, i) => ({ name, cost: ratio(i, "cost", 1), time: ratio(i, "time", 0.001) }));
  printHead(`Geometric means over ${names[0]}`, ["", "cut", "time", "rows that broke the limit"]);
  for (const [i, { name, cost, time }] of points.entries())
    printRow([name, cost, time, rows.filter((row) => !row[i].feasible).length]);
  return points;
}

export function comparePeers(plan: Plan): void {
  const metis: Contender = (file, k, seed) => runGpmetis(file, k, [`-seed=${seed}`]);
  const peers = {
    ...(isInstalled("gpmetis") && { METIS: metis }),
    ...(isInstalled("scotch_gpart") && { Scotch: runScotch }),
  };
  const graphs = plan.files.filter((file) => file.endsWith(".graph"));
  const points = race(plan, graphs, { ...peers, ...kerfContenders() }, readGraph);
  if (points.length > 0) {
    writeFileSync(
      plan.svg,
      drawChart(points, `${graphs.length} graphs, k = ${plan.ks.join(", ")}: geometric means`, points[0].name),
    );
    console.log(`\nThe chart is in ${plan.svg}.`);
  }
  race(
    plan,
    plan.files.filter((file) => file.endsWith(".hgr")),
    kerfContenders(),
    readHypergraph,
  );
}
