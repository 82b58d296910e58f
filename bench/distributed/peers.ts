// kerf/distributed on 2 ranks, beside live ParMETIS, PT-Scotch and Zoltan's PHG.

import { copyFileSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { evaluate, readGraph, readHypergraph, readPartition } from "kerf";
import { linkTo } from "../contenders.js";
import { scratch } from "../inputs.js";
import { buildWithMpi, mpirun, onRanks } from "../mpi.js";
import type { Plan } from "../peers.js";
import { geomean, printHead, printRow } from "../table.js";

const RANKS = 2;

/** conda-forge's ParMETIS is copied out of the environment in `$PARMETIS`, so that it runs on the same MPI as the others. */
function parmetisFlags(): string[] {
  const home = process.env.PARMETIS;
  if (home) copyFileSync(join(home, "lib/libparmetis.so"), join(scratch, "libparmetis.so"));
  const found = home ? ["-idirafter", join(home, "include"), `-L${scratch}`, `-Wl,-rpath,${scratch}`] : [];
  return ["-DPARMETIS", ...found, "-lparmetis", "-lmetis"];
}

const PEERS = {
  ParMETIS: { ending: ".graph", flags: parmetisFlags, source: "conda-forge: parmetis, named by $PARMETIS" },
  "PT-Scotch": {
    ending: ".graph",
    flags: () => ["-DSCOTCH", "-I/usr/include/scotch", "-lptscotch", "-lscotch", "-lptscotcherr"],
    source: "Debian: libptscotch-dev",
  },
  Zoltan: {
    ending: ".hgr",
    flags: () => ["-I/usr/include/trilinos", "-ltrilinos_zoltan"],
    source: "Debian: libtrilinos-zoltan-dev",
  },
};

/** The peers' driver reads no weights. */
function hasWeights(file: string): boolean {
  return /^\d+ +\d+ +0*1/.test(/^[^%].*/m.exec(readFileSync(file, "latin1").slice(0, 4096))?.[0] ?? "");
}

export function comparePartitioners({ files, ks, seeds, contenders }: Plan): void {
  for (const [name, { ending, flags, source }] of Object.entries(PEERS)) {
    const inputs = files.filter((file) => file.endsWith(ending) && !hasWeights(file));
    const program =
      inputs.length > 0 && contenders.test(name) && buildWithMpi("distributed/partitioners", flags(), source);
    if (!program) continue;
    printHead(`\`fast\` over ${name}, on ${RANKS} ranks`, [
      "input",
      "objective",
      "time",
      "its seconds",
      "its imbalance",
    ]);
    const rows = inputs.map((file) => {
      const structure = ending === ".graph" ? readGraph(file) : readHypergraph(file);
      const runs = ks.flatMap((k) =>
        seeds.map((seed) => {
          const seconds = Number(mpirun(RANKS, [program, linkTo(file), k, seed]));
          const theirs = evaluate(structure, readPartition(`${linkTo(file)}.part`), { k });
          const [own] = onRanks<{ cut: number; seconds: number }[]>(RANKS, "cuts", file, k, seed);
          if (own.cut < 0) throw new Error(`a partition of ${file} is not feasible`);
          return [own.cut / theirs.km1, own.seconds / seconds, seconds, 1 + theirs.imbalance];
        }),
      );
      const means = runs[0].map((_, i) => geomean(runs.map((run) => run[i])));
      printRow([basename(file), ...means.slice(0, 3), means[3] - 1]);
      return means;
    });
    printRow(["mean", ...[0, 1].map((i) => geomean(rows.map((row) => row[i])))]);
  }
}
