// Mapping: `hierarchy` beside scotch_gmap, and a target graph beside the plain partition.

import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { evaluate, type Graph, partition, readGraph } from "kerf";
import { isInstalled, type Run, runKerf, runScotch } from "./contenders.js";
import { lattice, scratch } from "./inputs.js";
import type { Plan } from "./peers.js";
import { geomean, mean, median, printHead, printRow } from "./table.js";

interface Input {
  readonly file: string;
  readonly graph: Graph;
}

const HIERARCHIES = [
  [8, 2, 16],
  [64, 2, 32],
];
const DISTANCES = [100, 10, 1];

/** In Scotch's `tleaf`, a distance is the sum of the costs of a level and of all below it. */
function writeTree(hierarchy: readonly number[]): string {
  const levels = hierarchy.map((size, level) => `${size} ${DISTANCES[level] - (DISTANCES[level + 1] ?? 0)}`);
  const file = join(scratch, "machine.tgt");
  writeFileSync(file, `tleaf ${hierarchy.length} ${levels.join(" ")}\n`);
  return file;
}

function compareWithScotch(inputs: readonly Input[], { seeds }: Plan): void {
  const names = ["kerf's cost", "Scotch's cost", "ratio", "kerf's seconds", "Scotch's seconds", "ratio", "feasible"];
  printHead(`hierarchy beside scotch_gmap, at distances ${DISTANCES.join(", ")}`, ["input", "machine", ...names]);
  const ratios = HIERARCHIES.flatMap((hierarchy) =>
    inputs.map(({ file, graph }) => {
      const k = hierarchy.reduce((product, size) => product * size);
      const flags = ["--hierarchy", hierarchy.join(), "--distances", DISTANCES.join()];
      const judge = (run: (seed: number) => Run) => {
        const runs = seeds.map(run);
        const measures = runs.map(({ parts }) => evaluate(graph, parts, { hierarchy, distances: DISTANCES }));
        return {
          cost: Math.round(mean(measures.map(({ steiner = 0 }) => steiner))),
          seconds: median(runs.map(({ seconds }) => seconds)),
          feasible: measures.every(({ feasible }) => feasible) ? "yes" : "no",
        };
      };
      const kerf = judge((seed) => runKerf(file, k, [...flags, "--seed", seed]));
      const scotch = judge(() => runScotch(file, writeTree(hierarchy)));
      const [cost, time] = [kerf.cost / scotch.cost, kerf.seconds / scotch.seconds];
      const figures = [kerf.cost, scotch.cost, cost, kerf.seconds, scotch.seconds, time];
      printRow([basename(file), hierarchy.join(" × "), ...figures, `${kerf.feasible}, ${scotch.feasible}`]);
      return { cost, time };
    }),
  );
  const [cost, time] = (["cost", "time"] as const).map((key) => geomean(ratios.map((ratio) => ratio[key])));
  printRow(["geometric mean", "", "", "", cost, "", "", time, ""]);
}

function compareWithPlain(inputs: readonly Input[], { seeds }: Plan): void {
  printHead("A grid as the target, over the plain partition", ["input", "grid", "cost", "time"]);
  const steps = [
    [1, 0, 0, 1],
    [0, 1, 0, 1],
  ];
  for (const side of [4, 16]) {
    const target = lattice([side, side, 1], steps);
    for (const { file, graph } of inputs) {
      const rows = seeds.map((seed) => {
        const plain = partition(graph, { k: side * side, seed });
        const { steiner = 0, seconds } = partition(graph, { target, seed });
        return [steiner / (evaluate(graph, plain.parts, { target }).steiner ?? 0), seconds / plain.seconds];
      });
      printRow([basename(file), `${side} × ${side}`, ...[0, 1].map((i) => geomean(rows.map((row) => row[i])))]);
    }
  }
}

export function compareMachines(plan: Plan): void {
  const inputs = plan.files.filter((file) => file.endsWith(".graph")).map((file) => ({ file, graph: readGraph(file) }));
  if (plan.contenders.test("Scotch") && isInstalled("scotch_gmap")) compareWithScotch(inputs, plan);
  if (plan.contenders.test("plain")) compareWithPlain(inputs, plan);
}
