// The stand-in for METIS beside the original, and a call from Python beside the same from C.

import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { evaluate, readGraph } from "kerf";
import { isInstalled, outputOf, runGpmetis } from "./contenders.js";
import { scratch } from "./inputs.js";
import type { Plan } from "./peers.js";
import { geomean, median, printHead, printRow } from "./table.js";

const inCheckout = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const LIBRARIES = inCheckout("out/native/Release");

export function compareStandIn({ files, ks, seeds }: Plan): void {
  if (!isInstalled("gpmetis")) return;
  const env = { LD_PRELOAD: join(LIBRARIES, "libkerf_metis.so"), KERF_THREADS: "1" };
  printHead("gpmetis with libkerf_metis on one thread, over gpmetis alone", ["input", "cut", "time"]);
  const means = (rows: number[][]): number[] => [0, 1].map((i) => geomean(rows.map((row) => row[i])));
  const all = files
    .filter((file) => file.endsWith(".graph"))
    .map((file) => {
      const graph = readGraph(file);
      const pairs = ks.flatMap((k) =>
        seeds.map((seed) => {
          const [own, theirs] = [{ env }, {}].map((how) => runGpmetis(file, k, [`-seed=${seed}`], how));
          const [ownCut, theirCut] = [own, theirs].map(({ parts }) => evaluate(graph, parts, { k }).cut);
          return [ownCut / theirCut, own.seconds / theirs.seconds];
        }),
      );
      printRow([basename(file), ...means(pairs)]);
      return means(pairs);
    });
  printRow(["mean", ...means(all)]);
}

/** The `python3` on the path must have kerf, SciPy and pymetis. */
export function comparePython({ ks, seeds }: Plan): void {
  const SIDE = 100;
  const program = join(scratch, "library_call");
  const linking = [`-I${inCheckout("native/capi/include")}`, `-L${LIBRARIES}`, `-Wl,-rpath,${LIBRARIES}`, "-lkerf"];
  outputOf("c++", ["-O2", inCheckout("bench/library_call.cc"), ...linking, "-o", program]);
  const fromPython = (...words: (string | number)[]): number =>
    Number(outputOf("python3", [inCheckout("bench/python_call.py"), SIDE, ...words]));
  printHead(`Seconds for a call on a grid of ${SIDE}³ vertices`, ["k", "preset", "C", "Python", "pymetis"]);
  for (const k of ks) {
    for (const preset of ["fast", "default"]) {
      const rounds = seeds.map(() => [
        Number(outputOf(program, [SIDE, k, preset])),
        fromPython(k, preset),
        fromPython(k, "pymetis"),
      ]);
      printRow([k, preset, ...[0, 1, 2].map((i) => median(rounds.map((round) => round[i])))]);
    }
  }
}
