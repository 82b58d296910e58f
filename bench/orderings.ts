// Nested dissection beside live ndmetis.

import { basename } from "node:path";
import { evaluateOrdering, Permutation, readGraph, readPartition } from "kerf";
import { readMatrix } from "kerf/sparse";
import { isInstalled, KERF, linkTo, outputOf } from "./contenders.js";
import { filesIn, save } from "./inputs.js";
import type { Plan } from "./peers.js";
import { geomean, median, printHead, printRow } from "./table.js";

function savedAsGraph(file: string): string[] {
  const { rows, columns } = readMatrix(file);
  return rows === columns ? [save(`${basename(file)}.graph`, readGraph(file, { weighted: false }))] : [];
}

export function compareOrderings({ files, seeds, data, only }: Plan): void {
  if (!isInstalled("ndmetis")) return;
  printHead("`kerf ndmetis` over `ndmetis`", ["input", "factor entries", "operations", "time"]);
  const matrices = data === undefined ? [] : filesIn(data, /\.mtx$/, only).flatMap(savedAsGraph);
  const all = [...files.filter((file) => file.endsWith(".graph")), ...matrices].map((file) => {
    const [graph, link] = [readGraph(file), linkTo(file)];
    const measure = (report: string): number[] => {
      const { factorEntries, factorOperations } = evaluateOrdering(
        graph,
        Permutation.from(readPartition(`${link}.iperm`)).inverse(),
      );
      return [factorEntries, factorOperations, Number(/Ordering:\s+([\d.]+)/.exec(report)?.[1])];
    };
    const runs = seeds.map((seed) => {
      const theirs = measure(outputOf("ndmetis", [`-seed=${seed}`, link]));
      return measure(outputOf(process.execPath, [KERF, "ndmetis", `-seed=${seed}`, link])).map(
        (own, i) => own / theirs[i],
      );
    });
    const ratios = [geomean, geomean, median].map((summarize, i) => summarize(runs.map((run) => run[i])));
    printRow([basename(file), ...ratios]);
    return ratios;
  });
  printRow(["mean", ...[0, 1, 2].map((i) => geomean(all.map((ratios) => ratios[i])))]);
}
