// The process that alone.ts starts. It takes a Call and prints a Measurement, both as JSON.

import { existsSync, readFileSync } from "node:fs";
import type { Graph, Hypergraph } from "kerf";
import type { Call, Measurement } from "./alone.js";

/** On Linux, `maxRSS` starts at the size of the parent process, and `VmHWM` does not. */
function peakBytes(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

const { input, options }: Call = JSON.parse(process.argv[2]);
const idle = peakBytes();
const kerf = await import("kerf");
const loaded = peakBytes();

async function load(): Promise<Graph | Hypergraph> {
  if (typeof input === "string") return input.endsWith(".hgr") ? kerf.readHypergraph(input) : kerf.readGraph(input);
  const { meshRows } = await import("./shuffled.js");
  return kerf.Graph.fromCsr(meshRows(input));
}

const structure = await load();
const size = structure instanceof kerf.Graph ? structure.numEdges : structure.numPins;
const before = { idle, loaded, input: peakBytes() };

function measure(): Measurement {
  if (options) {
    const { seconds, km1, volume, feasible } = kerf.partition(structure, options);
    const objective = options.objective === "volume" ? Number(volume) : km1;
    return { size, seconds, objective, feasible, peaks: { ...before, done: peakBytes() } };
  }
  const start = performance.now();
  const order = kerf.nestedDissection(structure as Graph);
  const [seconds, peaks] = [(performance.now() - start) / 1000, { ...before, done: peakBytes() }];
  const objective = kerf.evaluateOrdering(structure as Graph, order).factorEntries;
  return { size, seconds, objective, feasible: true, peaks };
}

console.log(JSON.stringify(measure()));
