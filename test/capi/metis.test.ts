// Programs for METIS on the stand-in. KERF_TEST_METIS may list the folders in which other versions of METIS are installed.

import { readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { describe, expect, test } from "vitest";
import { evaluate, readPartition, writeGraph } from "../../lib/index.js";
import { file, kerf, works } from "../support/files.js";
import { grid, gridEdges, range } from "../support/inputs.js";
import { canBuild, compile, shell } from "./installed.js";

const has = (condition) => canBuild && works("sh", "-c", condition);
const others = process.env.KERF_TEST_METIS?.split(delimiter) ?? [];

describe.runIf(canBuild)("libkerf_metis", () => {
  const hasMetis = has("test -f /usr/include/metis.h && command -v gpmetis");
  const preloaded = (words, more) => shell(`LD_PRELOAD=libkerf_metis.so ${words}`, more);

  test("gives the same in each numbering and width, also when it stands in front of another", () => {
    const libraries = ["", "_511", "_521"].flatMap((numbering) =>
      ["", "_i64"].map((width) => `kerf_metis${numbering}${width}`),
    );
    const outputs = libraries.flatMap((library) =>
      shell(`${compile("test/capi/programs/metis_calls.c", library)} && "$OUT" && LD_PRELOAD=libkerf_metis.so "$OUT"`)
        .trim()
        .split("\n"),
    );
    expect(outputs).toEqual(range(12).map(() => outputs[0]));
  });

  test.runIf(has("command -v gfortran"))("runs a Fortran program", () => {
    const output = shell(
      `gfortran -Wall -Werror examples/fortran/mesh.f90 $(pkg-config --libs kerf_metis) -o "$OUT" && "$OUT"`,
    );
    expect(output).toMatch(/^cut [89], cells (16 48|15 49)\n$/);
  });

  test.runIf(hasMetis)("runs a C program, relinked or preloaded", () => {
    const build = `cc -std=c99 examples/c/metis_program.c -o "$OUT"`;
    const relinked = shell(`${build} $(pkg-config --libs kerf_metis) && "$OUT"`);
    expect(shell(`${build} -lmetis && LD_PRELOAD=libkerf_metis.so "$OUT"`)).toBe(relinked);
    expect(shell(`${build} -lmetis && "$OUT"`)).not.toBe(relinked);
    const [cuts, parts, order] = relinked
      .trim()
      .split("\n")
      .map((line) => line.split(" ").slice(1).map(Number));
    expect(evaluate(grid(20, 20), parts)).toMatchObject({ k: 4, cut: cuts[0], feasible: true });
    expect(Math.max(...cuts)).toBeLessThanOrEqual(44);
    expect(order.toSorted((a, b) => a - b)).toEqual(range(400));
  });

  test.runIf(hasMetis).each(["/usr", ...others])(
    "makes the programs of the METIS in %s give what kerf's give",
    (METIS) => {
      const FILE = file("a.graph");
      writeGraph(FILE, grid(30, 30, { vertexWeights: range(900).map((v) => 1 + (v % 4)) }));
      for (const flags of ["-seed=2 -contig -ufactor=1", "-ptype=rb -ufactor=20", "-objtype=vol -contig -minconn"]) {
        preloaded(`"$METIS/bin/gpmetis" ${flags} -ncuts=2 "$FILE" 5`, { FILE, METIS });
        const parts = readPartition(`${FILE}.part.5`);
        expect(kerf("gpmetis", ...flags.split(" "), "-ncuts=2", FILE, 5).status).toBe(0);
        expect(parts, flags).toEqual(readPartition(`${FILE}.part.5`));
      }
      preloaded(`"$METIS/bin/ndmetis" -ufactor=400 "$FILE"`, { FILE, METIS });
      const places = readPartition(`${FILE}.iperm`);
      kerf("ndmetis", FILE);
      expect(places).toEqual(readPartition(`${FILE}.iperm`));
    },
  );

  test.runIf(hasMetis).each(["-gtype=dual -ncommon=3", "-gtype=nodal"])(
    "makes mpmetis %s give what kerf's gives",
    (flags) => {
      const hexahedra = range(300).map((cell) =>
        [0, 1, 21, 22, 400, 401, 421, 422].map((step) => 1 + cell + Math.floor(cell / 20) + step),
      );
      const FILE = file("a.mesh", `300\n${hexahedra.map((nodes) => nodes.join(" ")).join("\n")}\n`);
      const written = () => ["epart", "npart"].map((name) => readPartition(`${FILE}.${name}.4`));
      preloaded(`mpmetis ${flags} "$FILE" 4`, { FILE });
      const theirs = written();
      expect(kerf("mpmetis", ...flags.split(" "), FILE, 4).status).toBe(0);
      expect(theirs).toEqual(written());
    },
  );

  test.runIf(has("command -v gmsh"))("partitions for Gmsh", () => {
    const FILE = file("a.geo", 'SetFactory("OpenCASCADE");\nBox(1) = {0, 0, 0, 2, 1, 1};\nMesh.MeshSizeMax = 0.15;\n');
    const command = `gmsh "$FILE" -3 -part 4 -format msh22 -v 1 -o "$FILE.msh"`;
    const partsOfSolids = () =>
      [...readFileSync(`${FILE}.msh`, "utf8").matchAll(/^\d+ 4 \d+ \d+ \d+ \d+ (\d+) /gm)].map(([, part]) =>
        Number(part),
      );
    shell(command, { FILE });
    const theirs = partsOfSolids();
    expect(preloaded(`${command} 2>&1`, { FILE })).toBe("");
    const parts = partsOfSolids();
    const sizes = [1, 2, 3, 4].map((part) => parts.filter((own) => own === part).length);
    expect([parts.length, parts.join() === theirs.join()]).toEqual([theirs.length, false]);
    expect(Math.max(...sizes)).toBeLessThan((1.1 * parts.length) / 4);
  });

  test.runIf(has("test -f /usr/include/suitesparse/cholmod.h"))("orders for CHOLMOD, in both of its ways", () => {
    const edges = gridEdges(70);
    const entries = [
      ...range(4900).map((v) => `${v + 1} ${v + 1} 5`),
      ...range(edges.length / 2).map((e) => `${edges[2 * e + 1] + 1} ${edges[2 * e] + 1} -1`),
    ];
    const text = `%%MatrixMarket matrix coordinate real symmetric\n4900 4900 ${entries.length}\n${entries.join("\n")}\n`;
    const files = { FILE: file("a.mtx", text), OUT: file("a.out") };
    shell(`cc -std=c99 -I/usr/include/suitesparse test/capi/programs/cholmod_orders.c -lcholmod -o "$OUT"`, files);
    const [theirs, ours] = [shell, preloaded].map((run) =>
      run(`"$OUT" < "$FILE"`, files)
        .trim()
        .split("\n")
        .map((line) => line.split(" ").map(Number)),
    );
    expect(ours).toHaveLength(2);
    for (const [i, [fill, residual]] of ours.entries()) {
      expect(fill).not.toBe(theirs[i][0]);
      expect(fill).toBeLessThan(1.05 * theirs[i][0]);
      expect(residual).toBeLessThan(1e-12);
    }
  });
});
