// The share of a large call's work that 64 threads could not share, as the pool measures it (native/support/profile.h).

import { appendFileSync, existsSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Graph, type Hypergraph, type Preset, readGraph, readHypergraph } from "kerf";
import { outputOf } from "./contenders.js";
import { scratch } from "./inputs.js";
import type { Plan } from "./peers.js";
import { SHUFFLED } from "./shuffled.js";
import { mean, median, printHead, printRow } from "./table.js";

const PRESETS: readonly Preset[] = ["fast", "default"];
const SIZE = 5_000_000;

const [program, arrays] = [join(scratch, "engine_profile"), join(scratch, "structure.bin")];

type Structure = Graph | Hypergraph;
/** The seconds of a `Profile::Account`. */
type Account = Readonly<Record<"work" | "narrow" | "forecast", number>>;

/** What engine_profile.cc prints. */
interface Run {
  readonly speedUp: number;
  readonly phases: readonly (Account & { readonly name: string })[];
}

function buildProgram(): void {
  const inRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
  const [source, engine] = [inRoot("bench/engine_profile.cc"), inRoot("out/native/libkerf_engine.a")];
  if (!existsSync(engine)) throw new Error(`This suite needs ${engine}, which only a build with CMake makes.`);
  outputOf("c++", ["-std=c++20", "-O2", `-I${inRoot("native")}`, source, engine, "-pthread", "-o", program]);
}

/** Each is made only when its turn comes, so that one is in memory at a time. */
function inputsOf(plan: Plan): [name: string, make: () => Structure][] {
  if (plan.data !== undefined)
    return plan.files.map((file) => [basename(file), () => (file.endsWith(".hgr") ? readHypergraph : readGraph)(file)]);
  const names = Object.keys(SHUFFLED).filter((name) => plan.only.test(name));
  return names.map((name) => [name, () => SHUFFLED[name](Math.round(SIZE * plan.scale))]);
}

function writeArrays(structure: Structure): void {
  const isGraph = structure instanceof Graph;
  const contents = [
    Int32Array.of(isGraph ? 0 : 1, structure.numVertices, structure.weightsPerVertex),
    structure.offsets,
    isGraph ? structure.neighbors : structure.pins,
    new Int32Array((isGraph ? structure.edgeWeights : structure.netWeights) ?? []),
    structure.vertexWeights ?? new Float64Array(0),
  ];
  writeFileSync(arrays, "");
  for (const array of contents) {
    appendFileSync(arrays, new Uint8Array(Uint32Array.of(array.length).buffer));
    appendFileSync(arrays, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }
}

function cellsOf(runs: readonly Run[]): (string | number)[] {
  const byPhase = (key: keyof Account): number[] =>
    runs[0].phases.map((_, i) => mean(runs.map(({ phases }) => phases[i][key])));
  const total = (key: keyof Account): number => byPhase(key).reduce((sum, seconds) => sum + seconds, 0);
  const work = total("work");
  const shares = [total("narrow"), ...byPhase("narrow")].map((seconds) => `${((100 * seconds) / work).toFixed(1)}%`);
  return [work, ...shares, work / total("forecast"), median(runs.map(({ speedUp }) => speedUp))];
}

function printColumns({ phases }: Run): void {
  printHead(
    "Work is narrow if it lies outside parallel loops with tasks for 64 threads. Each phase's narrow work is a share " +
      "of the whole call. The forecast takes tasks to be of equal size and threads to cost nothing.",
    [
      ...["input", "preset", "k", "seconds of work", "narrow"],
      ...phases.map(({ name }) => name),
      ...["forecast speed-up on 64", "measured speed-up on 2"],
    ],
  );
}

export function measureThreads(plan: Plan): void {
  const presets = PRESETS.filter((preset) => plan.contenders.test(`kerf ${preset}`));
  if (presets.length === 0) return;
  buildProgram();
  let rows = 0;
  for (const [name, make] of inputsOf(plan)) {
    writeArrays(make());
    for (const preset of presets) {
      for (const k of plan.ks) {
        const runs = plan.seeds.map((seed): Run => JSON.parse(outputOf(program, [arrays, preset, k, seed])));
        if (rows++ === 0) printColumns(runs[0]);
        printRow([name, preset, k, ...cellsOf(runs)]);
      }
    }
  }
}
