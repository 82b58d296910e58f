// The lightest part and the number of connected pieces, beside live gpmetis.

import { basename } from "node:path";
import { evaluate, type Preset, partition, readGraph } from "kerf";
import { isInstalled, runGpmetis } from "./contenders.js";
import type { Plan } from "./peers.js";
import { geomean, mean, printHead, printRow } from "./table.js";

const PRESETS: readonly Preset[] = ["fast", "default"];

export function compareParts({ files, ks, seeds }: Plan): void {
  if (!isInstalled("gpmetis")) return;
  printHead("The lightest part over its share, at worst, and the mean number of pieces over METIS's", [
    ...["input", "k", "METIS: lightest", "pieces"],
    ...PRESETS.flatMap((preset) => [`${preset}: lightest`, "pieces"]),
  ]);
  const ratios = PRESETS.map((): number[] => []);
  for (const file of files.filter((name) => name.endsWith(".graph"))) {
    const graph = readGraph(file);
    for (const k of ks) {
      const measure = (partsOf: (seed: number) => Int32Array): [lightest: number, pieces: number] => {
        const runs = seeds.map((seed) => evaluate(graph, partsOf(seed), { k }));
        const lightest = runs.map(({ partWeights }) => Math.min(...partWeights) / mean([...partWeights]));
        return [Math.min(...lightest), mean(runs.map(({ pieces = k }) => pieces))];
      };
      const metis = measure((seed) => runGpmetis(file, k, [`-seed=${seed}`]).parts);
      const own = PRESETS.flatMap((preset, i) => {
        const [lightest, pieces] = measure((seed) => partition(graph, { k, preset, seed }).parts);
        ratios[i].push(pieces / metis[1]);
        return [lightest, pieces / metis[1]];
      });
      printRow([basename(file), k, ...metis, ...own]);
    }
  }
  printRow(["mean", "", "", "", ...ratios.flatMap((all) => ["", geomean(all)])]);
}
