// The geometric methods beside live Zoltan and the fallback.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { outputOf } from "./contenders.js";
import { random, scratch } from "./inputs.js";
import { buildWithMpi, mpirun } from "./mpi.js";
import type { Plan } from "./peers.js";
import { median, printHead, printRow } from "./table.js";

const [COUNT, K] = [4_000_000, 256];
const ZOLTAN_NAMES = { rcb: "RCB", rib: "RIB", hilbert: "HSFC", multijagged: undefined };

/** 40 clumps of very different sizes and widths, in a random order. */
function clustered(): Float64Array {
  const next = random(2);
  const clumps = Array.from({ length: 40 }, () => ({
    centre: [next(), next(), next()],
    width: 0.1 * next() ** 3 + 1e-4,
  }));
  const coordinates = new Float64Array(3 * COUNT);
  for (let i = 0; i < COUNT; i++) {
    const { centre, width } = clumps[Math.floor(clumps.length * next() ** 2)];
    for (let a = 0; a < 3; a++) coordinates[3 * i + a] = centre[a] + width * (next() + next() + next() - 1.5);
  }
  return coordinates;
}

/** One call in a new process. It prints what Zoltan's driver does. */
function runKerf(file: string, method: string, backend: string): string {
  const program = `
    import { readFileSync } from "node:fs";
    import { partitionPoints } from ${JSON.stringify(import.meta.resolve("kerf"))};
    const coordinates = new Float64Array(readFileSync(process.argv[1]).buffer);
    const { seconds, partWeights } = partitionPoints({ coordinates, dimension: 3 }, { k: ${K}, method: process.argv[2], threads: 2 });
    process.stdout.write(seconds + " " + Math.max(...partWeights));`;
  return outputOf(process.execPath, ["--input-type=module", "-e", program, file, method], { KERF_BACKEND: backend });
}

export function comparePoints({ seeds, contenders }: Plan): void {
  const zoltan = buildWithMpi(
    "zoltan_points",
    ["-I/usr/include/trilinos", "-ltrilinos_zoltan"],
    "Debian: libtrilinos-zoltan-dev",
  );
  const file = join(scratch, "points");
  const columns = [
    "points",
    "method",
    "seconds",
    "largest part",
    "Zoltan's seconds",
    "its largest part",
    "times as fast",
    "fallback's seconds",
  ];
  printHead(`${COUNT} points in 3D, k = ${K}, on 2 threads or 2 ranks`, columns);
  for (const [name, make] of Object.entries({ uniform: () => new Float64Array(3 * COUNT).map(random(1)), clustered })) {
    writeFileSync(file, make());
    for (const [method, theirs] of Object.entries(ZOLTAN_NAMES)) {
      const runs = seeds.map(
        () => `${runKerf(file, method, "native")} ${zoltan && theirs ? mpirun(2, [zoltan, file, theirs, K]) : "- -"}`,
      );
      const [own, largest, peer, peerLargest] = [0, 1, 2, 3].map((i) =>
        median(runs.map((run) => Number.parseFloat(run.split(" ")[i]))),
      );
      const fallback = contenders.test("fallback") ? Number.parseFloat(runKerf(file, method, "fallback")) : "";
      printRow([name, method, own, largest, ...[peer, peerLargest, peer / own].map((value) => value || ""), fallback]);
    }
  }
}
