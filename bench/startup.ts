// The time of `kerf partition` on a tiny graph, over that of a Node process that does nothing.

import { join } from "node:path";
import { KERF, timeProcess } from "./contenders.js";
import { flatMesh, save, scratch } from "./inputs.js";
import { median, printHead, printRow } from "./table.js";

const ROUNDS = 31;

export function measureStartup(): void {
  const partition = [KERF, "partition", save("tiny.graph", flatMesh(4)), "-k", 2];
  const commands = {
    "node -e 0": ["-e", 0],
    "kerf partition": partition,
    "kerf partition --output": [...partition, "--output", join(scratch, "tiny.part")],
  };
  // With this variable, Node reads certificates before it runs anything, which flatters the ratio.
  const environments: Record<string, NodeJS.ProcessEnv> = {
    "as it is": {},
    ...(process.env.NODE_EXTRA_CA_CERTS && { "without NODE_EXTRA_CA_CERTS": { NODE_EXTRA_CA_CERTS: undefined } }),
  };
  printHead(`The median of ${ROUNDS} runs, taken in turns`, ["environment", "command", "ms", "ratio"]);
  for (const [environment, variables] of Object.entries(environments)) {
    const rounds = Array.from({ length: ROUNDS }, () =>
      Object.values(commands).map((words) => timeProcess(process.execPath, words, variables).seconds),
    );
    const timeOf = (i: number): number => 1000 * median(rounds.map((round) => round[i]));
    for (const [i, name] of Object.keys(commands).entries())
      printRow([environment, name, timeOf(i), timeOf(i) / timeOf(0)]);
  }
}
