// The peak memory of a process that reads and partitions a file, and the time to read it.

import { basename } from "node:path";
import type { Preset } from "kerf";
import { runAlone } from "./alone.js";
import { isInstalled, runGpmetis } from "./contenders.js";
import type { Plan } from "./peers.js";
import { median, printHead, printRow } from "./table.js";

const PRESETS: readonly Preset[] = ["fast", "default"];
const K = 64;

function megabytesOf(file: string, preset: Preset): number {
  const { peaks } = runAlone({ input: file, options: { k: K, preset } });
  return (peaks.done - peaks.idle) / 2 ** 20;
}

export function measureMemory({ files, seeds }: Plan): void {
  const hasMetis = isInstalled("gpmetis");
  printHead(`Peak MB above an idle Node process at k = ${K}, and seconds to read`, [
    "input",
    ...PRESETS,
    "kerf reads",
    "gpmetis reads",
  ]);
  for (const file of files) {
    const reading = (asKerf: boolean): number | string =>
      file.endsWith(".graph") && (asKerf || hasMetis)
        ? median(seeds.map(() => runGpmetis(file, 2, [], { asKerf }).reading))
        : "";
    printRow([basename(file), ...PRESETS.map((preset) => megabytesOf(file, preset)), reading(true), reading(false)]);
  }
}
