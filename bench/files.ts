// From file to file: the whole process of `kerf partition --preset fast`, beside that of gpmetis.

import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { isInstalled, KERF, linkTo, timeProcess } from "./contenders.js";
import { filesIn, save, scratch } from "./inputs.js";
import type { Plan } from "./peers.js";
import { SHUFFLED } from "./shuffled.js";
import { geomean, mean, median, printHead, printRow } from "./table.js";

const EDGES = 5_000_000;

type Contender = (file: string, k: number, seed: number) => { seconds: number; cut: number };

const kerf: Contender = (file, k, seed) => {
  const flags = ["-k", k, "--preset", "fast", "--seed", seed, "--output", join(scratch, "kerf.part"), "--json"];
  const { seconds, output } = timeProcess(process.execPath, [KERF, "partition", file, ...flags]);
  return { seconds, cut: Number(/"cut":([^,}]+)/.exec(output)?.[1]) };
};

const gpmetis: Contender = (file, k, seed) => {
  const { seconds, output } = timeProcess("gpmetis", [`-seed=${seed}`, linkTo(file), k]);
  return { seconds, cut: Number(/Edgecut: (\d+)/.exec(output)?.[1]) };
};

/** A generated file lasts until the next is asked for. */
function* graphFiles({ data, only, scale }: Plan): Generator<string> {
  if (data !== undefined) return yield* filesIn(data, /\.graph$/, only);
  for (const [name, make] of Object.entries(SHUFFLED)) {
    if (!name.endsWith(".graph") || !only.test(name)) continue;
    const file = save(name, make(EDGES * scale));
    yield file;
    rmSync(file);
  }
}

export function compareFiles(plan: Plan): void {
  if (!isInstalled("gpmetis")) return;
  printHead("From file to file: the median seconds of the whole process, and the mean cut", [
    "input",
    "k",
    ...["seconds", "cut"].flatMap((measure) => [`kerf fast, ${measure}`, "gpmetis", "ratio"]),
  ]);
  const ratios: number[][] = [];
  for (const file of graphFiles(plan)) {
    for (const k of plan.ks) {
      // In turns, so that a slow spell of the machine meets both.
      const rounds = plan.seeds.map((seed) => [kerf, gpmetis].map((contender) => contender(file, k, seed)));
      const seconds = [0, 1].map((i) => median(rounds.map((round) => round[i].seconds)));
      const cuts = [0, 1].map((i) => Math.round(mean(rounds.map((round) => round[i].cut))));
      const [time, cut] = [seconds[0] / seconds[1], Math.max(cuts[0], 1) / Math.max(cuts[1], 1)];
      ratios.push([time, cut]);
      printRow([basename(file), k, ...seconds, time, ...cuts, cut]);
    }
  }
  if (ratios.length === 0) return;
  const [times, cuts] = [0, 1].map((i) => ratios.map((row) => row[i]));
  printRow(["geometric mean", "", "", "", geomean(times), "", "", geomean(cuts)]);
  printRow(["worst", "", "", "", Math.max(...times), "", "", Math.max(...cuts)]);
}
