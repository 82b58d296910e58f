// Runs kerf and its peers, each in a process of its own. A Run's time is the one reported for partitioning alone.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { readPartition } from "kerf";
import { scratch } from "./inputs.js";

export interface Run {
  readonly parts: Int32Array;
  readonly seconds: number;
}

export const KERF = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

export function isInstalled(program: string): boolean {
  const found = spawnSync(program, ["--help"]).error === undefined;
  if (!found) console.log(`${program} is not installed, so it is left out (Debian: metis, libmetis-dev, scotch).\n`);
  return found;
}

/** What a program prints. Exit status 3 is kerf's "not feasible". */
export function outputOf(program: string, words: readonly (string | number)[], env: NodeJS.ProcessEnv = {}): string {
  const { status, stdout, stderr } = spawnSync(program, words.map(String), {
    encoding: "utf8",
    env: { ...process.env, ...env },
    maxBuffer: 2 ** 28,
  });
  if (status !== 0 && status !== 3) throw new Error(`${program} ${words.join(" ")} failed: ${stdout}${stderr}`);
  return stdout + (status === 0 ? stderr : "");
}

/** What a program prints, and the seconds from its start to its end. */
export function timeProcess(...command: Parameters<typeof outputOf>): { output: string; seconds: number } {
  const start = performance.now();
  const output = outputOf(...command);
  return { output, seconds: (performance.now() - start) / 1000 };
}

export function runKerf(file: string, k: number, flags: readonly (string | number)[], backend = "native"): Run {
  const output = join(scratch, "kerf.part");
  const report = outputOf(
    process.execPath,
    [KERF, "partition", file, "-k", k, "--output", output, "--json", ...flags],
    { KERF_BACKEND: backend },
  );
  return { parts: readPartition(output), seconds: JSON.parse(report).seconds };
}

/** METIS's programs write beside their input, so they get a link to it. */
export function linkTo(file: string): string {
  const link = join(scratch, `link-${basename(file)}`);
  if (!existsSync(link)) symlinkSync(file, link);
  return link;
}

/** Runs gpmetis, or with `asKerf` its namesake. */
export function runGpmetis(
  file: string,
  k: number,
  flags: readonly string[],
  { asKerf = false, env = {} }: { asKerf?: boolean; env?: NodeJS.ProcessEnv } = {},
): Run & { reading: number } {
  const link = linkTo(file);
  const report = asKerf
    ? outputOf(process.execPath, [KERF, "gpmetis", ...flags, link, k])
    : outputOf("gpmetis", [...flags, link, k], env);
  const time = (name: string): number => Number(new RegExp(`${name}:\\s+([\\d.]+) sec`).exec(report)?.[1]);
  return { parts: readPartition(`${link}.part.${k}`), seconds: time("Partitioning"), reading: time("I/O") };
}

/** Runs scotch_gpart, or scotch_gmap if it is given the file of a target in place of k. */
export function runScotch(file: string, onto: number | string): Run {
  const [graph, output] = [join(scratch, `${basename(file)}.grf`), join(scratch, "scotch.map")];
  if (!existsSync(graph)) outputOf("gcv", ["-ic", file, graph]);
  const rest = [output, "-b0.03", "-vt"];
  const report =
    typeof onto === "number"
      ? outputOf("scotch_gpart", [onto, graph, ...rest])
      : outputOf("scotch_gmap", [graph, onto, ...rest]);
  const [count, ...pairs] = readFileSync(output, "utf8").trim().split(/\s+/).map(Number);
  const parts = new Int32Array(count);
  for (let i = 0; i < pairs.length; i += 2) parts[pairs[i] - 1] = pairs[i + 1];
  return { parts, seconds: Number(/Mapping\s+(\S+)/.exec(report)?.[1]) };
}
